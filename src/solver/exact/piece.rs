//! Roadnet(o) for the pipeline: the roads of a few neighbouring vehicles, where no reload or repeat binds.

use std::time::Instant;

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
    pub total_limit: Option<u64>,
}

impl Piece {
    /// Decides the piece within a fixed amount of work, and spends what is left of it on lowering the total cost.
    ///
    /// A tour drives each edge that it maintains once each way, and at times once more as deadhead. Vehicles that
    /// are not needed get no tour.
    pub fn solve(&self, work: u64, deadline: Option<Instant>) -> Verdict<Vec<Tour>> {
        let time = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let roads = Roads::new(self.vertex_count, self.edges.iter().map(|edge| (edge.from, edge.to, edge.deadhead)));
        let mut depots: Vec<usize> = self.depots.iter().copied().filter(|&at| !roads.around[at].is_empty()).collect();
        depots.sort_unstable();
        depots.dedup();
        Meter::new(Limits { time, memory_bytes: MEMORY_BYTES }).within(work, |meter| {
            let Ok(fleets) = untimed::fleets(&depots, self.vehicles, self.limit, meter) else {
                return Verdict::Undecided;
            };
            let terms = self.edges.iter().map(|edge| Terms::free(edge.treat)).collect();
            let mut cover = Cover { roads: &roads, terms, fleets, total: self.total_limit.unwrap_or(u64::MAX) };
            let mut tours = match Verdict::from(cover.solve(meter)) {
                Verdict::Yes(tours) => tours,
                other => return other,
            };
            while let Some(less) = tours.iter().map(|tour| self.cost(tour)).sum::<u64>().checked_sub(1) {
                cover.total = less;
                let Ok(Some(cheaper)) = cover.solve(meter) else { break };
                tours = cheaper;
            }
            tours.retain(|tour| !tour.maintains.is_empty());
            Verdict::Yes(tours)
        })
    }

    pub fn cost(&self, tour: &Tour) -> u64 {
        let driven: u64 = tour.walk.iter().map(|drive| self.edges[drive.edge].deadhead).sum();
        let maintained = tour.maintains.iter().map(|&edge| self.edges[edge]);
        maintained.fold(driven, |cost, edge| cost + edge.treat.unwrap_or(0) - 2 * edge.deadhead)
    }
}
