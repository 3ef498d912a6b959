//! Where the roads run: ways, which join at the nodes that they share.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::model::ids::Id;
use crate::model::units::Position;

/// A node of a way, by its place in [`Lines::positions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct SourceNode(pub u32);

/// What a way is like. Ways that are alike share one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TraitsId(pub u32);

impl Id for TraitsId {
    fn new(index: usize) -> Self {
        Self(index as u32)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Lines {
    /// Sorted by id.
    pub ways: Vec<Way>,
    /// The nodes of all ways, one way after another.
    pub way_nodes: Vec<SourceNode>,
    /// `None` for a node that a way names and the file lacks.
    pub positions: Vec<Option<Position>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Way {
    /// What the `way` column calls it.
    pub id: i64,
    pub traits: TraitsId,
    /// Its part of [`Lines::way_nodes`].
    pub nodes: Range<u32>,
}

/// Two consecutive nodes of a way, the lower first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WaySegment {
    pub way: i64,
    pub nodes: [SourceNode; 2],
}

impl WaySegment {
    pub fn new(way: &Way, [a, b]: [SourceNode; 2]) -> Self {
        Self { way: way.id, nodes: [a.min(b), a.max(b)] }
    }
}

impl Lines {
    pub fn ends(&self, segment: WaySegment) -> [Position; 2] {
        segment.nodes.map(|node| self.position(node).unwrap_or_default())
    }

    pub fn way(&self, id: i64) -> Option<&Way> {
        self.ways.binary_search_by_key(&id, |way| way.id).ok().map(|index| &self.ways[index])
    }

    pub fn nodes(&self, way: &Way) -> &[SourceNode] {
        &self.way_nodes[way.nodes.start as usize..way.nodes.end as usize]
    }

    pub fn position(&self, node: SourceNode) -> Option<Position> {
        self.positions[node.0 as usize]
    }

    /// Each two consecutive nodes that are both in the file. Nothing bridges the hole in a clipped way.
    pub fn segments(&self, way: &Way) -> impl Iterator<Item = ([SourceNode; 2], [Position; 2])> {
        let nodes = self.nodes(way).windows(2);
        nodes.filter_map(|pair| Some(([pair[0], pair[1]], [self.position(pair[0])?, self.position(pair[1])?])))
    }
}
