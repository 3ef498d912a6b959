//! The routes under search, as linked lists with running totals. Every edit takes constant time and can be undone.

use super::journal::Journaled;
use super::timing::Timing;
use crate::ids::{DepotId, Id, IdVec, PriorityId, id};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::rhythm::{Rhythm, RhythmId};
use crate::solver::route::{self, Prices, Route, Tag};
use crate::solver::workload::{StopId, TaskId, Workload};

id!(
    /// One need in one lap or, after all of those, the depot at which a trip's ring of visits closes.
    VisitId
);
id!(TripId);
id!(VehicleId);
id!(
    /// One priority in one vehicle.
    TallyId
);

#[derive(Clone, Copy, Default)]
pub struct Visit {
    pub before: VisitId,
    pub after: VisitId,
    pub trip: Option<TripId>,
    pub stop: StopId,
    /// The deadhead to the next visit.
    pub leg: Ticks,
}

#[derive(Clone, Copy, Default)]
pub struct Trip {
    pub vehicle: Option<VehicleId>,
    pub next: Option<TripId>,
    pub lap: u32,
    pub visits: u32,
    pub load: Load,
}

#[derive(Clone, Copy, Default)]
pub struct Vehicle {
    pub depot: DepotId,
    pub rhythm: RhythmId,
    pub tag: Option<Tag>,
    /// `None` while the vehicle is idle.
    pub first_trip: Option<TripId>,
    pub time: Ticks,
    /// The longest that its cycle may be, given its rhythm and roads.
    pub limit: Ticks,
    /// The most by which it overruns a shift or a wait. With laps, as of the last `settle`.
    pub lateness: Ticks,
    pub overload: Load,
    /// Treating time on roads that were not this vehicle's in the previous plan, and on those that were.
    pub adopted: Ticks,
    pub kept: Ticks,
}

impl Vehicle {
    pub fn is_idle(&self) -> bool {
        self.first_trip.is_none()
    }

    pub fn is_legal(&self) -> bool {
        self.lateness == Ticks::ZERO && self.overload == Load::ZERO
    }
}

pub struct Schedule<'a> {
    pub workload: &'a Workload<'a>,
    pub visits: Journaled<VisitId, Visit>,
    pub trips: Journaled<TripId, Trip>,
    pub vehicles: IdVec<VehicleId, Vehicle>,
    pub prices: IdVec<VehicleId, Prices>,
    /// Each vehicle edited since the last commit, as it was then.
    pub touched: Vec<(VehicleId, Vehicle)>,
    pub timing: Timing,
    /// Steps taken so far: the deterministic clock of the search.
    pub work: u64,
    tallies: Journaled<TallyId, u32>,
    /// Each task's vehicle in the previous plan. Empty on a fresh start.
    homes: &'a [Option<Tag>],
    max_laps: u32,
    first_depot_visit: u32,
}

impl<'a> Schedule<'a> {
    pub fn new(workload: &'a Workload<'a>, routes: &[Route], homes: &'a [Option<Tag>]) -> Self {
        let max_laps = workload.rhythms.iter().map(|rhythm| rhythm.laps).max().unwrap_or(1);
        let first_depot_visit = workload.need_count() as u32 * max_laps;
        let mut schedule = Self {
            workload,
            visits: Journaled::filled(Visit::default(), first_depot_visit as usize),
            trips: Journaled::filled(Trip::default(), 0),
            vehicles: IdVec::default(),
            prices: IdVec::default(),
            touched: Vec::new(),
            timing: Timing::default(),
            work: 0,
            tallies: Journaled::filled(0, 0),
            homes,
            max_laps,
            first_depot_visit,
        };
        for route in routes {
            let vehicle = schedule.idle_vehicle(route.tag);
            schedule.prices[vehicle] = route.prices;
            schedule.station(vehicle, route.depot, route.rhythm);
            route.trips.iter().for_each(|trip| schedule.add_trip(vehicle, trip.lap, &trip.stops));
        }
        schedule.commit();
        schedule
    }

    pub fn routes(&self) -> Vec<Route> {
        self.vehicles.ids().filter(|&id| !self.vehicles[id].is_idle()).map(|id| self.route(id)).collect()
    }

    pub fn route(&self, id: VehicleId) -> Route {
        let Vehicle { depot, rhythm, tag, .. } = self.vehicles[id];
        let plain = |trip| route::Trip { lap: self.trips[trip].lap, stops: self.stops_of(trip).collect() };
        Route { depot, rhythm, tag, trips: self.trips_of(id).map(plain).collect(), prices: self.prices[id] }
    }

    pub fn fleet(&self) -> usize {
        self.vehicles.iter().filter(|vehicle| !vehicle.is_idle()).count()
    }

    pub fn rhythm(&self, vehicle: VehicleId) -> &'a Rhythm {
        &self.workload.rhythms[self.vehicles[vehicle].rhythm]
    }

    pub fn home(&self, task: TaskId) -> Option<Tag> {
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

    /// A vehicle with no trips: the one with this tag, if there is one.
    pub fn idle_vehicle(&mut self, tag: Option<Tag>) -> VehicleId {
        let idle = |&id: &VehicleId| self.vehicles[id].is_idle() && self.vehicles[id].tag == tag;
        self.vehicles.ids().find(idle).unwrap_or_else(|| {
            (0..self.workload.rules.waits.len()).for_each(|_| _ = self.tallies.grow(0));
            self.prices.push(Prices::default());
            self.vehicles.push(Vehicle { tag, ..Vehicle::default() })
        })
    }

    /// Sets an idle vehicle's depot and rhythm.
    pub fn station(&mut self, id: VehicleId, depot: DepotId, rhythm: RhythmId) {
        let limit = self.workload.rhythms[rhythm].cycle;
        let vehicle = self.edit(id);
        debug_assert!(vehicle.is_idle());
        *vehicle = Vehicle { depot, rhythm, limit, tag: vehicle.tag, ..Vehicle::default() };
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
        self.account(trip, stop, 1, there + on - direct, load);
        id
    }

    /// Removes a visit, and its trip if that leaves it empty.
    pub fn remove(&mut self, id: VisitId) {
        let Visit { before, after, trip, stop, leg } = self.visits[id];
        let Some(trip) = trip else { return };
        let direct = self.workload.legs.time(self.visits[before].stop, self.visits[after].stop);
        self.visits.edit(id).trip = None;
        let previous = self.visits.edit(before);
        let saved = previous.leg + leg - direct;
        (previous.after, previous.leg) = (after, direct);
        self.visits.edit(after).before = before;
        let load = self.workload.added_load(self.visits[before].stop, stop, None, self.visits[after].stop);
        self.account(trip, stop, -1, Ticks::ZERO - saved, Load::ZERO - load);
        if before == after {
            self.close_trip(trip);
        }
    }

    pub fn remove_task(&mut self, task: TaskId) {
        self.slots_of(task).for_each(|visit| self.remove(visit));
    }

    /// Books a stop in (+1) or out (-1), with the changes in deadhead and load.
    #[inline]
    fn account(&mut self, trip: TripId, stop: StopId, sign: i32, deadhead: Ticks, load: Load) {
        let (workload, stop) = (self.workload, &self.workload.stops[stop]);
        let time = Ticks(stop.time.0 * i64::from(sign));
        let id = self.driver(trip);
        let trip = self.trips.edit(trip);
        let overload = workload.overload(trip.load + load) - workload.overload(trip.load);
        trip.visits = trip.visits.wrapping_add_signed(sign);
        trip.load += load;

        let home = self.home(stop.task);
        let vehicle = self.edit(id);
        vehicle.time += time + deadhead;
        vehicle.overload += overload;
        *if home.is_some() && home == vehicle.tag { &mut vehicle.kept } else { &mut vehicle.adopted } += time;

        let tally = self.tallies.edit(self.tally_id(id, self.workload.tasks[stop.task].priority));
        *tally = tally.wrapping_add_signed(sign);
        if *tally <= 1 && self.vehicles[id].rhythm == RhythmId::PLAIN {
            let rules = self.workload.rules;
            let present = rules.waits.ids().filter(|&priority| self.tallies[self.tally_id(id, priority)] > 0);
            self.vehicles[id].limit =
                present.map(|priority| rules.single_pass_limit(priority)).min().unwrap_or(rules.shift);
        }
        self.check_limit(id);
        self.work += 4;
    }

    fn tally_id(&self, vehicle: VehicleId, priority: PriorityId) -> TallyId {
        TallyId::new(vehicle.index() * self.workload.rules.waits.len() + priority.index())
    }

    #[inline]
    fn check_limit(&mut self, id: VehicleId) {
        let vehicle = &mut self.vehicles[id];
        if vehicle.rhythm == RhythmId::PLAIN {
            vehicle.lateness = vehicle.time.over(vehicle.limit);
        } else {
            self.timing.forget(id);
        }
    }

    #[inline]
    pub fn edit(&mut self, id: VehicleId) -> &mut Vehicle {
        if !self.touched.iter().rev().any(|&(touched, _)| touched == id) {
            self.touched.push((id, self.vehicles[id]));
        }
        &mut self.vehicles[id]
    }

    /// Brings the lateness of every edited vehicle up to date.
    pub fn settle(&mut self) {
        (0..self.touched.len()).for_each(|index| self.time_laps(self.touched[index].0));
    }

    pub fn commit(&mut self) {
        self.settle();
        self.touched.clear();
        self.visits.commit();
        self.trips.commit();
        self.tallies.commit();
    }

    pub fn roll_back(&mut self) {
        for (id, vehicle) in self.touched.drain(..) {
            self.vehicles[id] = vehicle;
            self.timing.forget(id);
        }
        self.visits.roll_back();
        self.trips.roll_back();
        self.tallies.roll_back();
    }
}
