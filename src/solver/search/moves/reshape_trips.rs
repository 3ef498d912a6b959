//! Changes the order of a vehicle's trips, cuts one in two or joins two. Each then loads at the best depot on its way.

use rand::RngExt;

use super::Move;
use crate::solver::route::Trip;
use crate::solver::search::state::State;
use crate::solver::workload::{TaskId, are_compatible};

pub struct ReshapeTrips;

impl Move for ReshapeTrips {
    fn name(&self) -> &'static str {
        "reshape_trips"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        let (visit, trip) = state.random_visit(seed)?;
        let (schedule, workload) = (state.schedule(), state.workload());
        let (vehicle, stop) = (schedule.driver(trip), schedule.visits()[visit].stop);
        let (index, mut trips) =
            (schedule.trips_of(vehicle).position(|other| other == trip)?, schedule.route(vehicle).trips);
        let other = state.rng().random_range(0..trips.len());
        let is_same_lap = trips[other].lap == trips[index].lap;
        match state.rng().random_range(0..5) {
            0 | 1 if is_same_lap => {
                let moved = trips.remove(index);
                trips.insert(other, moved);
            }
            2 if is_same_lap && other != index => {
                are_compatible(trips[index].material(workload), trips[other].material(workload)).then_some(())?;
                let joined = std::mem::take(&mut trips[other].stops);
                trips[index].stops.extend(joined);
            }
            3 => {
                let at = trips[index].stops.iter().position(|&own| own == stop)?;
                let rest = Trip { stops: trips[index].stops.split_off(at), ..trips[index] };
                trips.insert(index + 1, rest);
            }
            _ => workload.reverse(&mut trips[index].stops),
        }
        let route = state.schedule_mut().clear_vehicle(vehicle);
        for trip in &trips {
            state.schedule_mut().add_trip(vehicle, trip.lap, &trip.stops);
        }
        state.remove_broken(&Vec::from_iter(route.stops()))
    }
}
