//! Seeded random instances, and the paper's hardness constructions.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::exact::{Depot, Edge, Instance};

pub type Edges = Vec<(usize, usize, u64)>;

pub fn seeded(count: u64) -> impl Iterator<Item = Pcg64Mcg> {
    (0..count).map(Pcg64Mcg::seed_from_u64)
}

/// A random tree and some more edges, which may be loops or parallel.
pub fn multigraph(rng: &mut Pcg64Mcg, vertices: usize, extra_edges: usize, lengths: (u64, u64)) -> Edges {
    let edge = |index: usize| {
        let to = if index < vertices { index } else { rng.random_range(0..vertices) };
        (rng.random_range(0..index.min(vertices)), to, rng.random_range(lengths.0..=lengths.1))
    };
    (1..vertices + extra_edges).map(edge).collect()
}

/// One method, one depot at vertex 0, and no limit but the length.
pub fn plain(edges: &[(usize, usize, u64)], max_length: u64) -> Instance {
    let edge = |&(from, to, length): &(usize, usize, u64)| Edge {
        from: from.to_string(),
        to: to.to_string(),
        length,
        priority: "any time".into(),
        method: "salt".into(),
        max_passes: None,
    };
    let depots = vec![Depot { at: "0".into(), materials: vec!["salt".into()] }];
    Instance { edges: edges.iter().map(edge).collect(), depots, max_length, ..Instance::default() }
}

/// An instance of one method, small enough to enumerate its walks, in which each kind of limit often binds.
pub fn small(rng: &mut Pcg64Mcg, tree: bool) -> Instance {
    let extra_edges = if tree { 0 } else { rng.random_range(0..=2) };
    let vertices = rng.random_range(3..=6 - extra_edges.min(1) * 2);
    let shortest = u64::from(rng.random_ratio(7, 8));
    let edges = multigraph(rng, vertices, extra_edges, (shortest, 3));
    let work: u64 = edges.iter().map(|edge| 2 * edge.2).sum();
    let mut instance = plain(&edges, rng.random_range(work * 2 / 3..=work + 8));
    for edge in &mut instance.edges {
        let passes = if tree { rng.random_range(1..=3) } else { rng.random_range(1..=2) };
        edge.max_passes = (edge.length < 3 || rng.random_bool(0.5)).then_some(passes);
        edge.priority = rng.random_range(1..=2).to_string();
    }
    instance.max_trip = rng.random_bool(0.5).then(|| rng.random_range(work / 2..=work));
    for (priority, chance) in [("1", 0.6), ("2", 0.2)] {
        if rng.random_bool(chance) {
            let gaps = (0..rng.random_range(1..=2)).map(|_| rng.random_range(work / 2..=work + 2)).collect();
            instance.max_gap.insert(priority.into(), gaps);
        }
    }
    if rng.random_bool(0.3) {
        instance.depots.push(Depot { at: rng.random_range(1..vertices).to_string(), ..instance.depots[0].clone() });
    }
    instance
}

/// A star with c = 1/2 that one vehicle can serve exactly when the numbers split into two equal sums (section 2).
pub fn partition_star(numbers: &[u64]) -> Instance {
    let spokes = numbers.iter().enumerate().map(|(index, &number)| (1, index + 2, number));
    let trip = 2 + numbers.iter().sum::<u64>();
    Instance { max_trip: Some(trip), ..plain(&[(0, 1, 1)].into_iter().chain(spokes).collect::<Edges>(), 2 * trip) }
}

/// A binary tree that one vehicle can serve exactly when the numbers split into triples of equal sum (Theorem 6).
///
/// The numbers hang as paths from a binary tree, whose edges here have no length: the paper scales the numbers up
/// until those edges do not count. The depot's edge has one pass a triple, and its gap leaves room for one triple.
pub fn three_partition_binary_tree(numbers: &[u64]) -> Instance {
    let (count, triples) = (numbers.len(), numbers.len() / 3);
    let gap = 2 + 2 * numbers.iter().sum::<u64>() / triples as u64;
    let heap =
        (1..2 * count).map(|v| (v / 2, v, if v == 1 { 1 } else { v.checked_sub(count).map_or(0, |i| numbers[i]) }));
    let mut instance = plain(&heap.collect::<Edges>(), triples as u64 * gap);
    for (index, edge) in instance.edges.iter_mut().enumerate() {
        edge.max_passes = Some(if index + 1 < count { triples } else { 1 });
    }
    instance.edges[0].priority = "stem".into();
    instance.max_gap.insert("stem".into(), vec![gap]);
    instance
}

/// A spider with at most two passes an edge that one vehicle can serve exactly when the numbers split into triples of
/// equal sum (Theorem 7).
///
/// Each of the short marker edges must be driven twice, and its two gaps add up to the whole route, so that both are
/// exact. Only legs can fill the short gap, because all markers together are shorter than one unit of a leg.
pub fn three_partition_spider(numbers: &[u64]) -> Instance {
    let triples = numbers.len() / 3;
    let scale = 2 * triples as u64;
    let short_gap = 2 + 2 * scale * numbers.iter().sum::<u64>() / triples as u64;
    let lengths = (0..triples).map(|_| 1).chain(numbers.iter().map(|number| scale * number));
    let edges: Edges = lengths.enumerate().map(|(index, length)| (0, index + 1, length)).collect();
    let mut instance = plain(&edges, triples as u64 * (short_gap + 2));
    for (index, edge) in instance.edges.iter_mut().enumerate() {
        edge.max_passes = Some(if index < triples { 2 } else { 1 });
        edge.priority = if index < triples { "marker" } else { "leg" }.into();
    }
    instance.max_gap.insert("marker".into(), vec![short_gap, instance.max_length - short_gap]);
    instance
}

/// A graph and two sizes that can be cut exactly when `size` edges can connect vertex 0 and the terminals
/// (Theorem 10). Each terminal gets a tail that is too long for the second subgraph.
pub fn steiner_cutting(edges: &Edges, terminals: &[usize], size: u64) -> (Edges, [u64; 2]) {
    let whole = edges.len() as u64;
    let tails = terminals.iter().map(|&terminal| (terminal, 1000 + terminal, whole));
    (edges.iter().copied().chain(tails).collect(), [terminals.len() as u64 * whole + size, whole])
}

/// One route with c = 1/2 that exists exactly when a closed walk of `length` can visit vertex 0 and the terminals
/// (Theorem 11). A trip may go round a cycle, so it is this tour and not the Steiner tree that a route decides.
///
/// A long stem leaves room for just two trips. The one that takes the ballast has just enough left to drive the graph
/// itself, so the other must take every terminal's tail.
pub fn steiner_route(edges: &Edges, terminals: &[usize], length: u64) -> Instance {
    let whole = edges.len() as u64;
    let tail = 2 * whole + length;
    let trip = 2 * tail * terminals.len() as u64 + length;
    let graph = edges.iter().map(|&(a, b, length)| (a + 1, b + 1, 2 * length));
    let tails = terminals.iter().map(|&terminal| (terminal + 1, 1000 + terminal, 2 * tail));
    let all: Edges = [(0, 1, 4 * trip), (1, 2000, trip - 2 * whole)].into_iter().chain(graph).chain(tails).collect();
    Instance { max_trip: Some(10 * trip), ..plain(&all, 20 * trip) }
}
