//! Two-hop labels: each place knows its time up to, and down from, each of its ancestors in the elimination tree.
//!
//! Every drive between two places passes an ancestor of both, so a query is one pass over two short arrays. A label
//! is as long as the separators above its place, which is a few hundred entries in a country.

use super::PlaceId;
use super::graph::LONGEST;
use super::hierarchy::{Hierarchy, Rank};
use crate::model::ids::IdVec;
use crate::solver::quantities::Ticks;

#[derive(Clone, Copy, Default)]
struct Node {
    /// Where its label starts. Entry `d` is for the ancestor at depth `d`, and the last is for itself.
    start: usize,
    depth: u32,
    /// The top of the unbranching run of the tree that it is on, that top's depth, and its parent.
    run: (Rank, u32, Option<Rank>),
}

pub struct Labels {
    ranks: IdVec<PlaceId, Rank>,
    nodes: IdVec<Rank, Node>,
    up: Vec<u32>,
    down: Vec<u32>,
}

impl Labels {
    pub fn new(hierarchy: &Hierarchy) -> Self {
        let nodes = lay_out(hierarchy);
        let (up, down) = rayon::join(|| side(hierarchy, &nodes, 0), || side(hierarchy, &nodes, 1));
        Self { ranks: hierarchy.ranks.clone(), nodes, up, down }
    }

    pub fn time(&self, from: PlaceId, to: PlaceId) -> Ticks {
        let (from, to) = (&self.nodes[self.ranks[from]], &self.nodes[self.ranks[to]]);
        let shared = self.shared_ancestors(from, to);
        let sums =
            self.up[from.start..][..shared].iter().zip(&self.down[to.start..][..shared]).map(|(up, down)| up + down);
        let best = sums.fold(LONGEST, shorter);
        if best == LONGEST { Ticks::UNREACHABLE } else { Ticks(best.into()) }
    }

    fn shared_ancestors<'a>(&'a self, mut a: &'a Node, mut b: &'a Node) -> usize {
        while a.run.0 != b.run.0 {
            if a.run.1 < b.run.1 {
                std::mem::swap(&mut a, &mut b);
            }
            let Some(parent) = a.run.2 else { return 0 };
            a = &self.nodes[parent];
        }
        a.depth.min(b.depth) as usize + 1
    }
}

/// Two times always add up to less than 2^31, and every processor has a vector instruction for comparing signed numbers.
#[inline]
fn shorter(a: u32, b: u32) -> u32 {
    (a as i32).min(b as i32) as u32
}

/// Each run goes on into the child with most descendants, so a path to the root meets few runs.
fn lay_out(hierarchy: &Hierarchy) -> IdVec<Rank, Node> {
    let parent = |rank: Rank| hierarchy.upward[rank].first().map(|shortcut| shortcut.to);
    let mut sizes = IdVec::<Rank, u32>::filled(1, hierarchy.upward.len());
    for rank in sizes.ids() {
        parent(rank).inspect(|&parent| sizes[parent] += sizes[rank]);
    }
    let (mut nodes, mut start) = (IdVec::<Rank, Node>::filled(Node::default(), sizes.len()), 0);
    for rank in sizes.ids().rev() {
        let depth = parent(rank).map_or(0, |parent| nodes[parent].depth + 1);
        let continued = parent(rank).filter(|&parent| 2 * sizes[rank] > sizes[parent] - 1);
        nodes[rank] =
            Node { start, depth, run: continued.map_or((rank, depth, parent(rank)), |parent| nodes[parent].run) };
        start += depth as usize + 1;
    }
    nodes
}

/// All labels for one direction, each from those of the higher ends of its shortcuts.
fn side(hierarchy: &Hierarchy, nodes: &IdVec<Rank, Node>, side: usize) -> Vec<u32> {
    let mut labels = vec![LONGEST; nodes.iter().map(|node| node.depth as usize + 1).sum()];
    for rank in nodes.ids().rev() {
        let (done, own) = labels.split_at_mut(nodes[rank].start);
        own[nodes[rank].depth as usize] = 0;
        for shortcut in &hierarchy.upward[rank] {
            let (higher, time) = (&nodes[shortcut.to], shortcut.times[side]);
            // A shortcut that is no quicker than a drive over a lower one adds nothing.
            if time < own[higher.depth as usize] {
                let theirs = &done[higher.start..][..=higher.depth as usize];
                for (own, theirs) in own.iter_mut().zip(theirs) {
                    *own = shorter(*own, time + theirs);
                }
            }
        }
    }
    labels
}
