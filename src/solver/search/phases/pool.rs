//! A pool of the legal plans that a cooling has met, and the best cover of the tasks by their routes.
//!
//! Two plans fall into groups of routes that do the same tasks, and each group can be taken from either. This is the
//! partition crossover of Whitley, Hains and Howe. It keeps what went well in one corner, whatever happened elsewhere.

use petgraph::unionfind::UnionFind;

use crate::model::ids::IdVec;
use crate::solver::route::Route;
use crate::solver::search::annealer::Found;
use crate::solver::workload::{TaskId, Workload};

/// Older plans seldom have a group in common with the latest.
const MOST_PLANS: usize = 12;

pub struct Pool {
    plans: Vec<Vec<Priced>>,
}

#[derive(Clone)]
struct Priced {
    route: Route,
    cost: f64,
}

impl Pool {
    pub fn new() -> Self {
        Self { plans: Vec::new() }
    }

    /// Adds a plan, and returns the best cover that starts from it. `cost` is that of a route by itself.
    pub fn cover(&mut self, workload: &Workload, found: &Found, cost: impl Fn(&Route) -> f64) -> Vec<Route> {
        let mut best: Vec<_> =
            found.routes.iter().map(|route| Priced { route: route.clone(), cost: cost(route) }).collect();
        for other in self.plans.iter().rev() {
            best = cross(workload, &best, other);
        }
        if self.plans.len() == MOST_PLANS {
            self.plans.remove(0);
        }
        self.plans.push(best.clone());
        best.into_iter().map(|priced| priced.route).collect()
    }
}

fn cross(workload: &Workload, a: &[Priced], b: &[Priced]) -> Vec<Priced> {
    let both = || a.iter().chain(b).enumerate();
    let (mut groups, mut first) =
        (UnionFind::new(a.len() + b.len()), IdVec::<TaskId, _>::filled(None, workload.tasks.len()));
    for (index, priced) in both() {
        for stop in priced.route.stops() {
            groups.union(*first[workload.stops[stop].task].get_or_insert(index), index);
        }
    }
    let mut saving = vec![0.0; a.len() + b.len()];
    for (index, priced) in both() {
        saving[groups.find_mut(index)] += if index < a.len() { priced.cost } else { -priced.cost };
    }
    let is_taken = |&(index, _): &(usize, _)| (saving[groups.find(index)] > 0.0) == (index >= a.len());
    both().filter(is_taken).map(|(_, priced)| priced.clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::grid;
    use crate::solver::route::Trip;
    use crate::solver::search::state::FleetRank;
    use crate::solver::workload::{StopId, workloads};

    #[test]
    fn each_group_comes_from_the_plan_that_does_it_cheapest() {
        let problem = grid::problem(0);
        let workload = &workloads(&problem)[crate::solver::workload::WorkloadId(0)];
        let plan = |routes: &[&[u32]]| {
            let stops =
                |tasks: &[u32]| tasks.iter().map(|&task| StopId(workload.tasks[TaskId(task)].stops.start)).collect();
            let trip = |tasks| Trip { lap: 0, depot: Default::default(), stops: stops(tasks) };
            let routes =
                routes.iter().map(|tasks| Route::new(Default::default(), Default::default(), vec![trip(tasks)]));
            Found { routes: routes.collect(), rank: FleetRank::default(), cost: 0.0 }
        };
        let (mut pool, each) = (Pool::new(), |_: &Route| 1.0);
        pool.cover(workload, &plan(&[&[0, 1], &[2], &[3], &[4]]), each);
        let cover = pool.cover(workload, &plan(&[&[0], &[1], &[2, 3], &[4]]), each);
        assert_eq!(cover, plan(&[&[2, 3], &[4], &[0, 1]]).routes);
    }
}
