//! The search against answers that can be worked out: fleets on stars by bin packing, and fair routes on trees.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::case::Case;
use crate::map::{Map, Spot};

/// The fewest bins that hold the items, by trying every way to fill them.
fn fewest_bins(items: &[i32], bins: &mut Vec<i32>, size: i32) -> usize {
    let Some((&item, rest)) = items.split_first() else { return bins.iter().filter(|&&used| used > 0).count() };
    let mut best = usize::MAX;
    for bin in 0..bins.len() {
        if bins[bin] + item <= size && (bin == 0 || bins[bin - 1] > 0) {
            bins[bin] += item;
            best = best.min(fewest_bins(rest, bins, size));
            bins[bin] -= item;
        }
    }
    best
}

#[test]
fn the_fleet_on_a_star_is_that_of_the_best_packing_and_the_bound_is_no_higher() {
    let arms: [Spot; 8] = [(1, 0), (0, 1), (-1, 0), (0, -1), (3, 4), (-3, 4), (3, -4), (-3, -4)];
    for seed in 0..6 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let scales = arms.map(|(x, _)| if x.abs() == 3 { rng.random_range(1..4) } else { rng.random_range(2..14) });
        let map =
            arms.iter().zip(scales).fold(Map::default(), |map, (&(x, y), by)| map.road(&[(0, 0), (x * by, y * by)]));
        let km: Vec<_> = arms.iter().zip(scales).map(|(arm, by)| if arm.0.abs() == 3 { 5 * by } else { by }).collect();
        // Both ways at 30 km/h, a shift has time for 20 km of road and not for 21.
        let case = Case::new(&map).set("vehicle.shift_hours", 20.5 / 15.0).set("vehicle.u_turn_seconds", 0);
        let fleet = case.set("vehicle.reload_minutes", 0).set("priorities.1", 6);
        let expected = fewest_bins(&km, &mut vec![0; km.len()], 20) as u64;
        assert_eq!(fleet.plan().vehicles(), expected, "{km:?}");
        assert!(fleet.json("out/summary.json")["vehicles_lower_bound"].as_u64().unwrap() <= expected);
    }
}

#[test]
fn a_route_on_a_tree_draws_no_complaint_on_either_side_of_the_road() {
    for seed in 0..6 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let (mut map, mut spots) = (Map::default().road(&[(0, 0), (1, 0)]), vec![(0, 0), (1, 0)]);
        while spots.len() < 25 {
            let (from, step) =
                (spots[rng.random_range(1..spots.len())], [(1, 0), (0, 1), (-1, 0), (0, -1)][rng.random_range(0..4)]);
            let to = (from.0 + step.0, from.1 + step.1);
            if !spots.contains(&to) {
                map = map.road(&[from, to]);
                spots.push(to);
            }
        }
        let side = ["'right'", "'left'"][seed as usize % 2];
        let case = Case::new(&map).set("fairness.complaint_seconds", 10).set("fairness.driving_side", side);
        assert_eq!(case.plan().km(), [48, 0, 0]);
        assert_eq!(case.json("out/summary.json")["complaints"], 0, "seed {seed}");
    }
}

#[test]
fn the_driving_side_says_which_way_a_vehicle_turns_first() {
    let map = Map::default().road(&[(0, 0), (1, 0)]).road(&[(1, -1), (1, 0), (1, 1)]);
    for (side, first) in [("'right'", (1, -1)), ("'left'", (1, 1))] {
        let case = Case::new(&map).set("fairness.complaint_seconds", 10).set("fairness.driving_side", side);
        assert!(case.plan().drives(&[(0, 0), (1, 0), first]), "{side}");
    }
}

#[test]
fn a_short_fleet_serves_the_urgent_roads_of_any_method_first() {
    let map =
        Map::default().way(&[(0, 0), (9, 0)], "ref=1").way(&[(0, 0), (0, 2)], "ref=2").way(&[(0, 0), (-9, 0)], "ref=3");
    let case = Case::new(&map).roads("ref,priority,method\n1,3,salt\n2,2,grit\n3,3,plow");
    let plan = case.depots(&[("West", (0, 0), "salt grit", "1")]).plan();
    assert_eq!((plan.vehicles(), plan.km(), plan.reasons()), (1, [4, 0, 18], vec!["fleet_used_up"]));
}
