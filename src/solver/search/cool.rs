//! Lowers the time of a fleet of fixed size, by one slow cooling that runs through many rounds.

use super::anneal::{Found, Spell};
use super::budget::Purse;
use super::fleet::Fleet;
use super::tariff::Laps;
use crate::ids::{IdVec, MethodId};
use crate::solver::route::{Prices, Route};

/// Small parts keep all threads busy, and are legal more often.
const PART_ROUTES: usize = 25;
const PART_STOPS: usize = 4000;

#[derive(Clone, Copy)]
pub struct Cooling {
    /// Of the whole run's allowance.
    pub share: f64,
    pub rounds: u32,
    pub temperatures: (f64, f64),
    /// See `Tariff::by_share`.
    pub by_share: bool,
}

impl Fleet<'_> {
    pub fn cool(&mut self, cooling: Cooling, purse: &mut Purse) {
        let Cooling { share, rounds, temperatures: (hot, cold), by_share } = cooling;
        let temperature = |round: u32| hot * (cold / hot).powf(f64::from(round) / f64::from(rounds));
        let cost = |fleet: &Self, method: MethodId, routes: &[Route]| {
            let mut search = fleet.search(method, routes, 0);
            search.tariff.by_share &= by_share;
            // One vehicle outweighs any time, and the price in the tariff is only that of a few hours.
            search.tariff.vehicle *= 1000.0;
            search.cost()
        };
        let mut best: IdVec<_, _> =
            self.routes.entries().map(|(method, routes)| (cost(self, method, routes), routes.clone())).collect();
        self.routes.iter_mut().flatten().for_each(|route| route.prices.relax());
        for round in 0..rounds {
            let spell = Spell {
                temperatures: (temperature(round), temperature(round + 1)),
                offenders: (0.7, 0.7),
                until_legal: false,
            };
            let parts = self.deal(PART_ROUTES, PART_STOPS);
            let results = self.run(&parts, purse.take(share / f64::from(rounds)), |search, allowance| {
                search.tariff.by_share &= by_share;
                search.tariff.laps = if by_share { Laps::OneAShift } else { Laps::Any };
                let start = search.found();
                let best = search.anneal(spell, allowance).unwrap_or(start);
                // Falling back, the search keeps its prices, or it would go astray in the same way again.
                let mut end = if search.is_acceptable() { search.found() } else { best.clone() };
                let highest = search.schedule.prices.iter().copied().reduce(Prices::max).unwrap_or_default();
                end.routes.iter_mut().filter(|_| !search.is_acceptable()).for_each(|route| route.prices = highest);
                (end, best)
            });
            let mut bests = IdVec::filled(Vec::new(), self.routes.len());
            for (part, results) in parts.iter().zip(results) {
                let (ends, peaks): (Vec<_>, Vec<_>) = results.into_iter().unzip();
                self.routes[part.method].extend(Found::cheapest(ends).routes);
                bests[part.method].extend(Found::cheapest(peaks).routes);
            }
            for method in bests.ids() {
                let cost = cost(self, method, &bests[method]);
                if cost < best[method].0 {
                    best[method] = (cost, std::mem::take(&mut bests[method]));
                }
            }
        }
        // Bests from different rounds could together crowd a depot more than the last round does.
        let last =
            std::mem::replace(&mut self.routes, best.iter_mut().map(|best| std::mem::take(&mut best.1)).collect());
        if self.crowding(&self.routes) > self.crowding(&last) {
            self.routes = last;
        }
    }
}
