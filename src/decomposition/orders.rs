//! Two ways to find a good elimination order: greedily from the bottom, and by separators from the top.

use std::cmp::Reverse;
use std::time::Instant;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::elimination::Elimination;
use super::{Graph, cutter};

/// Greedy elimination leaves vertices of higher degree than this to the end, as their fill is slow to count.
const HIGHEST_GREEDY_DEGREE: usize = 300;
/// In a part this large, one pair of vertices is all that is tried.
const LARGE_PART: usize = 20_000;

/// Eliminates the vertices that an order of least width can start with: those whose neighbours are a clique, and, as
/// long as none has a lower degree, those of degree two and those of degree three on a triangle.
pub(super) fn reduce(graph: &Graph) -> Elimination {
    let mut game = Elimination::new(graph);
    game.eliminate_greedily(|_, fill, degree| (fill == 0 || (degree <= 3 && fill <= 2)).then_some((fill, degree)));
    game
}

/// Always eliminates the vertex with the least `score(vertex, fill, degree)`.
pub(super) fn greedy<S: Ord>(graph: &Graph, score: impl Fn(usize, usize, usize) -> S) -> Vec<usize> {
    let mut game = Elimination::new(graph);
    game.eliminate_greedily(|v, fill, degree| (degree <= HIGHEST_GREEDY_DEGREE).then(|| score(v, fill, degree)));
    game.order().iter().copied().chain(game.remaining()).collect()
}

/// Nested dissection: each separator comes after the parts that it leaves.
pub(super) struct Dissector {
    /// Parts up to this size are ordered by least fill.
    pub small_part: usize,
    /// How many pairs of vertices to cut between, for each separator.
    pub pairs: usize,
    /// The least share of a part that a separator must cut off.
    pub balance: f64,
    pub deadline: Option<Instant>,
}

impl Dissector {
    /// An order, unless the deadline passes.
    pub fn order(&self, graph: &Graph, rng: &mut Pcg64Mcg) -> Option<Vec<usize>> {
        let mut depths = vec![None; graph.vertex_count()];
        let whole = graph.split(&[]).into_iter();
        let mut parts: Vec<_> = whole.map(|(vertices, part)| (vertices, part, 0)).collect();
        while let Some((vertices, part, depth)) = parts.pop() {
            if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return None;
            }
            let Some(separator) = self.separator(&part, rng) else { continue };
            for &v in separator.iter() {
                depths[vertices[v]] = Some(depth);
            }
            for (inner, piece) in part.split(&separator) {
                parts.push((inner.into_iter().map(|v| vertices[v]).collect(), piece, depth + 1));
            }
        }
        let mut game = Elimination::new(graph);
        game.eliminate_greedily(|v, fill, degree| {
            (depths[v].is_none() && degree <= HIGHEST_GREEDY_DEGREE).then_some((fill, degree))
        });
        let mut separators: Vec<usize> = game.remaining().collect();
        separators.sort_by_key(|&v| depths[v].map(Reverse));
        Some([game.order(), &separators].concat())
    }

    fn separator(&self, part: &Graph, rng: &mut Pcg64Mcg) -> Option<Vec<usize>> {
        let count = part.vertex_count();
        if count <= self.small_part {
            return None;
        }
        let mut best = None;
        for pair in 0..if count < LARGE_PART { self.pairs } else { 1 } {
            let mut ends = [rng.random_range(0..count), rng.random_range(0..count)];
            if pair == 0 {
                let hops = part.hops_from(ends[0]);
                ends[1] = (0..count).max_by_key(|&v| hops[v])?;
            }
            cutter::improve(part, ends, (self.balance * count as f64) as usize, &mut best);
        }
        best.map(|cut| cut.vertices)
    }
}
