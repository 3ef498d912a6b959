//! The network as a plane drawing: bridges and tunnels become vertices that allow no turn.

use super::RoadId;
use crate::units::Position;

/// Vertices are numbered as in the network, and the crossings follow.
#[derive(Clone, Debug, Default)]
pub struct PlanarGraph {
    pub positions: Vec<Position>,
    /// The roads that pass over or under each other at each crossing.
    pub crossings: Vec<Vec<RoadId>>,
    pub edges: Vec<PlanarEdge>,
}

/// A road, or the piece of it between crossings.
#[derive(Clone, Debug)]
pub struct PlanarEdge {
    pub road: RoadId,
    pub from: usize,
    pub to: usize,
    pub line: Vec<Position>,
}

impl PlanarGraph {
    /// The number of the first vertex that is a crossing.
    pub fn first_crossing(&self) -> usize {
        self.positions.len() - self.crossings.len()
    }
}
