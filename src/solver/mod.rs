//! Stage 5: Roadnet. Knows nothing of OSM, CSV or GeoJSON.

pub mod bound;
mod effort;
pub mod exact;
mod legs;
mod neighbours;
pub mod problem;
pub mod quantities;
mod rhythm;
pub mod route;
mod search;
pub mod solo;
pub mod travel;
pub mod workload;

pub use effort::Effort;
use rayon::prelude::*;
pub use search::{Allowance, MAX_SERVICES, tune};

use crate::ids::{IdVec, MethodId};
use problem::{Goal, Problem};
use search::Fleet;
use workload::Workload;

pub fn workloads(problem: &Problem) -> IdVec<MethodId, Workload<'_>> {
    let methods: Vec<_> = problem.methods.ids().collect();
    methods.into_par_iter().map(|method| Workload::new(problem, method)).collect::<Vec<_>>().into()
}

pub fn solve<'a>(
    workloads: &'a IdVec<MethodId, Workload<'a>>,
    allowance: Allowance,
    seed: u64,
    progress: &dyn Fn(f64),
) -> Fleet<'a> {
    let mut fleet = Fleet::construct(workloads, seed);
    let allowance = if let Allowance::Time(_, deadline) = allowance { Allowance::until(deadline) } else { allowance };
    if workloads[MethodId(0)].rules.goal == Goal::FewestVehicles {
        let (a, b) = (tune("PA", 0.15), tune("PB", 0.7));
        fleet.loosen(allowance.times(a), progress);
        fleet.shrink(allowance.times(b), progress);
        fleet.polish(allowance.times(1.0 - a - b), progress);
    } else {
        fleet.polish(allowance, progress);
    }
    fleet
}
