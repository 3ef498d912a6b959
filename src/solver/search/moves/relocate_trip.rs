//! Gives a trip to a vehicle nearby, or to another lap, and sometimes takes one back.

use rand::RngExt;

use super::{Move, read};
use crate::solver::search::state::State;
use crate::solver::workload::{StopId, TaskId};

#[derive(Default)]
pub struct RelocateTrip {
    first: Vec<StopId>,
    second: Vec<StopId>,
}

impl Move for RelocateTrip {
    fn name(&self) -> &'static str {
        "relocate_trip"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        let (a, trip_a) = state.random_visit(seed)?;
        let (b, trip_b) = state.visit_nearby_where(seed, |_, trip| trip != trip_a)?;
        let schedule = state.schedule();
        let [giver, taker] = [trip_a, trip_b].map(|trip| schedule.driver(trip));
        let Self { first, second } = self;
        read(schedule, trip_a, a, first);
        read(schedule, trip_b, b, second);
        schedule.driven(taker).rotate(first, schedule.trips()[trip_b].depot);
        schedule.driven(giver).rotate(second, schedule.trips()[trip_a].depot);
        let laps = schedule.pattern(taker).laps;
        if state.rng().random_ratio(1, 2) {
            return state.rewrite([trip_a, trip_b], [second, first]);
        }
        let lap = state.rng().random_range(0..laps);
        state.schedule_mut().clear_trip(trip_a);
        state.schedule_mut().add_trip(taker, lap, first);
        state.remove_broken(first)
    }
}
