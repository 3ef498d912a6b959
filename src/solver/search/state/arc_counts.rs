//! Counts a vehicle's drives over each arc, deadhead included, where `max_passes` limits them.

use rustc_hash::FxHashMap;

use super::{Schedule, VehicleId};
use crate::model::ids::{ArcId, Id, KindId};
use crate::solver::quantities::Ticks;
use crate::solver::workload::{StopId, Workload};

/// The arcs of legs, remembered because finding a path costs far more than finding its time.
#[derive(Default)]
pub struct Paths(FxHashMap<(u32, StopId, StopId), Box<[ArcId]>>);

impl Paths {
    pub fn arcs(&mut self, workload: &Workload, kind: KindId, from: StopId, to: StopId) -> &[ArcId] {
        const MOST_REMEMBERED: usize = 200_000;
        let legs = workload.driven_by(kind).legs;
        if legs.time(from, to) == Ticks::ZERO {
            return &[];
        }
        if self.0.len() > MOST_REMEMBERED {
            self.0.clear();
        }
        self.0.entry((workload.kinds[kind].profile, from, to)).or_insert_with(|| legs.arcs(from, to).collect())
    }
}

#[derive(Default)]
pub struct ArcCounts {
    paths: Paths,
    counts: Vec<u32>,
    driven: Vec<ArcId>,
}

impl ArcCounts {
    /// The drives beyond the limit, over all arcs.
    #[inline]
    pub fn excess(&mut self, schedule: &Schedule, vehicle: VehicleId) -> u32 {
        schedule.workload().rules.max_passes.map_or(0, |most| self.count(schedule, vehicle, most))
    }

    fn count(&mut self, schedule: &Schedule, vehicle: VehicleId, most: u32) -> u32 {
        let workload = schedule.workload();
        let route = schedule.route(vehicle);
        for (from, to) in route.legs(workload) {
            self.driven.extend(self.paths.arcs(workload, route.station.kind, from, to));
            self.driven.extend(workload.treated(to));
        }
        schedule.count_work(self.driven.len());
        self.counts.resize(2 * workload.problem.road_lengths.len(), 0);
        let mut excess = 0;
        for arc in &self.driven {
            self.counts[arc.index()] += 1;
            excess += u32::from(self.counts[arc.index()] > most);
        }
        for arc in self.driven.drain(..) {
            self.counts[arc.index()] = 0;
        }
        excess
    }
}
