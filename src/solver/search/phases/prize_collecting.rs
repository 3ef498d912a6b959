//! When the quotas have no room for the fleet: gives up the least urgent roads until they have, and then takes back
//! all that still fits, one priority after another.

use std::cmp::Reverse;

use rand::RngExt;

use super::Incumbent;
use super::minimise_fleet::{Outlook, Round, minimise_fleet};
use crate::model::ids::PriorityId;
use crate::solver::quantities::Ticks;
use crate::solver::route::Route;
use crate::solver::search::annealer::{Annealer, Cooling, Ramp};
use crate::solver::search::budget::{Allowance, Budget};
use crate::solver::search::cost::Aim;
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::{ByWorkload, TaskId, Workload, WorkloadId};

type LeftOut = ByWorkload<Vec<TaskId>>;

/// After so many rounds, roads are only given up, and the rest is no longer packed.
const PACKING_ROUNDS: u32 = 6;

/// Fits the fleet into the quotas, and returns the tasks that are then left out.
pub fn fit_into_quotas(incumbent: &mut Incumbent, share: f64, budget: &mut Budget) -> LeftOut {
    let workloads = incumbent.workloads();
    let mut left_out = ByWorkload::filled(Vec::new(), workloads.len());
    let reserved = budget.share_left() - share;
    for round in 0.. {
        if incumbent.overflow() == 0 {
            break;
        }
        give_up_some(incumbent, round, &mut left_out);
        if round < PACKING_ROUNDS && incumbent.overflow() > 0 {
            let (mut outlook, allowance) = (Outlook::new(incumbent), budget.take(0.1 * share));
            minimise_fleet(
                incumbent,
                &mut outlook,
                Round { aim: Aim::FLEET, first_try: 0.02, ..Round::ALONE },
                allowance,
            );
        }
    }
    let classes = || workloads.iter().take(1).flat_map(|workload| workload.rules.waits.ids());
    for class in classes() {
        let is_due = |id: WorkloadId, task: &TaskId| workloads[id].tasks[*task].duty.priority <= class;
        let short: Vec<_> = left_out.ids().filter(|&id| left_out[id].iter().any(|task| is_due(id, task))).collect();
        let stages = (classes().filter(|&later| later >= class).count() * short.len()) as f64;
        let share = (budget.share_left() - reserved).max(0.0) / stages;
        for id in short {
            collect(incumbent, id, class, &mut left_out[id], Some(budget.take(share)));
        }
    }
    // One workload may have freed a vehicle that another can use.
    for (class, id) in classes().flat_map(|class| workloads.ids().map(move |id| (class, id))) {
        if !left_out[id].is_empty() {
            collect(incumbent, id, class, &mut left_out[id], None);
        }
    }
    left_out
}

/// Takes out the least urgent roads of the vehicles for which there is no room: about as much work as they are too
/// many, and more with each round. Vehicles that just fit give up what is less urgent still, as they could step in.
fn give_up_some(incumbent: &mut Incumbent, round: u32, left_out: &mut LeftOut) {
    let (workloads, room) = (incumbent.workloads(), incumbent.room().unwrap_or_default());
    let census = incumbent.census(incumbent.routes().iter().flatten());
    let excess = |id: WorkloadId, route: &Route| {
        let quotas = workloads[id].problem.quotas_of(route.station);
        quotas.into_iter().map(|quota| i64::from(census[quota]) - i64::from(room[quota])).fold(i64::MIN, i64::max)
    };
    let mut portions = Vec::new();
    for (id, route) in incumbent.each_route().filter(|&(id, route)| excess(id, route) > 0) {
        portions.extend(by_priority(&workloads[id], route).into_iter().map(|portion| (id, portion)));
    }
    portions.sort_by_key(|(_, portion)| Reverse((portion.priority, portion.is_all, portion.share.to_bits())));

    let mut wanted = 0.5 * f64::from(incumbent.overflow()) * 1.5f64.powi(round.min(PACKING_ROUNDS) as i32);
    let (mut given_up, mut most_urgent) = (ByWorkload::filled(Vec::new(), workloads.len()), PriorityId(u32::MAX));
    for (id, portion) in portions {
        if wanted > 0.0 {
            wanted -= if portion.is_all { 1.0 } else { portion.share };
            most_urgent = portion.priority;
            given_up[id].extend(portion.tasks);
        }
    }
    for (id, route) in incumbent.each_route().filter(|&(id, route)| excess(id, route) == 0) {
        let lesser = by_priority(&workloads[id], route).into_iter().filter(|portion| portion.priority > most_urgent);
        given_up[id].extend(lesser.flat_map(|portion| portion.tasks));
    }
    for (id, tasks) in given_up.entries().filter(|(_, tasks)| !tasks.is_empty()) {
        let mut state = incumbent.state(id, &incumbent.routes()[id], 0);
        for task in tasks.iter().flat_map(|&task| workloads[id].tasks[task].bundle()) {
            state.schedule_mut().remove_task(task);
        }
        state.leave_out_half_served();
        left_out[id].extend(state.left_out());
        let routes = state.schedule().routes();
        incumbent.replace(id, routes);
    }
}

/// One vehicle's roads of one priority.
struct Portion {
    priority: PriorityId,
    tasks: Vec<TaskId>,
    /// Of the vehicle's treating.
    share: f64,
    is_all: bool,
}

fn by_priority(workload: &Workload, route: &Route) -> Vec<Portion> {
    let priority = |task: &TaskId| workload.tasks[*task].duty.priority;
    let time = |tasks: &[TaskId]| tasks.iter().map(|&task| workload.tasks[task].time).sum::<Ticks>().float();
    let mut all = route.tasks(workload);
    all.sort_by_key(priority);
    let portion = |tasks: &[TaskId]| Portion {
        priority: priority(&tasks[0]),
        tasks: tasks.to_vec(),
        share: time(tasks) / time(&all).max(1.0),
        is_all: tasks.len() == all.len(),
    };
    all.chunk_by(|a, b| priority(a) == priority(b)).map(portion).collect()
}

/// Searches one workload's routes for the most work of one priority that the room left by the others allows.
/// With no allowance, it only inserts what fits.
fn collect(
    incumbent: &mut Incumbent,
    id: WorkloadId,
    class: PriorityId,
    left_out: &mut Vec<TaskId>,
    allowance: Option<Allowance>,
) {
    const COOLING: Cooling = Cooling {
        temperature: Ramp::new(0.2, 0.01),
        offenders: Ramp::level(0.0),
        pace: 0.0,
        until_legal: false,
        ..TUNING.cool
    };
    let seed = incumbent.rng().random();
    let others = incumbent.each_route().filter(|&(other, _)| other != id).map(|(_, route)| route);
    let mut annealer = incumbent.annealer(id, &incumbent.routes()[id], seed);
    let state = annealer.state_mut();
    state.set_quotas(incumbent.room_besides(others));
    let terms = state.terms_mut();
    (terms.collects_prizes, terms.may_overflow) = (Some(class), false);
    let workload = state.workload();
    for task in left_out.extract_if(.., |task| workload.tasks[*task].duty.priority <= class) {
        state.add_task(task);
    }
    retry_left_out(&mut annealer);
    if let Some(allowance) = allowance.filter(|_| !annealer.state().left_out().is_empty()) {
        annealer.anneal(COOLING, allowance);
        retry_left_out(&mut annealer);
    }
    left_out.extend(annealer.state().left_out());
    let routes = annealer.found().routes;
    incumbent.replace(id, routes);
}

/// One road at a time, the most urgent first.
fn retry_left_out(annealer: &mut Annealer) {
    let (workload, mut tasks) = (annealer.state().workload(), annealer.state().left_out().to_vec());
    tasks.sort_by_key(|&task| (workload.tasks[task].duty.priority, task));
    for task in tasks {
        if annealer.state().schedule().vehicle_of(task).is_none() {
            annealer.state_mut().mark(task);
            annealer.finish(0.0);
        }
    }
}
