//! The result of the stage. It depends on the extract alone, so no setting makes a cached copy stale.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Tags;
use crate::units::Position;

/// A node of a highway, by its place in [`Extract::positions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct OsmNode(pub u32);

/// A set of tags, by its place in [`Extract::tag_sets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TagsId(pub u32);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Extract {
    /// Of the file, in hexadecimal.
    pub sha256: String,
    /// When the map was cut, as `2026-01-31T20:00:00Z`, if the file says.
    pub date: Option<String>,
    /// Every way with a `highway` tag, sorted by id.
    pub ways: Vec<Way>,
    /// Ways with equal tags share one set.
    pub tag_sets: Vec<Tags>,
    /// `None` for a node that a way names and the file lacks.
    pub positions: Vec<Option<Position>>,
    /// The nodes with a `barrier` tag.
    pub barriers: Vec<(OsmNode, Tags)>,
    pub restrictions: Vec<Restriction>,
    pub(super) way_nodes: Vec<OsmNode>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Way {
    pub id: i64,
    pub tags: TagsId,
    pub(super) nodes: Range<u32>,
}

/// A turn restriction. `from` and `to` hold way ids.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Restriction {
    pub tags: Tags,
    pub from: Vec<i64>,
    pub via: Via,
    pub to: Vec<i64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Via {
    Node(OsmNode),
    Ways(Vec<i64>),
    /// Absent, on no highway, or a mixture of nodes and ways.
    Unusable,
}

impl Extract {
    pub fn way(&self, id: i64) -> Option<&Way> {
        self.ways.binary_search_by_key(&id, |way| way.id).ok().map(|index| &self.ways[index])
    }

    pub fn nodes(&self, way: &Way) -> &[OsmNode] {
        &self.way_nodes[way.nodes.start as usize..way.nodes.end as usize]
    }

    pub fn position(&self, node: OsmNode) -> Option<Position> {
        self.positions[node.0 as usize]
    }

    /// Each two consecutive nodes that are both in the file. Nothing bridges the hole in a clipped way.
    pub fn segments(&self, way: &Way) -> impl Iterator<Item = ([OsmNode; 2], [Position; 2])> {
        let nodes = self.nodes(way).windows(2);
        nodes.filter_map(|pair| Some(([pair[0], pair[1]], [self.position(pair[0])?, self.position(pair[1])?])))
    }
}
