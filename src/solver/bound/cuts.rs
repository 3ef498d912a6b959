//! Deadhead across cuts. A set of vertices without a depot is entered and left by each trip that treats a road at it.
//!
//! Each set takes a moat's width from the roads that leave it, so no road's time counts twice. That is dual ascent.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use petgraph::unionfind::UnionFind;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::map::{Map, Set};
use super::planes::cutting_planes;

/// In drives. A set that lacks fewer is not worth its moat.
const LEAST_LACK: f64 = 0.1;

#[derive(Clone)]
pub struct Cuts {
    /// Seconds in one longest cycle.
    pub deadhead: f64,
    /// What is left of each road's least time.
    pub unused: Vec<f64>,
}

impl Cuts {
    fn none(map: &Map) -> Self {
        Self { deadhead: 0.0, unused: map.times.clone() }
    }

    /// Narrows these cuts to make room for a share of the others' widths.
    pub fn blend(&mut self, other: &Self, share: f64) {
        self.deadhead += share * (other.deadhead - self.deadhead);
        for (own, other) in self.unused.iter_mut().zip(&other.unused).filter(|(own, _)| own.is_finite()) {
            *own += share * (other - *own);
        }
    }
}

/// The cutting planes get so many steps.
pub fn best(map: &Map, steps: u64) -> Cuts {
    const ASCENTS: u64 = 2;
    let (none, ascent) = (Cuts::none(map), Ascent { map, driven: &vec![0.0; map.times.len()] });
    let rings = ascent.rings(none.clone());
    let both_orders = |seed| [ascent.rings(ascent.moats(none.clone(), seed)), ascent.moats(rings.clone(), seed)];
    let planes = cutting_planes(map, steps).map(|cuts| ascent.rings(ascent.moats(cuts, 0)));
    let all = (0..ASCENTS).flat_map(both_orders).chain(planes);
    all.max_by(|a, b| a.deadhead.total_cmp(&b.deadhead)).unwrap_or(none)
}

/// Only cuts that some deadhead crosses too seldom. `driven` is how often it drives each road.
pub fn beyond(map: &Map, driven: &[f64], seed: u64) -> Cuts {
    let ascent = Ascent { map, driven };
    let mut cuts = ascent.moats(ascent.rings(Cuts::none(map)), seed);
    let roads = (0..driven.len()).filter(|&road| driven[road] > 0.0);
    cuts.deadhead += roads.map(|road| driven[road] * (map.times[road] - cuts.unused[road])).sum::<f64>();
    cuts
}

/// Its cuts earn only the drives beyond `driven`.
struct Ascent<'a> {
    map: &'a Map<'a>,
    driven: &'a [f64],
}

impl Ascent<'_> {
    /// Adds the cuts round each connected set of vertices that lie beyond some distance from the depots.
    fn rings(&self, mut cuts: Cuts) -> Cuts {
        let map = self.map;
        let levels = map.distances(&cuts.unused);
        let mut order: Vec<_> = (0..levels.len()).filter(|&vertex| levels[vertex].is_finite()).collect();
        order.sort_by(|&a, &b| levels[b].total_cmp(&levels[a]));
        // Each vertex stands for the set that it completes, and `newest` is that vertex for each root.
        let (mut joined, mut newest) = (UnionFind::new(levels.len()), Vec::from_iter(0..levels.len()));
        let (mut sets, mut parents) = (vec![None; levels.len()], vec![None; levels.len()]);
        for &vertex in &order {
            let mut set = Set::EMPTY;
            for &(road, far) in &map.roads[vertex] {
                let known = map.burdens[road].passes + self.driven[road];
                if far == vertex {
                    continue;
                } else if sets[far].is_none() {
                    set = set.join(map.around(road, known));
                    continue;
                }
                set.crossing -= known;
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
            let drives = map.deadhead_drives(set);
            let width = if drives > 0.0 { levels[vertex] - levels[parent] } else { 0.0 };
            depths[vertex] = depths[parent] + width;
            cuts.deadhead += drives * width;
        }
        for (unused, road) in cuts.unused.iter_mut().zip(&map.relaxation.roads) {
            *unused = (*unused - (depths[road.ends[0]] - depths[road.ends[1]]).abs()).max(0.0);
        }
        cuts
    }

    /// Adds the cuts round each connected set of burdened roads, which grows until it meets another or a depot.
    fn moats(&self, mut cuts: Cuts, seed: u64) -> Cuts {
        let Self { map, driven } = *self;
        let (roads, vertices) = (&map.relaxation.roads, map.roads.len());
        let (mut rng, mut joined) = (Pcg64Mcg::seed_from_u64(seed), UnionFind::new(vertices));
        let (mut sets, mut has_depot) = (vec![Set::EMPTY; vertices], vec![false; vertices]);
        let mut edges = vec![Vec::new(); vertices];
        for demand in &map.relaxation.demands {
            joined.union(roads[demand.road].ends[0], roads[demand.road].ends[1]);
        }
        for demand in &map.relaxation.demands {
            let root = joined.find_mut(roads[demand.road].ends[0]);
            sets[root] = sets[root].join(map.around(demand.road, 0.0));
        }
        for &gate in &map.relaxation.depots {
            has_depot[joined.find_mut(gate)] = true;
        }
        for (vertex, own) in map.roads.iter().enumerate() {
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
            let drives = map.deadhead_drives(sets[root].crossed(edges[root].iter().map(|&road| driven[road]).sum()));
            // A set that is left often enough gets no moat, and grows along its busiest road.
            let is_met = drives < LEAST_LACK;
            let due = if is_met { 0 } else { (200.0 * edges[root].len() as f64 / drives) as u64 };
            if due > rank {
                queue.push((Reverse(due + if seed == 0 { 0 } else { rng.random_range(0..=due / 3) }), root));
                continue;
            }
            let unused = &mut cuts.unused;
            let nearness = |road: usize| if is_met { -driven[road] } else { unused[road] };
            let Some(&nearest) = edges[root].iter().min_by(|&&a, &&b| nearness(a).total_cmp(&nearness(b))) else {
                continue;
            };
            let width = if is_met { 0.0 } else { unused[nearest] };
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
