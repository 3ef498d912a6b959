//! A lower bound on the vehicles that some methods need.
//!
//! A vehicle spends all of its time treating, loading, turning or deadheading, so the shares of time that the roads
//! demand add up to at most the fleet. Deadhead is bounded by moats: a set of vertices without a depot must be entered
//! and left by each trip that treats a road in it. Moats are grown by dual ascent, so no road's length counts twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::unionfind::UnionFind;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::exact::{Piece, PieceEdge, Verdict};
use crate::units::Seconds;

/// Exact Roadnet(o) is asked about no larger a network.
pub const MOST_EXACT_ROADS: usize = 300;

/// The work with one-ways and turn restrictions forgotten, in unrounded units.
pub struct Relaxation<'a> {
    pub vertices: usize,
    /// Every road, with the least time in which it can be driven.
    pub roads: Vec<([usize; 2], Seconds)>,
    /// No plan can share out one road between two vehicles.
    pub roads_are_indivisible: bool,
    pub demands: Vec<Demand<'a>>,
    /// The gates of the depots that are of use.
    pub depots: Vec<usize>,
    /// The longest that it takes to spread one load.
    pub load_time: Seconds,
    pub reload: Seconds,
    /// Every trip begins with loading.
    pub always_loads: bool,
    /// Otherwise there is one round, and the first wait is a deadline.
    pub repeats: bool,
    pub longest_cycle: Seconds,
}

/// One treatment of one road, in all the directions that it needs.
pub struct Demand<'a> {
    pub road: usize,
    pub time: Seconds,
    /// The U-turn at a dead end.
    pub turning: Seconds,
    /// In full loads.
    pub loads: f64,
    /// The longest wait after each pass. The last repeats.
    pub waits: &'a [Seconds],
    /// One vehicle treats it both ways.
    pub is_round_trip: bool,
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

impl Relaxation<'_> {
    pub fn add_vertex(&mut self) -> usize {
        self.vertices += 1;
        self.vertices - 1
    }

    pub fn fewest_vehicles(&self) -> u32 {
        const ASCENTS: u64 = 8;
        let burdens: Vec<_> = self.demands.iter().map(|demand| self.burden(demand)).collect();
        let all = burdens.iter().copied().fold(Burden::default(), Burden::join);
        let loading = if self.always_loads { (all.trips() - all.loads_per_cycle).max(0.0) } else { 0.0 };
        let deadhead = (0..ASCENTS).map(|seed| self.moats(&burdens, seed)).fold(0.0, f64::max);
        let share = all.share + (loading * self.reload.0 + deadhead) / self.longest_cycle.0;
        let per_period =
            |time: fn(&Demand) -> Seconds| self.demands.iter().map(|d| time(d).0 / self.period(d.waits)).sum::<f64>();
        let (treating, idle) = (per_period(|d| d.time), per_period(|d| d.turning) + deadhead / self.longest_cycle.0);
        let mut classes: Vec<_> = self.demands.iter().map(|demand| demand.waits).collect();
        classes.sort_by_key(|waits| waits.as_ptr());
        classes.dedup();
        // In one round, all that is as urgent as a class must be treated by its deadline.
        let due = |waits: &&[Seconds]| {
            let urgent = self.demands.iter().filter(|demand| !self.repeats && demand.waits[0] <= waits[0]);
            urgent.map(|demand| demand.time.0 + demand.loads * self.reload.0).sum::<f64>() / waits[0].0
        };
        let share = classes.iter().map(due).fold(share, f64::max);
        let weighted =
            (0..=20).filter(|_| self.always_loads && self.repeats).map(|step| f64::from(step) / 20.0).map(|weight| {
                let most =
                    classes.iter().map(|waits| self.most_useful(waits, weight)).fold(f64::MIN_POSITIVE, f64::max);
                (treating + weight * idle) / most
            });
        round_up(weighted.fold(share, f64::max)).max(f64::from(!self.demands.is_empty())) as u32
    }

    /// The longest that the waits between a road's treatments can be on average.
    fn period(&self, waits: &[Seconds]) -> f64 {
        if !self.repeats {
            return self.longest_cycle.0;
        }
        let means = (1..=waits.len()).map(|passes| waits[..passes].iter().copied().sum::<Seconds>().0 / passes as f64);
        means.fold(waits[waits.len() - 1].0, f64::max).min(self.longest_cycle.0)
    }

    /// The most that one vehicle can give of treating, on roads of one class, plus `weight` times its idle driving.
    /// It is below 1 because loads are whole: a part-used load takes a full reload.
    fn most_useful(&self, waits: &[Seconds], weight: f64) -> f64 {
        let (mut cycle, mut most) = (0.0, 0.0f64);
        for passes in 1.. {
            cycle = (cycle + waits[waits.len().min(passes) - 1].0).min(self.longest_cycle.0);
            let full_loads = (cycle / (self.load_time + self.reload).0).floor();
            for loads in [1.0, full_loads.max(1.0), full_loads + 1.0] {
                let driving = (cycle - loads * self.reload.0).max(0.0);
                let treating = driving.min(loads * self.load_time.0);
                let useful = treating / (passes as f64 * self.period(waits)) + weight * (driving - treating) / cycle;
                most = most.max(useful).max(weight * driving / cycle);
            }
            if cycle >= self.longest_cycle.0 {
                break;
            }
        }
        most
    }

    fn burden(&self, demand: &Demand) -> Burden {
        let period = self.period(demand.waits);
        let loads = demand.loads;
        let share = ((demand.time + demand.turning).0 + loads * self.reload.0) / period;
        Burden { share, loads, loads_per_cycle: loads * self.longest_cycle.0 / period, has_depot: false }
    }

    /// Whether exact Roadnet(o) proves, on a small network, that this many vehicles are too few even with one load
    /// that never runs out and a whole cycle for every priority. Times are rounded down, so a "no" is true.
    pub fn refutes(&self, vehicles: u32) -> bool {
        const MOST_VEHICLES: u32 = 4;
        const WORK: u64 = 10_000_000;
        if !self.roads_are_indivisible
            || self.roads.len() > MOST_EXACT_ROADS
            || vehicles > MOST_VEHICLES
            || !self.demands.iter().all(|demand| demand.is_round_trip)
        {
            return false;
        }
        let units = |time: Seconds| (time.0 * 100.0) as u64;
        let edge =
            |&([from, to], time): &([usize; 2], Seconds)| PieceEdge { from, to, deadhead: units(time), treat: None };
        let mut edges: Vec<_> = self.roads.iter().map(edge).collect();
        for demand in self.demands.iter() {
            edges[demand.road].treat = Some(units(demand.time + demand.turning));
        }
        let limit = units(self.longest_cycle - self.reload * f64::from(self.always_loads)) + 1;
        let piece = Piece {
            vertex_count: self.vertices,
            edges,
            depots: self.depots.clone(),
            vehicles: vehicles as usize,
            limit,
            total_limit: None,
        };
        matches!(piece.solve(WORK, None), Verdict::No)
    }

    /// Seconds of deadhead in one longest cycle that no plan avoids.
    fn moats(&self, burdens: &[Burden], seed: u64) -> f64 {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let mut sets = UnionFind::new(self.vertices);
        for demand in self.demands.iter() {
            sets.union(self.roads[demand.road].0[0], self.roads[demand.road].0[1]);
        }
        let (mut inside, mut edges) = (vec![Burden::default(); self.vertices], vec![Vec::new(); self.vertices]);
        for (demand, &burden) in self.demands.iter().zip(burdens) {
            inside[sets.find_mut(self.roads[demand.road].0[0])] =
                inside[sets.find_mut(self.roads[demand.road].0[0])].join(burden);
        }
        for &gate in self.depots.iter() {
            inside[sets.find_mut(gate)].has_depot = true;
        }
        let mut unused: Vec<f64> = self.roads.iter().map(|road| road.1.0).collect();
        for (index, (ends, _)) in self.roads.iter().enumerate() {
            for &end in ends.iter() {
                edges[sets.find_mut(end)].push(index);
            }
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
            for &road in edges[set].iter() {
                unused[road] -= width;
            }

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

    /// Every set of arcs that one vehicle can treat in a cycle, by a search over all walks.
    fn treatable(case: &Relaxation, own: &[usize]) -> HashSet<u32> {
        let (mut sets, capacity) = (HashSet::new(), (case.load_time.0 / 2.0) as u32);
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
                        let arc = own.iter().position(|&other| other == road).map(|index| 1 << (2 * index + side));
                        open.extend(arc.map(|arc| (next, done | arc, load + drive, time + 2 * drive)));
                    }
                }
            }
        }
        sets
    }

    #[test]
    fn the_bound_never_exceeds_brute_force_and_often_beats_counting_the_work() {
        let mut rng = Pcg64Mcg::seed_from_u64(5);
        let (mut solved, mut stronger, mut refuted) = (0, 0, 0);
        for _ in 0..150 {
            let road = |index: usize| {
                let far = 1 + index % 5;
                ([rng.random_range(0..far), far], Seconds(f64::from(rng.random_range(1..4))))
            };
            let (roads, own): (Vec<_>, _) = ((0..6).map(road).collect(), [2, 3, 4]);
            let capacity = f64::from(rng.random_range(3..9));
            let demand = |&road: &usize| {
                let drive: Seconds = roads[road].1;
                let (time, loads, waits) = (drive * 4.0, 2.0 * drive.0 / capacity, &[Seconds(1000.0)]);
                Demand { road, time, turning: Seconds(0.0), loads, waits, is_round_trip: true }
            };
            let case = Relaxation {
                vertices: 6,
                demands: own.iter().map(demand).collect(),
                roads,
                roads_are_indivisible: true,
                depots: vec![0, rng.random_range(0..2)],
                always_loads: true,
                repeats: true,
                load_time: Seconds(2.0 * capacity),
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
            let both_ways = |set: &u32| set & set >> 1 & 0b01_0101;
            let pair_suffices = sets.iter().any(|a| sets.iter().any(|b| both_ways(a) | both_ways(b) == 0b01_0101));
            assert!(!(pair_suffices && case.refutes(2)));
            refuted += u32::from(case.refutes(2));
            solved += 1;
            stronger += u32::from(f64::from(case.fewest_vehicles()) > work.ceil());
        }
        assert!(
            solved > 100 && stronger > 20 && refuted > 0,
            "{solved} solved, {stronger} stronger, {refuted} refuted"
        );
    }
}
