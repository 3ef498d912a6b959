//! `plowplan what-if`

use crate::case::Case;
use crate::map::{Map, straight};

/// Four arms of 20 km, of which a vehicle has time for two.
fn planned(roads: &str) -> Case {
    let ends = [(20, 0), (0, 20), (-20, 0), (0, -20)];
    let arm = |map: Map, (number, end)| map.way(&straight((0, 0), end), &format!("ref={number}"));
    let case = Case::new(&(1..).zip(ends).fold(Map::default(), arm)).roads(roads).set("vehicle.shift_hours", 3.5);
    case.plan();
    case
}

const ALL_SALT: &str = "highway,priority,method\nprimary,2,salt";

fn ask(case: &Case, question: &str) -> crate::harness::Run {
    case.run(&format!("what-if plan.toml --effort quick --out trial {question}"))
}

#[test]
fn doing_without_a_salter_removes_that_salter_and_leaves_the_live_plan_alone() {
    let case = planned("ref,priority,method\n1,2,salt\n2,2,salt\n3,3,salt\n4,2,plow");
    let (live, files) = (case.published("out"), case.snapshot());
    let (broken, plough) = (live.treating([(0, 0), (1, 0)])[0], live.treating([(0, 0), (0, -1)])[0]);
    ask(&case, &format!("--without {broken}"))
        .exits(0)
        .prints("Vehicles: 3 -> 2")
        .prints(&format!("no longer needed: {broken}"));
    let trial = case.published("trial");
    assert_eq!(trial.routes()[plough], live.routes()[plough]);
    assert!(trial.unserved.iter().all(|road| road["properties"]["ref"] == "3") && trial.km()[2] == 20);
    assert_eq!(case.snapshot(), files);
}

#[test]
fn a_spare_truck_steps_in() {
    let case = planned(ALL_SALT).fleet("name\nAnna\nBerta\nCilka");
    let before = case.plan().routes().into_keys().map(str::to_owned).collect::<Vec<_>>();
    ask(&case, &format!("--without {}", before[0])).exits(0).prints("New vehicles: Cilka");
    case.run("verify plan.toml trial").exits(0);
    assert_eq!(case.published("trial").routes()[&*before[1]], case.published("out").routes()[&*before[1]]);
}

#[test]
fn without_a_depot_its_roads_are_served_from_another() {
    let case = planned(ALL_SALT).depots(&[("West", (0, 0), "salt", ""), ("East", (2, 0), "salt", "")]);
    case.plan();
    ask(&case, "--without west").exits(0);
    let trial = case.published("trial");
    assert_eq!((trial.depots(), trial.km()[2]), (vec!["East"], 0));
    case.run("verify plan.toml trial").exits(0);
}

#[test]
fn a_setting_is_tried_without_editing_the_config() {
    let case = planned(ALL_SALT);
    ask(&case, "--set vehicle.treat_kmh=60 --set capacity=1").exits(2).logs("with --set").logs("capacity");
    ask(&case, "--set treat_kmh=60").exits(0).prints("Vehicles: 2 -> 1");
    ask(&case, "--set priorities.2=2").exits(0).prints("Vehicles: 2 -> 4").prints("Drivers who need a new sheet");
    ask(&case, "--set treat_kmh").exits(2).logs("KEY=VALUE");
}

#[test]
fn it_needs_a_live_plan_a_known_name_and_a_folder_of_its_own() {
    let case = planned(ALL_SALT);
    ask(&case, "--without Wets").exits(2).logs("Did you mean").logs("West");
    ask(&case, "--live elsewhere").exits(2).logs("holds no plan to start from");
    case.run("what-if plan.toml --out ./out").exits(2).logs("holds the live plan");
}

#[test]
fn a_range_of_fleet_sizes_gives_the_waits_of_each() {
    let case = planned(ALL_SALT).fleet("name,count\nT,2");
    case.plan();
    ask(&case, "--fleet-sizes 1..4").exits(0).prints("waits.html");
    let table = case.read("trial/waits.csv");
    let figures = |line: &str| line.split(',').take(3).map(|cell| cell.parse::<f64>().unwrap()).collect::<Vec<_>>();
    let rows: Vec<_> =
        table.lines().skip(1).map(figures).map(|row| (row[0], (100.0 * row[1]).round(), row[2].round())).collect();
    // Of 6 hours, two arms take 2:52 and one 1:31.
    assert_eq!([rows[0], rows[1], rows[3]], [(1.0, 48.0, 40.0), (2.0, 48.0, 0.0), (4.0, 25.0, 0.0)]);
    assert!(case.read("trial/waits.html").contains("<polyline"));
    ask(&case, "--fleet-sizes 4..1").exits(2).logs("rising range");
}

#[test]
fn a_depot_that_is_added_is_used() {
    let map = Map::default().street(&[(0, 0), (30, 0)]).road(&straight((30, 0), (40, 0)));
    let case = Case::new(&map);
    assert_eq!(case.plan().depots(), ["West"]);
    let case = case.depots(&[("West", (0, 0), "salt", ""), ("East", (30, 0), "salt", "")]);
    ask(&case, "").exits(0);
    assert_eq!(case.published("trial").depots(), ["East"]);
}

#[test]
fn a_range_of_fleet_sizes_does_no_worse_than_each_alone() {
    let case = planned(ALL_SALT);
    let factor = |sizes: &str| {
        ask(&case, &format!("--fleet-sizes {sizes}")).exits(0);
        case.read("trial/waits.csv").lines().last().unwrap().split(',').nth(1).unwrap().parse::<f64>().unwrap()
    };
    assert!(factor("2..8:2") <= factor("8..8"));
    assert!(factor("8..8") < factor("2..2"));
}
