//! One method's jobs, laid out flat for the search. Methods share nothing but room at the depots.

use std::ops::Range;

use super::legs::Legs;
use super::neighbours::neighbours;
use super::problem::{JobId, Method, Problem, Rules, Service};
use super::quantities::{Load, Ticks};
use super::rhythm::{Rhythm, RhythmId, rhythms};
use crate::ids::{DepotId, Id, IdVec, MethodId, PriorityId, id};
use crate::network::LaneId;

id!(
    /// A job, numbered within its method.
    TaskId
);
id!(
    /// Something that a trip calls at: a service, or after all of those a depot.
    StopId
);

pub struct Workload<'a> {
    pub problem: &'a Problem,
    pub rules: &'a Rules,
    pub method_id: MethodId,
    pub method: Method,
    pub tasks: IdVec<TaskId, Task>,
    /// The services; depots have ids beyond these.
    pub stops: IdVec<StopId, Stop>,
    pub legs: Legs<'a>,
    /// The other tasks near each, nearest first.
    pub near: IdVec<TaskId, Vec<TaskId>>,
    pub rhythms: IdVec<RhythmId, Rhythm>,
    /// The mean time of a service: the grain of the problem.
    pub grain: f64,
    /// The mean load of a service.
    pub load_grain: f64,
    /// Added to any lateness and any overload. The least excess takes as much to put right as a fair part of a road.
    pub surcharges: (Ticks, Load),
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

#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub task: TaskId,
    pub need: u32,
    pub time: Ticks,
    pub load: Load,
    /// The same lanes the other way, where the same task has them.
    pub opposite: Option<StopId>,
}

impl<'a> Workload<'a> {
    pub fn new(problem: &'a Problem, method_id: MethodId) -> Self {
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
            method_id,
            method: problem.methods[method_id],
            legs: Legs::new(problem, &services),
            near: neighbours(&problem.travel, &tasks, &stops, &services),
            rhythms: rhythms(&problem.rules, tasks.iter().map(|task| task.priority).collect()),
            grain,
            load_grain,
            surcharges: (Ticks((0.1 * grain) as i64), Load((0.07 * load_grain) as i64)),
            tasks,
            stops,
            services,
        }
    }

    #[inline]
    pub fn depot_stop(&self, depot: DepotId) -> StopId {
        StopId(self.stops.len() as u32 + depot.0)
    }

    pub fn service(&self, stop: StopId) -> &'a Service {
        self.services[stop]
    }

    /// The lanes treated at a stop: none at a depot.
    pub fn treated(&self, stop: StopId) -> &'a [LaneId] {
        self.services.get(stop.index()).map_or(&[], |service| &service.lanes)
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

    /// What a trip with this load is fined for.
    #[inline]
    pub fn overload(&self, load: Load) -> Load {
        if load > self.method.capacity { load - self.method.capacity + self.surcharges.1 } else { Load::ZERO }
    }

    /// What a vehicle this late is fined for.
    #[inline]
    pub fn finable(&self, lateness: Ticks) -> f64 {
        if lateness > Ticks::ZERO { (lateness + self.surcharges.0).float() } else { 0.0 }
    }

    /// A task's lanes, in one of its directions.
    pub fn lanes(&self, task: TaskId) -> &'a [LaneId] {
        self.treated(StopId(self.tasks[task].stops.start))
    }

    /// The unit of temperature. In a town a U-turn takes longer than a block, and the search must be able to try one.
    pub fn heat(&self) -> f64 {
        (3.0 * self.rules.u_turn.float()).clamp(self.grain, 5.0 * self.grain)
    }

    pub fn need_count(&self) -> usize {
        self.tasks.last().map_or(0, |task| task.needs.end as usize)
    }

    pub fn solos(&self, task: TaskId) -> &'a [(DepotId, Ticks)] {
        &self.problem.jobs[self.tasks[task].job].solos
    }
}
