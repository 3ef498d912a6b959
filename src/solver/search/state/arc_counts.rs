//! Counts a vehicle's drives over each arc, deadhead included, where `max_passes` limits them.

use rustc_hash::FxHashMap;

use super::{Schedule, VehicleId};
use crate::ids::{ArcId, Id};
use crate::solver::quantities::Ticks;
use crate::solver::workload::{StopId, Workload};

/// The arcs of legs, remembered because finding a path costs far more than finding its time.
#[derive(Default)]
pub struct Paths(FxHashMap<(StopId, StopId), Box<[ArcId]>>);

impl Paths {
    pub fn arcs(&mut self, workload: &Workload, from: StopId, to: StopId) -> &[ArcId] {
        const MOST_REMEMBERED: usize = 200_000;
        if workload.legs.time(from, to) == Ticks::ZERO {
            return &[];
        }
        if self.0.len() > MOST_REMEMBERED {
            self.0.clear();
        }
        self.0.entry((from, to)).or_insert_with(|| workload.legs.arcs(from, to).collect())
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
        for trip in schedule.trips_of(vehicle) {
            for visit in schedule.visits_of(trip).chain([schedule.depot_visit(trip)]) {
                let (from, to) =
                    (schedule.visits()[schedule.visits()[visit].before].stop, schedule.visits()[visit].stop);
                self.driven.extend(self.paths.arcs(workload, from, to));
                self.driven.extend(workload.treated(to));
            }
        }
        schedule.count_work(self.driven.len());
        self.counts.resize(workload.problem.travel.arcs.len(), 0);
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
