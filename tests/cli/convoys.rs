//! Trucks that treat the lanes of a road side by side.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use serde_json::json;

use crate::case::Case;
use crate::layers::{layer, line};
use crate::map::{Map, Spot};

const WIDE: [Spot; 2] = [(0, 0), (10, 0)];
const NARROW: [Spot; 2] = [(0, 0), (0, 10)];

fn abreast(map: &Map) -> Case {
    Case::new(map)
        .set("format", 2)
        .roads("highway,ref,priority,method,passes,abreast\nprimary,,2,plow,lanes,2\n,9,1,,,")
}

/// Each road takes 41 minutes, so that no vehicle does both.
fn avenue_and_lane(fleet: &str) -> Case {
    abreast(&Map::default().way(&WIDE, "ref=9 lanes=4").road(&NARROW)).set("vehicle.shift_hours", 1).fleet(fleet)
}

fn what_if(case: &Case, without: &str) -> crate::harness::Run {
    case.run(&format!("what-if plan.toml --effort quick --out trial --without {without}")).exits(0)
}

#[test]
fn a_convoy_keeps_the_pace_of_its_slowest_truck_and_its_sheets_say_who_leads() {
    let case = avenue_and_lane("name,max_kmh\nAnna,80\nBerta,24").set("vehicle.shift_hours", 2);
    let plan = case.plan();
    assert_eq!((plan.km(), plan.minutes()), ([60, 20, 0], 2 * 102));
    assert_eq!((plan.distinct("convoy"), plan.treating(NARROW)), (vec!["Anna + Berta"], vec!["Anna"]));
    assert_eq!(plan.summary["vehicles_lower_bound"], 2);
    let [leader, follower] = ["Anna", "Berta"].map(|name| case.read(&format!("out/drivers/{name}.html")));
    assert!(follower.contains("Anna leads") && follower.contains("the kerb lane") && leader.contains("2nd lane"));
    case.run_plan("").exits(0).prints("No route has changed");

    // By herself Anna would be back in 82 minutes.
    let case = case.fleet("name,max_kmh,shift_hours\nAnna,,1.5\nBerta,24,");
    case.run("verify plan.toml out").exits(3).prints("Anna: a shift is too long");
}

#[test]
fn a_follower_s_driving_counts_where_its_leader_treats_by_another_method() {
    let case = avenue_and_lane("name,count\nT,2").set("vehicle.shift_hours", 2);
    let plan = case.roads("highway,ref,priority,method,passes,abreast\nprimary,,2,salt,,\n,9,,plow,2,2").plan();
    assert_eq!(plan.km(), [60, 20, 0]);
    assert_eq!(plan.summary["driven_km"].as_f64().map(f64::round), Some(80.0));
}

#[test]
fn a_narrow_way_over_the_same_nodes_leaves_a_road_abreast() {
    for [first, second] in [["lanes=2", "lanes=4"], ["lanes=4", "lanes=2"]] {
        assert_eq!(abreast(&Map::default().way(&WIDE, first).way(&WIDE, second)).plan().treating(WIDE).len(), 2);
    }
}

#[test]
fn lanes_that_are_treated_in_turn_or_by_trucks_that_part_break_the_rule() {
    let case = avenue_and_lane("name,count\nT,3");
    assert_eq!(case.plan().treating(WIDE).len(), 2);
    let steps = case.read("out/steps.geojson");
    case.write("out/steps.geojson", steps.replace("\"convoy\":", "\"note\":"));
    case.run("verify plan.toml out").exits(3).prints("lanes are not treated side by side");
    let mut all = steps.parse::<serde_json::Value>().unwrap();
    for step in all["features"].as_array_mut().unwrap() {
        step["properties"]["convoy"] = "All".into();
    }
    case.write("out/steps.geojson", all.to_string());
    case.run("verify plan.toml out").exits(3).prints("do not drive one and the same way");
}

#[test]
fn a_road_is_unserved_if_no_two_trucks_share_a_home() {
    let case = avenue_and_lane("name,depot\nAnna,West\nBerta,East");
    let plan = case.depots(&[("West", (0, 0), "", ""), ("East", (10, 0), "", "")]).plan();
    assert_eq!((plan.reasons(), plan.km()[2]), (vec!["no_convoy"], 10));
}

#[test]
fn a_convoy_that_loses_a_truck_takes_a_spare_or_that_of_less_urgent_roads_or_goes_on_alone() {
    let case = avenue_and_lane("name,count\nT,4");
    assert_eq!(case.plan().treating(WIDE), ["T-2", "T-3"]);
    what_if(&case, "T-2").prints("The convoy T-2 + T-3 goes on as T-3 + T-4.");
    assert_eq!(case.published("trial").km()[2], 0);

    let case = case.fleet("name,count\nT,3");
    what_if(&case, "T-2").prints("goes on as T-1 + T-3.");
    let trial = case.published("trial");
    assert_eq!((trial.treating(WIDE).len(), trial.treating(NARROW).len()), (2, 0));

    let case = avenue_and_lane("name,count\nT,2").set("vehicle.shift_hours", 3);
    case.plan();
    what_if(&case, "T-1").prints("goes on with T-2 alone.").logs("10.0 km are treated 1 lane at a time");
    assert_eq!(case.published("trial").km(), [60, 0, 0]);
}

#[test]
fn routes_that_are_driven_together_are_imported_as_a_convoy() {
    let case = abreast(&Map::default().way(&WIDE, "ref=9 lanes=4").road(&[(10, 0), (10, 2)]));
    let route = |name: &str, spots: &[Spot]| line(spots, json!({"route": name, "order": 1}));
    let lead = route("Lead", &[(0, 0), (10, 0), (10, 2), (10, 0), (0, 0)]);
    case.write("today.geojson", layer(&[route("Echelon", &[(0, 0), (10, 0), (0, 0)]), lead]));
    for order in ["", "--order order"] {
        case.run(&format!("import plan.toml today.geojson --by route {order} --out today"))
            .exits(0)
            .logs("as its follower");
        let today = case.published("today");
        assert_eq!((today.distinct("convoy"), today.km()), (vec!["Lead + Echelon"], [44, 4, 0]));
        assert_eq!(today.summary["broken_rules"], 0);
    }
    case.run_plan("--out today").exits(0);
    assert_eq!(case.published("today").distinct("vehicle"), ["Echelon", "Lead"]);
}

/// The fewest trucks and then the least minutes for dead ends that leave from the depot, each given by its minutes and lanes.
fn brute_force(spokes: &[(u32, u32)], shift: u32, routes: &mut Vec<(u32, u32)>) -> (u32, u32) {
    let Some((&(minutes, lanes), rest)) = spokes.split_first() else {
        return routes.iter().fold((0, 0), |(trucks, time), (minutes, lanes)| (trucks + lanes, time + minutes * lanes));
    };
    routes.push((0, 0));
    let mut best = (u32::MAX, 0);
    for index in 0..routes.len() {
        let before = routes[index];
        routes[index] = (before.0 + minutes, before.1.max(lanes));
        if routes[index].0 <= shift {
            best = best.min(brute_force(rest, shift, routes));
        }
        routes[index] = before;
    }
    routes.pop();
    best
}

#[test]
fn small_cases_get_the_fewest_trucks_and_then_the_least_time() {
    let with_single_lanes = (0..24).into_par_iter().filter(|&seed| {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let (mut map, mut spokes) = (Map::default(), Vec::new());
        for (x, y, km) in [(1, 0, 1), (0, 1, 1), (-1, 0, 1), (0, -1, 1), (3, 4, 5), (-3, -4, 5)] {
            let (times, lanes) =
                (if km == 1 { rng.random_range(1..9) } else { 1 }, [1, 1, 2, 2, 3][rng.random_range(0..5)]);
            map = map.way(&[(0, 0), (x * times, y * times)], &format!("lanes={}", 2 * lanes));
            spokes.push((4 * km * times as u32 + 1, lanes));
        }
        let shift = rng.random_range(35..80);
        let case = abreast(&map).roads("highway,priority,method,passes,abreast\nprimary,2,plow,lanes,3");
        let plan = case.set("vehicle.shift_hours", (f64::from(shift) + 0.5) / 60.0).plan();
        let (trucks, minutes) = brute_force(&spokes, shift, &mut Vec::new());
        assert_eq!(plan.vehicles(), u64::from(trucks), "seed {seed}");
        assert!(plan.minutes().abs_diff(minutes) <= 1, "seed {seed}: {} minutes for {minutes}", plan.minutes());
        plan.km()[1] > 0
    });
    assert!(with_single_lanes.count() >= 5);
}
