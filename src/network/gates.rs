//! Seats each depot where its driveway meets the network, or else on the nearest node that it can be toured from.

use petgraph::algo::kosaraju_scc;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Network, TurnGraph};
use crate::input::config::Config;
use crate::model::ids::{DepotId, IdVec};
use crate::model::units::{Metres, Position};
use crate::model::{Diagnostic, Error, NodeId, RoadMap, WarningKind};

/// Further from every road than this, a depot's coordinates are taken to be wrong.
const FURTHEST: Metres = Metres(2000.0);
const SURPRISING: Metres = Metres(300.0);
/// A better seat is preferred to one that is nearer by less than this.
const DETOUR: Metres = Metres(90.0);

pub fn snap(config: &Config, map: &RoadMap, whole: &Network) -> Result<(Vec<NodeId>, Vec<Diagnostic>), Error> {
    let seats = Seats::new(map, whole);
    let largest = seats.merits.iter().map(|merit| merit.tour.0).fold(0.0, f64::max);
    let (mut gates, mut warnings, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for (id, depot) in map.depots.entries() {
        let note = |message: String, remedy| {
            let note = config.diagnose_depot(depot, message, remedy);
            note.of_kind(WarningKind::Depot).at_place(depot.position)
        };
        let (name, by_driveway) = (&depot.name, seats.by_driveway(id));
        let Some(gate) = by_driveway.or_else(|| seats.nearest(depot.position)) else {
            let remedy = "Use an extract of the region to be planned, or add its road classes to network.highways.";
            let message = "it has no road, other than motorways and tunnels, on which a vehicle can drive out and back";
            return Err(Diagnostic::new(&config.input.map, message, remedy).into());
        };
        let away = seats.distance(gate, depot.position);
        // A depot beside a motorway is rightly placed, however far the next ordinary road may be.
        if away > FURTHEST && by_driveway.is_none() && !seats.is_by_a_road(depot.position) {
            let swapped = Position { lon_e7: depot.position.lat_e7, lat_e7: depot.position.lon_e7 };
            let remedy = if seats.is_by_a_road(swapped) {
                "Its lon and lat look swapped: exchange them."
            } else {
                "Correct its lon and lat (WGS 84 degrees), or use an extract that covers it."
            };
            errors.push(note(format!("depot {name} is {:.1} km from the nearest usable road", away.km()), remedy));
            continue;
        }
        gates.push(gate);
        if away > SURPRISING && by_driveway.is_none() {
            let message = format!("depot {name} is {:.0} m from the nearest usable road node", away.0);
            warnings.push(note(message, "Its routes start at that node; check its lon and lat."));
        }
        if seats.merits[gate].tour.0 < largest / 10.0 {
            let message = format!("depot {name} is on roads that are cut off from most of the network");
            warnings.push(note(message, "If it is meant to serve the rest, move it to a connected road."));
        }
    }
    if errors.is_empty() { Ok((gates, warnings)) } else { Err(Error::Input(errors)) }
}

/// What speaks for a node as a depot's gate, the weightiest first.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
struct Merit {
    /// Its part of the network is the largest, or has a maintained road.
    is_main: bool,
    /// The lane length that can be toured from it.
    tour: Metres,
    is_on_open_road: bool,
}

type Nodes = RTree<GeomWithData<[f64; 3], NodeId>>;

struct Seats<'a> {
    map: &'a RoadMap,
    merits: IdVec<NodeId, Merit>,
    main: Nodes,
    backwaters: Nodes,
}

impl<'a> Seats<'a> {
    fn new(map: &'a RoadMap, whole: &Network) -> Self {
        let (roads, turns) = (&whole.roads, TurnGraph::new(whole).graph);
        let mut parts = kosaraju_scc(&turns);
        parts.retain(|part| part.len() > 1 || turns.contains_edge(part[0], part[0]));
        let tours: Vec<Metres> =
            parts.iter().map(|part| part.iter().map(|&state| roads[turns[state].road()].length).sum()).collect();
        let largest = tours.iter().map(|tour| tour.0).fold(0.0, f64::max);

        let mut merits = IdVec::<NodeId, _>::filled(Merit::default(), map.nodes.len());
        for (part, tour) in parts.iter().zip(tours) {
            let is_main = tour.0 == largest || part.iter().any(|&state| roads[turns[state].road()].duty.is_some());
            for arc in part.iter().map(|&state| turns[state]) {
                let merit = Merit { is_main, tour, is_on_open_road: whole.passage(arc).is_open() };
                for &node in &roads[arc.road()].nodes {
                    if merit > merits[node] {
                        merits[node] = merit;
                    }
                }
            }
        }
        let mut seats = Self { map, merits, main: Nodes::new(), backwaters: Nodes::new() };
        [seats.main, seats.backwaters] = [true, false].map(|is_main| {
            let nodes = map.nodes.ids().filter(|&node| seats.is_seat(node) && seats.merits[node].is_main == is_main);
            Nodes::bulk_load(nodes.map(|node| GeomWithData::new(map.nodes[node].position.on_sphere(), node)).collect())
        });
        seats
    }

    fn is_seat(&self, node: NodeId) -> bool {
        self.merits[node].tour > Metres(0.0) && self.map.nodes[node].may_hold_depot && !self.map.nodes[node].barrier
    }

    fn distance(&self, node: NodeId, place: Position) -> Metres {
        self.map.nodes[node].position.distance(place)
    }

    fn by_driveway(&self, depot: DepotId) -> Option<NodeId> {
        self.map.driveway_ends[depot].iter().copied().find(|&node| self.is_seat(node) && self.merits[node].is_main)
    }

    fn nearest(&self, place: Position) -> Option<NodeId> {
        let [main, backwater] = [&self.main, &self.backwaters].map(|nodes| self.best_near(nodes, place));
        let is_within_reach = |&node: &NodeId| self.distance(node, place) <= FURTHEST;
        main.filter(is_within_reach).or(backwater.filter(is_within_reach)).or(main)
    }

    fn best_near(&self, nodes: &Nodes, place: Position) -> Option<NodeId> {
        let mut near = nodes.nearest_neighbor_iter(place.on_sphere()).map(|found| found.data).peekable();
        let mut best = *near.peek()?;
        let limit = self.distance(best, place) + DETOUR;
        let rank = |node: NodeId| (self.merits[node], -self.distance(node, place).0, std::cmp::Reverse(node));
        for node in near.take_while(|&node| self.distance(node, place) <= limit) {
            if rank(node) > rank(best) {
                best = node;
            }
        }
        Some(best)
    }

    /// Motorways and tunnels count here.
    fn is_by_a_road(&self, place: Position) -> bool {
        let mut nodes = self.map.nodes.entries().filter(|(id, _)| self.merits[*id].tour > Metres(0.0));
        nodes.any(|(_, node)| node.position.chord(place) <= FURTHEST)
    }
}
