//! The phases of a run. Each takes the incumbent from one legal set of routes to another.

pub mod construct;
pub mod cool;
pub mod drop_laps;
pub mod exact_pieces;
pub mod fairness;
mod fit;
mod incumbent;
pub mod minimise_fleet;
mod parts;
pub mod prize_collecting;
pub mod repair;
pub mod treat_first;

pub use incumbent::Incumbent;
