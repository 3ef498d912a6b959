//! 2-opt* (Potvin and Rousseau): joins the head of each of two trips to the other's tail or, reversed, to its head.

use std::ops::Range;

use rand::RngExt;

use super::Move;
use crate::model::ids::Id;
use crate::solver::search::state::{Schedule, State, TripId, VisitId};
use crate::solver::workload::{StopId, TaskId};

#[derive(Default)]
pub struct TwoOptStar {
    first: Vec<StopId>,
    second: Vec<StopId>,
}

impl Move for TwoOptStar {
    fn name(&self) -> &'static str {
        "two_opt_star"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, threshold: f64) -> Option<()> {
        let (a, trip_a) = state.random_visit(seed)?;
        let (near, trip_b) = state.visit_nearby(seed, trip_a)?;
        let reverses = state.rng().random_ratio(1, 2);
        let (schedule, workload, visits) = (state.schedule(), state.workload(), state.schedule().visits());
        let b = if reverses { near } else { visits[near].before };
        // A depot is the same either way round.
        let turned = |stop: StopId| workload.stops.get(stop.index()).map_or(Some(stop), |about| about.opposite);
        let [own, other] = [trip_a, trip_b].map(|trip| schedule.driven(schedule.driver(trip)).legs);
        let joins = if reverses {
            own.time(visits[a].stop, turned(visits[b].stop)?) + other.time(turned(visits[a].to)?, visits[b].to)
        } else {
            own.time(visits[a].stop, visits[b].to) + other.time(visits[b].stop, visits[a].to)
        };
        if (joins - visits[a].leg - visits[b].leg).float() > threshold {
            return None;
        }
        let Self { first, second } = self;
        let (cut_a, cut_b) = (read(schedule, trip_a, a, first), read(schedule, trip_b, b, second));
        let (tail, other) = (cut_a..first.len(), if reverses { 0..cut_b } else { cut_b..second.len() });
        if reverses {
            workload.reverse(&mut first[tail.clone()]);
            workload.reverse(&mut second[other.clone()]);
        }
        exchange(first, tail, second, other);
        state.rewrite([trip_a, trip_b], [first, second])
    }
}

/// Copies a trip's stops, and returns how many come up to and including a visit.
fn read(schedule: &Schedule, trip: TripId, up_to: VisitId, stops: &mut Vec<StopId>) -> usize {
    stops.clear();
    stops.extend(schedule.stops_of(trip));
    schedule.visits_of(trip).position(|visit| visit == up_to).map_or(0, |index| index + 1)
}

/// Exchanges two ranges of any lengths between two lists.
fn exchange(a: &mut Vec<StopId>, from_a: Range<usize>, b: &mut Vec<StopId>, from_b: Range<usize>) {
    let (count, start) = (from_b.len(), from_b.start);
    b.splice(start..start, a[from_a.clone()].iter().copied());
    let moved = from_a.len();
    a.splice(from_a, b.drain(start + moved..start + moved + count));
}
