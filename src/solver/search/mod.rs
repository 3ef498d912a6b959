//! The search: ruin and recreate under annealing, in rounds over parts of the fleet. `docs/search.md` describes it.

mod annealer;
mod assignment;
mod budget;
mod chains;
mod consistency;
mod context;
mod cost;
mod elimination;
mod fairness;
mod fit;
mod incumbent;
mod initial;
mod insertion;
mod moves;
mod objective;
mod parameters;
mod parts;
mod patch;
mod repair;
mod round;
mod rounds;
mod solve;
mod state;
mod ties;
mod treat_first;
mod trips;
mod waits;
mod windows;

pub use self::budget::Progress;
pub use self::insertion::MAX_SERVICES;
pub use self::parameters::Parameters;
pub use self::solve::{Request, solve, vehicles_for};
pub use self::treat_first::treat_first;
