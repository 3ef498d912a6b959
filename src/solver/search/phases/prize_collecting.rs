//! When the depots cannot house the fleet: drops vehicles, and has the rest collect the highest prizes that they can.

use rand::RngExt;

use super::Incumbent;
use crate::solver::route::Route;
use crate::solver::search::annealer::{Annealer, Cooling, Ramp};
use crate::solver::search::budget::{Allowance, Budget};
use crate::solver::search::cost::{FORBIDDEN, prize};
use crate::solver::workload::{ByWorkload, TaskId, Workload, WorkloadId};

type LeftOut = ByWorkload<Vec<TaskId>>;

/// Fits the fleet into the depots, and returns the tasks that are then left out.
pub fn fit_into_depots(incumbent: &mut Incumbent, share: f64, budget: &mut Budget) -> LeftOut {
    let workloads = incumbent.workloads();
    let mut left_out = ByWorkload::filled(Vec::new(), workloads.len());
    if incumbent.overflow() == 0 {
        return left_out;
    }
    let (ranked, mut room) = (by_prizes(incumbent), incumbent.room().unwrap_or_default());
    incumbent.replace_all(ByWorkload::filled(Vec::new(), workloads.len()));
    for (id, route) in ranked.into_iter().rev() {
        if room[route.depot] > 0 {
            room[route.depot] -= 1;
            incumbent.add(id, [route]);
        } else {
            left_out[id].extend(route.tasks(&workloads[id]));
        }
    }
    collect_in_each(incumbent, &mut left_out, budget.take(0.4 * share));
    trade_places(incumbent, &mut left_out, budget.take(0.2 * share));
    collect_in_each(incumbent, &mut left_out, budget.take(0.4 * share));
    left_out
}

fn prizes(workload: &Workload, tasks: &[TaskId]) -> f64 {
    tasks.iter().map(|&task| prize(workload, task)).sum()
}

/// All routes, from the one that would be missed least.
fn by_prizes(incumbent: &Incumbent) -> Vec<(WorkloadId, Route)> {
    let workloads = incumbent.workloads();
    let mut routes: Vec<_> = incumbent.each_route().map(|(id, route)| (id, route.clone())).collect();
    routes.sort_by_cached_key(|(id, route)| prizes(&workloads[*id], &route.tasks(&workloads[*id])) as u64);
    routes
}

/// The workloads with tasks left out, the most urgent first.
fn short_of_vehicles(workloads: &ByWorkload<Workload>, left_out: &LeftOut) -> Vec<WorkloadId> {
    let mut short: Vec<_> = left_out.ids().filter(|&id| !left_out[id].is_empty()).collect();
    short.sort_by_key(|&id| left_out[id].iter().map(|&task| workloads[id].tasks[task].priority).min());
    short
}

fn collect_in_each(incumbent: &mut Incumbent, left_out: &mut LeftOut, allowance: Allowance) {
    let short = short_of_vehicles(incumbent.workloads(), left_out);
    for &id in &short {
        collect(incumbent, id, &mut left_out[id], allowance.times(1.0 / short.len() as f64));
    }
}

/// Gives a vehicle's place at its depot to another workload, where that has more urgent roads left out.
fn trade_places(incumbent: &mut Incumbent, left_out: &mut LeftOut, allowance: Allowance) {
    let (workloads, ranked) = (incumbent.workloads(), by_prizes(incumbent));
    let allowance = allowance.times(1.0 / ranked.len().max(1) as f64);
    for (loser, route) in ranked {
        let Some(index) = incumbent.routes()[loser].iter().position(|kept| kept.trips == route.trips) else { continue };
        let lost = route.tasks(&workloads[loser]);
        let most_urgent_lost = lost.iter().map(|&task| workloads[loser].tasks[task].priority).min();
        let has_better_use = |&id: &WorkloadId| {
            let is_better = |&task: &TaskId| {
                Some(workloads[id].tasks[task].priority) < most_urgent_lost
                    && workloads[id].round_trips(task).iter().any(|trip| trip.depot == route.depot)
            };
            id != loser && left_out[id].iter().any(is_better)
        };
        let Some(winner) = short_of_vehicles(workloads, left_out).into_iter().find(has_better_use) else { continue };
        let (before, mut still_out) = (incumbent.routes().clone(), left_out[winner].clone());
        let mut kept = incumbent.take(loser);
        kept.remove(index);
        incumbent.add(loser, kept);
        collect(incumbent, winner, &mut still_out, allowance);
        let loss = prizes(&workloads[winner], &still_out) + prizes(&workloads[loser], &lost);
        if loss < prizes(&workloads[winner], &left_out[winner]) {
            left_out[winner] = still_out;
            left_out[loser].extend(lost);
        } else {
            incumbent.replace_all(before);
        }
    }
}

/// Searches one workload's routes for the most urgent work that the room left by the others allows.
fn collect(incumbent: &mut Incumbent, id: WorkloadId, left_out: &mut Vec<TaskId>, allowance: Allowance) {
    const COOLING: Cooling = Cooling {
        temperature: Ramp::new(0.2, 0.01),
        offenders: Ramp::level(0.0),
        pace: 0.0,
        leniency: 0.0,
        until_legal: false,
    };
    let (seed, mut quotas) = (incumbent.rng().random(), incumbent.room().unwrap_or_default());
    for (_, route) in incumbent.each_route().filter(|&(other, _)| other != id) {
        quotas[route.depot] -= 1;
    }
    let mut annealer = incumbent.annealer(id, &incumbent.routes()[id], seed);
    let state = annealer.state_mut();
    let terms = state.terms_mut();
    terms.collects_prizes = true;
    terms.overflow_cost = FORBIDDEN;
    terms.quotas = Some(quotas);
    for &task in left_out.iter() {
        state.add_task(task);
    }
    state.leave_out_half_served();
    retry_left_out(&mut annealer);
    annealer.anneal(COOLING, allowance);
    retry_left_out(&mut annealer);
    *left_out = annealer.state().left_out().to_vec();
    let routes = annealer.found().routes;
    incumbent.replace(id, routes);
}

fn retry_left_out(annealer: &mut Annealer) {
    annealer.state_mut().mark_left_out();
    annealer.finish(0.0);
}
