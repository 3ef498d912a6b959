//! Has a vehicle work from another depot near its roads.

use rand::seq::IndexedRandom;

use super::Move;
use crate::solver::search::state::State;
use crate::solver::workload::TaskId;

pub struct ChangeDepot;

impl Move for ChangeDepot {
    fn name(&self) -> &'static str {
        "change_depot"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        let (vehicle, workload) = (state.schedule().vehicle_of(seed)?, state.workload());
        // Where depots fill up, a further one may be the only one with room.
        let choices = if state.terms().quotas.is_some() { 8 } else { 3 };
        let round_trips = workload.round_trips(seed);
        let depot = round_trips[..round_trips.len().min(choices)].choose(state.rng())?.depot;
        let schedule = state.schedule_mut();
        if depot == schedule.vehicle(vehicle).depot {
            return None;
        }
        let mut route = schedule.clear_vehicle(vehicle);
        schedule.station(vehicle, depot, route.pattern);
        for trip in &mut route.trips {
            workload.rotate(&mut trip.stops, depot);
            schedule.add_trip(vehicle, trip.lap, &trip.stops);
        }
        state.remove_broken(&Vec::from_iter(route.stops()))
    }
}
