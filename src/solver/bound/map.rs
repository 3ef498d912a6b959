//! The roads as the cuts see them: without directions or turns, each with what it demands.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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

/// A set of vertices, and the roads that have an end in it.
#[derive(Clone, Copy)]
pub struct Set {
    pub burden: Burden,
    /// The drives that are known on the roads that leave it.
    pub crossing: f64,
    /// From a depot to the nearest end of one of its burdened roads.
    distance: f64,
}

impl Set {
    pub const EMPTY: Self = Self {
        burden: Burden { share: 0.0, loads: 0.0, loads_per_cycle: 0.0, passes: 0.0 },
        crossing: 0.0,
        distance: f64::INFINITY,
    };

    pub fn crossed(self, crossing: f64) -> Self {
        Self { crossing, ..self }
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            burden: self.burden.join(other.burden),
            crossing: self.crossing + other.crossing,
            distance: self.distance.min(other.distance),
        }
    }
}

pub struct Map<'a> {
    pub relaxation: &'a Relaxation<'a>,
    /// Of each road.
    pub burdens: Vec<Burden>,
    /// The roads at each vertex, with their far ends.
    pub roads: Vec<Vec<(usize, usize)>>,
    /// The least time of each road.
    pub times: Vec<f64>,
    /// Of each vertex, from the nearest depot.
    distances: Vec<f64>,
}

impl<'a> Map<'a> {
    /// `burdens` are those of the demands.
    pub fn new(relaxation: &'a Relaxation<'a>, burdens: &[Burden]) -> Self {
        let mut map = Self {
            relaxation,
            burdens: vec![Burden::default(); relaxation.roads.len()],
            roads: vec![Vec::new(); relaxation.vertices],
            times: relaxation.roads.iter().map(|road| road.least_time().0).collect(),
            distances: Vec::new(),
        };
        for (demand, &burden) in relaxation.demands.iter().zip(burdens) {
            map.burdens[demand.road] = burden;
        }
        for (index, road) in relaxation.roads.iter().enumerate().filter(|&(index, _)| map.times[index].is_finite()) {
            map.roads[road.ends[0]].push((index, road.ends[1]));
            map.roads[road.ends[1]].push((index, road.ends[0]));
        }
        map.distances = map.distances(&map.times);
        map
    }

    /// How often the roads that leave a set are driven beyond what is known, in one longest cycle.
    pub fn deadhead_drives(&self, set: Set) -> f64 {
        let presence = 1.0 - 2.0 * set.distance / self.relaxation.longest_cycle.0;
        (2.0 * set.burden.trips(presence.max(0.01)) - set.crossing).max(0.0)
    }

    pub fn around(&self, road: usize, crossing: f64) -> Set {
        let [from, to] = self.relaxation.roads[road].ends.map(|end| self.distances[end]);
        if self.burdens[road].passes == 0.0 {
            return Set::EMPTY.crossed(crossing);
        }
        Set { burden: self.burdens[road], crossing, distance: from.min(to) }
    }

    pub fn distances(&self, times: &[f64]) -> Vec<f64> {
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
}
