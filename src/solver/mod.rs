//! Stage 5: Roadnet. It knows a [`problem::Problem`], and nothing of maps, tables or plans.

mod assignment;
pub mod bound;
mod effort;
pub mod exact;
#[cfg(test)]
mod grid;
pub mod previous;
pub mod problem;
pub mod quantities;
mod quotas;
pub mod round_trips;
mod route;
mod search;
pub mod solution;
pub mod travel;
mod window;
mod workload;

pub use effort::Effort;
pub use search::{MAX_SERVICES, Parameters, Progress, Request, solve, treat_first, vehicles_for};
pub use workload::kinds_that_share_work;
