//! The search: ruin and recreate under annealing, in rounds over parts of the fleet. This file orders its phases.

mod annealer;
mod budget;
mod cost;
mod insertion;
mod merit;
mod moves;
mod phases;
mod state;
mod strategy;
mod tuning;

use std::time::Instant;

use rayon::prelude::*;

use self::budget::Budget;
pub use self::budget::{Allowance, Progress};
pub use self::insertion::MAX_SERVICES;
use self::merit::Merit;
use self::phases::minimise_fleet::{Outlook, Round, minimise_fleet};
use self::phases::shortest_waits::{self, WaitSearch};
pub use self::phases::treat_first::treat_first;
use self::phases::{Incumbent, construct, fairness, prize_collecting, repair, windows};
use self::strategy::{lower_fleet_then_time, lower_time, polish, warm_up};
use self::tuning::TUNING;
use super::Effort;
use super::previous::Previous;
use super::problem::{Goal, JobId, Problem};
use super::quantities::{Ticks, WaitFactor};
use super::route::Route;
use super::solution::{Cycle, Solution};
use super::workload::{ByWorkload, TaskId, Workload, workloads};
use crate::model::PieceCounts;
use crate::model::ids::{DepotId, MethodId};

pub struct Request {
    pub effort: Effort,
    /// When to have returned. Replaces the effort.
    pub deadline: Option<Instant>,
    pub seed: u64,
    pub exact_pieces: bool,
}

impl Request {
    /// What each lower bound may spend on getting higher: a few hundredths of the run.
    pub fn bounding_steps(&self, problem: &Problem) -> u64 {
        match self.deadline {
            Some(end) => {
                (end.saturating_duration_since(Instant::now()).as_secs_f64() * TUNING.bounding_steps_a_second) as u64
            }
            None => (self.effort.work(problem) as f64 * TUNING.bounding_steps_a_work) as u64,
        }
    }
}

pub fn solve(
    problem: &Problem,
    previous: Option<&Previous>,
    request: &Request,
    progress: &dyn Fn(Progress),
) -> Solution {
    let began = Instant::now();
    let mut workloads = workloads(problem);
    // Reading the answer back takes less time than getting ready did.
    let deadline = request.deadline.map(|deadline| deadline.checked_sub(began.elapsed()).unwrap_or(began));
    // A fresh plan is the best of its own search and those of all lesser efforts, so more effort is never worse.
    let efforts = if previous.is_none() { request.effort.and_lesser() } else { &[request.effort] };
    if let Some(deadline) = deadline {
        return search(problem, &mut workloads, previous, request, Allowance::until(deadline), progress).0;
    }
    let (whole, mut done) = (efforts.iter().map(|effort| effort.work(problem)).sum::<u64>().max(1) as f64, 0.0);
    let mut best: Option<(Solution, Merit)> = None;
    for work in efforts.iter().map(|effort| effort.work(problem)) {
        let fewest = best.as_ref().map_or(usize::MAX, |(best, _)| best.cycles.len());
        let report = |own: Progress| {
            progress(Progress { share: (done + own.share * work as f64) / whole, vehicles: own.vehicles.min(fewest) });
        };
        let found = search(problem, &mut workloads, previous, request, Allowance::Work(work), &report);
        best = best.filter(|best| best.1 < found.1).or(Some(found));
        done += work as f64;
    }
    best.expect("there is at least one effort").0
}

fn search<'p>(
    problem: &'p Problem,
    workloads: &mut ByWorkload<Workload<'p>>,
    previous: Option<&Previous>,
    request: &Request,
    allowance: Allowance,
    progress: &dyn Fn(Progress),
) -> (Solution, Merit) {
    let has_given_fleet = problem.rules.goal == Goal::ShortestWaits;
    let mut wait_factor = WaitFactor::ONE;
    if has_given_fleet {
        let last = previous.and_then(|previous| previous.wait_factor);
        wait_factor = last.unwrap_or(wait_factor).max(shortest_waits::floor(problem));
        shortest_waits::stretch_waits(workloads, wait_factor);
    }
    let mut incumbent = Incumbent::new(workloads, problem.quotas(), request.seed);
    let resumed = previous.map(|previous| repair::resume(&mut incumbent, previous));
    let unplaced = match &resumed {
        Some(resumed) => resumed.unplaced.clone(),
        None => {
            construct::place(&mut incumbent, &workloads.iter().map(|workload| workload.tasks.ids().collect()).collect())
        }
    };

    let mut budget = Budget::new(allowance.times(resumed.as_ref().map_or(1.0, |resumed| resumed.effort)), progress);
    budget.note(&incumbent);
    let fair_share = match problem.junctions {
        None => 0.0,
        Some(_) if problem.rules.complaint > Ticks::ZERO => TUNING.shares.fairness,
        Some(_) => 0.2 * TUNING.shares.fairness,
    };
    let exact_share = if request.exact_pieces && resumed.is_none() { TUNING.shares.exact } else { 0.0 };
    let share = 1.0 - fair_share - exact_share;
    budget.keep_back(fair_share + exact_share);
    match problem.rules.goal {
        Goal::CheapestFleet => lower_fleet_then_time(&mut incumbent, share, &mut budget),
        Goal::LeastTime => lower_time(&mut incumbent, share, &mut budget),
        Goal::ShortestWaits => {
            let standing = incumbent.detach();
            let mut search = WaitSearch::new(problem, workloads, standing, wait_factor);
            // Shorter waits would change every route, which one edit of a road does not justify.
            if search.lengthen(&mut budget, warm_up) && previous.is_none_or(|last| last.rules_changed) {
                search.shorten(budget.share_left() - (1.0 - share) - TUNING.shares.after_waits, &mut budget);
            }
            incumbent = search.finish().attach(workloads);
            polish(&mut incumbent, 1.0 - share, &mut budget);
        }
    }
    budget.keep_back(0.0);
    let mut pieces = PieceCounts::default();
    if let Some(junctions) = &problem.junctions
        && exact_share > 0.0
    {
        pieces = windows::decide_windows(&mut incumbent, junctions, budget.take(exact_share));
    }
    let mut left_out = prize_collecting::fit_into_quotas(&mut incumbent, budget.share_left() - fair_share, &mut budget);
    if let Some(resumed) = &resumed {
        repair::restore(&mut incumbent, &resumed.originals);
        for (all, still) in left_out.iter_mut().zip(resumed.left_out.iter()) {
            all.extend(still);
        }
    }
    if let Some(junctions) = &problem.junctions {
        fairness::make_fair(&mut incumbent, junctions, budget.take(fair_share));
    }

    if has_given_fleet {
        let kept = [incumbent.routes(), incumbent.frozen()].map(|routes| shortest_waits::kept_by(workloads, routes));
        wait_factor = kept[0].max(kept[1]);
    }
    let mut cycles = cycles_of(workloads, incumbent.routes());
    cycles.extend(
        cycles_of(workloads, incumbent.frozen()).into_iter().map(|cycle| Cycle { is_as_before: true, ..cycle }),
    );
    let solution = Solution {
        cycles,
        unplaced: jobs(workloads, &unplaced),
        left_out: jobs(workloads, &left_out),
        missing: missing_vehicles(workloads, left_out),
        broken_locks: resumed.map(|resumed| resumed.broken_locks).unwrap_or_default(),
        wait_factor,
        pieces,
        moves: incumbent.counts().list(),
    };
    let merit = Merit::of(problem, &incumbent, &solution);
    (solution, merit)
}

fn cycles_of(workloads: &ByWorkload<Workload>, routes: &ByWorkload<Vec<Route>>) -> Vec<Cycle> {
    let routes: Vec<_> =
        routes.entries().flat_map(|(id, routes)| routes.iter().map(move |route| (id, route))).collect();
    routes.into_par_iter().map(|(id, route)| route.cycle(&workloads[id])).collect()
}

fn jobs(workloads: &ByWorkload<Workload>, tasks: &ByWorkload<Vec<TaskId>>) -> Vec<JobId> {
    tasks.entries().flat_map(|(id, tasks)| tasks.iter().map(move |&task| workloads[id].tasks[task].job)).collect()
}

/// The vehicles of a quick plan for the tasks left out, as if there were room for it.
fn missing_vehicles<'a>(
    workloads: &'a ByWorkload<Workload<'a>>,
    mut left_out: ByWorkload<Vec<TaskId>>,
) -> Vec<(DepotId, MethodId)> {
    const WORK_PER_TASK: u64 = 10_000;
    let tasks = left_out.iter().map(Vec::len).sum::<usize>() as u64;
    if tasks == 0 {
        return Vec::new();
    }
    for tasks in left_out.iter_mut() {
        tasks.sort();
    }
    let mut incumbent = Incumbent::new(workloads, None, 0);
    construct::place(&mut incumbent, &left_out);
    let mut outlook = Outlook::new(&incumbent);
    minimise_fleet(&mut incumbent, &mut outlook, Round::ALONE, Allowance::Work(WORK_PER_TASK * tasks));
    incumbent
        .each_route()
        .map(|(id, route)| (route.station.depot, workloads[id].task_of(route.centre()).duty.method))
        .collect()
}
