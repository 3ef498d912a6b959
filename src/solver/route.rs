//! A vehicle's cycle as plain data: what goes into a search and what comes out.

use super::quantities::Ticks;
use super::rhythm::RhythmId;
use super::workload::{StopId, TaskId, Workload};
use crate::ids::{DepotId, id};
use crate::network::LaneId;

id!(
    /// A vehicle of the previous plan.
    Tag
);

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub depot: DepotId,
    pub rhythm: RhythmId,
    /// In driving order. None is empty.
    pub trips: Vec<Trip>,
    pub tag: Option<Tag>,
    pub prices: Prices,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    pub lap: u32,
    pub stops: Vec<StopId>,
}

/// What the search currently charges a vehicle for each tick over a limit, and for each tick's worth of overload.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prices {
    pub lateness: f64,
    pub overload: f64,
}

impl Default for Prices {
    fn default() -> Self {
        Self { lateness: 2.0, overload: 2.0 }
    }
}

impl Prices {
    /// Prices rise far faster than they fall, so each cooling starts by lowering them, or the routes would freeze.
    pub fn relax(&mut self) {
        let start = Self::default();
        *self = Self { lateness: self.lateness.min(start.lateness), overload: self.overload.min(start.overload) };
    }

    pub fn max(self, other: Self) -> Self {
        Self { lateness: self.lateness.max(other.lateness), overload: self.overload.max(other.overload) }
    }
}

impl Route {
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

    /// Every lane driven, and whether it is treated.
    pub fn lanes(&self, workload: &Workload, depot: DepotId) -> Vec<(LaneId, bool)> {
        let (depot, mut lanes) = (workload.depot_stop(depot), Vec::new());
        for (from, to) in self.legs(depot) {
            lanes.extend(workload.legs.lanes(from, to).map(|lane| (lane, false)));
            lanes.extend(workload.treated(to).iter().map(|&lane| (lane, true)));
        }
        lanes
    }
}
