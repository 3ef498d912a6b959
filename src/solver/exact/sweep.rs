//! The order in which a dynamic programme takes in the edges, read from the canonical decomposition.
//!
//! The subgraphs below a bag are kept as separate parts until a vertex that they share is forgotten, and a vertex
//! leaves a part's boundary as soon as the part has all its edges. Every boundary therefore lies within a bag, and is
//! mostly smaller.

use super::roads::Roads;
use crate::decomposition::Step;

#[derive(Clone, Copy, Debug)]
pub enum Source {
    Nothing,
    Edge(usize),
    /// Two earlier parts, which nothing else uses.
    Join(usize, usize),
}

/// A set of edges, for which a dynamic programme fills one table.
#[derive(Clone, Debug)]
pub struct Part {
    pub source: Source,
    /// The vertices at which a walk can enter and leave the part, rising. For a single edge, its two ends.
    pub boundary: Vec<usize>,
    /// The vertices of the two joined boundaries whose edges are now all inside.
    pub finished: Vec<usize>,
    /// How many ends of edges inside the part each boundary vertex has.
    ends_inside: Vec<usize>,
}

/// Parts that build up to the whole graph, each after those that it joins.
pub fn sweep(roads: &Roads, root: usize) -> Vec<Part> {
    let mut builder = Builder { parts: Vec::new(), ends: vec![0; roads.around.len()], joined: Vec::new() };
    for &vertex in roads.ends.iter().flatten() {
        builder.ends[vertex] += 1;
    }
    let canonical = roads.decomposition.canonical(root);
    let forgotten = canonical.nodes().iter().filter_map(|node| match node.step {
        Step::Forget { vertex, .. } => Some(vertex),
        _ => None,
    });
    let mut parts_at = vec![Vec::new(); roads.around.len()];
    let mut taken = vec![false; roads.ends.len()];
    for vertex in forgotten.chain([root]) {
        let mut meeting: Vec<usize> = std::mem::take(&mut parts_at[vertex]);
        meeting.retain(|&part| !builder.joined[part]);
        for &edge in &roads.around[vertex] {
            if !std::mem::replace(&mut taken[edge], true) {
                meeting.push(builder.edge(edge, roads.ends[edge]));
            }
        }
        if let Some(part) = builder.join_all(meeting) {
            for &other in builder.parts[part].boundary.iter() {
                parts_at[other].push(part);
            }
        }
    }
    builder.join_all((0..builder.parts.len()).filter(|&part| !builder.joined[part]).collect());
    builder.parts
}

/// Which edges lie inside a part.
pub fn edges_inside(parts: &[Part], part: usize, edge_count: usize) -> Vec<bool> {
    let mut inside = vec![false; edge_count];
    let mut stack = vec![part];
    while let Some(part) = stack.pop() {
        match parts[part].source {
            Source::Nothing => {}
            Source::Edge(edge) => inside[edge] = true,
            Source::Join(left, right) => stack.extend([left, right]),
        }
    }
    inside
}

struct Builder {
    parts: Vec<Part>,
    /// How many ends of edges each vertex has.
    ends: Vec<usize>,
    joined: Vec<bool>,
}

impl Builder {
    fn push(&mut self, source: Source, boundary: Vec<(usize, usize)>, finished: Vec<usize>) -> usize {
        let (boundary, ends_inside) = boundary.into_iter().unzip();
        self.parts.push(Part { source, boundary, finished, ends_inside });
        self.joined.push(false);
        self.parts.len() - 1
    }

    /// An edge is first joined with nothing, so that only joins have to finish vertices.
    fn edge(&mut self, edge: usize, [a, b]: [usize; 2]) -> usize {
        let edge = self.push(Source::Edge(edge), vec![(a, 1), (b, 1)], Vec::new());
        let nothing = self.push(Source::Nothing, Vec::new(), Vec::new());
        self.join(edge, nothing)
    }

    fn join_all(&mut self, mut parts: Vec<usize>) -> Option<usize> {
        parts.sort_by_key(|&part| (self.parts[part].boundary.len(), &self.parts[part].boundary));
        let alike = parts.chunk_by(|&a, &b| self.parts[a].boundary == self.parts[b].boundary);
        let groups: Vec<Vec<usize>> = alike.map(<[usize]>::to_vec).collect();
        let groups: Vec<usize> =
            groups.into_iter().filter_map(|group| group.into_iter().reduce(|a, b| self.join(a, b))).collect();
        groups.into_iter().reduce(|a, b| self.join(a, b))
    }

    fn join(&mut self, left: usize, right: usize) -> usize {
        let mut ends = Vec::new();
        for side in [left, right] {
            self.joined[side] = true;
            let part = &self.parts[side];
            ends.extend(part.boundary.iter().copied().zip(part.ends_inside.iter().copied()));
        }
        ends.sort_unstable();
        let (finished, boundary): (Vec<_>, Vec<_>) = ends
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|end| end.1).sum::<usize>()))
            .partition(|&(vertex, inside)| inside == self.ends[vertex]);
        self.push(Source::Join(left, right), boundary, finished.into_iter().map(|end| end.0).collect())
    }
}
