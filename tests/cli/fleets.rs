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

/// Six arms that a vehicle treats whole or not at all, with each one's length in km and its method.
fn random_star(rng: &mut Pcg64) -> (Case, Vec<(i32, usize)>) {
    let ends: [Spot; 6] = [(5, 0), (0, 5), (-5, 0), (0, -5), (3, 4), (-3, -4)];
    let arms: Vec<_> = ends.iter().map(|_| (5 * rng.random_range(1..4), rng.random_range(0..METHODS.len()))).collect();
    let (mut map, mut roads) = (Map::default(), "ref,priority,method".to_owned());
    for (number, ((x, y), (km, method))) in ends.into_iter().zip(&arms).enumerate() {
        map = map.way(&[(0, 0), (x * km / 5, y * km / 5)], &format!("ref={number}"));
        roads += &format!("\n{number},2,{}", METHODS[*method]);
    }
    (Case::new(&map).roads(&roads).set("vehicle.u_turn_seconds", 0), arms)
}

const METHODS: [&str; 3] = ["salt", "grit", "plow"];

struct Truck {
    kmh: i32,
    shift_minutes: i32,
    cost: i32,
    lacks: Option<usize>,
}

fn random_trucks(rng: &mut Pcg64, case: Case) -> (Case, Vec<Truck>) {
    let mut table = "name,max_kmh,shift_hours,cost,methods".to_owned();
    let mut truck = |number| {
        let (kmh, shift_minutes) = (rng.random_range(2..4) * 10, rng.random_range(10..25) * 10 + 5);
        let (cost, lacks) = (rng.random_range(2..7), rng.random_bool(0.4).then(|| rng.random_range(0..3)));
        let methods = Vec::from_iter((0..3).filter(|&method| Some(method) != lacks).map(|method| METHODS[method]));
        table += &format!("\nT{number},{kmh},{:.4},{cost},{}", f64::from(shift_minutes) / 60.0, methods.join(" "));
        Truck { kmh, shift_minutes, cost, lacks }
    };
    let trucks = (0..4).map(&mut truck).collect();
    (case.fleet(&table), trucks)
}

/// Each truck's minutes, for every way to share out the arms that keeps the shifts. Each material takes one load.
fn every_sharing(arms: &[(i32, usize)], trucks: &[Truck]) -> Vec<Vec<i32>> {
    let minutes = |sharing: usize| {
        let of = |(index, truck): (usize, &Truck)| {
            let is_own = |&arm: &usize| sharing / trucks.len().pow(arm as u32) % trucks.len() == index;
            let own: Vec<_> = (0..arms.len()).filter(is_own).map(|arm| arms[arm]).collect();
            let has = |method| own.iter().any(|arm| arm.1 == method);
            let time = 10 * (i32::from(has(0)) + i32::from(has(1)))
                + own.iter().map(|arm| 120 * arm.0 / truck.kmh).sum::<i32>();
            (time <= truck.shift_minutes && !truck.lacks.is_some_and(has)).then_some(time)
        };
        trucks.iter().enumerate().map(of).collect()
    };
    (0..trucks.len().pow(arms.len() as u32)).filter_map(minutes).collect()
}

#[test]
fn a_mixed_fleet_costs_the_least_and_a_given_one_waits_the_least_that_any_sharing_does() {
    let mut solved = 0;
    for seed in 0..12 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let (case, arms) = random_star(rng);
        let (case, trucks) =
            random_trucks(rng, case.set("methods.salt.capacity_km", 500).set("methods.grit.capacity_km", 500));
        let sharings = every_sharing(&arms, &trucks);
        let cost =
            |minutes: &Vec<i32>| trucks.iter().zip(minutes).map(|(truck, &time)| truck.cost * time.min(1)).sum::<i32>();
        let plan = case.plan();
        let Some(cheapest) = sharings.iter().map(cost).min() else {
            assert!(plan.km()[2] > 0, "seed {seed}");
            continue;
        };
        assert_eq!((plan.km()[2], &plan.summary["fleet_cost"]), (0, &f64::from(cheapest).into()), "seed {seed}");

        let soonest = sharings.iter().filter_map(|minutes| minutes.iter().max()).min().unwrap();
        std::fs::remove_dir_all(case.path("out")).unwrap();
        let plan = case.set("goal.minimise", "'waits'").plan();
        let minutes = 360.0 * plan.summary["wait_factor"].as_f64().unwrap();
        assert!((minutes - f64::from(*soonest)).abs() < 1.0, "seed {seed}: {minutes} for {soonest}");
        solved += 1;
    }
    assert!(solved >= 8);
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
