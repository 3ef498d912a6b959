//! The exact algorithms of Fink, Loebl and Pelikánová, *Arc-routing for winter road maintenance*.
//!
//! Each answers with the routes themselves, with a proven no, or with "undecided" when it reaches its [`Limits`].
//!
//! ```
//! use plowplan::exact::{Goal, Instance, Limits, Verdict, solve};
//!
//! let instance: Instance = serde_json::from_str(
//!     r#"{"edges": [{"from": "d", "to": "x", "length": 1, "method": "salt"},
//!                   {"from": "x", "to": "y", "length": 4, "method": "salt"},
//!                   {"from": "x", "to": "z", "length": 4, "method": "salt"}],
//!         "depots": [{"at": "d", "materials": ["salt"]}], "max_length": 10}"#,
//! )?;
//! let answer = solve(&instance, Goal::Fewest, Limits::default())?;
//! assert!(matches!(answer.verdict, Verdict::Yes(routes) if routes.len() == 2));
//! assert_eq!(solve(&instance, Goal::AtMost(1), Limits::default())?.verdict, Verdict::No);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod cutting;
mod fair_tree;
mod instance;
mod meter;
mod model;
mod necklace;
mod piece;
mod roadnet;
mod roads;
mod sharing;
mod solve;
mod sweep;
#[cfg(test)]
mod tests;
mod timed;
mod untimed;
mod verdict;

pub use answer::{Algorithm, Answer, Route};
pub use cutting::cut_graph;
pub use instance::{Depot, Edge, Instance, Invalid};
pub use meter::Limits;
pub use necklace::{Splitting, necklace_star, split_necklace};
pub(crate) use piece::{Piece, PieceEdge};
pub use roads::Drive;
pub use solve::{Goal, solve};
pub use verdict::Verdict;
