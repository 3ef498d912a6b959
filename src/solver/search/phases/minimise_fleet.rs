//! Route elimination: takes out one vehicle after another, for as long as the rest can be made legal again.

use rand::RngExt;

use super::{Incumbent, parts};
use crate::solver::search::annealer::{Annealer, Cooling, Found, Ramp};
use crate::solver::search::budget::{Allowance, Budget, Meter};
use crate::solver::search::cost::ANY_COST;
use crate::solver::search::state::{State, VehicleId};
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::{ByWorkload, TaskId};

const SQUEEZE: Cooling =
    Cooling { temperature: Ramp::new(0.25, 0.05), offenders: Ramp::new(0.8, 0.0), until_legal: true };
const RETREAT: Cooling = Cooling { temperature: Ramp::level(0.05), offenders: Ramp::level(0.0), until_legal: true };

#[derive(Clone, Copy)]
pub struct Rounds {
    /// Of the whole run's allowance.
    pub share: f64,
    pub count: u32,
    pub allows_laps: bool,
}

struct Attempt {
    best: Found,
    /// At the fleet that it failed to reach, the vehicles' mean use of their time. Well above 1 is hopeless.
    strain: f64,
}

/// Stops early once no workload comes near to losing another vehicle.
pub fn minimise_fleet(incumbent: &mut Incumbent, rounds: Rounds, budget: &mut Budget) {
    let mut promise = ByWorkload::filled(1.0, incumbent.workloads().len());
    for _ in 0..rounds.count {
        if promise.iter().all(|&promise| promise <= TUNING.hopeless) {
            return;
        }
        let mut parts = parts::deal(incumbent, TUNING.shrinking_part);
        for part in &mut parts {
            part.weight *= promise[part.workload];
        }
        let allowance = budget.take(rounds.share / f64::from(rounds.count));
        let results = parts::search(incumbent, &parts, allowance, |annealer, allowance| {
            annealer.state_mut().terms_mut().allows_laps = rounds.allows_laps;
            shrink(annealer, allowance)
        });
        promise.fill(0.0);
        for (part, attempts) in parts.iter().zip(results) {
            let strain = attempts.iter().map(|attempt| attempt.strain).fold(f64::INFINITY, f64::min);
            let own_promise = ((0.985 - strain) / 0.02).exp().clamp(TUNING.hopeless, 1.0);
            promise[part.workload] = own_promise.max(promise[part.workload]);
            let found = attempts.into_iter().map(|attempt| attempt.best);
            let best = found.min_by(|a, b| a.routes.len().cmp(&b.routes.len()).then(a.cost.total_cmp(&b.cost)));
            incumbent.add(part.workload, best.into_iter().flat_map(|best| best.routes));
        }
    }
}

fn shrink(annealer: &mut Annealer, allowance: Allowance) -> Attempt {
    const MOST_VICTIMS_TRIED: usize = 8;
    let meter = Meter::start(allowance, annealer.work());
    let left = |annealer: &Annealer| 1.0 - TUNING.retreat_share - meter.progress(annealer.work());
    let (mut best, mut length) = (annealer.found(), 0.002);
    while left(annealer) > 0.0 {
        if !(0..MOST_VICTIMS_TRIED).any(|_| take_out_a_vehicle(annealer)) {
            annealer.state_mut().terms_mut().most_vehicles = best.routes.len();
            let eased = annealer.anneal(Cooling { until_legal: false, ..SQUEEZE }, allowance.times(left(annealer)));
            return Attempt { best: eased.unwrap_or(best), strain: f64::INFINITY };
        }
        // An easy vehicle goes in the first short cooling; a hard one gets ever longer ones.
        let mut found = None;
        while found.is_none() && left(annealer) > 0.0 {
            for penalties in annealer.state_mut().schedule_mut().penalties_mut().iter_mut() {
                penalties.relax();
            }
            let share = if left(annealer) < 2.0 * length { left(annealer) } else { length };
            found = annealer.anneal(SQUEEZE, allowance.times(share));
            length *= if found.is_some() { 0.7 } else { 2.0 };
        }
        best = found.unwrap_or(best);
    }
    let strain = strain(annealer.state());
    // What the failed attempt learnt is kept: with the vehicle back, it takes little more than the excess.
    annealer.state_mut().terms_mut().most_vehicles = best.routes.len();
    let is_repair = annealer.state().costs().consistency().handover > 0.0;
    let dearest = best.cost * if is_repair { 1.0 } else { 1.02 };
    let found = annealer.anneal(RETREAT, allowance.times(TUNING.retreat_share)).filter(|found| found.cost < dearest);
    Attempt { best: found.unwrap_or(best), strain }
}

fn strain(state: &State) -> f64 {
    let schedule = state.schedule();
    schedule.working().map(|(_, vehicle)| vehicle.usage()).sum::<f64>() / schedule.fleet().max(1) as f64
}

/// Hands one vehicle's tasks to the others, whatever limits that breaks.
fn take_out_a_vehicle(annealer: &mut Annealer) -> bool {
    let state = annealer.state_mut();
    let Some(victim) = victim(state) else { return false };
    state.terms_mut().most_vehicles = state.schedule().fleet() - 1;
    state.disband(victim);
    annealer.finish(ANY_COST)
}

/// A lightly used vehicle, unless the others could not even treat the roads in the time that they have.
fn victim(state: &mut State) -> Option<VehicleId> {
    let (workload, rules) = (state.workload(), state.workload().rules);
    let share = |&task: &TaskId| {
        let task = &workload.tasks[task];
        let longest = rules.waits[task.priority].iter().max().copied().unwrap_or_default();
        task.time.float() / longest.float().min(rules.shift.float() * f64::from(rules.shifts_per_cycle))
    };
    if state.tasks().iter().map(share).sum::<f64>() > state.schedule().fleet() as f64 - 1.0 {
        return None;
    }
    let mut ranked = Vec::new();
    for id in state.schedule().vehicles().ids() {
        let vehicle = *state.schedule().vehicle(id);
        if !vehicle.is_idle() {
            let overflows = state.costs().room(state.schedule(), vehicle.depot) < 0;
            ranked.push((id, vehicle.usage() + state.rng().random::<f64>() * 0.15 - f64::from(overflows)));
        }
    }
    ranked.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(id, _)| id)
}
