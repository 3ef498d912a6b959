//! What one round does to one part: it works on the first field of the objective that can still be lowered.

use super::annealer::{Annealer, Annealing};
use super::assignment::{fill, prizes, shed};
use super::budget::{Allowance, Meter};
use super::chains::{on_both_levels, on_chains};
use super::cost::FORBIDDEN;
use super::elimination::{Attempt, split_latest_route};
use super::objective::{Feasible, Objective};
use crate::solver::problem::Goal;
use crate::solver::quantities::Price;
use crate::solver::route::price;

/// The factor on the penalties in a hurry. It finds a feasible solution sooner, but one that drives more.
const HASTE: f64 = 2.5;

#[derive(Clone, Copy)]
pub struct Round {
    /// A round of packing values the share of its limit that each vehicle uses, and one of polishing its time.
    pub is_packing: bool,
    /// It tries to do without a vehicle.
    pub eliminates: bool,
    pub allows_laps: bool,
    /// How far its stage has come, from 0 to 1.
    pub progress: f64,
    /// The next round will have the same parts, and can go on with an attempt that this one leaves unfinished.
    pub is_continued: bool,
    /// The part is all of its workload.
    pub is_whole: bool,
}

pub struct Outcome {
    /// `None` if the part began infeasible, and stayed so.
    pub best: Option<Feasible>,
    /// The share of its allowance that it used.
    pub spent: f64,
    pub attempt: Attempt,
}

impl Outcome {
    /// Of two searches of one part, the one that has come further.
    pub fn or_better(self, other: Self) -> Self {
        let rank = |outcome: &Self| {
            let nearness = outcome.attempt.pending.as_ref().map_or(0.0, |_| outcome.attempt.utilisation);
            let objective = |best: &Feasible| Objective {
                cost: if nearness > 0.0 { nearness } else { best.objective.cost },
                ..best.objective.clone()
            };
            (outcome.best.is_none(), outcome.best.as_ref().map(objective))
        };
        if rank(&other) < rank(&self) { other } else { self }
    }
}

impl Round {
    pub fn run(self, annealer: &mut Annealer, before: &Attempt, allowance: Allowance) -> Outcome {
        self.set_terms(annealer);
        let meter = Meter::start(allowance, annealer.work());
        let mut attempt = before.clone();
        attempt.utilisation = f64::INFINITY;
        let mut best = annealer.state.feasible().or_else(|| self.meet_shorter_waits(annealer, allowance));
        if let Some(mut start) = best.take() {
            if !start.unassigned.is_empty() {
                // Some roads may want for a truck of their own, while the rest of the fleet is still to be made small.
                let schedule = annealer.state.schedule();
                let has_spare = schedule.working().any(|(_, vehicle)| schedule.census().room(vehicle.station) > 0);
                let share = if has_spare { 0.3 } else { 1.0 };
                start = self.collect_prizes(annealer, start, meter.left(annealer.work()).times(share));
            }
            let left = meter.left(annealer.work());
            best = Some(match (self.eliminates, self.is_packing) {
                _ if meter.progress(annealer.work()) > 0.95 => start,
                (true, _) => self.eliminate(annealer, start, left, &mut attempt),
                (false, true) => start,
                (false, false) => start.or_better(self.lower_cost(annealer, left)),
            });
        }
        Outcome { best, spent: meter.progress(annealer.work()).min(1.0), attempt }
    }

    fn set_terms(self, annealer: &mut Annealer) {
        let state = &mut annealer.state;
        let (workload, parameters, price) = (state.workload(), state.parameters(), state.price());
        let is_short = !state.unassigned().tasks().is_empty();
        let handover_limit = state.costs().consistency().handover_limit;
        // A long route does not find its shape again once packing has spoilt it.
        let shape_weight = parameters.shape_weight.powf((parameters.short_route / state.tasks_a_route()).min(1.0));
        let terms = state.terms_mut();
        terms.handover_limit = handover_limit;
        (terms.strict, terms.allows_laps, terms.by_share) = (false, self.allows_laps, self.is_packing || is_short);
        if workload.rules.goal != Goal::LeastTime {
            terms.most_price = price;
        }
        if self.is_packing {
            terms.vehicle_cost =
                if self.eliminates && !is_short { parameters.vehicle_cost * workload.rules.shift.float() } else { 0.0 };
            terms.border_cost *= parameters.comfort_weight / workload.corners.mean_nodes();
            terms.u_turn_cost *= parameters.comfort_weight;
            terms.shape_costs = terms.shape_costs.map(|cost| cost * shape_weight);
        }
    }

    /// A part of a large fleet is cut afresh after the round, so its packing must get done at once. Long routes cannot
    /// be hurried.
    fn is_hurried(self, annealer: &Annealer) -> bool {
        self.is_packing
            && !self.is_whole
            && annealer.state.tasks_a_route() < 2.0 * annealer.state.parameters().short_route
    }

    fn annealing(self, annealer: &Annealer, until_feasible: bool) -> Annealing {
        let (parameters, length) = (annealer.state.parameters(), annealer.state.tasks_a_route().max(1.0));
        let hottest = match self.is_packing {
            true => parameters.packing_temperature,
            false => {
                parameters.polishing_temperature * (parameters.short_route / length).powf(parameters.length_exponent)
            }
        };
        let initial_temperature = hottest * parameters.temperature_decay.powf(self.progress);
        // Polishing gains only from feasible solutions, so it keeps near them.
        let initial_penalty = if self.is_packing { parameters.initial_penalty } else { parameters.final_penalty };
        let haste = if self.is_hurried(annealer) { HASTE } else { 1.0 };
        let penalties = [initial_penalty, parameters.final_penalty].map(|penalty| haste * penalty);
        Annealing { initial_temperature, penalties, until_feasible }
    }

    fn lower_cost(self, annealer: &mut Annealer, allowance: Allowance) -> Option<Feasible> {
        on_both_levels(annealer, allowance, |annealer, allowance| {
            anneal_and_go_to_best(annealer, self.annealing(annealer, false), allowance)
        })
    }

    fn meet_shorter_waits(self, annealer: &mut Annealer, allowance: Allowance) -> Option<Feasible> {
        annealer.state.terms_mut().most_price = Price::ANY;
        for _ in 0..annealer.state.schedule().fleet() {
            if annealer.state.is_feasible() || !split_latest_route(annealer) {
                break;
            }
        }
        let annealing = self.annealing(annealer, true);
        let found = on_both_levels(annealer, allowance, |annealer, allowance| annealer.anneal(annealing, allowance))?;
        annealer.state.replace_routes(&found.routes);
        annealer.state.terms_mut().most_price = annealer.state.price();
        Some(found)
    }

    /// Anneals with the unassigned tasks at their prizes: first with penalties, and then within the limits.
    fn collect_prizes(self, annealer: &mut Annealer, start: Feasible, allowance: Allowance) -> Feasible {
        let (meter, parameters) = (Meter::start(allowance, annealer.work()), annealer.state.parameters());
        let annealing = self.annealing(annealer, false);
        on_chains(annealer, allowance.times(parameters.chain_share), |annealer, allowance| {
            anneal_and_go_to_best(annealer, annealing, allowance)
        });
        let prizes = prizes(&annealer.state);
        annealer.state.terms_mut().prizes = Some(prizes.clone());
        let early =
            annealer.anneal(annealing, meter.left(annealer.work()).times(1.0 - 2.0 * parameters.recovery_share));
        shed(&mut annealer.state);
        annealer.state.terms_mut().strict = true;
        let late = annealer.anneal(annealing, meter.left(annealer.work()));
        let keeps_required = |found: &Feasible| found.unassigned.iter().all(|&task| prizes.of[task] < FORBIDDEN);
        let mut best = start;
        for found in [early, late].into_iter().flatten().filter(keeps_required) {
            annealer.state.replace_routes(&found.routes);
            fill(annealer);
            best = best.or_better(annealer.state.feasible());
        }
        annealer.state.replace_routes(&best.routes);
        let price = annealer.state.price();
        let terms = annealer.state.terms_mut();
        (terms.prizes, terms.strict, terms.most_price) = (None, false, price);
        best
    }

    /// Goes on with an attempt at a cheaper fleet. Returns the best feasible solution.
    fn eliminate(
        self,
        annealer: &mut Annealer,
        start: Feasible,
        allowance: Allowance,
        attempt: &mut Attempt,
    ) -> Feasible {
        let (meter, parameters) = (Meter::start(allowance, annealer.work()), annealer.state.parameters());
        if let Some(routes) = attempt.pending.take().filter(|_| start.unassigned.is_empty()) {
            annealer.state.terms_mut().most_price = annealer.state.price().just_below();
            annealer.state.replace_routes(&routes);
            // Another workload may have taken its room meanwhile.
            if annealer.state.schedule().census().rank().overflow > 0 {
                annealer.state.replace_routes(&start.routes);
            }
        }
        let share = if self.is_continued { 1.0 } else { 1.0 - parameters.recovery_share };
        let annealing = self.annealing(annealer, true);
        let mut search = |annealer: &mut Annealer, allowance| attempt.go_on(annealer, annealing, allowance);
        let best = start.or_better(match self.is_hurried(annealer) {
            true => search(annealer, allowance.times(share)),
            false => on_both_levels(annealer, allowance.times(share), search),
        });
        if annealer.state.is_feasible() {
            return best;
        } else if self.is_continued {
            attempt.pending = Some(annealer.state.schedule().routes());
            return best;
        }
        // What a failed elimination has learnt is kept: with the vehicle back, it takes little more than the excess.
        annealer.state.terms_mut().most_price = price(annealer.state.workload(), &best.routes);
        if !split_latest_route(annealer) {
            return best;
        }
        let gentle =
            Annealing { initial_temperature: annealing.initial_temperature / 2.0, until_feasible: false, ..annealing };
        let recovered = annealer.anneal(gentle, meter.left(annealer.work()));
        recovered.filter(|found| found.objective.cost < 1.01 * best.objective.cost).unwrap_or(best)
    }
}

fn anneal_and_go_to_best(annealer: &mut Annealer, annealing: Annealing, allowance: Allowance) -> Option<Feasible> {
    annealer.anneal(annealing, allowance).inspect(|best| annealer.state.replace_routes(&best.routes))
}
