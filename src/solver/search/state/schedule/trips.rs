//! Opening and closing trips, and the depots between them.

use super::Schedule;
use crate::model::ids::DepotId;
use crate::solver::quantities::Ticks;
use crate::solver::route::{self, Route};
use crate::solver::search::state::rows::{Trip, TripId, VehicleId, Visit, VisitId};
use crate::solver::workload::{StopId, TaskId};

/// The drive into which a new trip would go.
#[derive(Clone, Copy)]
pub struct Gap {
    pub from: StopId,
    pub to: StopId,
}

impl Schedule<'_> {
    /// Starts an empty trip at the end of a lap, and returns its depot visit.
    pub fn open_trip(&mut self, vehicle: VehicleId, lap: u32, depot: DepotId) -> VisitId {
        let id = self.trips.ids().rev().find(|&trip| self.trips[trip].vehicle.is_none()).unwrap_or_else(|| {
            self.visits.grow(Visit::default());
            self.trips.grow(Trip::default())
        });
        if self.vehicles[vehicle].is_idle() {
            self.census.account(self.vehicles[vehicle].station, 1);
        }
        let previous = self.trips_of(vehicle).take_while(|&trip| self.trips[trip].lap <= lap).last();
        let next = self.link_trip(vehicle, previous, Some(id));
        let clock = self.vehicles[vehicle].time;
        *self.trips.edit(id) = Trip { vehicle: Some(vehicle), next, lap, depot, clock, ..Trip::default() };
        let (ring, stop) = (self.depot_visit(id), self.workload.depot_stop(depot));
        *self.visits.edit(ring) = Visit { before: ring, after: ring, trip: Some(id), stop, to: stop, leg: Ticks::ZERO };
        self.join_trips(vehicle);
        ring
    }

    /// Of an empty trip.
    pub(super) fn close_trip(&mut self, id: TripId) {
        let vehicle = self.driver(id);
        let previous = self.trips_of(vehicle).take_while(|&trip| trip != id).last();
        self.link_trip(vehicle, previous, self.trips[id].next);
        self.trips.edit(id).vehicle = None;
        let saved = self.trips[id].approach + self.trips[id].homeward + self.visits[self.depot_visit(id)].leg;
        self.edit(vehicle).time -= saved;
        if self.vehicles[vehicle].is_idle() {
            self.census.account(self.vehicles[vehicle].station, -1);
        }
        self.join_trips(vehicle);
        self.check_limit(vehicle);
    }

    fn link_trip(&mut self, vehicle: VehicleId, previous: Option<TripId>, next: Option<TripId>) -> Option<TripId> {
        match previous {
            Some(previous) => std::mem::replace(&mut self.trips.edit(previous).next, next),
            None => std::mem::replace(&mut self.edit(vehicle).first_trip, next),
        }
    }

    /// Has each trip end where the next of its shift begins, and each shift begin and end at home.
    fn join_trips(&mut self, vehicle: VehicleId) {
        if !self.workload.rules.reloads_anywhere {
            return;
        }
        let (workload, pattern) = (self.driven(vehicle), self.pattern(vehicle));
        let home = workload.depot_stop(self.vehicles[vehicle].station.depot);
        let (mut next, mut last_shift) = (self.vehicles[vehicle].first_trip, None);
        while let Some(id) = next {
            let trip = self.trips[id];
            let shift = pattern.shift_of(trip.lap);
            let begins_shift = last_shift.replace(shift) != Some(shift);
            let approach =
                if begins_shift { workload.legs.time(home, workload.depot_stop(trip.depot)) } else { Ticks::ZERO };
            let follower = trip.next.map(|next| self.trips[next]).filter(|next| pattern.shift_of(next.lap) == shift);
            let last_depot = workload.end_of_shift(trip.depot, self.vehicles[vehicle].station.depot);
            let end = workload.depot_stop(follower.map_or(last_depot, |next| next.depot));
            let homeward = if follower.is_none() && end != home { workload.legs.time(end, home) } else { Ticks::ZERO };
            if (approach, homeward) != (trip.approach, trip.homeward) {
                *self.trips.edit(id) = Trip { approach, homeward, ..trip };
                self.edit(vehicle).time += approach + homeward - trip.approach - trip.homeward;
            }
            self.redirect(id, self.visits[self.depot_visit(id)].before, end);
            self.count_work(2);
            next = trip.next;
        }
        self.check_limit(vehicle);
    }

    /// At the end of a lap.
    #[inline]
    pub fn gap(&self, vehicle: VehicleId, lap: u32) -> Gap {
        let home = self.workload.depot_stop(self.vehicles[vehicle].station.depot);
        let mut gap = Gap { from: home, to: home };
        if self.workload.rules.reloads_anywhere {
            let pattern = self.pattern(vehicle);
            let is_in_shift = |&trip: &TripId| pattern.shift_of(self.trips[trip].lap) == pattern.shift_of(lap);
            for trip in self.trips_of(vehicle).filter(is_in_shift) {
                let ring = &self.visits[self.depot_visit(trip)];
                if self.trips[trip].lap > lap {
                    return Gap { to: ring.stop, ..gap };
                }
                gap.from = self.visits[ring.before].stop;
            }
        }
        gap
    }

    /// The best depot at which to load for a task, on the way from one stop to another.
    #[inline]
    pub fn store_for(&self, vehicle: VehicleId, task: TaskId, from: StopId, to: StopId) -> DepotId {
        let (workload, home) = (self.driven(vehicle), self.vehicles[vehicle].station.depot);
        if !workload.rules.reloads_anywhere {
            return home;
        }
        let behind = workload.stops.get(from.0 as usize).map_or(&[][..], |stop| workload.stores(stop.task));
        let near = [home].into_iter().chain(workload.stores(task).iter().chain(behind).copied());
        let detour = |&depot: &DepotId| {
            let depot = workload.depot_stop(depot);
            workload.legs.time(from, depot) + workload.legs.time(depot, to)
        };
        self.count_work(6);
        let stocked = near.filter(|&depot| workload.problem.stocks(depot, workload.tasks[task].duty.method));
        stocked.min_by_key(detour).unwrap_or(home)
    }

    /// Adds a trip at the end of a lap, from the best depot. See `fill` for the stops that it leaves out.
    pub fn add_trip(&mut self, vehicle: VehicleId, lap: u32, stops: &[StopId]) {
        let about = &self.workload.stops;
        if let Some(&decisive) = stops.iter().find(|&&stop| about[stop].material.is_some()).or(stops.first()) {
            let depot = self.store_for(vehicle, about[decisive].task, self.gap(vehicle, lap).from, stops[0]);
            let ring = self.open_trip(vehicle, lap, depot);
            self.fill(ring, stops);
        }
    }

    /// Adds trips from the depots that they name.
    pub fn add_trips(&mut self, vehicle: VehicleId, trips: &[route::Trip]) {
        for trip in trips {
            let ring = self.open_trip(vehicle, trip.lap, trip.depot);
            self.fill(ring, &trip.stops);
        }
    }

    /// Gives trips other stops, each in its place in its cycle.
    pub fn refill<const N: usize>(&mut self, trips: [TripId; N], stops: [&[StopId]; N]) {
        let rings = trips.map(|trip| self.depot_visit(trip));
        for ring in rings {
            while self.visits[ring].after != ring {
                self.unlink(self.visits[ring].after);
            }
        }
        for (ring, stops) in rings.into_iter().zip(stops) {
            self.fill(ring, stops);
        }
    }

    /// Makes stops in an empty trip, less any that it may not make or whose need its lap already meets.
    fn fill(&mut self, ring: VisitId, stops: &[StopId]) {
        let trip = self.visits[ring].trip.expect("a trip is filled while it is open");
        let (vehicle, lap, mut last) = (self.driver(trip), self.trips[trip].lap, ring);
        let workload = self.driven(vehicle);
        for &stop in stops {
            let (need, task) = (workload.stops[stop].need, workload.stops[stop].task);
            if self.visits[self.visit_id(need, lap)].trip.is_none()
                && workload.time(stop) < Ticks::UNREACHABLE
                && self.may_do(vehicle, task)
                && self.may_carry(trip, task)
            {
                last = self.insert(stop, last);
            }
        }
        if last == ring {
            self.close_trip(trip);
        }
    }

    pub fn clear_trip(&mut self, trip: TripId) {
        self.refill([trip], [&[]]);
    }

    /// Empties a vehicle and returns the route that it had.
    pub fn clear_vehicle(&mut self, vehicle: VehicleId) -> Route {
        let route = self.route(vehicle);
        while let Some(trip) = self.vehicles[vehicle].first_trip {
            self.clear_trip(trip);
        }
        route
    }
}
