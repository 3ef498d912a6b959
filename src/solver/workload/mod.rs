//! The jobs that one group of vehicles shares, laid out flat for the search.

pub mod corners;
mod legs;
mod neighbours;
pub mod patterns;

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use self::corners::Corners;
use self::legs::Legs;
use self::neighbours::neighbours;
use self::patterns::{Pattern, PatternId, patterns};
use super::problem::{Job, JobId, Method, Problem, RoundTrip, Rules, Service};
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

type Followers = Box<[(StopId, u32)]>;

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
    pub corners: Corners,
    /// The other tasks near each, nearest first.
    pub near: IdVec<TaskId, Vec<TaskId>>,
    pub patterns: IdVec<PatternId, Pattern>,
    /// The mean time of a service: the grain of the problem.
    pub grain: f64,
    /// The mean load of a service.
    pub load_grain: f64,
    services: IdVec<StopId, &'a Service>,
    followers: IdVec<StopId, OnceLock<Followers>>,
    /// The first and the last arc of each service. Empty where U-turns cost only their time.
    ends: Vec<[ArcId; 2]>,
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
    /// The tasks on the same roads, this one among them: other passes, or the other direction.
    bundle: Range<u32>,
}

impl Task {
    pub fn bundle(&self) -> impl Iterator<Item = TaskId> + use<> {
        self.bundle.clone().map(TaskId)
    }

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
        let mut workload = Self::without_neighbours(problem, kind, &problem.jobs);
        workload.near = neighbours(&problem.travel, &workload.tasks, &workload.stops, &workload.services);
        workload
    }

    /// Those of the jobs that suit a kind. It is enough for costing routes, but not for the search's moves.
    pub fn without_neighbours(problem: &'a Problem, kind: KindId, jobs: &'a [Job]) -> Self {
        let method = problem.kinds[kind].method;
        let (mut tasks, mut stops) = (IdVec::<TaskId, Task>::default(), IdVec::<StopId, Stop>::default());
        let mut services = IdVec::<StopId, &Service>::default();
        let mut corners = Corners::default();
        let own: Vec<_> = (0..jobs.len()).filter(|&index| jobs[index].method == method).collect();
        let mut need = 0;
        for bundle in own.chunk_by(|&a, &b| jobs[a].bundle == jobs[b].bundle) {
            let siblings = tasks.len() as u32..(tasks.len() + bundle.len()) as u32;
            for &index in bundle {
                let (job, task) = (&jobs[index], TaskId::new(tasks.len()));
                let (first_need, first_stop) = (need, stops.len());
                for choices in &job.needs {
                    for service in choices {
                        let opposite = job.needs.iter().flatten().position(|other| other.is_reverse_of(service));
                        let opposite = opposite.map(|offset| StopId::new(first_stop + offset));
                        stops.push(Stop { task, need, time: service.time, load: service.load, opposite });
                        services.push(service);
                    }
                    need += 1;
                }
                corners.add(task, &job.corners);
                tasks.push(Task {
                    job: JobId::new(index),
                    priority: job.priority,
                    tied_depot: job.tied_depot,
                    needs: first_need..need,
                    stops: first_stop as u32..stops.len() as u32,
                    time: job.needs.iter().map(|choices| choices[0].time).sum(),
                    single_pass_limit: problem.rules.single_pass_limit(job.priority),
                    bundle: siblings.clone(),
                });
            }
        }
        let mean =
            |amount: fn(&Stop) -> f64| (stops.iter().map(amount).sum::<f64>() / stops.len().max(1) as f64).max(1.0);
        let has_aversion = problem.rules.u_turn_aversion > Ticks::ZERO;
        let ends = services.iter().map(|service| [service.arcs[0], service.arcs[service.arcs.len() - 1]]);
        Self {
            problem,
            ends: if has_aversion { ends.collect() } else { Vec::new() },
            rules: &problem.rules,
            kind,
            capacity: problem.kinds[kind].capacity,
            method: problem.methods[method],
            legs: Legs::new(problem, &services),
            near: IdVec::default(),
            patterns: patterns(&problem.rules, tasks.iter().map(|task| task.priority).collect()),
            grain: mean(|stop| stop.time.float()),
            load_grain: mean(|stop| stop.load.float()),
            followers: stops.iter().map(|_| OnceLock::new()).collect(),
            corners,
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

    /// 1 if the second stop goes straight back along the first, and that is shunned.
    #[inline]
    pub fn u_turns(&self, from: StopId, to: StopId) -> i64 {
        match (self.ends.get(from.index()), self.ends.get(to.index())) {
            (Some([_, last]), Some([first, _])) => i64::from(last.reversed() == *first),
            _ => 0,
        }
    }

    /// A leg's time, and the aversion to its U-turn.
    #[inline]
    pub fn weight(&self, from: StopId, to: StopId) -> Ticks {
        self.legs.time(from, to) + Ticks(self.rules.u_turn_aversion.0 * self.u_turns(from, to))
    }

    /// The stops that are the shortest drive after one, with that leg's weight.
    #[inline]
    pub fn followers(&self, stop: StopId) -> &[(StopId, u32)] {
        const NEAR_TASKS: usize = 24;
        const FOLLOWERS: usize = 12;
        self.followers[stop].get_or_init(|| {
            let task = self.stops[stop].task;
            let tasks = [task].into_iter().chain(self.near[task].iter().copied().take(NEAR_TASKS));
            let others = tasks
                .flat_map(|task| self.tasks[task].services())
                .filter(|&other| self.stops[other].need != self.stops[stop].need);
            let mut found: Vec<_> =
                others.filter_map(|other| Some((other, u32::try_from(self.weight(stop, other).0).ok()?))).collect();
            found.sort_by_key(|&(_, time)| time);
            found.truncate(FOLLOWERS);
            found.into()
        })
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
