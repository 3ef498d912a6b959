//! Local improvement: decomposes the region round a large bag afresh, and keeps the result unless it is worse.

use std::collections::BinaryHeap;
use std::time::Instant;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64Mcg;

use super::orders::{Dissector, greedy};
use super::pool::Pool;
use super::{Graph, TreeDecomposition};

/// One more vertex makes a bag this many times as bad.
const GROWTH: f64 = 2.0;
/// Least fill loses to separators on regions larger than this.
pub(super) const LARGEST_GREEDY_REGION: usize = 600;
/// The search starts afresh after this many attempts in a row that gain nothing, or after fewer when it roams.
const PATIENCE: usize = 500;
const ROAMING_PATIENCE: usize = 30;

/// The best decomposition found by the deadline.
pub(super) fn improve(
    graph: &Graph,
    start: TreeDecomposition,
    deadline: Instant,
    rng: &mut Pcg64Mcg,
) -> TreeDecomposition {
    let lower_bound = (0..graph.vertex_count()).map(|v| graph.neighbours(v).len()).min().unwrap_or(0);
    let mut search = Improver { graph, pool: Pool::new(graph, start.width(), rng), roams: false, deadline, rng };
    let (mut best, mut current) = (start.clone(), start);
    let mut idle = 0;
    while best.width() > lower_bound && Instant::now() < deadline {
        idle += 1;
        let next = if idle > if search.roams { ROAMING_PATIENCE } else { PATIENCE.min(current.bags.len()) } {
            idle = 0;
            search.roams = search.pool.is_open() && !search.roams;
            search.random_order(graph)
        } else {
            search.redo_region(&current)
        };
        let Some(order) = search.pool.order().or(next) else { continue };
        let next = TreeDecomposition::from_order(graph, &order);
        if badness(next.bags.iter(), current.width()) < badness(current.bags.iter(), current.width()) * 0.99 {
            idle = 0;
        }
        current = next;
        if current.width() < best.width() {
            best = current.clone();
            search.pool = Pool::new(graph, best.width(), search.rng);
        }
        for bag in current.bags.iter() {
            search.pool.offer(bag);
        }
    }
    best
}

struct Improver<'a> {
    graph: &'a Graph,
    pool: Pool<'a>,
    /// Whether any change that keeps the width is taken, in order to stock the pool.
    roams: bool,
    deadline: Instant,
    rng: &'a mut Pcg64Mcg,
}

/// A measure to which the largest bags add nearly all. `scale` only keeps it within range.
fn badness<'a>(bags: impl Iterator<Item = &'a Vec<usize>>, scale: usize) -> f64 {
    bags.map(|bag| GROWTH.powi(bag.len() as i32 - scale as i32)).sum()
}

impl Improver<'_> {
    fn random_order(&mut self, graph: &Graph) -> Option<Vec<usize>> {
        let (rng, deadline) = (&mut *self.rng, self.deadline);
        if graph.vertex_count() <= LARGEST_GREEDY_REGION && rng.random_bool(0.5) {
            let (blur, degree_weight) = (rng.random_range(1..=400), rng.random_range(0..=100));
            let noise: Vec<usize> = (0..graph.vertex_count()).map(|_| rng.random_range(0..blur)).collect();
            let score =
                |v: usize, fill: usize, degree: usize| (fill > 0, 100 * fill + degree_weight * degree + noise[v]);
            return Some(greedy(graph, score));
        }
        let (small_part, pairs) = (rng.random_range(10..=60), rng.random_range(1..=6));
        Dissector { small_part, pairs, balance: rng.random_range(0.0..0.35), deadline: Some(deadline) }
            .order(graph, rng)
    }

    /// An order of the whole graph that differs from `tree` in one region, unless that makes the region worse.
    fn redo_region(&mut self, tree: &TreeDecomposition) -> Option<Vec<usize>> {
        let graph = self.graph;
        let links = tree.as_graph();
        let size = (tree.bags.len() as f64).powf(self.rng.random_range(if self.roams { 0.2..0.7 } else { 0.4..0.85 }));
        let (region, mut rim) = pick_region(tree, &links, size as usize + 1, self.rng)?;
        let mut vertices: Vec<usize> = region.iter().flat_map(|&bag| &tree.bags[bag]).copied().collect();
        vertices.sort_unstable();
        vertices.dedup();
        let mut places = vec![None; graph.vertex_count()];
        for (place, &vertex) in vertices.iter().enumerate() {
            places[vertex] = Some(place);
        }
        // What hangs from the region must still find a bag to hang from, so each such contact becomes a clique.
        let mut edges = Vec::new();
        for &(bag, _) in &rim {
            let contact: Vec<usize> = tree.bags[bag].iter().filter_map(|&v| places[v]).collect();
            edges.extend(contact.iter().enumerate().flat_map(|(i, &a)| contact[..i].iter().map(move |&b| (a, b))));
        }
        for (a, &vertex) in vertices.iter().enumerate() {
            edges.extend(graph.neighbours(vertex).iter().filter_map(|&v| places[v]).filter(|&b| a < b).map(|b| (a, b)));
        }
        let torso = Graph::new(vertices.len(), edges);
        let local_order = self.random_order(&torso)?;
        let local = TreeDecomposition::from_order(&torso, &local_order);
        for bag in local.bags.iter() {
            self.pool.offer(&bag.iter().map(|&place| vertices[place]).collect::<Vec<_>>());
        }
        let (width, before) = (tree.width(), region.iter().map(|&bag| &tree.bags[bag]));
        let is_worse = local.width() == width && badness(local.bags.iter(), width) > badness(before, width);
        if local.width() > width || (is_worse && !self.roams) {
            return None;
        }
        // The rest of the tree is eliminated first, from its leaves towards the region.
        let mut order: Vec<usize> = local_order.iter().rev().map(|&place| vertices[place]).collect();
        while let Some((bag, parent)) = rim.pop() {
            order.extend(tree.bags[bag].iter().filter(|&&vertex| places[vertex].replace(0).is_none()));
            rim.extend(links.neighbours(bag).iter().filter(|&&next| next != parent).map(|&next| (next, bag)));
        }
        order.reverse();
        Some(order)
    }
}

/// The bags of a subtree, and each bag next to it with its neighbour inside.
type Region = (Vec<usize>, Vec<(usize, usize)>);

/// A region round one of the largest bags.
fn pick_region(tree: &TreeDecomposition, links: &Graph, size: usize, rng: &mut Pcg64Mcg) -> Option<Region> {
    let width = tree.width();
    let largest: Vec<usize> = (0..tree.bags.len()).filter(|&bag| tree.bags[bag].len() > width).collect();
    let centre = *largest.choose(rng)?;
    // Large bags are taken first: small ones are not what needs to change, and their contacts constrain little.
    let blur = rng.random_range(1..=3 * width + 1);
    let mut region = Vec::new();
    let mut rim = BinaryHeap::from([(0, centre, centre)]);
    while let Some((_, bag, parent)) = (region.len() < size).then(|| rim.pop()).flatten() {
        region.push(bag);
        for &next in links.neighbours(bag).iter().filter(|&&next| next != parent) {
            rim.push((tree.bags[next].len() + rng.random_range(0..blur), next, bag));
        }
    }
    Some((region, rim.into_iter().map(|(_, bag, parent)| (bag, parent)).collect()))
}
