//! Has two laps exchange what they do after a road that both treat. That evens out the waits, and costs no time.

use rand::RngExt;

use super::{Move, exchange, read};
use crate::solver::search::state::State;
use crate::solver::workload::{StopId, TaskId};

#[derive(Default)]
pub struct SwapLaps {
    first: Vec<StopId>,
    second: Vec<StopId>,
}

impl Move for SwapLaps {
    fn name(&self) -> &'static str {
        "swap_laps"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        let (mut a, trip_a) = state.random_visit(seed)?;
        let is_to_the_end = state.rng().random_ratio(1, 2);
        let (schedule, visits) = (state.schedule(), state.schedule().visits());
        let vehicle = schedule.driver(trip_a);
        if schedule.pattern(vehicle).laps == 1 {
            return None;
        }
        let again = |stop: StopId, not_in| {
            let mut others = schedule.visits_to(schedule.workload().stops[stop].task);
            others.find(|&(other, trip)| trip != not_in && visits[other].stop == stop)
        };
        let (b, trip_b) = loop {
            if schedule.is_depot(a) {
                return None;
            }
            match again(visits[a].stop, trip_a) {
                Some(twin) if visits[twin.0].to != visits[a].to => break twin,
                _ => a = visits[a].before,
            }
        };
        let Self { first, second } = self;
        let starts = [read(schedule, trip_a, a, first), read(schedule, trip_b, b, second)];
        let until_repeated = |stops: &[StopId], start: usize, trip| {
            let own = stops[start..].iter().take_while(|&&stop| is_to_the_end || again(stop, trip).is_none());
            start..start + own.count()
        };
        let (from_a, from_b) = (until_repeated(first, starts[0], trip_a), until_repeated(second, starts[1], trip_b));
        exchange(first, from_a, second, from_b);
        state.rewrite([trip_a, trip_b], [first, second])
    }
}
