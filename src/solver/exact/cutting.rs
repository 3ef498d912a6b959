//! Graph cutting (Definition 5, Theorem 12), and with it one route of several trips (Theorem 2).

use rustc_hash::FxHashSet;

use super::instance::{Invalid, MOST_TOTAL_LENGTH};
use super::meter::{Decision, Limits, Meter};
use super::model::{Duty, Model};
use super::roads::{Drive, Roads, Tour};
use super::untimed::{Cover, Terms, Vehicle};
use super::verdict::Verdict;

/// Covers a graph with connected subgraphs that each hold `root` and measure at most their size.
///
/// An edge is its two ends and its length. The answer lists the edges of each subgraph, and subgraphs may overlap.
/// For a fixed number of sizes and lengths that are small numbers, the time is polynomial on trees and on any graphs
/// of bounded width. More than 16 sizes are undecided.
///
/// ```
/// use plowplan::exact::{Limits, Verdict, cut_graph};
///
/// let fork = [(0, 1, 1), (1, 2, 3), (1, 3, 2)];
/// assert_eq!(cut_graph(&fork, 0, &[4, 3], Limits::default())?, Verdict::Yes(vec![vec![0, 1], vec![0, 2]]));
/// assert_eq!(cut_graph(&fork, 0, &[4, 2], Limits::default())?, Verdict::No);
/// # Ok::<(), plowplan::exact::Invalid>(())
/// ```
pub fn cut_graph(
    edges: &[(usize, usize, u64)],
    root: usize,
    sizes: &[u64],
    limits: Limits,
) -> Result<Verdict<Vec<Vec<usize>>>, Invalid> {
    if edges.iter().fold(0, |sum: u64, edge| sum.saturating_add(edge.2)) > MOST_TOTAL_LENGTH {
        return Err(Invalid::TooLong);
    }
    let mut vertices: Vec<usize> = edges.iter().flat_map(|&(a, b, _)| [a, b]).collect();
    vertices.sort_unstable();
    vertices.dedup();
    let depot = vertices.binary_search(&root).map_err(|_| Invalid::StrayDepot(root.to_string()))?;
    let number = |vertex: usize| vertices.partition_point(|&other| other < vertex);
    let roads = Roads::new(vertices.len(), edges.iter().map(|&(a, b, length)| (number(a), number(b), length)));
    // A subgraph is a tour that drives each of its edges there and back.
    let terms = edges.iter().map(|edge| Terms { one_way: false, ..Terms::free(Some(2 * edge.2)) }).collect();
    let fleet = sizes.iter().map(|size| Vehicle { depot, limit: size.saturating_mul(2) }).collect();
    let tours = Cover { roads: &roads, terms, fleets: vec![fleet], total: u64::MAX }.solve(&mut Meter::new(limits));
    let subgraph = |tour: Tour| {
        let mut edges: Vec<usize> = tour.walk.iter().filter(|drive| drive.forward).map(|drive| drive.edge).collect();
        edges.sort_unstable();
        edges
    };
    Ok(Verdict::from(tours.map(|tours| tours.map(|tours| tours.into_iter().map(subgraph).collect()))))
}

/// One tour of at most `length` whose trips each drive their edges there and back. On a tree, every tour can be
/// shortened to such a one. Gaps are not looked at.
///
/// With `relaxed`, two trips may also share an edge on a cycle. A no then holds on any graph, and a yes may not be valid.
pub(super) fn trips(model: &Model, duty: &Duty, length: u64, relaxed: bool, meter: &mut Meter) -> Decision<Tour> {
    let split = relaxed && !model.roads.is_forest;
    let drives_per_pass = 1 + usize::from(split);
    let terms = |edge: usize| Terms {
        treat: duty.has(edge).then(|| model.work(&[edge])),
        one_way: split,
        third_drive: split,
        split,
        most_vehicles: model.max_passes[edge].saturating_mul(drives_per_pass),
    };
    let terms = (0..model.max_passes.len()).map(terms).collect();
    let mut cover = Cover { roads: &model.roads, terms, fleets: Vec::new(), total: length };
    let fewest = model.work(&duty.edges).div_ceil(model.max_trip.max(1)).max(1) as usize;
    for count in fewest..=most_trips(length, model.max_trip).min(drives_per_pass * duty.edges.len()) {
        let fleet = |&depot: &usize| vec![Vehicle { depot, limit: model.max_trip }; count];
        cover.fleets = duty.depots.iter().map(fleet).collect();
        if let Some(trips) = cover.solve(meter)? {
            return Ok(Some(Tour { depot: trips[0].depot, maintains: duty.edges.clone(), walk: chain(trips) }));
        }
    }
    Ok(None)
}

/// The trips one after another, each the way round that drives more directions for the first time.
fn chain(trips: Vec<Tour>) -> Vec<Drive> {
    let mut driven = FxHashSet::default();
    let mut walk = Vec::new();
    for trip in trips {
        let reverse: Vec<Drive> = trip.walk.iter().rev().map(|drive| drive.reversed()).collect();
        let repeats = |way: &[Drive]| way.iter().filter(|drive| driven.contains(*drive)).count();
        let way = if repeats(&reverse) < repeats(&trip.walk) { reverse } else { trip.walk };
        driven.extend(way.iter().copied());
        walk.extend(way);
    }
    walk
}

/// The most trips that a route needs. Two in a row that fit into one may as well be one, so each pair is longer than
/// `max_trip`. The paper's ⌈1/c⌉ is too few.
pub(super) fn most_trips(length: u64, max_trip: u64) -> usize {
    (2 * (length / (max_trip + 1)) + 1) as usize
}
