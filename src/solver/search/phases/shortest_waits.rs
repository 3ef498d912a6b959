//! With a given fleet: finds the least factor on the waits at which the routes can be made legal. Each step starts from
//! the routes of the last.

use rustc_hash::FxHashMap;

use super::incumbent::Standing;
use super::minimise_fleet::{Outlook, Round, legalise, minimise_fleet, split_latest_vehicle};
use super::{Incumbent, parts};
use crate::model::ids::Id;
use crate::solver::problem::Problem;
use crate::solver::quantities::{Price, Ticks, WaitFactor};
use crate::solver::route::Route;
use crate::solver::search::annealer::{Annealer, Found};
use crate::solver::search::budget::{Allowance, Budget};
use crate::solver::search::cost::{ANY_COST, Aim};
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::{ByWorkload, StopId, Workload};

/// Below this, some job is late even with a vehicle of its own.
pub fn floor(problem: &Problem) -> WaitFactor {
    let needed = problem.jobs.iter().filter_map(|job| {
        let least = job.round_trips.iter().map(|trip| trip.wait).min()?;
        Some(WaitFactor::between(problem.rules.wait(job.duty.priority, 0), least))
    });
    needed.max().unwrap_or(WaitFactor(1))
}

/// The least at which these routes keep every wait.
pub fn kept_by(workloads: &ByWorkload<Workload>, routes: &ByWorkload<Vec<Route>>) -> WaitFactor {
    let each = routes.entries().flat_map(|(id, routes)| routes.iter().map(move |route| kept(&workloads[id], route)));
    each.max().unwrap_or(WaitFactor(1))
}

fn kept(workload: &Workload, route: &Route) -> WaitFactor {
    let (driven, rules) = (workload.driven_by(route.station.kind), &workload.problem.rules);
    let mut reloads = route.trips.iter().map(|trip| workload.reload(trip.material(workload)));
    let (mut now, mut starts) = (Ticks::ZERO, FxHashMap::<u32, Vec<(StopId, Ticks)>>::default());
    for (from, to) in route.legs(workload) {
        now += driven.legs.time(from, to);
        if let Some(stop) = workload.stops.get(to.index()) {
            if from.index() >= workload.stops.len() {
                now += reloads.next().unwrap_or_default();
            }
            starts.entry(stop.need).or_default().push((to, now));
            now += driven.time(to);
        }
    }
    let mut factor = WaitFactor(1);
    for visits in starts.values() {
        for (number, &(stop, start)) in visits.iter().enumerate() {
            let (next, next_start) = visits.get(number + 1).copied().unwrap_or((visits[0].0, visits[0].1 + now));
            let turned = if next == stop { Ticks::ZERO } else { driven.time(stop).max(driven.time(next)) };
            let wait = if rules.repeats { next_start + turned - start } else { start + driven.time(stop) };
            factor = factor.max(WaitFactor::between(rules.wait(workload.task_of(stop).duty.priority, number), wait));
        }
    }
    factor
}

pub fn stretch_waits(workloads: &mut [Workload], factor: WaitFactor) {
    for workload in workloads {
        workload.stretch_waits(factor);
    }
}

/// Owns the workloads' waits while they are searched for.
pub struct WaitSearch<'w, 'p> {
    workloads: &'w mut ByWorkload<Workload<'p>>,
    problem: &'p Problem,
    /// `None` only during a step.
    standing: Option<Standing>,
    /// At which the routes are legal.
    factor: WaitFactor,
}

impl<'w, 'p> WaitSearch<'w, 'p> {
    pub fn new(
        problem: &'p Problem,
        workloads: &'w mut ByWorkload<Workload<'p>>,
        standing: Standing,
        factor: WaitFactor,
    ) -> Self {
        Self { workloads, problem, standing: Some(standing), factor }
    }

    /// Leaves the workloads at the factor found.
    pub fn finish(mut self) -> Standing {
        self.at(self.factor, |_| ());
        self.standing.expect("no step is under way")
    }

    fn at<R>(&mut self, factor: WaitFactor, step: impl FnOnce(&mut Incumbent) -> R) -> R {
        stretch_waits(self.workloads, factor);
        let mut incumbent = self.standing.take().expect("no step is under way").attach(self.workloads);
        let result = step(&mut incumbent);
        self.standing = Some(incumbent.detach());
        result
    }

    /// Stretches the waits until the fleet is enough, and returns whether it ever is.
    pub fn lengthen(&mut self, budget: &mut Budget, prepare: impl FnOnce(&mut Incumbent, &mut Budget)) -> bool {
        const STEPS: u32 = 4;
        let loosest = self.problem.rules.loosest_factor().max(self.factor);
        let mut prepare = Some(prepare);
        for step in 0.. {
            let is_last = self.factor == loosest;
            let excess = self.at(self.factor, |incumbent| {
                if let Some(prepare) = prepare.take_if(|_| incumbent.overflow() > 0) {
                    prepare(incumbent, budget);
                }
                if incumbent.overflow() > 0 {
                    let share = TUNING.shares.longer_waits * if is_last { 3.0 } else { 1.0 };
                    let round = Round { aim: Aim::FLEET, first_try: 0.03, ..Round::ALONE };
                    minimise_fleet(incumbent, &mut Outlook::new(incumbent), round, budget.take(share));
                }
                f64::from(incumbent.overflow()) / incumbent.each_route().count().max(1) as f64
            });
            if excess == 0.0 || is_last {
                return excess == 0.0;
            }
            let longer = WaitFactor::new(self.factor.float() * (1.0 + (3.0 * excess).max(0.08)));
            self.factor = if step < STEPS { longer.min(loosest) } else { loosest };
        }
        false
    }

    /// Shortens the waits by ever smaller steps, with a share of the budget.
    pub fn shorten(&mut self, share: f64, budget: &mut Budget) {
        let kept = |incumbent: &mut Incumbent| kept_by(incumbent.workloads(), incumbent.routes());
        let frozen = self.at(self.factor, |incumbent| kept_by(incumbent.workloads(), incumbent.frozen()));
        let (floor, reserved) = (floor(self.problem).max(frozen), budget.share_left() - share);
        let (mut step, mut length) = (0.16f64, 0.012f64);
        loop {
            self.factor = self.at(self.factor, kept).max(floor);
            let left = budget.share_left() - reserved;
            if self.factor == floor || left < 0.005 {
                return;
            }
            let trial =
                WaitFactor::new(self.factor.float() * (1.0 - step)).min(WaitFactor(self.factor.0 - 1)).max(floor);
            let allowance = budget.take(if left < 2.0 * length { left } else { length });
            if self.at(trial, |incumbent| make_legal(incumbent, allowance)) {
                self.factor = trial;
            } else {
                (step, length) = ((step / 2.2).max(0.004), length * 1.5);
            }
        }
    }
}

/// Under waits that have just been shortened. If that fails, the routes stay as they were.
fn make_legal(incumbent: &mut Incumbent, allowance: Allowance) -> bool {
    let before = incumbent.routes().clone();
    let parts = parts::deal(incumbent, TUNING.shrinking_part);
    let may_borrow = parts.len() > 1;
    let results = parts::search(incumbent, &parts, allowance, |_, annealer, allowance| {
        annealer.state_mut().terms_mut().most_price = Price::ANY;
        for _ in 0..annealer.state().schedule().fleet() {
            if annealer.state().is_acceptable() || !split_latest_vehicle(annealer) {
                break;
            }
        }
        legalise(annealer, TUNING.squeeze, 0.5, allowance)
            .or_else(|| may_borrow.then(|| with_more_vehicles(annealer)).flatten())
    });
    let mut is_legal = true;
    for (part, found) in parts.iter().zip(results) {
        let found: Vec<_> = found.into_iter().flatten().collect();
        is_legal &= !found.is_empty();
        if is_legal {
            incumbent.add(part.workload, Found::cheapest(found).routes);
        }
    }
    // One part may be able to spare the vehicles that another has borrowed.
    if is_legal && incumbent.overflow() > 0 {
        let round = Round { aim: Aim::FLEET, first_try: 0.05, ..Round::ALONE };
        minimise_fleet(incumbent, &mut Outlook::new(incumbent), round, allowance.times(0.5));
    }
    is_legal &= incumbent.overflow() == 0;
    if !is_legal {
        incumbent.replace_all(before);
    }
    is_legal
}

/// Gives what is late to vehicles beyond the quotas.
fn with_more_vehicles(annealer: &mut Annealer) -> Option<Found> {
    let state = annealer.state_mut();
    let terms = state.terms_mut();
    (terms.strict, terms.may_overflow) = (true, true);
    for vehicle in state.schedule().vehicles().ids() {
        state.shed(vehicle);
    }
    state.conclude(true);
    let shed = state.tasks().iter().copied().filter(|&task| state.schedule().vehicle_of(task).is_none()).collect();
    state.put_aside(shed);
    (annealer.finish(ANY_COST) && annealer.state().is_acceptable()).then(|| annealer.found())
}
