//! Which roads meet where, and in what order. The network, the solver and the plan all count complaints on this.

use super::ids::{ArcId, IdVec, VertexId};

#[derive(Clone, Debug, Default)]
pub struct Junctions {
    /// Where each arc leads.
    pub ends: IdVec<ArcId, VertexId>,
    /// The arcs that lead away from each vertex, legal or not, each followed by the next turn to the kerb side.
    pub exits: IdVec<VertexId, Vec<ArcId>>,
    pub is_legal: IdVec<ArcId, bool>,
}

impl Junctions {
    pub fn start(&self, arc: ArcId) -> VertexId {
        self.ends[arc.reversed()]
    }
}
