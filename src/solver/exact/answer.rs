//! What `solve` answers.

use std::fmt;

use super::model::Model;
use super::roads::Drive;
use super::verdict::Verdict;

/// The answer to a question about an instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// A route for each vehicle, if there is a solution.
    pub verdict: Verdict<Vec<Route>>,
    /// The unfairness index of the route, when the fairest was asked for and found.
    pub unfairness: Option<usize>,
    /// The costliest algorithm on which the verdict rests.
    pub algorithm: Algorithm,
}

/// One vehicle's closed walk.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Route {
    /// The vertex at which it starts and ends.
    pub depot: String,
    /// The method of the edges that it maintains.
    pub method: String,
    /// The edges that it maintains, by their place in the instance, rising.
    pub maintains: Vec<usize>,
    /// Its drives, in order.
    pub walk: Vec<Drive>,
}

/// The algorithms behind `solve`, cheapest first. Each displays as its name in the output of `plowplan exact`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Algorithm {
    /// Workloads and distances alone.
    Bounds,
    /// Roadnet(o) where no reload or repeat binds.
    FastRoadnet,
    /// One route cut into trips (Theorems 2 and 12).
    TreeCutting,
    /// The fairest route on a tree where no gap binds (Theorem 2).
    FairTree,
    /// One route on a tree, with limits on passes and gaps (Theorems 5 and 13).
    TreeRoute,
    /// The same on a graph of bounded width (Theorems 8 and 14).
    GraphRoute,
    /// Roadnet(o) under the full model (Theorem 9).
    Roadnet,
    /// The same, with a table for each vehicle in place of their product.
    FactoredRoadnet,
}

impl Algorithm {
    pub(super) fn one_route(model: &Model) -> Self {
        if model.roads.is_forest { Self::TreeRoute } else { Self::GraphRoute }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bounds => "bounds",
            Self::FastRoadnet => "fast-roadnet",
            Self::TreeCutting => "tree-cutting",
            Self::FairTree => "fair-tree",
            Self::TreeRoute => "tree-route",
            Self::GraphRoute => "graph-route",
            Self::Roadnet => "roadnet",
            Self::FactoredRoadnet => "factored-roadnet",
        })
    }
}
