//! Plans winter road maintenance: the fewest vehicles that treat every road in time, with the route of each.

mod attributes;
#[doc(hidden)]
pub mod cli;
mod config;
pub mod decomposition;
mod error;
mod export;
mod ids;
mod network;
mod osm;
mod plan;
mod planning;
mod publish;
mod solver;
mod text;
mod units;

pub use error::{Diagnostic, Error};
pub use export::{MissingVehicles, Summary, Totals};
pub use solver::exact;
