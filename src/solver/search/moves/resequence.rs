//! Shortens one trip by double bridges and 2-opt. This removes U-turns and untangles one-way streets.

use super::Move;
use crate::solver::quantities::Ticks;
use crate::solver::search::state::{SPLICE_NEIGHBOURS, State, Tour};
use crate::solver::workload::{AsDriven, TaskId};

#[derive(Default)]
pub struct Resequence {
    tour: Tour,
}

impl Move for Resequence {
    fn name(&self) -> &'static str {
        "resequence"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        let (_, trip) = state.random_visit(seed)?;
        let schedule = state.schedule();
        let workload = &schedule.driven(schedule.driver(trip));
        self.tour.load(workload, schedule.ends(trip), schedule.stops_of(trip));
        let mut is_changed = false;
        for leg in 0..self.tour.stops().len() - 1 {
            state.schedule().count_work(1);
            if self.tour.join(workload, leg, leg + 1) > Ticks::ZERO {
                is_changed |= self.shorten(state, workload, leg);
            }
        }
        if !is_changed {
            return None;
        }
        state.schedule_mut().refill([trip], [self.tour.inner()]);
        // A truck may fit a road in one direction only.
        state.remove_broken(self.tour.inner())
    }
}

impl Resequence {
    /// Tries to shorten one leg, and returns whether the tour changed.
    fn shorten(&mut self, state: &mut State, workload: &AsDriven, leg: usize) -> bool {
        let tour = &mut self.tour;
        let (mut starts, mut count) = ([0; 2 * SPLICE_NEIGHBOURS], 0);
        for (slot, start) in starts.iter_mut().zip(tour.near(workload, leg)) {
            *slot = start;
            count += 1;
        }
        let here = tour.join(workload, leg, leg + 1);
        let (mut best, mut least) = (None, Ticks::ZERO);
        for &start in &starts[..count] {
            state.schedule().count_work(2);
            if start != leg && tour.try_reversal(workload, [leg, start]) {
                return true;
            }
            if start != leg && start != leg + 1 && tour.join(workload, leg, start) < here {
                let mut tried = 0;
                tour.splices(workload, [leg, start - 1], state.rng(), |splice, added| {
                    tried += 1;
                    if added < least {
                        (best, least) = (Some(splice), added);
                    }
                });
                state.schedule().count_work(tried);
            }
        }
        let Some(splice) = best else { return false };
        tour.apply(splice);
        true
    }
}
