//! What the search pays for: vehicles, time, broken limits and changes to the previous plan.

use super::schedule::{Schedule, Vehicle, VehicleId};
use crate::ids::{DepotId, Id, IdVec};
use crate::solver::problem::Goal;
use crate::solver::quantities::Ticks;
use crate::solver::route::{Prices, Tag};
use crate::solver::workload::{TaskId, Workload};

/// So high that one tick over a limit outweighs everything else.
pub const FORBIDDEN: f64 = 1e13;

/// The previous plan, and the price of departing from it.
#[derive(Clone, Debug, Default)]
pub struct Loyalty {
    pub homes: IdVec<TaskId, Option<Tag>>,
    /// For each vehicle that no edit touched, its depot and its treating time.
    pub untouched: IdVec<Tag, Option<(DepotId, Ticks)>>,
    /// Paid for changing the roads of an untouched vehicle.
    pub threshold: f64,
    /// Paid for each tick of treating that goes to another vehicle.
    pub handover: f64,
    /// The most treating that may have gone to other vehicles.
    pub most_adopted: Option<Ticks>,
}

impl Loyalty {
    fn as_it_was(&self, tag: Tag) -> Option<(DepotId, Ticks)> {
        self.untouched.get(tag.index()).copied().flatten()
    }
}

/// The rhythms that a vehicle may change to.
#[derive(Clone, Copy, PartialEq)]
pub enum Laps {
    OneAShift,
    Any,
}

#[derive(Clone)]
pub struct Tariff<'a> {
    /// Count a vehicle's time as the share that it fills of its longest cycle, which is what a small fleet needs.
    pub by_share: bool,
    /// Break no limit, even for a moment.
    pub strict: bool,
    /// The most vehicles that may work.
    pub fleet: usize,
    /// How many of them each depot may house, where depots are limited.
    pub quotas: Option<IdVec<DepotId, u32>>,
    /// Leave a road out, at a price, sooner than exceed a quota.
    pub rationing: bool,
    pub laps: Laps,
    pub loyalty: &'a Loyalty,
    /// The price of a vehicle, and of one beyond its depot's quota.
    pub vehicle: f64,
    pub overflow: f64,
    shift: f64,
    ticks_per_load: f64,
}

impl<'a> Tariff<'a> {
    /// Strict, with any number of vehicles.
    pub fn new(workload: &Workload, loyalty: &'a Loyalty) -> Self {
        let counts_vehicles = workload.rules.goal == Goal::FewestVehicles;
        let shift = workload.rules.shift.float();
        Self {
            by_share: counts_vehicles,
            strict: true,
            fleet: usize::MAX,
            quotas: None,
            rationing: false,
            laps: Laps::Any,
            loyalty,
            vehicle: if counts_vehicles { 2.0 * shift } else { 0.0 },
            overflow: 2.0 * shift,
            shift,
            ticks_per_load: workload.grain / workload.load_grain,
        }
    }

    /// What one tick costs in a vehicle with this limit.
    #[inline]
    pub fn rate(&self, limit: Ticks) -> f64 {
        if self.by_share { self.shift / limit.float() } else { 1.0 }
    }

    /// The price of one tick of lateness and of one unit of overload.
    #[inline]
    pub fn fines(&self, prices: Prices) -> (f64, f64) {
        if self.strict { (FORBIDDEN, FORBIDDEN) } else { (prices.lateness, prices.overload * self.ticks_per_load) }
    }

    /// The cost of a vehicle as it is, were it legal.
    pub fn running_cost(&self, vehicle: &Vehicle) -> f64 {
        if vehicle.is_idle() {
            return 0.0;
        }
        let is_disturbed =
            vehicle.tag.and_then(|tag| self.loyalty.as_it_was(tag)).is_some() && !self.is_untouched(vehicle);
        let disloyalty =
            self.loyalty.handover * vehicle.adopted.float() + f64::from(is_disturbed) * self.loyalty.threshold;
        self.vehicle + self.rate(vehicle.limit) * vehicle.time.float() + disloyalty
    }

    pub fn is_untouched(&self, vehicle: &Vehicle) -> bool {
        vehicle.tag.is_some_and(|tag| self.loyalty.as_it_was(tag) == Some((vehicle.depot, vehicle.kept)))
            && vehicle.adopted == Ticks::ZERO
    }

    /// How much dearer the edits since the last commit have made the schedule, depots' quotas aside.
    pub fn change(&self, schedule: &mut Schedule) -> f64 {
        schedule.settle();
        let change = |&(id, before): &(VehicleId, Vehicle)| {
            let (now, (late, heavy)) = (&schedule.vehicles[id], self.fines(schedule.prices[id]));
            let fines = late * (schedule.workload.finable(now.lateness) - schedule.workload.finable(before.lateness))
                + heavy * (now.overload - before.overload).float();
            self.running_cost(now) - self.running_cost(&before) + fines
        };
        schedule.touched.iter().map(change).sum()
    }

    /// How many more vehicles a depot could house; negative if it has too many.
    pub fn room(&self, schedule: &Schedule, depot: DepotId) -> i64 {
        let Some(quotas) = &self.quotas else { return i64::MAX };
        i64::from(quotas[depot]) - schedule.vehicles.iter().filter(|v| !v.is_idle() && v.depot == depot).count() as i64
    }

    /// The price of all vehicles beyond the quotas.
    pub fn crowding(&self, schedule: &Schedule) -> f64 {
        let depots = self.quotas.iter().flat_map(IdVec::ids);
        depots.map(|depot| (-self.room(schedule, depot)).max(0) as f64).sum::<f64>() * self.overflow
    }

    /// The price of leaving a task out, when rationing: each priority far outweighs the next.
    pub fn neglect(&self, workload: &Workload, task: TaskId) -> f64 {
        let task = &workload.tasks[task];
        let classes = workload.rules.waits.len() as f64;
        let urgency = (classes - 1.0 - f64::from(task.priority.0)) / (classes - 1.0).max(1.0);
        (10.0 * self.shift + 3000.0 * task.time.float()) * 1000f64.powf(urgency)
    }
}
