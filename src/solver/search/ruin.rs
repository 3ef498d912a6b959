//! Takes strings of visits out of the trips near a seed, and puts their tasks back one by one.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::Search;
use super::schedule::{TripId, VisitId};
use super::tariff::FORBIDDEN;
use crate::solver::workload::TaskId;

const MOST_STRINGS: usize = 3;
/// Up to twice this in a long urban trip.
const LONGEST_STRING: u32 = 7;

impl Search<'_> {
    /// One of a task's visits, if it is placed.
    pub fn any_visit(&mut self, task: TaskId) -> Option<(VisitId, TripId)> {
        let count = self.schedule.visits_to(task).count();
        self.schedule.visits_to(task).nth(if count > 1 { self.rng.random_range(0..count) } else { 0 })
    }

    pub fn take_out(&mut self, task: TaskId) {
        if !self.loose.contains(&task) {
            self.loose.push(task);
            // The two directions of a road move best together, even where they need not.
            let is_here = |&mate: &TaskId| self.schedule.vehicle_of(mate).is_some() || self.left_out.contains(&mate);
            let mate = self.workload.tasks[task].mate.filter(is_here).filter(|mate| !self.loose.contains(mate));
            self.loose.extend(mate);
        }
    }

    pub fn ruin(&mut self, seed: TaskId) -> Option<()> {
        let strings = self.rng.random_range(1..=MOST_STRINGS);
        let may_repeat_trip = self.rng.random_ratio(1, 2);
        self.ruined.clear();
        for &task in [seed].iter().chain(&self.workload.near[seed]) {
            let Some((visit, trip)) = self.any_visit(task) else {
                if self.tariff.rationing && self.loose.len() < 12 && self.left_out.contains(&task) {
                    self.take_out(task);
                }
                continue;
            };
            if self.loose.contains(&task) || !may_repeat_trip && self.ruined.contains(&trip) {
                continue;
            }
            let visits = self.schedule.trips[trip].visits;
            let length = self.rng.random_range(1..=(visits / 12).clamp(LONGEST_STRING, 2 * LONGEST_STRING).min(visits));
            self.take_string(visit, length);
            self.ruined.push(trip);
            if self.ruined.len() == strings {
                break;
            }
        }
        self.loose.iter().for_each(|&task| self.schedule.remove_task(task));
        (!self.loose.is_empty()).then_some(())
    }

    /// Marks `length` visits around one, sometimes sparing a few in the middle.
    fn take_string(&mut self, around: VisitId, length: u32) {
        let spared =
            if length > 1 && self.rng.random_ratio(1, 3) { self.rng.random_range(1..=LONGEST_STRING) } else { 0 };
        let gap = self.rng.random_range(0..length) + 1;
        let mut visit = around;
        for _ in 0..self.rng.random_range(0..length + spared) {
            visit = Some(self.schedule.visits[visit].before).filter(|&v| !self.schedule.is_depot(v)).unwrap_or(visit);
        }
        for step in 0..length + spared {
            if !(gap..gap + spared).contains(&step) {
                self.take_out(self.schedule.task_at(visit));
            }
            // Passing the depot, a string goes on at the other end of its trip.
            visit = self.schedule.visits[visit].after;
            if self.schedule.is_depot(visit) {
                visit = self.schedule.visits[visit].after;
            }
        }
    }

    /// Inserts the loose tasks, giving up as soon as they cost more than `budget`. When rationing, those that are
    /// cheaper to leave out stay loose; otherwise none does.
    pub fn recreate(&mut self, mut budget: f64) -> bool {
        let (workload, mut loose) = (self.workload, std::mem::take(&mut self.loose));
        let remoteness = |&task: &TaskId| workload.solos(task)[0].1 - workload.tasks[task].time;
        match self.rng.random_range(0..11) {
            0..4 => loose.shuffle(&mut self.rng),
            4..7 => loose.sort_unstable_by_key(|&task| (-workload.tasks[task].time.0, task)),
            7..9 => loose.sort_unstable_by_key(|task| (-remoteness(task).0, *task)),
            _ => loose.sort_unstable_by_key(|task| (remoteness(task), *task)),
        }
        if self.tariff.rationing || self.rng.random_ratio(1, 2) {
            loose.sort_by_key(|&task| workload.tasks[task].priority);
        }
        let mut is_done = true;
        loose.retain(|&task| {
            if self.tariff.rationing {
                return self.insert(task, self.tariff.neglect(workload, task).min(FORBIDDEN / 2.0)).is_none();
            }
            let cost = is_done.then(|| self.insert(task, budget)).flatten();
            budget -= cost.unwrap_or(0.0);
            is_done = cost.is_some();
            false
        });
        self.loose = loose;
        self.take_out_half_served();
        is_done
    }

    /// A road is served in both directions or in none, so the mates of loose tasks come loose too.
    fn take_out_half_served(&mut self) {
        for index in 0..self.loose.len() {
            if let Some(mate) =
                self.workload.tasks[self.loose[index]].mate.filter(|&mate| self.schedule.vehicle_of(mate).is_some())
            {
                self.schedule.remove_task(mate);
                self.loose.push(mate);
            }
        }
    }

    /// Leaves out the mates of the tasks that are left out, and whatever else their vehicles then cannot keep.
    pub fn drop_half_served(&mut self) {
        loop {
            let count = self.left_out.len();
            std::mem::swap(&mut self.loose, &mut self.left_out);
            self.take_out_half_served();
            self.loose.clear();
            self.schedule.vehicles.ids().for_each(|vehicle| self.shed(vehicle));
            self.left_out =
                self.tasks.iter().copied().filter(|&task| self.schedule.vehicle_of(task).is_none()).collect();
            self.schedule.commit();
            if self.left_out.len() == count {
                return;
            }
        }
    }

    /// Places tasks one by one in legal routes, and returns any that fit nowhere.
    pub fn construct(&mut self, tasks: &[TaskId]) -> Vec<TaskId> {
        // At a vehicle's full price, any detour across the region would be cheaper than a new one.
        self.tariff.vehicle *= 0.15;
        for &task in tasks {
            let is_placed = self.insert(task, FORBIDDEN / 2.0).is_some();
            self.left_out.extend(Some(task).filter(|_| !is_placed));
            self.tasks.push(task);
            self.conclude(is_placed);
        }
        self.drop_half_served();
        std::mem::take(&mut self.left_out)
    }
}
