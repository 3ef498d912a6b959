//! What `plan`, `check` and `network` say and write.

use std::fs;

use serde_json::Value;

use crate::case::Case;
use crate::map::{Map, lattice};

fn with_island() -> Case {
    let map = Map::default().road(&[(0, 0), (4, 0)]).way(&[(0, 3), (3, 3)], "ref=7");
    Case::new(&map).roads("highway,ref,priority,method\nprimary,,2,salt\n,7,1,grit")
}

/// The output with each run of spaces made one.
fn squeezed(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn plan_ends_with_a_table_and_draws_no_bar_in_a_log() {
    let run = with_island().run_plan("").exits(0).prints("The plan is in out");
    assert_eq!(squeezed(&run.stdout)[1..4], ["grit 0 0 0.0 0.0 3.0", "salt 1 1 8.0 0.0 0.0", "Total 1 1 8.0 0.0 3.0"]);
    assert!(!run.stderr.contains(['\r', '\x1b']));
}

#[test]
fn the_output_goes_beside_the_config() {
    let case = with_island();
    fs::create_dir(case.path("elsewhere")).unwrap();
    assert!(case.command("plan ../plan.toml").current_dir(case.path("elsewhere")).output().unwrap().status.success());
    assert_eq!(case.published("out").vehicles(), 1);
}

#[test]
fn check_reports_lengths_and_omissions_and_writes_nothing() {
    let case = with_island();
    let run = case.run("check plan.toml").exits(0).prints("3.00 km of road 7").prints("cut off from every depot");
    assert_eq!(
        squeezed(&run.stdout)[1..4],
        ["Priority grit plow salt Total", "1 3.0 0.0 0.0 3.0", "2 0.0 0.0 4.0 4.0"]
    );
    assert_eq!(fs::read_dir(case.path("")).unwrap().count(), 4);
}

#[test]
fn network_writes_layers_and_never_over_a_plan() {
    let case = Case::new(&lattice(3).way(&[(1, -1), (1, 0), (1, 1)], "bridge=yes"));
    case.run("network plan.toml --out out").exits(0).prints("Crossings  1").prints("Width      3");
    assert!(case.snapshot().keys().filter(|name| name.ends_with(".geojson")).count() >= 4);
    case.run_plan("").exits(0);
    case.run("network plan.toml --out out").exits(2).logs("holds a plan");
}

#[test]
fn strict_refuses_an_unserved_road_or_an_unmatched_row() {
    with_island().run_plan("--strict").exits(3).logs("road 7");
    let case = Case::new(&lattice(2));
    case.run_plan("--strict").exits(0);
    let published = case.snapshot();
    let case = case.roads("highway,ref,priority,method\nprimary,,2,salt\n,999,1,salt");
    case.run_plan("--strict").exits(3).logs("error: roads.csv, line 3");
    assert!(case.snapshot() == published);
    case.run_plan("").exits(0).logs("warning: roads.csv, line 3");
}

#[test]
fn the_summary_says_what_the_plan_was_made_from() {
    let case = Case::new(&lattice(2)).roads("highway,priority,method\nprimary,2,salt");
    case.run_plan("--seed 7").exits(0);
    let provenance = &case.json("out/summary.json")["provenance"];
    let column =
        |list: &str, key: &str| Vec::from_iter(provenance[list].as_array().unwrap().iter().map(|row| &row[key]));
    assert_eq!(column("inputs", "file"), ["plan.toml", "map.osm", "roads.csv", "depots.csv"]);
    assert_eq!(column("inputs", "sha256")[2], "9aa09bf3bb3aa971a4f4989c567f1fcfb0a70536ed4b952319e5dbbf56bab4ff");
    assert_eq!(column("stages", "stage"), ["ingest", "attach", "contract", "decompose", "solve", "check", "export"]);
    assert_eq!((&provenance["seed"], &provenance["version"]), (&7.into(), &env!("CARGO_PKG_VERSION").into()));
}

#[test]
fn json_logs_are_one_object_a_line() {
    let run =
        Case::new(&lattice(2)).roads("highway,priority,method\nprimary,2,slat").run_plan("--log-format json").exits(2);
    let lines: Vec<Value> = run.stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let last = lines.last().unwrap();
    assert_eq!(lines[0]["level"], "info");
    assert_eq!((&last["level"], &last["file"], &last["line"]), (&"error".into(), &"roads.csv".into(), &2.into()));
}

#[test]
fn a_time_limit_too_short_to_search_still_gives_a_valid_plan() {
    let case = Case::new(&lattice(5)).set("vehicle.shift_hours", 1.5);
    case.run("plan plan.toml --time-limit 0.001").exits(0);
    case.run("verify plan.toml out").exits(0);
}
