//! Greedy insertion with blinks: the recreate half of SISR (Christiaens and Vanden Berghe).

mod cheapest;
mod positions;

use rand::RngExt;
use rand::seq::SliceRandom;

use self::cheapest::{Cheapest, Treatment};
pub use self::positions::MAX_SERVICES;
use self::positions::Positions;
use super::cost::{ANY_COST, Opening};
use super::state::{State, Vehicle, VehicleId};
use crate::solver::problem::{Goal, RoundTrip};
use crate::solver::quantities::Ticks;
use crate::solver::route::Trip;
use crate::solver::workload::{StopId, TaskId};

/// A neighbour is overlooked once in 2 to this power, or each ruin would be undone as it was.
const BLINK_BITS: u32 = 5;

/// Holds only memory that is reused from task to task.
#[derive(Default)]
pub struct Inserter {
    positions: Positions,
    /// How the cheapest vehicle so far would do the task in hand.
    chosen: Vec<Treatment>,
}

impl Inserter {
    /// Inserts the removed tasks, giving up as soon as they cost more than `budget`. One that costs more than its prize
    /// stays removed.
    pub fn recreate(&mut self, state: &mut State, mut budget: f64) -> bool {
        let mut tasks = state.take_removed();
        order(state, &mut tasks);
        // The first task of a neighbourhood bears the whole way there, which only the others make worth it.
        let looks_ahead = state.terms().prizes.is_some() && state.rng().random_bool(0.5);
        let mut left = Vec::new();
        for task in tasks {
            let prize = state.costs().prize(task);
            match self.insert(state, task, if looks_ahead { budget } else { budget.min(prize) }) {
                Some(cost) => budget -= cost,
                None if prize < budget => {
                    budget -= prize;
                    left.push(task);
                }
                None => return false,
            }
        }
        state.put_aside(left);
        true
    }

    /// Inserts a task if that is expected to cost less than `budget`, and returns the expected cost.
    pub fn insert(&mut self, state: &mut State, task: TaskId, budget: f64) -> Option<f64> {
        let mut refused = Vec::new();
        loop {
            self.gather(state, task);
            let (mut cheapest, mut cost) = (None, budget);
            for &vehicle in self.positions.vehicles().iter().filter(|vehicle| !refused.contains(*vehicle)) {
                if let Some(lower) = Cheapest::new(state, &self.positions, task, vehicle).find(cost, &mut self.chosen) {
                    (cheapest, cost) = (Some(vehicle), lower);
                }
            }
            state.schedule().count_work(4 * self.positions.vehicles().len());
            if let Some(opening) = state.costs().opening(state.schedule(), task, cost) {
                return self.open(state, task, opening).then_some(opening.cost);
            }
            if self.apply(state, task, cheapest?) {
                return Some(cost);
            }
            refused.extend(cheapest);
        }
    }

    /// Tries the legs beside the nearest placed tasks, and those to and from nearby depots.
    fn gather(&mut self, state: &mut State, task: TaskId) {
        // Where no limit may be broken, a detour must be the true time.
        let aversion = if state.terms().strict { Ticks::ZERO } else { Ticks(state.terms().u_turn_cost as i64) };
        self.positions.begin(state.schedule(), task, aversion);
        let looks_afar = !self.try_beside_neighbours(state, task) || is_crowded_out(state, task);
        if looks_afar || state.rng().random_ratio(1, 3) {
            self.add_vehicles_of_near_depots(state, task, looks_afar);
        }
        let (workload, schedule) = (state.workload(), state.schedule_mut());
        let stop = StopId(workload.tasks[task].stops.start);
        for index in 0..self.positions.vehicles().len() {
            let id = self.positions.vehicles()[index];
            let home = workload.depot_stop(schedule.vehicle(id).station.depot);
            let (away, mut next) = (schedule.driven(id).legs.time(home, stop), schedule.vehicle(id).first_trip);
            while let Some(trip) = next {
                let depot = schedule.depot_visit(trip);
                for behind in [depot, schedule.visits()[depot].before] {
                    let may_pass =
                        schedule.visits()[behind].leg >= away || looks_afar || workload.rules.reloads_anywhere;
                    if may_pass && self.positions.consider_trip(schedule, trip) {
                        self.positions.consider_leg(schedule, trip, behind);
                    }
                }
                next = schedule.trips()[trip].next;
            }
        }
        schedule.count_work(10);
    }

    /// Returns whether any neighbour is in a trip that could take the task.
    #[inline]
    fn try_beside_neighbours(&mut self, state: &mut State, task: TaskId) -> bool {
        let mut blinks: u64 = (0..BLINK_BITS).fold(!0, |bits, _| bits & state.rng().random::<u64>());
        let (enough, workload, schedule) = (state.parameters().neighbours, state.workload(), state.schedule_mut());
        let mut found = 0;
        for &other in &workload.near[task] {
            blinks = blinks.rotate_right(1);
            if blinks & 1 == 1 {
                continue;
            }
            let mut is_placed = false;
            for visit in schedule.slots_of(other) {
                if let Some(trip) = schedule.visits()[visit].trip
                    && self.positions.consider_trip(schedule, trip)
                {
                    is_placed = true;
                    for behind in [visit, schedule.visits()[visit].before] {
                        self.positions.consider_leg(schedule, trip, behind);
                    }
                }
            }
            found += usize::from(is_placed);
            if found == enough {
                break;
            }
        }
        found > 0
    }

    fn add_vehicles_of_near_depots(&mut self, state: &mut State, task: TaskId, looks_afar: bool) {
        let is_capped = !state.terms().may_overflow;
        let (workload, schedule) = (state.workload(), state.schedule_mut());
        let (round_trips, stop) = (workload.round_trips(task), StopId(workload.tasks[task].stops.start));
        let near = if looks_afar { round_trips } else { &round_trips[..1] };
        let is_near = |vehicle: &Vehicle| {
            !vehicle.is_idle()
                && near.iter().any(|trip| trip.station.depot == vehicle.station.depot)
                && workload.problem.may_do(vehicle.station, &workload.tasks[task].duty)
        };
        let is_remote = looks_afar && is_capped && !schedule.vehicles().iter().any(is_near);
        for id in schedule.vehicles().ids() {
            let vehicle = schedule.vehicle(id);
            if let Some(trip) = vehicle.first_trip
                && (is_remote || is_near(vehicle))
            {
                // A vehicle that cannot add a trip is of use only if the task may lie on its way.
                let depot = &schedule.visits()[schedule.depot_visit(trip)];
                let is_on_the_way =
                    || depot.leg.max(schedule.visits()[depot.before].leg) >= workload.distance(depot.stop, stop);
                if looks_afar || workload.rules.goal != Goal::LeastTime || is_on_the_way() {
                    self.positions.consider_vehicle(schedule, id);
                }
            }
        }
    }

    /// Carries out the chosen treatments, unless they turn out to break a limit that may not be broken.
    fn apply(&mut self, state: &mut State, task: TaskId, vehicle: VehicleId) -> bool {
        let before = *state.schedule().vehicle(vehicle);
        let (excess, is_strict) = (state.excess_drives(vehicle), state.terms().strict);
        let schedule = state.schedule_mut();
        for treatment in &self.chosen {
            for position in treatment.positions.into_iter().filter(|position| position.exists()) {
                let choice = self.positions.choice(position);
                let behind = position.behind().unwrap_or_else(|| {
                    schedule.open_trip(vehicle, treatment.lap, self.positions.store(schedule, vehicle, treatment.lap))
                });
                let first = schedule.insert(choice.first, behind);
                if let Some(second) = choice.second {
                    schedule.insert(second, first);
                }
            }
        }
        if is_strict {
            schedule.time_laps(vehicle);
        }
        let now = schedule.vehicle(vehicle);
        let predicted = || self.chosen.iter().map(|treatment| treatment.detour).sum();
        // Where trips end at other depots, one insertion can change the leg of the next.
        debug_assert!(
            !self.positions.is_time_alone()
                || schedule.workload().rules.reloads_anywhere
                || now.time - before.time == predicted()
        );
        let is_worse = is_strict && (now.lateness > before.lateness || now.overload > before.overload);
        let is_kept = !is_worse && state.excess_drives(vehicle) <= excess;
        if !is_kept {
            state.schedule_mut().remove_task(task);
        }
        is_kept
    }

    fn open(&mut self, state: &mut State, task: TaskId, opening: Opening) -> bool {
        let schedule = state.schedule_mut();
        let home = schedule.home(task);
        let is_free = schedule.vehicles().iter().any(|vehicle| vehicle.old == home && vehicle.is_idle());
        let vehicle = schedule.idle_vehicle(if is_free { home } else { None });
        schedule.station(vehicle, opening.round_trip.station, opening.pattern);
        schedule.time_laps(vehicle);
        self.positions.consider_vehicle(schedule, vehicle);
        let was_strict = std::mem::replace(&mut state.terms_mut().strict, true);
        let is_open = Cheapest::new(state, &self.positions, task, vehicle).find(ANY_COST, &mut self.chosen).is_some()
            && self.apply(state, task, vehicle);
        state.terms_mut().strict = was_strict;
        is_open || open_any_way(state, task, vehicle, opening.round_trip)
    }
}

/// The trucks beside an urgent road may be full of others like it. So if it is unassigned, all are sometimes asked.
fn is_crowded_out(state: &mut State, task: TaskId) -> bool {
    let priority = state.workload().tasks[task].duty.priority;
    state.terms().prizes.as_ref().is_some_and(|prizes| priority < prizes.marginal)
        && state.unassigned().contains(task)
        && state.rng().random_ratio(1, 3)
}

/// SISR's orders: at random, the longest first, the furthest first or the nearest first.
fn order(state: &mut State, tasks: &mut [TaskId]) {
    let workload = state.workload();
    let remoteness = |task: TaskId| workload.round_trips(task)[0].time - workload.tasks[task].time;
    match state.rng().random_range(0..11) {
        0..4 => tasks.shuffle(state.rng()),
        4..7 => tasks.sort_unstable_by_key(|&task| (-workload.tasks[task].time.0, task)),
        7..9 => tasks.sort_unstable_by_key(|&task| (-remoteness(task).0, task)),
        _ => tasks.sort_unstable_by_key(|&task| (remoteness(task), task)),
    }
    if state.terms().prizes.is_some() || state.rng().random_ratio(1, 2) {
        tasks.sort_by_key(|&task| workload.tasks[task].duty.priority);
    }
}

/// The quickest way to do a task may be too long in km, or pass a road too often, where a slower one is legal.
fn open_any_way(state: &mut State, task: TaskId, vehicle: VehicleId, round_trip: RoundTrip) -> bool {
    let (stops, about) = (&state.workload().stops, &state.workload().tasks[task]);
    let mut ways: Vec<Vec<Vec<StopId>>> = Vec::new();
    for first in about.services() {
        if about.needs.len() == 1 {
            ways.push(vec![vec![first]]);
        }
        for second in about.services().filter(|&second| stops[second].need != stops[first].need) {
            ways.extend([vec![vec![first, second]], vec![vec![first], vec![second]]]);
        }
    }
    // Each direction may need a shift of its own.
    let patterns = state.workload().kinds[round_trip.station.kind].patterns.entries();
    let patterns = patterns.filter(|(_, pattern)| !pattern.repeats() && pattern.passes[about.duty.priority] == 1);
    for ((id, pattern), trips) in patterns.flat_map(|pattern| ways.iter().map(move |trips| (pattern, trips))) {
        let trip = |(number, stops): (u32, &Vec<_>)| Trip {
            lap: number % pattern.laps,
            depot: round_trip.store,
            stops: stops.clone(),
        };
        let trips: Vec<_> = (0..).zip(trips).map(trip).collect();
        state.schedule_mut().station(vehicle, round_trip.station, id);
        state.schedule_mut().add_trips(vehicle, &trips);
        state.schedule_mut().time_laps(vehicle);
        if state.schedule().is_whole(task) && state.keeps_every_limit(vehicle) {
            return true;
        }
        state.schedule_mut().remove_task(task);
    }
    false
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::model::ids::PriorityId;
    use crate::solver::grid;
    use crate::solver::search::assignment::prizes;
    use crate::solver::search::context::Context;
    use crate::solver::search::initial::constructed;
    use crate::solver::search::objective::Prizes;
    use crate::solver::search::parameters::Parameters;
    use crate::solver::workload::WorkloadId;

    #[test]
    fn an_unassigned_road_is_offered_to_trucks_from_afar_if_it_is_more_urgent_than_the_marginal_ones() {
        let mut offered_further = 0;
        for seed in 0..14 {
            let (problem, parameters) = (grid::problem(seed), Parameters { neighbours: 1, ..Parameters::default() });
            let context = Context::new(&problem, &parameters);
            let mut state = context.state(WorkloadId(0), &constructed(&context, seed), &[], seed);
            let task = state.random_task();
            state.unassign(vec![task]);
            let own = state.workload().tasks[task].duty.priority;
            let [marginal, urgent] = [own, PriorityId(own.0 + 1)].map(|marginal| {
                state.terms_mut().prizes = Some(Prizes { marginal, ..prizes(&state) });
                let (mut inserter, mut asked) = (Inserter::default(), BTreeSet::<VehicleId>::new());
                for _ in 0..30 {
                    inserter.gather(&mut state, task);
                    asked.extend(inserter.positions.vehicles());
                }
                asked
            });
            offered_further += usize::from(urgent.len() > marginal.len() + 1);
        }
        assert!(offered_further >= 3, "only {offered_further} times");
    }
}
