//! The roads of a map, in terms that owe nothing to the file that they came from.

pub mod centreline;
mod country;
mod lines;
pub mod osm;
pub mod tags;
mod traits;

pub use country::Country;
pub use lines::{Lines, SourceNode, TraitsId, Way, WaySegment};
pub use traits::{Access, Milestone, NodeTraits, RoadTraits, Unread, WinterService};

use crate::model::ids::IdVec;
use crate::model::{Diagnostic, Doubt, Villages};

#[derive(Clone, Debug, Default)]
pub struct SourceRoads {
    pub lines: Lines,
    /// Ways that are alike share an entry.
    pub traits: IdVec<TraitsId, RoadTraits>,
    /// Sorted. Most nodes have nothing to say and are left out.
    pub node_traits: Vec<(SourceNode, NodeTraits)>,
    /// Those that bind a lorry.
    pub restrictions: Vec<TurnRestriction>,
    pub villages: Villages,
    pub milestones: Vec<Milestone>,
    /// Of the file, in hexadecimal.
    pub sha256: String,
    /// When the map was cut, as `2026-01-31T20:00:00Z`, if the file says.
    pub date: Option<String>,
    /// What the file leaves in doubt.
    pub warnings: Vec<Diagnostic>,
    pub doubts: Vec<Doubt>,
}

impl SourceRoads {
    pub fn at(&self, node: SourceNode) -> Option<&NodeTraits> {
        let index = self.node_traits.binary_search_by_key(&node, |(node, _)| *node).ok()?;
        Some(&self.node_traits[index].1)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TurnRestriction {
    pub kind: RestrictionKind,
    pub members: Members,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RestrictionKind {
    /// The turn is forbidden.
    No,
    /// Every other turn is forbidden.
    Only,
}

/// The turn that a restriction speaks of. `from` and `to` hold way ids.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Members {
    pub from: Vec<i64>,
    pub via: Via,
    pub to: Vec<i64>,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Via {
    Node(SourceNode),
    Ways(Vec<i64>),
    /// Absent, on no road, or a mixture of nodes and ways.
    Unusable,
}
