//! Takes up the previous plan: keeps what still holds, and makes the rest legal again.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::fit::fit;
use super::incumbent::Routes;
use super::{Incumbent, construct};
use crate::model::ids::IdVec;
use crate::solver::previous::{OldVehicle, Previous};
use crate::solver::quantities::Ticks;
use crate::solver::route::Route;
use crate::solver::search::cost::{Consistency, Untouched};
use crate::solver::search::state::Schedule;
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::{ByWorkload, TaskId, WorkloadId};

pub struct Resumed {
    /// Locked vehicles whose routes could not be kept.
    pub broken_locks: Vec<OldVehicle>,
    /// The untouched routes as they were.
    pub originals: Routes,
    /// Left out before, and with no change that could alter that.
    pub left_out: ByWorkload<Vec<TaskId>>,
    pub unplaced: ByWorkload<Vec<TaskId>>,
    /// The share of a fresh start's effort that the rest of the run deserves.
    pub effort: f64,
}

pub fn resume(incumbent: &mut Incumbent, previous: &Previous) -> Resumed {
    let workloads = incumbent.workloads();
    let mut touched: IdVec<OldVehicle, bool> = previous.vehicles.iter().map(|old| old.is_touched).collect();
    let mut lacking: ByWorkload<_> =
        workloads.ids().map(|id| legalise(incumbent, id, previous, &mut touched)).collect();
    let left_out_before =
        workloads.iter().map(|workload| previous.left_out.iter().filter_map(|&job| workload.task_for(job)).collect());
    let mut left_out = ByWorkload::filled(Vec::new(), workloads.len());
    if !previous.rules_changed && !touched.contains(&true) && lacking == left_out_before.collect() {
        std::mem::swap(&mut lacking, &mut left_out);
    }

    let mut broken_locks: Vec<_> =
        touched.ids().filter(|&old| previous.vehicles[old].is_locked && touched[old]).collect();
    let originals = workloads.ids().map(|id| anchor(incumbent, id, previous, &touched, &mut broken_locks)).collect();
    let unplaced = construct::place(incumbent, &lacking);
    let effort = match previous {
        Previous { is_trial: true, .. } => TUNING.trial_share,
        Previous { rules_changed: true, .. } => 1.0,
        _ => confine(incumbent, &originals),
    };
    Resumed { broken_locks, originals, left_out, unplaced, effort }
}

/// Takes up a workload's old routes, less as much as makes them legal, and returns every task that they then lack.
fn legalise(
    incumbent: &mut Incumbent,
    id: WorkloadId,
    previous: &Previous,
    touched: &mut IdVec<OldVehicle, bool>,
) -> Vec<TaskId> {
    let workload = &incumbent.workloads()[id];
    let mut routes = Vec::new();
    for (old, vehicle) in previous.vehicles.entries() {
        if let Some(station) = vehicle.station
            && workload.own_kinds.contains(&station.kind)
        {
            let (route, has_pattern) = fit(workload, station, &vehicle.trips);
            touched[old] |= !has_pattern;
            routes.push(Route { old: Some(old), ..route });
        }
    }
    let mut state = incumbent.state(id, &routes, 0);
    // A vehicle is given no stop that it may no longer make.
    let taken_up = state.schedule().routes();
    for (old, route) in routes.iter().filter_map(|route| Some((route.old?, route))) {
        touched[old] |= !taken_up.contains(route);
    }
    for task in workload.tasks.ids() {
        if !is_met_by_one_vehicle(state.schedule(), task) {
            state.schedule_mut().remove_task(task);
        }
    }
    for vehicle in state.schedule().vehicles().ids() {
        state.shed(vehicle);
    }
    let schedule = state.schedule();
    for old in schedule.touched().iter().filter_map(|(_, vehicle)| vehicle.old) {
        touched[old] = true;
    }
    let lacking = workload.tasks.ids().filter(|&task| schedule.vehicle_of(task).is_none()).collect();
    let routes = schedule.routes();
    incumbent.replace(id, routes);
    lacking
}

/// In a repeated cycle, however often: a wait that is too long shows as lateness.
fn is_met_by_one_vehicle(schedule: &Schedule, task: TaskId) -> bool {
    let (workload, about) = (schedule.workload(), &schedule.workload().tasks[task]);
    let need = |(visit, _)| workload.stops[schedule.visits()[visit].stop].need;
    let met: BTreeSet<_> = schedule.visits_to(task).map(need).collect();
    met.len() == about.needs.len()
        && schedule.visits_to(task).all(|(_, trip)| Some(schedule.driver(trip)) == schedule.vehicle_of(task))
        && (workload.rules.repeats || schedule.is_whole(task))
}

/// Freezes the locked routes and puts a cost on departing from the others. Returns the untouched ones.
fn anchor(
    incumbent: &mut Incumbent,
    id: WorkloadId,
    previous: &Previous,
    touched: &IdVec<OldVehicle, bool>,
    broken_locks: &mut Vec<OldVehicle>,
) -> Vec<Route> {
    let workload = &incumbent.workloads()[id];
    let (mut originals, mut untouched) = (Vec::new(), IdVec::filled(None, touched.len()));
    for route in incumbent.take(id) {
        if let Some(old) = route.old.filter(|&old| !touched[old]) {
            if previous.vehicles[old].is_locked {
                let quotas = workload.problem.quotas_of(route.station);
                if incumbent.room().is_none_or(|room| quotas.iter().all(|&quota| room[quota] > 0)) {
                    incumbent.freeze(id, route);
                    continue;
                }
                broken_locks.push(old);
            }
            let treating = route.stops().map(|stop| workload.stops[stop].time).sum();
            untouched[old] = Some(Untouched { station: route.station, treating });
            originals.push(route.clone());
        }
        incumbent.add(id, [route]);
    }
    *incumbent.consistency(id) = Consistency {
        homes: workload.tasks.iter().map(|task| previous.homes[task.job]).collect(),
        kinds: previous.vehicles.iter().map(|old| old.station.map(|station| station.kind)).collect(),
        untouched,
        threshold: previous.threshold.float(),
        handover: TUNING.handover_cost,
        most_adopted: None,
    };
    originals
}

/// Keeps the search near what has changed, and returns the share of the effort that this takes.
fn confine(incumbent: &mut Incumbent, originals: &Routes) -> f64 {
    if incumbent.overflow() == 0 {
        for id in originals.ids() {
            freeze_far_routes(incumbent, id, &originals[id]);
        }
        limit_handovers(incumbent);
    }
    let stops = |routes: &Routes| routes.iter().flatten().map(Route::stop_count).sum::<usize>() as f64;
    let all = (stops(incumbent.routes()) + stops(incumbent.frozen())).max(1.0);
    let changed = incumbent.each_route().filter(|&(id, route)| !originals[id].contains(route));
    let upheaval = changed.map(|(_, route)| route.stop_count()).sum::<usize>() as f64 / all;
    TUNING.repair_share.max(upheaval) * (stops(incumbent.routes()) / all).sqrt()
}

fn freeze_far_routes(incumbent: &mut Incumbent, id: WorkloadId, originals: &[Route]) {
    let (workload, routes) = (&incumbent.workloads()[id], incumbent.take(id));
    let centres: Vec<_> = routes.iter().map(Route::centre).collect();
    let mut is_near = vec![false; routes.len()];
    for changed in (0..routes.len()).filter(|&index| !originals.contains(&routes[index])) {
        let mut others: Vec<_> = (0..routes.len()).collect();
        others.sort_by_cached_key(|&other| workload.distance(centres[changed], centres[other]));
        for other in others.into_iter().take(TUNING.repair_routes) {
            is_near[other] = true;
        }
    }
    for (route, is_near) in routes.into_iter().zip(is_near) {
        if is_near {
            incumbent.add(id, [route]);
        } else {
            incumbent.freeze(id, route);
        }
    }
}

fn limit_handovers(incumbent: &mut Incumbent) {
    let workloads = incumbent.workloads();
    let all: Ticks = workloads.iter().flat_map(|workload| workload.tasks.iter()).map(|task| task.time).sum();
    let searched = incumbent.routes().iter().filter(|routes| !routes.is_empty()).count().max(1);
    let allowed = Ticks((all.float() * TUNING.most_handed_over) as i64 / searched as i64);
    for id in workloads.ids() {
        let state = incumbent.state(id, &incumbent.routes()[id], 0);
        let forced: Ticks = state.schedule().vehicles().iter().map(|vehicle| state.costs().adopted(vehicle)).sum();
        incumbent.consistency(id).most_adopted = Some(forced.max(allowed));
    }
}

/// Gives each vehicle that still has its old depot and roads its old route back, and takes it out of the search. The
/// new route stays if the waits need it, or if it saves more than the threshold.
pub fn restore(incumbent: &mut Incumbent, originals: &Routes) {
    for (id, workload) in incumbent.workloads().entries() {
        let mut routes = incumbent.take(id);
        hand_on_names(incumbent, id, &mut routes);
        let threshold = incumbent.consistency(id).threshold;
        for route in routes {
            let is_same = |was: &&Route| {
                (was.old, was.station) == (route.old, route.station)
                    && was.tasks(workload) == route.tasks(workload)
                    && (was.time(workload) - route.time(workload)).float() <= threshold
                    && incumbent
                        .state(id, std::slice::from_ref(was), 0)
                        .schedule()
                        .vehicles()
                        .iter()
                        .all(|it| it.is_legal())
            };
            match originals[id].iter().find(is_same) {
                Some(original) => incumbent.freeze(id, original.clone()),
                None => incumbent.add(id, [route]),
            }
        }
    }
}

/// Each old vehicle is carried on by the route of its kind that has most of its roads.
fn hand_on_names(incumbent: &mut Incumbent, id: WorkloadId, routes: &mut [Route]) {
    let workload = &incumbent.workloads()[id];
    let mut shared = BTreeMap::<(usize, OldVehicle), Ticks>::new();
    for (index, route) in routes.iter_mut().enumerate() {
        for task in route.tasks(workload) {
            let Consistency { homes, kinds, .. } = incumbent.consistency(id);
            if let Some(home) = homes[task].filter(|&home| kinds[home] == Some(route.station.kind)) {
                *shared.entry((index, home)).or_default() += workload.tasks[task].time;
            }
        }
        route.old = None;
    }
    let mut claims: Vec<_> = shared.into_iter().collect();
    claims.sort_by_key(|&(_, time)| Reverse(time));
    let mut taken: BTreeSet<_> = incumbent.frozen()[id].iter().filter_map(|route| route.old).collect();
    for ((index, old), _) in claims {
        if routes[index].old.is_none() && taken.insert(old) {
            routes[index].old = Some(old);
        }
    }
}
