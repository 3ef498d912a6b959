//! Orders a window of one trip afresh, or all of it, by pairing and patching.

use rand::RngExt;

use super::Move;
use super::circuits::Circuits;
use crate::solver::quantities::Ticks;
use crate::solver::search::state::State;
use crate::solver::workload::{StopId, TaskId};

/// Patching a whole trip loses much, so windows are the rule.
const WHOLE_TRIP_CHANCE: f64 = 0.1;
/// In services: the most that is added to a pairing, so that the same window can come out differently.
const PAIRING_NOISE: f64 = 0.3;

#[derive(Default)]
pub struct PairAndPatch {
    circuits: Circuits,
    stops: Vec<StopId>,
}

impl Move for PairAndPatch {
    fn name(&self) -> &'static str {
        "pair_and_patch"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, threshold: f64) -> Option<()> {
        let (_, trip) = state.random_visit(seed)?;
        let schedule = state.schedule();
        let workload = &schedule.driven(schedule.driver(trip));
        let before = schedule.weight(trip);
        self.circuits.load(workload, schedule.ends(trip), schedule.stops_of(trip));
        if state.rng().random_bool(WHOLE_TRIP_CHANCE) {
            self.circuits.open_all();
        } else {
            let size = state.rng().random_range(6..=workload.near[seed].len().max(6));
            for &task in [seed].iter().chain(workload.near[seed].iter().take(size)) {
                self.circuits.open_around(workload, task);
            }
        }
        let noise = Ticks((state.rng().random::<f64>() * PAIRING_NOISE * workload.grain) as i64);
        let added = self.circuits.solve(workload, noise, state.rng()) - before;
        state.schedule().count_work(self.circuits.take_work());
        if added == Ticks::ZERO || added.float() >= threshold {
            return None;
        }
        self.stops.clear();
        self.stops.extend(self.circuits.stops());
        state.schedule_mut().reorder(trip, &self.stops);
        Some(())
    }
}
