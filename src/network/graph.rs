//! The contracted road network.

use crate::attributes::{Duty, LabelId, NodeId};
use crate::ids::{DepotId, Id, IdVec, id};
use crate::units::{Metres, Position, turn_angle};

/// A sharper turn from one one-way road into another is a U-turn.
pub const HAIRPIN_DEGREES: f64 = 150.0;

id!(VertexId);
id!(RoadId);
id!(
    /// One direction of a road.
    LaneId
);

impl RoadId {
    pub fn forward(self) -> LaneId {
        LaneId(2 * self.0)
    }

    pub fn lanes(self) -> [LaneId; 2] {
        [self.forward(), self.forward().reversed()]
    }
}

impl LaneId {
    pub fn road(self) -> RoadId {
        RoadId(self.0 / 2)
    }

    pub fn is_forward(self) -> bool {
        self.0.is_multiple_of(2)
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub vertices: IdVec<VertexId, Vertex>,
    pub roads: IdVec<RoadId, Road>,
    /// Runs of lanes that turn restrictions forbid.
    pub banned: Vec<Vec<LaneId>>,
    /// Where each depot's vehicles join the road. Empty if there is no road at all.
    pub gates: IdVec<DepotId, VertexId>,
}

/// A junction, a dead end, a depot's gate, or a place where a road's attributes change.
#[derive(Clone, Debug)]
pub struct Vertex {
    pub node: NodeId,
    pub position: Position,
    /// The lanes that lead away, legal or not, each followed by the next turn to the kerb side.
    pub exits: Vec<LaneId>,
    pub barrier: bool,
    /// Three or more roads meet here, dropped side streets included.
    pub junction: bool,
}

/// A chain of segments with equal attributes. A one-way road points the way it is driven.
#[derive(Clone, Debug)]
pub struct Road {
    pub from: VertexId,
    pub to: VertexId,
    /// Every OSM node on it, from `from` to `to`.
    pub line: Vec<Position>,
    pub length: Metres,
    pub one_way: bool,
    pub duty: Option<Duty>,
    pub label: LabelId,
    /// Whether a vehicle may turn round at the end of the forward lane, and of the backward lane.
    pub turning_places: [bool; 2],
    pub access: Access,
}

/// How a road hangs together with the depots, however long the drive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    #[default]
    Connected,
    NoWayBack,
    CutOff,
}

impl Road {
    /// The length to be treated: twice the road's where both directions need a pass.
    pub fn lane_length(&self) -> Metres {
        self.length * f64::from(self.passes_needed())
    }

    pub fn passes_needed(&self) -> u32 {
        self.duty.map_or(0, |duty| if duty.either || self.one_way { 1 } else { 2 })
    }
}

impl Network {
    pub fn start(&self, lane: LaneId) -> VertexId {
        self.end(lane.reversed())
    }

    pub fn end(&self, lane: LaneId) -> VertexId {
        let road = &self.roads[lane.road()];
        if lane.is_forward() { road.to } else { road.from }
    }

    pub fn is_legal(&self, lane: LaneId) -> bool {
        lane.is_forward() || !self.roads[lane.road()].one_way
    }

    /// Whether going from one lane into the next takes the time of a U-turn.
    pub fn turns_round(&self, from: LaneId, into: LaneId) -> bool {
        let hairpin = || {
            let (mut behind, mut ahead) = (self.line(from).rev().skip(1), self.line(into));
            let corner = behind.next().zip(ahead.next()).zip(ahead.next());
            corner.is_some_and(|((before, at), after)| turn_angle(before, at, after).abs() > HAIRPIN_DEGREES)
        };
        into == from.reversed() || self.roads[from.road()].one_way && self.roads[into.road()].one_way && hairpin()
    }

    /// Every lane that may be driven.
    pub fn lanes(&self) -> impl Iterator<Item = LaneId> {
        (0..2 * self.roads.len()).map(LaneId::new).filter(|&lane| self.is_legal(lane))
    }

    /// A lane's nodes in driving direction.
    pub fn line(&self, lane: LaneId) -> impl DoubleEndedIterator<Item = Position> {
        let line = &self.roads[lane.road()].line;
        (0..line.len()).map(move |i| line[if lane.is_forward() { i } else { line.len() - 1 - i }])
    }
}
