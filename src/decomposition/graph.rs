//! The graphs that are decomposed.

/// A simple undirected graph on the vertices `0..vertex_count`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// Where each vertex's neighbours begin, and where the last one's end.
    starts: Vec<usize>,
    neighbours: Vec<usize>,
}

impl Graph {
    /// Builds a graph. Loops and repeated edges are ignored.
    ///
    /// # Panics
    ///
    /// If an edge names a vertex that is not below `vertex_count`.
    pub fn new(vertex_count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut arcs: Vec<_> = edges.into_iter().filter(|(a, b)| a != b).flat_map(|(a, b)| [(a, b), (b, a)]).collect();
        arcs.sort_unstable();
        arcs.dedup();
        assert!(arcs.last().is_none_or(|&(last, _)| last < vertex_count), "an edge names a missing vertex");
        let mut starts = vec![0; vertex_count + 1];
        for &(from, _) in &arcs {
            starts[from + 1] += 1;
        }
        for vertex in 0..vertex_count {
            starts[vertex + 1] += starts[vertex];
        }
        Self { starts, neighbours: arcs.into_iter().map(|(_, to)| to).collect() }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The neighbours of a vertex, rising.
    pub fn neighbours(&self, vertex: usize) -> &[usize] {
        &self.neighbours[self.starts[vertex]..self.starts[vertex + 1]]
    }

    /// Each edge once, its smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.vertex_count())
            .flat_map(move |a| self.neighbours(a).iter().filter(move |&&b| a < b).map(move |&b| (a, b)))
    }
}
