//! What a plan says of its own quality, and that more effort does it no harm.

use crate::case::{Case, Plan};
use crate::map::{Map, lattice, straight};

fn figure(plan: &Plan, key: &str) -> f64 {
    plan.summary[key].as_f64().unwrap()
}

/// A one-way block of 2 km by 2 km, at the end of 3 km that need no treating.
fn block() -> Map {
    Map::default().street(&[(0, 0), (3, 0)]).way(&[(3, 0), (5, 0), (5, 2), (3, 2), (3, 0)], "oneway=yes")
}

#[test]
fn a_district_is_one_window_and_its_fleet_and_time_are_proven() {
    let case = Case::new(&lattice(4)).set("vehicle.left_turn_seconds", 20).set("format", 2);
    case.run_plan("").exits(0).prints("with fewer vehicles. The time is the least possible");
    let plan = case.published("out");
    assert_eq!((plan.vehicles(), figure(&plan, "exact_percent")), (1, 100.0));
    assert!(case.read("out/report.html").contains("The time is the least possible"));

    case.run_plan("--fresh --no-exact-pieces").exits(0);
    let plan = case.published("out");
    assert_eq!(figure(&plan, "exact_percent"), 0.0);
    assert_eq!(plan.summary["proof"], "No plan can serve the same roads with fewer vehicles.");
}

#[test]
fn a_district_of_three_vehicles_is_proven_apart_from_its_turns_even_beside_a_town() {
    let cross = |map: Map, km: i32| map.street(&straight((-km, 0), (-km, -15))).street(&straight((0, -km), (-15, -km)));
    for map in [lattice(3), (0..=15).fold(lattice(3), cross)] {
        let case = Case::new(&map).set("vehicle.shift_hours", 0.9).set("vehicle.u_turn_seconds", 0);
        case.run("plan plan.toml").exits(0).prints("The time is the least possible for as many");
        let plan = case.published("out");
        assert_eq!(
            (plan.vehicles(), figure(&plan, "exact_percent"), &plan.summary["optimal"]),
            (3, 100.0, &true.into())
        );
    }
}

#[test]
fn a_detour_that_spares_a_u_turn_is_not_called_the_least_driving() {
    let map = Map::default().road(&[(0, 0), (2, 0)]).street(&[(2, 0), (2, 3), (0, 3), (0, 0)]);
    let case = Case::new(&map).set("vehicle.u_turn_seconds", 3000);
    case.plan();
    // An unchanged plan has no windows, which would prove the time with its turns.
    let plan = case.plan();
    assert!(plan.km()[1] > 0 && !plan.summary["proof"].as_str().unwrap().contains("time"), "{}", plan.summary);
}

#[test]
fn the_hours_bound_counts_the_way_round_a_one_way_block() {
    let roads = "highway,ref,priority,method\nprimary,1,2,salt";
    let map = Map::default().way(&[(0, 0), (4, 0)], "ref=1 oneway=yes");
    let plan = Case::new(&map.way(&[(4, 0), (4, 3), (0, 3), (0, 0)], "oneway=yes")).roads(roads).plan();
    // Loading, 4 km of treating and 10 km back.
    assert_eq!((plan.minutes(), (60.0 * figure(&plan, "cycle_hours_lower_bound")).round()), (28, 28.0));
}

#[test]
fn the_hours_bound_counts_the_way_to_roads_that_touch_no_depot() {
    let plan = Case::new(&block()).plan();
    // Loading, 8 km of treating and 3 km each way.
    assert_eq!((plan.minutes(), (60.0 * figure(&plan, "cycle_hours_lower_bound")).round()), (32, 32.0));
}

#[test]
fn more_effort_never_gives_a_worse_plan() {
    let case = Case::new(&lattice(5)).set("vehicle.shift_hours", 1.5).set("methods.salt.capacity_km", 14);
    for seed in 0..3 {
        let ranks = ["quick", "normal", "thorough"].map(|effort| {
            case.run(&format!("plan plan.toml --fresh --effort {effort} --seed {seed}")).exits(0);
            let plan = case.published("out");
            (plan.vehicles(), figure(&plan, "cycle_hours"))
        });
        assert!(ranks.is_sorted_by(|less, more| more <= less), "seed {seed}: {ranks:?}");
    }
}
