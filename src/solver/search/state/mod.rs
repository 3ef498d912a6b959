//! What a search works on: some vehicles of one workload, and the tasks that are out of them for the moment.

mod arc_counts;
mod borders;
mod census;
mod journal;
mod rows;
mod schedule;
mod unassigned;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use self::arc_counts::ArcCounts;
pub use self::arc_counts::Paths;
pub use self::census::FleetRank;
pub use self::rows::{TripId, Vehicle, VehicleId, VisitId};
pub use self::schedule::Schedule;
use self::unassigned::Unassigned;
use super::cost::{CostEvaluator, Terms};
use super::objective::{Feasible, Objective};
use super::parameters::Parameters;
use crate::solver::problem::Goal;
use crate::solver::quantities::{Price, Ticks};
use crate::solver::quotas::Quotas;
use crate::solver::route::Route;
use crate::solver::workload::{StopId, TaskId, Workload, are_compatible};

/// Invariants between moves:
///
/// - Each task of `tasks` is whole in one vehicle, or else `unassigned` with all of its bundle. Nothing is `removed`.
/// - No vehicle breaks `max_passes` or has a leg that cannot be driven. Other limits may be broken, at a penalty.
pub struct State<'a> {
    schedule: Schedule<'a>,
    costs: CostEvaluator<'a>,
    arc_counts: ArcCounts,
    rng: Pcg64Mcg,
    tasks: Vec<TaskId>,
    /// Taken out by the move in hand, to be inserted again.
    removed: Vec<TaskId>,
    unassigned: Unassigned<'a>,
}

impl<'a> State<'a> {
    pub fn new(costs: CostEvaluator<'a>, routes: &[Route], unassigned: &[TaskId], seed: u64) -> Self {
        let workload = costs.workload();
        Self {
            schedule: Schedule::new(workload, routes, &costs.consistency().homes, costs.parameters()),
            costs,
            arc_counts: ArcCounts::default(),
            rng: Pcg64Mcg::seed_from_u64(seed),
            tasks: routes.iter().flat_map(|route| route.tasks(workload)).chain(unassigned.iter().copied()).collect(),
            removed: Vec::new(),
            unassigned: Unassigned::new(workload, unassigned),
        }
    }

    #[inline]
    pub fn parameters(&self) -> &'a Parameters {
        self.costs.parameters()
    }

    #[inline]
    pub fn workload(&self) -> &'a Workload<'a> {
        self.schedule.workload()
    }

    #[inline]
    pub fn schedule(&self) -> &Schedule<'a> {
        &self.schedule
    }

    #[inline]
    pub fn schedule_mut(&mut self) -> &mut Schedule<'a> {
        &mut self.schedule
    }

    #[inline]
    pub fn costs(&self) -> &CostEvaluator<'a> {
        &self.costs
    }

    #[inline]
    pub fn terms(&self) -> &Terms {
        self.costs.terms()
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        self.costs.terms_mut()
    }

    #[inline]
    pub fn rng(&mut self) -> &mut Pcg64Mcg {
        &mut self.rng
    }

    pub fn tasks(&self) -> &[TaskId] {
        &self.tasks
    }

    /// On average.
    pub fn tasks_a_route(&self) -> f64 {
        (self.tasks.len() - self.unassigned.tasks().len()) as f64 / self.schedule.fleet().max(1) as f64
    }

    pub fn removed(&self) -> &[TaskId] {
        &self.removed
    }

    #[inline]
    pub fn unassigned(&self) -> &Unassigned<'a> {
        &self.unassigned
    }

    /// Other routes for the same tasks. Those that they lack are unassigned.
    pub fn replace_routes(&mut self, routes: &[Route]) {
        let (work, quotas) = (self.schedule.work(), self.schedule.census().quotas().cloned());
        self.schedule = Schedule::new(self.workload(), routes, &self.costs.consistency().homes, self.parameters());
        self.schedule.count_work(work as usize);
        self.set_quotas(quotas);
        let lacking = self.tasks.iter().copied().filter(|&task| self.schedule.vehicle_of(task).is_none());
        self.unassigned = Unassigned::new(self.workload(), &Vec::from_iter(lacking));
    }

    pub fn set_quotas(&mut self, quotas: Option<Quotas>) {
        self.schedule.set_quotas(quotas);
    }

    pub fn price(&self) -> Price {
        self.schedule.census().rank().price
    }

    /// Were the routes feasible. Its cost is in the present terms.
    pub fn objective(&self) -> Objective {
        let workload = self.workload();
        Objective {
            unassigned: self.unassigned.lengths().to_vec(),
            wait_factor: workload.wait_factor,
            fleet: if workload.rules.goal == Goal::CheapestFleet { self.price() } else { Price(0) },
            cost: self.costs.total(&self.schedule),
        }
    }

    /// The routes as they stand, if they keep every limit.
    pub fn feasible(&self) -> Option<Feasible> {
        self.is_feasible().then(|| Feasible {
            routes: self.schedule.routes(),
            unassigned: self.unassigned.tasks().to_vec(),
            objective: self.objective(),
        })
    }

    /// What the move in hand has added to the cost so far, penalties included.
    pub fn change(&mut self) -> f64 {
        self.schedule.settle();
        self.costs.change(&self.schedule)
    }

    pub fn is_feasible(&self) -> bool {
        self.schedule.vehicles().iter().all(Vehicle::is_legal)
    }

    /// A vehicle's drives beyond `max_passes`, over all arcs.
    #[inline]
    pub fn excess_drives(&mut self, vehicle: VehicleId) -> u32 {
        self.arc_counts.excess(&self.schedule, vehicle)
    }

    pub fn keeps_every_limit(&mut self, vehicle: VehicleId) -> bool {
        self.schedule.vehicle(vehicle).is_legal() && self.excess_drives(vehicle) == 0
    }

    /// Whether the move in hand breaks no limit but those that have a penalty.
    pub fn may_stand(&mut self) -> bool {
        self.costs.allows_fleet(self.schedule.census().committed(), self.schedule.census().rank())
            && self.costs.allows_handovers(&self.schedule)
            && self.schedule.touched().iter().all(|&(id, _)| {
                let vehicle = self.schedule.vehicle(id);
                vehicle.time < Ticks::UNREACHABLE
                    && (!self.costs.terms().strict || vehicle.is_legal())
                    && self.arc_counts.excess(&self.schedule, id) == 0
            })
    }

    /// A task to start a move from, with a leaning to where the trouble is: a vehicle that is over a limit, or an
    /// urgent task that has none.
    pub fn random_task(&mut self) -> TaskId {
        let workload = self.workload();
        if self.terms().prizes.is_some() && self.rng.random_ratio(1, 8) {
            let some = (0..4).filter_map(|_| self.unassigned.tasks().choose(&mut self.rng).copied());
            if let Some(task) = some.min_by_key(|&task| workload.tasks[task].duty.priority) {
                return task;
            }
        }
        // In a large fleet the infeasible vehicles are few, and harder to hit by chance.
        let mut tries = (self.schedule.fleet() / 4).clamp(5, 25);
        loop {
            let task = *self.tasks.choose(&mut self.rng).expect("a part has tasks");
            match self.schedule.vehicle_of(task) {
                Some(id) if tries == 0 || !self.schedule.vehicle(id).is_legal() => return task,
                Some(_) => tries -= 1,
                None if self.schedule.fleet() == 0 => return task,
                None => {}
            }
        }
    }

    /// One of a task's visits, if it is placed.
    pub fn random_visit(&mut self, task: TaskId) -> Option<(VisitId, TripId)> {
        let count = self.schedule.visits_to(task).count();
        self.schedule.visits_to(task).nth(if count > 1 { self.rng.random_range(0..count) } else { 0 })
    }

    /// A visit to a task near this one, in another trip with which this one could exchange stops.
    pub fn visit_nearby(&mut self, task: TaskId, not_in: TripId) -> Option<(VisitId, TripId)> {
        let material = self.schedule.trips()[not_in].material;
        let (near, skipped) = (&self.workload().near[task], self.rng.random_range(0..4));
        let visit = |&other: &TaskId| {
            let (visit, trip) = self.random_visit(other)?;
            (trip != not_in && are_compatible(self.schedule.trips()[trip].material, material)).then_some((visit, trip))
        };
        near.iter().filter_map(visit).nth(skipped)
    }

    /// Notes a task for `remove_marked`, with its bundle: the passes over a road move best together.
    pub fn mark(&mut self, task: TaskId) {
        if self.removed.contains(&task) {
            return;
        }
        self.removed.push(task);
        for sibling in self.workload().tasks[task].bundle() {
            if !self.removed.contains(&sibling)
                && (self.schedule.vehicle_of(sibling).is_some() || self.unassigned.contains(sibling))
            {
                self.removed.push(sibling);
            }
        }
    }

    pub fn remove_marked(&mut self) {
        for &task in &self.removed {
            self.schedule.remove_task(task);
        }
    }

    /// Removes all of a vehicle's tasks.
    pub fn disband(&mut self, vehicle: VehicleId) {
        let tasks = self.schedule.clear_vehicle(vehicle).tasks(self.workload());
        self.removed.extend(tasks);
    }

    /// Removes each of these stops' tasks that is no longer whole, unless there are too many to be worth it.
    pub fn remove_broken(&mut self, stops: &[StopId]) -> Option<()> {
        const MOST_BROKEN: usize = 10;
        for &stop in stops {
            let task = self.workload().stops[stop].task;
            if !self.schedule.is_whole(task) && !self.removed.contains(&task) {
                self.mark(task);
                self.remove_marked();
            }
            if self.removed.len() > MOST_BROKEN {
                return None;
            }
        }
        Some(())
    }

    /// Gives two trips other stops.
    pub fn rewrite(&mut self, trips: [TripId; 2], stops: [&[StopId]; 2]) -> Option<()> {
        self.schedule.refill(trips, stops);
        self.remove_broken(stops[0])?;
        self.remove_broken(stops[1])
    }

    /// Hands over the removed tasks, to be inserted. Any that are not must come back by `put_aside`.
    pub fn take_removed(&mut self) -> Vec<TaskId> {
        std::mem::take(&mut self.removed)
    }

    /// A road is served in full or not at all, so the bundles of these tasks are removed too.
    pub fn put_aside(&mut self, tasks: Vec<TaskId>) {
        self.removed = tasks;
        for index in 0..self.removed.len() {
            for sibling in self.workload().tasks[self.removed[index]].bundle() {
                if self.schedule.vehicle_of(sibling).is_some() {
                    self.schedule.remove_task(sibling);
                    self.removed.push(sibling);
                }
            }
        }
    }

    /// Leaves what is still removed unassigned, in place of these tasks, which the move has tried to assign.
    pub fn leave_unassigned_instead_of(&mut self, retried: &[TaskId]) {
        for &task in retried {
            self.unassigned.remove(task);
        }
        for task in self.removed.drain(..) {
            self.unassigned.insert(task);
        }
    }

    /// Takes these tasks and their bundles out of their vehicles for good.
    pub fn unassign(&mut self, tasks: Vec<TaskId>) {
        for &task in &tasks {
            self.schedule.remove_task(task);
        }
        self.put_aside(tasks);
        self.leave_unassigned_instead_of(&[]);
        self.conclude(true);
    }

    /// Keeps the move in hand or takes it back, and returns which.
    pub fn conclude(&mut self, is_kept: bool) -> bool {
        self.removed.clear();
        if is_kept {
            self.schedule.commit();
        } else {
            self.schedule.roll_back();
        }
        is_kept
    }
}
