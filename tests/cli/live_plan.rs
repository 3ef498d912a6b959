//! Nothing that the drivers have is lost or renamed by the way.

use std::process::Stdio;

use serde_json::json;

use crate::case::Case;
use crate::layers::{layer, line};
use crate::map::Map;

/// Two arms, and a layer with a route along each.
fn with_routes(names: [&str; 2]) -> Case {
    let case =
        Case::new(&Map::default().road(&[(0, 0), (4, 0)]).road(&[(0, 0), (0, 4)])).set("vehicle.shift_hours", 0.6);
    let routes = [line(&[(0, 0), (4, 0)], json!({"R": names[0]})), line(&[(0, 0), (0, 4)], json!({"R": names[1]}))];
    case.write("routes.geojson", layer(&routes));
    case
}

#[test]
fn neither_a_what_if_nor_an_import_replaces_the_live_plan() {
    let case = with_routes(["A", "B"]);
    case.plan();
    case.run_plan("--out other").exits(0);
    let before = case.snapshot();
    for flags in ["--out new/../out", "--out out/drivers", "--live other --out out", "--out other"] {
        case.run(&format!("what-if plan.toml --without V001 {flags}")).exits(2).logs("the live plan");
    }
    case.run("import plan.toml routes.geojson --by R --out out").exits(2).logs("holds the live plan");
    assert!(case.snapshot() == before && !case.path("new").exists());
    for _ in 0..2 {
        case.run("what-if plan.toml --without V001 --effort quick --out trial").exits(0);
        case.run("import plan.toml routes.geojson --by R --out today").exits(0);
    }
}

#[test]
fn imported_routes_keep_their_names() {
    for fleet in [None, Some("name,count\nTruck,any"), Some("name,count\nTruck,2")] {
        let case = with_routes(["Route 1", "Route-1"]);
        let case = if let Some(table) = fleet { case.fleet(table) } else { case };
        case.run("import plan.toml routes.geojson --by R --out out").exits(0);
        assert_eq!(case.plan().distinct("vehicle"), ["Route 1", "Route-1"], "{fleet:?}");
    }
}

#[test]
fn two_imported_routes_may_share_out_a_road_between_its_junctions() {
    let case = Case::new(&Map::default().road(&[(0, 0), (3, 0), (4, 0)]));
    let routes = [line(&[(0, 0), (3, 0)], json!({"R": "A"})), line(&[(3, 0), (4, 0)], json!({"R": "B"}))];
    case.write("routes.geojson", layer(&routes));
    case.run("import plan.toml routes.geojson --by R --out out").exits(0);
    let today = case.published("out");
    assert_eq!([[(0, 0), (3, 0)], [(3, 0), (4, 0)]].map(|road| today.treating(road)), [["A"], ["B"]]);
    assert_eq!(case.plan().km(), [8, 0, 0]);
}

#[test]
fn a_truck_in_the_workshop_does_not_stop_the_night_s_run_but_a_whole_fleet_does() {
    for short in ["name,count,available\nT-1,1,yes\nT-2,1,no", "name,count\nT,1"] {
        let case = with_routes(["A", "B"]).fleet("name,count\nT,2");
        assert_eq!(case.plan().km(), [16, 0, 0]);
        let case = case.fleet("name,count,available,methods\nT,2,no,\nPlough,1,yes,plow");
        case.run_plan("").exits(2).logs("served roads fell");
        assert_eq!(case.fleet(short).plan().km(), [8, 0, 4]);
    }
}

#[test]
fn no_route_keeps_the_name_of_a_truck_that_is_gone() {
    for before in ["name,count\nSisu,2", "name,count\nAnna,1\nBerta,1"] {
        let case = with_routes(["A", "B"]).fleet(before);
        case.plan();
        let case = case.fleet("name,count\nVolvo,2");
        assert_eq!(case.plan().distinct("vehicle"), ["Volvo-1", "Volvo-2"], "{before}");
    }
}

#[test]
fn a_name_of_both_a_depot_and_a_route_is_asked_about() {
    let case = with_routes(["West", "B"]);
    case.run("import plan.toml routes.geojson --by R --out out").exits(0);
    case.run("what-if plan.toml --without West --out trial").exits(2).logs("\"depot:West\" or \"vehicle:West\"");
    case.run("what-if plan.toml --without vehicle:West --effort quick --out trial").exits(0);
    assert_eq!(case.published("trial").distinct("vehicle"), ["B"]);
}

#[test]
fn no_trip_starts_at_a_depot_that_a_what_if_closes() {
    let map =
        Map::default().road(&[(0, 0), (5, 0)]).way(&[(5, 0), (6, 0)], "highway=secondary").road(&[(6, 0), (9, 0)]);
    let case =
        Case::new(&map).roads("highway,priority,method\nprimary,3,salt\nsecondary,3,plow").fleet("name,depot\nT,West");
    let case = case.depots(&[("West", (0, 0), "salt", ""), ("Store", (5, 0), "salt", "0")]);
    let case = case.set("vehicle.reload_anywhere", true).set("methods.salt.capacity_km", 10);
    assert!(case.plan().steps.iter().any(|step| step["properties"]["from_depot"] == "Store"));
    case.run("what-if plan.toml --without Store --effort quick --out trial").exits(0);
    assert!(case.published("trial").steps.iter().all(|step| step["properties"]["from_depot"] != "Store"));
}

#[test]
fn one_truck_does_not_drive_two_routes() {
    let case = with_routes(["A", "B"]).fleet("name,count\nTatra,3");
    case.plan();
    let steps = case.read("out/steps.geojson");
    for (name, fault) in [("TATRA-1", "one truck drives two routes"), ("Tatra-99", "its row has fewer trucks")] {
        case.write("edited/steps.geojson", steps.replace("Tatra-2", name)).write("edited/unserved.geojson", layer(&[]));
        case.run("verify plan.toml edited").exits(3).prints(fault);
    }
}

#[test]
fn a_track_reloads_where_it_calls_at_the_depot() {
    let case = with_routes(["A", "B"]).set("vehicle.shift_hours", 6).set("methods.salt.capacity_km", 9);
    assert_eq!(case.plan().last("trip"), 2);
    case.run("import plan.toml out/drivers/V001.gpx --out today").exits(0);
    case.run("verify plan.toml today").exits(0);
}

#[test]
fn of_two_edits_at_once_none_is_lost() {
    for _ in 0..5 {
        let case = with_routes(["A", "B"]);
        let runs = [("east", (4, 0), 1), ("north", (0, 4), 3)].map(|(name, end, priority)| {
            case.write(&format!("{name}.geojson"), layer(&[line(&[(0, 0), end], json!({}))]));
            let mut command = case.command(&format!("set plan.toml {name}.geojson --priority {priority}"));
            command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
        });
        let done = runs.into_iter().filter_map(|mut run| run.wait().ok()).filter(|status| status.success()).count();
        assert!(done > 0);
        assert_eq!(case.read("roads.csv").lines().count(), 2 + done);
    }
}

#[test]
fn a_table_with_a_repeated_header_gains_a_column() {
    let case = with_routes(["A", "B"])
        .roads("highway,priority,method\nprimary,2,salt\nhighway,priority,method\nsecondary,2,salt");
    case.write("east.geojson", layer(&[line(&[(0, 0), (4, 0)], json!({}))]));
    case.run("set plan.toml east.geojson --priority 1").exits(0);
    assert_eq!(case.plan().distinct("priority"), ["1", "2"]);
}
