//! Every edit of a schedule, with the bookkeeping that keeps its invariants.

use super::{Schedule, TallyId};
use crate::ids::{DepotId, Id, PriorityId};
use crate::solver::previous::OldVehicle;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::{Penalties, Route};
use crate::solver::search::state::rows::{Trip, TripId, Vehicle, VehicleId, Visit, VisitId};
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{StopId, TaskId};

impl Schedule<'_> {
    /// A vehicle with no trips: the one that carries on this old vehicle, if there is one.
    pub fn idle_vehicle(&mut self, old: Option<OldVehicle>) -> VehicleId {
        let idle = |&id: &VehicleId| self.vehicles[id].is_idle() && self.vehicles[id].old == old;
        self.vehicles.ids().find(idle).unwrap_or_else(|| {
            for _ in 0..self.workload.rules.waits.len() {
                self.tallies.grow(0);
            }
            self.penalties.push(Penalties::default());
            self.vehicles.push(Vehicle { old, ..Vehicle::default() })
        })
    }

    /// Sets an idle vehicle's depot and pattern.
    pub fn station(&mut self, id: VehicleId, depot: DepotId, pattern: PatternId) {
        let limit = self.workload.patterns[pattern].cycle;
        let vehicle = self.edit(id);
        debug_assert!(vehicle.is_idle());
        *vehicle = Vehicle { depot, pattern, limit, old: vehicle.old, ..Vehicle::default() };
        self.timing.forget(id);
    }

    /// Starts an empty trip at the end of a lap, and returns its depot visit.
    pub fn open_trip(&mut self, vehicle: VehicleId, lap: u32) -> VisitId {
        let id = self.trips.ids().rev().find(|&trip| self.trips[trip].vehicle.is_none()).unwrap_or_else(|| {
            self.visits.grow(Visit::default());
            self.trips.grow(Trip::default())
        });
        let previous = self.trips_of(vehicle).take_while(|&trip| self.trips[trip].lap <= lap).last();
        let next = self.link_trip(vehicle, previous, Some(id));
        *self.trips.edit(id) = Trip { vehicle: Some(vehicle), next, lap, ..Trip::default() };
        let reload = self.workload.method.reload;
        self.edit(vehicle).time += reload;
        let (ring, stop) = (self.depot_visit(id), self.workload.depot_stop(self.vehicles[vehicle].depot));
        *self.visits.edit(ring) = Visit { before: ring, after: ring, trip: Some(id), stop, leg: Ticks::ZERO };
        ring
    }

    /// Adds a trip at the end of a lap, less any stop whose need that lap already meets.
    pub fn add_trip(&mut self, vehicle: VehicleId, lap: u32, stops: &[StopId]) {
        let mut last = None;
        for &stop in stops {
            if self.visits[self.visit_id(self.workload.stops[stop].need, lap)].trip.is_none() {
                let after = last.unwrap_or_else(|| self.open_trip(vehicle, lap));
                last = Some(self.insert(stop, after));
            }
        }
    }

    fn link_trip(&mut self, vehicle: VehicleId, previous: Option<TripId>, next: Option<TripId>) -> Option<TripId> {
        match previous {
            Some(previous) => std::mem::replace(&mut self.trips.edit(previous).next, next),
            None => std::mem::replace(&mut self.edit(vehicle).first_trip, next),
        }
    }

    fn close_trip(&mut self, id: TripId) {
        let vehicle = self.driver(id);
        let previous = self.trips_of(vehicle).take_while(|&trip| trip != id).last();
        self.link_trip(vehicle, previous, self.trips[id].next);
        self.trips.edit(id).vehicle = None;
        let reload = self.workload.method.reload;
        self.edit(vehicle).time -= reload;
        self.check_limit(vehicle);
    }

    pub fn insert(&mut self, stop: StopId, before: VisitId) -> VisitId {
        let Visit { after, trip, stop: from, leg: direct, .. } = self.visits[before];
        let trip = trip.expect("a stop is inserted after a visit that is made");
        let id = self.visit_id(self.workload.stops[stop].need, self.trips[trip].lap);
        let legs = &self.workload.legs;
        let (there, on) = (legs.time(from, stop), legs.time(stop, self.visits[after].stop));
        *self.visits.edit(id) = Visit { before, after, trip: Some(trip), stop, leg: on };
        let previous = self.visits.edit(before);
        (previous.after, previous.leg) = (id, there);
        self.visits.edit(after).before = id;
        let load = self.workload.added_load(from, stop, None, self.visits[after].stop);
        self.account(trip, [from, stop, self.visits[after].stop], 1, there + on - direct, load);
        id
    }

    /// Removes a visit, and its trip if that leaves it empty.
    fn remove(&mut self, id: VisitId) {
        let Visit { before, after, trip, stop, leg } = self.visits[id];
        let Some(trip) = trip else { return };
        let direct = self.workload.legs.time(self.visits[before].stop, self.visits[after].stop);
        self.visits.edit(id).trip = None;
        let previous = self.visits.edit(before);
        let saved = previous.leg + leg - direct;
        (previous.after, previous.leg) = (after, direct);
        self.visits.edit(after).before = before;
        let load = self.workload.added_load(self.visits[before].stop, stop, None, self.visits[after].stop);
        let stops = [self.visits[before].stop, stop, self.visits[after].stop];
        self.account(trip, stops, -1, Ticks::ZERO - saved, Load::ZERO - load);
        if before == after {
            self.close_trip(trip);
        }
    }

    pub fn remove_task(&mut self, task: TaskId) {
        for visit in self.slots_of(task) {
            self.remove(visit);
        }
    }

    /// Gives a trip its own stops in another order.
    pub fn reorder(&mut self, trip: TripId, stops: &[StopId]) {
        let (vehicle, lap, depot) = (self.driver(trip), self.trips[trip].lap, self.depot_visit(trip));
        if self.workload.method.counts_driven {
            self.clear_trip(trip);
            return self.add_trip(vehicle, lap, stops);
        }
        let (mut last, mut added, mut u_turns) = (depot, Ticks::ZERO, 0);
        for index in 0..=stops.len() {
            let next = stops.get(index).map_or(depot, |&stop| self.visit_id(self.workload.stops[stop].need, lap));
            if self.visits[last].after != next {
                let [from, to, old] = [last, next, self.visits[last].after].map(|visit| self.visits[visit].stop);
                let leg = self.workload.legs.time(from, to);
                u_turns += self.workload.u_turns(from, to) - self.workload.u_turns(from, old);
                let visit = self.visits.edit(last);
                added += leg - visit.leg;
                (visit.after, visit.leg) = (next, leg);
                self.visits.edit(next).before = last;
            }
            last = next;
        }
        self.edit(vehicle).time += added;
        self.edit(vehicle).u_turns += u_turns;
        self.check_limit(vehicle);
        self.count_work(stops.len() / 2);
    }

    /// Of all a trip's legs.
    pub fn weight(&self, trip: TripId) -> Ticks {
        let aversion = self.workload.rules.u_turn_aversion.0;
        let weight = |&Visit { stop, after, leg, .. }| {
            leg + Ticks(aversion * self.workload.u_turns(stop, self.visits[after].stop))
        };
        self.visits_of(trip).chain([self.depot_visit(trip)]).map(|visit| weight(&self.visits[visit])).sum()
    }

    pub fn clear_trip(&mut self, trip: TripId) {
        let depot = self.depot_visit(trip);
        for _ in 0..self.trips[trip].visits {
            self.remove(self.visits[depot].after);
        }
    }

    /// Empties a vehicle and returns the route that it had.
    pub fn clear_vehicle(&mut self, vehicle: VehicleId) -> Route {
        let route = self.route(vehicle);
        while let Some(trip) = self.vehicles[vehicle].first_trip {
            self.clear_trip(trip);
        }
        route
    }

    /// Books a stop between two others in (+1) or out (-1), with the changes in deadhead and load.
    #[inline]
    fn account(&mut self, trip: TripId, [from, stop, to]: [StopId; 3], sign: i32, deadhead: Ticks, load: Load) {
        let u_turns =
            self.workload.u_turns(from, stop) + self.workload.u_turns(stop, to) - self.workload.u_turns(from, to);
        let stop = &self.workload.stops[stop];
        let time = Ticks(stop.time.0 * i64::from(sign));
        let id = self.driver(trip);
        let overload = self.overload(self.trips[trip].load + load) - self.overload(self.trips[trip].load);
        let trip = self.trips.edit(trip);
        trip.visits = trip.visits.wrapping_add_signed(sign);
        trip.load += load;

        self.borders.account(stop.task, id, sign);
        let home = self.home(stop.task);
        let vehicle = self.edit(id);
        vehicle.time += time + deadhead;
        vehicle.u_turns += u_turns * i64::from(sign);
        vehicle.overload += overload;
        *if home.is_some() && home == vehicle.old { &mut vehicle.kept } else { &mut vehicle.adopted } += time;

        let tally = self.tallies.edit(self.tally_id(id, self.workload.tasks[stop.task].priority));
        *tally = tally.wrapping_add_signed(sign);
        if *tally <= 1 && self.vehicles[id].pattern == PatternId::PLAIN {
            let rules = self.workload.rules;
            let present = rules.waits.ids().filter(|&priority| self.tallies[self.tally_id(id, priority)] > 0);
            self.vehicles[id].limit =
                present.map(|priority| rules.single_pass_limit(priority)).min().unwrap_or(rules.shift);
        }
        self.check_limit(id);
        self.count_work(4);
    }

    fn tally_id(&self, vehicle: VehicleId, priority: PriorityId) -> TallyId {
        TallyId::new(vehicle.index() * self.workload.rules.waits.len() + priority.index())
    }

    #[inline]
    fn check_limit(&mut self, id: VehicleId) {
        let vehicle = &mut self.vehicles[id];
        if vehicle.pattern == PatternId::PLAIN {
            vehicle.lateness = vehicle.time.over(vehicle.limit);
        } else {
            self.timing.forget(id);
        }
    }

    #[inline]
    fn edit(&mut self, id: VehicleId) -> &mut Vehicle {
        if !self.touched.iter().rev().any(|&(touched, _)| touched == id) {
            self.touched.push((id, self.vehicles[id]));
        }
        &mut self.vehicles[id]
    }

    /// Brings a vehicle's timing and lateness up to date, in time linear in its visits.
    #[inline]
    pub fn time_laps(&mut self, vehicle: VehicleId) {
        if self.vehicles[vehicle].pattern != PatternId::PLAIN && !self.timing.is_current(vehicle) {
            let mut timing = std::mem::take(&mut self.timing);
            self.vehicles[vehicle].lateness = timing.update(self, vehicle);
            self.timing = timing;
        }
    }

    /// Brings the lateness of every edited vehicle up to date.
    pub fn settle(&mut self) {
        for index in 0..self.touched.len() {
            self.time_laps(self.touched[index].0);
        }
    }

    pub fn commit(&mut self) {
        self.settle();
        self.touched.clear();
        self.visits.commit();
        self.trips.commit();
        self.tallies.commit();
        self.borders.commit();
    }

    pub fn roll_back(&mut self) {
        for (id, vehicle) in self.touched.drain(..) {
            self.vehicles[id] = vehicle;
            self.timing.forget(id);
        }
        self.visits.roll_back();
        self.trips.roll_back();
        self.tallies.roll_back();
        self.borders.roll_back();
    }
}
