//! The routes under search, as linked lists with running totals. Every edit takes constant time and can be undone.

mod edits;
mod shape;
mod timing;
mod trips;

use std::cell::Cell;

use self::shape::Shape;
use self::timing::Timing;
use super::borders::Borders;
use super::census::Census;
use super::journal::Journaled;
use super::rows::{Trip, TripId, Vehicle, VehicleId, Visit, VisitId};
use crate::model::ids::{Id, IdVec, id};
use crate::solver::previous::OldVehicle;
use crate::solver::problem::{Capacity, VehicleKind};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::quotas::Quotas;
use crate::solver::route::{self, Penalties, Route};
use crate::solver::search::parameters::Parameters;
use crate::solver::workload::patterns::Pattern;
use crate::solver::workload::{AsDriven, StopId, TaskId, Workload};

id!(
    /// One priority in one vehicle.
    TallyId
);

/// Invariants:
///
/// - The visits of a trip form a ring through its depot visit, and each holds the deadhead to the next.
/// - A trip in use has a visit, except between `open_trip` and the next `insert`. A vehicle's trips are in order of lap.
/// - A need is met at most once in a lap, by a vehicle that may, on a trip that carries its material and no other.
/// - The totals of trips and vehicles are those of their visits. The lateness of a timed one is current after `settle`.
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
    shape: Shape,
    census: Census<'a>,
    work: Cell<u64>,
    overload_surcharge: Load,
    tallies: Journaled<TallyId, u32>,
    /// Each task's vehicle in the previous plan. Empty on a fresh start.
    homes: &'a [Option<OldVehicle>],
    max_laps: u32,
    first_depot_visit: u32,
}

impl<'a> Schedule<'a> {
    pub fn new(
        workload: &'a Workload<'a>,
        routes: &[Route],
        homes: &'a [Option<OldVehicle>],
        parameters: &Parameters,
    ) -> Self {
        let max_laps = workload.patterns().map(|pattern| pattern.laps).max().unwrap_or(1);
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
            shape: Shape::new(workload, first_depot_visit as usize),
            census: Census::new(workload.problem),
            work: Cell::new(0),
            overload_surcharge: Load((parameters.excess_surcharge * workload.load_grain) as i64),
            tallies: Journaled::filled(0, 0),
            homes,
            max_laps,
            first_depot_visit,
        };
        for route in routes {
            let vehicle = schedule.idle_vehicle(route.old);
            schedule.penalties[vehicle] = route.penalties;
            schedule.station(vehicle, route.station, route.pattern);
            schedule.add_trips(vehicle, &route.trips);
        }
        schedule.survey();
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

    #[inline]
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    #[inline]
    pub fn census(&self) -> &Census<'a> {
        &self.census
    }

    pub(super) fn set_quotas(&mut self, quotas: Option<Quotas>) {
        self.census.set_quotas(quotas);
    }

    #[inline]
    pub fn kind(&self, vehicle: VehicleId) -> &'a VehicleKind {
        &self.workload.problem.kinds[self.vehicles[vehicle].station.kind]
    }

    /// The workload, with a vehicle's own times.
    #[inline]
    pub fn driven(&self, vehicle: VehicleId) -> AsDriven<'a> {
        self.workload.driven_as(self.vehicles[vehicle].profile)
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
    pub fn overload(&self, load: Load, capacity: Capacity) -> Load {
        if load > capacity.limit { load - capacity.limit + self.overload_surcharge } else { Load::ZERO }
    }

    pub fn routes(&self) -> Vec<Route> {
        self.working().map(|(id, _)| self.route(id)).collect()
    }

    pub fn route(&self, id: VehicleId) -> Route {
        let Vehicle { station, pattern, old, .. } = self.vehicles[id];
        let plain = |trip| {
            let Trip { lap, depot, .. } = self.trips[trip];
            route::Trip { lap, depot, stops: self.stops_of(trip).collect() }
        };
        Route { station, pattern, old, trips: self.trips_of(id).map(plain).collect(), penalties: self.penalties[id] }
    }

    pub fn fleet(&self) -> usize {
        self.census.vehicles()
    }

    #[inline]
    pub fn pattern(&self, vehicle: VehicleId) -> &'a Pattern {
        let vehicle = &self.vehicles[vehicle];
        &self.workload.kinds[vehicle.station.kind].patterns[vehicle.pattern]
    }

    /// The depots at which a trip begins and ends.
    pub fn ends(&self, trip: TripId) -> [StopId; 2] {
        let ring = &self.visits[self.depot_visit(trip)];
        [ring.stop, self.visits[ring.before].to]
    }

    #[inline]
    pub fn may_do(&self, vehicle: VehicleId, task: TaskId) -> bool {
        self.workload.problem.may_do(self.vehicles[vehicle].station, &self.workload.tasks[task].duty)
    }

    /// Whether a trip has the task's material on board, or could have.
    #[inline]
    pub fn may_carry(&self, trip: TripId, task: TaskId) -> bool {
        let (trip, problem) = (&self.trips[trip], self.workload.problem);
        let is_at_hand = |wanted| trip.material.map_or_else(|| problem.stocks(trip.depot, wanted), |own| own == wanted);
        self.workload.tasks[task].material.is_none_or(is_at_hand)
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

    /// Whether one vehicle meets each need as often as its pattern asks.
    pub fn is_whole(&self, task: TaskId) -> bool {
        let Some(vehicle) = self.vehicle_of(task) else { return false };
        let (pattern, about) = (self.pattern(vehicle), &self.workload.tasks[task]);
        let is_made = |need, lap| self.visits[self.visit_id(need, lap)].trip.is_some();
        let treatments = |need| (0..pattern.laps).filter(|&lap| is_made(need, lap)).count() as u32;
        self.visits_to(task).all(|(_, trip)| self.driver(trip) == vehicle)
            && about.needs.clone().all(|need| treatments(need) == pattern.passes[about.duty.priority])
    }
}
