//! The elimination game: remove a vertex, and make its neighbours a clique.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Graph;

/// A graph from which vertices are being eliminated.
pub(super) struct Elimination {
    /// Eliminated vertices linger here until a list is next read, so that a hub's list is not rewritten for each leaf.
    adjacent: Vec<Vec<usize>>,
    degree: Vec<usize>,
    /// The pairs of each vertex's neighbours that are not adjacent: the edges that eliminating it would add.
    fill: Vec<usize>,
    gone: Vec<bool>,
    order: Vec<usize>,
    marks: Vec<usize>,
    mark: usize,
    /// The vertices whose degree or fill the last elimination changed.
    touched: Vec<usize>,
    is_touched: Vec<bool>,
}

impl Elimination {
    pub fn new(graph: &Graph) -> Self {
        let count = graph.vertex_count();
        let degree: Vec<usize> = (0..count).map(|v| graph.neighbours(v).len()).collect();
        let mut fill: Vec<usize> = degree.iter().map(|d| d * d.saturating_sub(1) / 2).collect();
        let mut marks = vec![0; count];
        // Each triangle is found once, from its corner of highest degree.
        let below = |a: usize, b: usize| (degree[a], a) < (degree[b], b);
        for top in 0..count {
            let lower = || graph.neighbours(top).iter().copied().filter(|&v| below(v, top));
            for v in lower() {
                marks[v] = top + 1;
            }
            for middle in lower() {
                for &bottom in graph.neighbours(middle) {
                    if marks[bottom] == top + 1 && below(bottom, middle) {
                        for corner in [top, middle, bottom] {
                            fill[corner] -= 1;
                        }
                    }
                }
            }
        }
        Self {
            adjacent: (0..count).map(|v| graph.neighbours(v).to_vec()).collect(),
            degree,
            fill,
            gone: vec![false; count],
            order: Vec::with_capacity(count),
            marks,
            mark: count,
            touched: Vec::new(),
            is_touched: vec![false; count],
        }
    }

    /// The vertices eliminated so far.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The vertices that are left, rising.
    pub fn remaining(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.gone.len()).filter(|&v| !self.gone[v])
    }

    /// The graph that is left, with its vertices numbered by their place in `remaining`.
    pub fn rest(&self) -> Graph {
        let mut places = vec![None; self.gone.len()];
        for (place, v) in self.remaining().enumerate() {
            places[v] = Some(place);
        }
        let arcs = self.remaining().flat_map(|a| self.adjacent[a].iter().map(move |&b| (a, b)));
        let edges = arcs.filter(|(a, b)| a < b).filter_map(|(a, b)| places[a].zip(places[b]));
        Graph::new(self.gone.len() - self.order.len(), edges)
    }

    /// Eliminates the vertex with the least `score(vertex, fill, degree)` for as long as any has a score.
    pub fn eliminate_greedily<S: Ord>(&mut self, score: impl Fn(usize, usize, usize) -> Option<S>) {
        let entry = |game: &Self, v: usize| {
            if game.gone[v] { None } else { Some(Reverse((score(v, game.fill[v], game.degree[v])?, v))) }
        };
        let mut queue: BinaryHeap<_> = self.remaining().filter_map(|v| entry(self, v)).collect();
        while let Some(next) = queue.pop() {
            let vertex = next.0.1;
            if Some(next) == entry(self, vertex) {
                self.eliminate(vertex);
                queue.extend(self.touched.iter().filter_map(|&v| entry(self, v)));
            }
        }
    }

    fn eliminate(&mut self, vertex: usize) {
        for v in self.touched.drain(..) {
            self.is_touched[v] = false;
        }
        self.purge(vertex);
        let neighbours = std::mem::take(&mut self.adjacent[vertex]);
        for (index, &a) in neighbours.iter().enumerate() {
            if self.fill[vertex] == 0 {
                break;
            }
            self.mark_neighbours(a);
            for &b in &neighbours[index + 1..] {
                if self.marks[b] != self.mark {
                    self.join(a, b);
                }
            }
        }
        self.gone[vertex] = true;
        self.order.push(vertex);
        for &a in &neighbours {
            self.fill[a] -= self.degree[a] - neighbours.len();
            self.degree[a] -= 1;
            self.touch(a);
        }
    }

    /// Adds an edge. The neighbours of `a` must be marked, and stay so.
    fn join(&mut self, a: usize, b: usize) {
        let mut common = 0;
        for index in 0..self.adjacent[b].len() {
            let other = self.adjacent[b][index];
            if self.marks[other] == self.mark {
                common += 1;
                self.fill[other] -= 1;
                self.touch(other);
            }
        }
        for (from, to) in [(a, b), (b, a)] {
            self.fill[from] += self.degree[from] - common;
            self.degree[from] += 1;
            self.adjacent[from].push(to);
        }
        self.marks[b] = self.mark;
    }

    fn mark_neighbours(&mut self, vertex: usize) {
        self.purge(vertex);
        self.mark += 1;
        for &v in self.adjacent[vertex].iter() {
            self.marks[v] = self.mark;
        }
    }

    fn purge(&mut self, vertex: usize) {
        if self.adjacent[vertex].len() > self.degree[vertex] {
            self.adjacent[vertex].retain(|&v| !self.gone[v]);
        }
    }

    fn touch(&mut self, vertex: usize) {
        if !std::mem::replace(&mut self.is_touched[vertex], true) {
            self.touched.push(vertex);
        }
    }
}
