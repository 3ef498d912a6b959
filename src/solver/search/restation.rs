//! Moves that change a whole vehicle: its depot, its rhythm, or whether it works at all.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Search;
use super::schedule::VehicleId;
use super::tariff::Laps;
use crate::ids::Id;
use crate::solver::rhythm::RhythmId;
use crate::solver::route::Route;
use crate::solver::workload::TaskId;

impl Search<'_> {
    /// Empties a vehicle and returns the route that it had.
    pub fn dismiss(&mut self, vehicle: VehicleId) -> Route {
        let route = self.schedule.route(vehicle);
        while let Some(trip) = self.schedule.vehicles[vehicle].first_trip {
            self.clear(trip);
        }
        route
    }

    pub fn disband(&mut self, vehicle: VehicleId) {
        let tasks = self.dismiss(vehicle).tasks(self.workload);
        self.loose.extend(tasks);
    }

    /// Has the seed's vehicle work from another depot near the seed.
    pub fn change_depot(&mut self, seed: TaskId) -> Option<()> {
        let vehicle = self.schedule.vehicle_of(seed)?;
        let solos = self.workload.solos(seed);
        let depot = solos[..solos.len().min(if self.tariff.quotas.is_some() { 8 } else { 3 })].choose(&mut self.rng)?.0;
        if depot == self.schedule.vehicles[vehicle].depot {
            return None;
        }
        let mut route = self.dismiss(vehicle);
        self.schedule.station(vehicle, depot, route.rhythm);
        for trip in &mut route.trips {
            self.rotate(&mut trip.stops, depot);
            self.schedule.add_trip(vehicle, trip.lap, &trip.stops);
        }
        route.trips.iter().try_for_each(|trip| self.mend(&trip.stops))
    }

    /// Gives the seed's vehicle another rhythm. Each new lap follows an old one, less the roads that can skip it.
    pub fn change_rhythm(&mut self, seed: TaskId) -> Option<()> {
        let (vehicle, workload) = (self.schedule.vehicle_of(seed)?, self.workload);
        let id = RhythmId::new(self.rng.random_range(0..workload.rhythms.len()));
        let (old, new, state) = (self.schedule.rhythm(vehicle), &workload.rhythms[id], self.schedule.vehicles[vehicle]);
        if id == state.rhythm || new.repeats() && self.tariff.laps == Laps::OneAShift {
            return None;
        }
        let route = self.dismiss(vehicle);
        self.schedule.station(vehicle, route.depot, id);
        // An old cycle that is too long to repeat in every new lap is spread over several.
        let lap_time = new.cycle.float() / f64::from(new.laps);
        let spread =
            ((state.time.float() / lap_time - 0.2).ceil() as u32).clamp(1, new.laps).max(old.laps.min(new.laps));
        let mut elapsed = 0;
        let total = route.stops().count() as u32;
        for trip in &route.trips {
            let middle = elapsed + trip.stops.len() as u32 / 2;
            elapsed += trip.stops.len() as u32;
            let first_lap = if old.laps == 1 { middle * spread / total } else { trip.lap * spread / old.laps };
            let turn = self.rng.random_range(0..new.laps);
            for (repeat, lap) in (0..).zip((first_lap..new.laps).step_by(spread as usize)) {
                let is_due = |stop: &_| {
                    let passes = new.passes[workload.tasks[workload.stops[*stop].task].priority];
                    (repeat + turn).is_multiple_of((new.laps / spread / passes).max(1))
                };
                let stops: Vec<_> = trip.stops.iter().copied().filter(is_due).collect();
                self.schedule.add_trip(vehicle, lap, &stops);
            }
        }
        route.trips.iter().try_for_each(|trip| self.mend(&trip.stops))
    }
}
