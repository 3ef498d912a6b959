//! Small balanced vertex separators by incremental maximum flow, after Hamann and Strasser's FlowCutter.
//!
//! Two sides grow from two vertices. A minimum cut between them is found, and then the smaller side takes one vertex
//! of its cut, if possible one that does not raise the flow. That gives ever more balanced cuts of rising size.

use super::Graph;

/// A cut this large is of no use to any dynamic programme, and slow to find.
const LARGEST_CUT: usize = 1000;

/// A separator, and how many vertices it cuts off.
pub(super) struct Cut {
    pub vertices: Vec<usize>,
    pub smaller_side: usize,
}

impl Cut {
    /// Whether a cut of this size and side would cut off more for each of its vertices.
    fn loses_to(&self, size: usize, smaller_side: usize) -> bool {
        size * self.smaller_side < self.vertices.len() * smaller_side
    }
}

/// The nodes that one side reaches in the residual network. Vertex `v` is the nodes `2v` (in) and `2v + 1` (out).
struct Side {
    /// In the order in which they were reached. The first `settled` belong to the side for good.
    nodes: Vec<usize>,
    settled: usize,
    is_reached: Vec<bool>,
    is_settled: Vec<bool>,
    /// Vertices whose near node is reached. Those whose far node is not are the cut.
    rim: Vec<usize>,
    /// The node from which the side last grew.
    seed: usize,
    hops: Vec<usize>,
}

struct Cutter<'a> {
    graph: &'a Graph,
    sides: [Side; 2],
    /// For a vertex that carries flow, its neighbour on that path towards each side.
    towards: [Vec<Option<usize>>; 2],
    came_from: Vec<usize>,
}

/// Replaces `best` by each better cut between two vertices of a connected graph that cuts off at least `least_side`.
pub(super) fn improve(graph: &Graph, ends: [usize; 2], least_side: usize, best: &mut Option<Cut>) {
    let count = graph.vertex_count();
    if ends[0] == ends[1] || graph.neighbours(ends[0]).contains(&ends[1]) {
        return;
    }
    let side = |end: usize| Side {
        nodes: Vec::new(),
        settled: 0,
        is_reached: vec![false; 2 * count],
        is_settled: vec![false; 2 * count],
        rim: Vec::new(),
        seed: 0,
        hops: graph.hops_from(end),
    };
    let towards = [vec![None; count], vec![None; count]];
    let mut cutter = Cutter { graph, sides: ends.map(side), towards, came_from: vec![0; 2 * count] };
    for (side, end) in ends.into_iter().enumerate() {
        let own = &mut cutter.sides[side];
        own.visit(near(end, side));
        own.settle();
        own.seed = far(end, side);
        own.is_settled[own.seed] = true;
    }
    cutter.saturate(0, true);
    loop {
        let side = usize::from(cutter.sides[1].nodes.len() < cutter.sides[0].nodes.len());
        let own = &mut cutter.sides[side];
        own.rim.retain(|&vertex| !own.is_reached[far(vertex, side)]);
        let size = own.rim.len();
        let inside = (own.nodes.len() - size) / 2;
        let smaller_side = inside.min(count - inside - size);
        if smaller_side >= least_side.max(1) && best.as_ref().is_none_or(|best| best.loses_to(size, smaller_side)) {
            *best = Some(Cut { vertices: own.rim.clone(), smaller_side });
        }
        let is_hopeless =
            size > LARGEST_CUT || best.as_ref().is_some_and(|best| !best.loses_to(size, (count - size) / 2));
        if is_hopeless || !cutter.pierce(side) {
            return;
        }
    }
}

/// The node by which a side enters a vertex.
fn near(vertex: usize, side: usize) -> usize {
    2 * vertex + side
}

fn far(vertex: usize, side: usize) -> usize {
    2 * vertex + 1 - side
}

impl Side {
    fn visit(&mut self, node: usize) {
        if !std::mem::replace(&mut self.is_reached[node], true) {
            self.nodes.push(node);
        }
    }

    fn settle(&mut self) {
        for &node in self.nodes[self.settled..].iter() {
            self.is_settled[node] = true;
        }
        self.settled = self.nodes.len();
    }

    fn retreat(&mut self, side: usize) {
        for node in self.nodes.drain(self.settled..) {
            self.is_reached[node] = false;
        }
        self.rim.retain(|&vertex| self.is_reached[near(vertex, side)]);
    }
}

impl Cutter<'_> {
    /// Adds a vertex of its cut to a side, unless each of them touches the other side.
    fn pierce(&mut self, side: usize) -> bool {
        self.sides[side].settle();
        let (own, other) = (&self.sides[side], &self.sides[1 - side]);
        let is_free = |&vertex: &usize| {
            let next = self.graph.neighbours(vertex);
            !other.is_settled[far(vertex, side)] && next.iter().all(|&next| !other.is_settled[near(next, side)])
        };
        let merit = |&v: &usize| (!other.is_reached[far(v, side)], other.hops[v] as isize - own.hops[v] as isize);
        let Some(vertex) = own.rim.iter().copied().filter(is_free).max_by_key(merit) else { return false };
        let seed = far(vertex, side);
        let raises_flow = other.is_reached[seed];
        self.sides[side].seed = seed;
        self.sides[side].is_settled[seed] = true;
        self.saturate(side, raises_flow);
        true
    }

    /// Sends flow from a side's seed until none passes, and brings the reach of both sides up to date.
    fn saturate(&mut self, side: usize, raises_flow: bool) {
        while let Some(end) = self.grow(side) {
            self.augment(side, end);
            self.sides[side].retreat(side);
        }
        if raises_flow {
            self.sides[1 - side].retreat(1 - side);
            self.grow(1 - side);
        }
    }

    /// Searches from a side's seed, and stops at the first node that belongs to the other side.
    fn grow(&mut self, side: usize) -> Option<usize> {
        let [own, other] = self.sides.get_disjoint_mut([side, 1 - side]).expect("there are two sides");
        let mut next = own.nodes.len();
        own.visit(own.seed);
        while let Some(&node) = own.nodes.get(next) {
            next += 1;
            let vertex = node / 2;
            let upstream = self.towards[side][vertex];
            if node == near(vertex, side) && upstream.is_some() {
                own.rim.push(vertex);
            }
            // A vertex that carries flow cannot be crossed, but its flow can be pushed back.
            let (onward, turn) = match node == near(vertex, side) {
                true => (&[][..], Some(far(upstream.unwrap_or(vertex), side))),
                false => (self.graph.neighbours(vertex), upstream.map(|_| near(vertex, side))),
            };
            let first_new = own.nodes.len();
            for &to in onward {
                own.visit(near(to, side));
            }
            if let Some(to) = turn {
                own.visit(to);
            }
            for &to in &own.nodes[first_new..] {
                self.came_from[to] = node;
                if other.is_settled[to] {
                    return Some(to);
                }
            }
        }
        None
    }

    /// Turns the path that `grow` found into flow.
    fn augment(&mut self, side: usize, mut node: usize) {
        let mut added = Vec::new();
        while node != self.sides[side].seed {
            let previous = self.came_from[node];
            let (from, to) = (previous / 2, node / 2);
            if from != to && node == near(to, side) {
                added.push((from, to));
            } else if from != to {
                (self.towards[side][from], self.towards[1 - side][to]) = (None, None);
            }
            node = previous;
        }
        for (from, to) in added {
            (self.towards[1 - side][from], self.towards[side][to]) = (Some(to), Some(from));
        }
    }
}
