//! The contracted road network.

use crate::model::ids::{ArcId, DepotId, Id, IdVec, RoadId, VertexId};
use crate::model::units::{Metres, Position, turn_angle};
use crate::model::{
    Driving, Duty, HAIRPIN_DEGREES, Junctions, LabelId, NodeId, Passage, SegmentId, SizeSet, TURN_DEGREES,
    WIDEST_MEDIAN,
};

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub vertices: IdVec<VertexId, Vertex>,
    pub roads: IdVec<RoadId, Road>,
    /// Runs of arcs that turn restrictions forbid.
    pub banned: Vec<Vec<ArcId>>,
    /// The turns that look like hairpins and are none. Sorted.
    pub kinks: Vec<(ArcId, ArcId)>,
    /// Each way through a median: the arc that is left, those in the gap, and the arc that is entered. Sorted.
    pub medians: Vec<Vec<ArcId>>,
    pub keeps_left: bool,
    /// The restricted segments that may be driven, as the only way to a maintained road. Sorted.
    pub opened: Vec<SegmentId>,
    /// Where each depot's vehicles join the road. Empty if there is no road at all.
    pub gates: IdVec<DepotId, VertexId>,
}

/// A junction, a dead end, a depot's gate, or a place where a road's attributes change.
#[derive(Clone, Debug)]
pub struct Vertex {
    pub node: NodeId,
    pub position: Position,
    /// The arcs that lead away, legal or not, each followed by the next turn to the kerb side.
    pub exits: Vec<ArcId>,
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
    pub nodes: Vec<NodeId>,
    pub length: Metres,
    /// Forward and backward, as are the other pairs.
    pub passage: [Passage; 2],
    pub too_large: [SizeSet; 2],
    pub driving: [Driving; 2],
    /// Whether routes may use each direction.
    pub open: [bool; 2],
    pub one_way: bool,
    pub duty: Option<Duty>,
    pub label: LabelId,
    /// Where each direction ends.
    pub ends: [RoadEnd; 2],
    /// No vehicle that arrives by it turns round while it has another way on.
    pub bars_u_turns: bool,
    pub is_residential: bool,
    /// A motorway or a trunk road.
    pub is_fast: bool,
    pub is_slip_road: bool,
    pub is_roundabout: bool,
    pub access: Access,
}

/// What a vehicle finds at the end of a road. It is judged on the whole map, so dropping a road changes none of it.
#[derive(Clone, Copy, Debug)]
pub struct RoadEnd {
    /// A glance back along the road.
    pub behind: Position,
    /// The open roads that it may turn into, other than the one that it came by.
    pub ways_on: u8,
    /// The sizes of truck that are too large for all of those.
    pub stuck: SizeSet,
    /// A junction, or a place where the road changes.
    pub may_turn_round: bool,
    /// A turning circle or the like.
    pub is_turning_place: bool,
}

/// What it takes to get from one road into the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Ahead,
    Left,
    Right,
    Round,
    /// Round, by this turn and the next.
    ThroughMedian,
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
    /// What the first pass treats: twice the road's length where it goes both ways.
    pub fn pass_length(&self) -> Metres {
        self.length * f64::from(self.directions_needed())
    }

    /// Whether a size of truck does not fit in some direction that must be treated. `ALL` asks about any truck.
    pub fn is_too_small(&self, sizes: SizeSet) -> bool {
        let fitting = (0..2).filter(|&way| self.passage[way].fits() && !self.too_large[way].covers(sizes)).count();
        fitting < self.directions_needed() as usize
    }

    /// The most passes in either direction.
    pub fn passes(&self) -> u8 {
        self.driving[..if self.one_way { 1 } else { 2 }].iter().map(|driving| driving.passes).max().unwrap_or(1)
    }

    /// How many trucks make its passes together.
    pub fn abreast(&self) -> u8 {
        self.driving[0].abreast
    }

    pub fn directions_needed(&self) -> u32 {
        self.duty.map_or(0, |duty| if duty.either || self.one_way { 1 } else { 2 })
    }
}

impl Network {
    pub fn start(&self, arc: ArcId) -> VertexId {
        self.end(arc.reversed())
    }

    pub fn end(&self, arc: ArcId) -> VertexId {
        let road = &self.roads[arc.road()];
        if arc.is_forward() { road.to } else { road.from }
    }

    pub fn is_legal(&self, arc: ArcId) -> bool {
        self.roads[arc.road()].open[arc.direction()]
    }

    /// Whether an arc is legal for any of these sizes.
    pub fn admits(&self, arc: ArcId, sizes: SizeSet) -> bool {
        self.is_legal(arc) && !self.roads[arc.road()].too_large[arc.direction()].covers(sizes)
    }

    pub fn passage(&self, arc: ArcId) -> Passage {
        self.roads[arc.road()].passage[arc.direction()]
    }

    pub fn driving(&self, arc: ArcId) -> Driving {
        self.roads[arc.road()].driving[arc.direction()]
    }

    /// What one pass over a maintained road needs: of each list of arcs, one must be treated.
    pub fn needs(&self, id: RoadId, pass: u8) -> Vec<Vec<ArcId>> {
        let road = &self.roads[id];
        let arcs = id
            .arcs()
            .into_iter()
            .filter(|&arc| self.driving(arc).passes >= pass && (arc.is_forward() || !road.one_way));
        match road.directions_needed() {
            0 => Vec::new(),
            1 => vec![arcs.collect()],
            _ => arcs.map(|arc| vec![arc]).collect(),
        }
    }

    pub fn turn(&self, from: ArcId, into: ArcId) -> Turn {
        if into == from.reversed() {
            return Turn::Round;
        }
        let goes_on_round = self.roads[from.road()].is_roundabout && self.roads[into.road()].is_roundabout;
        if !self.vertices[self.end(from)].junction || goes_on_round {
            return Turn::Ahead;
        }
        let angle = self.angle(from, into);
        let are_one_way = self.roads[from.road()].one_way && self.roads[into.road()].one_way;
        if angle.abs() > HAIRPIN_DEGREES && (are_one_way || self.driving(from).u_turn.is_some()) {
            if self.kinks.binary_search(&(from, into)).is_ok() { Turn::Ahead } else { Turn::Round }
        } else if angle > TURN_DEGREES {
            Turn::Left
        } else if angle < -TURN_DEGREES {
            Turn::Right
        } else {
            Turn::Ahead
        }
    }

    /// In degrees, positive to the left.
    pub fn angle(&self, from: ArcId, into: ArcId) -> f64 {
        turn_angle(self.glance(from.reversed()), self.vertices[self.end(from)].position, self.glance(into))
    }

    /// Far enough along an arc to show where it leads.
    pub fn glance(&self, arc: ArcId) -> Position {
        self.roads[arc.road()].ends[arc.reversed().direction()].behind
    }

    /// The turn into each arc of a drive. The two turns of a median count as one, which stands for the first.
    pub fn turns(&self, drive: &[ArcId]) -> Vec<Turn> {
        let mut turns = vec![Turn::Ahead; drive.len()];
        for index in 1..drive.len() {
            match self.median_ending(&drive[..=index]) {
                Some(median) => turns[index + 2 - median.len()] = Turn::ThroughMedian,
                None => turns[index] = self.turn(drive[index - 1], drive[index]),
            }
        }
        turns
    }

    /// The way through a median with which a drive ends, if it does.
    pub fn median_ending<'d>(&self, drive: &'d [ArcId]) -> Option<&'d [ArcId]> {
        let mut width = Metres(0.0);
        let is_in_gap = |arc: &&ArcId| {
            width += self.roads[arc.road()].length;
            width <= WIDEST_MEDIAN
        };
        let gap = drive.iter().rev().skip(1).take_while(is_in_gap).count();
        let mut endings = (3..=drive.len().min(gap + 2)).map(|arcs| &drive[drive.len() - arcs..]);
        endings.find(|ending| self.medians.binary_search_by(|median| median.as_slice().cmp(ending)).is_ok())
    }

    /// Whether the way through a median has a turning place, or leaves no choice.
    pub fn is_easy_median(&self, median: &[ArcId], sizes: SizeSet) -> bool {
        let turns = [&median[..2], &median[median.len() - 2..]];
        turns.iter().any(|turn| self.roads[turn[0].road()].ends[turn[0].direction()].is_turning_place)
            || turns.iter().all(|turn| self.is_easy_u_turn(turn[0], turn[1], sizes))
    }

    pub fn may_cross(&self, median: &[ArcId], sizes: SizeSet) -> bool {
        !self.roads[median[0].road()].bars_u_turns || self.is_easy_median(median, sizes)
    }

    /// Whether a U-turn is at a turning place, or is the only way on for any of these sizes. Such a one is always allowed.
    pub fn is_easy_u_turn(&self, from: ArcId, into: ArcId, sizes: SizeSet) -> bool {
        let end = self.roads[from.road()].ends[from.direction()];
        end.is_turning_place
            || end.stuck.meets(sizes)
            || end.ways_on <= u8::from(into != from.reversed() && self.passage(into).is_open())
    }

    /// Whether one arc may follow another for any of these sizes, turn restrictions aside.
    pub fn may_follow(&self, from: ArcId, into: ArcId, sizes: SizeSet) -> bool {
        let (road, is_easy) = (&self.roads[from.road()], || self.is_easy_u_turn(from, into, sizes));
        if !self.admits(from, sizes) || !self.admits(into, sizes) {
            false
        } else if into == from.reversed() {
            is_easy() || road.ends[from.direction()].may_turn_round && !road.bars_u_turns
        } else if self.vertices[self.end(from)].barrier {
            false
        } else {
            !road.bars_u_turns || is_easy() || self.turn(from, into) != Turn::Round
        }
    }

    pub fn junctions(&self) -> Junctions {
        let arcs = || (0..2 * self.roads.len()).map(ArcId::new);
        Junctions {
            ends: arcs().map(|arc| self.end(arc)).collect(),
            exits: self.vertices.iter().map(|vertex| vertex.exits.clone()).collect(),
            is_legal: arcs().map(|arc| self.is_legal(arc)).collect(),
        }
    }

    /// Every arc that may be driven.
    pub fn arcs(&self) -> impl Iterator<Item = ArcId> {
        (0..2 * self.roads.len()).map(ArcId::new).filter(|&arc| self.is_legal(arc))
    }

    /// An arc's nodes in driving direction.
    pub fn line(&self, arc: ArcId) -> impl DoubleEndedIterator<Item = Position> {
        let line = &self.roads[arc.road()].line;
        (0..line.len()).map(move |i| line[if arc.is_forward() { i } else { line.len() - 1 - i }])
    }
}
