//! Shortens one trip by double bridges and 2-opt. This removes U-turns and untangles one-way streets.

use super::Move;
use crate::solver::quantities::Ticks;
use crate::solver::search::state::{State, Tour};
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::TaskId;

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
        let (schedule, workload) = (state.schedule(), state.workload());
        let (vehicle, lap) = (schedule.driver(trip), schedule.trips()[trip].lap);
        self.tour.load(workload, schedule.visits()[schedule.depot_visit(trip)].stop, schedule.stops_of(trip));
        let mut is_changed = false;
        for leg in 0..self.tour.stops().len() - 1 {
            state.schedule().count_work(1);
            if self.tour.join(workload, leg, leg + 1) > Ticks::ZERO {
                is_changed |= self.shorten(state, leg);
            }
        }
        if !is_changed {
            return None;
        }
        state.schedule_mut().clear_trip(trip);
        state.schedule_mut().add_trip(vehicle, lap, self.tour.inner());
        Some(())
    }
}

impl Resequence {
    /// Tries to shorten one leg, and returns whether the tour changed.
    fn shorten(&mut self, state: &mut State, leg: usize) -> bool {
        let (tour, workload) = (&mut self.tour, state.workload());
        let (mut starts, mut count) = ([0; 2 * TUNING.splice_neighbours], 0);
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
