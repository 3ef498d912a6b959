//! A lower bound on one method's fleet.
//!
//! A vehicle spends all of its time treating, loading, turning or deadheading, so the shares of time that the roads
//! demand add up to at most the fleet. Deadhead is bounded by moats: a set of vertices without a depot must be entered
//! and left by each trip that treats a road in it. Moats are grown by dual ascent, so no road's length counts twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::unionfind::UnionFind;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::units::{Metres, Seconds};

/// One method's work with one-ways and turn restrictions forgotten, in unrounded units.
pub struct Relaxation {
    pub vertices: usize,
    /// Every road, with the least time in which it can be driven.
    pub roads: Vec<([usize; 2], Seconds)>,
    pub demands: Vec<Demand>,
    /// The gates of the depots that the method can use.
    pub depots: Vec<usize>,
    pub capacity: Option<Metres>,
    pub reload: Seconds,
    pub longest_cycle: Seconds,
}

/// One treatment of one road, in all the directions that it needs.
pub struct Demand {
    pub ends: [usize; 2],
    pub time: Seconds,
    pub load: Metres,
    /// The longest that the waits between its treatments can be on average.
    pub period: Seconds,
}

/// What the roads in a set of vertices demand.
#[derive(Clone, Copy, Default)]
struct Burden {
    /// In vehicles.
    share: f64,
    /// In full loads, for one treatment of each road and for one longest cycle.
    loads: f64,
    loads_per_cycle: f64,
    has_depot: bool,
}

impl Burden {
    fn join(self, other: Self) -> Self {
        Self {
            share: self.share + other.share,
            loads: self.loads + other.loads,
            loads_per_cycle: self.loads_per_cycle + other.loads_per_cycle,
            has_depot: self.has_depot || other.has_depot,
        }
    }

    /// The fewest trips that come in from outside, in one longest cycle.
    fn trips(self) -> f64 {
        if self.has_depot || self.share == 0.0 {
            return 0.0;
        }
        round_up(self.share.max(self.loads)).max(1.0).max(self.loads_per_cycle)
    }
}

/// Leaves room for the rounding errors of sums.
fn round_up(amount: f64) -> f64 {
    (amount - 1e-6).ceil()
}

impl Relaxation {
    pub fn fewest_vehicles(&self) -> u32 {
        const ASCENTS: u64 = 8;
        let burdens: Vec<_> = self.demands.iter().map(|demand| self.burden(demand)).collect();
        let all = burdens.iter().copied().fold(Burden::default(), Burden::join);
        let loading = (all.trips() - all.loads_per_cycle).max(0.0);
        let deadhead = (0..ASCENTS).map(|seed| self.moats(&burdens, seed)).fold(0.0, f64::max);
        let share = all.share + (loading * self.reload.0 + deadhead) / self.longest_cycle.0;
        if super::tune("LOG", 0.0) > 0.0 {
            eprintln!("bound {} -> {share}", all.share);
        }
        round_up(share).max(f64::from(!self.demands.is_empty())) as u32
    }

    fn burden(&self, demand: &Demand) -> Burden {
        let period = demand.period.0.min(self.longest_cycle.0);
        let loads = self.capacity.map_or(0.0, |capacity| demand.load.0 / capacity.0);
        let share = (demand.time.0 + loads * self.reload.0) / period;
        Burden { share, loads, loads_per_cycle: loads * self.longest_cycle.0 / period, has_depot: false }
    }

    /// Seconds of deadhead in one longest cycle that no plan avoids.
    fn moats(&self, burdens: &[Burden], seed: u64) -> f64 {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let mut sets = UnionFind::new(self.vertices);
        self.demands.iter().for_each(|demand| _ = sets.union(demand.ends[0], demand.ends[1]));
        let (mut inside, mut edges) = (vec![Burden::default(); self.vertices], vec![Vec::new(); self.vertices]);
        for (demand, &burden) in self.demands.iter().zip(burdens) {
            inside[sets.find_mut(demand.ends[0])] = inside[sets.find_mut(demand.ends[0])].join(burden);
        }
        self.depots.iter().for_each(|&gate| inside[sets.find_mut(gate)].has_depot = true);
        let mut unused: Vec<f64> = self.roads.iter().map(|road| road.1.0).collect();
        for (index, (ends, _)) in self.roads.iter().enumerate() {
            ends.iter().for_each(|&end| edges[sets.find_mut(end)].push(index));
        }

        // The set that earns most for each road that it uses up grows first.
        let mut queue: BinaryHeap<_> =
            (0..self.vertices).filter(|&set| inside[set].trips() > 0.0).map(|set| (Reverse(0), set)).collect();
        let mut total = 0.0;
        while let Some((Reverse(rank), set)) = queue.pop() {
            if sets.find_mut(set) != set || inside[set].has_depot {
                continue;
            }
            edges[set].retain(|&road| !sets.equiv(self.roads[road].0[0], self.roads[road].0[1]));
            let due = (100.0 * edges[set].len() as f64 / inside[set].trips()) as u64;
            if due > rank {
                queue.push((Reverse(due + if seed == 0 { 0 } else { rng.random_range(0..=due / 3) }), set));
                continue;
            }
            let Some(&nearest) = edges[set].iter().min_by(|&&a, &&b| unused[a].total_cmp(&unused[b])) else { continue };
            let width = unused[nearest];
            total += 2.0 * width * inside[set].trips();
            edges[set].iter().for_each(|&road| unused[road] -= width);

            let [a, b] = self.roads[nearest].0.map(|end| sets.find_mut(end));
            sets.union(a, b);
            let (root, joined) = (sets.find_mut(a), inside[a].join(inside[b]));
            let absorbed = std::mem::take(&mut edges[a + b - root]);
            inside[root] = joined;
            if !joined.has_depot {
                edges[root].extend(absorbed);
                queue.push((Reverse(0), root));
            }
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    /// Every set of lanes that one vehicle can treat in a cycle, by a search over all walks.
    fn treatable(case: &Relaxation, own: &[usize]) -> HashSet<u32> {
        let (mut sets, capacity) = (HashSet::new(), case.capacity.unwrap().0 as u32);
        for &depot in &case.depots {
            let (mut seen, mut open) = (HashSet::new(), vec![(depot, 0u32, 0, case.reload.0 as u32)]);
            while let Some(state @ (at, done, load, time)) = open.pop() {
                if f64::from(time) > case.longest_cycle.0 || load > capacity || !seen.insert(state) {
                    continue;
                }
                if at == depot {
                    sets.insert(done);
                    open.push((at, done, 0, time + case.reload.0 as u32));
                }
                for (road, &(ends, drive)) in case.roads.iter().enumerate() {
                    for side in (0..2).filter(|&side| ends[side] == at) {
                        let (next, drive) = (ends[1 - side], drive.0 as u32);
                        open.push((next, done, load, time + drive));
                        let lane = own.iter().position(|&other| other == road).map(|index| 1 << (2 * index + side));
                        open.extend(lane.map(|lane| (next, done | lane, load + drive, time + 2 * drive)));
                    }
                }
            }
        }
        sets
    }

    #[test]
    fn the_bound_never_exceeds_brute_force_and_often_beats_counting_the_work() {
        let mut rng = Pcg64Mcg::seed_from_u64(5);
        let (mut solved, mut stronger) = (0, 0);
        for _ in 0..150 {
            let road = |index: usize| {
                let far = 1 + index % 5;
                ([rng.random_range(0..far), far], Seconds(f64::from(rng.random_range(1..4))))
            };
            let (roads, own): (Vec<_>, _) = ((0..6).map(road).collect(), [2, 3, 4]);
            let demand = |&road: &usize| {
                let (ends, drive): ([usize; 2], Seconds) = roads[road];
                Demand { ends, time: drive * 4.0, load: Metres(2.0 * drive.0), period: Seconds(1000.0) }
            };
            let case = Relaxation {
                vertices: 6,
                demands: own.iter().map(demand).collect(),
                roads,
                depots: vec![0, rng.random_range(0..2)],
                capacity: Some(Metres(f64::from(rng.random_range(3..9)))),
                reload: Seconds(1.0),
                longest_cycle: Seconds(f64::from(rng.random_range(16..34))),
            };
            let (sets, mut covered) = (treatable(&case, &own), HashSet::from([0]));
            let fewest = (1..=6).find(|_| {
                covered = covered.iter().flat_map(|done| sets.iter().map(move |set| done | set)).collect();
                covered.contains(&0b11_1111)
            });
            let Some(fewest) = fewest else { continue };
            let work: f64 = case.demands.iter().map(|demand| case.burden(demand).share).sum();
            assert!(case.fewest_vehicles() <= fewest);
            solved += 1;
            stronger += u32::from(f64::from(case.fewest_vehicles()) > work.ceil());
        }
        assert!(solved > 100 && stronger > 20, "{solved} solved, {stronger} stronger");
    }
}
