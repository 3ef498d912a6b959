//! Puts a task back where it costs least.

use rand::RngExt;

use super::Search;
use super::offers::{Bids, Offer};
use super::schedule::{TripId, VehicleId};
use super::tariff::FORBIDDEN;
use crate::ids::DepotId;
use crate::solver::problem::Goal;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::rhythm::{MAX_LAPS, RhythmId};
use crate::solver::workload::TaskId;

/// One pass over a task within one lap.
#[derive(Clone, Copy)]
struct Pass {
    offers: [Option<Offer>; 2],
    detour: Ticks,
    overload_fine: f64,
    cost: f64,
}

/// A vehicle's price for a task.
#[derive(Clone, Copy)]
struct Quote {
    vehicle: VehicleId,
    /// The first lap with a pass; the others follow at even steps.
    first_lap: u32,
    cost: f64,
}

impl Search<'_> {
    /// Inserts a task if that is expected to cost less than `budget`, and returns the expected cost.
    pub fn insert(&mut self, task: TaskId, budget: f64) -> Option<f64> {
        let mut refused = Vec::new();
        loop {
            self.gather(task);
            let mut best: Option<Quote> = None;
            for index in 0..self.offers.vehicles.len() {
                let vehicle = self.offers.vehicles[index];
                if !refused.contains(&vehicle) {
                    best = self.quote(task, vehicle, best.map_or(budget, |best| best.cost)).or(best);
                }
            }
            let opening = self.cheapest_opening(task, best.map_or(budget, |best| best.cost));
            if let Some((depot, rhythm, cost)) = opening {
                return [rhythm, RhythmId::PLAIN].iter().any(|&rhythm| self.open(task, depot, rhythm)).then_some(cost);
            }
            let quote = best?;
            if self.accept(task, quote) {
                return Some(quote.cost);
            }
            refused.push(quote.vehicle);
        }
    }

    /// Collects offers from the legs beside the nearest placed tasks, and from those to and from nearby depots.
    fn gather(&mut self, task: TaskId) {
        let (schedule, offers, workload) = (&mut self.schedule, &mut self.offers, self.workload);
        offers.begin(schedule, task);
        // Now and then a neighbour is overlooked, so that the search does not always rebuild what it just removed.
        let mut blinks: u64 = (0..self.blink).fold(!0, |bits, _| bits & self.rng.random::<u64>());
        let mut found = 0;
        for &other in &workload.near[task] {
            blinks = blinks.rotate_right(1);
            let mut is_placed = false;
            for visit in schedule.slots_of(other).filter(|_| blinks & 1 == 0) {
                if let Some(trip) = schedule.visits[visit].trip {
                    is_placed = true;
                    offers.consider_leg(schedule, trip, visit);
                    offers.consider_leg(schedule, trip, schedule.visits[visit].before);
                }
            }
            found += usize::from(is_placed);
            if found == self.breadth {
                break;
            }
        }
        let stop = crate::solver::workload::StopId(workload.tasks[task].stops.start);
        let nearest_depot = workload.solos(task)[0].0;
        for vehicle in schedule.vehicles.ids() {
            let state = schedule.vehicles[vehicle];
            let is_candidate = offers.vehicles.contains(&vehicle);
            if state.is_idle() || !is_candidate && state.depot != nearest_depot && found > 0 {
                continue;
            }
            if workload.rules.goal == Goal::FewestVehicles {
                offers.consider_vehicle(schedule, vehicle);
            }
            let away = workload.legs.time(workload.depot_stop(state.depot), stop);
            let mut next = state.first_trip;
            while let Some(trip) = next {
                let depot = schedule.depot_visit(trip);
                for behind in [depot, schedule.visits[depot].before] {
                    if schedule.visits[behind].leg >= away || offers.in_trip(trip).is_some() || found == 0 {
                        offers.consider_leg(schedule, trip, behind);
                    }
                }
                next = schedule.trips[trip].next;
            }
        }
        schedule.work += 10;
    }

    /// The vehicle's best price for the task, if it is below `to_beat`.
    fn quote(&mut self, task: TaskId, vehicle: VehicleId, to_beat: f64) -> Option<Quote> {
        self.schedule.work += 3;
        let (schedule, tariff, about) = (&self.schedule, &self.tariff, &self.workload.tasks[task]);
        let (state, rhythm) = (&schedule.vehicles[vehicle], schedule.rhythm(vehicle));
        if about.tied_depot.is_some_and(|depot| depot != state.depot) {
            return None;
        }
        let late_fine = tariff.fines(schedule.prices[vehicle]).0;
        let passes = rhythm.passes[about.priority];
        let mut disloyalty = 0.0;
        if state.tag.is_none() || state.tag != schedule.home(task) {
            disloyalty = tariff.loyalty.handover * about.time.float() * f64::from(passes)
                + f64::from(tariff.is_untouched(state)) * tariff.loyalty.threshold;
        }
        if state.rhythm == RhythmId::PLAIN {
            let limit = state.limit.min(self.workload.rules.single_pass_limit(about.priority));
            let rate = tariff.rate(limit);
            let base = (rate - tariff.rate(state.limit)) * state.time.float() + disloyalty;
            let price = |_: &Offer, detour: Ticks| {
                base + rate * detour.float() + late_fine * ((state.time + detour).over(limit) - state.lateness).float()
            };
            return self.best_pass(vehicle, 0, to_beat, price).map(|pass| Quote {
                vehicle,
                first_lap: 0,
                cost: pass.cost,
            });
        }

        let mut in_lap = [None; MAX_LAPS];
        (0..rhythm.laps).for_each(|lap| in_lap[lap as usize] = self.best_lap_pass(vehicle, lap, to_beat));
        let stride = rhythm.laps / passes;
        let quotes = (0..stride).filter_map(|first_lap| {
            let laps = (first_lap..rhythm.laps).step_by(stride as usize);
            let (mut detour, mut fines, mut lateness) = (Ticks::ZERO, 0.0, state.lateness);
            let (mut starts, mut count) = ([[Ticks::ZERO; 2]; MAX_LAPS], 0);
            for lap in laps {
                let pass: Pass = in_lap[lap as usize]?;
                let [a, b] =
                    pass.offers.map(|offer| offer.or(pass.offers[0]).map(|offer| self.timing_of(vehicle, lap, &offer)));
                let ((a_clock, a_slack), (b_clock, b_slack)) = (a?, b?);
                starts[count] = [a_clock + detour, b_clock + detour];
                lateness = lateness.max(pass.detour - a_slack.min(b_slack));
                (detour, fines, count) = (detour + pass.detour, fines + pass.overload_fine, count + 1);
            }
            lateness = lateness.max(detour - schedule.timing.laps[vehicle].cycle_slack);
            for (pass, need) in (0..count).flat_map(|pass| [(pass, 0), (pass, 1)]) {
                let next =
                    if pass + 1 < count { starts[pass + 1][need] } else { starts[0][need] + state.time + detour };
                lateness = lateness.max(next - starts[pass][need] - self.workload.rules.wait(about.priority, pass));
            }
            let cost = tariff.rate(state.limit) * detour.float() + late_fine * (lateness - state.lateness).float();
            Some(Quote { vehicle, first_lap, cost: cost + fines + disloyalty })
        });
        quotes.filter(|quote| quote.cost < to_beat).min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    /// Roughly when an offer's stops would be made in a vehicle with laps, and the slack there.
    fn timing_of(&self, vehicle: VehicleId, lap: u32, offer: &Offer) -> (Ticks, Ticks) {
        let timing = &self.schedule.timing;
        offer.behind.map_or(timing.laps[vehicle].ends[lap as usize], |behind| {
            let stop = self.schedule.visits[behind].stop;
            let spent = if self.schedule.is_depot(behind) {
                self.workload.method.reload
            } else {
                self.workload.stops[stop].time
            };
            (timing.clock[behind] + spent + self.workload.legs.time(stop, offer.first), timing.slack[behind])
        })
    }

    fn best_lap_pass(&self, vehicle: VehicleId, lap: u32, to_beat: f64) -> Option<Pass> {
        let state = &self.schedule.vehicles[vehicle];
        let (rate, late_fine) = (self.tariff.rate(state.limit), self.tariff.fines(self.schedule.prices[vehicle]).0);
        let timing = &self.schedule.timing;
        self.best_pass(vehicle, lap, to_beat, |offer, detour| {
            let slack = offer.behind.map_or(timing.laps[vehicle].ends[lap as usize].1, |behind| timing.slack[behind]);
            rate * detour.float() + late_fine * detour.over(slack + state.lateness).float()
        })
    }

    /// The cheapest way to meet every need of the task in one lap: in one leg, or in two, on one trip or two.
    #[inline]
    fn best_pass(
        &self,
        vehicle: VehicleId,
        lap: u32,
        to_beat: f64,
        price: impl Fn(&Offer, Ticks) -> f64,
    ) -> Option<Pass> {
        let (schedule, method) = (&self.schedule, &self.workload.method);
        let overload_fine = self.tariff.fines(schedule.prices[vehicle]).1;
        let overload = |trip: Option<TripId>, offers: &[&Offer]| {
            let (load, deadhead) =
                trip.map_or((Load::ZERO, Ticks::ZERO), |t| (schedule.trips[t].load, schedule.trips[t].deadhead));
            let (mut new_load, mut new_deadhead) =
                (load, if trip.is_some() { deadhead } else { Ticks::ZERO - method.reload });
            for offer in offers {
                let (time, added) = offer.treating(schedule);
                (new_load, new_deadhead) = (new_load + added, new_deadhead + offer.detour - time);
            }
            overload_fine * (method.overload(new_load, new_deadhead) - method.overload(load, deadhead)).float()
        };
        let (mut best, mut to_beat) = (None, to_beat);
        let mut consider = |first: &Offer, second: Option<&Offer>, fine: &dyn Fn() -> f64| {
            let detour = first.detour + second.map_or(Ticks::ZERO, |offer| offer.detour);
            let cost = price(first, detour);
            if cost < to_beat && first.exists() && second.is_none_or(Offer::exists) {
                let overload_fine = fine();
                let cost = second.map_or(cost, |offer| cost.max(price(offer, detour))) + overload_fine;
                if cost < to_beat {
                    (best, to_beat) =
                        (Some(Pass { offers: [Some(*first), second.copied()], detour, overload_fine, cost }), cost);
                }
            }
        };
        let may_add_trip = self.workload.rules.goal == Goal::FewestVehicles || schedule.vehicles[vehicle].is_idle();
        let fresh = may_add_trip.then(|| self.offers.new_trip(schedule, vehicle));
        let bidders = || {
            let in_lap = schedule.trips_of(vehicle).filter(|&trip| schedule.trips[trip].lap == lap);
            let bids = in_lap.filter_map(|trip| Some((Some(trip), self.offers.in_trip(trip)?)));
            bids.chain(fresh.as_ref().map(|bids: &Bids| (None, bids)))
        };
        for (trip, Bids { needs: [there, _], whole }) in bidders() {
            consider(whole, None, &|| overload(trip, &[whole]));
            for (other, Bids { needs: [_, back], .. }) in bidders().take_while(|_| there.exists()) {
                if trip != other || trip.is_none() {
                    consider(there, Some(back), &|| overload(trip, &[there]) + overload(other, &[back]));
                } else if there.behind != back.behind {
                    consider(there, Some(back), &|| overload(trip, &[there, back]));
                }
            }
        }
        best
    }

    /// Carries out a quote, unless it turns out to break a limit that may not be broken.
    fn accept(&mut self, task: TaskId, Quote { vehicle, first_lap, .. }: Quote) -> bool {
        let (state, rhythm) = (self.schedule.vehicles[vehicle], self.schedule.rhythm(vehicle));
        let stride = rhythm.laps / rhythm.passes[self.workload.tasks[task].priority];
        let laps = (first_lap..rhythm.laps).step_by(stride as usize);
        let mut passes = [None; MAX_LAPS];
        for lap in laps.clone() {
            passes[lap as usize] = if state.rhythm == RhythmId::PLAIN {
                let limit = state.limit.min(self.workload.rules.single_pass_limit(self.workload.tasks[task].priority));
                let (rate, late_fine) = (self.tariff.rate(limit), self.tariff.fines(self.schedule.prices[vehicle]).0);
                let price = |_: &Offer, detour: Ticks| {
                    rate * detour.float() + late_fine * (state.time + detour).over(limit).float()
                };
                self.best_pass(vehicle, lap, f64::INFINITY, price)
            } else {
                self.best_lap_pass(vehicle, lap, f64::INFINITY)
            };
        }
        let excess = self.passes.excess(&mut self.schedule, vehicle);
        for lap in laps {
            for offer in passes[lap as usize].iter().flat_map(|pass| pass.offers).flatten() {
                let behind = offer.behind.unwrap_or_else(|| self.schedule.open_trip(vehicle, lap));
                let first = self.schedule.insert(offer.first, behind);
                offer.second.map(|second| self.schedule.insert(second, first));
            }
        }
        if self.tariff.strict {
            self.schedule.time_laps(vehicle);
        }
        let now = &self.schedule.vehicles[vehicle];
        debug_assert!(
            state.rhythm != RhythmId::PLAIN || Some(now.time - state.time) == passes[0].map(|pass| pass.detour),
            "the predicted detour is the real one"
        );
        let is_worse = self.tariff.strict && (now.lateness > state.lateness || now.overload > state.overload);
        let is_kept = !is_worse && self.passes.excess(&mut self.schedule, vehicle) <= excess;
        if !is_kept {
            self.schedule.remove_task(task);
        }
        is_kept
    }

    /// The depot and rhythm of the cheapest new vehicle for a task, if that is allowed and costs less than `to_beat`.
    fn cheapest_opening(&self, task: TaskId, to_beat: f64) -> Option<(DepotId, RhythmId, f64)> {
        let (workload, tariff, solos) = (self.workload, &self.tariff, self.workload.solos(task));
        if tariff.vehicle + solos[0].1.float() / 16.0 >= to_beat || self.schedule.fleet() >= tariff.fleet {
            return None;
        }
        let priority = workload.tasks[task].priority;
        let mut rate = (RhythmId::PLAIN, tariff.rate(workload.rules.single_pass_limit(priority)));
        for (id, rhythm) in workload.rhythms.entries().skip(1) {
            let other = tariff.rate(rhythm.cycle) * f64::from(rhythm.passes[priority]);
            if other < rate.1 && workload.rules.wait(priority, 0) > workload.rules.shift {
                rate = (id, other);
            }
        }
        let price = |&(depot, time): &(DepotId, Ticks)| {
            let overflow = if tariff.room(&self.schedule, depot) > 0 { 0.0 } else { tariff.overflow() };
            (depot, rate.0, tariff.vehicle + rate.1 * time.float() + overflow)
        };
        solos.iter().map(price).filter(|opening| opening.2 < to_beat).min_by(|a, b| a.2.total_cmp(&b.2))
    }

    fn open(&mut self, task: TaskId, depot: DepotId, rhythm: RhythmId) -> bool {
        let home = self.schedule.home(task);
        let is_free = self.schedule.vehicles.iter().any(|vehicle| vehicle.tag == home && vehicle.is_idle());
        let vehicle = self.schedule.idle_vehicle(home.filter(|_| is_free));
        self.schedule.station(vehicle, depot, rhythm);
        self.schedule.timing.forget(vehicle);
        self.schedule.time_laps(vehicle);
        let was_strict = std::mem::replace(&mut self.tariff.strict, true);
        let is_open = self.accept(task, Quote { vehicle, first_lap: 0, cost: FORBIDDEN });
        self.tariff.strict = was_strict;
        is_open
    }
}
