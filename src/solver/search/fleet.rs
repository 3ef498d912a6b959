//! The whole fleet, improved round by round. Each round cuts it into parts, searches them side by side and joins
//! them in a fixed order, so the result does not depend on the number of threads.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

use super::anneal::Search;
use super::budget::Allowance;
use super::parts;
use super::tariff::{Loyalty, Tariff};
use crate::ids::{DepotId, IdVec, MethodId};
use crate::solver::problem::Goal;
use crate::solver::route::Route;
use crate::solver::workload::{TaskId, Workload};

pub type ByMethod<T> = IdVec<MethodId, T>;

pub struct Fleet<'a> {
    pub workloads: &'a ByMethod<Workload<'a>>,
    /// Always legal, though there may be more of them than a depot can house.
    pub routes: ByMethod<Vec<Route>>,
    /// Routes that take no part in the search.
    pub frozen: ByMethod<Vec<Route>>,
    /// Tasks that no vehicle could take even alone.
    pub unplaced: ByMethod<Vec<TaskId>>,
    pub loyalty: ByMethod<Loyalty>,
    /// What each depot can house, where any is limited.
    pub limits: Option<IdVec<DepotId, u32>>,
    pub rng: Pcg64Mcg,
}

/// Some vehicles of one method, with what they may use in one round.
#[derive(Clone)]
pub struct Part {
    pub method: MethodId,
    pub routes: Vec<Route>,
    /// Its claim on the round's allowance.
    pub weight: f64,
    quotas: Option<IdVec<DepotId, u32>>,
}

impl<'a> Fleet<'a> {
    pub fn empty(workloads: &'a ByMethod<Workload<'a>>, seed: u64) -> Self {
        let count = workloads.len();
        let depots = || workloads.iter().take(1).flat_map(|workload| workload.problem.depots.iter());
        let is_limited = depots().any(|depot| depot.max_vehicles.is_some());
        Self {
            workloads,
            routes: IdVec::filled(Vec::new(), count),
            frozen: IdVec::filled(Vec::new(), count),
            unplaced: IdVec::filled(Vec::new(), count),
            loyalty: IdVec::filled(Loyalty::default(), count),
            limits: is_limited.then(|| depots().map(|depot| depot.max_vehicles.unwrap_or(u32::MAX)).collect()),
            rng: Pcg64Mcg::seed_from_u64(seed),
        }
    }

    /// Adds tasks to the routes, with new vehicles where they do not fit.
    pub fn place(&mut self, mut tasks: ByMethod<Vec<TaskId>>) {
        let (seed, room) = (self.rng.random(), self.room());
        let (workloads, loyalty) = (self.workloads, &self.loyalty);
        let methods = (&mut *self.routes, &mut *self.unplaced, &mut *tasks, &**workloads).into_par_iter();
        methods.for_each(|(routes, unplaced, tasks, workload)| {
            let mut tariff = Tariff::new(workload, &loyalty[workload.method_id]);
            tariff.quotas.clone_from(&room);
            let mut search = Search::new(workload, routes, tariff, seed);
            tasks.sort_by_key(|&task| workload.tasks[task].single_pass_limit);
            unplaced.extend(search.construct(tasks));
            *routes = search.schedule.routes();
        });
    }

    /// What each depot can house besides the frozen routes, where any depot is limited.
    pub fn room(&self) -> Option<IdVec<DepotId, u32>> {
        let mut room = self.limits.clone()?;
        self.frozen.iter().flatten().for_each(|route| room[route.depot] = room[route.depot].saturating_sub(1));
        Some(room)
    }

    /// A strict search over some routes of a method.
    pub fn search(&self, method: MethodId, routes: &[Route], seed: u64) -> Search<'_> {
        Search::new(&self.workloads[method], routes, Tariff::new(&self.workloads[method], &self.loyalty[method]), seed)
    }

    /// Takes all routes and deals them into parts of at most `most_routes`, and about `most_stops` if that allows.
    pub fn deal(&mut self, most_routes: usize, most_stops: usize) -> Vec<Part> {
        const FEWEST_ROUTES: usize = 6;
        let mut parts = Vec::new();
        for (method, workload) in self.workloads.entries() {
            let routes = std::mem::take(&mut self.routes[method]);
            let stops: usize = routes.iter().map(|route| route.stops().count()).sum();
            let count =
                routes.len().div_ceil(most_routes).max(stops.div_ceil(most_stops).min(routes.len() / FEWEST_ROUTES));
            for routes in
                parts::split(workload, routes, count, &mut self.rng).into_iter().filter(|part| !part.is_empty())
            {
                // A long route needs more work than a short one, but not in proportion.
                let weight = routes.iter().map(|route| (route.tasks(workload).len() as f64).powf(0.6)).sum();
                parts.push(Part { method, routes, weight, quotas: None });
            }
        }
        self.deal_room(&mut parts);
        parts
    }

    /// Each part keeps the places that it uses at a depot. One of them gets what is spare, or bears the excess.
    fn deal_room(&mut self, parts: &mut [Part]) {
        let Some(room) = self.room().filter(|_| !parts.is_empty()) else { return };
        let housed = |part: &Part, depot| part.routes.iter().filter(|route| route.depot == depot).count() as u32;
        let mut quotas = vec![room.clone(); parts.len()];
        for (depot, &limit) in room.entries().filter(|&(_, &limit)| limit < u32::MAX / 2) {
            let (mut left, first) = (limit, self.rng.random_range(0..parts.len()));
            for index in (first..parts.len()).chain(0..first) {
                quotas[index][depot] = housed(&parts[index], depot).min(left);
                left -= quotas[index][depot];
            }
            quotas[first][depot] += left;
        }
        parts.iter_mut().zip(quotas).for_each(|(part, quotas)| part.quotas = Some(quotas));
    }

    /// Searches every part with its share of the allowance. A part with more than one thread's share is searched
    /// several times over from different seeds, so each part gets a list of results.
    pub fn run<R: Send>(
        &mut self,
        parts: &[Part],
        allowance: Allowance,
        work: impl Fn(&mut Search, Allowance) -> R + Sync,
    ) -> Vec<Vec<R>> {
        let total: f64 = parts.iter().map(|part| part.weight).sum();
        let mut runs = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let copies = ((part.weight / total * allowance.lanes() as f64 + 0.4) as usize).max(1);
            runs.extend((0..copies).map(|_| ((index, self.rng.random::<u64>()), part.weight / total / copies as f64)));
        }
        let outcomes = allowance.share_out(&runs, |&(index, seed), allowance| {
            let part = &parts[index];
            let mut search = self.search(part.method, &part.routes, seed);
            (search.tariff.strict, search.tariff.quotas) = (false, part.quotas.clone());
            if search.workload.rules.goal == Goal::FewestVehicles {
                // With the fleet capped, a price on vehicles would only tempt the search to run one short and late.
                (search.tariff.fleet, search.tariff.vehicle) = (part.routes.len(), 0.0);
            }
            work(&mut search, allowance)
        });
        let mut results: Vec<_> = parts.iter().map(|_| Vec::new()).collect();
        runs.iter().zip(outcomes).for_each(|(&((index, _), _), outcome)| results[index].push(outcome));
        results
    }
}
