//! Lowers the time of a fleet of fixed size, by one slow cooling that runs through many rounds.

use super::pool::Pool;
use super::{Incumbent, parts};
use crate::model::ids::IdVec;
use crate::solver::problem::Goal;
use crate::solver::route::{Penalties, Route, price};
use crate::solver::search::annealer::{Annealer, Cooling, Found, Ramp};
use crate::solver::search::budget::{Allowance, Budget};
use crate::solver::search::cost::Aim;
use crate::solver::search::tuning::{PartSize, TUNING};
use crate::solver::workload::{ByWorkload, WorkloadId};

#[derive(Clone, Copy)]
pub struct Rounds {
    /// Of the whole run's allowance.
    pub share: f64,
    pub count: u32,
    pub temperature: Ramp,
    pub aim: Aim,
    pub part: PartSize,
}

impl Rounds {
    pub fn new(aim: Aim, share: f64, count: u32, temperature: Ramp) -> Self {
        Self { share, count, temperature, aim, part: TUNING.cooling_part }
    }
}

pub fn cool(incumbent: &mut Incumbent, rounds: Rounds, budget: &mut Budget) {
    if rounds.share == 0.0 {
        return;
    }
    let temperature = |round: u32| rounds.temperature.geometric(f64::from(round) / f64::from(rounds.count));
    let mut best: ByWorkload<Found> = IdVec::default();
    for id in incumbent.workloads().ids() {
        let mut routes = incumbent.take(id);
        best.push(costed(incumbent, id, routes.clone(), rounds.aim));
        for route in &mut routes {
            route.penalties.relax();
        }
        incumbent.add(id, routes);
    }
    let mut pools: ByWorkload<_> = best.ids().map(|_| Pool::new()).collect();
    for round in 0..rounds.count {
        if budget.is_over() {
            break;
        }
        let cooling = Cooling { temperature: Ramp::new(temperature(round), temperature(round + 1)), ..TUNING.cool };
        budget.note(incumbent);
        let parts = parts::deal(incumbent, rounds.part);
        let allowance = budget.take(rounds.share / f64::from(rounds.count));
        let results = parts::search(incumbent, &parts, allowance, |_, annealer, allowance| {
            rounds.aim.set(annealer.state_mut().terms_mut());
            cool_part(annealer, cooling, allowance)
        });
        // Each part has one list of results, or several if it was searched several times over.
        let copies = results.iter().map(Vec::len).max().unwrap_or(0);
        let mut peaks = ByWorkload::filled(vec![Vec::new(); copies], best.len());
        for (part, results) in parts.iter().zip(results) {
            for (plan, (_, peak)) in peaks[part.workload].iter_mut().zip(results.iter().cycle()) {
                plan.extend(peak.routes.iter().cloned());
            }
            incumbent.add(part.workload, Found::cheapest(results.into_iter().map(|(end, _)| end).collect()).routes);
        }
        for (id, workload) in incumbent.workloads().entries() {
            let state = incumbent.state(id, &[], 0);
            let mut costs = state.costs().clone();
            rounds.aim.set(costs.terms_mut());
            peaks[id].dedup();
            for plan in std::mem::take(&mut peaks[id]) {
                let found = costed(incumbent, id, plan, rounds.aim);
                let cover = pools[id].cover(workload, &found, |route| costs.of_route(route));
                // A cover is chosen without its borders and quotas.
                let cover = (cover != found.routes).then(|| costed(incumbent, id, cover, rounds.aim));
                best[id] = Found::cheapest([best[id].clone(), found].into_iter().chain(cover).collect());
            }
        }
    }
    // Bests from different rounds could together overfill a quota more than the last round does.
    let best = best.iter_mut().map(|found| std::mem::take(&mut found.routes)).collect();
    if incumbent.overflow_of(&best) <= incumbent.overflow() {
        incumbent.replace_all(best);
    }
}

/// The routes to go on from, and the best ones met.
fn cool_part(annealer: &mut Annealer, cooling: Cooling, allowance: Allowance) -> (Found, Found) {
    let start = annealer.found();
    let best = annealer.anneal(cooling, allowance).unwrap_or(start);
    if annealer.state().is_acceptable() {
        return (annealer.found(), best);
    }
    // Falling back, the search keeps its penalties, or it would go astray in the same way again.
    let penalties = annealer.state_mut().schedule_mut().penalties_mut();
    let highest = penalties.iter().copied().reduce(Penalties::max).unwrap_or_default();
    let mut end = best.clone();
    for route in &mut end.routes {
        route.penalties = highest;
    }
    (end, best)
}

fn costed(incumbent: &Incumbent, id: WorkloadId, routes: Vec<Route>, aim: Aim) -> Found {
    let mut state = incumbent.state(id, &routes, 0);
    aim.set(state.terms_mut());
    if state.workload().rules.goal == Goal::CheapestFleet {
        state.terms_mut().most_price = price(state.workload(), &routes);
    } else {
        state.terms_mut().vehicle_cost = 0.0;
    }
    state.set_quotas(incumbent.room());
    Found { cost: state.cost(), rank: state.rank(), routes }
}
