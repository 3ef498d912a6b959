//! Stage 5: Roadnet. Knows nothing of OSM, CSV or GeoJSON.

pub mod bound;
mod effort;
pub mod exact;
mod legs;
mod neighbours;
pub mod problem;
pub mod quantities;
pub mod rhythm;
pub mod route;
mod search;
pub mod solo;
pub mod travel;
pub mod workload;

pub use effort::Effort;
use rayon::prelude::*;
pub use search::{ByMethod, MAX_SERVICES, Previous, Request, Solution, solve};

use crate::ids::{IdVec, MethodId};
use problem::Problem;
use workload::Workload;

pub fn workloads(problem: &Problem) -> IdVec<MethodId, Workload<'_>> {
    let methods: Vec<_> = problem.methods.ids().collect();
    methods.into_par_iter().map(|method| Workload::new(problem, method)).collect::<Vec<_>>().into()
}
