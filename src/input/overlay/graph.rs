//! The roads that lines are laid on: straight edges between nodes, found by place.

use std::hash::BuildHasher;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use rustc_hash::FxBuildHasher;

use crate::model::ids::{IdVec, id};
use crate::model::units::Position;

id!(EdgeId);

pub type Vector = [f64; 3];

pub struct Edge {
    /// The caller's own numbers for its nodes.
    pub nodes: [u32; 2],
    pub ends: [Position; 2],
    /// Where traffic may flow: along it, and against it.
    pub directions: [bool; 2],
    /// A driveway, a track or a closed road, which a line beside it seldom means.
    pub is_minor: bool,
    pub identity: Identity,
}

/// What the two carriageways of a road have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Identity {
    None,
    Roundabout,
    Road(u64),
}

impl Identity {
    pub fn of(class: &str, number: Option<&str>, name: Option<&str>, is_roundabout: bool) -> Self {
        match number.or(name) {
            _ if is_roundabout => Self::Roundabout,
            _ if class.ends_with("_link") => Self::None,
            None if !matches!(class, "motorway" | "trunk" | "primary") => Self::None,
            called => Self::Road(FxBuildHasher.hash_one((class, called))),
        }
    }
}

/// An edge in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hop {
    pub edge: EdgeId,
    pub is_backward: bool,
}

impl Hop {
    pub fn reversed(self) -> Self {
        Self { is_backward: !self.is_backward, ..self }
    }
}

pub struct Graph {
    pub edges: IdVec<EdgeId, Edge>,
    lengths: IdVec<EdgeId, f64>,
    /// Sorted by the node that they leave, and where each node's begin.
    exits: Vec<Hop>,
    starts: Vec<u32>,
    index: RTree<GeomWithData<Line<Vector>, EdgeId>>,
}

/// The point of an edge that is nearest to a place.
pub struct Foot {
    pub edge: EdgeId,
    /// From the edge's first node, in metres.
    pub offset: f64,
    /// From the place to here.
    pub away: Vector,
    /// Along the edge, of length 1.
    pub heading: Vector,
}

impl Graph {
    pub fn new(edges: Vec<Edge>) -> Self {
        let edges = IdVec::<EdgeId, _>::from(edges);
        let lines = edges.entries().filter(|(_, edge)| edge.ends[0] != edge.ends[1]);
        let lines = lines
            .map(|(id, edge)| GeomWithData::new(Line::new(edge.ends[0].on_sphere(), edge.ends[1].on_sphere()), id));
        let start = |hop: &Hop| edges[hop.edge].nodes[usize::from(hop.is_backward)];
        let mut exits: Vec<_> =
            edges.ids().flat_map(|edge| [false, true].map(|is_backward| Hop { edge, is_backward })).collect();
        exits.sort_by_key(start);
        let nodes = exits.last().map_or(0, |hop| start(hop) + 1);
        Self {
            starts: (0..=nodes).map(|node| exits.partition_point(|hop| start(hop) < node) as u32).collect(),
            lengths: edges.iter().map(|edge| edge.ends[0].chord(edge.ends[1]).0).collect(),
            index: RTree::bulk_load(lines.collect()),
            exits,
            edges,
        }
    }

    pub fn start(&self, hop: Hop) -> u32 {
        self.edges[hop.edge].nodes[usize::from(hop.is_backward)]
    }

    pub fn end(&self, hop: Hop) -> u32 {
        self.start(hop.reversed())
    }

    /// In metres.
    pub fn length(&self, hop: Hop) -> f64 {
        self.lengths[hop.edge]
    }

    pub(super) fn exits(&self, node: u32) -> &[Hop] {
        &self.exits[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// Or a dead end.
    pub(super) fn is_junction(&self, node: u32) -> bool {
        self.exits(node).len() != 2
    }

    pub(super) fn only_way_on(&self, hop: Hop) -> Option<Hop> {
        let &[one, other] = self.exits(self.end(hop)) else { return None };
        Some(if one == hop.reversed() { other } else { one })
    }

    /// In no order.
    pub(super) fn near(&self, place: Vector, radius: f64) -> impl Iterator<Item = Foot> {
        self.index.locate_within_distance(place, radius * radius).map(move |found| {
            let line = found.geom();
            let heading = unit(between(line.from, line.to));
            let offset = dot(between(line.from, place), heading).clamp(0.0, self.lengths[found.data]);
            let away = [0, 1, 2].map(|axis| line.from[axis] + heading[axis] * offset - place[axis]);
            Foot { edge: found.data, offset, away, heading }
        })
    }
}

pub fn between(from: Vector, to: Vector) -> Vector {
    [0, 1, 2].map(|axis| to[axis] - from[axis])
}

pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn unit(vector: Vector) -> Vector {
    let length = dot(vector, vector).sqrt().max(1e-9);
    vector.map(|part| part / length)
}
