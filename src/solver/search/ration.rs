//! When the depots cannot house the fleet: drops vehicles, and leaves out the least urgent roads.

use rand::RngExt;

use super::anneal::Spell;
use super::budget::{Allowance, Purse};
use super::fleet::{ByMethod, Fleet};
use super::tariff::FORBIDDEN;
use crate::ids::{DepotId, IdVec, MethodId};
use crate::solver::route::Route;
use crate::solver::workload::TaskId;

impl Fleet<'_> {
    /// How many of these routes the depots have no room for.
    pub fn crowding(&self, routes: &ByMethod<Vec<Route>>) -> usize {
        let excess = |(depot, &room): (DepotId, &u32)| {
            routes.iter().flatten().filter(|route| route.depot == depot).count().saturating_sub(room as usize)
        };
        self.room().map_or(0, |room| room.entries().map(excess).sum())
    }

    /// Fits the fleet into the depots, and returns the tasks that are then left out.
    pub fn ration(&mut self, share: f64, purse: &mut Purse) -> ByMethod<Vec<TaskId>> {
        let mut left_out = IdVec::filled(Vec::new(), self.routes.len());
        let Some(mut room) = self.room().filter(|_| self.crowding(&self.routes) > 0) else { return left_out };
        let mut ranked: Vec<(f64, MethodId, Route)> = Vec::new();
        for method in self.routes.ids() {
            let routes = std::mem::take(&mut self.routes[method]);
            let search = self.search(method, &[], 0);
            ranked
                .extend(routes.into_iter().map(|route| (search.neglect(&route.tasks(search.workload)), method, route)));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, method, route) in ranked {
            if room[route.depot] > 0 {
                room[route.depot] -= 1;
                self.routes[method].push(route);
            } else {
                left_out[method].extend(route.tasks(&self.workloads[method]));
            }
        }

        let mut methods: Vec<_> = left_out.ids().filter(|&method| !left_out[method].is_empty()).collect();
        methods.sort_by_key(|&method| {
            left_out[method].iter().map(|&task| self.workloads[method].tasks[task].priority).min()
        });
        for &method in &methods {
            self.routes[method].iter().for_each(|route| room[route.depot] += 1);
            let allowance = purse.take(share / methods.len() as f64);
            (self.routes[method], left_out[method]) = self.serve_most(method, &left_out[method], &room, allowance);
            self.routes[method].iter().for_each(|route| room[route.depot] -= 1);
        }
        left_out
    }

    fn serve_most(
        &mut self,
        method: MethodId,
        left_out: &[TaskId],
        room: &IdVec<DepotId, u32>,
        allowance: Allowance,
    ) -> (Vec<Route>, Vec<TaskId>) {
        let seed = self.rng.random();
        let mut search = self.search(method, &self.routes[method], seed);
        (search.tariff.rationing, search.tariff.overflow) = (true, FORBIDDEN);
        search.tariff.quotas = Some(room.clone());
        search.tasks.extend(left_out);
        search.left_out = left_out.to_vec();
        let offer_all = |search: &mut super::Search| {
            search.loose.clone_from(&search.left_out);
            let is_better = search.finish(0.0);
            search.conclude(is_better);
        };
        search.drop_half_served();
        offer_all(&mut search);
        search.anneal(Spell { temperatures: (0.2, 0.01), offenders: (0.0, 0.0), until_legal: false }, allowance);
        offer_all(&mut search);
        (search.schedule.routes(), search.left_out)
    }
}
