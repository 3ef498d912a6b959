//! The jobs that one group of vehicles shares, laid out flat for the search.

pub mod corners;
mod legs;
mod neighbours;
pub mod patterns;
mod profile;

use std::collections::BTreeSet;
use std::ops::Range;

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use self::corners::Corners;
use self::neighbours::{neighbours, of_chains};
use self::patterns::{Pattern, PatternId, patterns};
pub use self::profile::AsDriven;
use self::profile::Profile;
use super::problem::{Duty, Job, JobId, Problem, ProfileId, RoundTrip, Rules, Service, VehicleKind};
use super::quantities::{Load, Price, Ticks, WaitFactor};
use crate::model::ids::{ArcId, DepotId, Id, IdVec, KindId, MethodId, id};

id!(
    /// Workloads share nothing but quotas, so each is searched by itself.
    WorkloadId
);
pub type ByWorkload<T> = IdVec<WorkloadId, T>;

/// Kinds that have a method in common can share work, and so are in one workload.
pub fn workloads(problem: &Problem) -> ByWorkload<Workload<'_>> {
    let new = |kinds: Vec<KindId>| Workload::new(problem, kinds);
    kinds_that_share_work(&problem.kinds, problem.methods.len()).into_par_iter().map(new).collect::<Vec<_>>().into()
}

pub fn kinds_that_share_work(kinds: &IdVec<KindId, VehicleKind>, methods: usize) -> Vec<Vec<KindId>> {
    let mut sets = UnionFind::new(methods);
    for pair in kinds.iter().flat_map(|kind| kind.methods.windows(2)) {
        sets.union(pair[0].index(), pair[1].index());
    }
    let mut groups = vec![Vec::new(); methods];
    for (id, method) in kinds.entries().filter_map(|(id, kind)| Some((id, kind.methods.first()?))) {
        groups[sets.find_mut(method.index())].push(id);
    }
    groups.retain(|kinds| !kinds.is_empty());
    groups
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
    /// The problem's, with the waits stretched by the factor in force.
    pub rules: Rules,
    pub wait_factor: WaitFactor,
    pub own_kinds: Vec<KindId>,
    /// Filled in for its own.
    pub kinds: IdVec<KindId, Kind>,
    pub least_price: Price,
    /// Whether any capacity counts all driving, which is slow to follow.
    pub counts_driven: bool,
    pub tasks: IdVec<TaskId, Task>,
    /// The services; depots have ids beyond these.
    pub stops: IdVec<StopId, Stop>,
    pub corners: Corners,
    /// The other tasks near each, nearest first.
    pub near: IdVec<TaskId, Vec<TaskId>>,
    /// The mean time of a service: the grain of the problem.
    pub grain: f64,
    /// The mean load of a service.
    pub load_grain: f64,
    services: IdVec<StopId, &'a Service>,
    jobs: &'a [Job],
    /// The first is the quickest.
    profiles: Vec<(ProfileId, Profile<'a>)>,
    /// The first and the last arc of each service. Empty where U-turns cost only their time.
    ends: Vec<[ArcId; 2]>,
}

#[derive(Clone, Default)]
pub struct Kind {
    /// Among the workload's.
    pub profile: u32,
    pub patterns: IdVec<PatternId, Pattern>,
}

#[derive(Clone, Debug)]
pub struct Task {
    pub job: JobId,
    pub duty: Duty,
    pub material: Option<MethodId>,
    /// Needs are numbered through the workload.
    pub needs: Range<u32>,
    pub stops: Range<u32>,
    /// The least time of one treatment of every need.
    pub time: Ticks,
    /// Its share of the length of its bundle's roads.
    pub length: Load,
    /// As its job has it.
    pub two_sided: Load,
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
    /// For the quickest vehicle.
    pub time: Ticks,
    pub material: Option<MethodId>,
    /// As a service has them.
    pub loads: [Load; 2],
    /// The same arcs the other way, where the same task has them.
    pub opposite: Option<StopId>,
}

impl Stop {
    /// What it takes of a load of this kind of vehicle.
    #[inline]
    pub fn load(&self, kind: &VehicleKind) -> Load {
        if self.material.is_some() { self.loads[usize::from(kind.weighs)] } else { Load::ZERO }
    }
}

impl<'a> Workload<'a> {
    fn new(problem: &'a Problem, kinds: Vec<KindId>) -> Self {
        let mut workload = Self::without_neighbours(problem, kinds, &problem.jobs);
        let travel = &problem.travels[workload.profiles[0].0];
        workload.near = neighbours(travel, &workload.tasks, &workload.stops, &workload.services);
        workload
    }

    /// The same work as other jobs, each made of some of these tasks.
    pub fn chained<'c>(&self, jobs: &'c [Job], members: &IdVec<TaskId, Vec<TaskId>>) -> Workload<'c>
    where
        'a: 'c,
    {
        let mut chained = Workload::without_neighbours(self.problem, self.own_kinds.clone(), jobs);
        (chained.rules, chained.wait_factor, chained.kinds) =
            (self.rules.clone(), self.wait_factor, self.kinds.clone());
        // The profiles may have come out in another order.
        for (kind, about) in chained.kinds.iter_mut().zip(self.problem.kinds.iter()) {
            kind.profile = chained.profiles.iter().position(|(id, _)| *id == about.profile).unwrap_or(0) as u32;
        }
        chained.limit_tasks();
        chained.near = of_chains(self, &chained, members);
        chained
    }

    /// Those of the jobs that suit some kinds. It is enough for costing routes, but not for the search's moves.
    pub fn without_neighbours(problem: &'a Problem, own_kinds: Vec<KindId>, jobs: &'a [Job]) -> Self {
        let kinds = || own_kinds.iter().map(|&kind| &problem.kinds[kind]);
        let methods: BTreeSet<_> = kinds().flat_map(|kind| &kind.methods).collect();
        let (mut tasks, mut stops) = (IdVec::<TaskId, Task>::default(), IdVec::<StopId, Stop>::default());
        let mut services = IdVec::<StopId, &Service>::default();
        let mut corners = Corners::default();
        let own: Vec<_> = (0..jobs.len()).filter(|&index| methods.contains(&jobs[index].duty.method)).collect();
        let mut need = 0;
        for bundle in own.chunk_by(|&a, &b| jobs[a].bundle == jobs[b].bundle) {
            let siblings = tasks.len() as u32..(tasks.len() + bundle.len()) as u32;
            for &index in bundle {
                let (job, task) = (&jobs[index], TaskId::new(tasks.len()));
                let (first_need, first_stop) = (need, stops.len());
                let material = Some(job.duty.method).filter(|&method| problem.methods[method].spreads);
                for choices in &job.needs {
                    for service in choices {
                        let opposite = job.needs.iter().flatten().position(|other| other.is_reverse_of(service));
                        let opposite = opposite.map(|offset| StopId::new(first_stop + offset));
                        stops.push(Stop {
                            task,
                            need,
                            time: service.least_time(),
                            material,
                            loads: service.loads,
                            opposite,
                        });
                        services.push(service);
                    }
                    need += 1;
                }
                corners.add(task, &job.corners);
                tasks.push(Task {
                    job: JobId::new(index),
                    duty: job.duty,
                    material,
                    needs: first_need..need,
                    stops: first_stop as u32..stops.len() as u32,
                    time: job.needs.iter().map(|choices| choices[0].least_time()).sum(),
                    length: Load(
                        job.arcs().iter().map(|arc| problem.road_lengths[arc.road()].0).sum::<i64>()
                            / bundle.len() as i64
                            + 1,
                    ),
                    two_sided: job.two_sided,
                    single_pass_limit: Ticks::ZERO,
                    bundle: siblings.clone(),
                });
            }
        }
        let mean =
            |amount: fn(&Stop) -> f64| (stops.iter().map(amount).sum::<f64>() / stops.len().max(1) as f64).max(1.0);
        let has_aversion = problem.rules.u_turn_aversion > Ticks::ZERO;
        let ends = services.iter().map(|service| [service.arcs[0], service.arcs[service.arcs.len() - 1]]);
        let mut profiles = Vec::from_iter(kinds().map(|kind| kind.profile).collect::<BTreeSet<_>>());
        profiles.sort_by_cached_key(|&id| services.iter().map(|service| service.paces[id].time).sum::<Ticks>());
        let kind = |profile| Kind {
            profile: profiles.iter().position(|&own| own == profile).unwrap_or(0) as u32,
            patterns: IdVec::default(),
        };
        let mut workload = Self {
            problem,
            ends: if has_aversion { ends.collect() } else { Vec::new() },
            rules: problem.rules.clone(),
            wait_factor: WaitFactor::ONE,
            kinds: problem.kinds.iter().map(|about| kind(about.profile)).collect(),
            least_price: kinds().map(|kind| kind.price).min().unwrap_or_default(),
            counts_driven: kinds().flat_map(|kind| kind.capacities.iter()).any(|capacity| capacity.counts_driven),
            profiles: profiles.iter().map(|&id| (id, Profile::new(problem, id, &services))).collect(),
            near: IdVec::default(),
            grain: mean(|stop| stop.time.float()),
            load_grain: mean(|stop| stop.loads[0].float()),
            own_kinds,
            jobs,
            corners,
            tasks,
            stops,
            services,
        };
        workload.stretch_waits(WaitFactor::ONE);
        workload
    }

    /// Patterns keep their ids, so that routes stay what they are.
    pub fn stretch_waits(&mut self, factor: WaitFactor) {
        (self.rules, self.wait_factor) = (self.problem.rules.stretched(factor), factor);
        self.limit_tasks();
        for &id in &self.own_kinds {
            let (kind, known) = (&self.problem.kinds[id], &mut self.kinds[id].patterns);
            let own = self.tasks.iter().filter(|task| kind.methods.contains(&task.duty.method));
            let mut matched = Vec::new();
            for pattern in patterns(&self.rules, kind.shift, &own.map(|task| task.duty.priority).collect()).iter() {
                let shape = |of: &Pattern| (of.shifts, of.laps, of.passes.clone());
                let same = known.ids().find(|id| !matched.contains(id) && shape(&known[*id]) == shape(pattern));
                let id = same.unwrap_or_else(|| known.push(pattern.clone()));
                known[id].cycle = pattern.cycle;
                matched.push(id);
            }
        }
    }

    fn limit_tasks(&mut self) {
        for task in self.tasks.iter_mut() {
            task.single_pass_limit = self.rules.single_pass_limit(task.duty.priority);
        }
    }

    #[inline]
    pub fn driven_by(&self, kind: KindId) -> AsDriven<'_> {
        self.driven_as(self.kinds[kind].profile)
    }

    #[inline]
    pub fn driven_as(&self, profile: u32) -> AsDriven<'_> {
        AsDriven::new(self, &self.profiles[profile as usize].1)
    }

    /// `None` if none of its kinds has the profile.
    pub fn driven_with(&self, id: ProfileId) -> Option<AsDriven<'_>> {
        self.profiles.iter().find(|(own, _)| *own == id).map(|(_, profile)| AsDriven::new(self, profile))
    }

    /// How far one stop is from another, where no vehicle is in question.
    #[inline]
    pub fn distance(&self, from: StopId, to: StopId) -> Ticks {
        self.driven_as(0).legs.time(from, to)
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.kinds.iter().flat_map(|kind| kind.patterns.iter())
    }

    /// Before a trip that carries this.
    #[inline]
    pub fn reload(&self, material: Option<MethodId>) -> Ticks {
        material.map_or(Ticks::ZERO, |method| self.problem.methods[method].reload)
    }

    #[inline]
    pub fn may_share_a_trip(&self, a: TaskId, b: TaskId) -> bool {
        are_compatible(self.tasks[a].material, self.tasks[b].material)
    }

    #[inline]
    pub fn depot_stop(&self, depot: DepotId) -> StopId {
        StopId(self.stops.len() as u32 + depot.0)
    }

    /// The arcs treated at a stop: none at a depot.
    pub fn treated(&self, stop: StopId) -> &'a [ArcId] {
        self.services.get(stop.index()).map_or(&[], |service| &service.arcs)
    }

    /// 1 if the second stop goes straight back along the first, and that is shunned.
    #[inline]
    pub fn u_turns(&self, from: StopId, to: StopId) -> i64 {
        match (self.ends.get(from.index()), self.ends.get(to.index())) {
            (Some([_, last]), Some([first, _])) => i64::from(last.reversed() == *first),
            _ => 0,
        }
    }

    pub fn task_for(&self, job: JobId) -> Option<TaskId> {
        self.tasks.binary_search_by_key(&job, |task| task.job).ok().map(TaskId::new)
    }

    /// The length of one treatment of each of a task's needs.
    #[inline]
    pub fn treated_length(&self, task: TaskId) -> Load {
        let Task { stops, needs, .. } = &self.tasks[task];
        [stops.start, stops.end - 1][..needs.len()].iter().map(|&stop| self.stops[StopId(stop)].loads[0]).sum()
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

    /// A task's arcs, in one of its directions.
    pub fn arcs(&self, task: TaskId) -> &'a [ArcId] {
        self.treated(StopId(self.tasks[task].stops.start))
    }

    pub fn need_count(&self) -> usize {
        self.tasks.last().map_or(0, |task| task.needs.end as usize)
    }

    pub fn job(&self, task: TaskId) -> &'a Job {
        &self.jobs[self.tasks[task].job.index()]
    }

    pub fn service(&self, stop: StopId) -> &'a Service {
        self.services[stop]
    }

    pub fn round_trips(&self, task: TaskId) -> &'a [RoundTrip] {
        &self.job(task).round_trips
    }

    /// Where the last trip of a shift ends, if it loads at `store`.
    #[inline]
    pub fn end_of_shift(&self, store: DepotId, home: DepotId) -> DepotId {
        if self.problem.depots[store].is_outpost { store } else { home }
    }

    pub fn stores(&self, task: TaskId) -> &'a [DepotId] {
        &self.job(task).stores
    }
}

/// Whether one trip can carry both.
#[inline]
pub fn are_compatible(a: Option<MethodId>, b: Option<MethodId>) -> bool {
    a.is_none() || b.is_none() || a == b
}
