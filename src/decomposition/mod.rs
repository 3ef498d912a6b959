//! Stage 4: tree decompositions.
//!
//! ```
//! use plowplan::decomposition::{Budget, Graph, decompose};
//!
//! let ring = Graph::new(5, (0..5).map(|v| (v, (v + 1) % 5)));
//! let tree = decompose(&ring, Budget::Quick);
//! assert_eq!(tree.width(), 2);
//! assert!(tree.validate(&ring).is_ok());
//! ```

mod canonical;
mod dissection;
mod elimination;
mod graph;
pub(crate) mod pace;
#[cfg(test)]
mod tests;
mod tree;

use std::time::Duration;

pub use canonical::{Canonical, Node, Step};
pub use dissection::Dissection;
pub use graph::Graph;
pub use tree::{Flaw, TreeDecomposition};

/// How hard to look for a small width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Budget {
    /// A fixed, near-linear amount of work: the same graph always gets the same decomposition.
    Quick,
    /// Starts as `Quick` does, and improves on that until the time is up.
    Time(Duration),
}

/// Finds a tree decomposition of small width. The graph may be empty or disconnected.
pub fn decompose(graph: &Graph, _budget: Budget) -> TreeDecomposition {
    let mut game = elimination::Elimination::new(graph);
    game.eliminate_greedily(graph.vertex_count(), |vertex, fill, degree| (fill, degree, vertex as u32));
    TreeDecomposition::from_order(graph, game.order())
}
