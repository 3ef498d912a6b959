//! Has a vehicle work from another depot near its roads.

use rand::seq::IteratorRandom;

use super::Move;
use crate::solver::problem::Station;
use crate::solver::search::state::State;
use crate::solver::workload::TaskId;

pub struct ChangeDepot;

impl Move for ChangeDepot {
    fn name(&self) -> &'static str {
        "change_depot"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        let (vehicle, workload) = (state.schedule().vehicle_of(seed)?, state.workload());
        let old = state.schedule().vehicle(vehicle).station;
        // Where depots fill up, a further one may be the only one with room.
        let choices = if state.schedule().census().quotas().is_some() { 8 } else { 3 };
        let homes = workload.round_trips(seed).iter().map(|trip| trip.station).filter(|other| other.kind == old.kind);
        let station @ Station { depot, .. } = homes.take(choices).choose(state.rng()).filter(|&new| new != old)?;
        let schedule = state.schedule_mut();
        let mut route = schedule.clear_vehicle(vehicle);
        schedule.station(vehicle, station, route.pattern);
        for trip in &mut route.trips {
            if trip.depot == old.depot {
                schedule.driven(vehicle).rotate(&mut trip.stops, depot);
            }
            schedule.add_trip(vehicle, trip.lap, &trip.stops);
        }
        state.remove_broken(&Vec::from_iter(route.stops()))
    }
}
