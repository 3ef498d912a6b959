//! Roadnet(o) for the lower bound: a small network, with no reload or repeat.

use super::meter::{Limits, Meter};
use super::roads::{Roads, Tour};
use super::untimed::{self, Cover, Terms};
use super::verdict::Verdict;

/// Pieces are solved side by side, so each keeps its tables small.
const MEMORY_BYTES: usize = 256 << 20;

/// A two-way road of a piece. Loops, parallel roads and costs of 0 are fine.
#[derive(Clone, Copy, Debug)]
pub struct PieceEdge {
    pub from: usize,
    pub to: usize,
    /// The cost of one drive that treats nothing.
    pub deadhead: u64,
    /// The cost of treating both directions, if the road is maintained.
    pub treat: Option<u64>,
}

/// Can this many vehicles treat the maintained edges, each edge by one vehicle?
#[derive(Clone, Debug)]
pub struct Piece {
    pub vertex_count: usize,
    pub edges: Vec<PieceEdge>,
    /// The vertices at which any of the vehicles may be based.
    pub depots: Vec<usize>,
    pub vehicles: usize,
    /// The most that one tour may cost.
    pub limit: u64,
    /// The most that all tours together may cost.
    pub total: u64,
}

impl Piece {
    /// Decides the piece within a fixed amount of work.
    ///
    /// A tour drives each edge that it maintains once each way, and at times once more as deadhead.
    pub fn solve(&self, work: u64) -> Verdict<Vec<Tour>> {
        let roads = Roads::new(self.vertex_count, self.edges.iter().map(|edge| (edge.from, edge.to, edge.deadhead)));
        let mut depots: Vec<usize> = self.depots.iter().copied().filter(|&at| !roads.around[at].is_empty()).collect();
        depots.sort_unstable();
        depots.dedup();
        Meter::new(Limits { time: None, memory_bytes: MEMORY_BYTES }).within(work, |meter| {
            let Ok(fleets) = untimed::fleets(&depots, self.vehicles, self.limit, meter) else {
                return Verdict::Undecided;
            };
            let terms = self.edges.iter().map(|edge| Terms::free(edge.treat)).collect();
            Verdict::from(Cover { roads: &roads, terms, fleets, total: self.total }.solve(meter))
        })
    }
}
