//! The phases of a run. Each takes the incumbent from one legal set of routes to another.

pub mod construct;
pub mod cool;
pub mod economise;
pub mod exact_pieces;
pub mod fairness;
mod fit;
mod incumbent;
pub mod minimise_fleet;
mod parts;
pub mod prize_collecting;
pub mod repair;
pub mod shortest_waits;
pub mod treat_first;

pub use incumbent::Incumbent;
