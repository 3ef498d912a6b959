//! Has Roadnet(o) decide one window of the plan after another.
//!
//! A window knows shifts, waits, loads and borders. What depends on the clock within a cycle it leaves out, so its
//! "none cheaper" is a proof, and cheaper routes are taken only if they are legal under all the rules.

mod carve;
mod pose;

use std::time::Instant;

use rayon::prelude::*;

use self::carve::{Carving, Crew, Driver};
use self::pose::Posed;
use super::context::Context;
use super::incumbent::Incumbent;
use crate::model::ids::IdVec;
use crate::model::{Junctions, PieceCounts};
use crate::solver::quantities::Load;
use crate::solver::route::Route;
use crate::solver::search::budget::Allowance;
use crate::solver::window::{MOST_VEHICLES, Patience};
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{TaskId, WorkloadId};

/// What a step of the dynamic programme takes, in the search's units of work.
const WORK_PER_STEP: f64 = 6.0;
/// A window gets the steps that are due to this many tasks. It has more, but most windows need next to none.
const WINDOW_TASKS: usize = 8;
/// A district gets this many times its due, as its proof is worth more than that of any part.
const DISTRICT_FACTOR: usize = 15;
/// However short the search, these decide most windows and most districts in a moment.
const FEWEST_WINDOW_STEPS: f64 = 5e3;
const FEWEST_DISTRICT_STEPS: f64 = 3e5;
/// Of what is left of a time limit. What stays undecided must leave time for the smaller windows that follow it.
const TIME_SHARE: f64 = 0.5;

/// In the routes that are not frozen.
pub fn decide_windows(
    context: &Context,
    incumbent: &mut Incumbent,
    junctions: &Junctions,
    allowance: Allowance,
) -> PieceCounts {
    let workloads = &context.workloads;
    let busy: Vec<_> = workloads.ids().filter(|&id| !incumbent.routes[id].is_empty()).collect();
    let carvings: Vec<_> = busy.par_iter().map(|&id| Carving::new(&workloads[id], junctions)).collect();
    let tasks: usize = incumbent.each_route().map(|(id, route)| route.tasks(&workloads[id]).len()).sum();
    let (steps, end) = match allowance {
        Allowance::Work(work) => (work as f64 / WORK_PER_STEP, None),
        Allowance::Time(length, end) => {
            (allowance.work() * allowance.width() as f64 / WORK_PER_STEP, Some(end.min(Instant::now() + length)))
        }
    };
    let mut tasks_left = tasks;
    let mut tally = Tally {
        counts: PieceCounts {
            is_whole: !busy.is_empty() && !incumbent.has_unassigned() && incumbent.frozen.iter().all(Vec::is_empty),
            ..PieceCounts::default()
        },
        ..Tally::default()
    };
    for (&id, carving) in busy.iter().zip(&carvings) {
        let mut decider = Decider {
            is_decided: IdVec::filled(false, workloads[id].tasks.len()),
            context,
            incumbent,
            id,
            carving,
            tally: &mut tally,
        };
        let all: Vec<_> = decider.drivers().entries().filter_map(|(task, driver)| driver.map(|_| task)).collect();
        let own_end = end.map(|end| part_way_to(end, all.len() as f64 / tasks_left as f64));
        tasks_left -= all.len();
        let patience = |own: usize, least: f64, share_of_time: f64| Patience {
            steps: (steps * own as f64 / tasks as f64).max(least) as u64,
            deadline: own_end.map(|end| part_way_to(end, share_of_time)),
        };
        if decider.incumbent.routes[id].len() <= MOST_VEHICLES {
            let patience = patience(DISTRICT_FACTOR * all.len(), FEWEST_DISTRICT_STEPS, TIME_SHARE);
            decider.decide_all(vec![all.clone()], patience);
        }
        decider.tally.counts.is_whole &= all.iter().all(|&task| decider.is_decided[task])
            && decider.incumbent.routes[id].iter().all(|route| route.pattern == PatternId::PLAIN)
            && workloads[id].own_kinds.iter().all(|&kind| context.problem.kinds[kind].convoy.is_empty());
        // What is too hard to decide for three vehicles may be easy for fewer.
        let crews = (1..=MOST_VEHICLES).rev().map(|count| (Crew::Vehicles(count), TIME_SHARE));
        for (crew, share_of_time) in crews.chain([(Crew::Trips, 1.0)]) {
            let patience = patience(WINDOW_TASKS, FEWEST_WINDOW_STEPS, share_of_time);
            decider.decide_all(carving.windows(&decider.drivers(), crew), patience);
        }
        decider.weigh();
    }
    for (id, routes) in incumbent.frozen.entries() {
        tally.treated += routes.iter().flat_map(Route::stops).map(|stop| workloads[id].stops[stop].loads[0]).sum();
    }
    PieceCounts { decided_share: tally.decided.float() / tally.treated.float().max(1.0), ..tally.counts }
}

fn part_way_to(end: Instant, share: f64) -> Instant {
    let now = Instant::now();
    now + end.saturating_duration_since(now).mul_f64(share)
}

#[derive(Default)]
struct Tally {
    counts: PieceCounts,
    treated: Load,
    decided: Load,
}

struct Decider<'a, 'w> {
    context: &'a Context<'w>,
    incumbent: &'a mut Incumbent,
    id: WorkloadId,
    carving: &'a Carving<'a>,
    is_decided: IdVec<TaskId, bool>,
    tally: &'a mut Tally,
}

impl Decider<'_, '_> {
    /// Of each task that is still to be decided.
    fn drivers(&self) -> IdVec<TaskId, Option<Driver>> {
        let workload = &self.context.workloads[self.id];
        let mut drivers = IdVec::filled(None, workload.tasks.len());
        for (index, route) in self.incumbent.routes[self.id].iter().enumerate() {
            for (trip, own) in route.trips.iter().enumerate() {
                for task in
                    own.stops.iter().map(|&stop| workload.stops[stop].task).filter(|&task| !self.is_decided[task])
                {
                    drivers[task] = Some(Driver { route: index, trip, home: route.station.depot });
                }
            }
        }
        drivers
    }

    /// The windows have no task in common, so each keeps its vehicles whatever becomes of the others.
    fn decide_all(&mut self, mut windows: Vec<Vec<TaskId>>, patience: Patience) {
        let (drivers, before) = (self.drivers(), self.incumbent.routes[self.id].clone());
        let crew = |tasks: &mut Vec<TaskId>| {
            let mut crew: Vec<_> = tasks.iter().filter_map(|&task| Some(drivers[task]?.route)).collect();
            tasks.sort();
            crew.sort();
            crew.dedup();
            crew
        };
        let crews: Vec<_> = windows.iter_mut().map(crew).collect();
        let (workload, carving) = (&self.context.workloads[self.id], self.carving);
        let of = |routes: &[Route], crew: &[usize]| Vec::from_iter(crew.iter().map(|&index| routes[index].clone()));
        let decide = |routes: &[Route], tasks: &[TaskId]| {
            let posed = if patience.is_late() { None } else { Posed::new(workload, carving, routes, tasks) };
            posed.map_or(Err(false), |posed| posed.decide(patience))
        };
        let answers: Vec<_> =
            windows.par_iter().zip(&crews).map(|(tasks, crew)| decide(&of(&before, crew), tasks)).collect();

        let mut routes = before.clone();
        for ((tasks, crew), mut answer) in windows.iter().zip(&crews).zip(answers) {
            if answer.is_ok() && crew.iter().any(|&index| routes[index] != before[index]) {
                answer = decide(&of(&routes, crew), tasks);
            }
            let answer =
                answer.and_then(|new| if self.is_better(&new, &of(&routes, crew)) { Ok(new) } else { Err(false) });
            let counts = &mut self.tally.counts;
            counts.tried += 1;
            match answer {
                Ok(better) => {
                    counts.improved += 1;
                    for (&index, route) in crew.iter().zip(better) {
                        routes[index] = route;
                    }
                }
                Err(true) => counts.proven_tight += 1,
                Err(false) => {
                    counts.undecided += 1;
                    continue;
                }
            }
            for &task in tasks {
                self.is_decided[task] = true;
            }
        }
        routes.retain(|route| !route.trips.is_empty());
        self.incumbent.routes[self.id] = routes;
    }

    fn is_better(&self, new: &[Route], old: &[Route]) -> bool {
        let state = |routes: &[Route]| {
            let working: Vec<_> = routes.iter().filter(|route| !route.trips.is_empty()).cloned().collect();
            self.context.state(self.id, &working, &[], 0)
        };
        let mut new = state(new);
        new.is_feasible()
            && new.objective() < state(old).objective()
            && new.schedule().vehicles().ids().all(|vehicle| new.excess_drives(vehicle) == 0)
    }

    fn weigh(&mut self) {
        let workload = &self.context.workloads[self.id];
        for stop in self.incumbent.routes[self.id].iter().flat_map(Route::stops).map(|stop| &workload.stops[stop]) {
            self.tally.treated += stop.loads[0];
            self.tally.decided += if self.is_decided[stop.task] { stop.loads[0] } else { Load::ZERO };
        }
    }
}
