//! Closures and temporary limits.

use crate::case::Case;
use crate::map::{Map, degrees, spots, straight};

/// Road 1 runs east from the depot, and road 2 goes round its middle.
pub fn bypass() -> Case {
    let map = Map::default().way(&straight((0, 0), (6, 0)), "ref=1").way(&[(2, 0), (2, 1), (4, 1), (4, 0)], "ref=2");
    Case::new(&map).set("format", 2)
}

fn with_closures(case: Case, table: &str) -> Case {
    case.write("closures.csv", table);
    case.set("input.closures", "'closures.csv'")
}

fn closed(case: &Case) -> Vec<serde_json::Value> {
    case.json("out/closed.geojson")["features"].as_array().unwrap().clone()
}

const BRIDGE: &str = "ref,from,to,first_day,last_day,reason\n1,2,2,2030-01-10,20.1.2030,<b>Landslip\n";

#[test]
fn a_closure_holds_from_its_first_day_to_its_last_and_is_no_loss() {
    let case = with_closures(bypass(), BRIDGE);
    for (day, is_closed) in [(9, false), (10, true), (20, true), (21, false)] {
        case.run_plan(&format!("--date 2030-01-{day:02}")).exits(0);
        case.run("verify plan.toml out").exits(0);
        let plan = case.published("out");
        assert_eq!(
            (plan.drives(&[(2, 0), (3, 0)]), closed(&case).len(), plan.km()[2]),
            (!is_closed, is_closed.into(), 0)
        );
    }
    case.run("verify plan.toml out --date 2030-01-15").exits(3).prints("road 1 is closed until 2030-01-20");
}

#[test]
fn the_layer_the_sheet_and_the_log_say_what_is_closed_and_until_when() {
    let case = with_closures(bypass(), BRIDGE);
    case.run_plan("--date 2030-01-01").exits(0);
    case.run_plan("--date 2030-01-15").exits(0).prints("2.0 km of road 1 is now closed until 2030-01-20");
    let road = &closed(&case)[0];
    assert_eq!(spots(road), straight((2, 0), (4, 0)));
    assert_eq!([&road["properties"]["reason_code"], &road["properties"]["reason"]], ["closure", "<b>Landslip"]);
    assert!(case.read("out/drivers/V001.html").contains("road 1: closed until 2030-01-20 (&lt;b&gt;Landslip)"));
    assert!(case.read("out/report.html").contains("Closures on 2030-01-15"));
}

#[test]
fn a_truck_turns_round_in_front_of_a_closure_where_it_otherwise_never_may() {
    let [lon, lat] = degrees((5, 0));
    let case = with_closures(bypass(), &format!("lon,lat\n{},{lat}\n", lon + 0.005));
    let case = case.roads("highway,priority,method,u_turn_seconds\nprimary,2,salt,never");
    assert!(case.plan().drives(&[(4, 0), (5, 0), (4, 0)]));
    assert_eq!(spots(&closed(&case)[0]), [(5, 0), (6, 0)]);
}

#[test]
fn a_temporary_limit_keeps_out_only_the_trucks_above_it() {
    let case = with_closures(bypass(), "ref,from,to,weight_tonnes\n1,2,2,7.5\n");
    assert_eq!((case.plan().reasons(), closed(&case).len()), (vec!["too_small"], 0));
    let case = case.fleet("name,weight_tonnes\nLarge,26\nSmall,7");
    assert_eq!(case.plan().treating([(2, 0), (3, 0)]), ["Small"]);
    assert!(case.read("out/drivers/Small.html").contains("limited to 7.5 t until further notice"));
}

#[test]
fn a_closure_that_could_be_misread_or_matches_nothing_is_refused() {
    for (row, fault) in [
        ("1,,,3/4/2030,,", "could have the day or the month first"),
        ("1,,,2030-02-01,2030-01-01,", "is before first_day"),
        ("9,,,,,", "matches no road, and trucks would drive there"),
        (",,,,,Flood", "picks no road"),
    ] {
        let case = with_closures(bypass(), &format!("ref,from,to,first_day,last_day,reason\n{row}\n"));
        case.run_plan("--date 2030-01-01").exits(2).logs("closures.csv, line 2").logs(fault);
    }
    let case = with_closures(bypass(), "ref,first_day,last_day\n8,,2029-12-31\n9,2030-02-01,\n");
    let run = case.run("check plan.toml --date 2030-01-01").exits(0).logs("line 3");
    assert!(!run.stderr.contains("line 2"), "a closure that is over is not looked for");
}

#[test]
fn an_empty_layer_closes_nothing() {
    let case = bypass().set("input.closures", "'closures.geojson'");
    case.write("closures.geojson", r#"{"type": "FeatureCollection", "features": []}"#);
    assert_eq!(case.plan().km()[0], 20);
}

#[test]
fn close_writes_a_table_that_the_config_then_names() {
    let case = bypass();
    let config = format!("# Mine.\n{}", case.read("plan.toml"));
    let ([x, y], [end, _]) = (degrees((2, 0)), degrees((3, 0)));
    case.write("plan.toml", &config).write("lines.csv", format!("WKT\n\"LINESTRING ({x} {y}, {end} {y})\"\n"));
    case.run("close plan.toml lines.csv --first-day 2030-02-01 --last-day 2030-01-01")
        .exits(2)
        .logs("nothing was changed");
    assert!(!case.path("closures.csv").exists() && case.read("plan.toml") == config);

    for last_day in ["2030-01-05", "2030-01-09"] {
        case.run(&format!("close plan.toml lines.csv --first-day 2030-01-01 --last-day {last_day} --reason =Flood"))
            .exits(0);
    }
    assert_eq!(case.read("closures.csv").lines().count(), 2, "the same line has one row");
    assert!(case.read("plan.toml").starts_with("# Mine."));
    case.run_plan("--date 2030-01-09").exits(0);
    assert_eq!(
        (spots(&closed(&case)[0]), &closed(&case)[0]["properties"]["reason"]),
        (vec![(2, 0), (3, 0)], &"=Flood".into())
    );
}

#[test]
fn a_newer_extract_says_which_driven_roads_it_closes() {
    let case = bypass();
    let newer = Map::default()
        .way(&straight((0, 0), (6, 0)), "ref=1 oneway=yes")
        .way(&[(2, 0), (2, 1), (4, 1), (4, 0)], "ref=2 access=no");
    case.write("newer.osm", newer.xml());
    let run = case.run_plan("--newer-extract newer.osm --all-warnings").exits(0);
    run.logs("6.0 km of road 1 is now one-way").logs("4.0 km of road 2 is now private").logs("V001 still drives there");
}
