//! The checker, on plans written by hand: each rule is kept once and broken once.

use serde_json::{Value, json};

use crate::case::Case;
use crate::harness::Run;
use crate::map::{Map, Spot, Via, degrees};

/// Publishes a plan written as one line a vehicle, and verifies it.
///
/// A line is `DEPOT METHOD ROUTE`. In a route, `0,0 = 1,0` treats from one spot to the next and `0,0 - 1,0` only
/// drives; `/` begins a trip and `//` a shift. A line that begins with `unserved` lists a road.
fn verify(case: &Case, plan: &str) -> Run {
    let spot = |word: &str| word.split_once(',').map(|(east, north)| (east.parse().unwrap(), north.parse().unwrap()));
    let feature = |line: &[Spot], properties: Value| {
        let coordinates: Vec<_> = line.iter().copied().map(degrees).collect();
        json!({"type": "Feature", "properties": properties, "geometry": {"type": "LineString", "coordinates": coordinates}})
    };
    let (mut steps, mut unserved) = (Vec::new(), Vec::new());
    for (number, line) in (1..).zip(plan.lines()) {
        let words: Vec<_> = line.split_whitespace().collect();
        if words[0] == "unserved" {
            unserved.push(feature(&Vec::from_iter(words.iter().filter_map(|word| spot(word))), json!({})));
            continue;
        }
        let (mut shift, mut trip) = (1, 1);
        for (seq, &word) in words.iter().enumerate() {
            shift += u32::from(word == "//");
            trip += u32::from(word.starts_with('/'));
            if word == "=" || word == "-" {
                let properties = json!({
                    "vehicle": format!("V{number}"), "depot": words[0], "method": words[1], "shift": shift,
                    "trip": trip, "seq": seq, "action": if word == "=" { "treat" } else { "deadhead" },
                });
                steps.push(feature(&[seq - 1, seq + 1].map(|at| spot(words[at]).unwrap()), properties));
            }
        }
    }
    // `seq` gives the order, not the file.
    steps.reverse();
    for (name, features) in [("hand/steps.geojson", steps), ("hand/unserved.geojson", unserved)] {
        case.write(name, json!({"type": "FeatureCollection", "features": features}).to_string());
    }
    case.run("verify plan.toml hand")
}

#[track_caller]
fn keeps(case: &Case, plan: &str) {
    verify(case, plan).exits(0).prints("keeps every rule");
}

#[track_caller]
fn breaks(case: &Case, plan: &str, rule: &str) {
    verify(case, plan).exits(3).prints(rule);
}

/// One road of 10 km, with a node in its middle.
fn line() -> Map {
    Map::default().road(&[(0, 0), (5, 0), (10, 0)])
}

/// It takes 10 minutes to load, 40 to treat and 1 to turn.
const THERE_AND_BACK: &str = "West salt 0,0 = 5,0 = 10,0 = 5,0 = 0,0";

/// Two roads of 5 km that leave the depot. The one to the east is of priority 1.
fn fork() -> Case {
    let map = Map::default().way(&[(0, 0), (5, 0)], "ref=1").road(&[(0, 0), (0, 5)]);
    Case::new(&map).roads("highway,ref,priority,method\nprimary,,2,salt\n,1,1,salt")
}

#[test]
fn a_shift_counts_loading_and_u_turns() {
    keeps(&Case::new(&line()).set("vehicle.shift_hours", 51.01 / 60.0), THERE_AND_BACK);
    breaks(&Case::new(&line()).set("vehicle.shift_hours", 50.99 / 60.0), THERE_AND_BACK, "V1: a shift is too long");
}

#[test]
fn a_plow_needs_no_loading_and_turns_in_the_depot_for_free() {
    let case =
        Case::new(&line()).roads("highway,priority,method\nprimary,2,plow").set("vehicle.shift_hours", 62.01 / 60.0);
    keeps(&case, "West plow 0,0 = 5,0 = 10,0 - 5,0 - 0,0 / 0,0 - 5,0 - 10,0 = 5,0 = 0,0");
}

#[test]
fn a_load_counts_treated_or_driven_length() {
    let two_trips = "West salt 0,0 = 5,0 = 10,0 - 5,0 - 0,0 / 0,0 - 5,0 - 10,0 = 5,0 = 0,0";
    let case = Case::new(&line()).set("methods.salt.capacity_km", 19.9);
    breaks(&case, THERE_AND_BACK, "runs out of material: trip 1 uses 20.000 km");
    keeps(&case, two_trips);
    breaks(&case.set("methods.salt.capacity_counts", "'driven'"), two_trips, "runs out of material: trip 2");
}

#[test]
fn a_cycle_has_a_limited_number_of_shifts() {
    let plan = "West salt 0,0 = 5,0 = 0,0 // 0,0 = 0,5 = 0,0";
    breaks(&fork(), plan, "too many shifts");
    keeps(&fork().set("vehicle.shifts_per_cycle", 2).set("vehicle.shift_hours", 0.6), plan);
}

#[test]
fn waits_run_round_the_cycle_and_differ_by_pass() {
    let once = "West salt 0,0 = 5,0 = 0,0 / 0,0 = 0,5 = 0,0";
    keeps(&fork().set("priorities.1", 1.05), once);
    breaks(&fork().set("priorities.1", 1), once, "waits too long: 5.000 km of road 1 (1.0333 h of 1 h)");
    // Road 1 waits 31 minutes after its first treatment, and 62 after its second.
    let twice = "West salt 0,0 = 5,0 = 0,0 / 0,0 = 5,0 = 0,0 / 0,0 = 0,5 = 0,0";
    keeps(&fork().set("priorities.1", "[0.55, 1.05]"), twice);
    breaks(&fork().set("priorities.1", "[1.05, 0.55]"), twice, "waits too long");
    breaks(&fork().set("priorities.1", "[0.55]"), twice, "waits too long");
}

#[test]
fn driving_is_not_treating_but_either_direction_may_do() {
    let one_pass = "West salt 0,0 - 5,0 - 10,0 = 5,0 = 0,0";
    breaks(&Case::new(&line()), one_pass, "one direction of a road is never treated: 10.000 km");
    keeps(&Case::new(&line()).roads("highway,priority,method,directions\nprimary,2,salt,either"), one_pass);
}

#[test]
fn both_directions_belong_to_one_vehicle() {
    let shared = "West salt 0,0 = 5,0 = 10,0 - 5,0 - 0,0\nWest salt 0,0 - 5,0 - 10,0 = 5,0 = 0,0";
    breaks(&Case::new(&line()), shared, "two vehicles share");
    keeps(&Case::new(&line()).set("vehicle.same_vehicle", false), shared);
}

#[test]
fn deadhead_counts_as_a_pass() {
    let plan = format!("{THERE_AND_BACK} / 0,0 - 5,0 - 10,0 - 5,0 - 0,0");
    keeps(&Case::new(&line()).set("vehicle.max_passes", 2), &plan);
    breaks(&Case::new(&line()).set("vehicle.max_passes", 1), &plan, "more often than max_passes");
}

#[test]
fn a_route_is_one_drive_from_its_depot_and_back() {
    let case = Case::new(&line());
    breaks(&case, "West salt 5,0 = 10,0 = 5,0 = 0,0 = 5,0", "does not start and end at the depot");
    breaks(&case, "West salt 0,0 = 5,0 = 10,0 = 5,0", "does not start and end at the depot");
    breaks(&case, "West salt 0,0 = 5,0 10,0 = 5,0 = 0,0", "has a gap");
    breaks(&case, "West salt 0,0 = 10,0 = 0,0", "leaves the drivable roads");
}

#[test]
fn a_one_way_road_has_one_direction() {
    let case = Case::new(&Map::default().way(&[(0, 0), (4, 0), (4, 3), (0, 0)], "oneway=yes"));
    keeps(&case, "West salt 0,0 = 4,0 = 4,3 = 0,0");
    breaks(&case, "West salt 0,0 = 4,3 = 4,0 = 0,0", "driven the wrong way: 11.99");
}

#[test]
fn a_vehicle_turns_round_only_at_a_turning_place() {
    let plan = format!("{THERE_AND_BACK} / 0,0 - 5,0 - 0,0");
    let halves = |east: &str| Map::default().road(&[(0, 0), (5, 0)]).way(&[(5, 0), (10, 0)], east);
    let rows = |east: &str| format!("highway,ref,priority,method,depot\nprimary,,2,salt,\n,1,{east}");
    breaks(&Case::new(&line()), &plan, "U-turn is made in the middle");
    breaks(&Case::new(&halves("ref=1")).roads(&rows("2,salt,West")), &plan, "U-turn is made in the middle");
    keeps(&Case::new(&halves("ref=1")).roads(&rows("1,salt,")), &plan);
    keeps(&Case::new(&line().street(&[(5, 0), (5, 1)])), &plan);

    let becomes_one_way = halves("oneway=yes").street(&[(10, 0), (5, 5), (0, 0)]);
    keeps(&Case::new(&becomes_one_way), "West salt 0,0 = 5,0 = 0,0 / 0,0 - 5,0 = 10,0 - 5,5 - 0,0");
    let no_way_on = halves("").restriction("no_straight_on", 1, Via::Node((5, 0)), 2);
    keeps(&Case::new(&no_way_on), "West salt 0,0 = 5,0 = 0,0\nunserved 5,0 10,0");
}

#[test]
fn a_hairpin_between_one_way_roads_takes_the_time_of_a_u_turn() {
    // 20.05 km to treat, and 10 minutes to load.
    let carriageways = || Map::default().way(&[(0, 0), (10, 0), (0, 1)], "oneway=yes").street(&[(0, 1), (0, 0)]);
    let plan = "West salt 0,0 = 10,0 = 0,1 - 0,0";
    let case = |map: Map| Case::new(&map).set("vehicle.shift_hours", 51.5 / 60.0);
    keeps(&case(carriageways()), plan);
    breaks(&case(carriageways().street(&[(10, 0), (11, 0)])), plan, "a shift is too long");
}

#[test]
fn a_barrier_is_reached_and_not_passed() {
    let case = Case::new(&line().node((5, 0), "barrier=bollard"));
    breaks(&case, THERE_AND_BACK, "passes through a barrier");
    keeps(&case, "West salt 0,0 = 5,0 = 0,0\nunserved 5,0 10,0");
}

#[test]
fn restrictions_bind_via_a_node_and_via_ways() {
    let ring = || {
        let sides = [[(0, 0), (1, 0)], [(1, 0), (1, 1)], [(1, 1), (0, 1)], [(0, 1), (0, 0)]];
        let map = sides.iter().fold(Map::default(), |map, side| map.street(side));
        map.street(&[(0, 0), (1, -1), (1, 0)]).road(&[(0, 0), (-1, 0)])
    };
    let direct = "West salt 0,0 = -1,0 = 0,0 - 1,0 - 1,1 - 0,1 - 0,0";
    let roundabout_way = "West salt 0,0 = -1,0 = 0,0 - 1,-1 - 1,0 - 1,1 - 0,1 - 0,0";
    for (via, to) in [(Via::Node((1, 0)), 2), (Via::Ways(vec![2]), 3), (Via::Ways(vec![2, 3]), 4)] {
        let case = Case::new(&ring().restriction("no_left_turn", 1, via, to));
        breaks(&case, direct, "a turn restriction is broken");
        keeps(&case, roundabout_way);
    }
}

#[test]
fn a_bridge_does_not_join_the_road_below() {
    let case = Case::new(&line().way(&[(0, 0), (5, -2), (5, 0), (5, 2), (0, 0)], "highway=residential bridge=yes"));
    keeps(&case, &format!("{THERE_AND_BACK} - 5,-2 - 5,0 - 5,2 - 0,0"));
    breaks(&case, &format!("{THERE_AND_BACK} - 5,-2 - 5,0 - 0,0"), "has a gap");
}

#[test]
fn methods_and_depots_must_fit() {
    let case = Case::new(&line());
    breaks(&case, &THERE_AND_BACK.replace("salt", "grit"), "treated by a method that it does not have");
    breaks(&case, &THERE_AND_BACK.replace("salt", "brine"), "not in the inputs: brine");
    breaks(&case, &THERE_AND_BACK.replace("West", "North"), "not in the inputs: North");
    let case = case.depots(&[("West", (0, 0), "grit", ""), ("East", (10, 0), "salt", "")]);
    breaks(&case, THERE_AND_BACK, "does not stock the material");

    let case = case.depots(&[("West", (0, 0), "salt", "1"), ("East", (10, 0), "salt", "")]);
    keeps(&case, THERE_AND_BACK);
    breaks(&case, &format!("{THERE_AND_BACK}\n{THERE_AND_BACK}"), "West has 2 vehicles and room for 1");
    breaks(&case.roads("highway,priority,method,depot\nprimary,2,salt,East"), THERE_AND_BACK, "not tied to");
}

#[test]
fn a_road_is_left_out_only_openly_and_of_need() {
    let east = "West salt 0,0 = 5,0 = 0,0";
    let listed = format!("{east}\nunserved 0,5 0,0");
    breaks(&fork(), east, "neither treated nor listed");
    breaks(&fork(), &listed, "though a vehicle could treat it");
    keeps(&fork().depots(&[("West", (0, 0), "salt", "1")]), &listed);
    keeps(&fork().set("priorities.2", 0.3).set("priorities.1", 0.55), &listed);
    breaks(&fork(), &format!("{east} = 0,5 = 0,0\nunserved 0,0 0,5"), "both treated and listed");
}

#[test]
fn a_folder_without_a_readable_plan_is_bad_input() {
    let case = fork();
    case.run("verify plan.toml nowhere").exits(2).logs("steps.geojson");
    case.write("hand/steps.geojson", r#"{"features": [{"properties": {"#);
    case.run("verify plan.toml hand").exits(2).logs("is not part of a plan");
}
