//! The canonical form of a tree decomposition (section 3.4 of the paper), over which dynamic programmes run.

use super::TreeDecomposition;

/// A rooted tree decomposition in which neighbouring bags differ by at most one vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Canonical {
    nodes: Vec<Node>,
}

/// One bag of a canonical decomposition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The bag's vertices, rising.
    pub bag: Vec<usize>,
    /// How the bag follows from its children's.
    pub step: Step,
}

/// How a bag follows from its children's, which are named by their place among the nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// No child, and one vertex.
    Leaf,
    /// The child's bag and one more vertex.
    Introduce {
        /// The only child.
        child: usize,
        /// The vertex that the child lacks.
        vertex: usize,
    },
    /// The child's bag less one vertex.
    Forget {
        /// The only child.
        child: usize,
        /// The vertex that only the child has.
        vertex: usize,
    },
    /// Two children with this same bag.
    Join(usize, usize),
}

impl Canonical {
    /// The nodes, children before their parent. The last is the root.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    fn push(&mut self, bag: Vec<usize>, step: Step) -> usize {
        self.nodes.push(Node { bag, step });
        self.nodes.len() - 1
    }

    /// Forgets and then introduces one vertex at a time, from `node` up to a node whose bag is `target`.
    fn lead_to(&mut self, mut node: usize, target: &[usize]) -> usize {
        let mut bag = self.nodes[node].bag.clone();
        while let Some(place) = bag.iter().position(|v| target.binary_search(v).is_err()) {
            let vertex = bag.remove(place);
            node = self.push(bag.clone(), Step::Forget { child: node, vertex });
        }
        for &vertex in target {
            if let Err(place) = bag.binary_search(&vertex) {
                bag.insert(place, vertex);
                node = self.push(bag.clone(), Step::Introduce { child: node, vertex });
            }
        }
        node
    }
}

impl TreeDecomposition {
    /// The canonical form, of the same width, whose root bag holds `root_vertex` alone.
    ///
    /// # Panics
    ///
    /// If `root_vertex` is not a vertex of the graph.
    pub fn canonical(&self, root_vertex: usize) -> Canonical {
        let root = (0..self.bags.len()).find(|&bag| self.holds(bag, root_vertex)).expect("the root is a vertex");
        let tree = self.as_graph();
        let mut downwards = Vec::new();
        let mut stack = vec![(root, None)];
        while let Some((bag, parent)) = stack.pop() {
            downwards.push((bag, parent));
            stack.extend(tree.neighbours(bag).iter().filter(|&&next| Some(next) != parent).map(|&c| (c, Some(bag))));
        }
        let mut canonical = Canonical { nodes: Vec::new() };
        // For each bag, the node that joins those of its children that are finished.
        let mut joined: Vec<Option<usize>> = vec![None; self.bags.len()];
        for &(bag, parent) in downwards.iter().rev() {
            let vertices = &self.bags[bag];
            let node = joined[bag].unwrap_or_else(|| {
                let leaf = canonical.push(vec![vertices[0]], Step::Leaf);
                canonical.lead_to(leaf, vertices)
            });
            let Some(parent) = parent else {
                canonical.lead_to(node, &[root_vertex]);
                break;
            };
            let node = canonical.lead_to(node, &self.bags[parent]);
            joined[parent] = Some(match joined[parent] {
                Some(earlier) => canonical.push(self.bags[parent].clone(), Step::Join(earlier, node)),
                None => node,
            });
        }
        canonical
    }
}
