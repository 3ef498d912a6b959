//! Counts a vehicle's drives over each lane, deadhead included, where `max_passes` limits them.

use rustc_hash::FxHashMap;

use super::schedule::{Schedule, VehicleId};
use crate::ids::Id;
use crate::network::LaneId;
use crate::solver::quantities::Ticks;
use crate::solver::workload::{StopId, Workload};

/// The lanes of legs, remembered because finding a path costs far more than finding its time.
#[derive(Default)]
pub struct Paths(FxHashMap<(StopId, StopId), Box<[LaneId]>>);

impl Paths {
    pub fn lanes(&mut self, workload: &Workload, from: StopId, to: StopId) -> &[LaneId] {
        const MOST_REMEMBERED: usize = 200_000;
        if workload.legs.time(from, to) == Ticks::ZERO {
            return &[];
        }
        if self.0.len() > MOST_REMEMBERED {
            self.0.clear();
        }
        self.0.entry((from, to)).or_insert_with(|| workload.legs.lanes(from, to).collect())
    }
}

#[derive(Default)]
pub struct Passes {
    paths: Paths,
    counts: Vec<u32>,
    driven: Vec<LaneId>,
}

impl Passes {
    /// The drives beyond the limit, over all lanes.
    #[inline]
    pub fn excess(&mut self, schedule: &mut Schedule, vehicle: VehicleId) -> u32 {
        schedule.workload.rules.max_passes.map_or(0, |most| self.count(schedule, vehicle, most))
    }

    fn count(&mut self, schedule: &mut Schedule, vehicle: VehicleId, most: u32) -> u32 {
        let workload = schedule.workload;
        for trip in schedule.trips_of(vehicle) {
            for visit in schedule.visits_of(trip).chain([schedule.depot_visit(trip)]) {
                let (from, to) = (schedule.visits[schedule.visits[visit].before].stop, schedule.visits[visit].stop);
                self.driven.extend(self.paths.lanes(workload, from, to));
                self.driven.extend(workload.treated(to));
            }
        }
        schedule.work += self.driven.len() as u64;
        self.counts.resize(workload.problem.travel.lanes.len(), 0);
        let mut excess = 0;
        for lane in &self.driven {
            self.counts[lane.index()] += 1;
            excess += u32::from(self.counts[lane.index()] > most);
        }
        self.driven.drain(..).for_each(|lane| self.counts[lane.index()] = 0);
        excess
    }
}
