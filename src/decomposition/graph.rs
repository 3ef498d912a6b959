//! The graphs that are decomposed.

use std::collections::VecDeque;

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

    /// The number of edges on a shortest path to each vertex of a connected graph.
    pub(super) fn hops_from(&self, start: usize) -> Vec<usize> {
        let mut hops = vec![usize::MAX; self.vertex_count()];
        hops[start] = 0;
        let mut queue = VecDeque::from([start]);
        while let Some(vertex) = queue.pop_front() {
            for &next in self.neighbours(vertex) {
                if hops[next] == usize::MAX {
                    hops[next] = hops[vertex] + 1;
                    queue.push_back(next);
                }
            }
        }
        hops
    }

    /// The connected parts that are left without the separator: each one's vertices, and the graph on their places.
    pub(super) fn split(&self, separator: &[usize]) -> Vec<(Vec<usize>, Self)> {
        let mut is_taken = vec![false; self.vertex_count()];
        for &vertex in separator.iter() {
            is_taken[vertex] = true;
        }
        let mut places = vec![None; self.vertex_count()];
        let mut parts = Vec::new();
        for start in 0..self.vertex_count() {
            if std::mem::replace(&mut is_taken[start], true) {
                continue;
            }
            places[start] = Some(0);
            let mut vertices = vec![start];
            let mut part = Self { starts: vec![0], neighbours: Vec::new() };
            while let Some(&vertex) = vertices.get(part.vertex_count()) {
                let first = part.neighbours.len();
                for &next in self.neighbours(vertex) {
                    if !std::mem::replace(&mut is_taken[next], true) {
                        places[next] = Some(vertices.len());
                        vertices.push(next);
                    }
                    part.neighbours.extend(places[next]);
                }
                part.neighbours[first..].sort_unstable();
                part.starts.push(part.neighbours.len());
            }
            parts.push((vertices, part));
        }
        parts
    }
}
