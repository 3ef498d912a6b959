//! Takes up the previous plan: keeps what still holds, and makes the rest legal again.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::Search;
use super::fleet::{ByMethod, Fleet};
use super::parts::centre;
use super::schedule::{VehicleId, Visit};
use super::tariff::Loyalty;
use crate::ids::{IdVec, MethodId};
use crate::solver::quantities::Ticks;
use crate::solver::route::{Route, Tag};
use crate::solver::workload::TaskId;

/// The share of all treating that a repair may hand to other vehicles in order to save one.
const MOST_HANDED_OVER: f64 = 0.04;
/// What a tick of treating costs extra in another vehicle than before.
const HANDOVER_PRICE: f64 = 0.1;
/// How many routes round each changed one take part in a repair.
const NEIGHBOURHOOD: usize = 60;

/// The previous plan, fitted to today's tasks.
pub struct Previous {
    /// Each has a tag, and may be illegal or hold part of a task.
    pub routes: ByMethod<Vec<Route>>,
    pub homes: ByMethod<IdVec<TaskId, Option<Tag>>>,
    /// Whether each vehicle's roads changed under it.
    pub touched: IdVec<Tag, bool>,
    pub locked: IdVec<Tag, bool>,
    /// The tasks that it left out for want of vehicles, unless the duty of any has changed.
    pub left_out: ByMethod<Vec<TaskId>>,
    pub rules_changed: bool,
    pub threshold: Ticks,
}

pub struct Resumed {
    /// Locked vehicles whose routes could not be kept.
    pub broken_locks: Vec<Tag>,
    /// The untouched routes as they were.
    pub originals: ByMethod<Vec<Route>>,
    /// The share of all tasks that takes part in the search.
    pub scope: f64,
    /// The share of the vehicles that changed.
    pub upheaval: f64,
    /// Left out before, and with no change that could alter that.
    pub left_out: ByMethod<Vec<TaskId>>,
}

impl Fleet<'_> {
    pub fn resume(&mut self, mut previous: Previous) -> Resumed {
        let mut loose = IdVec::default();
        for method in self.workloads.ids() {
            let (routes, tasks) = self.legalise(method, &previous.routes[method], &mut previous.touched);
            self.routes[method] = routes;
            loose.push(tasks);
        }
        let is_quiet = !previous.rules_changed && !previous.touched.contains(&true) && loose == previous.left_out;
        let mut left_out = IdVec::filled(Vec::new(), loose.len());
        if is_quiet {
            std::mem::swap(&mut loose, &mut left_out);
        }

        let mut broken_locks: Vec<_> =
            previous.locked.ids().filter(|&tag| previous.locked[tag] && previous.touched[tag]).collect();
        let mut originals = IdVec::filled(Vec::new(), loose.len());
        for method in self.workloads.ids() {
            let workload = &self.workloads[method];
            let mut untouched = IdVec::filled(None, previous.touched.len());
            for route in std::mem::take(&mut self.routes[method]) {
                let tag = route.tag.filter(|&tag| !previous.touched[tag]);
                let is_locked = tag.is_some_and(|tag| previous.locked[tag]);
                if is_locked && self.room().is_none_or(|room| room[route.depot] > 0) {
                    self.frozen[method].push(route);
                    continue;
                }
                broken_locks.extend(tag.filter(|_| is_locked));
                if let Some(tag) = tag {
                    untouched[tag] = Some((route.depot, route.stops().map(|stop| workload.stops[stop].time).sum()));
                    originals[method].push(route.clone());
                }
                self.routes[method].push(route);
            }
            let homes = std::mem::take(&mut previous.homes[method]);
            let (threshold, handover) = (previous.threshold.float(), HANDOVER_PRICE);
            self.loyalty[method] = Loyalty { homes, untouched, threshold, handover, most_adopted: None };
        }
        self.place(loose);

        if !previous.rules_changed {
            let is_crowded = self.crowding(&self.routes) > 0;
            self.workloads
                .ids()
                .filter(|_| !is_crowded)
                .for_each(|method| self.freeze_far_routes(method, &originals[method]));
            self.limit_handovers();
        }
        let count = |routes: &ByMethod<Vec<Route>>| {
            routes.iter().flatten().map(|route| route.stops().count()).sum::<usize>() as f64
        };
        let scope = count(&self.routes) / (count(&self.routes) + count(&self.frozen)).max(1.0);
        let changed = self.routes.entries().flat_map(|(method, routes)| {
            routes
                .iter()
                .filter(|route| !originals[method].contains(route))
                .map(|route| route.stops().count())
                .collect::<Vec<_>>()
        });
        let upheaval = changed.sum::<usize>() as f64 / (count(&self.routes) + count(&self.frozen)).max(1.0);
        Resumed { broken_locks, originals, scope, upheaval, left_out }
    }

    /// The routes with as much taken out as makes them legal, and every task that they then lack.
    fn legalise(
        &self,
        method: MethodId,
        routes: &[Route],
        touched: &mut IdVec<Tag, bool>,
    ) -> (Vec<Route>, Vec<TaskId>) {
        let mut search = self.search(method, routes, 0);
        let tasks = &search.workload.tasks;
        for task in tasks.ids() {
            let schedule = &search.schedule;
            let drivers: Vec<_> = schedule.visits_to(task).map(|(_, trip)| schedule.driver(trip)).collect();
            let mut met: Vec<_> = schedule
                .visits_to(task)
                .map(|(visit, _)| search.workload.stops[schedule.visits[visit].stop].need)
                .collect();
            met.dedup();
            let may_serve = |&vehicle: &VehicleId| {
                vehicle == drivers[0]
                    && tasks[task].tied_depot.is_none_or(|depot| depot == schedule.vehicles[vehicle].depot)
            };
            if met.len() < tasks[task].needs.len() || !drivers.iter().all(may_serve) {
                search.schedule.remove_task(task);
            }
        }
        search.schedule.vehicles.ids().for_each(|vehicle| search.shed(vehicle));
        search.schedule.touched.iter().filter_map(|(_, vehicle)| vehicle.tag).for_each(|tag| touched[tag] = true);
        (search.schedule.routes(), tasks.ids().filter(|&task| search.schedule.vehicle_of(task).is_none()).collect())
    }

    fn freeze_far_routes(&mut self, method: MethodId, originals: &[Route]) {
        let (legs, routes) = (&self.workloads[method].legs, std::mem::take(&mut self.routes[method]));
        let centres: Vec<_> = routes.iter().map(centre).collect();
        let mut is_near = vec![false; routes.len()];
        for changed in (0..routes.len()).filter(|&index| !originals.contains(&routes[index])) {
            let mut others: Vec<_> = (0..routes.len()).collect();
            others.sort_by_cached_key(|&other| legs.time(centres[changed], centres[other]));
            others.into_iter().take(NEIGHBOURHOOD).for_each(|other| is_near[other] = true);
        }
        for (route, is_near) in routes.into_iter().zip(is_near) {
            if is_near { &mut self.routes[method] } else { &mut self.frozen[method] }.push(route);
        }
    }

    fn limit_handovers(&mut self) {
        let all: Ticks = self.workloads.iter().flat_map(|workload| workload.tasks.iter()).map(|task| task.time).sum();
        let searched = self.routes.iter().filter(|routes| !routes.is_empty()).count().max(1);
        for method in self.workloads.ids() {
            let forced: Ticks = self
                .search(method, &self.routes[method], 0)
                .schedule
                .vehicles
                .iter()
                .map(|vehicle| vehicle.adopted)
                .sum();
            self.loyalty[method].most_adopted =
                Some(forced.max(Ticks((all.float() * MOST_HANDED_OVER) as i64 / searched as i64)));
        }
    }

    /// Hands each old vehicle's name to the route that has most of its roads.
    fn retag(&mut self, method: MethodId) {
        let (workload, routes) = (&self.workloads[method], &mut self.routes[method]);
        let mut shared = BTreeMap::<(usize, Tag), Ticks>::new();
        for (index, route) in routes.iter_mut().enumerate() {
            for task in route.tasks(workload) {
                self.loyalty[method].homes[task]
                    .inspect(|&home| *shared.entry((index, home)).or_default() += workload.tasks[task].time);
            }
            route.tag = None;
        }
        let mut claims: Vec<_> = shared.into_iter().collect();
        claims.sort_by_key(|&(_, time)| Reverse(time));
        let mut taken: BTreeSet<_> = self.frozen[method].iter().filter_map(|route| route.tag).collect();
        for ((index, tag), _) in claims {
            if routes[index].tag.is_none() && taken.insert(tag) {
                routes[index].tag = Some(tag);
            }
        }
    }

    /// Gives each vehicle that still has its old depot and roads its old route back, and takes it out of the search.
    pub fn restore(&mut self, originals: &ByMethod<Vec<Route>>) {
        for (method, workload) in self.workloads.entries() {
            self.retag(method);
            for route in std::mem::take(&mut self.routes[method]) {
                let is_same = |old: &&Route| {
                    (old.tag, old.depot) == (route.tag, route.depot) && old.tasks(workload) == route.tasks(workload)
                };
                match originals[method].iter().find(is_same) {
                    Some(original) => self.frozen[method].push(original.clone()),
                    None => self.routes[method].push(route),
                }
            }
        }
    }
}

impl Search<'_> {
    /// Takes tasks out of a vehicle until it is legal: the most urgent first, and of those the last in an overfull trip.
    pub fn shed(&mut self, vehicle: VehicleId) {
        loop {
            self.schedule.time_laps(vehicle);
            let excess = self.passes.excess(&mut self.schedule, vehicle);
            let (schedule, workload) = (&self.schedule, self.workload);
            if schedule.vehicles[vehicle].is_legal() && excess == 0 {
                return;
            }
            let ranked = schedule.trips_of(vehicle).flat_map(|trip| {
                let is_overfull = schedule.trips[trip].load > workload.method.capacity;
                schedule.visits_of(trip).map(move |visit| {
                    let (task, Visit { before, leg, .. }) = (schedule.task_at(visit), schedule.visits[visit]);
                    let is_stranded = leg.max(schedule.visits[before].leg) == Ticks::UNREACHABLE;
                    ((is_stranded, is_overfull, Reverse(workload.tasks[task].single_pass_limit)), task)
                })
            });
            let Some((_, task)) = ranked.max_by_key(|&(rank, _)| rank) else { return };
            self.schedule.remove_task(task);
        }
    }
}
