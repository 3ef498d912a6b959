//! The whole fleet, improved round by round. Each round cuts it into parts, searches them side by side and joins
//! them in a fixed order, so the result does not depend on the number of threads.

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

use super::anneal::{Found, Search, Spell};
use super::budget::{Allowance, Meter};
use super::tariff::{Loyalty, Tariff};
use super::{parts, tune};
use crate::ids::{DepotId, IdVec, MethodId};
use crate::solver::problem::Goal;
use crate::solver::route::Route;
use crate::solver::workload::{TaskId, Workload};

pub struct Fleet<'a> {
    pub workloads: &'a IdVec<MethodId, Workload<'a>>,
    /// Always legal.
    pub routes: IdVec<MethodId, Vec<Route>>,
    /// Tasks that no vehicle could take even alone.
    pub unplaced: IdVec<MethodId, Vec<TaskId>>,
    pub loyalty: IdVec<MethodId, Loyalty>,
    pub rng: Pcg64Mcg,
}

/// Some vehicles of one method, with what they may use in one round.
pub struct Part {
    pub method: MethodId,
    pub routes: Vec<Route>,
    pub quotas: Option<IdVec<DepotId, u32>>,
    pub seed: u64,
    pub allowance: Allowance,
}

impl<'a> Fleet<'a> {
    pub fn construct(workloads: &'a IdVec<MethodId, Workload<'a>>, seed: u64) -> Self {
        let loyalty = Loyalty::default();
        let built = workloads.par_iter().map(|workload| {
            let mut tariff = Tariff::new(workload, &loyalty);
            tariff.quotas = limits(workload);
            let mut search = Search::new(workload, &[], tariff, seed);
            let mut tasks: Vec<_> = workload.tasks.ids().collect();
            tasks.sort_by_key(|&task| workload.rules.single_pass_limit(workload.tasks[task].priority));
            let unplaced = search.construct(&tasks);
            (search.schedule.routes(), unplaced)
        });
        let (routes, unplaced): (Vec<_>, Vec<_>) = built.unzip();
        let loyalty = IdVec::filled(loyalty, workloads.len());
        Self {
            workloads,
            routes: routes.into(),
            unplaced: unplaced.into(),
            loyalty,
            rng: Pcg64Mcg::seed_from_u64(seed),
        }
    }

    /// Lowers the fleet's use of its time, so that it is ready to lose vehicles.
    pub fn loosen(&mut self, allowance: Allowance, progress: &dyn Fn(f64)) {
        self.cool(allowance, (tune("T0", 0.3), tune("T1", 0.03)), true, progress);
    }

    pub fn shrink(&mut self, allowance: Allowance, progress: &dyn Fn(f64)) {
        let rounds = tune("SROUNDS", 4.0) as usize;
        let spell = Spell {
            temperatures: (tune("T2", 0.08), tune("T3", 0.02)),
            offenders: tune("SOFF", 4.0),
            until_legal: false,
        };
        let meter = Meter::start(allowance, 0);
        for round in 0..rounds {
            let share = match allowance {
                Allowance::Work(_) => allowance.times(1.0 / rounds as f64),
                Allowance::Time(..) => meter.left(0).times(1.0 / (rounds - round) as f64),
            };
            self.round(share, tune("SPART", 50.0) as usize, true, |search, allowance| search.shrink(spell, allowance));
            progress((round + 1) as f64 / rounds as f64);
        }
    }

    /// Lowers the time of all cycles together.
    pub fn polish(&mut self, allowance: Allowance, progress: &dyn Fn(f64)) {
        self.cool(allowance, (tune("T4", 0.1), tune("T5", 0.003)), false, progress);
    }

    fn cool(&mut self, allowance: Allowance, (hot, cold): (f64, f64), by_share: bool, progress: &dyn Fn(f64)) {
        let rounds = tune("CROUNDS", 20.0) as usize;
        let meter = Meter::start(allowance, 0);
        let mut best = self.routes.clone();
        for round in 0..rounds {
            let temperature = |round: usize| hot * (cold / hot).powf(round as f64 / rounds as f64);
            let spell = Spell {
                temperatures: (temperature(round), temperature(round + 1)),
                offenders: tune("COFF", 1.5),
                until_legal: false,
            };
            let share = match allowance {
                Allowance::Work(_) => allowance.times(1.0 / rounds as f64),
                Allowance::Time(..) => meter.left(0).times(1.0 / (rounds - round) as f64),
            };
            let bests = self.round(share, tune("CPART", 25.0) as usize, by_share, |search, allowance| {
                let start = search.found();
                let best = search.anneal(spell, allowance).unwrap_or(start);
                (if search.is_legal() { search.found() } else { best.clone() }, best)
            });
            for (method, routes) in bests.entries() {
                if self.cost(method, routes, by_share) < self.cost(method, &best[method], by_share) {
                    best[method].clone_from(routes);
                }
            }
            progress((round + 1) as f64 / rounds as f64);
            if tune("LOG", 0.0) > 1.0 {
                eprintln!(
                    "cool {round} {:?}",
                    self.routes
                        .entries()
                        .map(|(m, r)| (r.len(), r.iter().map(|r| r.time(&self.workloads[m]).0).sum::<i64>()))
                        .collect::<Vec<_>>()
                );
            }
        }
        if self.workloads.iter().all(|workload| limits(workload).is_none()) {
            self.routes = best;
        }
    }

    fn cost(&self, method: MethodId, routes: &[Route], by_share: bool) -> f64 {
        let mut tariff = Tariff::new(&self.workloads[method], &self.loyalty[method]);
        tariff.by_share &= by_share;
        Search::new(&self.workloads[method], routes, tariff, 0).cost()
    }

    /// Searches every part. Each goes on from the first of its results; the second are returned.
    fn round<R: Outcome>(
        &mut self,
        allowance: Allowance,
        part_size: usize,
        by_share: bool,
        work: impl Fn(&mut Search, Allowance) -> R + Sync,
    ) -> IdVec<MethodId, Vec<Route>> {
        let parts = self.deal(allowance, part_size);
        let search = |(index, part): (usize, &Part)| {
            let workload = &self.workloads[part.method];
            let mut tariff = Tariff::new(workload, &self.loyalty[part.method]);
            (tariff.strict, tariff.quotas) = (false, part.quotas.clone());
            tariff.by_share &= by_share;
            if workload.rules.goal == Goal::FewestVehicles {
                tariff.fleet = part.routes.len();
            }
            (index, work(&mut Search::new(workload, &part.routes, tariff, part.seed), part.allowance).pair())
        };
        // The bridge hands out parts in order, longest first, which keeps the threads equally busy.
        let mut results: Vec<_> = parts.iter().enumerate().par_bridge().map(search).collect();
        results.sort_by_key(|&(index, _)| index);
        let mut bests = IdVec::filled(Vec::new(), self.routes.len());
        for (part, (_, (current, best))) in parts.iter().zip(results) {
            self.routes[part.method].extend(current.routes);
            bests[part.method].extend(best.routes);
        }
        bests
    }

    /// Takes all routes and deals them into parts, with the allowance and the depots' spare room.
    fn deal(&mut self, allowance: Allowance, part_size: usize) -> Vec<Part> {
        let weight = |routes: &[Route]| {
            routes.iter().map(|route| (route.stops().count() as f64).powf(tune("WP", 0.7))).sum::<f64>()
        };
        let total: f64 = self.routes.iter().map(|routes| weight(routes)).sum();
        let mut parts = Vec::new();
        for (method, workload) in self.workloads.entries().filter(|(_, workload)| !workload.tasks.is_empty()) {
            let routes = std::mem::take(&mut self.routes[method]);
            let count = routes.len().div_ceil(part_size);
            for routes in parts::split(workload, routes, count, &mut self.rng) {
                parts.push(Part { method, routes, quotas: None, seed: self.rng.random(), allowance });
            }
        }
        parts.retain(|part| !part.routes.is_empty());
        parts.sort_by_cached_key(|part| Reverse(weight(&part.routes) as u64));
        let mut shares: Vec<f64> = parts.iter().map(|part| weight(&part.routes) / total).collect();
        if let Allowance::Time(..) = allowance {
            fill_threads(&mut shares, rayon::current_num_threads());
        }
        parts.iter_mut().zip(shares).for_each(|(part, share)| part.allowance = allowance.times(share));
        self.deal_room(&mut parts);
        parts
    }

    /// Each part keeps the places that it uses at a depot. One of them gets what is spare, or bears the excess.
    fn deal_room(&mut self, parts: &mut [Part]) {
        let Some(limits) = self.workloads.first().and_then(limits) else { return };
        let housed = |part: &Part, depot| part.routes.iter().filter(|route| route.depot == depot).count() as u32;
        let mut quotas = vec![limits.clone(); parts.len()];
        for (depot, &limit) in limits.entries().filter(|&(_, &limit)| limit != u32::MAX && !parts.is_empty()) {
            let (mut left, first) = (limit, self.rng.random_range(0..parts.len()));
            for index in (first..parts.len()).chain(0..first) {
                quotas[index][depot] = housed(&parts[index], depot).min(left);
                left -= quotas[index][depot];
            }
            quotas[first][depot] += left;
        }
        parts.iter_mut().zip(quotas).for_each(|(part, quotas)| part.quotas = Some(quotas));
    }
}

/// Turns shares of the work, largest first, into shares of the clock at which all threads finish together.
fn fill_threads(shares: &mut [f64], threads: usize) {
    let mut loads = vec![0.0f64; threads];
    let assigned: Vec<usize> = shares
        .iter()
        .map(|share| {
            let idlest = (0..threads).min_by(|&a, &b| loads[a].total_cmp(&loads[b])).unwrap_or(0);
            loads[idlest] += share;
            idlest
        })
        .collect();
    shares.iter_mut().zip(assigned).for_each(|(share, thread)| *share /= loads[thread]);
}

pub fn limits(workload: &Workload) -> Option<IdVec<DepotId, u32>> {
    let depots = &workload.problem.depots;
    let any = depots.iter().any(|depot| depot.max_vehicles.is_some());
    any.then(|| depots.iter().map(|depot| depot.max_vehicles.unwrap_or(u32::MAX)).collect())
}

trait Outcome: Send {
    fn pair(self) -> (Found, Found);
}

impl Outcome for Found {
    fn pair(self) -> (Found, Found) {
        (self.clone(), self)
    }
}

impl Outcome for (Found, Found) {
    fn pair(self) -> (Found, Found) {
        self
    }
}
