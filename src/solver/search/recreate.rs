//! Puts a task back where it costs least.

use rand::RngExt;

use super::Search;
use super::quote::Quoter;
use super::schedule::{Vehicle, VehicleId};
use super::tariff::FORBIDDEN;
use crate::ids::DepotId;
use crate::solver::problem::Goal;
use crate::solver::quantities::Ticks;
use crate::solver::rhythm::RhythmId;
use crate::solver::workload::{StopId, TaskId};

/// A task is tried beside this many of the nearest placed tasks, each overlooked with a chance of 2^-BLINK_BITS.
const NEIGHBOURS_TRIED: usize = 6;
const BLINK_BITS: u32 = 5;
/// Up to this many tasks, there is time to try this many neighbours.
const SMALL_WORKLOAD: (usize, usize) = (100, 16);

impl Search<'_> {
    /// Inserts a task if that is expected to cost less than `budget`, and returns the expected cost.
    pub fn insert(&mut self, task: TaskId, budget: f64) -> Option<f64> {
        let mut refused = Vec::new();
        loop {
            self.gather(task);
            let (mut cheapest, mut cost) = (None, budget);
            for &vehicle in self.offers.vehicles.iter().filter(|vehicle| !refused.contains(*vehicle)) {
                let quoter = Quoter::new(&self.schedule, &self.tariff, &self.offers, task, vehicle);
                if let Some(price) = quoter.quote(cost, &mut self.chosen) {
                    (cheapest, cost) = (Some(vehicle), price);
                }
            }
            self.schedule.work += 4 * self.offers.vehicles.len() as u64;
            if let Some((depot, rhythm, cost)) = self.cheapest_opening(task, cost) {
                return self.open(task, depot, rhythm).then_some(cost);
            }
            if self.accept(task, cheapest?) {
                return Some(cost);
            }
            refused.extend(cheapest);
        }
    }

    /// Collects offers from the legs beside the nearest placed tasks, and from those to and from nearby depots.
    fn gather(&mut self, task: TaskId) {
        let (schedule, offers, workload) = (&mut self.schedule, &mut self.offers, self.workload);
        offers.begin(schedule, task);
        // Now and then a neighbour is overlooked, so that the search does not always rebuild what it just removed.
        let mut blinks: u64 = (0..BLINK_BITS).fold(!0, |bits, _| bits & self.rng.random::<u64>());
        let enough = if workload.tasks.len() <= SMALL_WORKLOAD.0 { SMALL_WORKLOAD.1 } else { NEIGHBOURS_TRIED };
        let mut found = 0;
        for &other in &workload.near[task] {
            blinks = blinks.rotate_right(1);
            let mut is_placed = false;
            for visit in schedule.slots_of(other).filter(|_| blinks & 1 == 0) {
                if let Some(trip) = schedule.visits[visit].trip {
                    is_placed = true;
                    for behind in [visit, schedule.visits[visit].before] {
                        offers.consider_leg(schedule, trip, behind);
                    }
                }
            }
            found += usize::from(is_placed);
            if found == enough {
                break;
            }
        }
        let stop = StopId(workload.tasks[task].stops.start);
        if found == 0 || self.rng.random_ratio(1, 3) {
            let solos = &workload.solos(task)[..if found == 0 { workload.solos(task).len() } else { 1 }];
            let is_near = |vehicle: &Vehicle| !vehicle.is_idle() && solos.iter().any(|solo| solo.0 == vehicle.depot);
            let is_remote = found == 0 && self.tariff.fleet < usize::MAX && !schedule.vehicles.iter().any(is_near);
            for vehicle in schedule.vehicles.ids() {
                let state = &schedule.vehicles[vehicle];
                let Some(trip) = state.first_trip.filter(|_| is_remote || is_near(state)) else { continue };
                // A vehicle that cannot add a trip is of use only if the task may lie on its way.
                let depot = &schedule.visits[schedule.depot_visit(trip)];
                let is_on_the_way =
                    || depot.leg.max(schedule.visits[depot.before].leg) >= workload.legs.time(depot.stop, stop);
                if found == 0 || workload.rules.goal == Goal::FewestVehicles || is_on_the_way() {
                    offers.consider_vehicle(schedule, vehicle);
                }
            }
        }
        for index in 0..offers.vehicles.len() {
            let state = &schedule.vehicles[offers.vehicles[index]];
            let (away, mut next) = (workload.legs.time(workload.depot_stop(state.depot), stop), state.first_trip);
            while let Some(trip) = next {
                let depot = schedule.depot_visit(trip);
                for behind in [depot, schedule.visits[depot].before] {
                    if schedule.visits[behind].leg >= away || found == 0 {
                        offers.consider_leg(schedule, trip, behind);
                    }
                }
                next = schedule.trips[trip].next;
            }
        }
        schedule.work += 10;
    }

    /// Carries out the chosen passes, unless they turn out to break a limit that may not be broken.
    fn accept(&mut self, task: TaskId, vehicle: VehicleId) -> bool {
        let before = self.schedule.vehicles[vehicle];
        let excess = self.passes.excess(&mut self.schedule, vehicle);
        for pass in &self.chosen {
            for offer in pass.offers.into_iter().filter(|offer| offer.exists()) {
                let choice = self.offers.choice(offer);
                let behind = offer.behind().unwrap_or_else(|| self.schedule.open_trip(vehicle, pass.lap));
                let first = self.schedule.insert(choice.first, behind);
                choice.second.map(|second| self.schedule.insert(second, first));
            }
        }
        if self.tariff.strict {
            self.schedule.time_laps(vehicle);
        }
        let now = &self.schedule.vehicles[vehicle];
        debug_assert_eq!(
            now.time - before.time,
            self.chosen.iter().map(|pass| pass.detour).sum(),
            "the predicted detour"
        );
        let is_worse = self.tariff.strict && (now.lateness > before.lateness || now.overload > before.overload);
        let is_kept = !is_worse && self.passes.excess(&mut self.schedule, vehicle) <= excess;
        if !is_kept {
            self.schedule.remove_task(task);
        }
        is_kept
    }

    /// The depot and rhythm of the cheapest new vehicle for a task, if that is allowed and costs less than `to_beat`.
    fn cheapest_opening(&self, task: TaskId, to_beat: f64) -> Option<(DepotId, RhythmId, f64)> {
        let (workload, tariff, solos) = (self.workload, &self.tariff, self.workload.solos(task));
        let (priority, plain_limit) = (workload.tasks[task].priority, workload.tasks[task].single_pass_limit);
        let mut rate = (RhythmId::PLAIN, tariff.rate(plain_limit));
        for (id, rhythm) in workload.rhythms.entries().filter(|(_, rhythm)| rhythm.shifts > 1) {
            let other = tariff.rate(rhythm.cycle) * f64::from(rhythm.passes[priority]);
            if other < rate.1 {
                rate = (id, other);
            }
        }
        if tariff.vehicle + rate.1 * solos[0].1.float() >= to_beat || self.schedule.fleet() >= tariff.fleet {
            return None;
        }
        let price = |&(depot, time): &(DepotId, Ticks)| {
            let overflow = if tariff.room(&self.schedule, depot) > 0 { 0.0 } else { tariff.overflow };
            (depot, rate.0, tariff.vehicle + rate.1 * time.float() + overflow)
        };
        solos.iter().map(price).filter(|opening| opening.2 < to_beat).min_by(|a, b| a.2.total_cmp(&b.2))
    }

    fn open(&mut self, task: TaskId, depot: DepotId, rhythm: RhythmId) -> bool {
        let home = self.schedule.home(task);
        let is_free = self.schedule.vehicles.iter().any(|vehicle| vehicle.tag == home && vehicle.is_idle());
        let vehicle = self.schedule.idle_vehicle(home.filter(|_| is_free));
        self.schedule.station(vehicle, depot, rhythm);
        self.schedule.time_laps(vehicle);
        let was_strict = std::mem::replace(&mut self.tariff.strict, true);
        let quoter = Quoter::new(&self.schedule, &self.tariff, &self.offers, task, vehicle);
        let is_open = quoter.quote(FORBIDDEN / 2.0, &mut self.chosen).is_some() && self.accept(task, vehicle);
        self.tariff.strict = was_strict;
        is_open || self.open_any_way(task, vehicle, depot)
    }

    /// The quickest way to do a task may be too long in km, or pass a road too often, where a slower one is legal.
    fn open_any_way(&mut self, task: TaskId, vehicle: VehicleId, depot: DepotId) -> bool {
        let (stops, about) = (&self.workload.stops, &self.workload.tasks[task]);
        let services = || about.stops.clone().map(StopId);
        let mut ways: Vec<Vec<Vec<StopId>>> = Vec::new();
        for first in services() {
            ways.extend((about.needs.len() == 1).then(|| vec![vec![first]]));
            for second in services().filter(|&second| stops[second].need != stops[first].need) {
                ways.extend([vec![vec![first, second]], vec![vec![first], vec![second]]]);
            }
        }
        ways.iter().any(|trips| {
            self.schedule.station(vehicle, depot, RhythmId::PLAIN);
            trips.iter().for_each(|trip| self.schedule.add_trip(vehicle, 0, trip));
            let is_legal =
                self.schedule.vehicles[vehicle].is_legal() && self.passes.excess(&mut self.schedule, vehicle) == 0;
            if !is_legal {
                self.schedule.remove_task(task);
            }
            is_legal
        })
    }
}
