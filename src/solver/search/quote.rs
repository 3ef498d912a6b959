//! What a vehicle would charge for a task, from the offers of its trips.

use super::offers::{Bids, Offer, Offers};
use super::schedule::{Schedule, TripId, Vehicle, VehicleId};
use super::tariff::Tariff;
use crate::solver::problem::Goal;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::rhythm::{MAX_LAPS, RhythmId};
use crate::solver::workload::{Task, TaskId};

/// One pass over a task within one lap.
#[derive(Clone, Copy)]
pub struct Pass {
    pub lap: u32,
    /// The second is `NONE` where the first meets every need.
    pub offers: [Offer; 2],
    pub detour: Ticks,
    overload_fine: f64,
    cost: f64,
}

pub struct Quoter<'q> {
    schedule: &'q Schedule<'q>,
    offers: &'q Offers,
    task: &'q Task,
    id: VehicleId,
    vehicle: &'q Vehicle,
    /// The vehicle's limit with the task, the price of a tick under it, and the fines for going over.
    limit: Ticks,
    rate: f64,
    fines: (f64, f64),
    /// What is paid wherever the task goes in the vehicle.
    base: f64,
}

impl<'q> Quoter<'q> {
    #[inline]
    pub fn new(schedule: &'q Schedule, tariff: &Tariff, offers: &'q Offers, task: TaskId, id: VehicleId) -> Self {
        let (vehicle, home, task) = (&schedule.vehicles[id], schedule.home(task), &schedule.workload.tasks[task]);
        let (mut limit, mut base) = (vehicle.limit, 0.0);
        if vehicle.rhythm == RhythmId::PLAIN && task.single_pass_limit < limit {
            limit = task.single_pass_limit;
            base = (tariff.rate(limit) - tariff.rate(vehicle.limit)) * vehicle.time.float();
        }
        if tariff.loyalty.handover > 0.0 && (home.is_none() || vehicle.tag != home) {
            base += tariff.loyalty.handover * task.time.float() * f64::from(schedule.rhythm(id).passes[task.priority])
                + f64::from(tariff.is_untouched(vehicle)) * tariff.loyalty.threshold;
        }
        Self {
            schedule,
            offers,
            task,
            id,
            vehicle,
            limit,
            rate: tariff.rate(limit),
            fines: tariff.fines(schedule.prices[id]),
            base,
        }
    }

    /// The vehicle's best price if it is below `to_beat`, in which case `passes` is replaced with how.
    #[inline]
    pub fn quote(&self, to_beat: f64, passes: &mut Vec<Pass>) -> Option<f64> {
        if self.task.tied_depot.is_some_and(|depot| depot != self.vehicle.depot) {
            return None;
        }
        if self.vehicle.rhythm != RhythmId::PLAIN {
            return self.quote_with_laps(to_beat, passes);
        }
        let room = self.limit - self.vehicle.time + self.vehicle.lateness;
        let pass = self.best_pass(0, to_beat - self.base, |offer| (offer.score(), room))?;
        passes.clear();
        passes.push(pass);
        Some(self.base + pass.cost)
    }

    fn quote_with_laps(&self, mut to_beat: f64, passes: &mut Vec<Pass>) -> Option<f64> {
        let rhythm = self.schedule.rhythm(self.id);
        let stride = rhythm.laps / rhythm.passes[self.task.priority];
        let (mut found, mut tried) = (None, [None; MAX_LAPS]);
        for first_lap in 0..stride {
            let (mut left, mut count) = (to_beat - self.base, 0);
            for lap in (first_lap..rhythm.laps).step_by(stride as usize) {
                let measure = |offer: Offer| {
                    let room = self.slack_at(lap, offer) + self.vehicle.lateness;
                    (if offer.behind().is_some() { offer.detour(room) } else { offer.score() }, room)
                };
                let Some(pass) = self.best_pass(lap, left, measure) else { break };
                left -= self.rate * pass.detour.float();
                (tried[count], count) = (Some(pass), count + 1);
            }
            if count as u32 == rhythm.passes[self.task.priority] {
                let cost = self.cost_with_laps(&tried[..count]);
                if cost < to_beat {
                    (found, to_beat) = (Some(cost), cost);
                    passes.clear();
                    passes.extend(tried[..count].iter().flatten());
                }
            }
        }
        found
    }

    /// An estimate: it is exact unless several passes lengthen one wait.
    fn cost_with_laps(&self, passes: &[Option<Pass>]) -> f64 {
        let passes = || passes.iter().flatten();
        let detour: Ticks = passes().map(|pass| pass.detour).sum();
        let mut lateness = self.vehicle.lateness.max(detour - self.schedule.timing.laps[self.id].cycle_slack);
        for need in 0..2 {
            let offer = |pass: &Pass| if pass.offers[need].exists() { pass.offers[need] } else { pass.offers[0] };
            let mut starts = passes().map(|pass| self.clock_at(pass.lap, offer(pass)));
            let first = starts.next().unwrap_or_default();
            let mut previous = first;
            for (number, pass) in passes().enumerate() {
                let next = starts.next().unwrap_or(first + self.vehicle.time);
                let overrun =
                    next + pass.detour - previous - self.schedule.workload.rules.wait(self.task.priority, number);
                lateness = lateness.max(overrun).max(pass.detour - self.slack_at(pass.lap, offer(pass)));
                previous = next;
            }
        }
        let fines =
            self.late_fine(lateness - self.vehicle.lateness) + passes().map(|pass| pass.overload_fine).sum::<f64>();
        self.base + self.rate * detour.float() + fines
    }

    #[inline]
    fn late_fine(&self, added: Ticks) -> f64 {
        self.fines.0
            * if self.vehicle.lateness > Ticks::ZERO { added.float() } else { self.schedule.workload.finable(added) }
    }

    #[inline]
    fn slack_at(&self, lap: u32, offer: Offer) -> Ticks {
        let timing = &self.schedule.timing;
        offer.behind().map_or(timing.laps[self.id].ends[lap as usize].1, |behind| timing.slack[behind])
    }

    /// About when an offer's first stop would be made.
    fn clock_at(&self, lap: u32, offer: Offer) -> Ticks {
        let (schedule, workload) = (self.schedule, self.schedule.workload);
        offer.behind().map_or(schedule.timing.laps[self.id].ends[lap as usize].0, |behind| {
            let stop = schedule.visits[behind].stop;
            let spent = if schedule.is_depot(behind) { workload.method.reload } else { workload.stops[stop].time };
            schedule.timing.clock[behind] + spent + workload.legs.time(stop, self.offers.choice(offer).first)
        })
    }

    /// The cheapest way to meet every need in one lap: in one leg or in two, on one trip or on two.
    /// `measure` gives an offer's detour, and how long a detour its leg has room for.
    #[inline]
    fn best_pass(&self, lap: u32, mut to_beat: f64, measure: impl Fn(Offer) -> (Ticks, Ticks)) -> Option<Pass> {
        let schedule = self.schedule;
        let mut best = None;
        let mut consider = |to_beat: &mut f64,
                            (trip, first): (Option<TripId>, Offer),
                            (other, second): (Option<TripId>, Offer)| {
            let (there, room) = measure(first);
            let (back, room) =
                if second.exists() { (measure(second).0, room.min(measure(second).1)) } else { (Ticks::ZERO, room) };
            let cost = self.rate * (there + back).float() + self.late_fine((there + back).over(room));
            if cost < *to_beat {
                let overload = if trip == other && trip.is_some() || !second.exists() {
                    self.added_overload(trip, [first, second])
                } else {
                    self.added_overload(trip, [first, Offer::NONE]) + self.added_overload(other, [second, Offer::NONE])
                };
                let overload_fine = self.fines.1 * overload.float();
                if cost + overload_fine < *to_beat {
                    *to_beat = cost + overload_fine;
                    best = Some(Pass {
                        lap,
                        offers: [first, second],
                        detour: there + back,
                        overload_fine,
                        cost: *to_beat,
                    });
                }
            }
        };
        let bidders = || {
            let in_lap = schedule.trips_of(self.id).filter(|&trip| schedule.trips[trip].lap == lap);
            in_lap.filter_map(|trip| Some((Some(trip), *self.offers.in_trip(trip)?)))
        };
        let mut weigh = |to_beat: &mut f64, (trip, a): (Option<TripId>, Bids), (other, b): (Option<TripId>, Bids)| {
            if trip == other && a[2].exists() {
                consider(to_beat, (trip, a[2]), (trip, Offer::NONE));
            }
            if a[0].exists() && b[1].exists() && (trip.is_none() || a[0].behind() != b[1].behind()) {
                consider(to_beat, (trip, a[0]), (other, b[1]));
            }
        };
        for a in bidders() {
            if self.task.needs.len() == 1 {
                weigh(&mut to_beat, a, a)
            } else {
                bidders().for_each(|b| weigh(&mut to_beat, a, b))
            }
        }
        let may_add_trip = schedule.workload.rules.goal == Goal::FewestVehicles || self.vehicle.is_idle();
        if may_add_trip && self.rate * (schedule.workload.method.reload + Ticks(self.task.time.0 / 2)).float() < to_beat
        {
            let fresh = (None, self.offers.new_trip(schedule, self.id));
            weigh(&mut to_beat, fresh, fresh);
            for old in bidders().take_while(|_| self.task.needs.len() == 2) {
                weigh(&mut to_beat, old, fresh);
                weigh(&mut to_beat, fresh, old);
            }
        }
        best
    }

    #[inline]
    fn added_overload(&self, trip: Option<TripId>, offers: [Offer; 2]) -> Load {
        let (schedule, workload) = (self.schedule, self.schedule.workload);
        let added = |offer: Offer| {
            let (choice, depot) = (self.offers.choice(offer), workload.depot_stop(self.vehicle.depot));
            let leg = offer.behind().filter(|_| workload.method.counts_driven).map(|behind| &schedule.visits[behind]);
            let (from, to) = leg.map_or((depot, depot), |visit| (visit.stop, schedule.visits[visit.after].stop));
            workload.added_load(from, choice.first, choice.second, to)
        };
        let load = trip.map_or(Load::ZERO, |trip| schedule.trips[trip].load);
        workload.overload(load + offers.into_iter().filter(|offer| offer.exists()).map(added).sum())
            - workload.overload(load)
    }
}
