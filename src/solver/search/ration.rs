//! When the depots cannot house the fleet: drops vehicles, and leaves out the least urgent roads.

use rand::RngExt;

use super::Search;
use super::anneal::Spell;
use super::budget::{Allowance, Purse};
use super::fleet::{ByMethod, Fleet};
use super::tariff::{FORBIDDEN, Tariff};
use crate::ids::{DepotId, IdVec, MethodId};
use crate::solver::route::Route;
use crate::solver::workload::TaskId;

type LeftOut = ByMethod<Vec<TaskId>>;

impl Fleet<'_> {
    /// How many of these routes the depots have no room for.
    pub fn crowding(&self, routes: &ByMethod<Vec<Route>>) -> usize {
        let excess = |(depot, &room): (DepotId, &u32)| {
            routes.iter().flatten().filter(|route| route.depot == depot).count().saturating_sub(room as usize)
        };
        self.room().map_or(0, |room| room.entries().map(excess).sum())
    }

    /// Fits the fleet into the depots, and returns the tasks that are then left out.
    pub fn ration(&mut self, share: f64, purse: &mut Purse) -> LeftOut {
        let mut left_out = IdVec::filled(Vec::new(), self.routes.len());
        let Some(mut room) = self.room().filter(|_| self.crowding(&self.routes) > 0) else { return left_out };
        let ranked = self.by_urgency();
        self.routes.iter_mut().for_each(Vec::clear);
        for (method, route) in ranked.into_iter().rev() {
            if room[route.depot] > 0 {
                room[route.depot] -= 1;
                self.routes[method].push(route);
            } else {
                left_out[method].extend(route.tasks(&self.workloads[method]));
            }
        }
        self.serve_each(&mut left_out, purse.take(0.4 * share));
        self.trade_places(&mut left_out, purse.take(0.2 * share));
        self.serve_each(&mut left_out, purse.take(0.4 * share));
        left_out
    }

    fn neglect(&self, method: MethodId, tasks: &[TaskId]) -> f64 {
        let tariff = Tariff::new(&self.workloads[method], &self.loyalty[method]);
        tasks.iter().map(|&task| tariff.neglect(&self.workloads[method], task)).sum()
    }

    /// All routes, from the one that would be missed least.
    fn by_urgency(&self) -> Vec<(MethodId, Route)> {
        let routes =
            self.routes.entries().flat_map(|(method, routes)| routes.iter().map(move |route| (method, route.clone())));
        let mut routes: Vec<_> = routes.collect();
        routes
            .sort_by_cached_key(|(method, route)| self.neglect(*method, &route.tasks(&self.workloads[*method])) as u64);
        routes
    }

    /// The methods with roads left out, the most urgent first.
    fn short_methods(&self, left_out: &LeftOut) -> Vec<MethodId> {
        let mut methods: Vec<_> = left_out.ids().filter(|&method| !left_out[method].is_empty()).collect();
        methods.sort_by_key(|&method| {
            left_out[method].iter().map(|&task| self.workloads[method].tasks[task].priority).min()
        });
        methods
    }

    fn serve_each(&mut self, left_out: &mut LeftOut, allowance: Allowance) {
        let methods = self.short_methods(left_out);
        methods.iter().for_each(|&method| {
            self.serve_most(method, &mut left_out[method], allowance.times(1.0 / methods.len() as f64))
        });
    }

    /// Gives a vehicle's place at its depot to another method, where that has more urgent roads left out.
    fn trade_places(&mut self, left_out: &mut LeftOut, allowance: Allowance) {
        let ranked = self.by_urgency();
        let allowance = allowance.times(1.0 / ranked.len().max(1) as f64);
        for (loser, route) in ranked {
            let Some(index) = self.routes[loser].iter().position(|kept| kept.trips == route.trips) else { continue };
            let lost = route.tasks(&self.workloads[loser]);
            let urgency = |method: MethodId, task: TaskId| Some(self.workloads[method].tasks[task].priority);
            let is_owed = |&method: &MethodId| {
                let most_urgent_lost = lost.iter().map(|&task| urgency(loser, task)).min().flatten();
                let is_in_reach = |task| self.workloads[method].solos(task).iter().any(|solo| solo.0 == route.depot);
                method != loser
                    && left_out[method]
                        .iter()
                        .any(|&task| urgency(method, task) < most_urgent_lost && is_in_reach(task))
            };
            let Some(winner) = self.short_methods(left_out).into_iter().find(is_owed) else { continue };
            let (routes, mut still_out) = (self.routes[winner].clone(), left_out[winner].clone());
            self.routes[loser].remove(index);
            self.serve_most(winner, &mut still_out, allowance);
            if self.neglect(winner, &still_out) + self.neglect(loser, &lost) < self.neglect(winner, &left_out[winner]) {
                left_out[winner] = still_out;
                left_out[loser].extend(lost);
            } else {
                self.routes[winner] = routes;
                self.routes[loser].insert(index, route);
            }
        }
    }

    /// Searches one method's routes for the most urgent work that the room left by the others allows.
    fn serve_most(&mut self, method: MethodId, left_out: &mut Vec<TaskId>, allowance: Allowance) {
        let (seed, mut quotas) = (self.rng.random(), self.room().unwrap_or_default());
        let others = self.routes.entries().filter(|&(other, _)| other != method).flat_map(|(_, routes)| routes);
        others.for_each(|route| quotas[route.depot] -= 1);
        let mut search = self.search(method, &self.routes[method], seed);
        (search.tariff.rationing, search.tariff.overflow, search.tariff.quotas) = (true, FORBIDDEN, Some(quotas));
        search.tasks.extend(&*left_out);
        search.left_out = std::mem::take(left_out);
        search.drop_half_served();
        search.offer_left_out();
        search.anneal(Spell { temperatures: (0.2, 0.01), offenders: (0.0, 0.0), until_legal: false }, allowance);
        search.offer_left_out();
        (self.routes[method], *left_out) = (search.schedule.routes(), search.left_out);
    }
}

impl Search<'_> {
    fn offer_left_out(&mut self) {
        self.loose.clone_from(&self.left_out);
        let is_better = self.finish(0.0);
        self.conclude(is_better);
    }
}
