//! The places where a task could go: in each nearby trip, the least detour for each need and for both together.

use crate::ids::{Id, IdVec};
use crate::solver::quantities::Ticks;
use crate::solver::search::state::{Schedule, TripId, VehicleId, VisitId};
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{StopId, TaskId, Workload};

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
        self.score() - Ticks(self.score().over(room).0 / (TUNING.overrun_weight + 1) * TUNING.overrun_weight)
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
    services: std::ops::Range<u32>,
    choices: Vec<Choice>,
    /// What a shunned U-turn adds to a detour.
    aversion: Ticks,
}

impl Positions {
    pub fn begin(&mut self, schedule: &Schedule, task: TaskId, aversion: Ticks) {
        self.aversion = aversion;
        let (workload, task) = (schedule.workload(), &schedule.workload().tasks[task]);
        self.round += 1;
        self.vehicles.clear();
        self.legs_seen.extend_to(schedule.visits().len(), 0);
        self.trips.extend_to(schedule.trips().len(), InTrip { round: 0, best: [Position::NONE; 3] });
        self.services = task.stops.clone();
        self.choices.clear();
        let services = || task.services().map(|id| (id, &workload.stops[id])).enumerate();
        for (i, (first, a)) in services() {
            let meets = if task.needs.len() == 1 { WHOLE } else { (a.need - task.needs.start) as usize };
            self.choices.push(Choice { first, second: None, time: a.time, ends: [i, i], meets });
            for (j, (second, b)) in services().filter(|(_, (_, b))| b.need != a.need) {
                let time = a.time + self.weigh(workload, first, second) + b.time;
                self.choices.push(Choice { first, second: Some(second), time, ends: [i, j], meets: WHOLE });
            }
        }
    }

    #[inline(always)]
    fn weigh(&self, workload: &Workload, from: StopId, to: StopId) -> Ticks {
        workload.legs.time(from, to) + self.aversion_to(workload, from, to)
    }

    #[inline(always)]
    fn aversion_to(&self, workload: &Workload, from: StopId, to: StopId) -> Ticks {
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
        &self.choices[(position.0 >> VISIT_BITS) as usize & ((1 << CHOICE_BITS) - 1)]
    }

    #[inline]
    pub fn in_trip(&self, trip: TripId) -> Option<&Best> {
        self.trips.get(trip.index()).filter(|entry| entry.round == self.round).map(|entry| &entry.best)
    }

    pub fn consider_vehicle(&mut self, schedule: &mut Schedule, vehicle: VehicleId) {
        if !self.vehicles.contains(&vehicle) {
            self.vehicles.push(vehicle);
            schedule.time_laps(vehicle);
        }
    }

    /// Tries the leg that follows a visit.
    #[inline(always)]
    pub fn consider_leg(&mut self, schedule: &mut Schedule, trip: TripId, behind: VisitId) {
        if std::mem::replace(&mut self.legs_seen[behind], self.round) == self.round {
            return;
        }
        let vehicle = schedule.driver(trip);
        if self.trips[trip].round != self.round {
            self.trips[trip] = InTrip { round: self.round, best: [Position::NONE; 3] };
            self.consider_vehicle(schedule, vehicle);
        }
        let (vehicle, visit) = (&schedule.vehicles()[vehicle], &schedule.visits()[behind]);
        let room = if vehicle.pattern == PatternId::PLAIN {
            Ticks::UNLIMITED
        } else {
            schedule.timing().slack(behind) + vehicle.lateness
        };
        let leg =
            Leg { from: visit.stop, to: schedule.visits()[visit.after].stop, saved: visit.leg, room, id: behind.0 };
        self.trips[trip].best = self.compare(schedule, leg, self.trips[trip].best);
        schedule.count_work(2);
    }

    /// The positions of a trip of its own from a vehicle's depot.
    pub fn new_trip(&self, schedule: &Schedule, vehicle: VehicleId) -> Best {
        let depot = schedule.workload().depot_stop(schedule.vehicles()[vehicle].depot);
        let saved = Ticks::ZERO - schedule.workload().method.reload;
        self.compare(
            schedule,
            Leg { from: depot, to: depot, saved, room: Ticks::UNLIMITED, id: NEW_TRIP },
            [Position::NONE; 3],
        )
    }

    #[inline(always)]
    fn compare(&self, schedule: &Schedule, leg: Leg, mut best: Best) -> Best {
        let workload = schedule.workload();
        let saved = leg.saved + self.aversion_to(workload, leg.from, leg.to);
        let drives = |stop: u32| {
            (self.weigh(workload, leg.from, StopId(stop)) - saved, self.weigh(workload, StopId(stop), leg.to))
        };
        let position = |choice: usize, detour: Ticks| {
            Position::new(detour + Ticks(TUNING.overrun_weight * detour.over(leg.room).0), choice, leg.id)
        };
        // Nearly every task is a road in both directions, or in either.
        match &self.choices[..] {
            [a, ab, b, ba] if ab.second.is_some() => {
                let ((to_a, from_a), (to_b, from_b)) = (drives(a.first.0), drives(b.first.0));
                let both = position(1, to_a + ab.time + from_b).min(position(3, to_b + ba.time + from_a));
                let (there, back) = (position(0, to_a + a.time + from_a), position(2, to_b + b.time + from_b));
                best = [best[0].min(there), best[1].min(back), best[WHOLE].min(both)];
            }
            [a, ..] if a.meets == WHOLE => {
                for (index, choice) in self.choices.iter().enumerate() {
                    let (to, from) = drives(choice.first.0);
                    best[WHOLE] = best[WHOLE].min(position(index, to + choice.time + from));
                }
            }
            choices => {
                let mut known = [(Ticks::ZERO, Ticks::ZERO); MAX_SERVICES];
                for (slot, stop) in known.iter_mut().zip(self.services.clone()) {
                    *slot = drives(stop);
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
