//! Simulated annealing over some vehicles of one workload.
//!
//! A vehicle may run late or overloaded at a penalty of its own, which rises for as long as it does. That pushes the
//! excess from vehicle to vehicle until it meets slack, however far away that is.

use rand::RngExt;

use super::budget::{Allowance, Meter};
use super::cost::ANY_COST;
use super::insertion::Inserter;
use super::moves::{MoveCounts, Repertoire};
use super::state::{FleetRank, State};
use super::tuning::TUNING;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::Route;
use crate::solver::workload::{TaskId, Workload};

/// A value at the start of a cooling and at its end.
#[derive(Clone, Copy)]
pub struct Ramp {
    pub start: f64,
    pub end: f64,
}

impl Ramp {
    pub const fn new(start: f64, end: f64) -> Self {
        Self { start, end }
    }

    pub const fn level(value: f64) -> Self {
        Self::new(value, value)
    }

    pub fn geometric(self, progress: f64) -> f64 {
        self.start * (self.end / self.start).powf(progress)
    }
}

#[derive(Clone, Copy)]
pub struct Cooling {
    /// In units of about one service's time.
    pub temperature: Ramp,
    /// How many vehicles are meant to be over a limit at a time.
    pub offenders: Ramp,
    /// The logarithm of the factor by which a penalty would rise if its limit were broken throughout.
    pub pace: f64,
    /// If more are over a limit, this share of them is tolerated too. At 1, the penalties differ but do not rise as a whole.
    pub leniency: f64,
    /// The least penalty. While some are low, an offender only passes its excess to them, and so on without end.
    pub floor: Ramp,
    /// See `Terms::steepness`.
    pub steepness: f64,
    /// End at the first legal schedule.
    pub until_legal: bool,
}

/// A legal set of routes and its cost.
#[derive(Clone)]
pub struct Found {
    pub routes: Vec<Route>,
    pub rank: FleetRank,
    pub cost: f64,
}

impl Found {
    pub fn of(state: &State) -> Self {
        Self { routes: state.schedule().routes(), rank: state.rank(), cost: state.cost() }
    }

    /// One vehicle outweighs any time.
    pub fn beats(&self, other: &Self) -> bool {
        (self.rank, self.cost) < (other.rank, other.cost)
    }

    pub fn cheapest(found: Vec<Self>) -> Self {
        found.into_iter().reduce(|a, b| if b.beats(&a) { b } else { a }).expect("every part is searched at least once")
    }
}

pub struct Annealer<'a> {
    state: State<'a>,
    inserter: Inserter,
    moves: Repertoire,
    counts: &'a MoveCounts,
}

impl<'a> Annealer<'a> {
    pub fn new(state: State<'a>, counts: &'a MoveCounts) -> Self {
        Self { moves: Repertoire::new(state.workload()), state, inserter: Inserter::default(), counts }
    }

    pub fn state(&self) -> &State<'a> {
        &self.state
    }

    pub fn state_mut(&mut self) -> &mut State<'a> {
        &mut self.state
    }

    pub fn work(&self) -> u64 {
        self.state.schedule().work()
    }

    /// The routes as they stand.
    pub fn found(&self) -> Found {
        Found::of(&self.state)
    }

    /// Takes on a task, in the cheapest place if there is any.
    pub fn add(&mut self, task: TaskId) {
        let is_placed = self.inserter.insert(&mut self.state, task, ANY_COST).is_some();
        self.state.conclude(is_placed);
        self.state.add_task(task);
    }

    /// Ends a move that a phase has begun: inserts what it removed, and keeps it all if it adds less than `threshold`.
    pub fn finish(&mut self, threshold: f64) -> bool {
        let is_kept = complete(&mut self.state, &mut self.inserter, threshold);
        self.state.conclude(is_kept)
    }

    /// Returns the best legal routes met on the way.
    pub fn anneal(&mut self, cooling: Cooling, allowance: Allowance) -> Option<Found> {
        /// How far past its allowance a cooling may go to get back within the limits.
        const OVERTIME: f64 = 1.25;
        // Even a cooling too short for one move must bring the caller's own allowance nearer its end.
        self.state.schedule().count_work(10);
        let steepness = std::mem::replace(&mut self.state.terms_mut().steepness, cooling.steepness);
        let meter = Meter::start(allowance, self.work());
        let mut best = self.state.is_acceptable().then(|| self.found());
        let (mut copied_at, mut adjusted_at) = (0, 0.0);
        while !(self.state.tasks().is_empty() || cooling.until_legal && best.is_some()) {
            let progress = meter.progress(self.work());
            let is_overtime = progress >= 1.0;
            if is_overtime && (self.state.is_acceptable() || cooling.until_legal || progress >= OVERTIME) {
                break;
            }
            let Ramp { start: hot, end: cold } = cooling.temperature;
            let temperature = heat(self.state.workload()) * hot * (cold / hot).powf(progress.min(1.0));
            for _ in 0..TUNING.moves_between_adjustments {
                // Copying long routes after every small gain would take all the time.
                let may_copy = self.work() > copied_at + 4 * self.state.tasks().len().saturating_sub(200) as u64;
                if self.step(temperature) && may_copy && self.beats(&best) {
                    (best, copied_at) = (Some(self.found()), self.work());
                }
            }
            let pace = cooling.pace * (progress - adjusted_at);
            adjusted_at = progress;
            if is_overtime {
                self.adjust_penalties((8.0 * pace).min(1.0), 0.0, cooling.floor.end);
            } else {
                let half = 0.5 * self.state.schedule().fleet() as f64;
                let (start, end) = (cooling.offenders.start.min(half), cooling.offenders.end.min(half));
                let broken = self.state.schedule().working().filter(|(_, vehicle)| !vehicle.is_legal()).count() as f64;
                let offenders = (start + (end - start) * progress).max(cooling.leniency * broken);
                self.adjust_penalties(pace.min(0.2), offenders, cooling.floor.geometric(progress));
            }
        }
        self.state.terms_mut().steepness = steepness;
        self.moves.report(self.counts);
        if self.beats(&best) { Some(self.found()) } else { best }
    }

    fn beats(&self, best: &Option<Found>) -> bool {
        let is_better = |best: &Found| (self.state.rank(), self.state.cost()) < (best.rank, best.cost);
        self.state.is_acceptable() && best.as_ref().is_none_or(is_better)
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

    /// Raises the penalties of limits that are broken and lowers the others, so that about `offenders` of them are.
    fn adjust_penalties(&mut self, step: f64, offenders: f64, floor: f64) {
        let schedule = self.state.schedule_mut();
        let tolerated = (offenders / schedule.fleet().max(1) as f64).min(1.0);
        let adjust = |penalty: &mut f64, is_broken: bool| {
            *penalty =
                (*penalty * (1.0 + step * (f64::from(is_broken) - tolerated))).clamp(floor, TUNING.highest_penalty);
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
    let retried: Vec<_> = state.removed().iter().copied().filter(|task| state.left_out().contains(task)).collect();
    let budget = threshold - state.change();
    if !inserter.recreate(state, budget.min(ANY_COST)) {
        return false;
    }
    let change = state.change();
    let costs = state.costs();
    let is_urgent = |task: &TaskId| Some(state.workload().tasks[*task].duty.priority) < state.terms().collects_prizes;
    let is_kept = !state.removed().iter().any(|task| is_urgent(task) && !retried.contains(task))
        && change + costs.prizes(state.removed()) - costs.prizes(&retried) < threshold
        && state.may_stand();
    if is_kept {
        state.leave_out_instead_of(&retried);
    }
    is_kept
}

/// The unit of temperature. In a town a U-turn takes longer than a block, and the search must be able to try one.
fn heat(workload: &Workload) -> f64 {
    (3.0 * workload.rules.slow_turn.float()).clamp(workload.grain, 5.0 * workload.grain)
}
