//! Simulated annealing over some vehicles of one workload.
//!
//! A vehicle may run late or overloaded at a penalty of its own, which rises for as long as it does. That pushes the
//! excess from vehicle to vehicle until it meets slack, however far away that is.

use rand::RngExt;

use super::budget::{Allowance, Meter};
use super::cost::ANY_COST;
use super::insertion::Inserter;
use super::moves::{MoveCounts, Repertoire};
use super::objective::Feasible;
use super::state::State;
use crate::solver::quantities::{Load, Ticks};

#[derive(Clone, Copy)]
pub struct Annealing {
    /// In units of about one service's time.
    pub initial_temperature: f64,
    /// End at the first feasible solution.
    pub until_feasible: bool,
    /// The least penalty at the start, and at the end.
    pub penalties: [f64; 2],
}

pub struct Annealer<'a> {
    pub state: State<'a>,
    pub counts: &'a MoveCounts,
    inserter: Inserter,
    moves: Repertoire,
}

impl<'a> Annealer<'a> {
    pub fn new(state: State<'a>, counts: &'a MoveCounts) -> Self {
        Self {
            moves: Repertoire::new(state.workload(), state.parameters()),
            state,
            inserter: Inserter::default(),
            counts,
        }
    }

    pub fn work(&self) -> u64 {
        self.state.schedule().work()
    }

    /// Ends a move that the caller has begun: inserts what it removed, and keeps it all if it adds less than `threshold`.
    pub fn finish(&mut self, threshold: f64) -> bool {
        let is_kept = complete(&mut self.state, &mut self.inserter, threshold);
        self.state.conclude(is_kept)
    }

    /// Returns the best feasible solution met on the way.
    pub fn anneal(&mut self, annealing: Annealing, allowance: Allowance) -> Option<Feasible> {
        // Adjusting the penalties visits every vehicle, which is too slow to do after each move.
        const MOVES_BETWEEN_ADJUSTMENTS: usize = 32;
        /// Of the work, for bringing the shape of the routes up to date.
        const SURVEY_SHARE: f64 = 0.02;
        const CLOSING_SPEED: f64 = 8.0;
        let (parameters, workload) = (self.state.parameters(), self.state.workload());
        // In a town a U-turn takes longer than a block, and the search must be able to try one.
        let unit = (3.0 * workload.rules.slow_turn.float()).clamp(workload.grain, 5.0 * workload.grain);
        // Even an annealing too short for one move must bring the caller's own allowance nearer its end.
        self.state.schedule().count_work(10);
        // Penalties rise far faster than they fall, and would otherwise freeze the routes.
        for penalties in self.state.schedule_mut().penalties_mut().iter_mut() {
            penalties.relax();
        }
        let (meter, mut best) = (Meter::start(allowance, self.work()), self.state.feasible());
        let (mut copied_at, mut adjusted_at, mut next_survey) = (0, 0.0, 0);
        while let progress @ ..1.0 = meter.progress(self.work())
            && !(self.state.tasks().is_empty() || annealing.until_feasible && best.is_some())
        {
            if self.work() >= next_survey {
                let began = self.work();
                self.state.schedule_mut().survey();
                next_survey = began + ((self.work() - began) as f64 / SURVEY_SHARE) as u64;
            }
            let temperature = unit * annealing.initial_temperature * parameters.final_temperature.powf(progress);
            for _ in 0..MOVES_BETWEEN_ADJUSTMENTS {
                // Copying long routes after every small gain would take all the time.
                let may_copy = self.work() > copied_at + 4 * self.state.tasks().len().saturating_sub(200) as u64;
                if self.step(temperature) && may_copy && self.beats(&best) {
                    (best, copied_at) = (self.state.feasible(), self.work());
                }
            }
            let [first, last] = annealing.penalties;
            let least = first * (last / first).powf(progress);
            // High penalties would freeze a long route before it has found its order.
            let increase = parameters.penalty_increase * (parameters.short_route / self.state.tasks_a_route()).min(1.0);
            // An annealing that is to lower the cost is of no use unless it ends feasible.
            let closing = 1.0 - (1.0 - progress) / parameters.recovery_share;
            let (increase, least) = match !annealing.until_feasible && closing > 0.0 {
                true => (CLOSING_SPEED * parameters.penalty_increase, least.max(closing * parameters.closing_penalty)),
                false => (increase, least),
            };
            self.adjust_penalties((increase * (progress - adjusted_at)).min(0.2), least);
            adjusted_at = progress;
        }
        self.moves.report(self.counts);
        self.state.schedule_mut().survey();
        if self.beats(&best) { self.state.feasible() } else { best }
    }

    fn beats(&self, best: &Option<Feasible>) -> bool {
        self.state.is_feasible() && best.as_ref().is_none_or(|best| self.state.objective() < best.objective)
    }

    /// Tries one move, and returns whether it was kept.
    fn step(&mut self, temperature: f64) -> bool {
        let (state, entry) = (&mut self.state, self.moves.next());
        let (seed, began) = (state.random_task(), state.schedule().work());
        let threshold = -temperature * (1.0 - state.rng().random::<f64>()).ln();
        let is_kept = entry.propose(state, seed, threshold) && complete(state, &mut self.inserter, threshold);
        state.schedule().count_work(10);
        entry.record(state.schedule().work() - began, is_kept);
        state.conclude(is_kept)
    }

    /// Raises the penalties of the limits that are broken, and lowers the others.
    fn adjust_penalties(&mut self, step: f64, least: f64) {
        const MAX_PENALTY: f64 = 300.0;
        let (decrease, schedule) = (self.state.parameters().penalty_decrease, self.state.schedule_mut());
        let infeasible = schedule.working().filter(|(_, vehicle)| !vehicle.is_legal()).count();
        let fall = decrease * infeasible.max(1) as f64 / schedule.fleet().max(1) as f64;
        let adjust = |penalty: &mut f64, is_broken: bool| {
            *penalty = (*penalty * (1.0 + step * (f64::from(is_broken) - fall))).min(MAX_PENALTY).max(least);
        };
        for id in schedule.vehicles().ids() {
            let vehicle = *schedule.vehicle(id);
            let penalties = &mut schedule.penalties_mut()[id];
            adjust(&mut penalties.lateness, vehicle.lateness > Ticks::ZERO);
            adjust(&mut penalties.overload, vehicle.overload > Load::ZERO);
        }
    }
}

/// Inserts the removed tasks, and says whether the whole move costs less than `threshold`.
pub fn complete(state: &mut State, inserter: &mut Inserter, threshold: f64) -> bool {
    let retried: Vec<_> = state.removed().iter().copied().filter(|&task| state.unassigned().contains(task)).collect();
    let threshold = threshold + state.costs().prizes(&retried);
    let budget = threshold - state.change();
    let is_cheap = |state: &mut State| state.change() + state.costs().prizes(state.removed()) < threshold.min(ANY_COST);
    let is_kept = inserter.recreate(state, budget.min(ANY_COST))
        && is_cheap(state)
        && state.may_stand()
        && (!state.schedule().shape().has_clocks() || {
            state.schedule_mut().clock_edited();
            is_cheap(state)
        });
    if is_kept {
        state.leave_unassigned_instead_of(&retried);
    }
    is_kept
}
