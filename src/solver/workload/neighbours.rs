//! For each task, the tasks that are the shortest drive before or after it.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Stop, StopId, Task, TaskId, Workload};
use crate::model::ids::{Id, IdVec};
use crate::solver::problem::Service;
use crate::solver::quantities::Ticks;
use crate::solver::travel::{Explorer, PlaceId, Travel};

const NEIGHBOURS: usize = 48;

pub fn neighbours(
    travel: &Travel,
    tasks: &IdVec<TaskId, Task>,
    stops: &IdVec<StopId, Stop>,
    services: &IdVec<StopId, &Service>,
) -> IdVec<TaskId, Vec<TaskId>> {
    // A drive ends where a service can begin: at the places one link before its entry, or at the entry itself.
    let approaches = |service: &Service| -> Vec<PlaceId> {
        if travel.arcs[service.entry].is_none() {
            return vec![service.entry];
        }
        travel.backward.from(service.entry).map(|(place, _)| place).collect()
    };
    let none = IdVec::<PlaceId, Vec<TaskId>>::filled(Vec::new(), travel.arcs.len());
    let (mut beginning, mut ending) = (none.clone(), none);
    for (stop, service) in stops.iter().zip(services.iter()) {
        for place in approaches(service) {
            beginning[place].push(stop.task);
        }
        ending[service.exit].push(stop.task);
    }
    let explorers = || (Explorer::new(&travel.onward), Explorer::new(&travel.backward));
    let lists = tasks.par_iter().enumerate().with_min_len(64).map_init(explorers, |(ahead, behind), (index, task)| {
        let own = || task.stops.clone().map(|stop| services[StopId(stop)]);
        let mut found = Vec::new();
        ahead.start(own().map(|service| service.exit));
        gather(ahead, &beginning, &mut found);
        // Both ways along a road, what lies behind also lies ahead.
        if stops[StopId(task.stops.start)].opposite.is_none() {
            behind.start(own().flat_map(approaches));
            gather(behind, &ending, &mut found);
        }
        found.sort_by_key(|&(time, _)| time);
        let mut near = Vec::with_capacity(NEIGHBOURS);
        for (_, other) in found {
            if other.index() != index && near.len() < NEIGHBOURS && !near.contains(&other) {
                near.push(other);
            }
        }
        near
    });
    lists.collect::<Vec<_>>().into()
}

/// For chains of tasks: of the chains near their members, and of those near these, the ones with the nearest ends.
pub fn of_chains(
    fine: &Workload,
    chained: &Workload,
    members: &IdVec<TaskId, Vec<TaskId>>,
) -> IdVec<TaskId, Vec<TaskId>> {
    const CANDIDATES: usize = 40;
    let mut chain_of = IdVec::<TaskId, Option<TaskId>>::filled(None, fine.tasks.len());
    for (chain, tasks) in members.entries() {
        for &task in tasks {
            chain_of[task] = Some(chain);
        }
    }
    let beside = |chain: TaskId| {
        // The nearest of each member first.
        let ranked =
            (0..NEIGHBOURS).flat_map(|rank| members[chain].iter().filter_map(move |&task| fine.near[task].get(rank)));
        distinct([chain].into_iter().chain(ranked.filter_map(|&task| chain_of[task])), CANDIDATES)
    };
    let besides: IdVec<TaskId, _> = members.ids().map(beside).collect();
    let near = |chain: TaskId| {
        let further = besides[chain].iter().flat_map(|&other| &besides[other]);
        let mut near = distinct(besides[chain].iter().chain(further).copied(), CANDIDATES).split_off(1);
        near.sort_by_cached_key(|&other| {
            let pairs = chained.tasks[chain]
                .services()
                .flat_map(|own| chained.tasks[other].services().map(move |it| (own, it)));
            pairs.map(|(own, it)| chained.distance(own, it).min(chained.distance(it, own))).min()
        });
        near
    };
    Vec::from_iter(members.ids()).into_par_iter().with_min_len(64).map(near).collect::<Vec<_>>().into()
}

fn distinct(tasks: impl Iterator<Item = TaskId>, most: usize) -> Vec<TaskId> {
    let mut seen = FxHashSet::default();
    tasks.filter(|&task| seen.insert(task)).take(most).collect()
}

fn gather(explorer: &mut Explorer, tasks_at: &IdVec<PlaceId, Vec<TaskId>>, found: &mut Vec<(Ticks, TaskId)>) {
    let start = found.len();
    while found.len() - start <= NEIGHBOURS
        && let Some((place, time)) = explorer.settle()
    {
        for &task in &tasks_at[place] {
            if found[start..].iter().all(|&(_, known)| known != task) {
                found.push((time, task));
            }
        }
        explorer.pass(place);
    }
}
