//! Whole territories, and both sides of a road soon after each other.

use crate::case::{Case, Plan};
use crate::map::{Map, spots, straight};

/// The most minutes between the two sides of any road.
fn widest_gap(plan: &Plan) -> u32 {
    let treated = || plan.steps.iter().filter(|step| step["properties"]["action"] == "treat");
    let start = |step: &serde_json::Value| step["properties"]["start_minutes"].as_f64().unwrap();
    let gaps = treated()
        .flat_map(|a| treated().filter(|b| spots(a).iter().eq(spots(b).iter().rev())).map(|b| start(b) - start(a)));
    gaps.fold(0.0, f64::max) as u32
}

#[test]
fn a_price_brings_the_second_side_forward() {
    // Round a block and back takes one U-turn. Doubling back sooner takes more driving.
    let sides = [[(0, 0), (4, 0)], [(4, 0), (4, 4)], [(4, 4), (0, 4)], [(0, 4), (0, 0)]];
    let map = (1..).zip(sides).fold(Map::default(), |map, (number, side)| map.way(&side, &format!("ref={number}")));
    let map = sides.iter().fold(map, |map, [(x, y), _]| map.street(&[(*x, *y), (x - 1, y - 1)]));
    let plan = |price| Case::new(&map).set("goal.sides_apart_seconds_per_km", price).plan();
    let (free, priced) = (plan(0), plan(600));
    assert!(widest_gap(&free) > 30 && widest_gap(&priced) <= 30, "{} {}", widest_gap(&free), widest_gap(&priced));
    assert!(free.minutes() <= priced.minutes());
}

#[test]
fn a_price_keeps_a_truck_in_one_territory() {
    // One truck takes the far road. It passes a spur on its way, which the other truck's road ends beside.
    let map = Map::default().street(&straight((0, 0), (9, 0))).road(&[(9, 0), (14, 0)]);
    let map = map.road(&[(0, 0), (0, 6)]).way(&[(0, 0), (1, -1)], "ref=1").way(&[(1, -1), (2, 0)], "ref=2");
    let own_truck = |price| {
        let case = Case::new(&map).set("vehicle.shift_hours", 1).set("goal.stray_seconds_per_km", price);
        let plan = case.plan();
        (plan.vehicles(), plan.treating([(1, -1), (2, 0)]) == plan.treating([(0, 0), (0, 6)]))
    };
    assert_eq!([own_truck(0), own_truck(600)], [(2, false), (2, true)]);
}
