//! What exact Roadnet(o) can rule out in a small district, even with one load that never runs out, a whole cycle for
//! every priority and no turns but those at dead ends. Times are rounded down, so a "no" is true.

use super::shortcuts::district;
use super::{Relaxation, Road};
use crate::model::units::Seconds;
use crate::solver::exact::{Piece, PieceEdge, Verdict};

/// Exact Roadnet(o) is asked about no more roads.
pub const MOST_EXACT_ROADS: usize = 300;
const MOST_VEHICLES: u32 = 4;
const WORK: u64 = 10_000_000;

fn milliseconds(time: Seconds) -> u64 {
    (time.0 * 1000.0) as u64
}

impl Relaxation<'_> {
    /// Whether this many vehicles are proven too few.
    pub fn refutes(&self, vehicles: u32) -> bool {
        self.roads_are_indivisible && self.has_no_tours(vehicles, u64::MAX)
    }

    /// Whether it is proven that this many vehicles, with each road in one hand, cannot do with a second less of
    /// treating and deadhead.
    pub fn refutes_less_driving(&self, vehicles: u32, driving: Seconds) -> bool {
        let turning: Seconds = self.demands.iter().map(|demand| demand.turning).sum();
        self.demands.is_empty() || self.has_no_tours(vehicles, milliseconds(driving + turning - Seconds(1.0)))
    }

    fn has_no_tours(&self, vehicles: u32, total: u64) -> bool {
        if self.demands.len() > MOST_EXACT_ROADS
            || vehicles > MOST_VEHICLES
            || !self.demands.iter().all(|demand| demand.is_round_trip)
        {
            return false;
        }
        let edge = |road: &Road| PieceEdge {
            from: road.ends[0],
            to: road.ends[1],
            deadhead: milliseconds(road.least_time().min(self.longest_cycle)),
            treat: None,
        };
        let mut edges: Vec<_> = self.roads.iter().map(edge).collect();
        for demand in self.demands.iter() {
            edges[demand.road].treat = Some(milliseconds(demand.time + demand.turning));
        }
        let piece = Piece {
            vertex_count: self.vertices,
            edges,
            depots: self.depots.clone(),
            vehicles: vehicles as usize,
            limit: milliseconds(self.longest_cycle - self.reload * f64::from(self.always_loads)) + 1,
            total,
        };
        let small = if self.roads.len() <= MOST_EXACT_ROADS { Some(piece) } else { district(&piece, MOST_EXACT_ROADS) };
        small.is_some_and(|piece| matches!(piece.solve(WORK), Verdict::No))
    }
}
