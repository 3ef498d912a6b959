//! The earlier plans, and what `restore` and `verify` learn from a folder's manifest.

use std::fs;

use crate::case::Case;
use crate::map::Map;

/// Two roads that take a vehicle each.
pub fn two_vehicles() -> Case {
    let arms = Map::default().road(&[(0, 0), (5, 0), (10, 0)]).road(&[(0, 0), (0, 5), (0, 10)]);
    let case = Case::new(&arms).set("vehicle.shift_hours", 1);
    assert_eq!(case.plan().vehicles(), 2);
    case
}

/// Publishes another plan, which sends the first one to the history.
pub fn change_the_plan(case: Case) -> Case {
    let case = case.roads("highway,priority,method\nprimary,2,grit");
    case.plan();
    case
}

#[test]
fn unchanged_nights_leave_the_history_alone() {
    let case = two_vehicles().set("nightly.keep_plans", 2);
    let first = case.read("out/steps.geojson");
    let case = change_the_plan(case);
    for night in 0..3 {
        // Tonight's extract is another file with the same roads.
        case.write("map.osm", format!("{}<!-- night {night} -->", case.read("map.osm")));
        case.run_plan("").exits(0);
    }
    assert_eq!(fs::read_dir(case.path("out/.plowplan/history")).unwrap().count(), 1);
    case.run("restore out").exits(0);
    assert_eq!(case.read("out/steps.geojson"), first);
}

#[test]
fn a_damaged_plan_is_not_restored() {
    let case = change_the_plan(two_vehicles());
    let published = case.snapshot();
    for name in ["steps.geojson", "drivers/V001.html", "plan.qgs", "plan.gpkg", ".plowplan/manifest.json"] {
        let path = format!("out/.plowplan/history/0001/{name}");
        let sound = fs::read(case.path(&path)).unwrap();
        for length in [0, sound.len() / 2] {
            case.write(&path, &sound[..length]);
            case.run("restore out").exits(2).logs(name).logs("Nothing was restored");
            assert!(case.snapshot() == published);
        }
        case.write(&path, sound);
    }
    fs::remove_file(case.path("out/.plowplan/history/0001/report.html")).unwrap();
    case.run("restore out").exits(2).logs("report.html: is missing");
}

#[test]
fn sheets_that_are_missing_or_swapped_are_faults() {
    let case = two_vehicles();
    let sheets = ["V001", "V002"].map(|name| format!("out/drivers/{name}.html"));
    let (one, other) = (case.read(&sheets[0]), case.read(&sheets[1]));
    case.write(&sheets[0], other).write(&sheets[1], one);
    fs::remove_file(case.path("out/drivers/V002.gpx")).unwrap();
    let run = case.run("verify plan.toml out").exits(3).logs("3 faults").prints("drivers/V002.gpx is missing");
    run.prints("drivers/V001.html is not the file that was published");
    case.plan();
}

#[test]
fn a_folder_needs_no_manifest_but_a_damaged_one_is_a_fault() {
    let case = two_vehicles();
    case.write("out/.plowplan/manifest.json", "{");
    case.run("verify plan.toml out").exits(3).prints("manifest.json is not the file");
    fs::remove_dir_all(case.path("out/.plowplan")).unwrap();
    case.run("verify plan.toml out").exits(0).logs("only its routes are checked");
}

#[test]
fn edited_routes_are_replayed_and_outdate_the_sheets() {
    let case = two_vehicles();
    let mut steps = case.json("out/steps.geojson");
    case.write("out/steps.geojson", steps.to_string().replace("V001", "V007"));
    case.run("verify plan.toml out").exits(3).logs("1 fault").prints("steps.geojson has other routes");
    assert!(case.plan().routes().contains_key("V007"));

    steps["features"].as_array_mut().unwrap().pop();
    case.write("out/steps.geojson", steps.to_string());
    case.run("verify plan.toml out").exits(3).prints("V002: ").prints("does not start and end at the depot");
}
