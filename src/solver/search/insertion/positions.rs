//! The places where a task could go: in each nearby trip, the least detour for each need and for both together.

use crate::model::ids::{DepotId, Id, IdVec};
use crate::solver::quantities::Ticks;
use crate::solver::search::state::{Schedule, TripId, VehicleId, VisitId};
use crate::solver::workload::{AsDriven, StopId, TaskId};

/// Within a trip, a tick that overruns a wait counts as this many more, so that a leg with slack wins.
const OVERRUN_WEIGHT: i64 = 3;

/// The most services that a task may have, over all its needs.
pub const MAX_SERVICES: usize = 6;

const VISIT_BITS: u32 = 25;
const CHOICE_BITS: u32 = 5;
const NEW_TRIP: u32 = (1 << VISIT_BITS) - 1;

/// A choice of stops made in one leg. Its score, choice and leg are packed, so the better of two is their minimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position(i64);

impl Position {
    pub const NONE: Self = Self(Ticks::UNREACHABLE.0 << (VISIT_BITS + CHOICE_BITS));

    #[inline]
    fn new(score: Ticks, choice: usize, leg: u32) -> Self {
        Self((score.min(Ticks::UNREACHABLE).0 << CHOICE_BITS | choice as i64) << VISIT_BITS | i64::from(leg))
    }

    #[inline]
    pub fn exists(self) -> bool {
        self < Self::NONE
    }

    /// The time added, treating included, and more where that would overrun a wait.
    #[inline]
    pub fn score(self) -> Ticks {
        Ticks(self.0 >> (VISIT_BITS + CHOICE_BITS))
    }

    /// The visit to follow, or `None` for a new trip.
    #[inline]
    pub fn behind(self) -> Option<VisitId> {
        Some(self.0 as u32 & NEW_TRIP).filter(|&leg| leg != NEW_TRIP).map(VisitId)
    }

    /// The time added, given how much the leg had room for.
    #[inline]
    pub fn detour(self, room: Ticks) -> Ticks {
        self.score() - Ticks(self.score().over(room).0 / (OVERRUN_WEIGHT + 1) * OVERRUN_WEIGHT)
    }
}

/// One service, or two with one straight after the other.
#[derive(Clone, Copy)]
pub struct Choice {
    pub first: StopId,
    pub second: Option<StopId>,
    /// From the start of the first to the end of the last.
    time: Ticks,
    /// The two ends, counted among the task's services.
    ends: [usize; 2],
    /// Which of `Best` it competes for.
    meets: usize,
}

/// The best position for the first need alone, for the second alone, and for the whole task.
pub type Best = [Position; 3];
pub const WHOLE: usize = 2;

#[derive(Clone, Copy)]
struct InTrip {
    round: u32,
    /// The trip may take the task.
    is_open: bool,
    best: Best,
}

#[derive(Default)]
pub struct Positions {
    /// The vehicles with any position.
    vehicles: Vec<VehicleId>,
    /// A mark equal to `round` says that something has been looked at for the present task.
    round: u32,
    legs_seen: IdVec<VisitId, u32>,
    trips: IdVec<TripId, InTrip>,
    task: TaskId,
    services: std::ops::Range<u32>,
    /// For each profile, once a vehicle of it has been looked at. They differ only in their times.
    choices: Vec<Vec<Choice>>,
    /// What a shunned U-turn adds to a detour.
    aversion: Ticks,
}

impl Positions {
    pub fn begin(&mut self, schedule: &Schedule, task: TaskId, aversion: Ticks) {
        (self.aversion, self.task) = (aversion, task);
        self.round += 1;
        self.vehicles.clear();
        self.legs_seen.extend_to(schedule.visits().len(), 0);
        self.trips.extend_to(schedule.trips().len(), InTrip { round: 0, is_open: false, best: [Position::NONE; 3] });
        self.services = schedule.workload().tasks[task].stops.clone();
        for choices in &mut self.choices {
            choices.clear();
        }
        self.list_choices(schedule, 0);
    }

    fn list_choices(&mut self, schedule: &Schedule, profile: u32) {
        let (workload, profile) = (schedule.workload().driven_as(profile), profile as usize);
        self.choices.resize_with(self.choices.len().max(profile + 1), Vec::new);
        let (task, mut choices) = (&workload.tasks[self.task], std::mem::take(&mut self.choices[profile]));
        let services = || task.services().map(|id| (id, workload.stops[id].need)).enumerate();
        for (i, (first, need)) in services() {
            let meets = if task.needs.len() == 1 { WHOLE } else { (need - task.needs.start) as usize };
            choices.push(Choice { first, second: None, time: workload.time(first), ends: [i, i], meets });
            for (j, (second, _)) in services().filter(|&(_, (_, other))| other != need) {
                let time = workload.time(first) + self.weigh(&workload, first, second) + workload.time(second);
                choices.push(Choice { first, second: Some(second), time, ends: [i, j], meets: WHOLE });
            }
        }
        self.choices[profile] = choices;
    }

    #[inline(always)]
    fn weigh(&self, workload: &AsDriven, from: StopId, to: StopId) -> Ticks {
        workload.legs.time(from, to) + self.aversion_to(workload, from, to)
    }

    #[inline(always)]
    fn aversion_to(&self, workload: &AsDriven, from: StopId, to: StopId) -> Ticks {
        if self.aversion == Ticks::ZERO { Ticks::ZERO } else { Ticks(self.aversion.0 * workload.u_turns(from, to)) }
    }

    /// Whether a detour is nothing but the time that it adds.
    pub fn is_time_alone(&self) -> bool {
        self.aversion == Ticks::ZERO
    }

    pub fn vehicles(&self) -> &[VehicleId] {
        &self.vehicles
    }

    #[inline]
    pub fn choice(&self, position: Position) -> &Choice {
        &self.choices[0][(position.0 >> VISIT_BITS) as usize & ((1 << CHOICE_BITS) - 1)]
    }

    #[inline]
    pub fn in_trip(&self, trip: TripId) -> Option<&Best> {
        self.trips.get(trip.index()).filter(|entry| entry.round == self.round && entry.is_open).map(|entry| &entry.best)
    }

    /// Returns whether it may do the task.
    pub fn consider_vehicle(&mut self, schedule: &mut Schedule, vehicle: VehicleId) -> bool {
        if !self.vehicles.contains(&vehicle) {
            if !schedule.may_do(vehicle, self.task) {
                return false;
            }
            self.vehicles.push(vehicle);
            schedule.time_laps(vehicle);
            let profile = schedule.vehicle(vehicle).profile;
            if self.choices.get(profile as usize).is_none_or(Vec::is_empty) {
                self.list_choices(schedule, profile);
            }
        }
        true
    }

    /// Returns whether the trip may take the task.
    #[inline(always)]
    pub fn consider_trip(&mut self, schedule: &mut Schedule, trip: TripId) -> bool {
        if self.trips[trip].round != self.round {
            let is_open = self.consider_vehicle(schedule, schedule.driver(trip)) && schedule.may_carry(trip, self.task);
            self.trips[trip] = InTrip { round: self.round, is_open, best: [Position::NONE; 3] };
        }
        self.trips[trip].is_open
    }

    /// Tries the leg that follows a visit, in a trip that may take the task.
    #[inline(always)]
    pub fn consider_leg(&mut self, schedule: &Schedule, trip: TripId, behind: VisitId) {
        if std::mem::replace(&mut self.legs_seen[behind], self.round) == self.round {
            return;
        }
        let (id, visit) = (schedule.driver(trip), &schedule.visits()[behind]);
        let vehicle = schedule.vehicle(id);
        let room =
            if vehicle.is_timed { self.slack(schedule, id, behind) + vehicle.lateness } else { Ticks::UNLIMITED };
        let leg = Leg { from: visit.stop, to: visit.to, saved: visit.leg, room, id: behind.0 };
        self.trips[trip].best = self.compare(schedule, vehicle.profile, leg, self.trips[trip].best);
        schedule.count_work(2);
    }

    /// How much a timed vehicle could add after a visit. In one round, the task's own deadline counts too.
    #[inline]
    pub fn slack(&self, schedule: &Schedule, vehicle: VehicleId, behind: VisitId) -> Ticks {
        let slack = schedule.timing().slack(behind);
        if schedule.workload().rules.repeats {
            return slack;
        }
        slack.min(self.deadline(schedule) - self.arrival(schedule, vehicle, behind, StopId(self.services.start)))
    }

    /// The same for a new trip at the end of a lap.
    pub fn slack_after_lap(&self, schedule: &Schedule, vehicle: VehicleId, lap: u32) -> Ticks {
        let (end, workload) = (schedule.timing().lap_end(vehicle, lap), schedule.driven(vehicle));
        if workload.rules.repeats {
            return end.slack;
        }
        let way_home = workload.legs.time(StopId(self.services.start), schedule.gap(vehicle, lap).to);
        end.slack.min(self.deadline(schedule) - end.clock + way_home)
    }

    fn deadline(&self, schedule: &Schedule) -> Ticks {
        schedule.workload().rules.wait(schedule.workload().tasks[self.task].duty.priority, 0)
    }

    /// When a timed vehicle would come to a stop, straight from a visit.
    pub fn arrival(&self, schedule: &Schedule, vehicle: VehicleId, behind: VisitId, stop: StopId) -> Ticks {
        let (workload, from) = (schedule.driven(vehicle), schedule.visits()[behind].stop);
        let spent = if schedule.is_depot(behind) { Ticks::ZERO } else { workload.time(from) };
        schedule.timing().clock(behind) + spent + workload.legs.time(from, stop)
    }

    /// Where a trip for the task alone would load, at the end of a lap.
    pub fn store(&self, schedule: &Schedule, vehicle: VehicleId, lap: u32) -> DepotId {
        schedule.store_for(vehicle, self.task, schedule.gap(vehicle, lap).from, StopId(self.services.start))
    }

    /// The positions of such a trip, less its loading.
    pub fn new_trip(&self, schedule: &Schedule, vehicle: VehicleId, lap: u32) -> Best {
        let (workload, store) = (schedule.driven(vehicle), self.store(schedule, vehicle, lap));
        if !workload.problem.stocks(store, workload.tasks[self.task].duty.method) {
            return [Position::NONE; 3];
        }
        let (gap, store) = (schedule.gap(vehicle, lap), workload.depot_stop(store));
        let saved = workload.legs.time(gap.from, gap.to) - workload.legs.time(gap.from, store);
        let leg = Leg { from: store, to: gap.to, saved, room: Ticks::UNLIMITED, id: NEW_TRIP };
        self.compare(schedule, schedule.vehicle(vehicle).profile, leg, [Position::NONE; 3])
    }

    /// To a stop, less what the leg took, and on from it.
    #[inline(always)]
    fn drives(&self, workload: &AsDriven, leg: Leg, stop: StopId) -> (Ticks, Ticks) {
        (self.weigh(workload, leg.from, stop) - leg.saved, self.weigh(workload, stop, leg.to))
    }

    #[inline(always)]
    fn compare(&self, schedule: &Schedule, profile: u32, leg: Leg, mut best: Best) -> Best {
        let (workload, choices) = (&schedule.workload().driven_as(profile), &self.choices[profile as usize]);
        let leg = Leg { saved: leg.saved + self.aversion_to(workload, leg.from, leg.to), ..leg };
        let position = |choice: usize, detour: Ticks| {
            Position::new(detour + Ticks(OVERRUN_WEIGHT * detour.over(leg.room).0), choice, leg.id)
        };
        // Nearly every task is a road in both directions, or in either.
        match &choices[..] {
            [a, ab, b, ba] if ab.second.is_some() => {
                let ((to_a, from_a), (to_b, from_b)) =
                    (self.drives(workload, leg, a.first), self.drives(workload, leg, b.first));
                let both = position(1, to_a + ab.time + from_b).min(position(3, to_b + ba.time + from_a));
                let (there, back) = (position(0, to_a + a.time + from_a), position(2, to_b + b.time + from_b));
                best = [best[0].min(there), best[1].min(back), best[WHOLE].min(both)];
            }
            [a, ..] if a.meets == WHOLE => {
                for (index, choice) in choices.iter().enumerate() {
                    let (to, from) = self.drives(workload, leg, choice.first);
                    best[WHOLE] = best[WHOLE].min(position(index, to + choice.time + from));
                }
            }
            choices => {
                let mut known = [(Ticks::ZERO, Ticks::ZERO); MAX_SERVICES];
                for (slot, stop) in known.iter_mut().zip(self.services.clone()) {
                    *slot = self.drives(workload, leg, StopId(stop));
                }
                for (index, &Choice { time, ends, meets, .. }) in choices.iter().enumerate() {
                    best[meets] = best[meets].min(position(index, known[ends[0]].0 + time + known[ends[1]].1));
                }
            }
        }
        best
    }
}

#[derive(Clone, Copy)]
struct Leg {
    from: StopId,
    to: StopId,
    saved: Ticks,
    /// The detour that makes nothing later than it is.
    room: Ticks,
    id: u32,
}
