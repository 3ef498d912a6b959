//! The solution that a search starts from, and what keeps it within the quotas.

use rand::RngExt;
use rayon::prelude::*;

use super::assignment::{assign, fill, shed};
use super::budget::Budget;
use super::context::Context;
use super::incumbent::{Incumbent, Tasks};
use super::rounds::pack;
use crate::solver::problem::Goal;
use crate::solver::quantities::Load;
use crate::solver::quotas::Quotas;
use crate::solver::route::Route;
use crate::solver::workload::{ByWorkload, TaskId, WorkloadId};

/// Greedy routes for some tasks, and those of the tasks that no vehicle could take even alone.
///
/// Vehicles are first opened wherever they are needed, so that those that the quotas have room for are spread over the map.
pub fn construct(context: &Context, tasks: &Tasks, seed: u64) -> (Incumbent, Tasks) {
    let construct = |id: WorkloadId| {
        let mut annealer = context.annealer(id, &[], &tasks[id], seed);
        annealer.state.set_quotas(context.quotas.clone());
        annealer.state.terms_mut().may_overflow = true;
        fill(&mut annealer);
        (annealer.state.schedule().routes(), annealer.state.unassigned().tasks().to_vec())
    };
    let (routes, impossible): (Vec<_>, Vec<_>) = Vec::from_iter(tasks.ids()).into_par_iter().map(construct).unzip();
    let incumbent = Incumbent::new(ByWorkload::filled(Vec::new(), tasks.len()), seed);
    (Incumbent { routes: routes.into(), ..incumbent }, impossible.into())
}

/// Turns greedy routes into a start for the search: within the quotas, with all that fits assigned.
///
/// Greedy routes are half empty, so they are packed before any is parked.
pub fn head_start(context: &mut Context, incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    let share = share * context.parameters.head_start;
    pack_urgent_first(context, incumbent, share, budget);
    if !incumbent.fits_quotas(context)
        && context.problem.rules.goal == Goal::CheapestFleet
        && context.parameters.uses("head_start")
    {
        pack_beyond_quotas(context, incumbent, share, budget);
    }
    park_surplus(context, incumbent);
    fill_all(context, incumbent);
}

/// Packs with each quota that the routes exceed raised for the while.
fn pack_beyond_quotas(context: &mut Context, incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    let census = context.problem.census(incumbent.each_route().map(|(_, route)| route.station));
    let raised = |quotas: &Quotas| quotas.iter().zip(census.iter()).map(|(&quota, &used)| quota.max(used)).collect();
    let quotas = context.quotas.take();
    context.quotas = quotas.as_ref().map(raised);
    pack(context, incumbent, None, share, false, budget);
    context.quotas = quotas;
}

/// Starts again from the urgent roads of a town, which are packed before any other road can join them.
///
/// One urgent road shortens its vehicle's cycle, and a long route seldom gets rid of its last one.
fn pack_urgent_first(context: &mut Context, incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    const LONG_ROUTE: f64 = 90.0;
    let batches = context.workloads.entries().map(|(id, workload)| {
        let tasks = Vec::from_iter(incumbent.routes[id].iter().flat_map(|route| route.tasks(workload)));
        let about = |task: &TaskId| &workload.tasks[*task];
        let vehicles: f64 =
            tasks.iter().map(about).map(|task| task.time.float() / task.single_pass_limit.float()).sum();
        let is_urgent = |task: &TaskId| about(task).single_pass_limit < workload.rules.shift;
        let is_town = tasks.len() as f64 >= LONG_ROUTE * vehicles && !tasks.iter().all(is_urgent);
        tasks.into_iter().partition(|task| is_town && is_urgent(task))
    });
    let (first, second): (Vec<Vec<_>>, Vec<Vec<_>>) = batches.unzip();
    let [urgent, others] = [&first, &second].map(|batch| batch.iter().map(Vec::len).sum::<usize>() as f64);
    if urgent == 0.0 || !context.parameters.uses("urgent_first") {
        return;
    }
    let (mut packed, left_out) = construct(context, &first.into(), incumbent.rng.random());
    pack_beyond_quotas(context, &mut packed, share * urgent / (urgent + others), budget);
    let (rest, also_left_out) = construct(context, &second.into(), incumbent.rng.random());
    // Under `max_passes`, a road may be legal only in the company that it had.
    if left_out.iter().chain(also_left_out.iter()).all(Vec::is_empty) {
        incumbent.routes = packed.routes.iter().zip(rest.routes.iter()).map(|(a, b)| [&a[..], b].concat()).collect();
    }
}

/// Unassigns the tasks of the vehicles for which the quotas have no room, those with the least urgent roads first.
pub fn park_surplus(context: &Context, incumbent: &mut Incumbent) {
    let Some(room) = incumbent.room_besides(context, []) else { return };
    let problem = context.problem;
    let mut census = problem.census(incumbent.each_route().map(|(_, route)| route.station));
    let value = |id: WorkloadId, route: &Route| {
        let workload = &context.workloads[id];
        let mut lengths = vec![Load::ZERO; problem.rules.waits.len()];
        for task in route.tasks(workload).into_iter().map(|task| &workload.tasks[task]) {
            lengths[task.duty.priority.0 as usize] += task.length;
        }
        (lengths, 1000 * route.time(workload).0 / route.limit(workload, route.stops()).0.max(1))
    };
    let mut routes: Vec<_> = incumbent.each_route().map(|(id, route)| (id, route.clone())).collect();
    routes.sort_by_cached_key(|(id, route)| value(*id, route));
    for (id, route) in routes {
        let quotas = problem.quotas_of(route.station);
        if quotas.clone().any(|quota| census[quota] > room[quota]) {
            for quota in quotas {
                census[quota] -= 1;
            }
            incumbent.unassigned[id].extend(route.tasks(&context.workloads[id]));
            incumbent.routes[id].retain(|other| *other != route);
        }
    }
    for id in context.workloads.ids() {
        incumbent.edit(context, id, |annealer| {
            annealer.state.unassign(annealer.state.unassigned().tasks().to_vec());
            shed(&mut annealer.state);
        });
    }
}

/// Assigns all that fits. Workloads may compete for room, so each priority has its turn in all of them.
pub fn fill_all(context: &Context, incumbent: &mut Incumbent) {
    for (class, id) in
        context.problem.rules.waits.ids().flat_map(|class| context.workloads.ids().map(move |id| (class, id)))
    {
        let is_due = |task| context.workloads[id].tasks[task].duty.priority == class;
        if incumbent.unassigned[id].iter().copied().any(is_due) {
            incumbent.edit(context, id, |annealer| assign(annealer, is_due));
        }
    }
}

/// Greedy routes for the first workload.
#[cfg(test)]
pub fn constructed(context: &Context, seed: u64) -> Vec<Route> {
    let tasks = context.workloads.iter().map(|workload| workload.tasks.ids().collect()).collect();
    construct(context, &tasks, seed).0.routes[WorkloadId(0)].clone()
}
