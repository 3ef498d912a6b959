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
mod cutter;
mod dissection;
mod elimination;
mod graph;
mod improve;
mod orders;
pub(crate) mod pace;
mod pool;
#[cfg(test)]
mod tests;
mod tree;

use std::time::{Duration, Instant};

pub use canonical::{Canonical, Node, Step};
pub use dissection::Dissection;
pub use graph::Graph;
use orders::Dissector;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
pub use tree::{Flaw, TreeDecomposition};

/// As good as for ever, and safe to add to the clock.
const LONGEST_SEARCH: Duration = Duration::from_secs(100_000_000);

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
pub fn decompose(graph: &Graph, budget: Budget) -> TreeDecomposition {
    let started = Instant::now();
    let rng = &mut Pcg64Mcg::seed_from_u64(0);
    let reduced = orders::reduce(graph);
    let core = reduced.rest();
    let mut tree = quick(&core, rng);
    if let Budget::Time(time) = budget {
        // The last attempt and the final tree take less than the quick start did.
        let time = time.min(LONGEST_SEARCH).saturating_sub(started.elapsed() / 2);
        tree = improve::improve(&core, tree, started + time, rng);
    }
    let core_vertices: Vec<usize> = reduced.remaining().collect();
    let core_order = tree.elimination_order().map(|place| core_vertices[place]);
    TreeDecomposition::from_order(graph, &reduced.order().iter().copied().chain(core_order).collect::<Vec<_>>())
}

/// The narrower of nested dissection and, on a small graph, least fill.
fn quick(graph: &Graph, rng: &mut Pcg64Mcg) -> TreeDecomposition {
    let dissected = Dissector { small_part: 50, pairs: 2, balance: 0.2, deadline: None }.order(graph, rng);
    let is_small = graph.vertex_count() <= improve::LARGEST_GREEDY_REGION;
    let greedy = is_small.then(|| orders::greedy(graph, |_, fill, degree| (fill, degree)));
    let trees = dissected.into_iter().chain(greedy).map(|order| TreeDecomposition::from_order(graph, &order));
    trees.min_by_key(TreeDecomposition::width).expect("a dissection without a deadline finishes")
}
