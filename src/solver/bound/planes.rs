//! Cutting planes: the rounded capacity cuts of Belenguer and Benavent, which unlike moats may cross each other.
//!
//! Sets are grown at random along the roads that are driven, and each that is left too seldom becomes a cut.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::covering::Covering;
use super::cuts::Cuts;
use super::map::{Map, Set};

/// With fewer steps for each road than this, dual ascent does better.
const FEWEST_STEPS_A_ROAD: u64 = 10_000;
/// For each road: the most steps in all, and those spent on finding cuts between two solutions.
const MOST_STEPS_A_ROAD: u64 = 100_000;
const GROWING_STEPS_A_ROAD: u64 = 150;
/// It has converged after so many rounds without a gain.
const IDLE_ROUNDS: u32 = 12;
/// A set stops growing after so many vertices without a cut.
const PATIENCE: usize = 200;
/// In drives.
const LEAST_VIOLATION: f64 = 0.1;

/// `None` if the steps are too few for the map.
pub fn cutting_planes(map: &Map, steps: u64) -> Option<Cuts> {
    let roads = map.times.len() as u64;
    if steps < FEWEST_STEPS_A_ROAD * roads {
        return None;
    }
    let (mut grower, mut covering) = (Grower::new(map), Covering::new(&map.times));
    let (mut best, mut idle) = (covering.cuts(), 0);
    let is_seed = |&vertex: &usize| {
        !grower.vertices[vertex].is_depot && map.roads[vertex].iter().any(|&(road, _)| map.burdens[road].passes > 0.0)
    };
    // A vertex that has led to a cut is listed again, as others are likely to lie near.
    let mut seeds: Vec<_> = (0..map.roads.len()).filter(is_seed).collect();
    while grower.steps < steps.min(MOST_STEPS_A_ROAD * roads) && idle < IDLE_ROUNDS {
        let until = grower.steps + GROWING_STEPS_A_ROAD * roads;
        while grower.steps < until {
            let seed = *seeds.choose(&mut grower.rng)?;
            if grower.grow(seed, &mut covering) {
                seeds.push(seed);
            }
        }
        grower.steps += covering.improve(&mut grower.rng);
        let cuts = covering.cuts();
        idle = if cuts.deadhead > 1.0001 * best.deadhead { 0 } else { idle + 1 };
        if cuts.deadhead > best.deadhead {
            best = cuts;
        }
    }
    Some(best)
}

struct Grower<'a> {
    map: &'a Map<'a>,
    vertices: Vec<Vertex>,
    /// Counts the growths. A mark equal to it belongs to the one in hand.
    growth: u32,
    weights: Weights,
    frontier: Vec<usize>,
    rng: Pcg64Mcg,
    steps: u64,
}

/// What counts in choosing the next vertex. Drawn afresh for each growth, so that the sets differ.
#[derive(Clone, Copy, Default)]
struct Weights {
    noise: f64,
    /// For the drives that would leave the set.
    leaving: f64,
    /// For the work that it would take in.
    work: f64,
}

#[derive(Clone, Default)]
struct Vertex {
    /// Those of a set's vertices, by exclusive or, name the set.
    key: u64,
    is_depot: bool,
    inside: u32,
    reached: u32,
    noise: f64,
    /// The lowest on the frontier is taken in next.
    rank: f64,
}

impl<'a> Grower<'a> {
    fn new(map: &'a Map<'a>) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(0);
        let mut vertices: Vec<_> =
            map.roads.iter().map(|_| Vertex { key: rng.random(), ..Vertex::default() }).collect();
        for &gate in &map.relaxation.depots {
            vertices[gate].is_depot = true;
        }
        Self { map, vertices, growth: 0, weights: Weights::default(), frontier: Vec::new(), rng, steps: 0 }
    }

    fn is_inside(&self, vertex: usize) -> bool {
        self.vertices[vertex].inside == self.growth
    }

    /// Returns whether it found any cut.
    fn grow(&mut self, seed: usize, covering: &mut Covering) -> bool {
        self.growth += 1;
        let mut draw = |range| self.rng.random_range(range);
        self.weights = Weights { noise: draw(0.0..6.0), leaving: draw(0.4..0.9), work: draw(0.0..6.0) };
        self.frontier.clear();
        self.reach(seed, covering);
        let (map, mut set, mut key, mut deadhead) = (self.map, Set::EMPTY, 0, 0.0);
        let (mut border, mut patience, mut has_found) = (Vec::new(), PATIENCE, false);
        while patience > 0
            && let Some(vertex) = self.take_next()
        {
            (key, patience) = (key ^ self.vertices[vertex].key, patience - 1);
            for &(road, far) in map.roads[vertex].iter().filter(|&&(_, far)| far != vertex) {
                let passes = map.burdens[road].passes;
                if self.is_inside(far) {
                    set.crossing -= passes;
                    deadhead -= covering.drives(road);
                    continue;
                }
                (set, deadhead) = (set.join(map.around(road, passes)), deadhead + covering.drives(road));
                border.push(road as u32);
                if passes + covering.drives(road) > 0.0 {
                    self.reach(far, covering);
                }
            }
            let drives = map.deadhead_drives(set);
            if drives > deadhead + LEAST_VIOLATION && !covering.knows(key) {
                let Some(now) = self.cut(&mut border, key, drives, covering) else { break };
                (deadhead, patience, has_found) = (now, PATIENCE, true);
            }
        }
        has_found
    }

    /// Makes the set a cut, and returns the deadhead that then leaves it. `border` may have inner roads in it.
    fn cut(&mut self, border: &mut Vec<u32>, key: u64, drives: f64, covering: &mut Covering) -> Option<f64> {
        let roads = &self.map.relaxation.roads;
        let outer_end = |own: &Self, road: u32| roads[road as usize].ends.into_iter().find(|&end| !own.is_inside(end));
        self.steps += 3 * border.len() as u64;
        border.retain(|&road| outer_end(self, road).is_some());
        border.first()?;
        covering.add(key, border, drives);
        let mut deadhead = 0.0;
        for &road in border.iter().filter(|&&road| covering.drives(road as usize) > 0.0) {
            deadhead += covering.drives(road as usize);
            self.reach(outer_end(self, road)?, covering);
        }
        Some(deadhead)
    }

    fn take_next(&mut self) -> Option<usize> {
        self.steps += 10 + self.frontier.len() as u64 / 2;
        let ranks = self.frontier.iter().map(|&vertex| self.vertices[vertex].rank);
        let (index, _) = ranks.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        let vertex = self.frontier.swap_remove(index);
        self.vertices[vertex].inside = self.growth;
        Some(vertex)
    }

    /// Puts a vertex on the frontier, or ranks it afresh.
    fn reach(&mut self, vertex: usize, covering: &Covering) {
        let (Weights { noise, leaving, work }, own) = (self.weights, &mut self.vertices[vertex]);
        if own.is_depot {
            return;
        }
        if std::mem::replace(&mut own.reached, self.growth) != self.growth {
            own.noise = noise * self.rng.random::<f64>();
            self.frontier.push(vertex);
        }
        let change = |&(road, far): &(usize, usize)| {
            let burden = self.map.burdens[road];
            let drives = covering.drives(road) + burden.passes;
            if self.is_inside(far) {
                -drives
            } else {
                leaving * drives - work * burden.share.max(burden.loads_per_cycle)
            }
        };
        self.vertices[vertex].rank =
            self.vertices[vertex].noise + self.map.roads[vertex].iter().map(change).sum::<f64>();
    }
}
