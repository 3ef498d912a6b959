//! The roads as the matcher needs them: found by place, and with the cost of each turn.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use crate::model::Passage;
use crate::model::ids::{ArcId, IdVec, RoadId};
use crate::model::units::{Metres, Position};
use crate::network::{Network, Turn};

pub const SEARCH_RADIUS_M: f64 = 45.0;
const MOST_PLACES: usize = 8;
/// Two places on one road are told apart if they lie this far from each other along it, as on a hairpin bend.
const APART_M: f64 = 70.0;

// Costs are negative logarithms of likelihoods.
const TURN: f64 = 0.5;
const U_TURN_AT_DEAD_END: f64 = 1.0;
const U_TURN: f64 = 2.5;
const WRONG_WAY: f64 = 4.0;

/// With its road, and which of that road's segments it is.
type IndexedSegment = GeomWithData<Line<[f64; 3]>, (RoadId, usize)>;

pub struct Ground<'a> {
    pub network: &'a Network,
    /// How far along its road each node is, in metres.
    offsets: IdVec<RoadId, Vec<f64>>,
    onward: IdVec<ArcId, Vec<(ArcId, f64)>>,
    index: RTree<IndexedSegment>,
}

/// A place on an arc, in metres from its start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub arc: ArcId,
    pub offset: f64,
}

impl<'a> Ground<'a> {
    pub fn new(network: &'a Network) -> Self {
        let (mut offsets, mut lines) = (IdVec::<RoadId, _>::default(), Vec::new());
        for (id, road) in network.roads.entries() {
            let mut along = vec![0.0];
            for (index, hop) in road.line.windows(2).enumerate() {
                along.push(along[index] + hop[0].chord(hop[1]).0);
                lines.extend(
                    (hop[0] != hop[1])
                        .then(|| GeomWithData::new(Line::new(hop[0].on_sphere(), hop[1].on_sphere()), (id, index))),
                );
            }
            offsets.push(along);
        }
        let mut ground = Self { network, offsets, onward: IdVec::default(), index: RTree::bulk_load(lines) };
        ground.onward = network.roads.ids().flat_map(RoadId::arcs).map(|arc| ground.turns_from(arc)).collect();
        ground
    }

    fn turns_from(&self, from: ArcId) -> Vec<(ArcId, f64)> {
        let exits = &self.network.vertices[self.network.end(from)].exits;
        let cost = |into: ArcId| match self.network.turn(from, into) {
            Turn::Ahead => 0.0,
            Turn::Left | Turn::Right => TURN,
            _ if exits.len() == 1 => U_TURN_AT_DEAD_END,
            _ => U_TURN,
        };
        exits.iter().map(|&into| (into, cost(into) + WRONG_WAY * f64::from(self.is_wrong_way(into)))).collect()
    }

    pub fn is_wrong_way(&self, arc: ArcId) -> bool {
        self.network.passage(arc) == Passage::Barred
    }

    pub fn onward(&self, arc: ArcId) -> &[(ArcId, f64)] {
        &self.onward[arc]
    }

    pub fn length(&self, arc: ArcId) -> f64 {
        self.offsets[arc.road()].last().copied().unwrap_or_default()
    }

    /// How far along an arc each of its nodes is.
    pub fn offsets(&self, arc: ArcId) -> Vec<f64> {
        let along = self.offsets[arc.road()].iter().copied();
        if arc.is_forward() { along.collect() } else { along.rev().map(|offset| self.length(arc) - offset).collect() }
    }

    pub fn turned_round(&self, Place { arc, offset }: Place) -> Place {
        Place { arc: arc.reversed(), offset: self.length(arc) - offset }
    }

    pub fn distance_to_roads(&self, position: Position) -> Metres {
        let point = position.on_sphere();
        Metres(
            self.index
                .nearest_neighbor(point)
                .map_or(f64::INFINITY, |found| between(found.geom().nearest_point(&point), point)),
        )
    }

    /// Where a truck may be that was logged here, in both directions, each with how far off it is. The nearest is first.
    pub fn places_near(&self, position: Position) -> Vec<(Place, f64)> {
        let point = position.on_sphere();
        let foot = |found: &IndexedSegment| {
            let ((road, index), foot) = (found.data, found.geom().nearest_point(&point));
            let offset =
                (self.offsets[road][index] + between(found.geom().from, foot)).min(self.offsets[road][index + 1]);
            (Place { arc: road.arcs()[0], offset }, between(foot, point))
        };
        let mut feet = Vec::from_iter(self.index.locate_within_distance(point, SEARCH_RADIUS_M.powi(2)).map(foot));
        feet.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.arc.cmp(&b.0.arc)).then(a.0.offset.total_cmp(&b.0.offset)));
        let mut places = Vec::<(Place, f64)>::new();
        for (place, away) in feet {
            let is_known =
                places.iter().any(|(known, _)| known.arc == place.arc && (known.offset - place.offset).abs() < APART_M);
            if !is_known && places.len() < 2 * MOST_PLACES {
                places.extend([(place, away), (self.turned_round(place), away)]);
            }
        }
        places
    }
}

fn between(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}
