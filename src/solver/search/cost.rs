//! The one place where anything gets a cost: vehicles, time, broken limits, and changes to the previous plan.
//!
//! Costs are in ticks of driving.

use super::consistency::Consistency;
use super::objective::Prizes;
use super::parameters::Parameters;
use super::state::{FleetRank, Schedule, TripId, Vehicle, VehicleId};
use crate::model::ids::{IdVec, KindId};
use crate::solver::problem::RoundTrip;
use crate::solver::quantities::{Load, Price, Ticks};
use crate::solver::route::Penalties;
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{StopId, TaskId, Workload};

/// So high that one tick over a limit outweighs everything else.
pub const FORBIDDEN: f64 = 1e13;
/// A budget that buys anything but what is forbidden.
pub const ANY_COST: f64 = FORBIDDEN / 2.0;

/// In shifts: enough that a vehicle does not take up laps for nothing.
const LAPS_COST: f64 = 0.002;
/// Time that uneven laps leave of no use costs less than driving, as a move may even them out.
const UNEVENNESS_COST: f64 = 0.7;

/// What a round asks of the annealing.
#[derive(Clone)]
pub struct Terms {
    /// Count a vehicle's time as the share that it fills of its longest cycle, at its price. Packing needs that.
    pub by_share: bool,
    /// Break no limit, even for a moment.
    pub strict: bool,
    /// Let a vehicle change to a pattern with more laps in a shift.
    pub allows_laps: bool,
    /// Without them, every task that is assigned stays so.
    pub prizes: Option<Prizes>,
    /// Of all vehicles together.
    pub most_price: Price,
    pub handover_limit: Option<Load>,
    /// Let a new vehicle go beyond the quotas, at the cost of several.
    pub may_overflow: bool,
    /// Of one of the dearest kind.
    pub vehicle_cost: f64,
    pub border_cost: f64,
    pub u_turn_cost: f64,
    /// For each unit of length that strays, and for each whose two sides are treated far apart.
    pub shape_costs: [f64; 2],
}

impl Terms {
    /// Those of the objective itself.
    pub fn new(workload: &Workload) -> Self {
        Self {
            by_share: false,
            strict: true,
            allows_laps: false,
            prizes: None,
            most_price: Price::ANY,
            handover_limit: None,
            may_overflow: false,
            vehicle_cost: 0.0,
            border_cost: workload.rules.border.float(),
            u_turn_cost: workload.rules.u_turn_aversion.float(),
            shape_costs: [workload.rules.shape.stray, workload.rules.shape.sides_apart],
        }
    }
}

/// A new vehicle for one task.
#[derive(Clone, Copy)]
pub struct Opening {
    pub round_trip: RoundTrip,
    pub pattern: PatternId,
    pub cost: f64,
}

#[derive(Clone)]
pub struct CostEvaluator<'a> {
    workload: &'a Workload<'a>,
    consistency: &'a Consistency,
    parameters: &'a Parameters,
    terms: Terms,
    shift: f64,
    per_shift: f64,
    /// The longest shift, times the price of each kind.
    priced_shifts: IdVec<KindId, f64>,
    laps_cost: f64,
    ticks_per_load: f64,
    lateness_surcharge: Ticks,
}

impl<'a> CostEvaluator<'a> {
    pub fn new(workload: &'a Workload<'a>, consistency: &'a Consistency, parameters: &'a Parameters) -> Self {
        Self {
            workload,
            consistency,
            parameters,
            terms: Terms::new(workload),
            laps_cost: LAPS_COST * workload.rules.shift.float(),
            shift: workload.rules.shift.float(),
            per_shift: 1.0 / workload.rules.shift.float(),
            priced_shifts: workload
                .problem
                .kinds
                .iter()
                .map(|kind| kind.price.share() * workload.rules.shift.float())
                .collect(),
            ticks_per_load: workload.grain / workload.load_grain,
            lateness_surcharge: Ticks((parameters.excess_surcharge * workload.grain) as i64),
        }
    }

    #[inline]
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        &mut self.terms
    }

    pub fn workload(&self) -> &'a Workload<'a> {
        self.workload
    }

    pub fn consistency(&self) -> &'a Consistency {
        self.consistency
    }

    #[inline]
    pub fn parameters(&self) -> &'a Parameters {
        self.parameters
    }

    /// Of a whole schedule, were it feasible.
    pub fn total(&self, schedule: &Schedule) -> f64 {
        let running: f64 = schedule.vehicles().iter().map(|vehicle| self.running_cost(vehicle)).sum();
        running + self.of_borders(schedule.borders().count()) + self.of_shape(schedule.shape().lengths())
    }

    /// How much dearer the edits since the last commit have made a settled schedule.
    pub fn change(&self, schedule: &Schedule) -> f64 {
        let change = |&(id, before): &(VehicleId, Vehicle)| {
            let (now, rates) = (schedule.vehicle(id), self.penalty_rates(schedule.penalties(id)));
            let penalty = rates.lateness * self.excess().rise(before.lateness, now.lateness)
                + rates.overload * (now.overload - before.overload).float();
            self.running_cost(now) - self.running_cost(&before) + penalty
        };
        schedule.touched().iter().map(change).sum::<f64>()
            + self.of_borders(schedule.borders().change())
            + self.of_shape(schedule.shape().change())
    }

    /// Whether a move may turn one fleet into another.
    #[inline]
    pub fn allows_fleet(&self, before: FleetRank, now: FleetRank) -> bool {
        (now.overflow <= before.overflow || self.terms.may_overflow)
            && now.price <= self.terms.most_price.max(before.price)
    }

    /// Whether the edits since the last commit keep within the limit on handovers, or at least add none.
    pub fn allows_handovers(&self, schedule: &Schedule) -> bool {
        let adopted = |vehicle: &Vehicle| self.consistency.adopted(vehicle);
        let rise = |(id, before): &(VehicleId, Vehicle)| adopted(schedule.vehicle(*id)) - adopted(before);
        self.terms.handover_limit.is_none_or(|limit| {
            schedule.touched().iter().map(rise).sum::<Load>() <= Load::ZERO
                || schedule.vehicles().iter().map(adopted).sum::<Load>() <= limit
        })
    }

    /// What it would cost if a vehicle without laps gained or lost some time, and one of its trips some load.
    pub fn estimate(&self, schedule: &Schedule, trip: TripId, time: Ticks, load: Load) -> f64 {
        let id = schedule.driver(trip);
        let (vehicle, rates, carried) =
            (schedule.vehicle(id), self.penalty_rates(schedule.penalties(id)), &schedule.trips()[trip]);
        let overload = |added: Load| schedule.overload(carried.used() + added, carried.capacity);
        self.rate(vehicle.station.kind, vehicle.limit) * time.float()
            + rates.lateness * self.excess().rise(vehicle.lateness, (vehicle.time + time).over(vehicle.limit))
            + rates.overload * (overload(load) - overload(Load::ZERO)).float()
    }

    #[inline]
    pub fn of_borders(&self, count: i64) -> f64 {
        self.terms.border_cost * count as f64
    }

    /// Of a length that strays, and of one whose sides are apart.
    #[inline]
    pub fn of_shape(&self, [stray, apart]: [Load; 2]) -> f64 {
        self.terms.shape_costs[0] * stray.float() + self.terms.shape_costs[1] * apart.float()
    }

    /// Of a task's straying, if a vehicle does it once.
    #[inline]
    pub fn of_straying(&self, schedule: &Schedule, task: TaskId, vehicle: VehicleId) -> f64 {
        if !schedule.shape().strays(task, vehicle) {
            return 0.0;
        }
        self.of_shape([self.workload.treated_length(task), Load::ZERO])
    }

    pub fn prizes(&self, tasks: &[TaskId]) -> f64 {
        tasks.iter().map(|&task| self.prize(task)).sum()
    }

    /// What is lost by leaving a task unassigned.
    #[inline]
    pub fn prize(&self, task: TaskId) -> f64 {
        self.terms.prizes.as_ref().map_or(FORBIDDEN, |prizes| prizes.of[task])
    }

    /// What each thing that a task adds to a vehicle will cost.
    #[inline]
    pub fn marginal(&self, schedule: &Schedule, id: VehicleId, task: TaskId) -> Marginal {
        let (borders, straying) = (schedule.borders().added_by(task, id), self.of_straying(schedule, task, id));
        let (vehicle, home, about) = (schedule.vehicle(id), schedule.home(task), &self.workload.tasks[task]);
        let (mut limit, mut fixed) = (vehicle.limit, 0.0);
        let kind = vehicle.station.kind;
        if !vehicle.is_timed && about.single_pass_limit < limit {
            limit = about.single_pass_limit;
            fixed = (self.rate(kind, limit) - self.rate(kind, vehicle.limit)) * vehicle.time.float();
        }
        if self.consistency.handover > 0.0 && (home.is_none() || vehicle.old != home) {
            let treatments = f64::from(schedule.pattern(id).passes[about.duty.priority]);
            fixed += self.consistency.handover * self.workload.treated_length(task).float() * treatments
                + f64::from(self.consistency.is_untouched(vehicle)) * self.consistency.threshold;
        }
        Marginal {
            fixed: fixed + self.of_borders(borders.into()) + straying,
            sides_apart: self.of_shape([Load::ZERO, about.two_sided]),
            limit,
            rate: self.rate(kind, limit),
            penalties: self.penalty_rates(schedule.penalties(id)),
            lateness: vehicle.lateness,
            excess: self.excess(),
        }
    }

    /// The best new vehicle for a task, if one is allowed and costs less than `to_beat`.
    pub fn opening(&self, schedule: &Schedule, id: TaskId, to_beat: f64) -> Option<Opening> {
        let (workload, fleet) = (self.workload, schedule.census().rank());
        let (round_trips, task, least) = (workload.round_trips(id), &workload.tasks[id], workload.least_price);
        let quickest =
            if self.terms.by_share { least.share() / f64::from(workload.rules.shifts_per_cycle) } else { 1.0 };
        if fleet.price.0 + least.0 > self.terms.most_price.0
            || self.terms.vehicle_cost * least.share() + quickest * round_trips[0].time.float() >= to_beat
        {
            return None;
        }
        let opening = |&round_trip: &RoundTrip| {
            let (kind, is_full) = (round_trip.station.kind, schedule.census().room(round_trip.station) <= 0);
            let price = workload.problem.kinds[kind].price;
            let with_it =
                FleetRank { overflow: fleet.overflow + u32::from(is_full), price: Price(fleet.price.0 + price.0) };
            let (pattern, rate) = self.first_pattern(kind, id);
            let overflow = f64::from(is_full) * 2.0 * self.shift;
            let cost = self.terms.vehicle_cost * price.share() + rate * round_trip.time.float() + overflow;
            let is_in_time = round_trip.wait <= workload.rules.wait(task.duty.priority, 0);
            (cost < to_beat && is_in_time && self.allows_fleet(fleet, with_it)).then_some(Opening {
                round_trip,
                pattern,
                cost,
            })
        };
        schedule.count_work(round_trips.len());
        let in_the_long_run = |opening: &Opening| opening.cost + self.shift * self.waste(id, opening.round_trip);
        round_trips.iter().filter_map(opening).min_by(|a, b| in_the_long_run(a).total_cmp(&in_the_long_run(b)))
    }

    /// For a new vehicle, with what a tick of its round trip then costs.
    fn first_pattern(&self, kind: KindId, task: TaskId) -> (PatternId, f64) {
        let (task, patterns) = (&self.workload.tasks[task], &self.workload.kinds[kind].patterns);
        let mut best =
            (PatternId::PLAIN, self.rate(kind, task.single_pass_limit.min(patterns[PatternId::PLAIN].cycle)));
        for (id, longer) in patterns.entries().filter(|(_, pattern)| pattern.shifts > 1) {
            let rate = self.rate(kind, longer.cycle) * f64::from(longer.passes[task.duty.priority]);
            if rate < best.1 {
                best = (id, rate);
            }
        }
        best
    }

    /// What more a kind would cost than its price says, if it spent its shifts on roads like this one: a cheap truck
    /// is no saving if it is slow, or is always on its way to reload.
    fn waste(&self, task: TaskId, round_trip: RoundTrip) -> f64 {
        let (workload, about) = (self.workload.driven_by(round_trip.station.kind), &self.workload.tasks[task]);
        if workload.own_kinds.len() == 1 {
            return 0.0;
        }
        let (kind, stop) = (&workload.problem.kinds[round_trip.station.kind], StopId(about.stops.start));
        let own = workload.time(stop).min(round_trip.time).float().max(1.0);
        let (overhead, limit) =
            ((round_trip.time - about.time).float().max(0.0), kind.shift.min(about.single_pass_limit).float());
        let loads = kind.capacities[about.duty.method].limit.float() / workload.stops[stop].loads[0].float().max(1.0);
        let treating = (own * loads).min(limit - overhead).max(own);
        let slowness = own / workload.stops[stop].time.float().max(1.0) * about.single_pass_limit.float() / limit;
        kind.price.share() * (slowness * (1.0 + overhead / treating) - 1.0).min(3.0)
    }

    /// What one tick costs in a vehicle with this limit. A convoy pays for each of its trucks.
    #[inline]
    fn rate(&self, kind: KindId, limit: Ticks) -> f64 {
        if self.terms.by_share {
            self.priced_shifts[kind] / limit.float()
        } else {
            self.workload.problem.kinds[kind].trucks() as f64
        }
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
    fn excess(&self) -> Excess {
        Excess { surcharge: self.lateness_surcharge.float(), curve: self.parameters.penalty_steepness * self.per_shift }
    }

    fn running_cost(&self, vehicle: &Vehicle) -> f64 {
        if vehicle.is_idle() {
            return 0.0;
        }
        let kind = vehicle.station.kind;
        let laps = if vehicle.is_timed && self.workload.kinds[kind].patterns[vehicle.pattern].repeats() {
            self.laps_cost
        } else {
            0.0
        };
        let unevenness = if self.terms.by_share { UNEVENNESS_COST * vehicle.unevenness.float() } else { 0.0 };
        let driving = self.rate(kind, vehicle.limit) * (vehicle.time.float() + unevenness)
            + self.terms.u_turn_cost * vehicle.u_turns as f64;
        let own = self.terms.vehicle_cost * self.workload.problem.kinds[kind].price.share();
        own + driving + laps + self.consistency.cost(vehicle)
    }
}

/// How lateness is counted for its penalty.
#[derive(Clone, Copy)]
struct Excess {
    surcharge: f64,
    curve: f64,
}

impl Excess {
    #[inline]
    fn rise(self, from: Ticks, to: Ticks) -> f64 {
        let begun = f64::from(i8::from(to > Ticks::ZERO) - i8::from(from > Ticks::ZERO));
        (to - from).float() * (1.0 + self.curve * (to + from).float()) + self.surcharge * begun
    }
}

/// The costs of giving one task to one vehicle.
#[derive(Clone, Copy)]
pub struct Marginal {
    /// Paid wherever in the vehicle the task goes.
    pub fixed: f64,
    /// Paid if its two needs are met far apart.
    pub sides_apart: f64,
    /// The longest that the vehicle's cycle may then be.
    pub limit: Ticks,
    rate: f64,
    penalties: Penalties,
    lateness: Ticks,
    excess: Excess,
}

impl Marginal {
    #[inline]
    pub fn of_time(&self, added: Ticks) -> f64 {
        self.rate * added.float()
    }

    #[inline]
    pub fn of_lateness(&self, added: Ticks) -> f64 {
        self.penalties.lateness * self.excess.rise(self.lateness, self.lateness + added)
    }

    #[inline]
    pub fn of_overload(&self, added: Load) -> f64 {
        self.penalties.overload * added.float()
    }
}
