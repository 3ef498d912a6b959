//! The solution for the whole fleet, as it stands between two rounds.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::annealer::Annealer;
use super::context::Context;
use crate::solver::quotas::{self, Quotas};
use crate::solver::route::Route;
use crate::solver::workload::{ByWorkload, TaskId, WorkloadId};

pub type Routes = ByWorkload<Vec<Route>>;
pub type Tasks = ByWorkload<Vec<TaskId>>;

/// Invariants: every route is feasible, the quotas have room for them all, and each task is in one route or unassigned.
#[derive(Clone)]
pub struct Incumbent {
    pub routes: Routes,
    /// Routes that take no part in the search.
    pub frozen: Routes,
    pub unassigned: Tasks,
    pub rng: Pcg64Mcg,
}

impl Incumbent {
    /// With no routes.
    pub fn new(unassigned: Tasks, seed: u64) -> Self {
        let routes = ByWorkload::filled(Vec::new(), unassigned.len());
        Self { frozen: routes.clone(), routes, unassigned, rng: Pcg64Mcg::seed_from_u64(seed) }
    }

    /// Those that take part in the search, each with its workload.
    pub fn each_route(&self) -> impl Iterator<Item = (WorkloadId, &Route)> + Clone {
        self.routes.entries().flat_map(|(id, routes)| routes.iter().map(move |route| (id, route)))
    }

    pub fn vehicles(&self) -> usize {
        self.routes.iter().chain(self.frozen.iter()).map(Vec::len).sum()
    }

    pub fn has_unassigned(&self) -> bool {
        self.unassigned.iter().any(|tasks| !tasks.is_empty())
    }

    /// What each quota has room for besides the frozen routes and these, where anything is limited.
    pub fn room_besides<'r>(
        &'r self,
        context: &Context,
        routes: impl IntoIterator<Item = &'r Route>,
    ) -> Option<Quotas> {
        let taken = context.problem.census(self.frozen.iter().flatten().chain(routes).map(|route| route.station));
        Some(
            context
                .quotas
                .as_ref()?
                .iter()
                .zip(taken.iter())
                .map(|(limit, taken)| limit.saturating_sub(*taken))
                .collect(),
        )
    }

    pub fn fits_quotas(&self, context: &Context) -> bool {
        let census = context.problem.census(self.each_route().map(|(_, route)| route.station));
        self.room_besides(context, []).is_none_or(|room| quotas::overflow(&census, &room) == 0)
    }

    /// Works on all of one workload's routes, in the room that the others leave.
    pub fn edit(&mut self, context: &Context, id: WorkloadId, edit: impl FnOnce(&mut Annealer)) {
        let mut annealer = context.annealer(id, &self.routes[id], &self.unassigned[id], self.rng.random());
        let others = self.each_route().filter(|&(other, _)| other != id).map(|(_, route)| route);
        annealer.state.set_quotas(self.room_besides(context, others));
        edit(&mut annealer);
        self.routes[id] = annealer.state.schedule().routes();
        self.unassigned[id] = annealer.state.unassigned().tasks().to_vec();
    }

    /// Goes back to an earlier solution in each workload where the objective prefers that.
    pub fn keep_better(&mut self, context: &Context, earlier: &Self) {
        for id in self.routes.ids() {
            let objective = |of: &Self| context.objective(id, &of.routes[id], &of.unassigned[id]);
            if objective(earlier) < objective(self) {
                let mut back = self.clone();
                (back.routes[id], back.unassigned[id]) = (earlier.routes[id].clone(), earlier.unassigned[id].clone());
                if back.fits_quotas(context) {
                    *self = back;
                }
            }
        }
    }
}
