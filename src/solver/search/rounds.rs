//! The one loop: rounds of packing, and then rounds of polishing, each over parts of the fleet side by side.

use super::budget::Budget;
use super::context::Context;
use super::elimination::Attempt;
use super::incumbent::Incumbent;
use super::initial::fill_all;
use super::parts;
use super::round::{Outcome, Round};
use super::waits::WaitSteps;
use crate::solver::problem::Goal;
use crate::solver::workload::ByWorkload;

/// Improves the routes that are not frozen, with a share of the budget. The result is never worse than the start.
pub fn improve(
    context: &mut Context,
    incumbent: &mut Incumbent,
    waits: Option<WaitSteps>,
    share: f64,
    budget: &mut Budget,
) {
    let (start, first_factor, end) = (incumbent.clone(), context.wait_factor(), budget.share_left() - share);
    if context.problem.rules.goal != Goal::LeastTime {
        pack(context, incumbent, waits, share * context.parameters.packing_share, true, budget);
    }
    polish(context, incumbent, budget.share_left() - end, budget);
    if first_factor == context.wait_factor() {
        incumbent.keep_better(context, &start);
    }
}

/// Lowers what comes before the time: the unassigned roads, the factor on the waits, and the fleet.
pub fn pack(
    context: &mut Context,
    incumbent: &mut Incumbent,
    mut waits: Option<WaitSteps>,
    share: f64,
    with_laps: bool,
    budget: &mut Budget,
) {
    let (parameters, goal) = (context.parameters, context.problem.rules.goal);
    // Where little may change hands, laps are the first thing to try.
    let is_confined = context.consistency.iter().any(|consistency| consistency.handover_limit.is_some());
    let laps_after = if is_confined { 0.0 } else { parameters.laps_after };
    let mut earlier = vec![(incumbent.clone(), context.wait_factor())];
    let (mut search, mut progress) = (Rounds::new(incumbent, budget), 0.0);
    while progress < 0.99 && !search.budget.is_over() {
        let allows_laps = with_laps && progress >= laps_after && parameters.uses("laps");
        if allows_laps && earlier.len() == 1 {
            earlier.push((search.incumbent.clone(), context.wait_factor()));
            search.has_hope = true;
        }
        // With a given fleet, a vehicle is worth freeing only for another part.
        let eliminates = waits.is_none() && (goal == Goal::CheapestFleet || context.quotas.is_none())
            || search.has_several_parts(context);
        let length = (if waits.is_some() { 0.5 } else { 1.0 } / search.packing_rounds(context)).min(1.0 - progress);
        let is_continued = waits.is_none() && progress + length < 0.99;
        let round = Round { is_packing: true, eliminates, allows_laps, progress, is_continued, is_whole: true };
        let is_hopeless = match &mut waits {
            Some(waits) => !waits.take_step(context, search.incumbent, progress),
            None => !search.has_hope,
        };
        if is_hopeless {
            break;
        }
        let (spent, is_feasible) = search.run(context, round, share * length);
        if let Some(waits) = waits.as_mut().filter(|_| !is_feasible) {
            waits.step_back(context, search.incumbent);
        }
        progress += length * spent;
    }
    // Laps and failed eliminations lengthen the routes, and stay only where they have gained something.
    for (earlier, _) in earlier.iter().rev().filter(|(_, factor)| *factor == context.wait_factor()) {
        search.incumbent.keep_better(context, earlier);
    }
}

/// Lowers the time.
fn polish(context: &Context, incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    let (mut search, rounds) = (Rounds::new(incumbent, budget), context.parameters.polishing_rounds.ceil());
    for number in 0..rounds as u32 {
        let round = Round {
            is_packing: false,
            eliminates: false,
            allows_laps: false,
            progress: f64::from(number) / rounds,
            is_continued: false,
            is_whole: true,
        };
        search.run(context, round, share / rounds);
    }
}

struct Rounds<'a, 'b> {
    incumbent: &'a mut Incumbent,
    budget: &'a mut Budget<'b>,
    /// Whether the last round has left a part with unassigned roads, or with a vehicle to try doing without.
    has_hope: bool,
    attempts: ByWorkload<Attempt>,
}

impl<'a, 'b> Rounds<'a, 'b> {
    fn new(incumbent: &'a mut Incumbent, budget: &'a mut Budget<'b>) -> Self {
        let count = incumbent.routes.len();
        Self { incumbent, budget, has_hope: true, attempts: ByWorkload::filled(Attempt::default(), count) }
    }

    fn has_several_parts(&self, context: &Context) -> bool {
        let parts = self.incumbent.routes.iter().map(|routes| routes.len().div_ceil(context.parameters.packing_part));
        parts.sum::<usize>() > 1
    }

    /// A round takes about one vehicle out of each part, so a fleet of many parts needs more, each cut afresh.
    fn packing_rounds(&self, context: &Context) -> f64 {
        let parts = self.incumbent.routes.iter().map(|routes| routes.len().div_ceil(context.parameters.packing_part));
        context.parameters.packing_rounds * (parts.max().unwrap_or(1).max(1) as f64).sqrt()
    }

    /// Returns the share of the round that was used, and whether every part is feasible.
    fn run(&mut self, context: &Context, round: Round, share: f64) -> (f64, bool) {
        if self.budget.is_over() {
            return (1.0, false);
        }
        self.budget.note(self.incumbent.vehicles());
        let (parameters, allowance) = (context.parameters, self.budget.take(share));
        let most_routes = if round.is_packing { parameters.packing_part } else { parameters.polishing_part };
        let parts = parts::deal(context, self.incumbent, most_routes);
        let is_whole = |id| parts.iter().filter(|part| part.workload == id).count() == 1;
        let outcomes =
            parts::search(context, &parts, allowance, &mut self.incumbent.rng, |part, annealer, allowance| {
                let is_continued = round.is_continued && is_whole(part.workload) && part.unassigned.is_empty();
                Round { is_continued, is_whole: is_whole(part.workload), ..round }.run(
                    annealer,
                    &self.attempts[part.workload],
                    allowance,
                )
            });

        let (mut spent, mut is_feasible) = (0.0f64, true);
        self.has_hope = false;
        for (part, outcomes) in parts.into_iter().zip(outcomes) {
            let id = part.workload;
            spent = outcomes.iter().map(|outcome| outcome.spent).fold(spent, f64::max);
            let Outcome { best, attempt, .. } =
                outcomes.into_iter().reduce(Outcome::or_better).expect("each part is searched");
            let is_short = !part.unassigned.is_empty() || context.problem.rules.goal == Goal::ShortestWaits;
            self.has_hope |= is_short || attempt.utilisation.is_finite();
            self.attempts[id] = attempt;
            is_feasible &= best.is_some();
            let (routes, unassigned) =
                best.map_or((part.routes, part.unassigned), |best| (best.routes, best.unassigned));
            self.incumbent.routes[id].extend(routes);
            self.incumbent.unassigned[id].extend(unassigned);
        }
        self.budget.give_back(share * (1.0 - spent.max(0.1)));
        if is_feasible {
            // One part may have freed a vehicle that another can use.
            fill_all(context, self.incumbent);
        }
        (spent.max(0.1), is_feasible)
    }
}
