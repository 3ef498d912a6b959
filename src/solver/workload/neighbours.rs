//! For each task, the tasks that are the shortest drive before or after it.

use rayon::prelude::*;

use super::{Stop, StopId, Task, TaskId};
use crate::ids::{Id, IdVec};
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
