//! The routes under search, as linked lists with running totals. Every edit takes constant time and can be undone.

use std::cell::Cell;

use super::borders::Borders;
use super::journal::Journaled;
use super::rows::{Trip, TripId, Vehicle, VehicleId, Visit, VisitId};
use super::timing::Timing;
use crate::ids::{DepotId, Id, IdVec, PriorityId, id};
use crate::solver::previous::OldVehicle;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::{self, Penalties, Route};
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::patterns::{Pattern, PatternId};
use crate::solver::workload::{StopId, TaskId, Workload};

id!(
    /// One priority in one vehicle.
    TallyId
);

/// Invariants:
///
/// - The visits of a trip form a ring through its depot visit, and each holds the deadhead to the next.
/// - A trip in use has a visit, except between `open_trip` and the next `insert`. A vehicle's trips are in order of lap.
/// - A need is met at most once in a lap.
/// - The totals of trips and vehicles are those of their visits. Lateness with laps is current after `settle`.
pub struct Schedule<'a> {
    workload: &'a Workload<'a>,
    visits: Journaled<VisitId, Visit>,
    trips: Journaled<TripId, Trip>,
    vehicles: IdVec<VehicleId, Vehicle>,
    penalties: IdVec<VehicleId, Penalties>,
    /// Each vehicle edited since the last commit, as it was then.
    touched: Vec<(VehicleId, Vehicle)>,
    timing: Timing,
    borders: Borders<'a>,
    work: Cell<u64>,
    overload_surcharge: Load,
    tallies: Journaled<TallyId, u32>,
    /// Each task's vehicle in the previous plan. Empty on a fresh start.
    homes: &'a [Option<OldVehicle>],
    max_laps: u32,
    first_depot_visit: u32,
}

impl<'a> Schedule<'a> {
    pub fn new(workload: &'a Workload<'a>, routes: &[Route], homes: &'a [Option<OldVehicle>]) -> Self {
        let max_laps = workload.patterns.iter().map(|pattern| pattern.laps).max().unwrap_or(1);
        let first_depot_visit = workload.need_count() as u32 * max_laps;
        let mut schedule = Self {
            workload,
            visits: Journaled::filled(Visit::default(), first_depot_visit as usize),
            trips: Journaled::filled(Trip::default(), 0),
            vehicles: IdVec::default(),
            penalties: IdVec::default(),
            touched: Vec::new(),
            timing: Timing::default(),
            borders: Borders::new((workload.rules.border > Ticks::ZERO).then_some(&workload.corners)),
            work: Cell::new(0),
            overload_surcharge: Load((TUNING.overload_surcharge * workload.load_grain) as i64),
            tallies: Journaled::filled(0, 0),
            homes,
            max_laps,
            first_depot_visit,
        };
        for route in routes {
            let vehicle = schedule.idle_vehicle(route.old);
            schedule.penalties[vehicle] = route.penalties;
            schedule.station(vehicle, route.depot, route.pattern);
            for trip in route.trips.iter() {
                schedule.add_trip(vehicle, trip.lap, &trip.stops);
            }
        }
        schedule.commit();
        schedule
    }

    #[inline]
    pub fn workload(&self) -> &'a Workload<'a> {
        self.workload
    }

    #[inline]
    pub fn visits(&self) -> &IdVec<VisitId, Visit> {
        &self.visits
    }

    #[inline]
    pub fn trips(&self) -> &IdVec<TripId, Trip> {
        &self.trips
    }

    #[inline]
    pub fn vehicles(&self) -> &IdVec<VehicleId, Vehicle> {
        &self.vehicles
    }

    #[inline]
    pub fn vehicle(&self, id: VehicleId) -> &Vehicle {
        &self.vehicles[id]
    }

    pub fn working(&self) -> impl Iterator<Item = (VehicleId, &Vehicle)> {
        self.vehicles.entries().filter(|(_, vehicle)| !vehicle.is_idle())
    }

    pub fn touched(&self) -> &[(VehicleId, Vehicle)] {
        &self.touched
    }

    #[inline]
    pub fn borders(&self) -> &Borders<'a> {
        &self.borders
    }

    /// Current for a vehicle after `time_laps`.
    #[inline]
    pub fn timing(&self) -> &Timing {
        &self.timing
    }

    #[inline]
    pub fn penalties(&self, id: VehicleId) -> Penalties {
        self.penalties[id]
    }

    pub fn penalties_mut(&mut self) -> &mut IdVec<VehicleId, Penalties> {
        &mut self.penalties
    }

    /// The steps taken so far: the clock of a search that must repeat exactly.
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    #[inline]
    pub fn count_work(&self, steps: usize) {
        self.work.set(self.work.get() + steps as u64);
    }

    /// What a trip with this load adds to its vehicle's overload.
    #[inline]
    pub fn overload(&self, load: Load) -> Load {
        if load > self.workload.capacity { load - self.workload.capacity + self.overload_surcharge } else { Load::ZERO }
    }

    pub fn routes(&self) -> Vec<Route> {
        self.working().map(|(id, _)| self.route(id)).collect()
    }

    pub fn route(&self, id: VehicleId) -> Route {
        let Vehicle { depot, pattern, old, .. } = self.vehicles[id];
        let plain = |trip| route::Trip { lap: self.trips[trip].lap, stops: self.stops_of(trip).collect() };
        Route { depot, pattern, old, trips: self.trips_of(id).map(plain).collect(), penalties: self.penalties[id] }
    }

    pub fn fleet(&self) -> usize {
        self.working().count()
    }

    pub fn pattern(&self, vehicle: VehicleId) -> &'a Pattern {
        &self.workload.patterns[self.vehicles[vehicle].pattern]
    }

    pub fn home(&self, task: TaskId) -> Option<OldVehicle> {
        self.homes.get(task.index()).copied().flatten()
    }

    #[inline]
    pub fn visit_id(&self, need: u32, lap: u32) -> VisitId {
        VisitId(need * self.max_laps + lap)
    }

    /// Every visit that a task could have, whether or not it is made.
    #[inline]
    pub fn slots_of(&self, task: TaskId) -> impl Iterator<Item = VisitId> + use<> {
        let needs = &self.workload.tasks[task].needs;
        (needs.start * self.max_laps..needs.end * self.max_laps).map(VisitId)
    }

    #[inline]
    pub fn visits_to(&self, task: TaskId) -> impl Iterator<Item = (VisitId, TripId)> {
        self.slots_of(task).filter_map(|visit| Some((visit, self.visits[visit].trip?)))
    }

    pub fn vehicle_of(&self, task: TaskId) -> Option<VehicleId> {
        self.visits_to(task).next().map(|(_, trip)| self.driver(trip))
    }

    #[inline]
    pub fn driver(&self, trip: TripId) -> VehicleId {
        self.trips[trip].vehicle.expect("a trip in use has a vehicle")
    }

    #[inline]
    pub fn depot_visit(&self, trip: TripId) -> VisitId {
        VisitId(self.first_depot_visit + trip.0)
    }

    #[inline]
    pub fn is_depot(&self, visit: VisitId) -> bool {
        visit.0 >= self.first_depot_visit
    }

    #[inline]
    pub fn trips_of(&self, vehicle: VehicleId) -> impl Iterator<Item = TripId> {
        std::iter::successors(self.vehicles[vehicle].first_trip, |&trip| self.trips[trip].next)
    }

    pub fn visits_of(&self, trip: TripId) -> impl Iterator<Item = VisitId> {
        let ring = std::iter::successors(Some(self.depot_visit(trip)), |&visit| Some(self.visits[visit].after));
        ring.skip(1).take(self.trips[trip].visits as usize)
    }

    pub fn stops_of(&self, trip: TripId) -> impl Iterator<Item = StopId> {
        self.visits_of(trip).map(|visit| self.visits[visit].stop)
    }

    pub fn task_at(&self, visit: VisitId) -> TaskId {
        self.workload.stops[self.visits[visit].stop].task
    }

    /// Whether one vehicle, from a depot that may serve it, meets each need as often as its pattern asks.
    pub fn is_whole(&self, task: TaskId) -> bool {
        let Some(vehicle) = self.vehicle_of(task) else { return false };
        let (pattern, about) = (self.pattern(vehicle), &self.workload.tasks[task]);
        let is_made = |need, lap| self.visits[self.visit_id(need, lap)].trip.is_some();
        let treatments = |need| (0..pattern.laps).filter(|&lap| is_made(need, lap)).count() as u32;
        about.tied_depot.is_none_or(|depot| depot == self.vehicles[vehicle].depot)
            && self.visits_to(task).all(|(_, trip)| self.driver(trip) == vehicle)
            && about.needs.clone().all(|need| treatments(need) == pattern.passes[about.priority])
    }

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
