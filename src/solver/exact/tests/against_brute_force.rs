//! The routing algorithms, together and one by one, against the enumeration of every walk.

use std::collections::BTreeSet;
use std::time::Duration;

use rand::RngExt;

use super::brute_force::{self, truth};
use super::fleet_size;
use super::generators::{multigraph, plain, seeded, small};
use crate::exact::meter::Meter;
use crate::exact::model::Model;
use crate::exact::roadnet::Roadnet;
use crate::exact::roads::Tour;
use crate::exact::sharing::Sharing;
use crate::exact::{Algorithm, Goal, Instance, Limits, Verdict, solve, timed};

const CASES: u64 = 200;

fn meter() -> Meter {
    Meter::new(Limits::default())
}

#[track_caller]
fn assert_solution(model: &Model, tours: &[Tour]) {
    assert!(tours.iter().all(|tour| model.allows(tour.depot, &tour.walk, &tour.maintains)));
    assert_eq!(tours.iter().flat_map(|tour| &tour.maintains).collect::<BTreeSet<_>>().len(), model.max_passes.len());
}

/// A tree whose depot has one edge, and which takes several trips.
fn tree_with_trips(rng: &mut rand_pcg::Pcg64Mcg) -> Instance {
    let branches = multigraph(rng, 5, 0, (1, 3)).into_iter().map(|(a, b, length)| (a + 1, b + 1, length));
    let edges: Vec<_> = [(0, 1, 1)].into_iter().chain(branches).collect();
    let work: u64 = edges.iter().map(|edge| 2 * edge.2).sum();
    let mut instance = plain(&edges, work + rng.random_range(2..=8));
    instance.max_trip = Some(rng.random_range(work / 2..work));
    for edge in instance.edges.iter_mut() {
        edge.max_passes = Some(rng.random_range(1..=4));
    }
    if rng.random_bool(0.3) {
        instance.max_gap.insert("any time".into(), vec![work + rng.random_range(0..=6)]);
    }
    instance
}

#[test]
fn finds_the_fewest_vehicles() {
    let mut fleets = BTreeSet::new();
    for (index, mut rng) in seeded(CASES).enumerate() {
        let mut instance = small(&mut rng, index % 2 == 0);
        if index % 3 == 0 {
            for edge in instance.edges.iter_mut().filter(|_| rng.random_bool(0.4)) {
                edge.method = "grit".into();
            }
            instance.depots.last_mut().unwrap().materials.push("grit".into());
        }
        let vehicles = truth(&instance).vehicles;
        assert_eq!(fleet_size(&instance, Goal::Fewest), vehicles, "{instance:?}");
        for most in 0..4 {
            let found = fleet_size(&instance, Goal::AtMost(most));
            assert_eq!(found.is_some(), vehicles.is_some_and(|fewest| fewest <= most), "{most} in {instance:?}");
            assert!(found.is_none_or(|found| found <= most));
        }
        fleets.insert(vehicles);
    }
    assert!(fleets.is_superset(&[None, Some(1), Some(2), Some(3)].into()));
}

#[test]
fn the_timed_programme_and_its_factored_form_each_decide_alone() {
    for (index, mut rng) in seeded(CASES).enumerate() {
        let instance = small(&mut rng, index % 2 == 0);
        let fewest = truth(&instance).vehicles;
        let model = Model::new(&instance).unwrap();
        for vehicles in 1..=2 {
            let product = timed::solve(&model, &model.duties[0], vehicles, &mut meter());
            let factored =
                Sharing::default().solve(&mut Roadnet::new(&model), &model.duties[0], vehicles, &mut meter());
            for tours in [product.unwrap(), factored.unwrap()] {
                assert_eq!(tours.is_some(), fewest.is_some_and(|fewest| fewest <= vehicles), "{vehicles} {instance:?}");
                tours.inspect(|tours| assert_solution(&model, tours));
            }
        }
    }
}

#[test]
fn tree_cutting_decides_a_tree_with_one_priority() {
    let mut verdicts = BTreeSet::new();
    for mut rng in seeded(CASES) {
        let instance = tree_with_trips(&mut rng);
        let is_possible = truth(&instance).vehicles == Some(1);
        assert_eq!(fleet_size(&instance, Goal::AtMost(1)).is_some(), is_possible, "{instance:?}");
        verdicts.insert((solve(&instance, Goal::AtMost(1), Limits::default()).unwrap().algorithm, is_possible));
    }
    assert!(verdicts.contains(&(Algorithm::TreeCutting, true)) && verdicts.contains(&(Algorithm::TreeCutting, false)));
    assert!(verdicts.iter().all(|verdict| verdict.0 <= Algorithm::TreeCutting));
}

#[test]
fn two_trips_may_each_take_one_direction_of_a_ring() {
    let ring = plain(&[(0, 1, 1), (1, 2, 3), (2, 3, 3), (3, 1, 3)], 22);
    assert_eq!(fleet_size(&Instance { max_trip: Some(11), ..ring.clone() }, Goal::Fewest), Some(1));
    assert_eq!(fleet_size(&Instance { max_trip: Some(10), ..ring }, Goal::Fewest), None);
}

#[test]
fn a_capacity_of_one_half_can_need_three_trips() {
    let instance = Instance { max_trip: Some(10), ..plain(&[(0, 1, 0), (1, 2, 3), (1, 3, 3), (1, 4, 3)], 20) };
    assert_eq!(fleet_size(&instance, Goal::Fewest), Some(1));
}

#[test]
fn finds_the_fairest_route() {
    let mut unfair = BTreeSet::new();
    for (index, mut rng) in seeded(CASES).enumerate() {
        let mut instance = if index % 2 == 0 { tree_with_trips(&mut rng) } else { small(&mut rng, false) };
        if index % 4 == 0 {
            instance.edges[rng.random_range(0..3)].priority = "urgent".into();
            instance.max_gap.insert("urgent".into(), vec![instance.max_length * 2 / 3]);
        }
        let answer = solve(&instance, Goal::Fairest, Limits::default()).unwrap();
        assert_eq!(answer.unfairness, truth(&instance).unfairness, "{instance:?}");
        if let Verdict::Yes(routes) = &answer.verdict {
            brute_force::replay(&instance, routes);
            assert_eq!(answer.unfairness, Some(brute_force::unfairness(&instance, &routes[0].walk)));
            unfair.extend((answer.unfairness > Some(0)).then_some(answer.algorithm));
        }
    }
    assert_eq!(unfair, [Algorithm::FairTree, Algorithm::TreeRoute, Algorithm::GraphRoute].into());
}

#[test]
fn a_limit_on_time_or_memory_ends_in_undecided() {
    let edges = multigraph(&mut seeded(1).next().unwrap(), 12, 4, (1, 9));
    let instance = plain(&edges, edges.iter().map(|edge| edge.2).sum::<u64>() + 20);
    assert_eq!(fleet_size(&instance, Goal::Fewest), Some(2));
    for limits in [Limits { time: Some(Duration::ZERO), ..Limits::default() }, Limits { time: None, memory_bytes: 99 }]
    {
        assert_eq!(solve(&instance, Goal::Fewest, limits).unwrap().verdict, Verdict::Undecided);
    }
}

#[test]
fn separate_networks_need_their_own_depots() {
    let mut instance = plain(&[(0, 1, 2), (2, 3, 2)], 100);
    assert_eq!(fleet_size(&instance, Goal::Fewest), None);
    instance.depots.push(crate::exact::Depot { at: "3".into(), ..instance.depots[0].clone() });
    assert_eq!(fleet_size(&instance, Goal::Fewest), Some(2));
    assert_eq!(fleet_size(&instance, Goal::Fairest), None);
    assert_eq!(fleet_size(&plain(&[], 0), Goal::Fewest), Some(0));
}
