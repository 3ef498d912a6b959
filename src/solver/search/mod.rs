//! The search: ruin and recreate under annealing, in rounds over parts of the fleet. This file orders its phases.

mod annealer;
mod budget;
mod cost;
mod insertion;
mod moves;
mod phases;
mod state;
mod tuning;

use std::time::Instant;

use rayon::prelude::*;

use self::annealer::Ramp;
use self::budget::Budget;
pub use self::budget::{Allowance, Progress};
pub use self::insertion::MAX_SERVICES;
use self::phases::cool::{self, cool};
use self::phases::economise::{Economy, economise};
use self::phases::minimise_fleet::{Outlook, Round, minimise_fleet};
use self::phases::shortest_waits::{self, WaitSearch};
pub use self::phases::treat_first::treat_first;
use self::phases::{Incumbent, construct, exact_pieces, fairness, prize_collecting, repair};
use self::tuning::TUNING;
use super::Effort;
use super::previous::Previous;
use super::problem::{Goal, JobId, Problem};
use super::quantities::{Ticks, WaitFactor};
use super::route::{Route, price};
use super::solution::{Cycle, PieceCounts, Solution};
use super::workload::{ByWorkload, TaskId, Workload, workloads};
use crate::ids::{DepotId, MethodId};

pub struct Request {
    pub effort: Effort,
    /// When to have returned. Replaces the effort.
    pub deadline: Option<Instant>,
    pub seed: u64,
    pub exact_pieces: bool,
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
    let allowance = request.effort.allowance(problem, deadline);

    let has_given_fleet = problem.rules.goal == Goal::ShortestWaits;
    let mut wait_factor = WaitFactor::ONE;
    if has_given_fleet {
        let last = previous.and_then(|previous| previous.wait_factor);
        wait_factor = last.unwrap_or(wait_factor).max(shortest_waits::floor(problem));
        shortest_waits::stretch_waits(&mut workloads, wait_factor);
    }
    let mut incumbent = Incumbent::new(&workloads, problem.quotas(), request.seed);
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
    match problem.rules.goal {
        Goal::CheapestFleet => lower_fleet_then_time(&mut incumbent, share, &mut budget),
        Goal::LeastTime => lower_time(&mut incumbent, share, &mut budget),
        Goal::ShortestWaits => {
            let standing = incumbent.detach();
            let mut search = WaitSearch::new(problem, &mut workloads, standing, wait_factor);
            // Shorter waits would change every route, which one edit of a road does not justify.
            if search.lengthen(&mut budget, take_easy_vehicles) && previous.is_none_or(|last| last.rules_changed) {
                search.shorten(budget.share_left() - (1.0 - share) - TUNING.shares.after_waits, &mut budget);
            }
            incumbent = search.finish().attach(&workloads);
            polish(&mut incumbent, 1.0 - share, &mut budget);
        }
    }
    let mut pieces = PieceCounts::default();
    if let Some(junctions) = &problem.junctions
        && exact_share > 0.0
    {
        pieces = exact_pieces::solve_pieces(&mut incumbent, junctions, budget.take(exact_share));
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
        let kept = [incumbent.routes(), incumbent.frozen()].map(|routes| shortest_waits::kept_by(&workloads, routes));
        wait_factor = kept[0].max(kept[1]);
    }
    let mut cycles = cycles_of(&workloads, incumbent.routes());
    cycles.extend(
        cycles_of(&workloads, incumbent.frozen()).into_iter().map(|cycle| Cycle { is_as_before: true, ..cycle }),
    );
    Solution {
        cycles,
        unplaced: jobs(&workloads, &unplaced),
        left_out: jobs(&workloads, &left_out),
        missing: missing_vehicles(&workloads, left_out),
        broken_locks: resumed.map(|resumed| resumed.broken_locks).unwrap_or_default(),
        wait_factor,
        pieces,
        moves: incumbent.counts().list(),
    }
}

/// Construction leaves many vehicles that go at the first try, and routes that are far from short.
fn take_easy_vehicles(incumbent: &mut Incumbent, budget: &mut Budget) {
    let (round, shares) = (Round { allows_laps: false, ..Round::ALONE }, &TUNING.shares);
    minimise_fleet(incumbent, &mut Outlook::new(incumbent), round, budget.take(shares.easy_vehicles));
    let warm_up = cool::Rounds { share: shares.warm_up, count: 4, temperature: TUNING.warm_up, by_share: true };
    cool(incumbent, warm_up, budget);
}

/// Spends a share of the budget. The fleet's size gets the same whatever the share.
fn lower_fleet_then_time(incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    let reserved = budget.share_left() - share;
    take_easy_vehicles(incumbent, budget);
    let (mut outlook, shares) = (Outlook::new(incumbent), &TUNING.shares);
    for (first_try, share) in [0.05, 0.3].into_iter().zip(shares.without_laps) {
        budget.note(incumbent);
        let round = Round { allows_laps: false, first_try, is_last: false };
        minimise_fleet(incumbent, &mut outlook, round, budget.take(share));
    }

    let before = incumbent.routes().clone();
    budget.note(incumbent);
    outlook.allow_for_laps(incumbent);
    if !outlook.is_hopeless() {
        let round = Round { allows_laps: true, first_try: 0.3, is_last: true };
        let share = shares.with_laps - f64::from(Economy::CheaperTruck.is_possible(incumbent)) * shares.cheaper_trucks;
        minimise_fleet(incumbent, &mut outlook, round, budget.take(share));
    }
    if incumbent.overflow_of(&before) == 0 {
        undo_useless_laps(incumbent, &before);
    }
    for (economy, share) in [(Economy::CheaperTruck, shares.cheaper_trucks), (Economy::DropLaps, shares.dropping_laps)]
    {
        if incumbent.overflow() == 0 && economy.is_possible(incumbent) {
            economise(incumbent, economy, budget.take(share));
        }
    }
    polish(incumbent, reserved, budget);
}

/// Lowers the time with all of the budget but a share.
fn polish(incumbent: &mut Incumbent, reserved: f64, budget: &mut Budget) {
    // Routes for which there is no room are about to be cut down, which is the better use of the time.
    let share = (budget.share_left() - reserved) * if incumbent.overflow() > 0 { 0.1 } else { 1.0 };
    cool(incumbent, cool::Rounds { share, count: 10, temperature: TUNING.polish, by_share: false }, budget);
}

/// Laps lengthen cycles, so they stay only where they have saved a vehicle or made room at a depot.
fn undo_useless_laps(incumbent: &mut Incumbent, before: &ByWorkload<Vec<Route>>) {
    for (id, workload) in incumbent.workloads().entries() {
        let routes = &incumbent.routes()[id];
        let has_laps = routes.iter().any(|route| route.pattern(workload).repeats());
        if has_laps && price(workload, &before[id]) == price(workload, routes) {
            let with_laps = incumbent.replace(id, before[id].clone());
            if incumbent.overflow() > 0 {
                incumbent.replace(id, with_laps);
            }
        }
    }
}

/// With any number of vehicles. One cooling settles a small problem long before the time is up, so that gets several.
fn lower_time(incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    let workloads = incumbent.workloads();
    let tasks: usize = workloads.iter().map(|workload| workload.tasks.len()).sum();
    let (coolings, count) = ((400 / tasks.max(1)).clamp(1, 8), (tasks / 15).clamp(4, 200) as u32);
    let time =
        |incumbent: &Incumbent| incumbent.each_route().map(|(id, route)| route.time(&workloads[id])).sum::<Ticks>();
    for cooling in 0..coolings {
        let (time_before, before) = (time(incumbent), incumbent.routes().clone());
        let (mut share, mut hot) = (share / coolings as f64, 0.7);
        // Annealing seldom empties a route where the others must then be full, so every other cooling starts that way.
        if cooling % 2 == 1 {
            minimise_fleet(incumbent, &mut Outlook::new(incumbent), Round::ALONE, budget.take(0.1 * share));
            (share, hot) = (0.9 * share, 0.15);
        }
        cool(incumbent, cool::Rounds { share, count, temperature: Ramp::new(hot, 0.035), by_share: false }, budget);
        if time(incumbent) > time_before {
            incumbent.replace_all(before);
        }
    }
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
