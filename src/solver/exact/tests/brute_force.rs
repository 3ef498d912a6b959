//! The definitions, written out again with no cleverness and no code from the solvers.

use std::collections::BTreeSet;

use crate::exact::{Drive, Instance, Route};

fn ends(instance: &Instance, drive: Drive) -> (&str, &str) {
    let edge = &instance.edges[drive.edge];
    if drive.forward { (&edge.from, &edge.to) } else { (&edge.to, &edge.from) }
}

fn length(instance: &Instance, walk: &[Drive]) -> u64 {
    walk.iter().map(|drive| instance.edges[drive.edge].length).sum()
}

/// Whether a walk from the depot keeps the limits on length, trips and passes.
fn is_legal(instance: &Instance, depot: &str, walk: &[Drive]) -> bool {
    let passes = |drive: &Drive| walk.iter().filter(|&other| other == drive).count();
    let mut trips = walk.split_inclusive(|&drive| ends(instance, drive).1 == depot);
    length(instance, walk) <= instance.max_length
        && trips.all(|trip| instance.max_trip.is_none_or(|most| length(instance, trip) <= most))
        && walk.iter().all(|drive| instance.edges[drive.edge].max_passes.is_none_or(|most| passes(drive) <= most))
}

fn can_maintain(instance: &Instance, walk: &[Drive], edge: usize) -> bool {
    [false, true].into_iter().all(|forward| {
        let places = (0..walk.len()).filter(|&place| walk[place] == Drive { edge, forward });
        let mut starts: Vec<u64> = places.map(|place| length(instance, &walk[..place])).collect();
        let Some(&first) = starts.first() else { return false };
        starts.push(first + length(instance, walk));
        instance.max_gap.get(&instance.edges[edge].priority).is_none_or(|gaps| {
            starts.windows(2).enumerate().all(|(pass, pair)| pair[1] - pair[0] <= gaps[pass.min(gaps.len() - 1)])
        })
    })
}

pub fn unfairness(instance: &Instance, walk: &[Drive]) -> usize {
    let mut complaints = BTreeSet::new();
    for i in 1..walk.len() {
        let vertex = ends(instance, walk[i]).0;
        let is_here = |&edge: &usize| instance.edges[edge].from == vertex || instance.edges[edge].to == vertex;
        let ring: Vec<usize> = (0..instance.edges.len()).filter(is_here).collect();
        for (edge, step, kind) in [(walk[i - 1].edge, 1, "forward"), (walk[i].edge, ring.len() - 1, "backward")] {
            let beside = ring[(ring.iter().position(|&other| other == edge).unwrap() + step) % ring.len()];
            if walk[..=i].iter().all(|drive| drive.edge != beside) {
                complaints.insert((beside, kind));
            }
        }
    }
    complaints.len()
}

/// Panics unless the routes are a solution.
#[track_caller]
pub fn replay(instance: &Instance, routes: &[Route]) {
    for route in routes {
        assert!(instance.depots.iter().any(|depot| depot.at == route.depot && depot.materials.contains(&route.method)));
        let end = route.walk.iter().fold(route.depot.as_str(), |at, &drive| {
            assert_eq!(ends(instance, drive).0, at);
            ends(instance, drive).1
        });
        assert!(end == route.depot && is_legal(instance, &route.depot, &route.walk), "{route:?} in {instance:?}");
        for &edge in &route.maintains {
            assert!(instance.edges[edge].method == route.method && can_maintain(instance, &route.walk, edge));
        }
    }
    let mut maintained: Vec<usize> = routes.iter().flat_map(|route| route.maintains.clone()).collect();
    maintained.sort_unstable();
    assert!(maintained.into_iter().eq(0..instance.edges.len()));
}

#[derive(Debug)]
pub struct Truth {
    pub vehicles: Option<usize>,
    pub unfairness: Option<usize>,
}

/// Tries every closed walk.
pub fn truth(instance: &Instance) -> Truth {
    let count = instance.edges.len();
    let everything = (1 << count) - 1;
    let mut shares = BTreeSet::new();
    let mut fairest: Option<usize> = None;
    for depot in &instance.depots {
        let mut stack = vec![(depot.at.as_str(), Vec::new())];
        while let Some((at, walk)) = stack.pop() {
            let methods = if at == depot.at { &depot.materials[..] } else { &[] };
            for method in methods {
                let mine =
                    |&edge: &usize| instance.edges[edge].method == *method && can_maintain(instance, &walk, edge);
                let share: usize = (0..count).filter(mine).map(|edge| 1 << edge).sum();
                shares.insert(share);
                if share == everything {
                    fairest = fairest.into_iter().chain([unfairness(instance, &walk)]).min();
                }
            }
            let drives = (0..count).flat_map(|edge| [false, true].map(|forward| Drive { edge, forward }));
            let longer = drives.filter(|&drive| ends(instance, drive).0 == at).map(|d| (d, [&walk[..], &[d]].concat()));
            let legal = longer.filter(|(_, walk)| is_legal(instance, &depot.at, walk));
            stack.extend(legal.map(|(drive, walk)| (ends(instance, drive).1, walk)));
        }
    }
    let mut covered = BTreeSet::from([0]);
    let vehicles = (1..=count).find(|_| {
        covered = covered.iter().flat_map(|done| shares.iter().map(move |share| done | share)).collect();
        covered.contains(&everything)
    });
    Truth { vehicles, unfairness: fairest }
}

/// Every list of `length` numbers below `base`.
pub fn assignments(length: usize, base: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..base.pow(length as u32)).map(move |code| (0..length).map(|i| code / base.pow(i as u32) % base).collect())
}

/// The vertices that these edges connect to `root`.
pub fn reached(edges: &[(usize, usize, u64)], root: usize) -> BTreeSet<usize> {
    let mut reached = BTreeSet::from([root]);
    for &(a, b, _) in edges.iter().cycle().take(edges.len() * edges.len()) {
        if reached.contains(&a) || reached.contains(&b) {
            reached.extend([a, b]);
        }
    }
    reached
}

/// The vertices visited, if driving each edge so many times makes a closed walk from `root`.
pub fn closed_walk(edges: &[(usize, usize, u64)], drives: &[usize], root: usize) -> Option<BTreeSet<usize>> {
    let driven: Vec<_> = edges.iter().zip(drives).flat_map(|(&edge, &times)| vec![edge; times]).collect();
    let ends: Vec<usize> = driven.iter().flat_map(|&(a, b, _)| [a, b]).collect();
    let is_even = ends.iter().all(|end| ends.iter().filter(|&other| other == end).count() % 2 == 0);
    is_even.then(|| reached(&driven, root)).filter(|reached| ends.iter().all(|end| reached.contains(end)))
}
