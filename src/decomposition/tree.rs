//! A tree of bags, and the check that it decomposes a graph.

use super::Graph;

/// A tree of bags of vertices, in which every edge lies in a bag and each vertex's bags are connected.
///
/// There is always at least one bag. Bag 0 is the root, and a parent comes before its children.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeDecomposition {
    pub(super) vertex_count: usize,
    pub(super) bags: Vec<Vec<usize>>,
    pub(super) parents: Vec<Option<usize>>,
}

/// Why a tree of bags does not decompose a graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// A bag holds a vertex that the graph lacks.
    #[error("vertex {0} is not in the graph")]
    UnknownVertex(usize),
    /// No bag holds this vertex.
    #[error("vertex {0} is in no bag")]
    MissingVertex(usize),
    /// No bag holds both ends of this edge.
    #[error("no bag holds both ends of the edge from {0} to {1}")]
    MissingEdge(usize, usize),
    /// The bags that hold this vertex are not connected in the tree.
    #[error("the bags that hold vertex {0} are not connected")]
    ScatteredVertex(usize),
}

impl TreeDecomposition {
    /// The decomposition that eliminating the vertices in this order gives. No bag lies within another.
    pub(super) fn from_order(graph: &Graph, order: &[usize]) -> Self {
        let later = later_neighbours(graph, order);
        let mut tree = Self { vertex_count: order.len(), bags: vec![Vec::new()], parents: vec![None] };
        let mut bag_of = vec![0; order.len()];
        for (rank, above) in later.iter().enumerate().rev() {
            let parent = above.first().map_or(0, |&next| bag_of[next]);
            if tree.bags[parent].len() == above.len() {
                bag_of[rank] = parent;
            } else {
                bag_of[rank] = tree.bags.len();
                tree.bags.push(above.iter().map(|&other| order[other]).collect());
                tree.parents.push(Some(parent));
            }
            tree.bags[bag_of[rank]].push(order[rank]);
        }
        for bag in tree.bags.iter_mut() {
            bag.sort_unstable();
        }
        tree
    }

    /// The size of the largest bag, less one. An empty graph has width 0.
    pub fn width(&self) -> usize {
        self.bags.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1)
    }

    /// The bags, each with its vertices rising.
    pub fn bags(&self) -> &[Vec<usize>] {
        &self.bags
    }

    /// The tree's edges, as the numbers of a parent bag and its child.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.parents.iter().enumerate().filter_map(|(child, parent)| Some(((*parent)?, child)))
    }

    /// Checks that this is a tree decomposition of `graph`.
    pub fn validate(&self, graph: &Graph) -> Result<(), Flaw> {
        let mut top = vec![None; graph.vertex_count()];
        for bag in 0..self.bags.len() {
            for vertex in self.own_vertices(bag) {
                if top.get_mut(vertex).ok_or(Flaw::UnknownVertex(vertex))?.replace(bag).is_some() {
                    return Err(Flaw::ScatteredVertex(vertex));
                }
            }
        }
        if let Some(vertex) = top.iter().position(Option::is_none) {
            return Err(Flaw::MissingVertex(vertex));
        }
        // Two subtrees meet exactly when one holds the other's top.
        let top_holds = |a: usize, b: usize| top[a].is_some_and(|bag| self.holds(bag, b));
        match graph.edges().find(|&(a, b)| !top_holds(a, b) && !top_holds(b, a)) {
            Some((a, b)) => Err(Flaw::MissingEdge(a, b)),
            None => Ok(()),
        }
    }

    /// An order from which `from_order` makes no larger bags.
    pub(super) fn elimination_order(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.bags.len()).rev().flat_map(|bag| self.own_vertices(bag))
    }

    pub(super) fn holds(&self, bag: usize, vertex: usize) -> bool {
        self.bags[bag].binary_search(&vertex).is_ok()
    }

    /// The vertices of a bag that its parent lacks.
    pub(super) fn own_vertices(&self, bag: usize) -> impl Iterator<Item = usize> + '_ {
        self.bags[bag].iter().copied().filter(move |&v| self.parents[bag].is_none_or(|parent| !self.holds(parent, v)))
    }

    /// Each bag's neighbours in the tree.
    pub(super) fn as_graph(&self) -> Graph {
        Graph::new(self.bags.len(), self.edges())
    }
}

/// For each place in the order, the later places, rising, whose vertices are its neighbours when its turn comes.
fn later_neighbours(graph: &Graph, order: &[usize]) -> Vec<Vec<usize>> {
    let mut rank_of = vec![0; order.len()];
    for (rank, &vertex) in order.iter().enumerate() {
        rank_of[vertex] = rank;
    }
    let mut later = vec![Vec::new(); order.len()];
    for (rank, &vertex) in order.iter().enumerate() {
        let mut above = std::mem::take(&mut later[rank]);
        above.extend(graph.neighbours(vertex).iter().map(|&v| rank_of[v]).filter(|&other| other > rank));
        above.sort();
        above.dedup();
        if let Some((&next, rest)) = above.split_first() {
            later[next].extend_from_slice(rest);
        }
        later[rank] = above;
    }
    later
}
