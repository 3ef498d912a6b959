//! Simulated annealing over one part of a method's vehicles.
//!
//! A vehicle may run late or overloaded at a price of its own, which rises for as long as it does. That pushes the
//! excess from vehicle to vehicle until it meets slack, however far away that is.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::budget::{Allowance, Meter};
use super::offers::Offers;
use super::passes::Passes;
use super::resequence::Tour;
use super::schedule::{Schedule, TripId, Vehicle};
use super::tariff::{FORBIDDEN, Tariff};
use super::tune;
use crate::solver::problem::Goal;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::Route;
use crate::solver::workload::{StopId, TaskId, Workload};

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
    pub passes: Passes,
    pub tour: Tour,
    pub ruined: Vec<TripId>,
    pub drafts: [Vec<StopId>; 2],
    /// The work spent on each kind of move, by which each gets its share.
    spent: [f64; MOVES.len()],
    shares: [f64; MOVES.len()],
    pub blink: u32,
    pub breadth: usize,
    pub strings: usize,
    pub string_length: u32,
    focus: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Move {
    Ruin,
    Tails,
    Branch,
    Trip,
    Depot,
    Rhythm,
    Resequence,
}

/// Each kind of move with its share of the work.
const MOVES: [(Move, f64); 7] = [
    (Move::Ruin, 1.0),
    (Move::Tails, 0.06),
    (Move::Branch, 0.04),
    (Move::Trip, 0.02),
    (Move::Depot, 0.02),
    (Move::Rhythm, 0.02),
    (Move::Resequence, 0.06),
];

/// How a spell of annealing goes.
#[derive(Clone, Copy)]
pub struct Spell {
    /// At its start and its end, in grains.
    pub temperatures: (f64, f64),
    /// How many vehicles are meant to be over a limit at a time.
    pub offenders: f64,
    /// End at the first legal schedule.
    pub until_legal: bool,
}

/// A legal set of routes and its cost.
#[derive(Clone)]
pub struct Found {
    pub routes: Vec<Route>,
    pub left_out: Vec<TaskId>,
    pub cost: f64,
}

impl<'a> Search<'a> {
    pub fn new(workload: &'a Workload<'a>, routes: &[Route], tariff: Tariff<'a>, seed: u64) -> Self {
        let mut shares = MOVES.map(|(_, share)| share);
        shares.iter_mut().enumerate().for_each(|(i, share)| *share = tune(&format!("M{i}"), *share));
        Self {
            workload,
            schedule: Schedule::new(workload, routes, &tariff.loyalty.homes),
            tariff,
            rng: Pcg64Mcg::seed_from_u64(seed),
            tasks: routes.iter().flat_map(|route| route.tasks(workload)).collect(),
            loose: Vec::new(),
            left_out: Vec::new(),
            offers: Offers::default(),
            passes: Passes::default(),
            tour: Tour::default(),
            ruined: Vec::new(),
            drafts: Default::default(),
            spent: [1e-9; MOVES.len()],
            shares,
            blink: tune("BLINK", 5.0) as u32,
            breadth: tune("BREADTH", 8.0) as usize,
            strings: tune("STRINGS", 3.0) as usize,
            string_length: tune("LEN", 8.0) as u32,
            focus: tune("FOCUS", 3.0) as u32,
        }
    }

    pub fn is_legal(&self) -> bool {
        self.schedule.vehicles.iter().all(Vehicle::is_legal)
    }

    pub fn cost(&self) -> f64 {
        let running: f64 = self.schedule.vehicles.iter().map(|vehicle| self.tariff.running_cost(vehicle)).sum();
        running + self.tariff.crowding(&self.schedule) + self.neglect(&self.left_out)
    }

    fn neglect(&self, tasks: &[TaskId]) -> f64 {
        tasks.iter().map(|&task| self.tariff.neglect(self.workload, task)).sum()
    }

    pub fn found(&self) -> Found {
        Found { routes: self.schedule.routes(), left_out: self.left_out.clone(), cost: self.cost() }
    }

    /// Anneals, and returns the best legal routes met on the way.
    pub fn anneal(&mut self, spell: Spell, allowance: Allowance) -> Option<Found> {
        const MOVES_BETWEEN_PRICINGS: usize = 32;
        let meter = Meter::start(allowance, self.schedule.work);
        let mut best = self.is_legal().then(|| self.found());
        let mut last_copied = 0;
        let (hot, cold) = spell.temperatures;
        let step = tune("STEP", 0.03) * (500.0 / self.tasks.len() as f64).min(2.0).powf(tune("STEPP", 0.5));
        let (floor, ceiling) = (tune("FLOOR", 0.2), tune("CEIL", 100.0));
        while !(self.tasks.is_empty() || spell.until_legal && best.is_some()) {
            let progress = meter.progress(self.schedule.work);
            // Overtime is spent on getting back within the limits.
            let is_closing = progress >= 1.0;
            if is_closing && (self.is_legal() || spell.until_legal || progress >= 1.25 || meter.is_out_of_time()) {
                break;
            }
            let temperature = self.workload.grain * hot * (cold / hot).powf(progress.min(1.0));
            for _ in 0..MOVES_BETWEEN_PRICINGS {
                // Copying long routes after every small gain would take all the time.
                let is_due = || self.schedule.work > last_copied + 4 * self.tasks.len().saturating_sub(200) as u64;
                let may_copy = is_due();
                if self.step(temperature)
                    && may_copy
                    && self.is_legal()
                    && best.as_ref().is_none_or(|best| self.cost() < best.cost)
                {
                    (best, last_copied) = (Some(self.found()), self.schedule.work);
                }
            }
            let tolerated = if is_closing { 0.0 } else { (spell.offenders / self.schedule.fleet() as f64).min(0.5) };
            self.reprice(if is_closing { 4.0 * step } else { step }, tolerated, (floor, ceiling));
        }
        if self.is_legal() && best.as_ref().is_none_or(|best| self.cost() < best.cost) {
            best = Some(self.found());
        }
        best
    }

    /// Raises the prices of limits that are broken and lowers the others, so that about `tolerated` of them are.
    fn reprice(&mut self, step: f64, tolerated: f64, (floor, ceiling): (f64, f64)) {
        let adjust = |price: &mut f64, is_broken: bool| {
            *price = (*price * (1.0 + step * (f64::from(is_broken) - tolerated))).clamp(floor, ceiling);
        };
        for (vehicle, prices) in self.schedule.vehicles.iter().zip(self.schedule.prices.iter_mut()) {
            adjust(&mut prices.lateness, vehicle.lateness > Ticks::ZERO);
            adjust(&mut prices.overload, vehicle.overload > Load::ZERO);
        }
    }

    /// A task to start a move from, with a leaning to vehicles that are over a limit.
    fn seed(&mut self) -> TaskId {
        let mut tries = self.focus;
        loop {
            let task = *self.tasks.choose(&mut self.rng).expect("a part has tasks");
            if tries == 0
                || self.schedule.vehicle_of(task).is_none_or(|vehicle| !self.schedule.vehicles[vehicle].is_legal())
            {
                return task;
            }
            tries -= 1;
        }
    }

    /// Tries one move, and returns whether it was kept.
    fn step(&mut self, temperature: f64) -> bool {
        let (seed, began) = (self.seed(), self.schedule.work);
        let allowance = -temperature * (1.0 - self.rng.random::<f64>()).ln();
        let owed = |&kind: &usize| self.spent[kind] / self.shares[kind];
        let kind =
            (0..MOVES.len()).filter(|&kind| self.applies(MOVES[kind].0)).min_by(|a, b| owed(a).total_cmp(&owed(b)));
        let kind = kind.unwrap_or(0);
        let crowding = self.tariff.crowding(&self.schedule);
        let made = match MOVES[kind].0 {
            Move::Ruin => {
                self.ruin(seed);
                Some(())
            }
            Move::Tails => self.swap_tails(seed, allowance),
            Move::Branch => self.move_branch(seed, allowance),
            Move::Trip => self.hand_over_trip(seed),
            Move::Depot => self.change_depot(seed),
            Move::Rhythm => self.change_rhythm(seed),
            Move::Resequence => self.resequence(seed),
        };
        let is_kept = made.is_some() && self.finish(allowance + crowding);
        self.loose.clear();
        if is_kept {
            self.schedule.commit();
        } else {
            self.schedule.roll_back();
        }
        self.schedule.work += 10;
        self.spent[kind] += (self.schedule.work - began) as f64;
        is_kept
    }

    fn applies(&self, kind: Move) -> bool {
        match kind {
            Move::Depot => self.workload.problem.depots.len() > 1,
            Move::Rhythm => self.workload.rhythms.len() > 1,
            Move::Trip | Move::Branch => self.workload.rules.goal == Goal::FewestVehicles,
            _ => true,
        }
    }

    /// Puts the loose tasks back, and says whether the whole move costs less than `allowance`.
    pub fn finish(&mut self, allowance: f64) -> bool {
        let offered: Vec<_> = self.loose.iter().copied().filter(|task| self.left_out.contains(task)).collect();
        let budget = allowance - self.tariff.change(&mut self.schedule) - self.tariff.crowding(&self.schedule);
        if !self.recreate(budget.min(FORBIDDEN / 2.0)) {
            return false;
        }
        let change = self.tariff.change(&mut self.schedule) + self.tariff.crowding(&self.schedule);
        let is_kept = change + self.neglect(&self.loose) - self.neglect(&offered) < allowance
            && (0..self.schedule.touched.len()).all(|index| {
                let vehicle = self.schedule.touched[index].0;
                self.schedule.vehicles[vehicle].time < Ticks::UNREACHABLE
                    && self.passes.excess(&mut self.schedule, vehicle) == 0
            });
        if is_kept {
            self.left_out.retain(|task| !offered.contains(task));
            self.left_out.append(&mut self.loose);
        }
        is_kept
    }
}
