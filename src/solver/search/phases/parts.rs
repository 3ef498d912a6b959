//! Cuts the fleet into parts, searches them side by side and joins them in a fixed order, so that the result does not
//! depend on the number of threads.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::Incumbent;
use crate::solver::problem::Goal;
use crate::solver::quotas::{PLENTY, Quotas};
use crate::solver::route::{Route, price};
use crate::solver::search::annealer::Annealer;
use crate::solver::search::budget::Allowance;
use crate::solver::search::tuning::{PartSize, TUNING};
use crate::solver::workload::{StopId, Workload, WorkloadId};

/// Some vehicles of one workload, with what they may use in one round.
pub struct Part {
    pub workload: WorkloadId,
    /// Its claim on the round's allowance.
    pub weight: f64,
    routes: Vec<Route>,
    quotas: Option<Quotas>,
}

impl Part {
    pub fn routes(&self) -> &[Route] {
        &self.routes
    }
}

/// Takes all routes out of the incumbent and deals them into parts.
pub fn deal(incumbent: &mut Incumbent, size: PartSize) -> Vec<Part> {
    let mut parts = Vec::new();
    for (id, workload) in incumbent.workloads().entries() {
        let routes = incumbent.take(id);
        let stops: usize = routes.iter().map(Route::stop_count).sum();
        let by_stops = stops.div_ceil(size.stops).min(routes.len() / TUNING.fewest_part_routes);
        let count = routes.len().div_ceil(size.routes).max(by_stops);
        for routes in split(workload, routes, count, incumbent.rng()).into_iter().filter(|part| !part.is_empty()) {
            // A long route needs more work than a short one, but not in proportion.
            let weight = routes.iter().map(|route| (route.tasks(workload).len() as f64).powf(0.6)).sum();
            parts.push(Part { workload: id, routes, weight, quotas: None });
        }
    }
    if let Some(room) = incumbent.room()
        && !parts.is_empty()
    {
        deal_room(&room, &mut parts, incumbent);
    }
    parts
}

/// Each part keeps the places that it uses in a quota. One of them gets what is spare, or bears the excess.
fn deal_room(room: &Quotas, parts: &mut [Part], incumbent: &mut Incumbent) {
    let mut quotas: Vec<_> = parts.iter().map(|part| incumbent.census(&part.routes)).collect();
    for (quota, &limit) in room.entries() {
        if limit >= PLENTY {
            for own in &mut quotas {
                own[quota] = limit;
            }
            continue;
        }
        // Spare trucks of a kind are of use only to a part that could use that kind.
        let first = incumbent.rng().random_range(0..parts.len());
        let order = (first..parts.len()).chain(0..first);
        let has_use = |&index: &usize| {
            let workload = &incumbent.workloads()[parts[index].workload];
            workload.problem.kind_counted_by(quota).is_none_or(|kind| workload.own_kinds.contains(&kind))
        };
        let mut left = limit;
        for index in order.clone() {
            quotas[index][quota] = quotas[index][quota].min(left);
            left -= quotas[index][quota];
        }
        quotas[order.clone().find(has_use).unwrap_or(first)][quota] += left;
    }
    for (part, quotas) in parts.iter_mut().zip(quotas) {
        part.quotas = Some(quotas);
    }
}

/// Searches every part with its share of the allowance. A part with more than one thread's share is searched
/// several times over from different seeds, so each part gets a list of results.
pub fn search<R: Send>(
    incumbent: &mut Incumbent,
    parts: &[Part],
    allowance: Allowance,
    work: impl Fn(&Part, &mut Annealer, Allowance) -> R + Sync,
) -> Vec<Vec<R>> {
    struct Run {
        part: usize,
        seed: u64,
    }

    let total: f64 = parts.iter().map(|part| part.weight).sum();
    let mut runs = Vec::new();
    for (part, share) in parts.iter().map(|part| part.weight / total).enumerate() {
        let copies = ((share * allowance.width() as f64 + 0.4) as usize).max(1);
        for _ in 0..copies {
            runs.push((Run { part, seed: incumbent.rng().random() }, share / copies as f64));
        }
    }
    let outcomes = allowance.share_out(&runs, |run, allowance| {
        let part = &parts[run.part];
        let mut annealer = incumbent.annealer(part.workload, &part.routes, run.seed);
        annealer.state_mut().set_quotas(part.quotas.clone());
        let (workload, terms) = (&incumbent.workloads()[part.workload], annealer.state_mut().terms_mut());
        (terms.strict, terms.may_overflow) = (false, false);
        if workload.rules.goal != Goal::LeastTime {
            // With the fleet capped, a cost on vehicles would only tempt the search to run one short and late.
            terms.most_price = price(workload, &part.routes);
            terms.vehicle_cost = 0.0;
        }
        work(part, &mut annealer, allowance)
    });
    let mut results: Vec<_> = parts.iter().map(|_| Vec::new()).collect();
    for ((run, _), outcome) in runs.iter().zip(outcomes) {
        results[run.part].push(outcome);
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
