//! A junction as the driver sees it: with every road of the map, whether or not a route may use it.

use super::road_name::RoadName;
use crate::model::ids::ArcId;
use crate::model::units::{Position, turn_angle};
use crate::model::{HAIRPIN_DEGREES, Label, NodeId, Passage, RoadMap, TURN_DEGREES};
use crate::network::Turn;
use crate::output::export::outcome::Stages;

/// What a driver does to get from one road into the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Manoeuvre {
    LeaveDepot,
    Continue,
    Keep(Side),
    /// Off a motorway or the like, by a slip road.
    Exit(Side),
    Turn(Side),
    TurnSharp(Side),
    TurnRound,
    CrossMedian,
    /// Out by the road that lies this many degrees to the left.
    MiniRoundabout(f64),
    EnterRoundabout,
    LeaveRoundabout,
    /// In at one road and out at another, which lies `angle` degrees to the left.
    CrossRoundabout {
        angle: f64,
        exit: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn of(angle: f64) -> Self {
        if angle > 0.0 { Self::Left } else { Self::Right }
    }
}

/// A road that leaves a node.
pub struct Branch<'a> {
    /// `None` off the network.
    next: Option<NodeId>,
    pub towards: Position,
    pub label: &'a Label,
    /// No one-way sign forbids it. A weight limit or a gate may not be in sight.
    pub may_enter: bool,
    pub is_minor: bool,
}

pub fn branches(map: &RoadMap, node: NodeId) -> impl Iterator<Item = Branch<'_>> {
    let in_network = map.around.at(node).iter().map(move |arm| {
        let segment = &map.segments[arm.segment];
        Branch {
            next: Some(arm.to),
            towards: map.glance(node, arm.to),
            label: &map.labels[segment.label],
            may_enter: segment.passage_from(node) != Passage::Barred,
            is_minor: false,
        }
    });
    let others = map.side_roads_at(node).iter().map(|road| Branch {
        next: None,
        towards: road.towards,
        label: &map.labels[road.label],
        may_enter: road.flows_away,
        is_minor: road.is_minor,
    });
    in_network.chain(others)
}

fn first_nodes(stages: Stages, arc: ArcId) -> (NodeId, NodeId) {
    let nodes = &stages.network.roads[arc.road()].nodes;
    if arc.is_forward() { (nodes[0], nodes[1]) } else { (nodes[nodes.len() - 1], nodes[nodes.len() - 2]) }
}

/// How many roads lead away from a roundabout along an arc of its ring, the arc's start aside.
pub fn exits_along(stages: Stages, arc: ArcId) -> usize {
    let (map, nodes) = (stages.map, &stages.network.roads[arc.road()].nodes);
    let passed = if arc.is_forward() { &nodes[1..] } else { &nodes[..nodes.len() - 1] };
    let centre = centre_of_ring(map, first_nodes(stages, arc));
    let exits = |&node: &NodeId| {
        // A road across the island leads no further from the centre than the ring is.
        let leads_away =
            |place: Position| centre.is_none_or(|at| at.chord(place).0 > at.chord(map.nodes[node].position).0 + 1.0);
        branches(map, node).filter(|road| road.may_enter && !road.label.roundabout && leads_away(road.towards)).count()
    };
    passed.iter().map(exits).sum()
}

/// The middle of the box round a roundabout, if the map has all of its ring.
fn centre_of_ring(map: &RoadMap, (start, next): (NodeId, NodeId)) -> Option<Position> {
    const MOST_NODES: usize = 1000;
    let onward = |&node: &NodeId| branches(map, node).find(|road| road.may_enter && road.label.roundabout)?.next;
    let (mut low, mut high) = (map.nodes[start].position, map.nodes[start].position);
    for node in std::iter::successors(Some(next), onward).take(MOST_NODES) {
        if node == start {
            return Some(low.towards(high, 0.5));
        }
        let Position { lon_e7, lat_e7 } = map.nodes[node].position;
        low = Position { lon_e7: low.lon_e7.min(lon_e7), lat_e7: low.lat_e7.min(lat_e7) };
        high = Position { lon_e7: high.lon_e7.max(lon_e7), lat_e7: high.lat_e7.max(lat_e7) };
    }
    None
}

/// What it takes to get from one arc into the next, given the other roads in sight.
pub fn manoeuvre(stages: Stages, from: ArcId, to: ArcId, turn: Turn) -> Manoeuvre {
    let (behind, ahead) = (stages.label(from.road()), stages.label(to.road()));
    let ((node, came_from), (_, next)) = (first_nodes(stages, from.reversed()), first_nodes(stages, to));
    let angle_to = |place| turn_angle(stages.network.glance(from.reversed()), stages.map.nodes[node].position, place);
    let angle = match (behind.roundabout, ahead.roundabout, turn) {
        (false, true, _) => return Manoeuvre::EnterRoundabout,
        (true, false, _) => return Manoeuvre::LeaveRoundabout,
        (true, true, _) => return Manoeuvre::Continue,
        (.., Turn::Round) => return Manoeuvre::TurnRound,
        (.., Turn::ThroughMedian) => return Manoeuvre::CrossMedian,
        // What is so sharp and no turn is a kink in the map.
        (.., Turn::Ahead) if stages.network.angle(from, to).abs() > HAIRPIN_DEGREES => 0.0,
        _ => stages.network.angle(from, to),
    };
    let others = branches(stages.map, node).filter(|branch| ![Some(came_from), Some(next)].contains(&branch.next));
    let others: Vec<_> = others.map(|branch| (angle_to(branch.towards), branch)).collect();
    let choice = Choice { behind, ahead, angle, others };

    let is_numbered_exit = stages.map.exit_numbers.contains_key(&node);
    match choice.exit(is_numbered_exit).unwrap_or_else(|| choice.steer(turn)) {
        Manoeuvre::Continue if choice.follows_signs(ahead) => Manoeuvre::Continue,
        _ if stages.map.nodes[node].mini_roundabout => Manoeuvre::MiniRoundabout(angle),
        manoeuvre => manoeuvre,
    }
}

/// The way on that a route takes, and those that it does not.
struct Choice<'a> {
    behind: &'a Label,
    ahead: &'a Label,
    angle: f64,
    others: Vec<(f64, Branch<'a>)>,
}

impl Choice<'_> {
    /// Whether a road has the number or name of the one that the vehicle came by.
    fn follows_signs(&self, road: &Label) -> bool {
        RoadName::of(self.behind).shared_with(RoadName::of(road)).is_some_and(|road| road.title().is_some())
    }

    fn exit(&self, is_numbered: bool) -> Option<Manoeuvre> {
        let is_fast = is_numbered || self.behind.is_fast();
        if !is_fast || self.behind.is_slip_road() || !self.ahead.is_slip_road() {
            return None;
        }
        let onward = self.others.iter().filter(|(_, branch)| branch.may_enter && !branch.is_minor);
        let rank = |(angle, branch): &&(f64, Branch)| (branch.label.is_slip_road(), angle.abs() as u32);
        // Where the extract ends at the exit, the main road is taken to run straight on.
        let main_road = onward.min_by_key(rank).map_or(0.0, |(angle, _)| *angle);
        Some(Manoeuvre::Exit(Side::of(self.angle - main_road)))
    }

    /// It says "turn" for each turn that is counted and timed, and for as sharp a one past a road that no truck may take.
    fn steer(&self, turn: Turn) -> Manoeuvre {
        let (sharpness, keeps_name) = (self.angle.abs(), self.follows_signs(self.ahead));

        // Nobody takes a driveway for the way on, unless the road itself ends or bends away.
        let in_sight =
            self.others.iter().filter(|(_, branch)| !branch.is_minor || !keeps_name && sharpness > TURN_DEGREES);
        if turn != Turn::Ahead || sharpness > TURN_DEGREES && in_sight.clone().count() > 0 {
            let side = Side::of(self.angle);
            return if sharpness < 180.0 - TURN_DEGREES { Manoeuvre::Turn(side) } else { Manoeuvre::TurnSharp(side) };
        }
        // A road that the driver could take for the way on: about as straight, and not ruled out by its signs.
        let is_rival = |(angle, branch): &&(f64, Branch)| {
            let is_ruled_out = keeps_name && !self.follows_signs(branch.label) && !self.ahead.is_slip_road()
                || branch.label.is_slip_road() && self.behind.is_motorway() && self.ahead.is_motorway();
            branch.may_enter && !is_ruled_out && angle.abs() < sharpness + 20.0
        };
        let rival = in_sight.filter(is_rival).map(|(angle, _)| *angle).min_by(|a, b| a.abs().total_cmp(&b.abs()));
        rival.map_or(Manoeuvre::Continue, |other| Manoeuvre::Keep(Side::of(self.angle - other)))
    }
}
