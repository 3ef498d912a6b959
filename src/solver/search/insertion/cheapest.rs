//! The cheapest way for one vehicle to do a task, from the best positions in its trips.

use super::positions::{Best, Position, Positions, WHOLE};
use crate::solver::problem::Goal;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::search::cost::Marginal;
use crate::solver::search::state::{Schedule, State, TripId, Vehicle, VehicleId};
use crate::solver::workload::patterns::MAX_LAPS;
use crate::solver::workload::{Task, TaskId};

/// One treatment of a task within one lap.
#[derive(Clone, Copy)]
pub struct Treatment {
    pub lap: u32,
    /// The second is `NONE` where the first meets every need.
    pub positions: [Position; 2],
    pub detour: Ticks,
    overload_cost: f64,
    cost: f64,
}

/// A position's detour, and how long a detour its leg has room for.
#[derive(Clone, Copy)]
struct Fit {
    detour: Ticks,
    room: Ticks,
}

/// A trip's best positions. A new trip is `None`.
type Host = (Option<TripId>, Best);

pub struct Cheapest<'c> {
    schedule: &'c Schedule<'c>,
    positions: &'c Positions,
    task: &'c Task,
    id: VehicleId,
    vehicle: &'c Vehicle,
    costs: Marginal,
}

impl<'c> Cheapest<'c> {
    #[inline]
    pub fn new(state: &'c State, positions: &'c Positions, task: TaskId, id: VehicleId) -> Self {
        let schedule = state.schedule();
        let costs = state.costs().marginal(schedule, id, task);
        Self { schedule, positions, task: &state.workload().tasks[task], id, vehicle: schedule.vehicle(id), costs }
    }

    /// The least cost if it is below `to_beat`, in which case `treatments` is replaced with how.
    #[inline]
    pub fn find(&self, to_beat: f64, treatments: &mut Vec<Treatment>) -> Option<f64> {
        if self.vehicle.is_timed {
            return self.find_with_laps(to_beat, treatments);
        }
        let room = self.costs.limit - self.vehicle.time + self.vehicle.lateness;
        let best =
            self.best_in_lap(0, to_beat - self.costs.fixed, |position| Fit { detour: position.score(), room })?;
        treatments.clear();
        treatments.push(best);
        Some(self.costs.fixed + best.cost)
    }

    fn find_with_laps(&self, mut to_beat: f64, treatments: &mut Vec<Treatment>) -> Option<f64> {
        let pattern = self.schedule.pattern(self.id);
        let stride = pattern.laps / pattern.passes[self.task.duty.priority];
        let (mut found, mut tried) = (None, [None; MAX_LAPS]);
        for first_lap in 0..stride {
            let (mut left, mut count) = (to_beat - self.costs.fixed, 0);
            for lap in (first_lap..pattern.laps).step_by(stride as usize) {
                let fit = |position: Position| {
                    let room = self.slack_at(lap, position) + self.vehicle.lateness;
                    Fit {
                        detour: if position.behind().is_some() { position.detour(room) } else { position.score() },
                        room,
                    }
                };
                let Some(best) = self.best_in_lap(lap, left, fit) else { break };
                left -= self.costs.of_time(best.detour);
                tried[count] = Some(best);
                count += 1;
            }
            if count as u32 == pattern.passes[self.task.duty.priority] {
                let cost = match tried[0] {
                    Some(only) if !self.schedule.workload().rules.repeats => self.costs.fixed + only.cost,
                    _ => self.cost_with_laps(&tried[..count]),
                };
                if cost < to_beat {
                    (found, to_beat) = (Some(cost), cost);
                    treatments.clear();
                    treatments.extend(tried[..count].iter().flatten());
                }
            }
        }
        found
    }

    /// An estimate: it is exact unless several treatments lengthen one wait.
    fn cost_with_laps(&self, treatments: &[Option<Treatment>]) -> f64 {
        let treatments = || treatments.iter().flatten();
        let detour: Ticks = treatments().map(|treatment| treatment.detour).sum();
        let mut lateness = self.vehicle.lateness.max(detour - self.schedule.timing().cycle_slack(self.id));
        for need in 0..2 {
            let position =
                |of: &Treatment| if of.positions[need].exists() { of.positions[need] } else { of.positions[0] };
            let mut starts = treatments().map(|treatment| self.clock_at(treatment.lap, position(treatment)));
            let first = starts.next().unwrap_or_default();
            let mut previous = first;
            for (number, treatment) in treatments().enumerate() {
                let next = starts.next().unwrap_or(first + self.vehicle.time);
                let wait = self.schedule.workload().rules.wait(self.task.duty.priority, number);
                let own_overrun = next + treatment.detour - previous - wait;
                let others_overrun = treatment.detour - self.slack_at(treatment.lap, position(treatment));
                lateness = lateness.max(own_overrun).max(others_overrun);
                previous = next;
            }
        }
        let overload: f64 = treatments().map(|treatment| treatment.overload_cost).sum();
        let penalties = self.costs.of_lateness(lateness - self.vehicle.lateness) + overload;
        self.costs.fixed + self.costs.of_time(detour) + penalties
    }

    #[inline]
    fn slack_at(&self, lap: u32, position: Position) -> Ticks {
        match position.behind() {
            Some(behind) => self.positions.slack(self.schedule, self.id, behind),
            None => self.positions.slack_after_lap(self.schedule, self.id, lap),
        }
    }

    /// About when a position's first stop would be made.
    fn clock_at(&self, lap: u32, position: Position) -> Ticks {
        let Some(behind) = position.behind() else { return self.schedule.timing().lap_end(self.id, lap).clock };
        self.positions.arrival(self.schedule, self.id, behind, self.positions.choice(position).first)
    }

    #[inline]
    fn are_apart(&self, first: Position, second: Position) -> bool {
        let clock = |of: Position| of.behind().map_or(self.vehicle.time, |behind| self.schedule.clock_after(behind));
        (clock(first) - clock(second)).0.abs() > self.schedule.workload().rules.shape.soon.0
    }

    /// What a trip must spend on loading for the task, beyond what it does.
    #[inline]
    fn loading(&self, trip: Option<TripId>) -> Ticks {
        let is_loaded = trip.is_some_and(|trip| self.schedule.trips()[trip].material.is_some());
        if is_loaded { Ticks::ZERO } else { self.schedule.workload().reload(self.task.material) }
    }

    /// The cheapest way to meet every need in one lap: in one leg or in two, on one trip or on two.
    #[inline]
    fn best_in_lap(&self, lap: u32, to_beat: f64, fit: impl Fn(Position) -> Fit) -> Option<Treatment> {
        let (schedule, workload) = (self.schedule, self.schedule.workload());
        let mut contest = Contest { cheapest: self, lap, fit, to_beat, best: None };
        let hosts = || {
            let in_lap = schedule.trips_of(self.id).filter(|&trip| schedule.trips()[trip].lap == lap);
            in_lap.filter_map(|trip| Some((Some(trip), *self.positions.in_trip(trip)?)))
        };
        let has_two_needs = self.task.needs.len() == 2;
        for host in hosts() {
            if has_two_needs {
                for other in hosts() {
                    contest.enter_hosts(host, other);
                }
            } else {
                contest.enter_hosts(host, host);
            }
        }
        let may_add_trip = workload.rules.goal != Goal::LeastTime || self.vehicle.is_idle();
        if may_add_trip && self.costs.of_time(self.loading(None) + Ticks(self.task.time.0 / 2)) < contest.to_beat {
            let fresh = (None, self.positions.new_trip(schedule, self.id, lap));
            contest.enter_hosts(fresh, fresh);
            if has_two_needs {
                for host in hosts() {
                    contest.enter_hosts(host, fresh);
                    contest.enter_hosts(fresh, host);
                }
            }
        }
        contest.best
    }

    #[inline]
    fn added_overload(&self, trip: Option<TripId>, positions: [Position; 2]) -> Load {
        let (schedule, workload, kind) = (self.schedule, self.schedule.driven(self.id), self.schedule.kind(self.id));
        let mut row = trip.map(|trip| schedule.trips()[trip]).unwrap_or_default();
        let before = schedule.overload(row.used(), row.capacity);
        if let Some(material) = self.task.material {
            row.capacity = kind.capacities[material];
        }
        for position in positions.into_iter().filter(|position| position.exists()) {
            let choice = self.positions.choice(position);
            if row.capacity.counts_driven {
                let home = workload.depot_stop(self.vehicle.station.depot);
                let leg = position.behind().map(|behind| &schedule.visits()[behind]);
                let (from, to) = leg.map_or((home, home), |visit| (visit.stop, visit.to));
                row.driven += workload.added_length(from, choice.first, choice.second, to);
            } else {
                let load = |stop| workload.stops[stop].load(kind);
                row.load += load(choice.first) + choice.second.map_or(Load::ZERO, load);
            }
        }
        schedule.overload(row.used(), row.capacity) - before
    }
}

/// Keeps the cheapest of the treatments that are entered.
struct Contest<'c, F> {
    cheapest: &'c Cheapest<'c>,
    lap: u32,
    fit: F,
    to_beat: f64,
    best: Option<Treatment>,
}

impl<F: Fn(Position) -> Fit> Contest<'_, F> {
    /// The first need goes to one trip and the second to the other, which may be the same.
    #[inline]
    fn enter_hosts(&mut self, (trip, first): Host, (other, second): Host) {
        if trip == other && first[WHOLE].exists() {
            self.enter([trip, trip], [first[WHOLE], Position::NONE]);
        }
        if first[0].exists() && second[1].exists() && (trip.is_none() || first[0].behind() != second[1].behind()) {
            self.enter([trip, other], [first[0], second[1]]);
        }
    }

    #[inline]
    fn enter(&mut self, [trip, other]: [Option<TripId>; 2], [first, second]: [Position; 2]) {
        let (cheapest, costs) = (self.cheapest, &self.cheapest.costs);
        let Fit { mut detour, mut room } = (self.fit)(first);
        let is_one_trip = trip == other && trip.is_some() || !second.exists();
        detour += cheapest.loading(trip);
        if second.exists() {
            let fit = (self.fit)(second);
            let loading = if is_one_trip { Ticks::ZERO } else { cheapest.loading(other) };
            (detour, room) = (detour + fit.detour + loading, room.min(fit.room));
        }
        let mut cost = costs.of_time(detour) + costs.of_lateness(detour.over(room));
        if costs.sides_apart > 0.0 && second.exists() && cheapest.are_apart(first, second) {
            cost += costs.sides_apart;
        }
        if cost >= self.to_beat {
            return;
        }
        let overload = if is_one_trip {
            cheapest.added_overload(trip, [first, second])
        } else {
            cheapest.added_overload(trip, [first, Position::NONE])
                + cheapest.added_overload(other, [second, Position::NONE])
        };
        let overload_cost = costs.of_overload(overload);
        if cost + overload_cost < self.to_beat {
            self.to_beat = cost + overload_cost;
            self.best = Some(Treatment {
                lap: self.lap,
                positions: [first, second],
                detour,
                overload_cost,
                cost: self.to_beat,
            });
        }
    }
}
