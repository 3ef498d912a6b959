//! Takes vehicles out of the fleet, one after another, for as long as the rest can be made legal again.

use rand::RngExt;

use super::anneal::{Found, Search, Spell};
use super::budget::{Allowance, Meter, Purse};
use super::fleet::Fleet;
use super::schedule::VehicleId;
use super::tariff::{FORBIDDEN, Laps};
use crate::ids::IdVec;
use crate::solver::route::Prices;
use crate::solver::workload::TaskId;

/// The least promise that a method can have: the factor by which its claim on a round falls.
const HOPELESS: f64 = 0.05;

/// Each part wastes about half a vehicle of slack, so parts are large.
const LARGEST_PART: usize = 100;

struct Attempt {
    best: Found,
    /// At the fleet that it failed to reach, the vehicles' mean use of their time. Well above 1 is hopeless.
    strain: f64,
}

impl Fleet<'_> {
    /// Stops early once no method comes near to losing another vehicle.
    pub fn shrink(&mut self, share: f64, rounds: u32, laps: Laps, purse: &mut Purse) {
        let mut promise = IdVec::filled(1.0, self.routes.len());
        for _ in 0..rounds {
            if promise.iter().all(|&promise| promise <= HOPELESS) {
                return;
            }
            let mut parts = self.deal(LARGEST_PART, usize::MAX);
            parts.iter_mut().for_each(|part| part.weight *= promise[part.method]);
            let results = self.run(&parts, purse.take(share / f64::from(rounds)), |search, allowance| {
                search.tariff.laps = laps;
                search.shrink(allowance)
            });
            promise.fill(0.0);
            for (part, attempts) in parts.iter().zip(results) {
                let strain = attempts.iter().map(|attempt| attempt.strain).fold(f64::INFINITY, f64::min);
                promise[part.method] = ((0.985 - strain) / 0.02).exp().clamp(HOPELESS, 1.0).max(promise[part.method]);
                let best = attempts
                    .into_iter()
                    .map(|attempt| attempt.best)
                    .min_by(|a, b| a.routes.len().cmp(&b.routes.len()).then(a.cost.total_cmp(&b.cost)));
                self.routes[part.method].extend(best.into_iter().flat_map(|best| best.routes));
            }
        }
    }
}

impl Search<'_> {
    fn shrink(&mut self, allowance: Allowance) -> Attempt {
        /// The share kept for getting the last vehicle back.
        const RETREAT: f64 = 0.05;
        const MOST_VICTIMS_TRIED: usize = 8;
        let spell = Spell { temperatures: (0.25, 0.05), offenders: (0.8, 0.0), until_legal: true };
        let meter = Meter::start(allowance, self.schedule.work);
        let left = |search: &Self| 1.0 - RETREAT - meter.progress(search.schedule.work);
        let (mut best, mut length) = (self.found(), 0.002);
        while left(self) > 0.0 {
            if !(0..MOST_VICTIMS_TRIED).any(|_| self.take_out_a_vehicle()) {
                self.tariff.fleet = best.routes.len();
                let eased = self.anneal(Spell { until_legal: false, ..spell }, allowance.times(left(self)));
                return Attempt { best: eased.unwrap_or(best), strain: f64::INFINITY };
            }
            // An easy vehicle goes in the first short spell; a hard one gets ever longer coolings.
            let mut found = None;
            while found.is_none() && left(self) > 0.0 {
                self.schedule.prices.iter_mut().for_each(Prices::relax);
                found =
                    self.anneal(spell, allowance.times(if left(self) < 2.0 * length { left(self) } else { length }));
                length *= if found.is_some() { 0.7 } else { 2.0 };
            }
            best = found.unwrap_or(best);
        }
        let strain = self.strain();
        // What the failed attempt learnt is kept: with the vehicle back, it takes little more than the excess.
        self.tariff.fleet = best.routes.len();
        let retreat = Spell {
            temperatures: (spell.temperatures.1, spell.temperatures.1),
            offenders: (0.0, 0.0),
            until_legal: true,
        };
        let tolerance = if self.tariff.loyalty.handover > 0.0 { 1.0 } else { 1.02 };
        let found = self.anneal(retreat, allowance.times(RETREAT)).filter(|found| found.cost < best.cost * tolerance);
        Attempt { best: found.unwrap_or(best), strain }
    }

    fn strain(&self) -> f64 {
        let working = self.schedule.vehicles.iter().filter(|vehicle| !vehicle.is_idle());
        working.map(|vehicle| vehicle.time.float() / vehicle.limit.float()).sum::<f64>()
            / self.schedule.fleet().max(1) as f64
    }

    /// Hands one vehicle's tasks to the others, whatever limits that breaks.
    fn take_out_a_vehicle(&mut self) -> bool {
        let Some(victim) = self.victim() else { return false };
        self.tariff.fleet = self.schedule.fleet() - 1;
        self.disband(victim);
        let is_done = self.finish(FORBIDDEN / 2.0);
        self.conclude(is_done)
    }

    /// A lightly used vehicle, unless the others could not even treat the roads in the time that they have.
    fn victim(&mut self) -> Option<VehicleId> {
        let rules = self.workload.rules;
        let share = |&task: &TaskId| {
            let task = &self.workload.tasks[task];
            let longest = rules.waits[task.priority].iter().max().copied().unwrap_or_default();
            task.time.float() / longest.float().min(rules.shift.float() * f64::from(rules.shifts_per_cycle))
        };
        if self.tasks.iter().map(share).sum::<f64>() > self.schedule.fleet() as f64 - 1.0 {
            return None;
        }
        let working = self.schedule.vehicles.entries().filter(|(_, vehicle)| !vehicle.is_idle());
        let ranked = working.map(|(id, vehicle)| {
            let is_crowded = self.tariff.room(&self.schedule, vehicle.depot) < 0;
            (id, vehicle.time.float() / vehicle.limit.float() + self.rng.random::<f64>() * 0.15 - f64::from(is_crowded))
        });
        ranked.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(id, _)| id)
    }
}
