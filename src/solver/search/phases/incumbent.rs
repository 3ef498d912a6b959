//! The routes of the whole fleet, as they stand between two phases.

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::model::ids::IdVec;
use crate::solver::quotas::{self, Quotas};
use crate::solver::route::Route;
use crate::solver::search::annealer::Annealer;
use crate::solver::search::cost::{Consistency, CostEvaluator, Terms};
use crate::solver::search::moves::MoveCounts;
use crate::solver::search::state::State;
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::{ByWorkload, Workload, WorkloadId};

pub type Routes = ByWorkload<Vec<Route>>;

/// Invariants: every route is legal, and no task is in two. There may be more vehicles than the quotas have room for.
pub struct Incumbent<'a> {
    workloads: &'a ByWorkload<Workload<'a>>,
    standing: Standing,
}

/// An incumbent apart from its workloads, so that their waits can be changed.
#[derive(Default)]
pub struct Standing {
    routes: Routes,
    /// Routes that take no part in the search.
    frozen: Routes,
    consistency: ByWorkload<Consistency>,
    limits: Option<Quotas>,
    rng: Seeds,
    counts: MoveCounts,
}

struct Seeds(Pcg64Mcg);

impl Default for Seeds {
    fn default() -> Self {
        Self(Pcg64Mcg::seed_from_u64(0))
    }
}

impl Standing {
    pub fn attach<'a>(self, workloads: &'a ByWorkload<Workload<'a>>) -> Incumbent<'a> {
        Incumbent { workloads, standing: self }
    }
}

impl<'a> Incumbent<'a> {
    pub fn new(workloads: &'a ByWorkload<Workload<'a>>, limits: Option<Quotas>, seed: u64) -> Self {
        let standing = Standing {
            routes: IdVec::filled(Vec::new(), workloads.len()),
            frozen: IdVec::filled(Vec::new(), workloads.len()),
            consistency: IdVec::filled(Consistency::default(), workloads.len()),
            limits,
            rng: Seeds(Pcg64Mcg::seed_from_u64(seed)),
            counts: MoveCounts::default(),
        };
        standing.attach(workloads)
    }

    pub fn detach(self) -> Standing {
        self.standing
    }

    /// Runs a phase on other workloads, in whose terms the routes must be by now.
    pub fn lend_to(&mut self, workloads: &ByWorkload<Workload>, phase: impl FnOnce(&mut Incumbent)) {
        let mut borrower = std::mem::take(&mut self.standing).attach(workloads);
        phase(&mut borrower);
        self.standing = borrower.detach();
    }

    /// Runs a phase that starts with no routes. The present ones keep their places in the quotas, and then come back.
    pub fn beside_these_routes(&mut self, phase: impl FnOnce(&mut Incumbent)) {
        let frozen = self.standing.frozen.clone();
        let aside = self.replace_all(IdVec::filled(Vec::new(), self.workloads.len()));
        for (id, routes) in aside.entries() {
            self.standing.frozen[id].extend_from_slice(routes);
        }
        phase(self);
        self.standing.frozen = frozen;
        for (id, routes) in aside.entries() {
            self.add(id, routes.iter().cloned());
        }
    }

    /// On average.
    pub fn tasks_a_route(&self) -> f64 {
        let tasks = self.each_route().map(|(id, route)| route.tasks(&self.workloads()[id]).len());
        tasks.sum::<usize>() as f64 / self.each_route().count().max(1) as f64
    }

    pub fn has_long_routes(&self) -> bool {
        self.tasks_a_route() >= TUNING.long_route
    }

    pub fn has_previous_plan(&self) -> bool {
        self.standing.consistency.iter().any(|consistency| !consistency.homes.is_empty())
    }

    pub fn workloads(&self) -> &'a ByWorkload<Workload<'a>> {
        self.workloads
    }

    /// Those that take part in the search.
    pub fn routes(&self) -> &Routes {
        &self.standing.routes
    }

    /// Each route of `routes`, with its workload.
    pub fn each_route(&self) -> impl Iterator<Item = (WorkloadId, &Route)> + Clone {
        self.standing.routes.entries().flat_map(|(id, routes)| routes.iter().map(move |route| (id, route)))
    }

    pub fn take(&mut self, id: WorkloadId) -> Vec<Route> {
        std::mem::take(&mut self.standing.routes[id])
    }

    pub fn add(&mut self, id: WorkloadId, routes: impl IntoIterator<Item = Route>) {
        self.standing.routes[id].extend(routes);
    }

    pub fn replace(&mut self, id: WorkloadId, routes: Vec<Route>) -> Vec<Route> {
        std::mem::replace(&mut self.standing.routes[id], routes)
    }

    pub fn replace_all(&mut self, routes: Routes) -> Routes {
        std::mem::replace(&mut self.standing.routes, routes)
    }

    pub fn frozen(&self) -> &Routes {
        &self.standing.frozen
    }

    pub fn freeze(&mut self, id: WorkloadId, route: Route) {
        self.standing.frozen[id].push(route);
    }

    pub fn consistency(&mut self, id: WorkloadId) -> &mut Consistency {
        &mut self.standing.consistency[id]
    }

    pub fn rng(&mut self) -> &mut Pcg64Mcg {
        &mut self.standing.rng.0
    }

    pub fn counts(&self) -> &MoveCounts {
        &self.standing.counts
    }

    /// How many of these routes count against each quota.
    pub fn census<'r>(&self, routes: impl IntoIterator<Item = &'r Route>) -> Quotas {
        let stations = routes.into_iter().map(|route| route.station);
        self.workloads.first().map(|workload| workload.problem.census(stations)).unwrap_or_default()
    }

    /// What each quota has room for besides the frozen routes, where anything is limited.
    pub fn room(&self) -> Option<Quotas> {
        self.room_besides([])
    }

    pub fn room_besides<'r>(&'r self, routes: impl IntoIterator<Item = &'r Route>) -> Option<Quotas> {
        let (limits, taken) =
            (self.standing.limits.as_ref()?, self.census(self.standing.frozen.iter().flatten().chain(routes)));
        Some(limits.iter().zip(taken.iter()).map(|(limit, taken)| limit.saturating_sub(*taken)).collect())
    }

    /// How many of these routes there is no room for, summed over the quotas.
    pub fn overflow_of(&self, routes: &Routes) -> u32 {
        self.room().map_or(0, |room| quotas::overflow(&self.census(routes.iter().flatten()), &room))
    }

    pub fn overflow(&self) -> u32 {
        self.overflow_of(&self.standing.routes)
    }

    /// Of the routes that take part in the search. See `Terms::by_share`.
    pub fn cost(&self, by_share: bool) -> f64 {
        let cost = |(id, routes): (WorkloadId, &Vec<Route>)| {
            let mut state = self.state(id, routes, 0);
            state.terms_mut().by_share &= by_share;
            state.cost()
        };
        self.standing.routes.entries().map(cost).sum()
    }

    /// A strict search over some routes of a workload, with any number of vehicles.
    pub fn annealer(&self, id: WorkloadId, routes: &[Route], seed: u64) -> Annealer<'_> {
        Annealer::new(self.state(id, routes, seed), &self.standing.counts)
    }

    pub fn state(&self, id: WorkloadId, routes: &[Route], seed: u64) -> State<'_> {
        let workload = &self.workloads[id];
        State::new(
            workload,
            routes,
            CostEvaluator::new(workload, &self.standing.consistency[id], Terms::new(workload)),
            seed,
        )
    }
}
