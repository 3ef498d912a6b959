//! A run starts from the last plan, changes little and says what it changed.

use std::fs;

use crate::case::Case;
use crate::map::{Map, lattice, straight};

/// Work for about six vehicles from two depots.
fn district(map: &Map) -> Case {
    Case::new(map)
        .set("vehicle.shift_hours", 1.75)
        .depots(&[("West", (0, 0), "salt", ""), ("East", (10, 10), "salt", "")])
}

/// Two roads from the depot, each the work of one vehicle, and a street beyond the eastern one.
fn two_arms() -> Case {
    let map = Map::default().way(&[(0, 0), (9, 0)], "ref=1").way(&[(0, 0), (0, 9)], "ref=2");
    Case::new(&map.way(&[(9, 0), (10, 0)], "highway=residential ref=3")).set("vehicle.shift_hours", 1)
}

const WITH_THE_STREET: &str = "highway,priority,method\nprimary,2,salt\nresidential,3,salt";

fn route_files(case: &Case, dir: &str) -> [String; 3] {
    ["routes", "steps", "depots"].map(|name| case.read(&format!("{dir}/{name}.geojson")))
}

#[test]
fn unchanged_inputs_change_no_route_whatever_the_seed() {
    let case = district(&lattice(6));
    assert!(case.plan().vehicles() > 3);
    let first = route_files(&case, "out");
    case.run_plan("--seed 5").exits(0).prints("No route has changed");
    assert!(route_files(&case, "out") == first);
}

#[test]
fn fresh_ignores_the_last_plan() {
    let case = district(&lattice(6));
    for flags in ["--seed 1", "--seed 2 --fresh", "--seed 2 --out other"] {
        case.run_plan(flags).exits(0);
    }
    assert!(route_files(&case, "out") == route_files(&case, "other"));
}

#[test]
fn threads_and_row_order_change_no_byte() {
    let rows = ["primary,,2,salt", ",1,1,salt", ",6,3,plow", ",7,3,plow"];
    let table = |rows: Vec<&str>| format!("highway,ref,priority,method\n{}", rows.join("\n"));
    let case = district(&lattice(6)).roads(&table(rows.into()));
    case.run_plan("--threads 1").exits(0);
    case.run_plan("--threads 2 --out two").exits(0);
    let case = case.roads(&table(rows.into_iter().rev().collect()));
    let case = case.depots(&[("East", (10, 10), "salt", ""), ("West", (0, 0), "salt", "")]);
    case.run_plan("--threads 8 --out eight").exits(0);
    assert!(route_files(&case, "out") == route_files(&case, "two"));
    assert!(route_files(&case, "out") == route_files(&case, "eight"));
}

#[test]
fn renumbered_split_and_merged_ways_change_no_route() {
    let whole = lattice(6);
    let mut split = Map::default();
    for (line, tags) in &whole.ways {
        split.ways.extend([&line[..=3], &line[3..]].map(|part| (part.to_vec(), tags.clone())));
    }
    let mut renamed = lattice(6);
    let (line, tags) = renamed.ways.remove(2);
    renamed.ways.extend([(line[..=3].to_vec(), tags.clone()), (line[3..].to_vec(), tags + " name=New")]);

    let case = district(&whole);
    let first = case.plan();
    for xml in [whole.xml_with_ids(|id| 9000 - 7 * id), split.xml(), renamed.xml(), whole.xml()] {
        case.write("map.osm", xml);
        case.run_plan("").exits(0).prints("Changed inputs: map.osm.").prints("No route has changed");
        assert_eq!(case.published("out").routes(), first.routes());
    }
}

#[test]
fn an_edit_changes_only_the_route_beside_it_and_says_so() {
    let case = two_arms();
    let before = case.plan();
    let (east, north) = (before.treating([(0, 0), (9, 0)])[0], before.treating([(0, 0), (0, 9)])[0]);
    let case = case.roads(WITH_THE_STREET);
    case.run_plan("").exits(0).prints("Changed inputs: roads.csv.").prints(&format!("need a new sheet: {east}."));
    assert_eq!(case.published("out").routes()[north], before.routes()[north]);
    assert_eq!(case.json("out/changes.geojson")["features"].as_array().unwrap().len(), 1);

    let diff = case.run("diff out/.plowplan/history/0001 out").exits(0).prints("Vehicles: 2 -> 2 (+0)");
    diff.prints("Driven: 36.0 -> 38.0 km (+2.0)").prints(&format!("no vehicle -> {east}: 1.00 km of road 3"));
    case.run("diff out out").exits(0).prints("No route has changed");
    case.run("diff out nowhere").exits(2).logs("nowhere");
}

#[test]
fn a_new_road_in_a_district_leaves_most_routes_alone() {
    let case = district(&lattice(6));
    let before = case.plan();
    case.write("map.osm", lattice(6).road(&straight((4, 0), (4, -1))).xml());
    let after = case.plan();
    let changed = before.routes().into_iter().filter(|(name, route)| after.routes().get(name) != Some(route)).count();
    assert!(changed <= 2 && after.km()[2] == 0, "{changed} routes changed");
}

#[test]
fn routes_merge_when_that_saves_a_vehicle() {
    let case = two_arms();
    case.plan();
    let case = case.set("vehicle.shift_hours", 2);
    case.run_plan("").exits(0).prints("Vehicles: 2 -> 1 (-1)").prints("9.0 km of road changed hands; 50.0%");
}

#[test]
fn a_locked_route_stays_even_at_the_price_of_a_vehicle() {
    let case = two_arms();
    let before = case.plan();
    let east = before.treating([(0, 0), (9, 0)])[0];
    let case = case.set("nightly.locked", format!("['{east}']")).set("vehicle.shift_hours", 2);
    let case = case.roads("highway,priority,method\nprimary,2,salt\nresidential,3,salt");
    let after = case.plan();
    assert_eq!((after.vehicles(), &after.routes()[east]), (2, &before.routes()[east]));
}

#[test]
fn a_locked_vehicle_that_must_now_turn_elsewhere_is_reported() {
    let case = two_arms();
    let east = case.plan().treating([(0, 0), (9, 0)])[0].to_owned();
    // With the street at the road's own priority, the end of the road is no turning place.
    let case = case.set("nightly.locked", format!("['{east}']")).roads(&WITH_THE_STREET.replace(",3,", ",2,"));
    case.run_plan("").exits(0).logs(&format!("locked vehicle {east}"));
}

#[test]
fn a_lock_that_has_become_illegal_is_reported() {
    let case = two_arms();
    let east = case.plan().treating([(0, 0), (9, 0)])[0].to_owned();
    let case = case.set("nightly.locked", format!("['{east}']")).set("methods.salt.capacity_km", 10);
    case.run_plan("--accept-loss").exits(0).logs("lock").logs(&east);
    case.run("verify plan.toml out").exits(0);
}

#[test]
fn an_unreadable_plan_is_a_warning_and_a_fresh_start() {
    let case = two_arms();
    case.plan();
    case.write("out/steps.geojson", "{\"features\": [");
    case.run_plan("").exits(0).logs("warning: out/steps.geojson").logs("fresh start");
    case.run("verify plan.toml out").exits(0);
    case.write("out/summary.json", "");
    case.run_plan("").exits(0).logs("warning: out/summary.json").prints("No route has changed");
}

#[test]
fn a_plan_copied_without_its_hidden_folder_is_still_the_start() {
    let case = two_arms();
    case.plan();
    fs::remove_dir_all(case.path("out/.plowplan")).unwrap();
    case.run_plan("").exits(0).prints("No route has changed");
}
