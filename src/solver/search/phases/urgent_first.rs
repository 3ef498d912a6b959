//! Starts a town again from its urgent roads, which are packed before any other road can join them.
//!
//! One urgent road shortens its vehicle's cycle, and all the others on that route are then treated too often. A long
//! route seldom gets rid of its last one, so the vehicles that begin with a short cycle mostly keep it.

use super::by_turns::shrink_by_turns;
use super::minimise_fleet::{Outlook, take_easy_vehicles};
use super::{Incumbent, construct};
use crate::solver::search::budget::Budget;
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::{ByWorkload, TaskId, Workload};

/// The tasks of some routes, in the order in which they are placed again.
pub struct Batches {
    first: ByWorkload<Vec<TaskId>>,
    second: ByWorkload<Vec<TaskId>>,
}

impl Batches {
    /// `None` unless the routes are fresh, and some workload has long ones with both urgent roads and others.
    pub fn of(incumbent: &Incumbent) -> Option<Self> {
        let batches = incumbent.workloads().entries().map(|(id, workload)| {
            let tasks = Vec::from_iter(incumbent.routes()[id].iter().flat_map(|route| route.tasks(workload)));
            if is_mingled_town(workload, &tasks) { split(workload, tasks) } else { (Vec::new(), tasks) }
        });
        let (first, second): (Vec<_>, Vec<_>) = batches.unzip();
        let is_of_use = !incumbent.has_previous_plan() && first.iter().any(|tasks| !tasks.is_empty());
        is_of_use.then(|| Self { first: first.into(), second: second.into() })
    }

    /// The share of the tasks that go first.
    pub fn urgent_share(&self) -> f64 {
        let [first, second] = [&self.first, &self.second].map(|batch| batch.iter().map(Vec::len).sum::<usize>() as f64);
        first / (first + second)
    }

    /// `share` is for the urgent roads, as `shrink_by_turns` takes it.
    pub fn pack(&self, incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
        let before = incumbent.replace_all(ByWorkload::filled(Vec::new(), self.first.len()));
        let mut is_whole = true;
        let mut place = |incumbent: &mut Incumbent, tasks, budget: &mut Budget| {
            is_whole &= construct::place(incumbent, tasks).iter().all(Vec::is_empty);
            take_easy_vehicles(incumbent, budget);
        };
        budget.without_notes(|budget| {
            place(incumbent, &self.first, budget);
            shrink_by_turns(incumbent, &mut Outlook::new(incumbent), false, share, budget);
            incumbent.beside_these_routes(|incumbent| place(incumbent, &self.second, budget));
        });
        // Under `max_passes`, a road may be legal only in the company that it had.
        if !is_whole {
            incumbent.replace_all(before);
        }
    }
}

/// Constructed routes are half empty, so their length is judged by the time that the tasks take.
fn is_mingled_town(workload: &Workload, tasks: &[TaskId]) -> bool {
    let tasks = || tasks.iter().map(|&task| &workload.tasks[task]);
    let vehicles: f64 = tasks().map(|task| task.time.float() / task.single_pass_limit.float()).sum();
    tasks().any(|task| task.urgency > 0.0)
        && tasks().any(|task| task.urgency == 0.0)
        && tasks().count() as f64 >= TUNING.long_route_without_deadhead * vehicles
}

/// A truck that some roads are tied to must have room for them, so those go first too.
fn split(workload: &Workload, tasks: Vec<TaskId>) -> (Vec<TaskId>, Vec<TaskId>) {
    tasks
        .into_iter()
        .partition(|&task| workload.tasks[task].urgency > 0.0 || workload.tasks[task].duty.tied_kind.is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::grid;
    use crate::solver::search::budget::Allowance;
    use crate::solver::search::phases::construct::constructed;
    use crate::solver::workload::{WorkloadId, workloads};

    #[test]
    fn urgent_roads_get_vehicles_of_their_own_and_no_report_counts_those_alone() {
        for seed in 0..6 {
            let problem = grid::problem(seed);
            let workloads = workloads(&problem);
            let (mut incumbent, id) = (constructed(&workloads, seed), WorkloadId(0));
            let (workload, fleet) = (&workloads[id], incumbent.routes()[id].len());
            let (first, second) = split(workload, workload.tasks.ids().collect());
            let report = |progress: crate::solver::Progress| assert_eq!(progress.vehicles, fleet);
            let mut budget = Budget::new(Allowance::Work(100_000), &report);
            budget.note(&incumbent);

            let batches = Batches { first: vec![first].into(), second: vec![second].into() };
            batches.pack(&mut incumbent, 0.5, &mut budget);

            let routes = &incumbent.routes()[id];
            assert!(incumbent.state(id, routes, 0).is_acceptable() && incumbent.frozen()[id].is_empty());
            let mut served = Vec::new();
            for tasks in routes.iter().map(|route| route.tasks(workload)) {
                let urgent = tasks.iter().filter(|task| batches.first[id].contains(task)).count();
                assert!(urgent == 0 || urgent == tasks.len(), "seed {seed}");
                served.extend(tasks);
            }
            served.sort();
            assert!(served.into_iter().eq(workload.tasks.ids()), "seed {seed}");
        }
    }
}
