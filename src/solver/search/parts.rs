//! Cuts the fleet into parts, searches them side by side and joins them in a fixed order, so that the result does not
//! depend on the number of threads.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::annealer::Annealer;
use super::budget::Allowance;
use super::context::Context;
use super::incumbent::Incumbent;
use crate::solver::quotas::{PLENTY, Quotas};
use crate::solver::route::Route;
use crate::solver::workload::{StopId, TaskId, Workload, WorkloadId};

/// Some vehicles of one workload, with what they may use in one round.
pub struct Part {
    pub workload: WorkloadId,
    pub routes: Vec<Route>,
    pub unassigned: Vec<TaskId>,
    /// Its claim on the round's allowance.
    pub weight: f64,
    quotas: Option<Quotas>,
}

/// Takes all routes and unassigned tasks out of the incumbent, and deals them into parts of at most so many routes.
pub fn deal(context: &Context, incumbent: &mut Incumbent, most_routes: usize) -> Vec<Part> {
    let mut parts = Vec::<Part>::new();
    for (id, workload) in context.workloads.entries() {
        let routes = std::mem::take(&mut incumbent.routes[id]);
        let (count, first) = (routes.len().div_ceil(most_routes), parts.len());
        for routes in split(workload, routes, count, &mut incumbent.rng) {
            // A long route needs more work than a short one, but not in proportion.
            let weight = routes.iter().map(|route| (route.tasks(workload).len() as f64).powf(0.6)).sum();
            parts.push(Part { workload: id, routes, unassigned: Vec::new(), weight, quotas: None });
        }
        let centres =
            (first..parts.len()).flat_map(|part| parts[part].routes.iter().map(move |route| (part, route.centre())));
        let centres: Vec<_> = centres.filter(|_| count > 1).collect();
        for task in std::mem::take(&mut incumbent.unassigned[id]) {
            let stop = StopId(workload.tasks[workload.tasks[task].bundle().next().unwrap_or(task)].stops.start);
            let nearest = centres.iter().min_by_key(|&&(_, centre)| workload.distance(centre, stop));
            parts[nearest.map_or(first, |&(part, _)| part)].unassigned.push(task);
        }
    }
    for part in parts.extract_if(.., |part| part.routes.is_empty()) {
        incumbent.unassigned[part.workload].extend(part.unassigned);
    }
    if let Some(room) = incumbent.room_besides(context, []).filter(|_| !parts.is_empty()) {
        deal_room(context, &room, &mut parts, &mut incumbent.rng);
    }
    parts
}

/// Each part keeps the places that it uses in a quota. One of them gets what is spare: one in need, if any is.
fn deal_room(context: &Context, room: &Quotas, parts: &mut [Part], rng: &mut Pcg64Mcg) {
    let problem = context.problem;
    let is_in_need =
        |part: &Part| !part.unassigned.is_empty() || !context.state(part.workload, &part.routes, &[], 0).is_feasible();
    let in_need: Vec<_> = parts.iter().map(is_in_need).collect();
    let mut quotas: Vec<_> =
        parts.iter().map(|part| problem.census(part.routes.iter().map(|route| route.station))).collect();
    for (quota, &limit) in room.entries() {
        let spare = limit - quotas.iter().map(|own| own[quota]).sum::<u32>();
        let has_use = |&index: &usize| {
            let kinds = &context.workloads[parts[index].workload].own_kinds;
            problem.kind_counted_by(quota).is_none_or(|kind| kinds.contains(&kind))
        };
        let first = rng.random_range(0..parts.len());
        let taker = (first..parts.len()).chain(0..first).filter(has_use).max_by_key(|&index| in_need[index]);
        for (index, own) in quotas.iter_mut().enumerate() {
            own[quota] += if limit >= PLENTY || Some(index) == taker { spare } else { 0 };
        }
    }
    for (part, quotas) in parts.iter_mut().zip(quotas) {
        part.quotas = Some(quotas);
    }
}

/// Searches every part with its share of the allowance. A part with more than one thread's share is searched
/// several times over from different seeds, so each part gets a list of results.
pub fn search<R: Send>(
    context: &Context,
    parts: &[Part],
    allowance: Allowance,
    rng: &mut Pcg64Mcg,
    work: impl Fn(&Part, &mut Annealer, Allowance) -> R + Sync,
) -> Vec<Vec<R>> {
    let total: f64 = parts.iter().map(|part| part.weight).sum();
    let mut runs = Vec::new();
    for (part, share) in parts.iter().map(|part| part.weight / total).enumerate() {
        let copies = ((share * allowance.width() as f64 + 0.4) as usize).max(1);
        runs.extend((0..copies).map(|_| ((part, rng.random::<u64>()), share / copies as f64)));
    }
    let outcomes = allowance.share_out(&runs, |&(part, seed), allowance| {
        let Part { workload, routes, unassigned, quotas, .. } = &parts[part];
        let mut annealer = context.annealer(*workload, routes, unassigned, seed);
        annealer.state.set_quotas(quotas.clone());
        work(&parts[part], &mut annealer, allowance)
    });
    let mut results: Vec<_> = parts.iter().map(|_| Vec::new()).collect();
    for (((part, _), _), outcome) in runs.into_iter().zip(outcomes) {
        results[part].push(outcome);
    }
    results
}

/// Splits routes into `count` parts of neighbours, with about as many routes each.
///
/// Stops are numbered along the decomposition's dissection, so a run of their numbers is a region bounded by
/// separators. Every other split cuts across those instead, or vehicles on two sides of one would never meet.
fn split(workload: &Workload, mut routes: Vec<Route>, count: usize, rng: &mut Pcg64Mcg) -> Vec<Vec<Route>> {
    if count <= 1 || routes.len() < 2 {
        return vec![routes];
    }
    if rng.random_ratio(1, 3) {
        routes.sort_by_cached_key(Route::centre);
    } else {
        let anchor = routes[rng.random_range(0..routes.len())].centre();
        let away = |from: StopId, route: &Route| workload.distance(from, route.centre());
        let far = routes.iter().max_by_key(|route| away(anchor, route)).map_or(anchor, Route::centre);
        routes.sort_by_cached_key(|route| away(anchor, route) - away(far, route));
    }
    let rest = routes.split_off(routes.len() * (count / 2) / count);
    let mut parts = split(workload, routes, count / 2, rng);
    parts.extend(split(workload, rest, count - count / 2, rng));
    parts.retain(|part| !part.is_empty());
    parts
}
