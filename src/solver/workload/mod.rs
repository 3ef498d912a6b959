//! The jobs that one group of vehicles shares, laid out flat for the search.

mod legs;
mod neighbours;
pub mod patterns;

use std::ops::Range;

use rayon::prelude::*;

use self::legs::Legs;
use self::neighbours::neighbours;
use self::patterns::{Pattern, PatternId, patterns};
use super::problem::{JobId, Method, Problem, RoundTrip, Rules, Service};
use super::quantities::{Load, Ticks};
use crate::ids::{ArcId, DepotId, Id, IdVec, KindId, PriorityId, id};

id!(
    /// Workloads share nothing but room at the depots, so each is searched by itself.
    WorkloadId
);
pub type ByWorkload<T> = IdVec<WorkloadId, T>;

/// No two kinds of vehicle can do the same job, so each has a workload of its own.
pub fn workloads(problem: &Problem) -> ByWorkload<Workload<'_>> {
    let kinds: Vec<_> = problem.kinds.ids().collect();
    kinds.into_par_iter().map(|kind| Workload::new(problem, kind)).collect::<Vec<_>>().into()
}

id!(
    /// A job, numbered within its workload.
    TaskId
);
id!(
    /// Something that a trip calls at: a service, or after all of those a depot.
    StopId
);

pub struct Workload<'a> {
    pub problem: &'a Problem,
    pub rules: &'a Rules,
    pub kind: KindId,
    pub method: Method,
    pub capacity: Load,
    pub tasks: IdVec<TaskId, Task>,
    /// The services; depots have ids beyond these.
    pub stops: IdVec<StopId, Stop>,
    pub legs: Legs<'a>,
    /// The other tasks near each, nearest first.
    pub near: IdVec<TaskId, Vec<TaskId>>,
    pub patterns: IdVec<PatternId, Pattern>,
    /// The mean time of a service: the grain of the problem.
    pub grain: f64,
    /// The mean load of a service.
    pub load_grain: f64,
    services: IdVec<StopId, &'a Service>,
}

#[derive(Clone, Debug)]
pub struct Task {
    pub job: JobId,
    pub priority: PriorityId,
    pub tied_depot: Option<DepotId>,
    /// Needs are numbered through the workload.
    pub needs: Range<u32>,
    pub stops: Range<u32>,
    /// The time of one treatment of every need.
    pub time: Ticks,
    pub single_pass_limit: Ticks,
    /// The other direction of the same road, where that is a task of its own.
    pub mate: Option<TaskId>,
}

impl Task {
    pub fn services(&self) -> impl Iterator<Item = StopId> + Clone + use<> {
        self.stops.clone().map(StopId)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub task: TaskId,
    pub need: u32,
    pub time: Ticks,
    pub load: Load,
    /// The same arcs the other way, where the same task has them.
    pub opposite: Option<StopId>,
}

impl<'a> Workload<'a> {
    fn new(problem: &'a Problem, kind: KindId) -> Self {
        let method_id = problem.kinds[kind].method;
        let (mut tasks, mut stops) = (IdVec::<TaskId, Task>::default(), IdVec::<StopId, Stop>::default());
        let mut services = IdVec::<StopId, &Service>::default();
        let mut need = 0;
        for (id, job) in problem.jobs.entries().filter(|(_, job)| job.method == method_id) {
            let (task, first_need, first_stop) = (TaskId::new(tasks.len()), need, stops.len());
            for choices in &job.needs {
                for service in choices {
                    let opposite = job.needs.iter().flatten().position(|other| other.is_reverse_of(service));
                    let opposite = opposite.map(|offset| StopId::new(first_stop + offset));
                    stops.push(Stop { task, need, time: service.time, load: service.load, opposite });
                    services.push(service);
                }
                need += 1;
            }
            let is_mate = |other: &Task| {
                let other = &problem.jobs[other.job].needs;
                job.needs.len() == 1 && other.len() == 1 && job.needs[0][0].is_reverse_of(&other[0][0])
            };
            let mate = tasks.last_mut().filter(|other| is_mate(other)).map(|other| {
                other.mate = Some(task);
                TaskId(task.0 - 1)
            });
            tasks.push(Task {
                mate,
                job: id,
                priority: job.priority,
                tied_depot: job.tied_depot,
                needs: first_need..need,
                stops: first_stop as u32..stops.len() as u32,
                time: job.needs.iter().map(|choices| choices[0].time).sum(),
                single_pass_limit: problem.rules.single_pass_limit(job.priority),
            });
        }
        let mean =
            |amount: fn(&Stop) -> f64| (stops.iter().map(amount).sum::<f64>() / stops.len().max(1) as f64).max(1.0);
        let (grain, load_grain) = (mean(|stop| stop.time.float()), mean(|stop| stop.load.float()));
        Self {
            problem,
            rules: &problem.rules,
            kind,
            capacity: problem.kinds[kind].capacity,
            method: problem.methods[method_id],
            legs: Legs::new(problem, &services),
            near: neighbours(&problem.travel, &tasks, &stops, &services),
            patterns: patterns(&problem.rules, tasks.iter().map(|task| task.priority).collect()),
            grain,
            load_grain,
            tasks,
            stops,
            services,
        }
    }

    #[inline]
    pub fn depot_stop(&self, depot: DepotId) -> StopId {
        StopId(self.stops.len() as u32 + depot.0)
    }

    /// The arcs treated at a stop: none at a depot.
    pub fn treated(&self, stop: StopId) -> &'a [ArcId] {
        self.services.get(stop.index()).map_or(&[], |service| &service.arcs)
    }

    /// The load that a trip gains when these stops are made between two others.
    #[inline]
    pub fn added_load(&self, from: StopId, first: StopId, second: Option<StopId>, to: StopId) -> Load {
        let treated = self.stops[first].load + second.map_or(Load::ZERO, |second| self.stops[second].load);
        if !self.method.counts_driven {
            return treated;
        }
        let (length, last) =
            (|from, to| if from == to { Load::ZERO } else { self.legs.length(from, to) }, second.unwrap_or(first));
        treated + length(from, first) + length(first, last) + length(last, to) - length(from, to)
    }

    pub fn task_for(&self, job: JobId) -> Option<TaskId> {
        self.tasks.binary_search_by_key(&job, |task| task.job).ok().map(TaskId::new)
    }

    pub fn task_of(&self, stop: StopId) -> &Task {
        &self.tasks[self.stops[stop].task]
    }

    /// Turns a run of stops round, as far as they can be made the other way.
    pub fn reverse(&self, stops: &mut [StopId]) {
        stops.reverse();
        for stop in stops {
            *stop = self.stops[*stop].opposite.unwrap_or(*stop);
        }
    }

    /// Takes a trip as a ring, and opens it where the drive from a depot and back adds least.
    pub fn rotate(&self, stops: &mut [StopId], depot: DepotId) {
        let depot = self.depot_stop(depot);
        let added = |start: usize| -> Ticks {
            let (last, first) = (stops[(start + stops.len() - 1) % stops.len()], stops[start]);
            self.legs.time(last, depot) + self.legs.time(depot, first) - self.legs.time(last, first)
        };
        stops.rotate_left((0..stops.len()).min_by_key(|&start| added(start)).unwrap_or(0));
    }

    /// A task's arcs, in one of its directions.
    pub fn arcs(&self, task: TaskId) -> &'a [ArcId] {
        self.treated(StopId(self.tasks[task].stops.start))
    }

    pub fn need_count(&self) -> usize {
        self.tasks.last().map_or(0, |task| task.needs.end as usize)
    }

    pub fn round_trips(&self, task: TaskId) -> &'a [RoundTrip] {
        &self.problem.jobs[self.tasks[task].job].round_trips
    }
}
