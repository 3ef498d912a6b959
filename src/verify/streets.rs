//! The map as a driver meets it: what leads on from a node, and which turns are allowed there.

use std::sync::Arc;

use crate::model::ids::{DepotId, Id};
use crate::model::units::{Position, turn_angle};
use crate::model::{
    Driving, HAIRPIN_DEGREES, NodeId, Passage, RoadMap, Segment, SegmentId, SizeSet, TURN_DEGREES, UTurn,
};
use crate::network::Network;

/// One direction of a segment, legal or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hop {
    pub from: NodeId,
    pub to: NodeId,
    pub segment: SegmentId,
}

impl Hop {
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    Ahead,
    Left,
    Right,
    Round,
}

#[derive(Clone)]
pub struct Streets<'a> {
    pub map: &'a RoadMap,
    /// Only for the depots' gates, the restricted roads that are opened, and what counts as one road.
    pub network: &'a Network,
    /// Sorted, so that the hops from one node are one run.
    hops: Arc<[Hop]>,
    first_hop: Arc<[u32]>,
    /// Of the vehicle in question.
    size: SizeSet,
}

impl<'a> Streets<'a> {
    pub fn new(map: &'a RoadMap, network: &'a Network) -> Self {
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
        Self { map, network, hops: hops.into(), first_hop: first_hop.into(), size: SizeSet::ALL }
    }

    pub fn as_met_by(&self, size: SizeSet) -> Self {
        Self { size, ..self.clone() }
    }

    pub fn gate(&self, depot: DepotId) -> NodeId {
        self.network.vertices[self.network.gates[depot]].node
    }

    pub fn hop(&self, from: NodeId, to: NodeId) -> Option<Hop> {
        self.exits(from).iter().copied().find(|hop| hop.to == to)
    }

    pub fn position(&self, node: NodeId) -> Position {
        self.map.nodes[node].position
    }

    pub fn segment(&self, hop: Hop) -> &'a Segment {
        &self.map.segments[hop.segment]
    }

    pub fn exits(&self, node: NodeId) -> &[Hop] {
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

    pub fn passage(&self, hop: Hop) -> Passage {
        match self.segment(hop).passage_to(hop.to) {
            passage if passage.fits() && self.segment(hop).too_large_from(hop.from).covers(self.size) => {
                Passage::TooSmall
            }
            passage => passage,
        }
    }

    pub fn is_legal(&self, hop: Hop) -> bool {
        match self.passage(hop) {
            Passage::Restricted => self.network.opened.binary_search(&hop.segment).is_ok(),
            passage => passage.is_open(),
        }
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

    pub fn driving(&self, hop: Hop) -> Driving {
        self.segment(hop).driving_to(hop.to)
    }

    pub fn turn(&self, arrival: Hop, exit: Hop) -> Turn {
        if exit.to == arrival.from {
            return Turn::Round;
        }
        if !self.map.is_junction(arrival.to) || self.is_roundabout(arrival) && self.is_roundabout(exit) {
            return Turn::Ahead;
        }
        let corner = [arrival.from, arrival.to, exit.to];
        let angle = turn_angle(self.glance(arrival.reversed()), self.position(arrival.to), self.glance(exit));
        let are_one_way = self.segment(arrival).is_one_way() && self.segment(exit).is_one_way();
        match angle.abs() {
            ..=TURN_DEGREES => Turn::Ahead,
            HAIRPIN_DEGREES.. if are_one_way && self.map.is_kink(corner) => Turn::Ahead,
            HAIRPIN_DEGREES.. if are_one_way || self.driving(arrival).u_turn.is_some() => Turn::Round,
            _ if angle > 0.0 => Turn::Left,
            _ => Turn::Right,
        }
    }

    pub fn glance(&self, hop: Hop) -> Position {
        self.map.glance(hop.from, hop.to)
    }

    pub fn is_roundabout(&self, hop: Hop) -> bool {
        self.map.labels[self.segment(hop).label].roundabout
    }

    /// No vehicle that arrives this way turns round while it has another way on.
    pub fn bars_u_turns(&self, arrival: Hop) -> bool {
        self.map.labels[self.segment(arrival).label].is_motorway() || self.driving(arrival).u_turn == Some(UTurn::Never)
    }

    fn other_exits(&self, arrival: Hop, exit: Hop) -> impl Iterator<Item = Hop> {
        self.exits(arrival.to).iter().copied().filter(move |other| other.to != arrival.from && *other != exit)
    }

    /// At a turning place, or with no other way on. `is_barred` says whether a restriction closes an exit.
    pub fn is_easy_u_turn(&self, arrival: Hop, exit: Hop, is_barred: impl Fn(Hop) -> bool) -> bool {
        let node = self.map.nodes[arrival.to];
        let is_way_on = |other: Hop| self.passage(other).is_open() && !is_barred(other);
        node.turning_place || node.barrier || !self.other_exits(arrival, exit).any(is_way_on)
    }

    /// Whether a turn that turns round is allowed.
    pub fn may_turn_round(&self, arrival: Hop, exit: Hop, is_barred: impl Fn(Hop) -> bool) -> bool {
        if self.is_easy_u_turn(arrival, exit, is_barred) {
            return true;
        }
        if self.bars_u_turns(arrival) {
            return false;
        }
        let work = |hop| self.segment(hop).duty.map(|duty| (duty.priority, duty.method, duty.either));
        let mut ahead = self.other_exits(arrival, exit).filter(|&other| self.segment(other).is_drivable());
        self.map.is_junction(arrival.to)
            || ahead.any(|other| self.segment(other).admits_one_direction() || work(other) != work(arrival))
    }

    /// By the restrictions that need no more than the hop of arrival.
    pub fn is_barred(&self, arrival: Hop, exit: Hop) -> bool {
        self.bans_from(arrival).any(|run| run[2..] == [exit.to])
    }

    /// By what can be told from the two hops alone.
    pub fn is_illegal_turn(&self, arrival: Hop, exit: Hop) -> bool {
        let is_barred = |exit: Hop| self.is_barred(arrival, exit);
        self.crosses_barrier(arrival, exit)
            || is_barred(exit)
            || self.turn(arrival, exit) == Turn::Round && !self.may_turn_round(arrival, exit, is_barred)
    }
}
