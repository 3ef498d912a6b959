//! Deadhead across cuts. A set of vertices without a depot is entered and left by each trip that treats a road at it.
//!
//! Each set takes a moat's width from the roads that leave it, so no road's time counts twice. That is dual ascent.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::unionfind::UnionFind;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{Relaxation, round_up};

/// What some roads demand.
#[derive(Clone, Copy, Default)]
pub struct Burden {
    /// In vehicles.
    pub share: f64,
    /// In full loads, for one treatment of each road and for one longest cycle.
    pub loads: f64,
    pub loads_per_cycle: f64,
    /// Drives that treat, in one longest cycle.
    pub passes: f64,
}

impl Burden {
    pub fn join(self, other: Self) -> Self {
        Self {
            share: self.share + other.share,
            loads: self.loads + other.loads,
            loads_per_cycle: self.loads_per_cycle + other.loads_per_cycle,
            passes: self.passes + other.passes,
        }
    }

    /// The fewest trips that treat them in one longest cycle, if a vehicle can spend this share of its time on them.
    pub fn trips(self, presence: f64) -> f64 {
        if self.passes == 0.0 {
            return 0.0;
        }
        round_up((self.share / presence).max(self.loads)).max(1.0).max(self.loads_per_cycle)
    }
}

#[derive(Clone)]
pub struct Cuts {
    /// Seconds in one longest cycle.
    pub deadhead: f64,
    /// What is left of each road's least time.
    pub unused: Vec<f64>,
}

struct Map<'a> {
    relaxation: &'a Relaxation<'a>,
    /// Of each road.
    burdens: Vec<Burden>,
    /// The roads at each vertex, with their far ends.
    roads: Vec<Vec<(usize, usize)>>,
    /// Of each vertex, from the nearest depot.
    distances: Vec<f64>,
}

/// `burdens` are those of the demands.
pub fn best(relaxation: &Relaxation, burdens: &[Burden]) -> Cuts {
    const ASCENTS: u64 = 2;
    let mut map = Map {
        relaxation,
        burdens: vec![Burden::default(); relaxation.roads.len()],
        roads: vec![Vec::new(); relaxation.vertices],
        distances: Vec::new(),
    };
    for (demand, &burden) in relaxation.demands.iter().zip(burdens) {
        map.burdens[demand.road] = burden;
    }
    for (index, road) in relaxation.roads.iter().enumerate().filter(|(_, road)| road.least_time().0.is_finite()) {
        map.roads[road.ends[0]].push((index, road.ends[1]));
        map.roads[road.ends[1]].push((index, road.ends[0]));
    }
    let none = Cuts { deadhead: 0.0, unused: relaxation.roads.iter().map(|road| road.least_time().0).collect() };
    map.distances = map.distances(&none.unused);
    let rings = map.rings(none.clone());
    let both_orders = |seed| [map.rings(map.moats(none.clone(), seed)), map.moats(rings.clone(), seed)];
    (0..ASCENTS).flat_map(both_orders).max_by(|a, b| a.deadhead.total_cmp(&b.deadhead)).unwrap_or(none)
}

/// A set of vertices, and the roads that have an end in it.
#[derive(Clone, Copy)]
struct Set {
    burden: Burden,
    /// The passes on roads that leave it.
    crossing: f64,
    /// From a depot to the nearest end of one of its burdened roads.
    distance: f64,
}

impl Set {
    const EMPTY: Self = Self {
        burden: Burden { share: 0.0, loads: 0.0, loads_per_cycle: 0.0, passes: 0.0 },
        crossing: 0.0,
        distance: f64::INFINITY,
    };

    fn join(self, other: Self) -> Self {
        Self {
            burden: self.burden.join(other.burden),
            crossing: self.crossing + other.crossing,
            distance: self.distance.min(other.distance),
        }
    }
}

impl Map<'_> {
    /// How often the roads that leave a set are driven without treating, in one longest cycle.
    fn deadhead_drives(&self, set: Set) -> f64 {
        let presence = 1.0 - 2.0 * set.distance / self.relaxation.longest_cycle.0;
        (2.0 * set.burden.trips(presence.max(0.01)) - set.crossing).max(0.0)
    }

    fn around(&self, road: usize, crossing: f64) -> Set {
        let [from, to] = self.relaxation.roads[road].ends.map(|end| self.distances[end]);
        if self.burdens[road].passes == 0.0 {
            return Set::EMPTY;
        }
        Set { burden: self.burdens[road], crossing, distance: from.min(to) }
    }

    fn distances(&self, times: &[f64]) -> Vec<f64> {
        let mut distances = vec![f64::INFINITY; self.roads.len()];
        // The bits of numbers from zero up are in the order of the numbers.
        let mut queue: BinaryHeap<_> = self.relaxation.depots.iter().map(|&gate| Reverse((0, gate))).collect();
        while let Some(Reverse((bits, vertex))) = queue.pop() {
            if distances[vertex].is_infinite() {
                distances[vertex] = f64::from_bits(bits);
                let onward = self.roads[vertex].iter().filter(|&&(_, far)| distances[far].is_infinite());
                queue.extend(onward.map(|&(road, far)| Reverse(((distances[vertex] + times[road]).to_bits(), far))));
            }
        }
        distances
    }

    /// Adds the cuts round each connected set of vertices that lie beyond some distance from the depots.
    fn rings(&self, mut cuts: Cuts) -> Cuts {
        let levels = self.distances(&cuts.unused);
        let mut order: Vec<_> = (0..levels.len()).filter(|&vertex| levels[vertex].is_finite()).collect();
        order.sort_by(|&a, &b| levels[b].total_cmp(&levels[a]));
        // Each vertex stands for the set that it completes, and `newest` is that vertex for each root.
        let (mut joined, mut newest) = (UnionFind::new(levels.len()), Vec::from_iter(0..levels.len()));
        let (mut sets, mut parents) = (vec![None; levels.len()], vec![None; levels.len()]);
        for &vertex in &order {
            let mut set = Set::EMPTY;
            for &(road, far) in &self.roads[vertex] {
                let passes = self.burdens[road].passes;
                if far == vertex {
                    continue;
                } else if sets[far].is_none() {
                    set = set.join(self.around(road, passes));
                    continue;
                }
                set.crossing -= passes;
                let child = newest[joined.find_mut(far)];
                if joined.union(far, vertex) {
                    (set, parents[child]) = (set.join(sets[child].unwrap_or(Set::EMPTY)), Some(vertex));
                }
                newest[joined.find_mut(vertex)] = vertex;
            }
            sets[vertex] = Some(set);
        }
        // The widths of all the moats that a vertex lies within.
        let mut depths = vec![0.0; levels.len()];
        for &vertex in order.iter().rev() {
            let (Some(set), Some(parent)) = (sets[vertex], parents[vertex]) else { continue };
            let drives = self.deadhead_drives(set);
            let width = if drives > 0.0 { levels[vertex] - levels[parent] } else { 0.0 };
            depths[vertex] = depths[parent] + width;
            cuts.deadhead += drives * width;
        }
        for (unused, road) in cuts.unused.iter_mut().zip(&self.relaxation.roads) {
            *unused = (*unused - (depths[road.ends[0]] - depths[road.ends[1]]).abs()).max(0.0);
        }
        cuts
    }

    /// Adds the cuts round each connected set of burdened roads, which grows until it meets another or a depot.
    fn moats(&self, mut cuts: Cuts, seed: u64) -> Cuts {
        let (roads, vertices) = (&self.relaxation.roads, self.roads.len());
        let (mut rng, mut joined) = (Pcg64Mcg::seed_from_u64(seed), UnionFind::new(vertices));
        let (mut sets, mut has_depot) = (vec![Set::EMPTY; vertices], vec![false; vertices]);
        let mut edges = vec![Vec::new(); vertices];
        for demand in &self.relaxation.demands {
            joined.union(roads[demand.road].ends[0], roads[demand.road].ends[1]);
        }
        for demand in &self.relaxation.demands {
            let root = joined.find_mut(roads[demand.road].ends[0]);
            sets[root] = sets[root].join(self.around(demand.road, 0.0));
        }
        for &gate in &self.relaxation.depots {
            has_depot[joined.find_mut(gate)] = true;
        }
        for (vertex, own) in self.roads.iter().enumerate() {
            edges[joined.find_mut(vertex)].extend(own.iter().map(|&(road, _)| road));
        }

        // The set that earns most for each road that it uses up grows first.
        let mut queue: BinaryHeap<_> =
            (0..vertices).filter(|&root| sets[root].burden.passes > 0.0).map(|root| (Reverse(0), root)).collect();
        while let Some((Reverse(rank), root)) = queue.pop() {
            if joined.find_mut(root) != root || has_depot[root] {
                continue;
            }
            edges[root].retain(|&road| !joined.equiv(roads[road].ends[0], roads[road].ends[1]));
            let drives = self.deadhead_drives(sets[root]);
            let due = (200.0 * edges[root].len() as f64 / drives) as u64;
            if due > rank {
                queue.push((Reverse(due + if seed == 0 { 0 } else { rng.random_range(0..=due / 3) }), root));
                continue;
            }
            let unused = &mut cuts.unused;
            let Some(&nearest) = edges[root].iter().min_by(|&&a, &&b| unused[a].total_cmp(&unused[b])) else {
                continue;
            };
            let width = unused[nearest];
            cuts.deadhead += width * drives;
            for &road in &edges[root] {
                unused[road] -= width;
            }

            let [a, b] = roads[nearest].ends.map(|end| joined.find_mut(end));
            joined.union(a, b);
            let root = joined.find_mut(a);
            let absorbed = std::mem::take(&mut edges[a + b - root]);
            (sets[root], has_depot[root]) = (sets[a].join(sets[b]), has_depot[a] || has_depot[b]);
            if !has_depot[root] {
                edges[root].extend(absorbed);
                queue.push((Reverse(0), root));
            }
        }
        cuts
    }
}
