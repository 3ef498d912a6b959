//! Greedy ways between assigned and unassigned: filling the routes, and shedding what they cannot keep.

use std::cmp::Reverse;

use super::annealer::Annealer;
use super::consistency::MOST_HANDOVERS;
use super::cost::{ANY_COST, FORBIDDEN};
use super::objective::Prizes;
use super::state::{State, VehicleId};
use crate::model::ids::{Id, IdVec, PriorityId};
use crate::solver::problem::{Duty, Goal};
use crate::solver::quantities::{Price, Ticks};
use crate::solver::workload::{Task, TaskId};

/// Assigns each of some unassigned tasks where it costs the least, the most urgent first, and in a new vehicle if need be.
/// Unless the state's terms are strict, that may break limits.
pub fn assign(annealer: &mut Annealer, is_wanted: impl Fn(TaskId) -> bool) {
    let state = &mut annealer.state;
    let (workload, before, opening_cost) = (state.workload(), state.terms().clone(), state.parameters().opening_cost);
    let terms = state.terms_mut();
    (terms.prizes, terms.most_price, terms.handover_limit) = (None, Price::ANY, None);
    if workload.rules.goal != Goal::LeastTime {
        (terms.by_share, terms.vehicle_cost) = (true, opening_cost * workload.rules.shift.float());
    }
    let mut tasks = Vec::from_iter(state.unassigned().tasks().iter().copied().filter(|&task| is_wanted(task)));
    // A truck that some roads are tied to must have room for them, and so must a convoy for those that need one.
    let rank = |duty: &Duty| (duty.tie.is_none(), duty.priority, Reverse(duty.followers));
    tasks.sort_by_key(|&task| (rank(&workload.tasks[task].duty), task));
    for task in tasks {
        if annealer.state.unassigned().contains(task) {
            annealer.state.mark(task);
            annealer.finish(ANY_COST);
        }
    }
    *annealer.state.terms_mut() = before;
}

/// Assigns all that fits.
pub fn fill(annealer: &mut Annealer) {
    let was_strict = std::mem::replace(&mut annealer.state.terms_mut().strict, true);
    assign(annealer, |_| true);
    annealer.state.terms_mut().strict = was_strict;
}

/// The prizes that suit a state. Only the marginal priority has one that competes with the penalties. The less is
/// unassigned, the more it is worth packing the routes for it.
pub fn prizes(state: &State) -> Prizes {
    /// As a share of a route.
    const SHORTEST_URGENT: f64 = 0.02;
    let (workload, parameters) = (state.workload(), state.parameters());
    let (mut times, mut length) = (vec![[0.0; 2]; workload.rules.waits.len()], 1.0);
    let mut is_member = IdVec::filled(false, workload.tasks.len());
    for &task in state.tasks() {
        let about = &workload.tasks[task];
        times[about.duty.priority.0 as usize][usize::from(state.unassigned().contains(task))] += about.time.float();
        (length, is_member[task]) = (length + about.length.float(), true);
    }
    let sum = |times: &[[f64; 2]], side: usize| times.iter().map(|time| time[side]).sum::<f64>();
    let (assigned, unassigned) = (sum(&times, 0), sum(&times, 1));
    let is_marginal = |&class: &usize| sum(&times[..=class], 1) > sum(&times[class + 1..], 0);
    let marginal = (0..times.len()).find(is_marginal).unwrap_or(times.len() - 1);
    let all = assigned + unassigned;
    let is_fresh = state.costs().consistency().homes.is_empty();
    let most = if is_fresh { f64::INFINITY } else { MOST_HANDOVERS * parameters.handover_cost };
    let prize = (parameters.prize * (all / unassigned.max(workload.grain)).sqrt()).min(most) * all / length;

    // A road is served in full or not at all, and what the planner has asked of a truck is done.
    let is_asked_for = |task: TaskId| {
        let duty = workload.tasks[task].duty;
        !is_fresh && (duty.tie.is_some() || duty.tied_depot.is_some())
    };
    let is_required = |task: TaskId| {
        let has_sibling_elsewhere = workload.tasks[task].bundle().any(|sibling| !is_member[sibling]);
        !state.unassigned().contains(task) && (has_sibling_elsewhere || is_asked_for(task))
    };
    // However short a more urgent road is, it is worth a long way round.
    let least_urgent_length = SHORTEST_URGENT * length / state.schedule().fleet().max(1) as f64;
    let prize_of = |(id, task): (TaskId, &Task)| {
        let rank = marginal as i32 - task.duty.priority.0 as i32;
        let length = task.length.float().max(f64::from(rank > 0) * least_urgent_length);
        if is_required(id) { FORBIDDEN } else { prize * parameters.prize_ratio.powi(rank) * length }
    };
    Prizes { of: workload.tasks.entries().map(prize_of).collect(), marginal: PriorityId::new(marginal) }
}

/// Unassigns tasks until every vehicle keeps its limits, first those that take off the most excess for their prize.
pub fn shed(state: &mut State) {
    let before = state.terms().clone();
    if before.prizes.is_none() {
        state.terms_mut().prizes = Some(prizes(state));
    }
    // A bundle's other vehicle may be left with a leg that it cannot drive.
    while let Some(vehicle) = state.schedule().vehicles().ids().find(|&vehicle| excess(state, vehicle) > 0.0) {
        let mut ranked: Vec<_> =
            candidates(state, vehicle).into_iter().map(|task| (relief(state, vehicle, task), task)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        state.unassign(vec![ranked[0].1]);
        // Ranking takes long, so the next best go too, for as long as they are nearly as good.
        for &(_, task) in ranked[1..].iter().take_while(|(relief, _)| *relief > 0.7 * ranked[0].0.max(0.0)) {
            if !state.unassigned().contains(task) && relief(state, vehicle, task) > 0.7 * ranked[0].0 {
                state.unassign(vec![task]);
            }
        }
    }
    *state.terms_mut() = before;
}

/// Those that cannot be reached or left, or else all.
fn candidates(state: &State, vehicle: VehicleId) -> Vec<TaskId> {
    let (schedule, visits) = (state.schedule(), state.schedule().visits());
    let made = schedule.trips_of(vehicle).flat_map(|trip| schedule.visits_of(trip));
    let stranded = made.filter(|&visit| visits[visit].leg.max(visits[visits[visit].before].leg) >= Ticks::UNREACHABLE);
    let stranded: Vec<_> = stranded.map(|visit| schedule.task_at(visit)).collect();
    if stranded.is_empty() { schedule.route(vehicle).tasks(state.workload()) } else { stranded }
}

/// By how much a vehicle is over its limits, in ticks.
fn excess(state: &mut State, vehicle: VehicleId) -> f64 {
    state.schedule_mut().time_laps(vehicle);
    let (workload, drives, row) = (state.workload(), state.excess_drives(vehicle), state.schedule().vehicle(vehicle));
    let excess =
        row.lateness.float() + workload.grain * (row.overload.float() / workload.load_grain + f64::from(drives));
    if row.is_idle() { 0.0 } else { excess }
}

/// What a vehicle's excess falls by without a task, for each tick of its prize.
fn relief(state: &mut State, vehicle: VehicleId, task: TaskId) -> f64 {
    let before = excess(state, vehicle);
    state.schedule_mut().remove_task(task);
    let fall = before - excess(state, vehicle);
    state.conclude(false);
    // Where no one task makes a difference, the one with the least prize goes.
    (fall.max(0.0) + f64::from(before > 0.0) * 1e-3) / state.costs().prize(task)
}
