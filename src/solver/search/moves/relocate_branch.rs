//! Or-opt between trips: moves all that a trip does between the two directions of a road to a trip nearby.

use rand::RngExt;

use super::{Move, exchange, read};
use crate::solver::search::state::State;
use crate::solver::workload::{StopId, TaskId};

#[derive(Default)]
pub struct RelocateBranch {
    first: Vec<StopId>,
    second: Vec<StopId>,
}

impl Move for RelocateBranch {
    fn name(&self) -> &'static str {
        "relocate_branch"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, threshold: f64) -> Option<()> {
        let (a, trip_a) = state.random_visit(seed)?;
        let (twin, _) = state.schedule().visits_to(seed).find(|&(visit, trip)| trip == trip_a && visit != a)?;
        let (near, trip_b) = state.visit_nearby(seed, trip_a)?;
        let goes_before = state.rng().random_ratio(1, 2);
        let (schedule, visits) = (state.schedule(), state.schedule().visits());
        let [own, legs] = [trip_a, trip_b].map(|trip| schedule.driven(schedule.driver(trip)).legs);
        let b = if goes_before { visits[near].before } else { near };
        let Self { first, second } = self;
        let ends = [a, twin].map(|end| read(schedule, trip_a, end, first));
        let (head, tail) = if ends[0] < ends[1] { (visits[a], visits[twin]) } else { (visits[twin], visits[a]) };
        let closed = own.time(visits[head.before].stop, tail.to) - visits[head.before].leg - tail.leg;
        let opened = legs.time(visits[b].stop, head.stop) + legs.time(tail.stop, visits[b].to) - visits[b].leg;
        schedule.count_work(first.len() / 2);
        if (closed + opened).float() > threshold {
            return None;
        }
        let place = read(schedule, trip_b, b, second);
        exchange(first, ends[0].min(ends[1]) - 1..ends[0].max(ends[1]), second, place..place);
        state.rewrite([trip_a, trip_b], [first, second])
    }
}
