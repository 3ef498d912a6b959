//! With a given fleet: the steps by which the factor on the waits is moved between rounds.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::incumbent::Incumbent;
use super::initial::fill_all;
use crate::model::ids::Id;
use crate::solver::problem::Problem;
use crate::solver::quantities::{Ticks, WaitFactor};
use crate::solver::route::Route;
use crate::solver::workload::{ByWorkload, StopId, Workload};

pub struct WaitSteps {
    /// The share by which the next step shortens the waits.
    size: f64,
}

impl WaitSteps {
    pub fn new() -> Self {
        Self { size: 0.12 }
    }

    /// Lengthens the waits while tasks are unassigned, and otherwise shortens them, which leaves routes infeasible.
    /// Returns whether a round could gain anything. `progress` is that of the packing.
    pub fn take_step(&mut self, context: &mut Context, incumbent: &mut Incumbent, progress: f64) -> bool {
        if incumbent.has_unassigned() {
            // Only from the loosest factor on may a road stay unserved, so that is reached in good time.
            let (now, loosest) = (context.wait_factor().float(), context.problem.rules.loosest_factor());
            let longer = WaitFactor::new(now * (loosest.float() / now).powf((4.0 * progress).min(1.0)));
            context.stretch_waits(longer.min(loosest).max(context.wait_factor()));
            fill_all(context, incumbent);
            return true;
        }
        let kept = kept_by(&context.workloads, &incumbent.routes);
        let least = floor(context.problem).max(kept_by(&context.workloads, &incumbent.frozen));
        let shorter = WaitFactor::new(kept.float() * (1.0 - self.size)).min(WaitFactor(kept.0.saturating_sub(1)));
        context.stretch_waits(shorter.max(least));
        kept > least
    }

    /// After a step that was too long.
    pub fn step_back(&mut self, context: &mut Context, incumbent: &Incumbent) {
        self.size = (self.size / 2.2).max(0.004);
        context.stretch_waits(kept_by(&context.workloads, &incumbent.routes).max(context.wait_factor()));
    }
}

/// Below this, some job is late even with a vehicle of its own.
pub fn floor(problem: &Problem) -> WaitFactor {
    let needed = problem.jobs.iter().filter_map(|job| {
        let least = job.round_trips.iter().map(|trip| trip.wait).min()?;
        Some(WaitFactor::between(problem.rules.wait(job.duty.priority, 0), least))
    });
    needed.max().unwrap_or(WaitFactor(1))
}

/// The least at which these routes keep every wait.
pub fn kept_by(workloads: &ByWorkload<Workload>, routes: &ByWorkload<Vec<Route>>) -> WaitFactor {
    let each = routes.entries().flat_map(|(id, routes)| routes.iter().map(move |route| kept(&workloads[id], route)));
    each.max().unwrap_or(WaitFactor(1))
}

fn kept(workload: &Workload, route: &Route) -> WaitFactor {
    let (driven, rules) = (workload.driven_by(route.station.kind), &workload.problem.rules);
    let mut reloads = route.trips.iter().map(|trip| workload.reload(trip.material(workload)));
    let (mut now, mut starts) = (Ticks::ZERO, FxHashMap::<u32, Vec<(StopId, Ticks)>>::default());
    for (from, to) in route.legs(workload) {
        now += driven.legs.time(from, to);
        if let Some(stop) = workload.stops.get(to.index()) {
            if from.index() >= workload.stops.len() {
                now += reloads.next().unwrap_or_default();
            }
            starts.entry(stop.need).or_default().push((to, now));
            now += driven.time(to);
        }
    }
    let mut factor = WaitFactor(1);
    for visits in starts.values() {
        for (number, &(stop, start)) in visits.iter().enumerate() {
            let (next, next_start) = visits.get(number + 1).copied().unwrap_or((visits[0].0, visits[0].1 + now));
            let turned = if next == stop { Ticks::ZERO } else { driven.time(stop).max(driven.time(next)) };
            let wait = if rules.repeats { next_start + turned - start } else { start + driven.time(stop) };
            factor = factor.max(WaitFactor::between(rules.wait(workload.task_of(stop).duty.priority, number), wait));
        }
    }
    factor
}
