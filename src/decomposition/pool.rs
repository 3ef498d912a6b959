//! Recombination: builds a decomposition from small bags that came up in different attempts.
//!
//! This is Bouchitté and Todinca's recurrence on a limited stock of bags, as in Tamaki's heuristic. A *block* is a
//! connected set of vertices. It is solved when some bag holds its neighbours and leaves only solved blocks of it.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Graph;

/// A set of vertices, as the exclusive or of their random keys.
type Key = u128;

/// A full pool takes no more bags, which bounds its memory.
const MOST_BAGS: usize = 500_000;
/// Each new bag costs a search of the whole graph.
const MOST_VERTICES: usize = 1500;

/// How a bag solves a block.
struct Rule {
    block: Key,
    /// The bag's vertices inside the block.
    vertices: Vec<usize>,
    /// The blocks that the bag leaves of it.
    needs: Vec<Key>,
    unsolved: usize,
}

pub(super) struct Pool<'a> {
    graph: &'a Graph,
    largest_bag: usize,
    keys: Vec<Key>,
    whole: Key,
    seen: FxHashSet<Key>,
    rules: Vec<Rule>,
    /// For each solved block, the rule that solved it.
    solved: FxHashMap<Key, usize>,
    /// For each unsolved block, the rules that need it.
    waiting: FxHashMap<Key, Vec<usize>>,
}

impl<'a> Pool<'a> {
    /// A pool for bags of at most this size. It stays empty where each bag would take too long to look at.
    pub fn new(graph: &'a Graph, largest_bag: usize, rng: &mut Pcg64Mcg) -> Self {
        let is_small = graph.vertex_count() <= MOST_VERTICES && largest_bag <= u64::BITS as usize;
        let largest_bag = if is_small { largest_bag } else { 0 };
        let keys: Vec<Key> = (0..graph.vertex_count()).map(|_| rng.random()).collect();
        let whole = keys.iter().fold(0, |all, key| all ^ key);
        let (seen, solved, waiting) = Default::default();
        Self { graph, largest_bag, keys, whole, seen, rules: Vec::new(), solved, waiting }
    }

    pub fn is_open(&self) -> bool {
        self.largest_bag > 0 && self.seen.len() < MOST_BAGS
    }

    pub fn offer(&mut self, bag: &[usize]) {
        if bag.len() > self.largest_bag || !self.is_open() || !self.seen.insert(self.key(bag)) {
            return;
        }
        let parts = self.parts(bag);
        // The bag solves the whole graph, and what lies on its own side of each part's neighbours.
        self.add_rule(bag.to_vec(), parts.iter().map(|part| part.0).collect());
        for &(_, contact) in &parts {
            let inside = bag.iter().enumerate().filter(|(place, _)| contact >> place & 1 == 0).map(|(_, &v)| v);
            let needs = parts.iter().filter(|other| other.1 & !contact != 0).map(|other| other.0);
            self.add_rule(inside.collect(), needs.collect());
        }
    }

    /// An elimination order whose bags are no larger than the pool's, once there is one.
    pub fn order(&self) -> Option<Vec<usize>> {
        let mut order = Vec::new();
        let mut blocks = vec![self.whole];
        while let Some(block) = blocks.pop() {
            let rule = &self.rules[*self.solved.get(&block)?];
            order.extend(&rule.vertices);
            blocks.extend(&rule.needs);
        }
        order.reverse();
        Some(order)
    }

    fn key(&self, vertices: &[usize]) -> Key {
        vertices.iter().fold(0, |all, &vertex| all ^ self.keys[vertex])
    }

    /// The blocks that a bag leaves, each with the places in the bag of its neighbours as bits.
    fn parts(&self, bag: &[usize]) -> Vec<(Key, u64)> {
        let mut bits = vec![None; self.keys.len()];
        for (place, &vertex) in bag.iter().enumerate() {
            bits[vertex] = Some(1 << place);
        }
        let (mut parts, mut stack) = (Vec::new(), Vec::new());
        for start in 0..bits.len() {
            if bits[start].is_some() {
                continue;
            }
            let (mut key, mut contact) = (0, 0);
            bits[start] = Some(0);
            stack.push(start);
            while let Some(vertex) = stack.pop() {
                key ^= self.keys[vertex];
                for &next in self.graph.neighbours(vertex) {
                    contact |= *bits[next].get_or_insert_with(|| {
                        stack.push(next);
                        0
                    });
                }
            }
            parts.push((key, contact));
        }
        parts
    }

    fn add_rule(&mut self, vertices: Vec<usize>, needs: Vec<Key>) {
        let block = needs.iter().fold(self.key(&vertices), |all, key| all ^ key);
        if vertices.is_empty() || self.solved.contains_key(&block) {
            return;
        }
        let mut unsolved = 0;
        for need in needs.iter().filter(|need| !self.solved.contains_key(need)) {
            self.waiting.entry(*need).or_default().push(self.rules.len());
            unsolved += 1;
        }
        let mut ready = Vec::from_iter((unsolved == 0).then_some(self.rules.len()));
        self.rules.push(Rule { block, vertices, needs, unsolved });
        while let Some(rule) = ready.pop() {
            let block = self.rules[rule].block;
            self.solved.entry(block).or_insert(rule);
            for other in self.waiting.remove(&block).unwrap_or_default() {
                self.rules[other].unsolved -= 1;
                ready.extend((self.rules[other].unsolved == 0).then_some(other));
            }
        }
    }
}
