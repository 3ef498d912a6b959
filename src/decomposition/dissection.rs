//! Nested separators, read from a tree decomposition.

use super::{Graph, TreeDecomposition};

/// No part keeps more than this share of the vertices that were split, which keeps the depth logarithmic.
const LARGEST_SHARE: (usize, usize) = (3, 4);

/// A graph cut by a small balanced separator, and each part cut again until nothing is left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dissection {
    /// For each vertex, the depth of the separator that takes it. The top one has depth 0.
    pub level: Vec<u32>,
    /// The vertices depth-first: a separator, and then each part that it leaves as one run.
    pub order: Vec<usize>,
}

impl TreeDecomposition {
    /// Splits the tree again and again at the central bag that cuts off the most vertices for its size.
    pub fn dissection(&self) -> Dissection {
        let mut splitter = Splitter {
            decomposition: self,
            tree: self.as_graph(),
            own: (0..self.bags.len()).map(|bag| self.own_vertices(bag).collect()).collect(),
            used: vec![false; self.bags.len()],
            taken: vec![false; self.vertex_count],
            weight: vec![0; self.bags.len()],
        };
        let mut dissection = Dissection { level: vec![0; self.vertex_count], order: Vec::new() };
        let mut parts = vec![(0, 0)];
        while let Some((top, level)) = parts.pop() {
            let Some(centre) = splitter.centre(top) else { continue };
            splitter.used[centre] = true;
            let before = dissection.order.len();
            for &vertex in &self.bags[centre] {
                if !std::mem::replace(&mut splitter.taken[vertex], true) {
                    dissection.level[vertex] = level;
                    dissection.order.push(vertex);
                }
            }
            let below = level + u32::from(dissection.order.len() > before);
            parts.extend(splitter.children(centre).chain((centre != top).then_some(top)).map(|bag| (bag, below)));
        }
        dissection
    }
}

struct Splitter<'a> {
    decomposition: &'a TreeDecomposition,
    tree: Graph,
    /// The vertices whose highest bag this is.
    own: Vec<Vec<usize>>,
    used: Vec<bool>,
    taken: Vec<bool>,
    /// The vertices not yet taken that lie wholly in each bag's subtree.
    weight: Vec<usize>,
}

impl Splitter<'_> {
    fn children(&self, bag: usize) -> impl Iterator<Item = usize> + '_ {
        self.tree.neighbours(bag).iter().copied().filter(move |&other| other > bag && !self.used[other])
    }

    fn untaken(&self, vertices: &[usize]) -> usize {
        vertices.iter().filter(|&&v| !self.taken[v]).count()
    }

    /// The bag at which to split the part of the tree that hangs from `top`, unless no vertex is left there.
    fn centre(&mut self, top: usize) -> Option<usize> {
        let mut part = vec![top];
        let mut next = 0;
        while let Some(&bag) = part.get(next) {
            part.extend(self.children(bag));
            next += 1;
        }
        for &bag in part.iter().rev() {
            self.weight[bag] = self.untaken(&self.own[bag]) + self.children(bag).map(|c| self.weight[c]).sum::<usize>();
        }
        let total = self.weight[top];
        if total == 0 {
            return None;
        }
        let candidates = part.iter().filter_map(|&bag| {
            let size = self.untaken(&self.decomposition.bags[bag]);
            let above = total - self.weight[bag] - (size - self.untaken(&self.own[bag]));
            let largest = self.children(bag).map(|child| self.weight[child]).fold(above, usize::max);
            (largest * LARGEST_SHARE.1 <= total * LARGEST_SHARE.0).then_some(Cut {
                bag,
                size,
                cut_off: total - largest,
            })
        });
        candidates.min_by(|a, b| (a.size * b.cut_off).cmp(&(b.size * a.cut_off))).map(|cut| cut.bag)
    }
}

struct Cut {
    bag: usize,
    size: usize,
    /// The vertices outside the largest part that it leaves.
    cut_off: usize,
}
