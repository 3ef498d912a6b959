//! Changes the order of a vehicle's trips, cuts one in two, or joins two and cuts them afresh. Each then loads at the best depot on its way.

use rand::RngExt;

use super::Move;
use crate::solver::quantities::Load;
use crate::solver::route::Trip;
use crate::solver::search::state::{Schedule, State, VehicleId};
use crate::solver::workload::{StopId, TaskId, are_compatible};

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
                let mut joined = std::mem::take(&mut trips[other].stops);
                let at = 1 + trips[index].stops.iter().position(|&own| own == stop)?;
                if let Some(start) = (0..joined.len()).min_by_key(|&start| workload.distance(stop, joined[start])) {
                    joined.rotate_left(start);
                }
                trips[index].stops.splice(at..at, joined);
                if let Some(at) = best_cut(state.schedule(), vehicle, &trips[index]) {
                    cut(&mut trips, index, at);
                }
            }
            3 => {
                let at = trips[index].stops.iter().position(|&own| own == stop)?;
                cut(&mut trips, index, at);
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

fn cut(trips: &mut Vec<Trip>, index: usize, at: usize) {
    let rest = Trip { stops: trips[index].stops.split_off(at), ..trips[index] };
    trips.insert(index + 1, rest);
}

/// For a trip of more than one load, the place nearest to a store at which it falls into two that fit.
fn best_cut(schedule: &Schedule, vehicle: VehicleId, trip: &Trip) -> Option<usize> {
    let (workload, kind, stops) = (schedule.driven(vehicle), schedule.kind(vehicle), &trip.stops);
    let limit = kind.capacities[trip.material(&workload)?].limit;
    let load = |&stop: &StopId| workload.stops[stop].load(kind);
    let (total, mut carried) = (stops.iter().map(load).sum::<Load>(), Load::ZERO);
    let fits = |&at: &usize| {
        carried += load(&stops[at - 1]);
        total > limit && carried <= limit && total - carried <= limit
    };
    let detour = |&at: &usize| {
        let (from, to) = (stops[at - 1], stops[at]);
        let store = workload.depot_stop(schedule.store_for(vehicle, workload.stops[to].task, from, to));
        workload.legs.time(from, store) + workload.legs.time(store, to) - workload.legs.time(from, to)
    };
    (1..stops.len()).filter(fits).min_by_key(detour)
}
