//! Each of the paper's reductions gives the answer of the problem that it starts from.

use std::collections::BTreeSet;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::brute_force::{assignments, closed_walk, reached};
use super::fleet_size;
use super::generators::*;
use crate::exact::{Goal, Instance, Invalid, Limits, Verdict, cut_graph, split_necklace};

fn has_route(instance: &Instance) -> bool {
    fleet_size(instance, Goal::AtMost(1)).is_some()
}

fn splits_evenly(numbers: &[u64], groups: usize) -> bool {
    let sum_of = |owners: &[usize], group| -> u64 {
        numbers.iter().zip(owners).filter(|pair| *pair.1 == group).map(|pair| pair.0).sum()
    };
    assignments(numbers.len(), groups).any(|owners| (1..groups).all(|g| sum_of(&owners, g) == sum_of(&owners, 0)))
}

#[test]
fn the_star_decides_partition() {
    let mut verdicts = BTreeSet::new();
    for mut rng in seeded(40) {
        let numbers: Vec<u64> = (0..9).map(|_| 2 * rng.random_range(1..=30)).collect();
        assert_eq!(has_route(&partition_star(&numbers)), splits_evenly(&numbers, 2), "{numbers:?}");
        verdicts.insert(splits_evenly(&numbers, 2));
    }
    assert_eq!(verdicts.len(), 2);
}

#[test]
fn both_trees_decide_three_partition() {
    let mut verdicts = BTreeSet::new();
    // Every number lies strictly between a quarter and a half of the target, 25.
    let six_numbers = assignments(6, 6).filter(|six| six.is_sorted() && six.iter().sum::<usize>() == 50 - 6 * 7);
    for numbers in six_numbers.map(|six| six.iter().map(|&extra| 7 + extra as u64).collect::<Vec<_>>()) {
        let expected = splits_evenly(&numbers, 2);
        assert_eq!(has_route(&three_partition_binary_tree(&numbers)), expected, "{numbers:?}");
        assert_eq!(has_route(&three_partition_spider(&numbers)), expected, "{numbers:?}");
        verdicts.insert(expected);
    }
    assert_eq!(verdicts.len(), 2);
}

/// Two rows of three vertices: a planar graph.
fn ladder() -> Edges {
    [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)].map(|(a, b)| (a, b, 1)).into()
}

#[test]
fn planar_cutting_decides_steiner_tree() {
    let edges = ladder();
    for terminals in [&[5][..], &[2, 3], &[2, 4], &[2, 3, 5], &[1, 2, 3, 4, 5]] {
        let chosen = |picks: Vec<usize>| edges.iter().zip(picks).filter(|pair| pair.1 == 1).map(|p| *p.0).collect();
        let connects = |tree: &Edges| terminals.iter().all(|terminal| reached(tree, 0).contains(terminal));
        let smallest = assignments(edges.len(), 2).map(chosen).filter(connects).map(|tree| tree.len()).min().unwrap();
        for size in [smallest - 1, smallest] {
            let (graph, sizes) = steiner_cutting(&edges, terminals, size as u64);
            let verdict = cut_graph(&graph, 0, &sizes, Limits::default()).unwrap();
            assert!(if size == smallest { matches!(verdict, Verdict::Yes(_)) } else { verdict == Verdict::No });
        }
    }
}

#[test]
fn a_planar_route_of_two_trips_decides_the_tour_of_the_terminals() {
    let edges: Edges = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4)].map(|(a, b)| (a, b, 1)).into();
    for terminals in [&[2][..], &[1, 3], &[1, 4], &[1, 3, 4]] {
        let visits = |drives: &Vec<usize>| {
            closed_walk(&edges, drives, 0).is_some_and(|visited| terminals.iter().all(|t| visited.contains(t)))
        };
        let shortest: usize = assignments(edges.len(), 3).filter(visits).map(|d| d.iter().sum()).min().unwrap();
        assert!(has_route(&steiner_route(&edges, terminals, shortest as u64)));
        assert!(!has_route(&steiner_route(&edges, terminals, shortest as u64 - 1)));
    }
}

#[test]
fn the_fairest_route_splits_a_necklace() {
    for (index, mut rng) in seeded(60).enumerate() {
        let (thieves, share) = [(2, 3), (2, 5), (3, 2), (3, 3)][index % 4];
        let colours: Vec<usize> = (0..share).map(|_| rng.random_range(0..4)).collect();
        let mut beads = colours.repeat(thieves);
        beads.shuffle(&mut rng);
        let is_fair = |owners: &Vec<usize>| {
            let count = |thief, colour| beads.iter().zip(owners).filter(|&(&c, &t)| (t, c) == (thief, colour)).count();
            (1..thieves).all(|thief| colours.iter().all(|&colour| count(thief, colour) == count(0, colour)))
        };
        let cuts = |owners: &[usize]| owners.windows(2).filter(|pair| pair[0] != pair[1]).count();
        let ring_cuts = |owners: &[usize]| cuts(&[&[0], owners, &[0]].concat());
        let fair: Vec<Vec<usize>> = assignments(beads.len(), thieves).filter(is_fair).collect();
        let Ok(Verdict::Yes(splitting)) = split_necklace(&beads, thieves, Limits::default()) else { panic!() };
        assert!(is_fair(&splitting.thieves));
        assert_eq!((splitting.cuts, splitting.unfairness), (cuts(&splitting.thieves), ring_cuts(&splitting.thieves)));
        assert_eq!(Some(splitting.unfairness), fair.iter().map(|owners| ring_cuts(owners)).min());
        assert!(splitting.cuts <= fair.iter().map(|owners| cuts(owners)).min().unwrap() + 1);
        assert!(splitting.cuts <= (thieves - 1) * colours.iter().collect::<BTreeSet<_>>().len() + 1);
    }
}

#[test]
fn a_necklace_that_cannot_be_shared_is_refused() {
    assert_eq!(split_necklace(&[0, 0, 1], 2, Limits::default()), Err(Invalid::UnevenNecklace));
    assert_eq!(split_necklace(&[0, 0], 0, Limits::default()), Err(Invalid::UnevenNecklace));
    let many_colours: Vec<usize> = (0..200).map(|bead| bead / 2).collect();
    assert_eq!(split_necklace(&many_colours, 2, Limits::default()), Err(Invalid::TooLong));
}
