//! The result of the stage: the map at the grain of OSM nodes, with every tag already interpreted.

use crate::error::Diagnostic;
use crate::ids::{DepotId, IdVec, MethodId, PriorityId, id};
use crate::units::{Metres, Position};

id!(NodeId);
id!(SegmentId);
id!(LabelId);

/// Nodes are sorted by position and segments by their nodes, so nothing later depends on OSM ids or file order.
#[derive(Clone, Debug, Default)]
pub struct RoadMap {
    pub nodes: IdVec<NodeId, Node>,
    pub segments: IdVec<SegmentId, Segment>,
    pub labels: IdVec<LabelId, Label>,
    /// Runs of three or more nodes that turn restrictions forbid. Sorted, without repeats.
    pub banned: Vec<Vec<NodeId>>,
    pub depots: IdVec<DepotId, Depot>,
    pub junction_orders: Vec<JunctionOrder>,
}

/// A node of a drivable way. Consecutive nodes at one spot are one node.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub position: Position,
    /// A vehicle can drive up to it but not through.
    pub barrier: bool,
}

/// Two consecutive nodes of drivable ways. No two segments join the same nodes.
#[derive(Clone, Debug)]
pub struct Segment {
    /// The lower id.
    pub from: NodeId,
    pub to: NodeId,
    pub forward: bool,
    pub backward: bool,
    pub length: Metres,
    /// `None` where the road is not maintained.
    pub duty: Option<Duty>,
    pub label: LabelId,
}

/// How a road is to be maintained.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duty {
    pub priority: PriorityId,
    pub method: MethodId,
    /// One pass, in either direction, covers the road.
    pub either: bool,
    pub depot: Option<DepotId>,
}

/// What people call a road, and which lines gave it its duty. Equal labels have one id.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub highway: String,
    pub number: Option<String>,
    pub name: Option<String>,
    pub roundabout: bool,
    pub priority_line: Option<SourceLine>,
    pub method_line: Option<SourceLine>,
}

/// A line of one of the planner's tables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SourceLine {
    /// The file's name, without its folder.
    pub file: String,
    pub line: u64,
}

#[derive(Clone, Debug)]
pub struct Depot {
    pub name: String,
    /// Where the planner put it, which may be beside the road.
    pub position: Position,
    /// The methods that can work from here, those that need no material included.
    pub methods: Vec<MethodId>,
    pub max_vehicles: Option<u32>,
    /// Its line in the depots table.
    pub line: u64,
}

/// The order round a junction, where a planner has fixed it.
#[derive(Clone, Debug)]
pub struct JunctionOrder {
    pub junction: NodeId,
    /// Every neighbouring node, in the order in which their roads are to be served.
    pub neighbours: Vec<NodeId>,
}

/// What the planner should know about inputs that can be planned.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Rows that match no road. `--strict` refuses these.
    pub unmatched_rows: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}
