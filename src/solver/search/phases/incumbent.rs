//! The routes of the whole fleet, as they stand between two phases.

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::ids::{DepotId, IdVec};
use crate::solver::route::Route;
use crate::solver::search::annealer::Annealer;
use crate::solver::search::cost::{Consistency, CostEvaluator, Terms};
use crate::solver::search::moves::MoveCounts;
use crate::solver::search::state::State;
use crate::solver::workload::{ByWorkload, Workload, WorkloadId};

pub type Routes = ByWorkload<Vec<Route>>;

/// Invariants: every route is legal, and no task is in two. A depot may have more vehicles than it can house.
pub struct Incumbent<'a> {
    workloads: &'a ByWorkload<Workload<'a>>,
    routes: Routes,
    /// Routes that take no part in the search.
    frozen: Routes,
    consistency: ByWorkload<Consistency>,
    /// What each depot can house, where any is limited.
    limits: Option<IdVec<DepotId, u32>>,
    rng: Pcg64Mcg,
    counts: MoveCounts,
}

impl<'a> Incumbent<'a> {
    pub fn new(workloads: &'a ByWorkload<Workload<'a>>, seed: u64) -> Self {
        let depots = || workloads.iter().take(1).flat_map(|workload| workload.problem.depots.iter());
        let is_limited = depots().any(|depot| depot.max_vehicles.is_some());
        let limits = is_limited.then(|| depots().map(|depot| depot.max_vehicles.unwrap_or(u32::MAX)).collect());
        Self { limits, ..Self::unlimited(workloads, seed) }
    }

    /// As if every depot could house any number of vehicles.
    pub fn unlimited(workloads: &'a ByWorkload<Workload<'a>>, seed: u64) -> Self {
        Self {
            workloads,
            routes: IdVec::filled(Vec::new(), workloads.len()),
            frozen: IdVec::filled(Vec::new(), workloads.len()),
            consistency: IdVec::filled(Consistency::default(), workloads.len()),
            limits: None,
            rng: Pcg64Mcg::seed_from_u64(seed),
            counts: MoveCounts::default(),
        }
    }

    pub fn workloads(&self) -> &'a ByWorkload<Workload<'a>> {
        self.workloads
    }

    /// Those that take part in the search.
    pub fn routes(&self) -> &Routes {
        &self.routes
    }

    /// Each route of `routes`, with its workload.
    pub fn each_route(&self) -> impl Iterator<Item = (WorkloadId, &Route)> + Clone {
        self.routes.entries().flat_map(|(id, routes)| routes.iter().map(move |route| (id, route)))
    }

    pub fn take(&mut self, id: WorkloadId) -> Vec<Route> {
        std::mem::take(&mut self.routes[id])
    }

    pub fn add(&mut self, id: WorkloadId, routes: impl IntoIterator<Item = Route>) {
        self.routes[id].extend(routes);
    }

    pub fn replace(&mut self, id: WorkloadId, routes: Vec<Route>) -> Vec<Route> {
        std::mem::replace(&mut self.routes[id], routes)
    }

    pub fn replace_all(&mut self, routes: Routes) -> Routes {
        std::mem::replace(&mut self.routes, routes)
    }

    pub fn frozen(&self) -> &Routes {
        &self.frozen
    }

    pub fn freeze(&mut self, id: WorkloadId, route: Route) {
        self.frozen[id].push(route);
    }

    pub fn consistency(&mut self, id: WorkloadId) -> &mut Consistency {
        &mut self.consistency[id]
    }

    pub fn rng(&mut self) -> &mut Pcg64Mcg {
        &mut self.rng
    }

    pub fn counts(&self) -> &MoveCounts {
        &self.counts
    }

    /// What each depot can house besides the frozen routes, where any depot is limited.
    pub fn room(&self) -> Option<IdVec<DepotId, u32>> {
        let mut room = self.limits.clone()?;
        for route in self.frozen.iter().flatten() {
            room[route.depot] = room[route.depot].saturating_sub(1);
        }
        Some(room)
    }

    /// How many of these routes the depots have no room for.
    pub fn overflow_of(&self, routes: &Routes) -> usize {
        let excess = |(depot, &room): (DepotId, &u32)| {
            routes.iter().flatten().filter(|route| route.depot == depot).count().saturating_sub(room as usize)
        };
        self.room().map_or(0, |room| room.entries().map(excess).sum())
    }

    pub fn overflow(&self) -> usize {
        self.overflow_of(&self.routes)
    }

    /// A strict search over some routes of a workload, with any number of vehicles.
    pub fn annealer(&self, id: WorkloadId, routes: &[Route], seed: u64) -> Annealer<'_> {
        Annealer::new(self.state(id, routes, seed), &self.counts)
    }

    pub fn state(&self, id: WorkloadId, routes: &[Route], seed: u64) -> State<'_> {
        let workload = &self.workloads[id];
        State::new(workload, routes, CostEvaluator::new(workload, &self.consistency[id], Terms::new(workload)), seed)
    }
}
