//! Follows a road from one end of a stretch to the other, along both carriageways.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::ends::Road;
use super::streets::Step;
use crate::input::source::SourceNode;
use crate::model::units::{Metres, Position};

/// A road loses its number where it runs along a bigger one, so the search may leave it for this far.
pub const MAX_OFF_ROAD: Metres = Metres(10_000.0);
/// A metre off the road costs so much that the search leaves it only where it must.
const OFF_ROAD_COST: f64 = 1000.0;
/// A metre between an end and its place costs more than one driven, so that no stretch is cut short.
const MISS_COST: f64 = 3.0;

type Candidates = [(SourceNode, Metres)];

pub struct Traced {
    /// Sorted, each with its lower node first.
    pub segments: Vec<[SourceNode; 2]>,
    pub ends: [Position; 2],
}

pub fn between(road: &Road, from: &Candidates, to: &Candidates) -> Option<Traced> {
    let profiles = road.streets.profiles;
    let shortest = Pathfinder::any_way(road).run(from, to)?;
    let mut steps = Vec::new();
    if shortest.steps.iter().any(|step| profiles.of(step.way).traits.directions.contains(&false)) {
        // A path that is much longer goes round the block, and is not the other carriageway.
        let Spent { length, off_road } = shortest.spent;
        let max = Spent { length: length * 1.5 + Metres(300.0), off_road: off_road * 1.5 + Metres(20.0) };
        let legal = Pathfinder { road, obey_one_ways: true, max };
        steps.extend([legal.run(from, to), legal.run(to, from)].into_iter().flatten().flat_map(|path| path.steps));
    }
    if steps.is_empty() {
        steps = shortest.steps;
    }

    let mut segments: Vec<_> = steps.iter().map(|step| [step.from, step.to]).collect();
    for step in steps.iter().filter(|step| profiles.of(step.way).traits.roundabout) {
        segments.extend(ring(road, step));
    }
    for nodes in segments.iter_mut() {
        nodes.sort_unstable();
    }
    segments.sort_unstable();
    segments.dedup();
    Some(Traced { segments, ends: shortest.ends.map(|node| road.position(node)) })
}

/// The nodes on the shortest way along the road, in order.
pub fn line(road: &Road, from: &Candidates, to: &Candidates) -> Option<Vec<Position>> {
    let path = Pathfinder::any_way(road).run(from, to)?;
    let nodes = [path.ends[0]].into_iter().chain(path.steps.iter().rev().map(|step| step.to));
    Some(nodes.map(|node| road.position(node)).collect())
}

/// How far along the road each of its nodes is, up to some length. It leaves the road only to cross a large junction.
pub fn distances(road: &Road, from: &Candidates, length: Metres) -> FxHashMap<SourceNode, Metres> {
    let finder = Pathfinder { road, obey_one_ways: false, max: Spent { length, off_road: Metres(300.0) } };
    let on_road =
        finder.explore(from, &[]).0.into_iter().filter(|(_, at)| at.by.is_none_or(|step| road.includes(step.way)));
    on_road.map(|(node, arrival)| (node, arrival.spent.length)).collect()
}

/// The whole roundabout that a step lies on.
fn ring(road: &Road, step: &Step) -> Vec<[SourceNode; 2]> {
    let (mut ring, mut at) = (Vec::<[SourceNode; 2]>::new(), step.from);
    let onward = |at| {
        road.streets.steps_from(at).find(|next| next.legal && road.streets.profiles.of(next.way).traits.roundabout)
    };
    while ring.iter().all(|seen| seen[0] != at)
        && let Some(next) = onward(at)
    {
        ring.push([at, next.to]);
        at = next.to;
    }
    ring
}

#[derive(Clone, Copy, Default)]
struct Spent {
    length: Metres,
    off_road: Metres,
}

struct Path<'a> {
    steps: Vec<Step<'a>>,
    ends: [SourceNode; 2],
    spent: Spent,
}

struct Pathfinder<'a> {
    road: &'a Road<'a>,
    obey_one_ways: bool,
    max: Spent,
}

/// The cheapest way found to a node.
#[derive(Clone, Copy)]
struct Arrival<'a> {
    cost: u64,
    spent: Spent,
    by: Option<Step<'a>>,
}

impl<'a> Pathfinder<'a> {
    fn any_way(road: &'a Road<'a>) -> Self {
        Self { road, obey_one_ways: false, max: Spent { length: Metres(f64::MAX), off_road: MAX_OFF_ROAD } }
    }

    fn run(&self, from: &Candidates, to: &Candidates) -> Option<Path<'a>> {
        let (arrivals, best) = self.explore(from, to);
        let last = best?;
        let steps: Vec<_> = std::iter::successors(arrivals[&last].by, |step| arrivals[&step.from].by).collect();
        Some(Path { ends: [steps.last().map_or(last, |step| step.from), last], steps, spent: arrivals[&last].spent })
    }

    /// Dijkstra's search, by hand because it starts and ends at sets of nodes and keeps two budgets. Returns the best end too.
    fn explore(&self, from: &Candidates, to: &Candidates) -> (FxHashMap<SourceNode, Arrival<'a>>, Option<SourceNode>) {
        let (mut arrivals, mut queue) = (FxHashMap::<_, Arrival>::default(), BinaryHeap::new());
        let mut offers: Vec<_> = from
            .iter()
            .map(|&(node, miss)| {
                (node, Arrival { cost: (miss * MISS_COST).millimetres(), spent: Spent::default(), by: None })
            })
            .collect();
        let mut finishes = FxHashMap::default();
        for &(node, miss) in to {
            let finish = finishes.entry(node).or_insert(u64::MAX);
            *finish = (miss * MISS_COST).millimetres().min(*finish);
        }
        let mut best = None::<(u64, SourceNode)>;
        loop {
            for (node, offer) in offers.drain(..) {
                if arrivals.get(&node).is_some_and(|known| known.cost <= offer.cost) {
                    continue;
                }
                arrivals.insert(node, offer);
                // Ties go by position, which renumbering the map does not change.
                queue.push(Reverse((offer.cost, self.road.position(node), node)));
            }
            let Some(Reverse((cost, _, node))) = queue.pop().filter(|next| best.is_none_or(|best| next.0.0 < best.0))
            else {
                break;
            };
            let here = arrivals[&node];
            if cost > here.cost {
                continue;
            }
            if let Some(total) =
                finishes.get(&node).map(|finish| cost + finish).filter(|&total| best.is_none_or(|best| total < best.0))
            {
                best = Some((total, node));
            }
            offers
                .extend(self.road.streets.steps_from(node).filter_map(|step| Some((step.to, self.take(here, step)?))));
        }
        (arrivals, best.map(|(_, node)| node))
    }

    fn take(&self, here: Arrival, step: &Step<'a>) -> Option<Arrival<'a>> {
        let profile = self.road.streets.profiles.of(step.way);
        let on_road = profile.traits.roundabout || self.road.includes(step.way);
        if self.obey_one_ways && !step.legal || !on_road && !profile.is_road {
            return None;
        }
        let length = self.road.position(step.from).distance(self.road.position(step.to));
        let off_road = if on_road { Metres(0.0) } else { length };
        let spent = Spent { length: here.spent.length + length, off_road: here.spent.off_road + off_road };
        let cost = here.cost + (length + off_road * OFF_ROAD_COST).millimetres();
        (spent.length <= self.max.length && spent.off_road <= self.max.off_road).then_some(Arrival {
            cost,
            spent,
            by: Some(*step),
        })
    }
}
