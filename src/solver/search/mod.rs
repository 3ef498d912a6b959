//! The search: ruin and recreate under annealing, in rounds over parts of the fleet.

mod anneal;
mod budget;
mod fairness;
mod journal;
mod offers;
mod parts;
mod passes;
mod phases;
mod recreate;
mod resequence;
mod restation;
mod rounds;
mod ruin;
mod schedule;
mod splice;
mod tariff;
mod timing;

use anneal::Search;
pub use budget::Allowance;
pub use offers::MAX_SERVICES;
pub use rounds::Fleet;

pub fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}
