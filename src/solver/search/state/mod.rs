//! What a search works on: some vehicles of one workload, and the tasks that are out of them for the moment.

mod arc_counts;
mod borders;
mod census;
mod journal;
mod rows;
mod schedule;
mod timing;
mod tour;

use std::cmp::Reverse;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use self::arc_counts::ArcCounts;
pub use self::arc_counts::Paths;
pub use self::census::FleetRank;
pub use self::rows::{TripId, Vehicle, VehicleId, VisitId};
pub use self::schedule::Schedule;
pub use self::tour::{Splice, Tour};
use super::cost::{CostEvaluator, Terms};
use super::tuning::TUNING;
use crate::solver::quantities::{Price, Ticks};
use crate::solver::quotas::Quotas;
use crate::solver::route::Route;
use crate::solver::workload::{StopId, TaskId, Workload, are_compatible};

/// Invariants between moves:
///
/// - Each task of `tasks` is whole in one vehicle, or else in `left_out`. Nothing is `removed`.
/// - No vehicle breaks `max_passes` or has a leg that cannot be driven. Other limits may be broken, at a penalty.
pub struct State<'a> {
    schedule: Schedule<'a>,
    costs: CostEvaluator<'a>,
    arc_counts: ArcCounts,
    rng: Pcg64Mcg,
    tasks: Vec<TaskId>,
    /// Taken out by the move in hand, to be inserted again.
    removed: Vec<TaskId>,
    left_out: Vec<TaskId>,
    focus: Focus,
}

/// Where the next moves start.
#[derive(Clone, Copy)]
struct Focus {
    centre: TaskId,
    moves_left: usize,
}

impl<'a> State<'a> {
    pub fn new(workload: &'a Workload<'a>, routes: &[Route], costs: CostEvaluator<'a>, seed: u64) -> Self {
        Self {
            schedule: Schedule::new(workload, routes, &costs.consistency().homes),
            costs,
            arc_counts: ArcCounts::default(),
            rng: Pcg64Mcg::seed_from_u64(seed),
            tasks: routes.iter().flat_map(|route| route.tasks(workload)).collect(),
            removed: Vec::new(),
            left_out: Vec::new(),
            focus: Focus { centre: TaskId(0), moves_left: 0 },
        }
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

    pub fn has_long_routes(&self) -> bool {
        self.tasks.len() as f64 >= TUNING.long_route * self.schedule.fleet() as f64
    }

    pub fn removed(&self) -> &[TaskId] {
        &self.removed
    }

    pub fn left_out(&self) -> &[TaskId] {
        &self.left_out
    }

    /// Other routes for the same tasks.
    pub fn replace_routes(&mut self, routes: &[Route]) {
        let (work, quotas) = (self.schedule.work(), self.schedule.census().quotas().cloned());
        self.schedule = Schedule::new(self.workload(), routes, &self.costs.consistency().homes);
        self.schedule.count_work(work as usize);
        self.set_quotas(quotas);
    }

    pub fn set_quotas(&mut self, quotas: Option<Quotas>) {
        self.schedule.set_quotas(quotas);
    }

    /// The price counts only where it is capped. Elsewhere it is just a part of the cost.
    pub fn rank(&self) -> FleetRank {
        let rank = self.schedule.census().rank();
        let has_price = self.terms().most_price < Price::ANY;
        if has_price { rank } else { FleetRank { price: Price::default(), ..rank } }
    }

    /// Were the routes legal.
    pub fn cost(&self) -> f64 {
        self.costs.total(&self.schedule, &self.left_out)
    }

    /// What the move in hand has added to the cost so far, penalties included.
    pub fn change(&mut self) -> f64 {
        self.schedule.settle();
        self.costs.change(&self.schedule)
    }

    /// Whether the routes are legal, and hand over no more than a repair may.
    pub fn is_acceptable(&self) -> bool {
        let vehicles = self.schedule.vehicles();
        let adopted = || vehicles.iter().map(|vehicle| self.costs.adopted(vehicle)).sum::<Ticks>();
        vehicles.iter().all(Vehicle::is_legal)
            && self.costs.consistency().most_adopted.is_none_or(|most| adopted() <= most)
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
            && self.schedule.touched().iter().all(|&(id, _)| {
                let vehicle = self.schedule.vehicle(id);
                vehicle.time < Ticks::UNREACHABLE
                    && (!self.costs.terms().strict || vehicle.is_legal())
                    && self.arc_counts.excess(&self.schedule, id) == 0
            })
    }

    /// A task to start a move from. Several in a row lie close together, which keeps their legs in the processor's cache.
    pub fn random_task(&mut self) -> TaskId {
        if self.has_long_routes() {
            return self.random_centre();
        }
        let Focus { centre, moves_left } = self.focus;
        if moves_left == 0 {
            let moves_left = (self.tasks.len() / TUNING.tasks_a_focused_move).min(TUNING.most_focused_moves);
            self.focus = Focus { centre: self.random_centre(), moves_left };
            return self.focus.centre;
        }
        self.focus.moves_left -= 1;
        let near = self.workload().near[centre].get(self.rng.random_range(0..TUNING.focus_neighbours));
        near.copied().filter(|&task| self.schedule.vehicle_of(task).is_some()).unwrap_or(centre)
    }

    /// With a leaning to vehicles that are over a limit.
    fn random_centre(&mut self) -> TaskId {
        // In a large fleet the offenders are few, and harder to hit by chance.
        let mut tries = (self.schedule.fleet() / 4).clamp(5, 25);
        loop {
            let task = *self.tasks.choose(&mut self.rng).expect("a part has tasks");
            let is_content = self.schedule.vehicle_of(task).is_some_and(|id| self.schedule.vehicle(id).is_legal());
            if tries == 0 || !is_content {
                return task;
            }
            tries -= 1;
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
        self.visit_nearby_where(task, |schedule, trip| {
            trip != not_in && are_compatible(schedule.trips()[trip].material, material)
        })
    }

    pub fn visit_nearby_where(
        &mut self,
        task: TaskId,
        suits: impl Fn(&Schedule, TripId) -> bool,
    ) -> Option<(VisitId, TripId)> {
        let near = &self.workload().near[task];
        let skipped = self.rng.random_range(0..4);
        near.iter()
            .filter_map(|&other| self.random_visit(other).filter(|&(_, trip)| suits(&self.schedule, trip)))
            .nth(skipped)
    }

    /// Notes a task for `remove_marked`, with its bundle: the passes over a road move best together.
    pub fn mark(&mut self, task: TaskId) {
        if self.removed.contains(&task) {
            return;
        }
        self.removed.push(task);
        for sibling in self.workload().tasks[task].bundle() {
            if !self.removed.contains(&sibling)
                && (self.schedule.vehicle_of(sibling).is_some() || self.left_out.contains(&sibling))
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
        for &stop in stops {
            let task = self.workload().stops[stop].task;
            if !self.schedule.is_whole(task) && !self.removed.contains(&task) {
                self.mark(task);
                self.remove_marked();
            }
            if self.removed.len() > TUNING.most_broken {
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

    /// Takes on a task that is placed, or else leaves it out.
    pub fn add_task(&mut self, task: TaskId) {
        self.tasks.push(task);
        if self.schedule.vehicle_of(task).is_none() {
            self.left_out.push(task);
        }
    }

    /// Leaves out what is still removed, in place of these tasks, which the move took from those left out.
    pub fn leave_out_instead_of(&mut self, retried: &[TaskId]) {
        self.left_out.retain(|task| !retried.contains(task));
        self.left_out.append(&mut self.removed);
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

    /// Leaves out the bundles of the tasks that are left out, and whatever else their vehicles then cannot keep.
    pub fn leave_out_half_served(&mut self) {
        loop {
            let count = self.left_out.len();
            self.put_aside(self.left_out.clone());
            for vehicle in self.schedule.vehicles().ids() {
                self.shed(vehicle);
            }
            self.left_out =
                self.tasks.iter().copied().filter(|&task| self.schedule.vehicle_of(task).is_none()).collect();
            self.conclude(true);
            if self.left_out.len() == count {
                return;
            }
        }
    }

    /// Takes tasks out of a vehicle until it is legal: the most urgent first, and of those the last in an overfull trip.
    pub fn shed(&mut self, vehicle: VehicleId) {
        loop {
            self.schedule.time_laps(vehicle);
            if self.excess_drives(vehicle) == 0 && self.schedule.vehicle(vehicle).is_legal() {
                return;
            }
            let (schedule, workload, visits) = (&self.schedule, self.workload(), self.schedule.visits());
            let blame = |&(trip, visit): &(TripId, VisitId)| {
                let is_stranded = visits[visit].leg.max(visits[visits[visit].before].leg) == Ticks::UNREACHABLE;
                let is_overfull = schedule.trips()[trip].used() > schedule.trips()[trip].capacity.limit;
                let priority = workload.task_of(visits[visit].stop).duty.priority;
                (is_stranded, is_overfull, Reverse(workload.rules.wait(priority, 0).min(workload.rules.shift)))
            };
            let made =
                schedule.trips_of(vehicle).flat_map(|trip| schedule.visits_of(trip).map(move |visit| (trip, visit)));
            let Some((_, visit)) = made.max_by_key(blame) else { return };
            self.schedule.remove_task(self.schedule.task_at(visit));
        }
    }
}
