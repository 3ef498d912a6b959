//! Simulated annealing over one part of a method's vehicles.
//!
//! A vehicle may run late or overloaded at a price of its own, which rises for as long as it does. That pushes the
//! excess from vehicle to vehicle until it meets slack, however far away that is.

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::budget::{Allowance, Meter};
use super::moves::Repertoire;
use super::offers::Offers;
use super::passes::Passes;
use super::quote::Pass;
use super::resequence::Tour;
use super::schedule::{Schedule, TripId, Vehicle};
use super::tariff::Tariff;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::Route;
use crate::solver::workload::{StopId, TaskId, Workload};

/// The least and the most that a tick over a limit costs, in ticks of driving.
const PRICES: (f64, f64) = (0.3, 300.0);
/// The natural logarithm of the factor by which a price would rise if its limit were broken for a whole spell.
const PRICE_PACE: f64 = 35.0;

pub struct Search<'a> {
    pub workload: &'a Workload<'a>,
    pub schedule: Schedule<'a>,
    pub tariff: Tariff<'a>,
    pub rng: Pcg64Mcg,
    /// The tasks of this part.
    pub tasks: Vec<TaskId>,
    /// Taken out by the move in hand.
    pub loose: Vec<TaskId>,
    /// Those that no vehicle does, when rationing.
    pub left_out: Vec<TaskId>,
    pub offers: Offers,
    /// How the cheapest vehicle so far would do the task in hand.
    pub chosen: Vec<Pass>,
    pub passes: Passes,
    pub tour: Tour,
    pub ruined: Vec<TripId>,
    pub drafts: [Vec<StopId>; 2],
    pub repertoire: Repertoire,
}

/// How a spell of annealing goes.
#[derive(Clone, Copy)]
pub struct Spell {
    /// At its start and its end, in units of `Workload::heat`.
    pub temperatures: (f64, f64),
    /// How many vehicles are meant to be over a limit at a time, at its start and its end.
    pub offenders: (f64, f64),
    /// End at the first legal schedule.
    pub until_legal: bool,
}

/// A legal set of routes and its cost.
#[derive(Clone)]
pub struct Found {
    pub routes: Vec<Route>,
    pub cost: f64,
}

impl Found {
    pub fn cheapest(found: Vec<Self>) -> Self {
        found.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("every part is searched at least once")
    }
}

impl<'a> Search<'a> {
    pub fn new(workload: &'a Workload<'a>, routes: &[Route], tariff: Tariff<'a>, seed: u64) -> Self {
        Self {
            workload,
            schedule: Schedule::new(workload, routes, &tariff.loyalty.homes),
            tariff,
            rng: Pcg64Mcg::seed_from_u64(seed),
            tasks: routes.iter().flat_map(|route| route.tasks(workload)).collect(),
            loose: Vec::new(),
            left_out: Vec::new(),
            offers: Offers::default(),
            chosen: Vec::new(),
            passes: Passes::default(),
            tour: Tour::default(),
            ruined: Vec::new(),
            drafts: Default::default(),
            repertoire: Repertoire::new(workload),
        }
    }

    /// Whether the routes are legal, and hand over no more than a repair may.
    pub fn is_acceptable(&self) -> bool {
        let vehicles = &self.schedule.vehicles;
        let adopted = || vehicles.iter().map(|vehicle| vehicle.adopted).sum::<Ticks>();
        vehicles.iter().all(Vehicle::is_legal) && self.tariff.loyalty.most_adopted.is_none_or(|most| adopted() <= most)
    }

    pub fn cost(&self) -> f64 {
        let running: f64 = self.schedule.vehicles.iter().map(|vehicle| self.tariff.running_cost(vehicle)).sum();
        running + self.tariff.crowding(&self.schedule) + self.neglect(&self.left_out)
    }

    pub fn neglect(&self, tasks: &[TaskId]) -> f64 {
        tasks.iter().map(|&task| self.tariff.neglect(self.workload, task)).sum()
    }

    pub fn found(&self) -> Found {
        Found { routes: self.schedule.routes(), cost: self.cost() }
    }

    /// Anneals, and returns the best legal routes met on the way.
    pub fn anneal(&mut self, spell: Spell, allowance: Allowance) -> Option<Found> {
        const MOVES_BETWEEN_PRICINGS: usize = 32;
        // Even a spell too short for one move must bring the caller's own allowance nearer its end.
        self.schedule.work += 10;
        let meter = Meter::start(allowance, self.schedule.work);
        let mut best = self.is_acceptable().then(|| self.found());
        let mut last_copied = 0;
        let (hot, cold) = spell.temperatures;
        let mut priced_at = 0.0;
        while !(self.tasks.is_empty() || spell.until_legal && best.is_some()) {
            let progress = meter.progress(self.schedule.work);
            // Overtime is spent on getting back within the limits.
            let is_closing = progress >= 1.0;
            if is_closing && (self.is_acceptable() || spell.until_legal || progress >= 1.25) {
                break;
            }
            let temperature = self.workload.heat() * hot * (cold / hot).powf(progress.min(1.0));
            for _ in 0..MOVES_BETWEEN_PRICINGS {
                // Copying long routes after every small gain would take all the time.
                let may_copy = self.schedule.work > last_copied + 4 * self.tasks.len().saturating_sub(200) as u64;
                if self.step(temperature)
                    && may_copy
                    && self.is_acceptable()
                    && best.as_ref().is_none_or(|best| self.cost() < best.cost)
                {
                    (best, last_copied) = (Some(self.found()), self.schedule.work);
                }
            }
            let offenders = spell.offenders.0 + (spell.offenders.1 - spell.offenders.0) * progress;
            let tolerated = if is_closing { 0.0 } else { (offenders / self.schedule.fleet() as f64).min(0.5) };
            // Prices that move slowly for the length of the spell distort the routes least.
            let step = PRICE_PACE * (progress - std::mem::replace(&mut priced_at, progress));
            self.reprice((if is_closing { 8.0 * step } else { step }).min(0.2), tolerated);
        }
        if self.is_acceptable() && best.as_ref().is_none_or(|best| self.cost() < best.cost) {
            best = Some(self.found());
        }
        best
    }

    /// Raises the prices of limits that are broken and lowers the others, so that about `tolerated` of them are.
    fn reprice(&mut self, step: f64, tolerated: f64) {
        let adjust = |price: &mut f64, is_broken: bool| {
            *price = (*price * (1.0 + step * (f64::from(is_broken) - tolerated))).clamp(PRICES.0, PRICES.1);
        };
        for (vehicle, prices) in self.schedule.vehicles.iter().zip(self.schedule.prices.iter_mut()) {
            adjust(&mut prices.lateness, vehicle.lateness > Ticks::ZERO);
            adjust(&mut prices.overload, vehicle.overload > Load::ZERO);
        }
    }
}
