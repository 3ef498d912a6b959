//! Gives a vehicle another visit pattern. Each new lap follows an old one, less the roads that can skip it.

use rand::RngExt;

use super::Move;
use crate::ids::Id;
use crate::solver::search::state::{State, VehicleId};
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{StopId, TaskId};

pub struct ChangePattern;

impl Move for ChangePattern {
    fn name(&self) -> &'static str {
        "change_pattern"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        let (vehicle, workload) = (state.schedule().vehicle_of(seed)?, state.workload());
        let patterns = &workload.kinds[state.schedule().vehicle(vehicle).station.kind].patterns;
        let id = PatternId::new(state.rng().random_range(0..patterns.len()));
        if id == state.schedule().vehicle(vehicle).pattern || patterns[id].repeats() && !state.terms().allows_laps {
            return None;
        }
        Self::apply(state, vehicle, id)
    }
}

impl ChangePattern {
    pub fn apply(state: &mut State, vehicle: VehicleId, id: PatternId) -> Option<()> {
        let (workload, before) = (state.workload(), *state.schedule().vehicle(vehicle));
        let (old, new) = (state.schedule().pattern(vehicle), &workload.kinds[before.station.kind].patterns[id]);
        let route = state.schedule_mut().clear_vehicle(vehicle);
        state.schedule_mut().station(vehicle, route.station, id);
        // An old cycle that is too long to repeat in every new lap is spread over several.
        let lap_time = new.cycle.float() / f64::from(new.laps);
        let spread =
            ((before.time.float() / lap_time - 0.2).ceil() as u32).clamp(1, new.laps).max(old.laps.min(new.laps));
        let (mut passed, total) = (0, route.stop_count() as u32);
        for trip in &route.trips {
            let middle = passed + trip.stops.len() as u32 / 2;
            passed += trip.stops.len() as u32;
            let first_lap = if old.laps == 1 { middle * spread / total } else { trip.lap * spread / old.laps };
            let phase = state.rng().random_range(0..new.laps);
            for (repeat, lap) in (0..).zip((first_lap..new.laps).step_by(spread as usize)) {
                let is_due = |&stop: &StopId| {
                    let treatments = new.passes[workload.task_of(stop).duty.priority];
                    (repeat + phase).is_multiple_of((new.laps / spread / treatments).max(1))
                };
                let stops: Vec<_> = trip.stops.iter().copied().filter(is_due).collect();
                state.schedule_mut().add_trip(vehicle, lap, &stops);
            }
        }
        state.remove_broken(&Vec::from_iter(route.stops()))
    }
}
