//! The map as a driver meets it: what leads on from a node, and which turns are allowed there.

use crate::attributes::{NodeId, RoadMap, Segment, SegmentId};
use crate::ids::Id;
use crate::units::{Position, turn_angle};

/// A sharper turn between one-way roads takes as long as a U-turn.
const HAIRPIN_DEGREES: f64 = 150.0;

/// One direction of a segment, legal or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hop {
    pub from: NodeId,
    pub to: NodeId,
    pub segment: SegmentId,
}

pub struct Streets<'a> {
    pub map: &'a RoadMap,
    /// Sorted, so that the hops from one node are one run.
    hops: Vec<Hop>,
    first_hop: Vec<u32>,
}

impl<'a> Streets<'a> {
    pub fn new(map: &'a RoadMap) -> Self {
        let both_ways = |(segment, s): (SegmentId, &Segment)| {
            [Hop { from: s.from, to: s.to, segment }, Hop { from: s.to, to: s.from, segment }]
        };
        let mut hops: Vec<_> = map.segments.entries().flat_map(both_ways).collect();
        hops.sort_unstable();
        let mut first_hop = vec![0; map.nodes.len() + 1];
        for hop in &hops {
            first_hop[hop.from.index() + 1] += 1;
        }
        for node in 0..map.nodes.len() {
            first_hop[node + 1] += first_hop[node];
        }
        Self { map, hops, first_hop }
    }

    pub fn position(&self, node: NodeId) -> Position {
        self.map.nodes[node].position
    }

    pub fn segment(&self, hop: Hop) -> &'a Segment {
        &self.map.segments[hop.segment]
    }

    fn exits(&self, node: NodeId) -> &[Hop] {
        &self.hops[self.first_hop[node.index()] as usize..self.first_hop[node.index() + 1] as usize]
    }

    pub fn hops_towards(&self, node: NodeId, to: Position) -> impl Iterator<Item = Hop> {
        self.exits(node).iter().copied().filter(move |hop| self.position(hop.to) == to)
    }

    /// Usually one hop, but several nodes may lie on one spot.
    pub fn hops_between(&self, from: Position, to: Position) -> impl Iterator<Item = Hop> {
        let first = self.map.nodes.partition_point(|node| node.position < from);
        let here = (first..self.map.nodes.len()).map(NodeId::new).take_while(move |&node| self.position(node) == from);
        here.flat_map(move |node| self.hops_towards(node, to))
    }

    /// The segments that a published line cannot tell from this one: it and any that lie exactly on it.
    pub fn overlaid(&self, segment: SegmentId) -> impl Iterator<Item = SegmentId> {
        let Segment { from, to, .. } = self.map.segments[segment];
        let shares_spot = |node: NodeId| {
            let beside = [node.index().wrapping_sub(1), node.index() + 1];
            beside.iter().filter_map(|&i| self.map.nodes.get(i)).any(|other| other.position == self.position(node))
        };
        let search = (shares_spot(from) || shares_spot(to))
            .then(|| self.hops_between(self.position(from), self.position(to)).map(|hop| hop.segment));
        search.is_none().then_some(segment).into_iter().chain(search.into_iter().flatten())
    }

    pub fn is_legal(&self, hop: Hop) -> bool {
        let segment = self.segment(hop);
        if hop.from == segment.from { segment.forward } else { segment.backward }
    }

    fn is_one_way(&self, hop: Hop) -> bool {
        self.segment(hop).forward != self.segment(hop).backward
    }

    pub fn crosses_barrier(&self, arrival: Hop, exit: Hop) -> bool {
        self.map.nodes[arrival.to].barrier && exit.to != arrival.from
    }

    /// The forbidden runs of nodes that begin with this hop.
    pub fn bans_from(&self, hop: Hop) -> impl Iterator<Item = &'a [NodeId]> {
        let start = [hop.from, hop.to];
        let first = self.map.banned.partition_point(|run| run[..2] < start[..]);
        self.map.banned[first..].iter().take_while(move |run| run[..2] == start).map(Vec::as_slice)
    }

    /// Whether a vehicle may turn round at the end of `arrival`. `is_barred` says whether a restriction closes an exit.
    pub fn may_turn_round(&self, arrival: Hop, is_barred: impl Fn(Hop) -> bool) -> bool {
        let &[one, other] = self.exits(arrival.to) else { return true };
        let onward = if one.to == arrival.from { other } else { one };
        let work = |hop| self.segment(hop).duty.map(|duty| (duty.priority, duty.method, duty.either));
        self.map.nodes[arrival.to].barrier
            || self.is_one_way(onward)
            || work(arrival) != work(onward)
            || is_barred(onward)
    }

    /// Whether the turn takes `u_turn_seconds`. A bend within one road never does.
    pub fn is_slow_turn(&self, arrival: Hop, exit: Hop) -> bool {
        let road = |hop| (self.segment(hop).duty, self.segment(hop).label);
        let changes_road = || self.exits(arrival.to).len() > 2 || road(arrival) != road(exit);
        let angle = || turn_angle(self.position(arrival.from), self.position(arrival.to), self.position(exit.to));
        exit.to == arrival.from
            || self.is_one_way(arrival) && self.is_one_way(exit) && changes_road() && angle().abs() > HAIRPIN_DEGREES
    }
}
