//! Laps may save a vehicle, but they lengthen cycles. So this takes them from one vehicle after another, for as long as
//! the fleet can be made legal again.

use rand::RngExt;

use super::minimise_fleet::legalise;
use super::{Incumbent, parts};
use crate::solver::route::Route;
use crate::solver::search::annealer::{Annealer, Found};
use crate::solver::search::budget::{Allowance, Meter};
use crate::solver::search::cost::ANY_COST;
use crate::solver::search::moves::ChangePattern;
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::Workload;

pub fn has_laps(workload: &Workload, route: &Route) -> bool {
    workload.patterns[route.pattern].repeats()
}

pub fn drop_laps(incumbent: &mut Incumbent, allowance: Allowance) {
    let workloads = incumbent.workloads();
    let laps = |id, routes: &[Route]| routes.iter().filter(|route| has_laps(&workloads[id], route)).count();
    let (parts, plain): (Vec<_>, Vec<_>) = parts::deal(incumbent, TUNING.shrinking_part)
        .into_iter()
        .partition(|part| laps(part.workload, part.routes()) > 0);
    for part in plain {
        incumbent.add(part.workload, part.routes().to_vec());
    }
    let results =
        parts::search(incumbent, &parts, allowance, |_, annealer, allowance| drop_in_part(annealer, allowance));
    for (part, found) in parts.iter().zip(results) {
        let time =
            |found: &Found| found.routes.iter().map(|route| route.time(&workloads[part.workload]).0).sum::<i64>();
        incumbent.add(part.workload, found.into_iter().min_by_key(time).into_iter().flat_map(|found| found.routes));
    }
}

fn drop_in_part(annealer: &mut Annealer, allowance: Allowance) -> Found {
    annealer.state_mut().terms_mut().allows_laps = false;
    let meter = Meter::start(allowance, annealer.work());
    let (mut best, mut length) = (annealer.found(), 0.01f64);
    while best.routes.iter().any(|route| has_laps(annealer.state().workload(), route)) {
        let left = 1.0 - meter.progress(annealer.work());
        if left <= 0.0 {
            break;
        }
        let found = if take_laps_from_one(annealer) {
            legalise(annealer, 0.33, allowance.times(length.min(left)))
        } else {
            None
        };
        if let Some(found) = found {
            best = found;
        } else {
            annealer.state_mut().replace_routes(&best.routes);
            annealer.state().schedule().count_work(1000);
            length *= 1.5;
        }
    }
    best
}

/// From a vehicle that has little work besides what it repeats.
fn take_laps_from_one(annealer: &mut Annealer) -> bool {
    let state = annealer.state_mut();
    let workload = state.workload();
    let mut ranked = Vec::new();
    for id in state.schedule().vehicles().ids() {
        let (route, pattern) = (state.schedule().route(id), state.schedule().pattern(id));
        if pattern.repeats() && !route.trips.is_empty() {
            let tasks = route.tasks(workload).into_iter().map(|task| &workload.tasks[task]);
            let other_work: f64 =
                tasks.filter(|task| pattern.passes[task.priority] < pattern.laps).map(|task| task.time.float()).sum();
            ranked.push((id, (other_work + workload.grain) * state.rng().random_range(1.0..3.0)));
        }
    }
    let Some(&(victim, _)) = ranked.iter().min_by(|a, b| a.1.total_cmp(&b.1)) else { return false };
    let shifts = state.schedule().pattern(victim).shifts;
    let plain = workload.patterns.entries().find(|(_, pattern)| pattern.shifts == shifts && !pattern.repeats());
    match plain.and_then(|(id, _)| ChangePattern::apply(state, victim, id)) {
        Some(()) => annealer.finish(ANY_COST),
        None => state.conclude(false),
    }
}
