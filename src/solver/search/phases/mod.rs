//! The phases of a run. Each takes the incumbent from one legal set of routes to another.

pub mod by_turns;
pub mod coarse;
pub mod construct;
pub mod cool;
pub mod economise;
pub mod fairness;
mod fit;
mod incumbent;
pub mod minimise_fleet;
mod parts;
mod pool;
pub mod prize_collecting;
pub mod repair;
pub mod shortest_waits;
pub mod treat_first;
pub mod urgent_first;
pub mod windows;

pub use incumbent::Incumbent;
