//! A vehicle's cycle as plain data: what goes into a search and what comes out.

use super::previous::OldVehicle;
use super::quantities::Ticks;
use super::solution::{self, Cycle, Drive};
use super::workload::patterns::PatternId;
use super::workload::{StopId, TaskId, Workload};
use crate::ids::DepotId;

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub depot: DepotId,
    pub pattern: PatternId,
    /// In driving order. None is empty.
    pub trips: Vec<Trip>,
    pub old: Option<OldVehicle>,
    pub penalties: Penalties,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    pub lap: u32,
    pub stops: Vec<StopId>,
}

/// What the search currently charges a vehicle for each tick over a limit, and for each tick's worth of overload.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Penalties {
    pub lateness: f64,
    pub overload: f64,
}

impl Default for Penalties {
    fn default() -> Self {
        Self { lateness: 2.0, overload: 2.0 }
    }
}

impl Penalties {
    /// Penalties rise far faster than they fall, so each cooling starts by lowering them, or the routes would freeze.
    pub fn relax(&mut self) {
        let start = Self::default();
        *self = Self { lateness: self.lateness.min(start.lateness), overload: self.overload.min(start.overload) };
    }

    pub fn max(self, other: Self) -> Self {
        Self { lateness: self.lateness.max(other.lateness), overload: self.overload.max(other.overload) }
    }
}

impl Route {
    /// A new vehicle's.
    pub fn new(depot: DepotId, pattern: PatternId, trips: Vec<Trip>) -> Self {
        Self { depot, pattern, trips, old: None, penalties: Penalties::default() }
    }

    pub fn stop_count(&self) -> usize {
        self.trips.iter().map(|trip| trip.stops.len()).sum()
    }

    /// The median of its stops in the dissection's order, which lies amid its roads.
    pub fn centre(&self) -> StopId {
        let mut stops: Vec<_> = self.stops().collect();
        let middle = stops.len() / 2;
        *stops.select_nth_unstable(middle).1
    }

    pub fn cycle(&self, workload: &Workload) -> Cycle {
        let trip = |trip: &Trip| solution::Trip {
            shift: workload.patterns[self.pattern].shift_of(trip.lap),
            drives: trip.drives(workload, self.depot),
        };
        let trips = self.trips.iter().map(trip).collect();
        Cycle {
            kind: workload.kind,
            depot: self.depot,
            old: self.old,
            is_as_before: false,
            trips,
            time: self.time(workload),
        }
    }

    pub fn stops(&self) -> impl Iterator<Item = StopId> {
        self.trips.iter().flat_map(|trip| trip.stops.iter().copied())
    }

    /// Its tasks, sorted, each once.
    pub fn tasks(&self, workload: &Workload) -> Vec<TaskId> {
        let mut tasks: Vec<_> = self.stops().map(|stop| workload.stops[stop].task).collect();
        tasks.sort();
        tasks.dedup();
        tasks
    }

    pub fn time(&self, workload: &Workload) -> Ticks {
        let treating: Ticks = self.stops().map(|stop| workload.stops[stop].time).sum();
        let legs = self.trips.iter().flat_map(|trip| trip.legs(workload.depot_stop(self.depot)));
        let loading = Ticks(workload.method.reload.0 * self.trips.len() as i64);
        loading + treating + legs.map(|(from, to)| workload.legs.time(from, to)).sum()
    }
}

impl Trip {
    /// Each drive from one stop to the next, from the depot and back to it.
    pub fn legs(&self, depot: StopId) -> impl Iterator<Item = (StopId, StopId)> {
        let stops = || self.stops.iter().copied();
        [depot].into_iter().chain(stops()).zip(stops().chain([depot]))
    }

    pub fn drives(&self, workload: &Workload, depot: DepotId) -> Vec<Drive> {
        let mut drives = Vec::new();
        for (from, to) in self.legs(workload.depot_stop(depot)) {
            drives.extend(workload.legs.arcs(from, to).map(|arc| Drive { arc, job: None }));
            for &arc in workload.treated(to) {
                drives.push(Drive { arc, job: Some(workload.task_of(to).job) });
            }
        }
        drives
    }
}
