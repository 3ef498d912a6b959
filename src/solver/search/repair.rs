//! Improves a patch on a ring of routes round the change, and widens the ring for as long as the change costs roads or
//! vehicles. The routes outside it are frozen.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::budget::Budget;
use super::consistency::{Consistency, MOST_HANDOVERS};
use super::context::Context;
use super::incumbent::{Incumbent, Routes};
use super::initial::fill_all;
use super::patch::Patch;
use super::rounds::improve;
use super::waits::WaitSteps;
use crate::model::ids::{DepotId, IdVec, PriorityId};
use crate::solver::previous::{OldVehicle, Previous};
use crate::solver::problem::Goal;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::quotas::QuotaId;
use crate::solver::route::{Route, price};
use crate::solver::workload::{TaskId, WorkloadId};

/// The result is no worse than the patch with all that fits put in. The routes that are as they were end up frozen.
pub fn repair(context: &mut Context, patch: &mut Patch, previous: &Previous, share: f64, budget: &mut Budget) {
    let (locked, mut filled) = (patch.incumbent.frozen.clone(), patch.incumbent.clone());
    fill_all(context, &mut filled);
    if let Some(depot) = previous.focus {
        patch.incumbent = filled;
        return search_round_depot(context, patch, depot, share, budget);
    } else if patch.tied.is_none() {
        patch.incumbent = filled;
        return search_rings(context, patch, previous, share, budget);
    }
    // Filling would scatter what the truck has shed over many drivers, so the two concerned try to settle it first.
    search_rings(context, patch, previous, share, budget);
    thaw(context, patch, &locked, &BTreeSet::new(), usize::MAX);
    for (id, tasks) in patch.given_up.entries() {
        filled.unassigned[id].extend(tasks);
    }
    patch.incumbent.keep_better(context, &filled);
    restore(context, patch);
}

/// Searches the routes that have changed, those of a depot, and the nearest others.
fn search_round_depot(context: &mut Context, patch: &mut Patch, depot: DepotId, share: f64, budget: &mut Budget) {
    const NEIGHBOURS: usize = 12;
    let (locked, all_stops) = (patch.incumbent.frozen.clone(), stops(&patch.incumbent).max(1.0));
    restore(context, patch);
    let (incumbent, mut ranked) = (&mut patch.incumbent, Vec::new());
    for (id, workload) in context.workloads.entries() {
        incumbent.unassigned[id].extend(&patch.given_up[id]);
        for route in incumbent.frozen[id].extract_if(.., |route| !locked[id].contains(route)) {
            let away = || workload.distance(workload.depot_stop(depot), route.centre());
            ranked.push(((route.station.depot != depot).then(away), id, route));
        }
    }
    ranked.sort_by_key(|(away, ..)| *away);
    let room = NEIGHBOURS + ranked.iter().filter(|(away, ..)| away.is_none()).count();
    for (index, (_, id, route)) in ranked.into_iter().enumerate() {
        if index < room { &mut incumbent.routes[id] } else { &mut incumbent.frozen[id] }.push(route);
    }
    let effort = context.parameters.repair_effort * stops(incumbent) / all_stops;
    improve(context, incumbent, None, share * effort, budget);
}

fn search_rings(context: &mut Context, patch: &mut Patch, previous: &Previous, share: f64, budget: &mut Budget) {
    let (end, locked) = (budget.share_left() - share, patch.incumbent.frozen.clone());
    let has_given_fleet = context.problem.rules.goal == Goal::ShortestWaits;
    let could_use_new_trucks = has_given_fleet || has_room_for_a_cheaper_truck(context, &patch.incumbent);
    let is_everywhere = previous.rules_changed || previous.fleet_changed && could_use_new_trucks;
    let all_stops = stops(&patch.incumbent).max(1.0);
    let ring_effort = patch.tied.map_or(context.parameters.repair_effort, |_| context.parameters.tie_effort);
    restore(context, patch);
    let mut size = if is_everywhere { usize::MAX } else { patch.incumbent.each_route().count() };
    let mut is_done = size == 0 && !patch.incumbent.has_unassigned();
    for (id, tasks) in patch.given_up.entries() {
        patch.incumbent.unassigned[id].extend(tasks);
    }
    // A tie is the planner's choice, so few drivers pay for it: several pairs of neighbours are asked before more are.
    let (mut ring, mut asked, mut partners_left) = (0u32, BTreeSet::new(), 4);
    while !is_done && !budget.is_over() {
        let is_whole = thaw(context, patch, &locked, &asked, size);
        asked.extend(patch.incumbent.each_route().filter_map(|(_, route)| route.old));
        let effort = if is_everywhere { 1.0 } else { ring_effort * stops(&patch.incumbent) / all_stops };
        for consistency in context.consistency.iter_mut() {
            let most = MOST_HANDOVERS * f64::from(1 << ring.saturating_sub(1).min(20));
            consistency.handover_limit =
                patch.tied.filter(|_| !is_everywhere).map(|tied| Load((most * tied.float()) as i64));
        }
        // Other waits would change every route, which an edit that the ring can take up does not justify.
        let waits = (has_given_fleet && is_whole).then(WaitSteps::new);
        improve(context, &mut patch.incumbent, waits, (share * effort).min(budget.share_left() - end), budget);
        restore(context, patch);
        let lost: Load = lost_length(context, patch).iter().copied().sum();
        let is_dear = patch.tied.is_some_and(|tied| lost + lost > tied);
        if ring == 1 && partners_left > 0 && is_dear && !is_whole && patch.incumbent.each_route().count() < size {
            partners_left -= 1;
            continue;
        }
        is_done = is_whole || !is_worth_widening(context, patch, previous, ring, size);
        (ring, size, asked) = (ring + 1, size.saturating_add(size.max(2)), BTreeSet::new());
    }
}

/// By priority, the length that is unassigned beyond what the previous plan left out.
fn lost_length(context: &Context, patch: &Patch) -> IdVec<PriorityId, Load> {
    let mut lost = IdVec::filled(Load::ZERO, context.problem.rules.waits.len());
    for (id, workload) in context.workloads.entries() {
        for (tasks, sign) in [(&patch.incumbent.unassigned[id], 1), (&patch.given_up[id], -1)] {
            for &task in tasks {
                lost[workload.tasks[task].duty.priority] += Load(sign * workload.treated_length(task).0);
            }
        }
    }
    lost
}

fn stops(incumbent: &Incumbent) -> f64 {
    incumbent.each_route().map(|(_, route)| route.stop_count()).sum::<usize>() as f64
}

fn has_room_for_a_cheaper_truck(context: &Context, incumbent: &Incumbent) -> bool {
    let (problem, room) = (context.problem, incumbent.room_besides(context, incumbent.routes.iter().flatten()));
    incumbent.each_route().any(|(id, route)| {
        let cheaper =
            context.workloads[id].own_kinds.iter().filter(|&&kind| problem.kinds[kind].convoy.is_empty()).filter(
                |&&kind| {
                    problem.kinds[kind].price.0 * (problem.kinds[route.station.kind].trucks() as i64)
                        < problem.kinds[route.station.kind].price.0
                },
            );
        cheaper.map(|&kind| QuotaId::of(kind)).any(|own| room.as_ref().is_none_or(|room| room[own] > 0))
    })
}

/// The unassigned tasks that the previous plan served.
fn newly_unassigned<'p>(patch: &'p Patch, id: WorkloadId) -> impl Iterator<Item = TaskId> + 'p {
    let given_up = BTreeSet::from_iter(&patch.given_up[id]);
    patch.incumbent.unassigned[id].iter().copied().filter(move |task| !given_up.contains(task))
}

/// The first neighbours are asked for any loss. More drivers are asked only for a vehicle, for roads more urgent than
/// some that are served, or for more work than their new sheets are worth. After a tie, that is half of what it moved.
fn is_worth_widening(context: &Context, patch: &Patch, previous: &Previous, ring: u32, size: usize) -> bool {
    const WIDEST_FOR_A_VEHICLE: u32 = 5;
    let (problem, incumbent) = (context.problem, &patch.incumbent);
    let (mut fleet, mut least_urgent) = (0, None);
    for (id, workload) in context.workloads.entries() {
        fleet += price(workload, &incumbent.routes[id]).0 + price(workload, &incumbent.frozen[id]).0;
        let served = incumbent.routes[id].iter().chain(&incumbent.frozen[id]).flat_map(Route::stops);
        least_urgent = least_urgent.max(served.map(|stop| workload.task_of(stop).duty.priority).max());
    }
    let old_fleet: i64 =
        previous.vehicles.iter().filter_map(|old| Some(problem.kinds[old.station?.kind].price.0)).sum();
    match lost_length(context, patch).entries().find(|(_, lost)| **lost != Load::ZERO) {
        Some((class, &lost)) if lost > Load::ZERO => {
            ring == 0
                || patch.tied.map_or(lost.float() * context.pace() > previous.threshold.float() * size as f64, |tied| {
                    lost + lost > tied && ring < 2
                })
                || Some(class) < least_urgent
                || problem.rules.goal == Goal::ShortestWaits
        }
        Some(_) => false,
        None => fleet > old_fleet && ring < WIDEST_FOR_A_VEHICLE,
    }
}

/// Lets the nearest frozen routes join the changed ones, up to so many in all, and those already `asked` last.
/// Returns whether only locks are left.
fn thaw(context: &Context, patch: &mut Patch, locked: &Routes, asked: &BTreeSet<OldVehicle>, size: usize) -> bool {
    let mut ranked = Vec::new();
    for (id, workload) in context.workloads.entries() {
        let mut seeds: Vec<_> = newly_unassigned(patch, id).collect();
        if seeds.is_empty() {
            seeds.extend(patch.incumbent.routes[id].iter().flat_map(|route| route.tasks(workload)));
        }
        // Breadth first through the lists of near tasks.
        let mut hops = IdVec::filled(u32::MAX, workload.tasks.len());
        let mut queue: VecDeque<_> = seeds.iter().map(|&task| (task, 0)).collect();
        while let Some((task, count)) = queue.pop_front() {
            if count < hops[task] {
                hops[task] = count;
                queue.extend(
                    workload.near[task].iter().filter(|&&next| hops[next] == u32::MAX).map(|&next| (next, count + 1)),
                );
            }
        }
        for route in patch.incumbent.frozen[id].extract_if(.., |route| !locked[id].contains(route)) {
            let nearest = route.stops().map(|stop| hops[workload.stops[stop].task]).min();
            let touching = route.stops().filter(|&stop| Some(hops[workload.stops[stop].task]) == nearest).count();
            let was_asked = route.old.is_some_and(|old| asked.contains(&old));
            ranked.push(((seeds.is_empty(), was_asked, nearest, Reverse(touching)), id, route));
        }
    }
    ranked.sort_by_key(|(rank, ..)| *rank);
    let room = size.saturating_sub(patch.incumbent.each_route().count());
    let is_whole = ranked.len() <= room;
    for (index, (_, id, route)) in ranked.into_iter().enumerate() {
        if index < room { &mut patch.incumbent.routes[id] } else { &mut patch.incumbent.frozen[id] }.push(route);
    }
    is_whole
}

/// Gives each vehicle that still has its old depot and roads its old route back, and freezes it. The new route stays if
/// the waits need it, or if it saves more than a new sheet costs.
fn restore(context: &Context, Patch { incumbent, originals, .. }: &mut Patch) {
    for (id, workload) in context.workloads.entries() {
        hand_on_names(context, incumbent, id);
        for route in std::mem::take(&mut incumbent.routes[id]) {
            let is_same = |was: &&Route| {
                (was.old, was.station) == (route.old, route.station)
                    && was.tasks(workload) == route.tasks(workload)
                    && (was.time(workload) - route.time(workload)).float() <= context.consistency[id].threshold
                    && (**was == route || context.state(id, std::slice::from_ref(was), &[], 0).is_feasible())
            };
            match originals[id].iter().find(is_same) {
                Some(original) => incumbent.frozen[id].push(original.clone()),
                None => incumbent.routes[id].push(route),
            }
        }
    }
}

/// Each old vehicle is carried on by the route of its kind that has most of its roads.
fn hand_on_names(context: &Context, incumbent: &mut Incumbent, id: WorkloadId) {
    let (workload, Consistency { homes, kinds, .. }) = (&context.workloads[id], &context.consistency[id]);
    let routes = &mut incumbent.routes[id];
    let mut shared = BTreeMap::<(usize, OldVehicle), Ticks>::new();
    for (index, route) in routes.iter_mut().enumerate() {
        // A route that has none of its old roads left still keeps its driver, unless another has a claim.
        shared.extend(
            route.old.take().filter(|&old| kinds[old] == Some(route.station.kind)).map(|old| ((index, old), Ticks(1))),
        );
        for task in route.tasks(workload) {
            if let Some(home) = homes[task].filter(|&home| kinds[home] == Some(route.station.kind)) {
                *shared.entry((index, home)).or_default() += workload.tasks[task].time;
            }
        }
    }
    let mut claims: Vec<_> = shared.into_iter().collect();
    claims.sort_by_key(|&(_, time)| Reverse(time));
    let mut taken: BTreeSet<_> = incumbent.frozen[id].iter().filter_map(|route| route.old).collect();
    for ((index, old), _) in claims {
        if routes[index].old.is_none() && taken.insert(old) {
            routes[index].old = Some(old);
        }
    }
}
