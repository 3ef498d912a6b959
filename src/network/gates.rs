//! Seats each depot on the nearest node from which a vehicle can reach the network and return.

use petgraph::algo::kosaraju_scc;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::TurnGraph;
use super::chains::Contraction;
use crate::attributes::{Depot, NodeId, RoadMap};
use crate::config::Config;
use crate::error::{Diagnostic, Error};
use crate::ids::IdVec;
use crate::units::Position;

/// Further from every road than this, a depot's coordinates are taken to be wrong.
const FURTHEST_M: f64 = 2000.0;
const SURPRISING_M: f64 = 300.0;
/// A larger part of the network is preferred to a smaller one that is nearer by less than this.
const DETOUR_M: f64 = 90.0;

/// A node, with the lane length of the part of the network that can be toured from it.
type Seat = GeomWithData<[f64; 3], (NodeId, f64)>;

pub fn snap(config: &Config, map: &RoadMap, whole: &Contraction) -> Result<(Vec<NodeId>, Vec<Diagnostic>), Error> {
    let (seats, backwaters) = seats(map, whole);
    let largest = seats.iter().map(|seat| seat.data.1).fold(0.0, f64::max);
    let (mut gates, mut warnings, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for depot in map.depots.iter() {
        let note = |message: String, remedy| Diagnostic::new(&config.input.depots, message, remedy).at_line(depot.line);
        let name = &depot.name;
        let within_reach = |seats| nearest(seats, map, depot.position).filter(|&(_, metres)| metres <= FURTHEST_M);
        match within_reach(&seats)
            .or_else(|| within_reach(&backwaters))
            .or_else(|| nearest(&seats, map, depot.position))
        {
            None => {
                let remedy = "Use an extract of the region to be planned, or add its road classes to network.highways.";
                let message = "it has no road on which a vehicle can drive out and back";
                return Err(Diagnostic::new(&config.input.osm, message, remedy).into());
            }
            Some((_, metres)) if metres > FURTHEST_M => {
                let remedy = if is_swapped(&seats, map, depot) {
                    "Its lon and lat look swapped: exchange them."
                } else {
                    "Correct its lon and lat (WGS 84 degrees), or use an extract that covers it."
                };
                errors.push(note(
                    format!("depot {name} is {:.1} km from the nearest usable road", metres / 1000.0),
                    remedy,
                ));
            }
            Some((seat, metres)) => {
                gates.push(seat.data.0);
                if metres > SURPRISING_M {
                    let message = format!("depot {name} is {metres:.0} m from the nearest usable road node");
                    warnings.push(note(message, "Its routes start at that node; check its lon and lat."));
                }
                if seat.data.1 < largest / 10.0 {
                    let message = format!("depot {name} is on roads that are cut off from most of the network");
                    warnings.push(note(message, "If it is meant to serve the rest, move it to a connected road."));
                }
            }
        }
    }
    if errors.is_empty() { Ok((gates, warnings)) } else { Err(Error::Input(errors)) }
}

fn is_swapped(seats: &RTree<Seat>, map: &RoadMap, depot: &Depot) -> bool {
    let swapped = Position { lon_e7: depot.position.lat_e7, lat_e7: depot.position.lon_e7 };
    nearest(seats, map, swapped).is_some_and(|(_, metres)| metres <= FURTHEST_M)
}

fn nearest<'a>(seats: &'a RTree<Seat>, map: &RoadMap, place: Position) -> Option<(&'a Seat, f64)> {
    let away = |seat: &Seat| map.nodes[seat.data.0].position.distance(place).0;
    let mut near = seats.nearest_neighbor_iter(place.on_sphere()).map(|seat| (seat, away(seat))).peekable();
    let limit = near.peek()?.1 + DETOUR_M;
    near.take_while(|&(_, metres)| metres <= limit).min_by(|(a, a_m), (b, b_m)| {
        b.data.1.total_cmp(&a.data.1).then(a_m.total_cmp(b_m)).then(a.data.0.cmp(&b.data.0))
    })
}

/// The nodes of the parts that can be toured: the largest and those with a maintained road, and then the others.
fn seats(map: &RoadMap, whole: &Contraction) -> (RTree<Seat>, RTree<Seat>) {
    let (roads, turns) = (&whole.network.roads, TurnGraph::new(&whole.network).0);
    let mut parts = kosaraju_scc(&turns);
    parts.retain(|part| part.len() > 1 || turns.contains_edge(part[0], part[0]));
    let sizes: Vec<f64> =
        parts.iter().map(|part| part.iter().map(|&s| roads[turns[s].road()].length.0).sum()).collect();
    let largest = sizes.iter().copied().fold(0.0, f64::max);

    let mut best = IdVec::<NodeId, (bool, f64)>::filled((false, 0.0), map.nodes.len());
    for (part, size) in parts.iter().zip(sizes) {
        let members = || part.iter().map(|&state| turns[state].road());
        let merit = (size == largest || members().any(|road| roads[road].duty.is_some()), size);
        for &node in members().flat_map(|road| &whole.nodes[road]) {
            if merit > best[node] {
                best[node] = merit;
            }
        }
    }
    let tree = |is_network: bool| {
        let usable =
            map.nodes.entries().filter(|&(id, node)| best[id].0 == is_network && best[id].1 > 0.0 && !node.barrier);
        RTree::bulk_load(usable.map(|(id, node)| Seat::new(node.position.on_sphere(), (id, best[id].1))).collect())
    };
    (tree(true), tree(false))
}
