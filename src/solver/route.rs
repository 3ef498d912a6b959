//! A vehicle's cycle as plain data: what goes into a search and what comes out.

use super::previous::OldVehicle;
use super::problem::Station;
use super::quantities::{Price, Ticks};
use super::solution::{self, Cycle, Drive};
use super::workload::patterns::{Pattern, PatternId};
use super::workload::{StopId, TaskId, Workload};
use crate::model::ids::{DepotId, MethodId};

#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub station: Station,
    pub pattern: PatternId,
    /// In driving order. None is empty.
    pub trips: Vec<Trip>,
    pub old: Option<OldVehicle>,
    pub penalties: Penalties,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Trip {
    pub lap: u32,
    /// Where it loads. It ends where the next trip of its shift begins, or else at home.
    pub depot: DepotId,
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
    pub fn relax(&mut self) {
        let start = Self::default();
        *self = Self { lateness: self.lateness.min(start.lateness), overload: self.overload.min(start.overload) };
    }
}

impl Route {
    /// A new vehicle's.
    pub fn new(station: Station, pattern: PatternId, trips: Vec<Trip>) -> Self {
        Self { station, pattern, trips, old: None, penalties: Penalties::default() }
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

    pub fn pattern<'w>(&self, workload: &'w Workload) -> &'w Pattern {
        &workload.kinds[self.station.kind].patterns[self.pattern]
    }

    /// The longest that its cycle may be, if it makes these stops.
    pub fn limit(&self, workload: &Workload, stops: impl Iterator<Item = StopId>) -> Ticks {
        let shift = workload.problem.kinds[self.station.kind].shift;
        let shifts = Ticks(shift.0 * i64::from(self.pattern(workload).shifts));
        let once = stops.filter(|_| self.pattern == PatternId::PLAIN);
        once.map(|stop| workload.task_of(stop).single_pass_limit).fold(shifts, Ticks::min)
    }

    /// The depots at which a trip begins and ends.
    pub fn ends(&self, workload: &Workload, trip: usize) -> [StopId; 2] {
        let next = self.trips.get(trip + 1).filter(|_| self.is_same_shift(workload, trip, trip + 1));
        let own = self.trips[trip].depot;
        [own, next.map_or(workload.end_of_shift(own, self.station.depot), |next| next.depot)]
            .map(|at| workload.depot_stop(at))
    }

    fn is_same_shift(&self, workload: &Workload, a: usize, b: usize) -> bool {
        let pattern = self.pattern(workload);
        pattern.shift_of(self.trips[a].lap) == pattern.shift_of(self.trips[b].lap)
    }

    /// The drive from home to a store, before a trip that begins a shift there.
    fn approach(&self, workload: &Workload, trip: usize) -> Option<(StopId, StopId)> {
        let (home, store) = (self.station.depot, self.trips[trip].depot);
        let begins_shift = trip == 0 || !self.is_same_shift(workload, trip - 1, trip);
        (home != store && begins_shift).then(|| (workload.depot_stop(home), workload.depot_stop(store)))
    }

    /// The drive home from an outpost, after a trip that ends a shift there.
    fn homeward(&self, workload: &Workload, trip: usize) -> Option<(StopId, StopId)> {
        let (home, end) = (self.station.depot, workload.end_of_shift(self.trips[trip].depot, self.station.depot));
        let ends_shift = || trip + 1 == self.trips.len() || !self.is_same_shift(workload, trip, trip + 1);
        (home != end && ends_shift()).then(|| (workload.depot_stop(end), workload.depot_stop(home)))
    }

    /// Each drive of a trip from one stop to the next, between its depots.
    pub fn legs_of(&self, workload: &Workload, trip: usize) -> impl Iterator<Item = (StopId, StopId)> + use<'_> {
        let ([start, end], stops) = (self.ends(workload, trip), self.trips[trip].stops.iter().copied());
        [start].into_iter().chain(stops.clone()).zip(stops.chain([end]))
    }

    /// Each drive of the first trips, and those between home and a store.
    pub fn legs_until(&self, workload: &Workload, trips: usize) -> impl Iterator<Item = (StopId, StopId)> {
        (0..trips).flat_map(move |trip| {
            self.approach(workload, trip)
                .into_iter()
                .chain(self.legs_of(workload, trip))
                .chain(self.homeward(workload, trip))
        })
    }

    pub fn legs(&self, workload: &Workload) -> impl Iterator<Item = (StopId, StopId)> {
        self.legs_until(workload, self.trips.len())
    }

    pub fn cycle(&self, workload: &Workload) -> Cycle {
        let legs = workload.driven_by(self.station.kind).legs;
        let drives = |(from, to): (StopId, StopId)| {
            let treated =
                workload.treated(to).iter().map(move |&arc| Drive { arc, job: Some(workload.task_of(to).job) });
            legs.arcs(from, to).map(|arc| Drive { arc, job: None }).chain(treated)
        };
        let mut trips = Vec::new();
        for (index, trip) in self.trips.iter().enumerate() {
            let shift = self.pattern(workload).shift_of(trip.lap);
            if let Some(leg) = self.approach(workload, index) {
                trips.push(solution::Trip { shift, depot: self.station.depot, drives: drives(leg).collect() });
            }
            let own = self.legs_of(workload, index).flat_map(drives).collect();
            trips.push(solution::Trip { shift, depot: trip.depot, drives: own });
            if let Some(leg) = self.homeward(workload, index) {
                trips.push(solution::Trip { shift, depot: trip.depot, drives: drives(leg).collect() });
            }
        }
        Cycle { station: self.station, old: self.old, is_as_before: false, trips, time: self.time(workload) }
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
        let driven = workload.driven_by(self.station.kind);
        let treating: Ticks = self.stops().map(|stop| driven.time(stop)).sum();
        let loading: Ticks = self.trips.iter().map(|trip| workload.reload(trip.material(workload))).sum();
        loading + treating + self.legs(workload).map(|(from, to)| driven.legs.time(from, to)).sum()
    }
}

impl Trip {
    pub fn material(&self, workload: &Workload) -> Option<MethodId> {
        self.stops.iter().find_map(|&stop| workload.stops[stop].material)
    }
}

pub fn price(workload: &Workload, routes: &[Route]) -> Price {
    Price(routes.iter().map(|route| workload.problem.kinds[route.station.kind].price.0).sum())
}
