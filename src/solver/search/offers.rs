//! The places where a task could go: in each nearby trip, the least detour for each need and for both together.

use super::schedule::{Schedule, TripId, VehicleId, VisitId};
use crate::ids::{Id, IdVec};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::rhythm::RhythmId;
use crate::solver::workload::{StopId, TaskId};

/// The most services that a task may have, over all its needs.
pub const MAX_SERVICES: usize = 8;

/// One or two stops, made one after the other in one leg.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    /// The detour, made dearer where it would overrun a wait.
    pub score: Ticks,
    /// The time added, treating included.
    pub detour: Ticks,
    /// The visit to follow, or `None` for a new trip.
    pub behind: Option<VisitId>,
    pub first: StopId,
    pub second: Option<StopId>,
}

impl Offer {
    const NONE: Self =
        Self { score: Ticks::UNREACHABLE, detour: Ticks::UNREACHABLE, behind: None, first: StopId(0), second: None };

    #[inline]
    pub fn exists(&self) -> bool {
        self.score < Ticks::UNREACHABLE
    }
}

/// The best offer for the first need alone, for the second alone, and for the whole task.
#[derive(Clone, Copy)]
pub struct Bids {
    pub needs: [Offer; 2],
    pub whole: Offer,
}

impl Bids {
    const NONE: Self = Self { needs: [Offer::NONE; 2], whole: Offer::NONE };
}

#[derive(Default)]
pub struct Offers {
    /// The vehicles with any offer.
    pub vehicles: Vec<VehicleId>,
    /// A mark equal to `round` says that something has been looked at for the present task.
    round: u32,
    legs_seen: IdVec<VisitId, u32>,
    trips: IdVec<TripId, (u32, Bids)>,
    /// The task's services, each with its need and time.
    services: Vec<(StopId, usize, Ticks)>,
    /// Services of different needs, by index, with the time of both and the deadhead between.
    pairs: Vec<(usize, usize, Ticks)>,
}

impl Offers {
    pub fn begin(&mut self, schedule: &Schedule, task: TaskId) {
        let (workload, task) = (schedule.workload, &schedule.workload.tasks[task]);
        self.round += 1;
        self.vehicles.clear();
        while self.legs_seen.len() < schedule.visits.len() {
            self.legs_seen.push(0);
        }
        while self.trips.len() < schedule.trips.len() {
            self.trips.push((0, Bids::NONE));
        }
        self.services.clear();
        self.services.extend(
            task.stops
                .clone()
                .map(StopId)
                .map(|stop| (stop, (workload.stops[stop].need - task.needs.start) as usize, workload.stops[stop].time)),
        );
        self.pairs.clear();
        for (i, &(a, a_need, a_time)) in self.services.iter().enumerate() {
            for (j, &(b, _, b_time)) in self.services.iter().enumerate().filter(|(_, other)| other.1 != a_need) {
                self.pairs.push((i, j, a_time + workload.legs.time(a, b) + b_time));
            }
        }
    }

    #[inline]
    pub fn in_trip(&self, trip: TripId) -> Option<&Bids> {
        self.trips.get(trip.index()).filter(|entry| entry.0 == self.round).map(|entry| &entry.1)
    }

    pub fn consider_vehicle(&mut self, schedule: &mut Schedule, vehicle: VehicleId) {
        if !self.vehicles.contains(&vehicle) {
            self.vehicles.push(vehicle);
            schedule.time_laps(vehicle);
        }
    }

    /// Prices the leg that follows a visit.
    #[inline]
    pub fn consider_leg(&mut self, schedule: &mut Schedule, trip: TripId, behind: VisitId) {
        if std::mem::replace(&mut self.legs_seen[behind], self.round) == self.round {
            return;
        }
        let vehicle = schedule.driver(trip);
        if self.trips[trip].0 != self.round {
            self.trips[trip] = (self.round, Bids::NONE);
            self.consider_vehicle(schedule, vehicle);
        }
        let vehicle = &schedule.vehicles[vehicle];
        let room = if vehicle.rhythm == RhythmId::PLAIN {
            Ticks::UNLIMITED
        } else {
            schedule.timing.slack[behind] + vehicle.lateness
        };
        let visit = &schedule.visits[behind];
        let leg = Leg {
            from: visit.stop,
            to: schedule.visits[visit.after].stop,
            saved: visit.leg,
            room,
            behind: Some(behind),
        };
        leg.bid(schedule, &self.services, &self.pairs, &mut self.trips[trip].1);
        schedule.work += 2;
    }

    /// The offers of a trip of its own from a vehicle's depot.
    pub fn new_trip(&self, schedule: &Schedule, vehicle: VehicleId) -> Bids {
        let depot = schedule.workload.depot_stop(schedule.vehicles[vehicle].depot);
        let saved = Ticks::ZERO - schedule.workload.method.reload;
        let mut bids = Bids::NONE;
        Leg { from: depot, to: depot, saved, room: Ticks::UNLIMITED, behind: None }.bid(
            schedule,
            &self.services,
            &self.pairs,
            &mut bids,
        );
        bids
    }
}

struct Leg {
    from: StopId,
    to: StopId,
    saved: Ticks,
    /// The detour that makes nothing later than it is.
    room: Ticks,
    behind: Option<VisitId>,
}

impl Leg {
    #[inline]
    fn bid(
        &self,
        schedule: &Schedule,
        services: &[(StopId, usize, Ticks)],
        pairs: &[(usize, usize, Ticks)],
        bids: &mut Bids,
    ) {
        let legs = &schedule.workload.legs;
        let improve = |best: &mut Offer, detour: Ticks, first, second| {
            let score = detour + Ticks(4 * detour.over(self.room).0);
            if score < best.score {
                *best = Offer { score, detour, behind: self.behind, first, second };
            }
        };
        let mut drives = [(Ticks::ZERO, Ticks::ZERO); MAX_SERVICES];
        for (&(stop, need, time), drive) in services.iter().zip(&mut drives) {
            *drive = (legs.time(self.from, stop) - self.saved, legs.time(stop, self.to));
            let best = if pairs.is_empty() { &mut bids.whole } else { &mut bids.needs[need] };
            improve(best, drive.0 + time + drive.1, stop, None);
        }
        for &(a, b, time) in pairs {
            improve(&mut bids.whole, drives[a].0 + time + drives[b].1, services[a].0, Some(services[b].0));
        }
    }
}

impl Offer {
    /// The treating time and the load of its stops.
    #[inline]
    pub fn treating(&self, schedule: &Schedule) -> (Ticks, Load) {
        let (first, stops) = (&schedule.workload.stops[self.first], &schedule.workload.stops);
        self.second.map_or((first.time, first.load), |second| {
            (first.time + stops[second].time, first.load + stops[second].load)
        })
    }
}
