//! The search under each rule, on maps whose best plan is plain to see.

use crate::case::Case;
use crate::map::Map;

/// Up to four dead-end roads from the depot, numbered from 1 counter-clockwise from the east.
fn star(lengths: &[i32]) -> Case {
    let arms = (1..).zip(lengths).zip([(1, 0), (0, 1), (-1, 0), (0, -1)]);
    Case::new(&arms.fold(Map::default(), |map, ((number, km), (east, north))| {
        map.way(&[(0, 0), (east * km, north * km)], &format!("ref={number}"))
    }))
}

/// Road 1 has priority 1, and the others this one.
fn with_urgent_road(case: Case, others: u32) -> Case {
    case.roads(&format!("highway,ref,priority,method\nprimary,,{others},plow\n,1,1,plow"))
}

#[test]
fn the_shift_bounds_what_one_vehicle_does() {
    // An arm takes 41 minutes, and loading 10.
    for (hours, vehicles) in [(3.0, 1), (1.6, 2), (1.0, 4)] {
        assert_eq!(star(&[10; 4]).set("vehicle.shift_hours", hours).plan().vehicles(), vehicles, "{hours} h");
    }
}

#[test]
fn a_vehicle_reloads_rather_than_a_second_being_bought() {
    let plan = star(&[10; 4]).set("methods.salt.capacity_km", 41).plan();
    assert_eq!((plan.vehicles(), plan.last("trip"), plan.km()), (1, 2, [80, 0, 0]));
}

#[test]
fn each_method_has_its_own_vehicles_and_a_depot_that_stocks_it() {
    let rows = "ref,priority,method\n1,2,salt\n2,2,grit\n3,2,plow";
    let case = star(&[2, 3, 4]).roads(rows).depots(&[("West", (0, 0), "salt", "")]);
    let plan = case.plan();
    assert_eq!((plan.vehicles(), plan.km(), plan.reasons()), (2, [12, 0, 3], vec!["no_material"]));
    let plan = case.depots(&[("West", (0, 0), "salt", ""), ("East", (2, 0), "grit", "")]).plan();
    assert_eq!((plan.vehicles(), plan.km()), (3, [18, 4, 0]));
}

#[test]
fn a_road_too_far_says_for_what() {
    let far = || Case::new(&Map::default().street(&[(0, 0), (40, 0)]).road(&[(40, 0), (41, 0)]));
    assert_eq!(far().set("vehicle.shift_hours", 1.5).plan().reasons(), ["too_far_for_shift"]);
    assert_eq!(far().set("priorities.1", 1).set("priorities.2", 1.5).plan().reasons(), ["too_far_for_priority"]);
}

#[test]
fn one_vehicle_treats_an_urgent_road_twice_and_covers_the_others() {
    // Road 1 takes 9 minutes and the others 41 each, so only one of them fits between two of its treatments.
    let plan = with_urgent_road(star(&[2, 10, 10]), 2).set("priorities.1", 1).plan();
    assert_eq!((plan.vehicles(), plan.treating([(0, 0), (2, 0)]).len()), (1, 2));
}

#[test]
fn waits_may_differ_by_pass() {
    // Road 3 takes 81 minutes, which only the second wait has room for.
    let case = |waits| with_urgent_road(star(&[2, 10, 20]), 2).set("priorities.1", waits);
    assert_eq!(case("[1, 1.7]").plan().vehicles(), 1);
    assert_eq!(case("1").plan().vehicles(), 2);
}

#[test]
fn a_cycle_of_two_shifts_halves_the_fleet() {
    let case = || star(&[10; 4]).set("vehicle.shift_hours", 1);
    let plan = case().set("vehicle.shifts_per_cycle", 2).plan();
    assert_eq!((plan.vehicles(), plan.last("shift")), (2, 2));
    assert_eq!(
        case().set("vehicle.shifts_per_cycle", 2).set("priorities.1", 1).set("priorities.2", 1).plan().vehicles(),
        4
    );
}

#[test]
fn max_passes_limits_the_trips_along_one_street() {
    let map = Map::default().street(&[(0, 0), (1, 0)]).road(&[(1, 5), (1, 0), (1, -5)]);
    let case = || Case::new(&map).set("methods.salt.capacity_km", 10.5);
    assert_eq!(case().set("vehicle.max_passes", 2).plan().vehicles(), 1);
    assert_eq!(case().set("vehicle.max_passes", 1).plan().vehicles(), 2);
}

#[test]
fn driven_capacity_counts_the_way_there() {
    let map = Map::default().street(&[(0, 0), (4, 0)]).road(&[(4, 2), (4, 0), (4, -2)]);
    let case = || Case::new(&map).set("methods.salt.capacity_km", 13);
    assert_eq!(case().plan().km(), [8, 8, 0]);
    assert_eq!(case().set("methods.salt.capacity_counts", "'driven'").plan().km(), [8, 16, 0]);
}

#[test]
fn one_pass_covers_an_either_road() {
    let ring = Map::default().road(&[(0, 0), (4, 0), (4, 3), (0, 0)]);
    assert_eq!(
        Case::new(&ring).roads("highway,priority,method,directions\nprimary,2,salt,either").plan().km(),
        [12, 0, 0]
    );
}

#[test]
fn two_vehicles_may_share_a_road_that_one_could_not_treat_in_a_shift() {
    // Once round the ring takes 48 minutes, and loading 10.
    let ring = Map::default().road(&[(0, 0), (8, 0), (8, 6), (0, 0)]);
    let plan = Case::new(&ring).set("vehicle.shift_hours", 1).set("vehicle.same_vehicle", false).plan();
    assert_eq!((plan.vehicles(), plan.km()), (2, [48, 0, 0]));
}

#[test]
fn a_road_tied_to_a_depot_is_served_from_it() {
    let case = star(&[2, 5]).depots(&[("West", (0, 0), "salt", ""), ("North", (0, 5), "salt", "")]);
    let plan = case.roads("ref,priority,method,depot\n1,2,salt,North").plan();
    assert_eq!((plan.depots(), plan.km()), (vec!["North"], [4, 10, 0]));
}

#[test]
fn a_small_fleet_leaves_the_least_urgent_roads_and_says_what_is_missing() {
    let case =
        with_urgent_road(star(&[10; 3]), 3).set("vehicle.shift_hours", 1).depots(&[("West", (0, 0), "salt", "1")]);
    let plan = case.plan();
    assert_eq!((plan.vehicles(), plan.km(), plan.reasons()), (1, [20, 0, 20], vec!["fleet_used_up"]));
    assert_eq!(plan.treating([(0, 0), (10, 0)]).len(), 1);
    assert_eq!(
        plan.summary["missing_vehicles"],
        serde_json::json!([{"depot": "West", "method": "plow", "vehicles": 2}])
    );
}

#[test]
fn a_full_depot_hands_its_roads_to_the_next() {
    let case = star(&[10, 10, 1]).set("vehicle.shift_hours", 1);
    let plan = case.depots(&[("West", (0, 0), "salt", "1"), ("Yard", (-1, 0), "salt", "")]).plan();
    assert_eq!((plan.vehicles(), plan.km()[2]), (2, 0));
}

#[test]
fn each_direction_may_take_a_shift_of_its_own() {
    // Both ways take 91 minutes, and one way with the drive home 71.
    let case = star(&[20]).set("vehicle.shift_hours", 1.25);
    assert_eq!(case.plan().reasons(), ["too_far_for_shift"]);
    let case = case.set("vehicle.shifts_per_cycle", 2);
    case.run("verify plan.toml out").exits(3).prints("though a vehicle could treat it");
    let plan = case.plan();
    assert_eq!((plan.vehicles(), plan.km(), plan.last("shift")), (1, [40, 40, 0], 2));
}

#[test]
fn a_trip_returns_to_its_store_where_the_way_home_would_outlast_the_load() {
    let map = Map::default().street(&[(0, 0), (20, 0)]).road(&[(20, 0), (30, 0)]);
    let case = Case::new(&map).depots(&[("West", (0, 0), "salt", ""), ("Store", (20, 0), "salt", "0")]);
    let case = case.set("methods.salt.capacity_km", 25).set("methods.salt.capacity_counts", "'driven'");
    assert_eq!(case.plan().km()[2], 10);
    let case = case.set("vehicle.reload_anywhere", true);
    case.run("verify plan.toml out").exits(3).prints("though a vehicle could treat it");
    let plan = case.plan();
    assert_eq!((plan.vehicles(), plan.km(), plan.last("trip")), (1, [20, 40, 0], 3));
    assert_eq!(plan.distinct("method"), ["salt"]);
}

#[test]
fn the_advice_on_missing_vehicles_names_a_method_that_no_truck_has() {
    let case = star(&[10, 10, 10]).set("vehicle.shift_hours", 1).fleet("name,methods\nTatra,salt");
    let plan = case.roads("ref,priority,method\n1,2,salt\n2,2,salt\n3,2,plow").plan();
    let missing = |method| serde_json::json!({"depot": "West", "method": method, "vehicles": 1});
    let advice = plan.summary["missing_vehicles"].as_array().unwrap();
    assert!(advice.len() == 2 && advice.contains(&missing("salt")) && advice.contains(&missing("plow")), "{advice:?}");
}
