//! The one place where anything gets a cost: vehicles, time, broken limits, and changes to the previous plan.
//!
//! Costs are in ticks of driving.

use super::state::{Schedule, TripId, Vehicle, VehicleId};
use super::tuning::TUNING;
use crate::ids::{DepotId, Id, IdVec};
use crate::solver::previous::OldVehicle;
use crate::solver::problem::{Goal, RoundTrip};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::Penalties;
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{TaskId, Workload};

/// So high that one tick over a limit outweighs everything else.
pub const FORBIDDEN: f64 = 1e13;
/// A budget that buys anything but what is forbidden.
pub const ANY_COST: f64 = FORBIDDEN / 2.0;

/// What a phase asks of the search.
#[derive(Clone)]
pub struct Terms {
    /// Count a vehicle's time as the share that it fills of its longest cycle, which is what a small fleet needs.
    pub by_share: bool,
    /// Break no limit, even for a moment.
    pub strict: bool,
    /// Let a vehicle change to a pattern with several laps in a shift.
    pub allows_laps: bool,
    /// Leave a task out, and lose its prize, sooner than exceed a quota.
    pub collects_prizes: bool,
    pub most_vehicles: usize,
    /// How many vehicles each depot may house, where depots are limited.
    pub quotas: Option<IdVec<DepotId, u32>>,
    pub vehicle_cost: f64,
    pub border_cost: f64,
    pub u_turn_cost: f64,
    /// Of each vehicle beyond its depot's quota.
    pub overflow_cost: f64,
}

impl Terms {
    /// Strict, with any number of vehicles.
    pub fn new(workload: &Workload) -> Self {
        let counts_vehicles = workload.rules.goal == Goal::FewestVehicles;
        let vehicle_cost = TUNING.vehicle_cost * workload.rules.shift.float();
        Self {
            by_share: counts_vehicles,
            strict: true,
            allows_laps: true,
            collects_prizes: false,
            most_vehicles: usize::MAX,
            quotas: None,
            vehicle_cost: if counts_vehicles { vehicle_cost } else { 0.0 },
            border_cost: workload.rules.border.float(),
            u_turn_cost: workload.rules.u_turn_aversion.float(),
            overflow_cost: vehicle_cost,
        }
    }
}

/// The previous plan, and what it costs to depart from it. The default is a fresh start.
#[derive(Clone, Debug, Default)]
pub struct Consistency {
    pub homes: IdVec<TaskId, Option<OldVehicle>>,
    /// Each vehicle that no edit touched, as it was.
    pub untouched: IdVec<OldVehicle, Option<Untouched>>,
    /// Paid for changing the roads of an untouched vehicle.
    pub threshold: f64,
    /// Paid for each tick of treating that goes to another vehicle.
    pub handover: f64,
    /// The most treating that may have gone to other vehicles.
    pub most_adopted: Option<Ticks>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Untouched {
    pub depot: DepotId,
    pub treating: Ticks,
}

/// A new vehicle for one task.
#[derive(Clone, Copy)]
pub struct Opening {
    pub depot: DepotId,
    pub pattern: PatternId,
    pub cost: f64,
}

pub struct CostEvaluator<'a> {
    workload: &'a Workload<'a>,
    consistency: &'a Consistency,
    terms: Terms,
    shift: f64,
    laps_cost: f64,
    ticks_per_load: f64,
    lateness_surcharge: Ticks,
}

impl<'a> CostEvaluator<'a> {
    pub fn new(workload: &'a Workload<'a>, consistency: &'a Consistency, terms: Terms) -> Self {
        Self {
            workload,
            consistency,
            terms,
            laps_cost: TUNING.laps_cost * workload.rules.shift.float(),
            shift: workload.rules.shift.float(),
            ticks_per_load: workload.grain / workload.load_grain,
            lateness_surcharge: Ticks((TUNING.lateness_surcharge * workload.grain) as i64),
        }
    }

    #[inline]
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.terms
    }

    pub fn consistency(&self) -> &'a Consistency {
        self.consistency
    }

    /// Of a whole schedule, were it legal.
    pub fn total(&self, schedule: &Schedule, left_out: &[TaskId]) -> f64 {
        let running: f64 = schedule.vehicles().iter().map(|vehicle| self.running_cost(vehicle)).sum();
        running + self.of_borders(schedule.borders().count()) + self.overflow(schedule) + self.prizes(left_out)
    }

    /// How much dearer the edits since the last commit have made a settled schedule, depots' quotas aside.
    pub fn change(&self, schedule: &Schedule) -> f64 {
        let change = |&(id, before): &(VehicleId, Vehicle)| {
            let (now, rates) = (schedule.vehicle(id), self.penalty_rates(schedule.penalties(id)));
            let penalty = rates.lateness * (self.excess(now.lateness) - self.excess(before.lateness))
                + rates.overload * (now.overload - before.overload).float();
            self.running_cost(now) - self.running_cost(&before) + penalty
        };
        schedule.touched().iter().map(change).sum::<f64>() + self.of_borders(schedule.borders().change())
    }

    /// What it would cost if a vehicle without laps gained or lost some time, and one of its trips some load.
    pub fn estimate(&self, schedule: &Schedule, trip: TripId, time: Ticks, load: Load) -> f64 {
        let id = schedule.driver(trip);
        let (vehicle, rates, carried) =
            (schedule.vehicle(id), self.penalty_rates(schedule.penalties(id)), schedule.trips()[trip].load);
        self.rate(vehicle.limit) * time.float()
            + rates.lateness * (self.excess((vehicle.time + time).over(vehicle.limit)) - self.excess(vehicle.lateness))
            + rates.overload * (schedule.overload(carried + load) - schedule.overload(carried)).float()
    }

    #[inline]
    pub fn of_borders(&self, count: i64) -> f64 {
        self.terms.border_cost * count as f64
    }

    /// Of all vehicles beyond the quotas.
    pub fn overflow(&self, schedule: &Schedule) -> f64 {
        let depots = self.terms.quotas.iter().flat_map(IdVec::ids);
        depots.map(|depot| (-self.room(schedule, depot)).max(0) as f64).sum::<f64>() * self.terms.overflow_cost
    }

    /// How many more vehicles a depot could house; negative if it has too many.
    pub fn room(&self, schedule: &Schedule, depot: DepotId) -> i64 {
        let Some(quotas) = &self.terms.quotas else { return i64::MAX };
        i64::from(quotas[depot]) - schedule.working().filter(|(_, vehicle)| vehicle.depot == depot).count() as i64
    }

    pub fn prizes(&self, tasks: &[TaskId]) -> f64 {
        tasks.iter().map(|&task| prize(self.workload, task)).sum()
    }

    /// What each thing that a task adds to a vehicle will cost.
    #[inline]
    pub fn marginal(&self, schedule: &Schedule, id: VehicleId, task: TaskId) -> Marginal {
        let borders = schedule.borders().added_by(task, id);
        let (vehicle, home, task) = (schedule.vehicle(id), schedule.home(task), &self.workload.tasks[task]);
        let (mut limit, mut fixed) = (vehicle.limit, 0.0);
        if vehicle.pattern == PatternId::PLAIN && task.single_pass_limit < limit {
            limit = task.single_pass_limit;
            fixed = (self.rate(limit) - self.rate(vehicle.limit)) * vehicle.time.float();
        }
        if self.consistency.handover > 0.0 && (home.is_none() || vehicle.old != home) {
            let treatments = f64::from(schedule.pattern(id).passes[task.priority]);
            fixed += self.consistency.handover * task.time.float() * treatments
                + f64::from(self.is_untouched(vehicle)) * self.consistency.threshold;
        }
        Marginal {
            fixed: fixed + self.of_borders(borders.into()),
            limit,
            rate: self.rate(limit),
            penalties: self.penalty_rates(schedule.penalties(id)),
            surcharge: if vehicle.lateness > Ticks::ZERO { None } else { Some(self.lateness_surcharge) },
        }
    }

    /// The cheapest new vehicle for a task, if one is allowed and costs less than `to_beat`.
    pub fn opening(&self, schedule: &Schedule, task: TaskId, to_beat: f64) -> Option<Opening> {
        let (round_trips, task) = (self.workload.round_trips(task), &self.workload.tasks[task]);
        let (mut pattern, mut rate) = (PatternId::PLAIN, self.rate(task.single_pass_limit));
        for (id, longer) in self.workload.patterns.entries().filter(|(_, pattern)| pattern.shifts > 1) {
            let other = self.rate(longer.cycle) * f64::from(longer.passes[task.priority]);
            if other < rate {
                (pattern, rate) = (id, other);
            }
        }
        let running = |trip: &RoundTrip| self.terms.vehicle_cost + rate * trip.time.float();
        if running(&round_trips[0]) >= to_beat || schedule.fleet() >= self.terms.most_vehicles {
            return None;
        }
        let opening = |trip: &RoundTrip| {
            let overflow = if self.room(schedule, trip.depot) > 0 { 0.0 } else { self.terms.overflow_cost };
            Opening { depot: trip.depot, pattern, cost: running(trip) + overflow }
        };
        let affordable = round_trips.iter().map(opening).filter(|opening| opening.cost < to_beat);
        affordable.min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    /// What one tick costs in a vehicle with this limit.
    #[inline]
    fn rate(&self, limit: Ticks) -> f64 {
        if self.terms.by_share { self.shift / limit.float() } else { 1.0 }
    }

    /// For one tick of lateness and for one unit of overload.
    #[inline]
    fn penalty_rates(&self, penalties: Penalties) -> Penalties {
        if self.terms.strict {
            Penalties { lateness: FORBIDDEN, overload: FORBIDDEN }
        } else {
            Penalties { overload: penalties.overload * self.ticks_per_load, ..penalties }
        }
    }

    #[inline]
    fn excess(&self, lateness: Ticks) -> f64 {
        surcharged(lateness, self.lateness_surcharge)
    }

    fn running_cost(&self, vehicle: &Vehicle) -> f64 {
        if vehicle.is_idle() {
            return 0.0;
        }
        let is_disturbed = self.as_it_was(vehicle).is_some() && !self.is_untouched(vehicle);
        let inconsistency =
            self.consistency.handover * vehicle.adopted.float() + f64::from(is_disturbed) * self.consistency.threshold;
        let laps = if self.workload.patterns[vehicle.pattern].repeats() { self.laps_cost } else { 0.0 };
        let driving = self.rate(vehicle.limit) * vehicle.time.float() + self.terms.u_turn_cost * vehicle.u_turns as f64;
        self.terms.vehicle_cost + driving + laps + inconsistency
    }

    fn as_it_was(&self, vehicle: &Vehicle) -> Option<Untouched> {
        *self.consistency.untouched.get(vehicle.old?.index())?
    }

    fn is_untouched(&self, vehicle: &Vehicle) -> bool {
        self.as_it_was(vehicle) == Some(Untouched { depot: vehicle.depot, treating: vehicle.kept })
            && vehicle.adopted == Ticks::ZERO
    }
}

#[inline]
fn surcharged(lateness: Ticks, surcharge: Ticks) -> f64 {
    if lateness > Ticks::ZERO { (lateness + surcharge).float() } else { 0.0 }
}

/// What is lost by leaving a task out. Each priority far outweighs the next.
pub fn prize(workload: &Workload, task: TaskId) -> f64 {
    let task = &workload.tasks[task];
    let classes = workload.rules.waits.len() as f64;
    let urgency = (classes - 1.0 - f64::from(task.priority.0)) / (classes - 1.0).max(1.0);
    (10.0 * workload.rules.shift.float() + 3000.0 * task.time.float()) * 1000f64.powf(urgency)
}

/// The costs of giving one task to one vehicle.
#[derive(Clone, Copy)]
pub struct Marginal {
    /// Paid wherever in the vehicle the task goes.
    pub fixed: f64,
    /// The longest that the vehicle's cycle may then be.
    pub limit: Ticks,
    rate: f64,
    penalties: Penalties,
    /// `None` for a vehicle that is late already, and so has paid it.
    surcharge: Option<Ticks>,
}

impl Marginal {
    #[inline]
    pub fn of_time(&self, added: Ticks) -> f64 {
        self.rate * added.float()
    }

    #[inline]
    pub fn of_lateness(&self, added: Ticks) -> f64 {
        self.penalties.lateness * self.surcharge.map_or(added.float(), |surcharge| surcharged(added, surcharge))
    }

    #[inline]
    pub fn of_overload(&self, added: Load) -> f64 {
        self.penalties.overload * added.float()
    }
}
