//! Adjacent string removal: the ruin half of SISR (Christiaens and Vanden Berghe).

use rand::RngExt;

use super::Move;
use crate::solver::search::parameters::Parameters;
use crate::solver::search::state::{State, TripId, VisitId};
use crate::solver::workload::TaskId;

#[derive(Default)]
pub struct Ruin {
    ruined: Vec<TripId>,
}

impl Move for Ruin {
    fn name(&self) -> &'static str {
        "ruin"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        const MOST_RETRIED: usize = 12;
        let &Parameters { max_strings, max_string_length, .. } = state.parameters();
        let strings = state.rng().random_range(1..=max_strings);
        let may_repeat_trip = state.rng().random_ratio(1, 2);
        self.ruined.clear();
        for &task in [seed].iter().chain(&state.workload().near[seed]) {
            let Some((visit, trip)) = state.random_visit(task) else {
                if state.terms().prizes.is_some()
                    && state.removed().len() < MOST_RETRIED
                    && state.unassigned().contains(task)
                {
                    state.mark(task);
                }
                continue;
            };
            if state.removed().contains(&task) || !may_repeat_trip && self.ruined.contains(&trip) {
                continue;
            }
            let visits = state.schedule().trips()[trip].visits;
            let longest = (visits / 12).clamp(max_string_length, 2 * max_string_length).min(visits);
            let length = state.rng().random_range(1..=longest);
            mark_string(state, visit, length);
            self.ruined.push(trip);
            if self.ruined.len() == strings {
                break;
            }
        }
        state.remove_marked();
        (!state.removed().is_empty()).then_some(())
    }
}

/// Marks `length` visits around one, sometimes sparing a few in the middle.
fn mark_string(state: &mut State, around: VisitId, length: u32) {
    let (longest, rng) = (state.parameters().max_string_length, state.rng());
    let spared = if length > 1 && rng.random_ratio(1, 3) { rng.random_range(1..=longest) } else { 0 };
    let gap = rng.random_range(0..length) + 1;
    let mut visit = around;
    for _ in 0..rng.random_range(0..length + spared) {
        let before = state.schedule().visits()[visit].before;
        if state.schedule().is_depot(before) {
            break;
        }
        visit = before;
    }
    for step in 0..length + spared {
        if !(gap..gap + spared).contains(&step) {
            state.mark(state.schedule().task_at(visit));
        }
        // Passing the depot, a string goes on at the other end of its trip.
        visit = state.schedule().visits()[visit].after;
        if state.schedule().is_depot(visit) {
            visit = state.schedule().visits()[visit].after;
        }
    }
}
