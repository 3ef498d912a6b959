//! Deadhead and turns that balance the treating: vehicles leave each arc as often as they enter it.
//!
//! That is a least-cost flow on the graph of turns, found by successive shortest paths. The bound is read from its
//! potentials, which give a true one at every stage. So the search may round its amounts, and stop when it likes.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::Relaxation;

/// Costs are whole tenths of a second, rounded down.
const COST_UNITS: f64 = 10.0;
/// Amounts are whole twelfths of a drive, which the usual rates are.
const AMOUNT_UNITS: f64 = 12.0;
/// For each node of the graph. The last paths are the longest, and add the least.
const STEPS_A_NODE: usize = 40;
const UNLIMITED: i32 = i32::MAX / 2;

/// For one longest cycle.
pub struct Balance {
    /// In seconds.
    pub time: f64,
    /// How often each road is driven without treating.
    pub drives: Vec<f64>,
}

/// `rates` are the demands', and `unused` is what each road may cost at the least.
pub fn balancing(relaxation: &Relaxation, rates: &[f64], unused: &[f64]) -> Balance {
    let (entry, exit, arcs) = (|arc: usize| 2 * arc, |arc: usize| 2 * arc + 1, 2 * relaxation.roads.len());
    let cost = |seconds: f64| (seconds * COST_UNITS) as i32;
    let mut links = Vec::new();
    let mut gates = vec![None; relaxation.vertices];
    for (index, &gate) in relaxation.depots.iter().enumerate() {
        gates[gate] = Some(2 * arcs + index);
    }
    for (index, road) in relaxation.roads.iter().enumerate() {
        for (side, time) in road.times.iter().enumerate().filter_map(|(side, time)| Some((side, (*time)?))) {
            let arc = 2 * index + side;
            links.push((entry(arc), exit(arc), cost((time - road.least_time()).0 + unused[index]), UNLIMITED));
            links.extend(gates[road.ends[side]].map(|gate| (gate, entry(arc), 0, UNLIMITED)));
            links.extend(gates[road.ends[1 - side]].map(|gate| (exit(arc), gate, 0, UNLIMITED)));
        }
    }
    links.extend(
        relaxation.turns.iter().map(|&([from, into], time)| (exit(from), entry(into), cost(time.0), UNLIMITED)),
    );

    let needs = relaxation.demands.iter().zip(rates).flat_map(|(demand, &rate)| {
        let arcs =
            move |sides: [bool; 2]| (0..2).filter(move |&side| sides[side]).map(move |side| 2 * demand.road + side);
        demand.needs.iter().map(move |&sides| (arcs(sides), rate))
    });
    let mut excess = vec![0; 2 * arcs + relaxation.depots.len()];
    for (arcs, rate) in needs.clone() {
        let amount = (rate * AMOUNT_UNITS).round() as i32;
        if arcs.clone().count() > 1 {
            links.extend(arcs.map(|arc| (entry(arc), exit(arc), 0, amount)));
        } else {
            for arc in arcs {
                excess[exit(arc)] += amount;
                excess[entry(arc)] -= amount;
            }
        }
    }
    let mut flow = Flow::new(excess, &links);
    let potentials = flow.potentials();
    let gap = |arc: usize| potentials[entry(arc)] - potentials[exit(arc)];
    let drives = |arc: usize| f64::from(flow.unlimited_outflow(entry(arc))) / AMOUNT_UNITS;
    Balance {
        time: needs.map(|(arcs, rate)| rate * arcs.map(gap).min().unwrap_or(0) as f64).sum::<f64>() / COST_UNITS,
        drives: (0..arcs).step_by(2).map(|arc| drives(arc) + drives(arc + 1)).collect(),
    }
}

#[derive(Clone, Copy, Default)]
struct Link {
    to: u32,
    /// The link that undoes this one.
    back: u32,
    cost: i32,
    room: i32,
}

#[derive(Clone, Copy)]
struct Node {
    potential: i64,
    /// In the search under way, and the link that it came by.
    distance: i64,
    via: u32,
    excess: i32,
}

struct Flow {
    nodes: Vec<Node>,
    /// Where each node's links begin.
    starts: Vec<usize>,
    links: Vec<Link>,
    seen: Vec<usize>,
    steps: usize,
}

impl Flow {
    /// A link is its two ends, its cost and its room.
    fn new(excess: Vec<i32>, given: &[(usize, usize, i32, i32)]) -> Self {
        let mut starts = vec![0; excess.len() + 1];
        for end in given.iter().flat_map(|link| [link.0, link.1]) {
            starts[end] += 1;
        }
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut links = vec![Link::default(); 2 * given.len()];
        for &(from, to, cost, room) in given {
            starts[from] -= 1;
            starts[to] -= 1;
            links[starts[from]] = Link { to: to as u32, back: starts[to] as u32, cost, room };
            links[starts[to]] = Link { to: from as u32, back: starts[from] as u32, cost: -cost, room: 0 };
        }
        let nodes =
            excess.into_iter().map(|excess| Node { potential: 0, distance: i64::MAX, via: 0, excess }).collect();
        Self { nodes, starts, links, seen: Vec::new(), steps: 0 }
    }

    /// No link with unlimited room costs less than the rise in potential along it.
    fn potentials(&mut self) -> Vec<i64> {
        let most_steps = STEPS_A_NODE * self.nodes.len().max(10_000);
        let mut sources = Vec::from_iter(0..self.nodes.len());
        // Short paths go first, everywhere, so that little is missing when the steps run out.
        let mut reach = 16;
        while !sources.is_empty() && reach < 8 * self.nodes.len() {
            sources.retain(|&source| {
                while self.nodes[source].excess > 0 && self.steps < most_steps && self.send(source, reach) {}
                self.nodes[source].excess > 0
            });
            reach *= 4;
        }
        self.nodes.iter().map(|node| node.potential).collect()
    }

    /// What leaves a node by its links of unlimited room.
    fn unlimited_outflow(&self, node: usize) -> i32 {
        let own = &self.links[self.starts[node]..self.starts[node + 1]];
        own.iter().filter(|link| link.room > UNLIMITED / 2).map(|link| UNLIMITED - link.room).sum()
    }

    /// Sends some excess to the nearest node that lacks any, if it is among the nearest `reach`.
    fn send(&mut self, source: usize, reach: usize) -> bool {
        let (sink, radius) = self.search(source, reach);
        if let Some(sink) = sink {
            let before =
                |&node: &usize| self.links[self.links[self.nodes[node].via as usize].back as usize].to as usize;
            let path = std::iter::successors(Some(sink), |node| Some(before(node))).take_while(|&node| node != source);
            let path: Vec<_> = path.map(|node| self.nodes[node].via as usize).collect();
            let wanted = self.nodes[source].excess.min(-self.nodes[sink].excess);
            let amount = path.iter().map(|&link| self.links[link].room).fold(wanted, i32::min);
            for link in path {
                let back = self.links[link].back as usize;
                self.links[link].room -= amount;
                self.links[back].room += amount;
            }
            self.nodes[source].excess -= amount;
            self.nodes[sink].excess += amount;
        }
        self.steps += self.seen.len();
        for node in self.seen.drain(..) {
            let node = &mut self.nodes[node];
            node.potential += (std::mem::replace(&mut node.distance, i64::MAX) - radius).min(0);
        }
        sink.is_some()
    }

    /// Dijkstra's search. Returns the sink, and the distance within which all nodes are settled.
    fn search(&mut self, source: usize, reach: usize) -> (Option<usize>, i64) {
        // Most links cost nothing beyond the potentials, and their ends skip the heap.
        let (mut level, mut heap, mut radius) = (VecDeque::from([source]), BinaryHeap::new(), 0);
        self.nodes[source].distance = 0;
        self.seen.push(source);
        while self.seen.len() <= reach {
            let Some((distance, node)) =
                level.pop_front().map(|node| (radius, node)).or_else(|| heap.pop().map(|Reverse(entry)| entry))
            else {
                break;
            };
            if distance > self.nodes[node].distance {
                continue;
            }
            radius = distance;
            if self.nodes[node].excess < 0 {
                return (Some(node), radius);
            }
            let base = distance + self.nodes[node].potential;
            for index in (self.starts[node]..self.starts[node + 1]).filter(|&index| self.links[index].room > 0) {
                let (to, cost) = (self.links[index].to as usize, i64::from(self.links[index].cost));
                let next = &mut self.nodes[to];
                let distance = base + cost - next.potential;
                if distance < next.distance {
                    if next.distance == i64::MAX {
                        self.seen.push(to);
                    }
                    (next.distance, next.via) = (distance, index as u32);
                    if distance == radius { level.push_back(to) } else { heap.push(Reverse((distance, to))) }
                }
            }
        }
        (None, radius)
    }
}
