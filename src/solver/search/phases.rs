//! What is done with one part in one round.

use rand::RngExt;

use super::anneal::{Found, Search, Spell};
use super::budget::{Allowance, Meter};
use super::schedule::VehicleId;
use super::tariff::FORBIDDEN;
use super::tune;
use crate::solver::workload::TaskId;

impl Search<'_> {
    /// Places tasks one by one in legal routes, and returns any that fit nowhere.
    pub fn construct(&mut self, tasks: &[TaskId]) -> Vec<TaskId> {
        // At a vehicle's full price, any detour across the region would be cheaper than a new one.
        let price = self.tariff.vehicle;
        self.tariff.vehicle *= if self.tariff.quotas.is_some() { 0.25 } else { 0.08 };
        let mut unplaced = Vec::new();
        for &task in tasks {
            let is_placed = self.insert(task, FORBIDDEN / 2.0).is_some();
            if is_placed { &mut self.tasks } else { &mut unplaced }.push(task);
            self.schedule.commit();
        }
        self.tariff.vehicle = price;
        unplaced
    }

    /// Takes out one vehicle after another for as long as the rest can be made legal again.
    pub fn shrink(&mut self, spell: Spell, allowance: Allowance) -> Found {
        let meter = Meter::start(allowance, self.schedule.work);
        let mut best = self.found();
        let mut failures = 0;
        while meter.progress(self.schedule.work) < 1.0 {
            let victim = self.victim().filter(|_| failures < 8);
            self.tariff.fleet = self.schedule.fleet() - usize::from(victim.is_some());
            let Some(victim) = victim else {
                let eased = self.anneal(spell, meter.left(self.schedule.work));
                return eased.unwrap_or(best);
            };
            self.disband(victim);
            if !self.finish(FORBIDDEN / 2.0) {
                self.loose.clear();
                self.schedule.roll_back();
                failures += 1;
                continue;
            }
            self.schedule.commit();
            let found = self.anneal(Spell { until_legal: true, ..spell }, meter.left(self.schedule.work));
            if tune("LOG", 0.0) > 0.0 {
                let v = &self.schedule.vehicles;
                eprintln!(
                    "m{} fleet {} ok {} at {:.2} share {:.2} late {:.1}min over {:.2}km bad {} laps {} work {}M",
                    self.workload.method_id.0,
                    self.schedule.fleet(),
                    found.is_some(),
                    meter.progress(self.schedule.work),
                    v.iter().filter(|v| !v.is_idle()).map(|v| v.time.float() / v.limit.float()).sum::<f64>(),
                    v.iter().map(|v| v.lateness.float()).sum::<f64>() / 6000.0,
                    v.iter().map(|v| v.overload.float()).sum::<f64>() / 1e5,
                    v.iter().filter(|v| !v.is_legal()).count(),
                    v.iter().filter(|v| !v.is_idle() && v.rhythm.0 > 0).count(),
                    self.schedule.work / 1000000
                );
            }
            match found {
                Some(found) => best = found,
                None => break,
            }
        }
        best
    }

    /// A lightly used vehicle, unless the others could not even treat the roads in the time that they have.
    fn victim(&mut self) -> Option<VehicleId> {
        let (workload, fleet) = (self.workload, self.schedule.fleet());
        let share = |&task: &TaskId| {
            let task = &workload.tasks[task];
            let longest = workload.rules.waits[task.priority].iter().max().copied().unwrap_or_default();
            let cycle = workload.rules.shift.float() * f64::from(workload.rules.shifts_per_cycle);
            task.time.float() / longest.float().min(cycle)
        };
        if self.tasks.iter().map(share).sum::<f64>() > fleet as f64 - 1.0 {
            return None;
        }
        let mut best = None;
        for (id, vehicle) in self.schedule.vehicles.entries().filter(|(_, vehicle)| !vehicle.is_idle()) {
            let is_crowded = self.tariff.room(&self.schedule, vehicle.depot) < 0;
            let use_ = vehicle.time.float() / vehicle.limit.float() + self.rng.random::<f64>() * tune("VNOISE", 0.3)
                - f64::from(is_crowded);
            if best.is_none_or(|(_, least)| use_ < least) {
                best = Some((id, use_));
            }
        }
        best.map(|(id, _)| id)
    }
}
