//! The multigraph under every exact algorithm, and walks on it.

use petgraph::algo::dijkstra;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::{EdgeFiltered, EdgeRef};

use crate::decomposition::{self, Budget, TreeDecomposition};

/// The distance to a vertex that cannot be reached. It is above every limit, and a few of them add up safely.
pub const FAR: u64 = 1 << 58;

/// One drive over an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Drive {
    /// The edge's place in the list of edges.
    pub edge: usize,
    /// Whether it is driven from its `from` to its `to`.
    pub forward: bool,
}

impl Drive {
    pub(super) fn reversed(self) -> Self {
        Self { forward: !self.forward, ..self }
    }
}

/// One vehicle's work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tour {
    /// The vertex at which the walk starts and ends.
    pub depot: usize,
    /// Edges that the walk drives both ways and that are this vehicle's duty, rising.
    pub maintains: Vec<usize>,
    pub walk: Vec<Drive>,
}

/// An undirected multigraph with lengths, and its tree decomposition.
pub struct Roads {
    pub ends: Vec<[usize; 2]>,
    pub lengths: Vec<u64>,
    /// The edges at each vertex, in the order of the list. A loop is there once.
    pub around: Vec<Vec<usize>>,
    pub decomposition: TreeDecomposition,
    pub is_forest: bool,
    graph: UnGraph<(), u64>,
}

impl Roads {
    pub fn new(vertex_count: usize, edges: impl IntoIterator<Item = (usize, usize, u64)>) -> Self {
        let (ends, lengths): (Vec<_>, Vec<_>) = edges.into_iter().map(|(a, b, length)| ([a, b], length)).unzip();
        let mut graph = UnGraph::with_capacity(vertex_count, ends.len());
        let vertices: Vec<_> = (0..vertex_count).map(|_| graph.add_node(())).collect();
        let mut around = vec![Vec::new(); vertex_count];
        for (edge, &[a, b]) in ends.iter().enumerate() {
            graph.add_edge(vertices[a], vertices[b], lengths[edge]);
            around[a].push(edge);
            around[b].extend((a != b).then_some(edge));
        }
        let simple = decomposition::Graph::new(vertex_count, ends.iter().map(|&[a, b]| (a, b)));
        let decomposition = decomposition::decompose(&simple, Budget::Quick);
        let is_forest = decomposition.width() <= 1 && simple.edges().count() == ends.len();
        Self { ends, lengths, around, decomposition, is_forest, graph }
    }

    /// Where a drive starts and where it ends.
    pub fn course(&self, drive: Drive) -> [usize; 2] {
        let [a, b] = self.ends[drive.edge];
        if drive.forward { [a, b] } else { [b, a] }
    }

    /// The drive over an edge that starts at `from`.
    pub fn leave(&self, from: usize, edge: usize) -> Drive {
        Drive { edge, forward: self.ends[edge][0] == from }
    }

    /// The edges that precede and follow `edge` in the cyclic order round `vertex`.
    pub fn beside(&self, vertex: usize, edge: usize) -> [usize; 2] {
        let ring = &self.around[vertex];
        let place = ring.partition_point(|&other| other < edge);
        [ring[(place + ring.len() - 1) % ring.len()], ring[(place + 1) % ring.len()]]
    }

    /// The distance to each vertex over the edges that are `open`, or `FAR`.
    pub fn distances(&self, from: usize, open: impl Fn(usize) -> bool) -> Vec<u64> {
        let graph = EdgeFiltered::from_fn(&self.graph, |edge| open(edge.id().index()));
        let mut distances = vec![FAR; self.around.len()];
        for (vertex, distance) in dijkstra(&graph, NodeIndex::new(from), None, |edge| *edge.weight()) {
            distances[vertex.index()] = distance;
        }
        distances
    }

    /// The work that a `Meter` counts for one call of `distances`.
    pub fn search_work(&self) -> usize {
        5 * self.ends.len()
    }
}
