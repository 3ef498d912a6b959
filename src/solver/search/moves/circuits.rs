//! Orders a trip's stops as a whole: pairs arrivals with departures at least cost, and joins the circuits that result.
//!
//! The pairing is a minimum-cost flow on the turn graph, solved as an assignment between stops. The joining is Karp's
//! patching, the cheapest exchange first. Only legs that have been opened are paired anew.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use crate::model::ids::IdVec;
use crate::solver::assignment::Assignment;
use crate::solver::quantities::Ticks;
use crate::solver::workload::{AsDriven, StopId, TaskId};

/// So many of a trip's longest legs may be paired with any stop, and the others only with near ones.
const LONG_LEGS: usize = 6;

const NONE: u32 = u32::MAX;

/// A stop, and the leg that leaves it.
#[derive(Clone, Copy)]
struct Node {
    stop: StopId,
    next: u32,
    previous: u32,
    leg: Ticks,
    /// Its row in the assignment, if its leg is open.
    row: u32,
    circuit: u32,
}

#[derive(Default)]
pub struct Circuits {
    /// The depot first.
    nodes: Vec<Node>,
    /// The depot at which the trip ends, which the first node stands for too.
    end: StopId,
    /// Each stop's node; stale for stops that have none.
    numbers: IdVec<StopId, u32>,
    /// The nodes whose legs are open, each with the node that it led to.
    open: Vec<(u32, u32)>,
    /// The nodes with the longest legs. A long leg passes many stops that are near neither of its ends.
    longest: Vec<u32>,
    assignment: Assignment,
    /// For each circuit, the one that it has been joined into, and its size.
    parents: Vec<u32>,
    sizes: Vec<u32>,
    exchanges: BinaryHeap<Reverse<(Ticks, u32, u32)>>,
    work: usize,
}

impl Circuits {
    /// Starts over with one circuit through a depot.
    pub fn load(&mut self, workload: &AsDriven, [depot, end]: [StopId; 2], stops: impl Iterator<Item = StopId>) {
        self.end = end;
        self.numbers.extend_to(workload.stops.len() + workload.problem.depots.len(), NONE);
        self.nodes.clear();
        self.open.clear();
        self.add_ring(workload, [depot].into_iter().chain(stops));
    }

    /// Adds stops as a circuit of their own.
    pub fn add_ring(&mut self, workload: &AsDriven, stops: impl Iterator<Item = StopId>) {
        let first = self.nodes.len() as u32;
        for stop in stops {
            self.numbers[stop] = self.nodes.len() as u32;
            self.nodes.push(Node { stop, next: NONE, previous: NONE, leg: Ticks::ZERO, row: NONE, circuit: NONE });
        }
        let end = self.nodes.len() as u32;
        for node in first..end {
            self.link(workload, node, if node + 1 == end { first } else { node + 1 });
        }
        self.work += (end - first) as usize;
    }

    /// Opens the legs before and after a task's stops, and returns whether it has any here.
    pub fn open_around(&mut self, workload: &AsDriven, task: TaskId) -> bool {
        let mut is_here = false;
        for stop in workload.tasks[task].services() {
            if let Some(node) = self.node_of(stop) {
                self.open_leg(node);
                self.open_leg(self.nodes[node as usize].previous);
                is_here = true;
            }
        }
        is_here
    }

    pub fn open_all(&mut self) {
        for node in 0..self.nodes.len() as u32 {
            self.open_leg(node);
        }
    }

    /// Returns the weight of all legs of the one circuit that results. Up to `noise` is added to each pairing at random.
    pub fn solve(&mut self, workload: &AsDriven, noise: Ticks, rng: &mut Pcg64Mcg) -> Ticks {
        self.find_longest();
        self.pair(workload, noise, rng);
        self.patch(workload);
        self.nodes.iter().map(|node| node.leg).sum()
    }

    /// After `solve`, without the depot.
    pub fn stops(&self) -> impl Iterator<Item = StopId> {
        let nodes = std::iter::successors(Some(&self.nodes[0]), |node| Some(&self.nodes[node.next as usize]));
        nodes.take(self.nodes.len()).skip(1).map(|node| node.stop)
    }

    /// The steps taken since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) / 2
    }

    #[inline]
    fn node_of(&self, stop: StopId) -> Option<u32> {
        let node = self.numbers[stop];
        self.nodes.get(node as usize).is_some_and(|found| found.stop == stop).then_some(node)
    }

    #[inline]
    fn time(&self, workload: &AsDriven, from: u32, to: u32) -> Ticks {
        workload.weight(self.nodes[from as usize].stop, if to == 0 { self.end } else { self.nodes[to as usize].stop })
    }

    fn link(&mut self, workload: &AsDriven, from: u32, to: u32) {
        self.nodes[from as usize].leg = self.time(workload, from, to);
        self.nodes[from as usize].next = to;
        self.nodes[to as usize].previous = from;
    }

    fn open_leg(&mut self, from: u32) {
        let node = &mut self.nodes[from as usize];
        if node.row == NONE {
            node.row = self.open.len() as u32;
            self.open.push((from, node.next));
        }
    }

    /// The nodes that could well follow one.
    #[inline]
    fn followers<'w>(&self, workload: &AsDriven<'w>, from: u32) -> impl Iterator<Item = (u32, Ticks)> {
        let near = if from == 0 { &[] } else { workload.followers(self.nodes[from as usize].stop) };
        near.iter().filter_map(|&(stop, time)| Some((self.node_of(stop)?, Ticks(time.into()))))
    }

    fn find_longest(&mut self) {
        self.longest.clear();
        self.longest.extend((0..self.nodes.len() as u32).filter(|&node| self.nodes[node as usize].leg > Ticks::ZERO));
        if self.longest.len() > LONG_LEGS {
            self.longest.select_nth_unstable_by_key(LONG_LEGS, |&node| (Reverse(self.nodes[node as usize].leg), node));
            self.longest.truncate(LONG_LEGS);
        }
    }

    fn pair(&mut self, workload: &AsDriven, noise: Ticks, rng: &mut Pcg64Mcg) {
        let mut assignment = std::mem::take(&mut self.assignment);
        assignment.clear();
        // Column `i` is the node that row `i` led to.
        let row = |node: u32| self.nodes[node as usize].row;
        for (own, &(from, _)) in self.open.iter().enumerate() {
            let mut add = |column: usize, time: Ticks| {
                assignment.add_edge(column, time.0 + ((noise.0 * i64::from(rng.random::<u16>())) >> 16))
            };
            add(own, self.nodes[from as usize].leg);
            for (to, time) in self.followers(workload, from) {
                let column = row(self.nodes[to as usize].previous);
                if column != NONE && column as usize != own {
                    add(column as usize, time);
                }
            }
            for &long in self.longest.iter().filter(|&&long| row(long) != NONE && long != from) {
                let to = self.nodes[long as usize].next;
                if to != from {
                    add(row(long) as usize, self.time(workload, from, to));
                }
            }
            if self.longest.contains(&from) {
                for (column, &(_, to)) in
                    self.open.iter().enumerate().filter(|&(column, &(_, to))| column != own && to != from)
                {
                    add(column, self.time(workload, from, to));
                }
            }
            assignment.end_row();
        }
        self.work += 8 * self.open.len() + assignment.solve();
        for row in 0..self.open.len() {
            self.link(workload, self.open[row].0, self.open[assignment.column_of(row)].1);
        }
        self.assignment = assignment;
    }

    fn patch(&mut self, workload: &AsDriven) {
        let mut circuits = self.number_circuits();
        if circuits == 1 {
            return;
        }
        // Every exchange has an end outside the largest circuit.
        let largest = (0..circuits).max_by_key(|&circuit| self.sizes[circuit as usize]).unwrap_or(0);
        self.exchanges.clear();
        for node in 0..self.nodes.len() as u32 {
            if self.nodes[node as usize].circuit != largest {
                self.propose_near(workload, node);
            }
        }
        for index in 0..self.open.len() {
            let (from, old_next) = self.open[index];
            self.propose(workload, from, self.nodes[old_next as usize].previous);
        }
        while circuits > 1 {
            let Some(Reverse((added, a, b))) = self.exchanges.pop() else {
                self.propose_far(workload);
                continue;
            };
            let (one, other) = (self.root(a), self.root(b));
            if one == other {
                continue;
            }
            // An earlier exchange may have changed one of the legs.
            if self.added(workload, a, b) != added {
                self.propose(workload, a, b);
                continue;
            }
            let (after_a, after_b) = (self.nodes[a as usize].next, self.nodes[b as usize].next);
            self.link(workload, a, after_b);
            self.link(workload, b, after_a);
            let (small, large) =
                if self.sizes[one as usize] < self.sizes[other as usize] { (one, other) } else { (other, one) };
            self.parents[small as usize] = large;
            self.sizes[large as usize] += self.sizes[small as usize];
            circuits -= 1;
            self.propose_near(workload, a);
            self.propose_near(workload, b);
        }
    }

    fn number_circuits(&mut self) -> u32 {
        self.sizes.clear();
        for start in 0..self.nodes.len() {
            let (mut node, mut size) = (start, 0);
            while self.nodes[node].circuit == NONE {
                self.nodes[node].circuit = self.sizes.len() as u32;
                node = self.nodes[node].next as usize;
                size += 1;
            }
            if size > 0 {
                self.sizes.push(size);
            }
        }
        self.parents.clear();
        self.parents.extend(0..self.sizes.len() as u32);
        self.sizes.len() as u32
    }

    #[inline]
    fn root(&self, node: u32) -> u32 {
        let mut circuit = self.nodes[node as usize].circuit;
        while self.parents[circuit as usize] != circuit {
            circuit = self.parents[circuit as usize];
        }
        circuit
    }

    /// By exchanging the ends of the legs that leave two nodes.
    #[inline]
    fn added(&self, workload: &AsDriven, a: u32, b: u32) -> Ticks {
        let (one, other) = (&self.nodes[a as usize], &self.nodes[b as usize]);
        self.time(workload, a, other.next) + self.time(workload, b, one.next) - one.leg - other.leg
    }

    fn propose(&mut self, workload: &AsDriven, a: u32, b: u32) {
        if self.root(a) != self.root(b) {
            self.work += 4;
            self.exchanges.push(Reverse((self.added(workload, a, b), a, b)));
        }
    }

    /// The best exchange of a node's leg with one that leads to a follower, or with a long one.
    fn propose_near(&mut self, workload: &AsDriven, node: u32) {
        let own = self.root(node);
        let near = self.followers(workload, node).map(|(to, _)| self.nodes[to as usize].previous);
        let mut tried = 0;
        let others = near.chain(self.longest.iter().copied()).filter(|&other| self.root(other) != own);
        let best = others.inspect(|_| tried += 1).map(|other| (self.added(workload, node, other), node, other)).min();
        self.work += 8 + 3 * tried;
        self.exchanges.extend(best.map(Reverse));
    }

    /// For the smallest circuit, when nothing near it is left to try.
    fn propose_far(&mut self, workload: &AsDriven) {
        let nodes = 0..self.nodes.len() as u32;
        let smallest = nodes.clone().map(|node| self.root(node)).min_by_key(|&root| self.sizes[root as usize]);
        let inside = nodes.clone().filter(|&node| Some(self.root(node)) == smallest);
        let outside = nodes.filter(|&node| Some(self.root(node)) != smallest);
        // The best partner of its longest leg, and then the best of its own for that partner.
        let start = inside.clone().max_by_key(|&node| self.nodes[node as usize].leg).unwrap_or(0);
        let partner = outside.min_by_key(|&other| self.added(workload, start, other)).unwrap_or(0);
        let own = inside.min_by_key(|&node| self.added(workload, node, partner)).unwrap_or(0);
        self.work += 4 * self.nodes.len();
        self.propose(workload, own, partner);
    }
}
