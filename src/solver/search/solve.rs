//! A whole search: a start, the rounds, and the finishing steps.

use std::collections::BTreeSet;
use std::time::Instant;

use rayon::prelude::*;

use super::budget::{Allowance, Budget, Progress};
use super::context::Context;
use super::fit::take_quickest_variants;
use super::incumbent::{Incumbent, Routes, Tasks};
use super::initial::{construct, fill_all, head_start};
use super::objective::Objective;
use super::parameters::Parameters;
use super::patch::patch;
use super::repair::repair;
use super::rounds::improve;
use super::state::VehicleId;
use super::trips::drop_needless_trips;
use super::waits::{self, WaitSteps};
use super::{fairness, windows};
use crate::model::PieceCounts;
use crate::model::ids::{DepotId, MethodId};
use crate::solver::Effort;
use crate::solver::previous::Previous;
use crate::solver::problem::{Goal, JobId, Problem, Station};
use crate::solver::quantities::{Load, Price, WaitFactor};
use crate::solver::solution::{Cycle, Solution};
use crate::solver::workload::{ByWorkload, TaskId};

pub struct Request<'a> {
    pub effort: Effort,
    /// When to have returned. Replaces the effort.
    pub deadline: Option<Instant>,
    pub seed: u64,
    pub exact_pieces: bool,
    pub parameters: &'a Parameters,
}

impl Request<'_> {
    /// What each lower bound may spend on getting higher.
    pub fn bounding_steps(&self, problem: &Problem) -> u64 {
        let work = self.deadline.map_or(self.effort.work(problem) as f64, |end| 2.0 * Allowance::until(end).work());
        (work * self.parameters.bounds_share * f64::from(self.parameters.uses("cutting_planes"))) as u64
    }
}

pub fn solve(
    problem: &Problem,
    previous: Option<&Previous>,
    request: &Request,
    progress: &dyn Fn(Progress),
) -> Solution {
    let began = Instant::now();
    let mut context = Context::new(problem, request.parameters);
    // Reading the answer back takes less time than getting ready did.
    if let Some(deadline) = request.deadline.map(|deadline| deadline.checked_sub(began.elapsed()).unwrap_or(began)) {
        return search(&mut context, previous, request, Allowance::until(deadline), progress).0;
    }
    // A fresh plan is the best of its own search and those of all lesser efforts, so more effort is never worse.
    let efforts = if previous.is_none() { request.effort.and_lesser() } else { &[request.effort] };
    let (whole, mut done) = (efforts.iter().map(|effort| effort.work(problem)).sum::<u64>().max(1) as f64, 0.0);
    let mut best: Option<(Solution, Objective)> = None;
    for work in efforts.iter().map(|effort| effort.work(problem)) {
        let fewest = best.as_ref().map_or(usize::MAX, |(best, _)| best.cycles.len());
        let report = |own: Progress| {
            progress(Progress { share: (done + own.share * work as f64) / whole, vehicles: own.vehicles.min(fewest) });
        };
        let found = search(&mut context, previous, request, Allowance::Work(work), &report);
        best = best.filter(|best| best.1 < found.1).or(Some(found));
        done += work as f64;
    }
    best.expect("there is at least one effort").0
}

fn search(
    context: &mut Context,
    previous: Option<&Previous>,
    request: &Request,
    allowance: Allowance,
    progress: &dyn Fn(Progress),
) -> (Solution, Objective) {
    let (problem, parameters) = (context.problem, context.parameters);
    let has_given_fleet = problem.rules.goal == Goal::ShortestWaits;
    if has_given_fleet {
        let last = previous.and_then(|previous| previous.wait_factor);
        context.stretch_waits(last.unwrap_or(WaitFactor::ONE).max(waits::floor(problem)));
    }
    let share_of = |share: f64, is_used: bool| if is_used && problem.junctions.is_some() { share } else { 0.0 };
    let for_windows = share_of(parameters.windows_share, request.exact_pieces);
    let for_fairness = share_of(parameters.fairness_share, parameters.uses("fairness"));
    let for_rounds = 1.0 - for_windows - for_fairness;
    let start_budget = || {
        let mut budget = Budget::new(allowance, progress);
        budget.keep_back(1.0 - for_rounds);
        budget
    };

    let (mut incumbent, mut budget, impossible, broken_locks);
    if let Some(previous) = previous {
        let mut patch = patch(context, previous, request.seed);
        (impossible, budget) = (construct(context, &patch.incumbent.unassigned, 0).1, start_budget());
        for (id, tasks) in impossible.entries() {
            patch.incumbent.unassigned[id].retain(|task| !tasks.contains(task));
        }
        repair(context, &mut patch, previous, for_rounds, &mut budget);
        (incumbent, broken_locks) = (patch.incumbent, patch.broken_locks);
    } else {
        let tasks = context.workloads.iter().map(|workload| workload.tasks.ids().collect()).collect();
        (incumbent, impossible) = construct(context, &tasks, request.seed);
        (budget, broken_locks) = (start_budget(), Vec::new());
        head_start(context, &mut incumbent, for_rounds, &mut budget);
        let for_rounds = for_rounds - (1.0 - budget.share_left());
        improve(context, &mut incumbent, has_given_fleet.then(WaitSteps::new), for_rounds, &mut budget);
    }

    // The finishing steps leave the frozen routes alone, and have a share of the budget for only the others.
    let searched = incumbent.each_route().count() as f64 / incumbent.vehicles().max(1) as f64;
    let mut pieces = PieceCounts::default();
    budget.keep_back(for_fairness);
    for id in context.workloads.ids().filter(|_| !budget.is_over()) {
        incumbent.edit(context, id, drop_needless_trips);
    }
    if let Some(junctions) = problem.junctions.as_ref().filter(|_| for_windows > 0.0) {
        pieces = windows::decide_windows(context, &mut incumbent, junctions, budget.take(for_windows).times(searched));
    }
    if searched > 0.0 {
        fill_all(context, &mut incumbent);
    }
    budget.keep_back(0.0);
    if let Some(junctions) = problem.junctions.as_ref().filter(|_| for_fairness > 0.0) {
        fairness::make_fair(context, &mut incumbent, junctions, budget.take(for_fairness).times(searched));
    }
    settle_variants(context, &mut incumbent);

    let kept = |routes| waits::kept_by(&context.workloads, routes);
    let wait_factor =
        if has_given_fleet { kept(&incumbent.routes).max(kept(&incumbent.frozen)) } else { WaitFactor::ONE };
    let as_before = cycles(context, &incumbent.frozen).into_iter().map(|cycle| Cycle { is_as_before: true, ..cycle });
    let solution = Solution {
        cycles: cycles(context, &incumbent.routes).into_iter().chain(as_before).collect(),
        impossible: jobs(context, &impossible),
        unassigned: jobs(context, &incumbent.unassigned),
        missing: missing_vehicles(context, &incumbent.unassigned),
        broken_locks,
        wait_factor,
        pieces,
        moves: context.counts.list(),
    };
    (solution, Objective { wait_factor, ..whole_objective(context, &incumbent) })
}

/// The next run finds each route again by its quickest variants, so the published one must have those.
fn settle_variants(context: &Context, incumbent: &mut Incumbent) {
    for (id, workload) in context.workloads.entries() {
        for route in &mut incumbent.routes[id] {
            let mut quickest = route.clone();
            take_quickest_variants(workload, &mut quickest);
            if quickest != *route
                && context.state(id, std::slice::from_ref(&quickest), &[], 0).keeps_every_limit(VehicleId(0))
            {
                *route = quickest;
            }
        }
    }
}

/// With the worth of complaints, which the rounds leave to the last step.
fn whole_objective(context: &Context, incumbent: &Incumbent) -> Objective {
    let complaints =
        context.problem.junctions.as_ref().map(|junctions| fairness::complaints_cost(context, incumbent, junctions));
    let mut whole = Objective {
        unassigned: vec![Load::ZERO; context.problem.rules.waits.len()],
        wait_factor: context.wait_factor(),
        fleet: Price(0),
        cost: complaints.unwrap_or(0.0),
    };
    for own in context.workloads.ids().map(|id| context.objective(id, &incumbent.routes[id], &incumbent.unassigned[id]))
    {
        for (all, own) in whole.unassigned.iter_mut().zip(own.unassigned) {
            *all += own;
        }
        (whole.fleet, whole.cost) = (Price(whole.fleet.0 + own.fleet.0), whole.cost + own.cost);
    }
    whole
}

fn cycles(context: &Context, routes: &Routes) -> Vec<Cycle> {
    let routes: Vec<_> =
        routes.entries().flat_map(|(id, routes)| routes.iter().map(move |route| (id, route))).collect();
    routes.into_par_iter().map(|(id, route)| route.cycle(&context.workloads[id])).collect()
}

fn jobs(context: &Context, tasks: &Tasks) -> Vec<JobId> {
    tasks
        .entries()
        .flat_map(|(id, tasks)| tasks.iter().map(move |&task| context.workloads[id].tasks[task].job))
        .collect()
}

/// The home and the method of each vehicle of a quick plan for all of a problem's jobs.
pub fn vehicles_for(problem: &Problem, parameters: &Parameters) -> Vec<(DepotId, MethodId)> {
    let mut context = Context::new(problem, parameters);
    let tasks = context.workloads.iter().map(|workload| workload.tasks.ids().collect()).collect();
    missing_vehicles(&mut context, &tasks)
}

/// The same for some tasks, as if there were room. Each method is planned by itself, so that none goes unmentioned.
fn missing_vehicles(context: &mut Context, tasks: &Tasks) -> Vec<(DepotId, MethodId)> {
    const WORK_PER_TASK: u64 = 10_000;
    let fresh = ByWorkload::filled(Default::default(), tasks.len());
    let (quotas, consistency) = (context.quotas.take(), std::mem::replace(&mut context.consistency, fresh));
    let mut missing = Vec::new();
    for method in context.problem.methods.ids() {
        let own = |(id, tasks): (_, &Vec<TaskId>)| {
            tasks
                .iter()
                .copied()
                .filter(|&task| context.workloads[id].tasks[task].duty.method == method)
                .collect::<BTreeSet<_>>()
        };
        let own: Tasks = tasks.entries().map(own).map(Vec::from_iter).collect();
        let work = WORK_PER_TASK * own.iter().map(Vec::len).sum::<usize>() as u64;
        if work > 0 {
            let (mut incumbent, _) = construct(context, &own, 0);
            improve(context, &mut incumbent, None, 1.0, &mut Budget::new(Allowance::Work(work), &|_| ()));
            let trucks =
                |station: Station| context.problem.trucks_of(station.kind).map(move |_| (station.depot, method));
            missing.extend(incumbent.each_route().flat_map(|(_, route)| trucks(route.station)));
        }
    }
    (context.quotas, context.consistency) = (quotas, consistency);
    missing
}
