//! The length that strays from each vehicle's main territory, and the length whose two sides are treated far apart.
//!
//! One edit can change either all along a route. So an edit is first judged against the territories and the clocks as
//! they were. A move that passes has its clocks set again, and the territories wait for the next survey.

use petgraph::unionfind::UnionFind;

use super::Schedule;
use crate::model::ids::{Id, IdVec};
use crate::solver::problem::CellId;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::search::state::journal::Journaled;
use crate::solver::search::state::rows::{TripId, VehicleId, VisitId};
use crate::solver::workload::{StopId, TaskId, Workload};

/// A set of vehicles. Those beyond its bits share them, which makes a rare stray go uncounted.
type Vehicles = u128;

fn bit(vehicle: VehicleId) -> Vehicles {
    1 << (vehicle.0 % Vehicles::BITS)
}

/// Its tables are empty where their figure has no price.
pub struct Shape {
    /// The vehicles in or beside whose main territory each task lies.
    at_home: IdVec<TaskId, Vehicles>,
    clocks: Journaled<VisitId, Ticks>,
    /// Under the visit for a task's first need.
    is_apart: Journaled<VisitId, bool>,
    lengths: [Load; 2],
    committed: [Load; 2],
}

const STRAY: usize = 0;
const APART: usize = 1;

impl Shape {
    pub(super) fn new(workload: &Workload, visits: usize) -> Self {
        let rules = workload.rules.shape;
        let (tasks, visits) =
            (workload.tasks.len() * usize::from(rules.stray > 0.0), visits * usize::from(rules.sides_apart > 0.0));
        Self {
            at_home: IdVec::filled(Vehicles::MAX, tasks),
            clocks: Journaled::filled(Ticks::ZERO, visits),
            is_apart: Journaled::filled(false, visits),
            lengths: [Load::ZERO; 2],
            committed: [Load::ZERO; 2],
        }
    }

    /// That which strays, and that whose sides are apart.
    pub fn lengths(&self) -> [Load; 2] {
        self.lengths
    }

    /// Since the last commit.
    pub fn change(&self) -> [Load; 2] {
        [STRAY, APART].map(|figure| self.lengths[figure] - self.committed[figure])
    }

    #[inline]
    pub fn strays(&self, task: TaskId, vehicle: VehicleId) -> bool {
        self.at_home.get(task.index()).is_some_and(|vehicles| vehicles & bit(vehicle) == 0)
    }

    #[inline]
    pub fn has_clocks(&self) -> bool {
        !self.clocks.is_empty()
    }

    /// Books a stop's length in (+1) or out (-1).
    #[inline]
    pub(super) fn account(&mut self, task: TaskId, vehicle: VehicleId, length: Load, sign: i32) {
        self.lengths[STRAY].0 += i64::from(self.strays(task, vehicle)) * i64::from(sign) * length.0;
    }

    pub(super) fn commit(&mut self) {
        self.clocks.commit();
        self.is_apart.commit();
        self.committed = self.lengths;
    }

    pub(super) fn roll_back(&mut self) {
        self.clocks.roll_back();
        self.is_apart.roll_back();
        self.lengths = self.committed;
    }
}

impl Schedule<'_> {
    /// Only between moves.
    pub fn survey(&mut self) {
        if !self.shape.at_home.is_empty() {
            self.find_territories();
        }
        for vehicle in self.vehicles.ids() {
            self.clock_cycle(vehicle);
        }
        self.commit();
    }

    /// Sets the clocks of the vehicles whose time the move in hand has changed by enough to matter.
    pub fn clock_edited(&mut self) {
        /// Of the time within which a second side is soon enough.
        const LEAST_SHARE: i64 = 100;
        for index in 0..self.touched.len() {
            let (id, before) = self.touched[index];
            if LEAST_SHARE * (self.vehicles[id].time - before.time).0.abs() > self.workload.rules.shape.soon.0 {
                self.clock_cycle(id);
            }
        }
    }

    fn clock_cycle(&mut self, vehicle: VehicleId) {
        let (mut now, mut next) = (Ticks::ZERO, self.vehicles[vehicle].first_trip.filter(|_| self.shape.has_clocks()));
        while let Some(trip) = next {
            self.trips.edit(trip).clock = now + self.workload.reload(self.trips[trip].material);
            (now, next) = (self.clock_trip(trip), self.trips[trip].next);
        }
    }

    /// About when a vehicle is done with a visit.
    #[inline]
    pub fn clock_after(&self, visit: VisitId) -> Ticks {
        match self.visits[visit].trip.filter(|_| self.is_depot(visit)) {
            Some(trip) => self.trips[trip].clock,
            None => self.shape.clocks[visit] + self.workload.stops[self.visits[visit].stop].time,
        }
    }

    /// Sets the clock of each of a trip's visits, and returns that of its end.
    pub(super) fn clock_trip(&mut self, trip: TripId) -> Ticks {
        let mut visit = self.depot_visit(trip);
        for _ in 0..self.trips[trip].visits {
            visit = self.visits[visit].after;
            self.clock_visit(visit, self.trips[trip].lap);
        }
        self.count_work(self.trips[trip].visits as usize / 2);
        self.clock_after(visit) + self.visits[visit].leg
    }

    /// Of a visit that has just been made, moved or taken out.
    #[inline]
    pub(super) fn clock_visit(&mut self, visit: VisitId, lap: u32) {
        let (before, task) = (self.visits[visit].before, self.task_at(visit));
        if self.visits[visit].trip.is_some() {
            *self.shape.clocks.edit(visit) = self.clock_after(before) + self.visits[before].leg;
        }
        let about = &self.workload.tasks[task];
        if about.two_sided > Load::ZERO {
            let sides = [0, 1].map(|side| self.visit_id(about.needs.start + side, lap));
            let gap = self.shape.clocks[sides[0]].0.abs_diff(self.shape.clocks[sides[1]].0) as i64;
            let is_apart =
                gap > self.workload.rules.shape.soon.0 && sides.iter().all(|&side| self.visits[side].trip.is_some());
            if is_apart != self.shape.is_apart[sides[0]] {
                *self.shape.is_apart.edit(sides[0]) = is_apart;
                self.shape.lengths[APART].0 += if is_apart { about.two_sided.0 } else { -about.two_sided.0 };
            }
        }
    }

    fn find_territories(&mut self) {
        let (workload, around) = (self.workload, &self.workload.problem.cells);
        let mut beside = IdVec::<CellId, Vehicles>::filled(0, around.len());
        let (mut holders, mut working, mut stray) = (IdVec::filled(None, around.len()), 0, Load::ZERO);
        for (vehicle, _) in self.working() {
            let stops = Vec::from_iter(self.trips_of(vehicle).flat_map(|trip| self.stops_of(trip)));
            let cells = |stop: StopId| &workload.job(workload.stops[stop].task).cells;
            let mut territories = UnionFind::new(stops.len());
            for (index, &stop) in stops.iter().enumerate() {
                for &cell in cells(stop) {
                    let is_new = holders[cell].is_none_or(|(holder, _)| holder != vehicle);
                    for &near in if is_new { &around[cell][..] } else { std::slice::from_ref(&cell) } {
                        if let Some((_, other)) = holders[near].filter(|&(holder, _)| holder == vehicle) {
                            territories.union(index, other);
                        }
                    }
                    holders[cell] = Some((vehicle, index));
                }
                self.count_work(2 * cells(stop).len());
            }
            let (territories, mut lengths) = (territories.into_labeling(), vec![Load::ZERO; stops.len()]);
            for (&stop, &territory) in stops.iter().zip(&territories) {
                lengths[territory] += workload.stops[stop].loads[0];
            }
            let main = (0..stops.len()).max_by_key(|&territory| lengths[territory]);
            for (&stop, _) in stops.iter().zip(&territories).filter(|&(_, &territory)| Some(territory) == main) {
                for &near in cells(stop).iter().flat_map(|&cell| &around[cell]) {
                    beside[near] |= bit(vehicle);
                }
            }
            working |= bit(vehicle);
        }
        for (task, vehicles) in workload.tasks.ids().zip(self.shape.at_home.iter_mut()) {
            // A vehicle that is opened before the next survey is at home wherever it works.
            *vehicles = workload.job(task).cells.iter().fold(!working, |all, &cell| all | beside[cell]);
        }
        for (vehicle, _) in self.working() {
            let stops = self.trips_of(vehicle).flat_map(|trip| self.stops_of(trip)).map(|stop| &workload.stops[stop]);
            stray += stops.filter(|stop| self.shape.strays(stop.task, vehicle)).map(|stop| stop.loads[0]).sum();
        }
        self.shape.lengths[STRAY] = stray;
    }
}
