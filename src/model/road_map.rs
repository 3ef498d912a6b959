//! The result of the stage: the map at the grain of OSM nodes, with every tag already interpreted.

use std::collections::BTreeMap;
use std::path::Path;

use super::ids::{DepotId, Id, IdVec, MethodId, PriorityId, TruckId, id};
use super::language::{Phrase, phrase};
use super::text::{count, road_title};
use super::units::{Metres, Position};
use super::{
    Closure, Diagnostic, Doubt, Driving, Fleet, Neighbours, OrderId, Share, SizeSet, TrafficOrder, Villages, file_name,
};

id!(NodeId);
id!(SegmentId);
id!(LabelId);

/// Nodes are sorted by position and segments by their nodes, so nothing later depends on OSM ids or file order.
#[derive(Clone, Debug, Default)]
pub struct RoadMap {
    pub nodes: IdVec<NodeId, Node>,
    pub segments: IdVec<SegmentId, Segment>,
    pub around: Neighbours,
    pub labels: IdVec<LabelId, Label>,
    /// Runs of three or more nodes that turn restrictions forbid. Sorted, without repeats.
    pub banned: Vec<Vec<NodeId>>,
    /// Where a road is cut though nothing about it changes, because two imported routes share it out.
    pub cuts: Vec<NodeId>,
    pub depots: IdVec<DepotId, Depot>,
    pub fleet: Fleet,
    /// Where each depot's own driveway meets the network, the nearest first. Empty if the map has none.
    pub driveway_ends: IdVec<DepotId, Vec<NodeId>>,
    pub junction_orders: Vec<JunctionOrder>,
    /// Sorted by node.
    pub side_roads: Vec<SideRoad>,
    pub exit_numbers: BTreeMap<NodeId, String>,
    pub closed: Vec<ClosedRoad>,
    pub orders: IdVec<OrderId, TrafficOrder>,
    /// How much of each layer of lines lies on roads, by its file's name.
    pub shares: BTreeMap<String, Share>,
    pub doubts: Vec<Doubt>,
    pub villages: Villages,
}

impl RoadMap {
    /// Returns a warning if any of the layer lies on no road.
    pub fn note_share(&mut self, file: &Path, share: Share) -> Option<Diagnostic> {
        self.shares.insert(file_name(file), share);
        let (percent, km, astray) = (share.percent(), share.length.km(), share.astray.km());
        let message = format!("{percent:.1}% of the layer's {km:.1} km lies on roads, and {astray:.2} km does not");
        (astray > 0.0).then(|| {
            Diagnostic::new(file, message, "doubts.geojson shows where. Correct the lines or the map.")
                .concerning(share.astray)
        })
    }

    pub fn depot_named(&self, name: &str) -> Option<DepotId> {
        self.depots.binary_search_by(|depot| depot.name.as_str().cmp(name)).ok().map(DepotId::new)
    }

    /// Whether three or more roads that admit the vehicle meet at a node.
    pub fn is_junction(&self, node: NodeId) -> bool {
        let open = self.around.at(node).iter().filter(|arm| self.segments[arm.segment].is_drivable()).count();
        open + usize::from(self.nodes[node].closed_arms) > 2
    }

    /// Of several classes of size, one that is kept out wherever any of them is. A convoy goes where that one can.
    pub fn largest(&self, classes: impl Iterator<Item = SizeSet> + Clone) -> Option<SizeSet> {
        let all = classes.clone().fold(SizeSet::NONE, |all, class| all | class);
        let limits = || self.segments.iter().flat_map(|segment| segment.too_large).filter(|barred| barred.meets(all));
        classes.into_iter().find(|&class| class == all || limits().all(|barred| barred.meets(class)))
    }

    /// What follows a road's name and "is".
    pub fn why_closed(&self, road: &ClosedRoad) -> Phrase {
        road.closure.order().map_or_else(|| road.closure.explanation(), |id| self.orders[id].terms())
    }

    /// The length that would be maintained, but for the table of closures.
    pub fn closed_by_order(&self) -> Metres {
        let wanted = self.closed.iter().filter(|road| road.priority.is_some() && road.closure.order().is_some());
        wanted.map(|road| Metres::along(&road.line)).sum()
    }

    pub fn side_roads_at(&self, node: NodeId) -> &[SideRoad] {
        let start = self.side_roads.partition_point(|road| road.node < node);
        &self.side_roads[start..self.side_roads.partition_point(|road| road.node <= node)]
    }
}

/// A node of a way in the network. Consecutive nodes at one spot are one node.
#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    pub position: Position,
    /// A vehicle can drive up to it but not through.
    pub barrier: bool,
    /// There is room to turn round.
    pub turning_place: bool,
    pub mini_roundabout: bool,
    /// The roads here that a closure has taken out of the network. A junction stays one without them.
    pub closed_arms: u8,
    /// It has a road that is neither a motorway nor in a tunnel.
    pub may_hold_depot: bool,
}

/// Two consecutive nodes of ways in the network. No two segments join the same nodes.
#[derive(Clone, Debug)]
pub struct Segment {
    /// The lower id.
    pub from: NodeId,
    pub to: NodeId,
    /// From `from` to `to`, and back.
    pub passage: [Passage; 2],
    /// The sizes of truck that a limit keeps out.
    pub too_large: [SizeSet; 2],
    pub driving: [Driving; 2],
    pub length: Metres,
    /// `None` where the road is not maintained.
    pub duty: Option<Duty>,
    pub label: LabelId,
}

impl Segment {
    /// The sizes that may not leave one of its nodes by it.
    pub fn too_large_from(&self, node: NodeId) -> SizeSet {
        self.too_large[usize::from(node != self.from)]
    }

    pub fn is_one_way(&self) -> bool {
        self.passage.contains(&Passage::Barred)
    }

    /// One-way, or too small for the vehicle in one direction.
    pub fn admits_one_direction(&self) -> bool {
        self.passage[0].fits() != self.passage[1].fits()
    }

    pub fn is_drivable(&self) -> bool {
        self.passage.iter().any(|passage| passage.fits())
    }
}

/// Whether the vehicle may drive one direction of a road, from the most open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Passage {
    Open,
    /// Restricted, and open all the same by `network.exempt`.
    Exempt,
    /// Only if a maintained road cannot be reached and left without it.
    Restricted,
    /// The road is too weak, low, narrow or tight for every truck.
    TooSmall,
    /// Against a one-way, or closed in this direction.
    Barred,
}

impl Passage {
    pub fn restricted(exempt: bool) -> Self {
        if exempt { Self::Exempt } else { Self::Restricted }
    }

    /// Any route may use it.
    pub fn is_open(self) -> bool {
        self <= Self::Exempt
    }

    /// It is open, or may be opened.
    pub fn fits(self) -> bool {
        self <= Self::Restricted
    }
}

/// A road that leaves the network at a node. No route takes it, but a driver sees it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SideRoad {
    pub node: NodeId,
    /// A place a [`GLANCE`](super::GLANCE) along it.
    pub towards: Position,
    pub label: LabelId,
    /// It is no one-way road that only leads here.
    pub flows_away: bool,
    /// A driveway, a track or the like. Otherwise it is a closed road.
    pub is_minor: bool,
}

/// A road that would be in the network, were it not closed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClosedRoad {
    pub line: Vec<Position>,
    pub closure: Closure,
    pub label: LabelId,
    /// What the rows ask for. `None` if they would not have it maintained.
    pub priority: Option<PriorityId>,
    pub method: Option<MethodId>,
}

/// How a road is to be maintained.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duty {
    pub priority: PriorityId,
    pub method: MethodId,
    /// One pass, in either direction, covers the road.
    pub either: bool,
    pub depot: Option<DepotId>,
    pub vehicle: Option<TruckId>,
}

/// What people call a road, and which lines gave it its duty. Equal labels have one id.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub highway: String,
    pub number: Option<String>,
    pub name: Option<String>,
    pub roundabout: bool,
    /// Where the signs say that a slip road leads.
    pub signposted: Option<String>,
    /// A slip road's exit number.
    pub exit: Option<String>,
    /// The planner's words for a driver, where the road begins.
    pub driver_note: Option<String>,
    pub priority_line: Option<SourceLine>,
    pub method_line: Option<SourceLine>,
    pub vehicle_line: Option<SourceLine>,
}

impl Label {
    /// The road as part of a sentence, such as `road 605` or `an unnamed road`.
    pub fn phrase(&self) -> String {
        self.called().to_string()
    }

    pub fn called(&self) -> Phrase {
        called(self.number.as_deref(), self.name.as_deref())
    }

    /// The same for several stretches, each given by its two ends. Those without a name may be many roads.
    pub fn phrase_for(&self, stretches: &[[NodeId; 2]]) -> String {
        let mut ends = stretches.concat();
        ends.sort_unstable();
        let roads = ends.chunk_by(NodeId::eq).filter(|ends| ends.len() % 2 == 1).count() / 2;
        let is_unnamed = self.number.is_none() && self.name.is_none();
        if is_unnamed && roads > 1 { count(roads, "unnamed road") } else { self.phrase() }
    }

    pub fn is_slip_road(&self) -> bool {
        self.highway.ends_with("_link")
    }

    pub fn is_residential(&self) -> bool {
        matches!(self.highway.as_str(), "residential" | "living_street")
    }

    pub fn is_fast(&self) -> bool {
        matches!(self.highway.as_str(), "motorway" | "trunk")
    }

    pub fn is_motorway(&self) -> bool {
        self.highway == "motorway"
    }
}

pub fn called(number: Option<&str>, name: Option<&str>) -> Phrase {
    match road_title(number, name) {
        Some(number) if name.is_none() => phrase!("road-numbered", number = number),
        Some(title) => phrase!("road-named", name = title),
        None => phrase!("road-unnamed"),
    }
}

pub fn phrase_of(number: Option<&str>, name: Option<&str>) -> String {
    called(number, name).to_string()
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
    /// It is only a place where a what-if tries one.
    pub is_site: bool,
    /// Its line in its table.
    pub line: u64,
}

impl Depot {
    pub fn close(&mut self) {
        (self.methods, self.max_vehicles) = (Vec::new(), Some(0));
    }

    /// It stocks nothing and houses nobody, as when a what-if does without it.
    pub fn is_closed(&self) -> bool {
        self.methods.is_empty() && self.max_vehicles == Some(0)
    }
}

/// The order round a junction, where a planner has fixed it.
#[derive(Clone, Debug)]
pub struct JunctionOrder {
    pub junction: NodeId,
    /// Every neighbouring node, in the order in which their roads are to be served.
    pub neighbours: Vec<NodeId>,
}
