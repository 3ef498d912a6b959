//! An instance with its vertices numbered, and the rules that a tour must keep.

use rustc_hash::{FxHashMap, FxHashSet};

use super::instance::{Instance, Invalid, MOST_TOTAL_LENGTH};
use super::roads::{Drive, FAR, Roads};

/// Any longer limit is as good as none.
const LONGEST_LIMIT: u64 = FAR / 4;

pub struct Model {
    pub roads: Roads,
    pub names: Vec<String>,
    pub max_length: u64,
    pub max_trip: u64,
    pub max_passes: Vec<usize>,
    /// Each edge's list of gaps, which is empty unless one of them is shorter than the longest route.
    gaps: Vec<Vec<u64>>,
    /// One for each method.
    pub duties: Vec<Duty>,
}

/// Edges to maintain, and the depots from which that may be done.
#[derive(Clone, Debug)]
pub struct Duty {
    /// Rising.
    pub edges: Vec<usize>,
    pub depots: Vec<usize>,
}

impl Duty {
    pub fn has(&self, edge: usize) -> bool {
        self.edges.binary_search(&edge).is_ok()
    }
}

impl Model {
    pub fn new(instance: &Instance) -> Result<Self, Invalid> {
        if instance.edges.iter().fold(0, |sum: u64, edge| sum.saturating_add(edge.length)) > MOST_TOTAL_LENGTH {
            return Err(Invalid::TooLong);
        }
        if let Some((priority, _)) = instance.max_gap.iter().find(|(_, gaps)| gaps.is_empty()) {
            return Err(Invalid::NoGaps(priority.clone()));
        }
        let mut names = Vec::new();
        let mut numbers: FxHashMap<&String, usize> = FxHashMap::default();
        for name in instance.edges.iter().flat_map(|edge| [&edge.from, &edge.to]) {
            numbers.entry(name).or_insert_with(|| {
                names.push(name.clone());
                names.len() - 1
            });
        }
        if let Some(stray) = instance.depots.iter().find(|d| !names.is_empty() && !numbers.contains_key(&d.at)) {
            return Err(Invalid::StrayDepot(stray.at.clone()));
        }
        let mut duties: Vec<Duty> = Vec::new();
        for (index, edge) in instance.edges.iter().enumerate() {
            if let Some(duty) = duties.iter_mut().find(|duty| instance.edges[duty.edges[0]].method == edge.method) {
                duty.edges.push(index);
                continue;
            }
            let stocked = instance.depots.iter().filter(|depot| depot.materials.contains(&edge.method));
            let mut depots: Vec<usize> = stocked.map(|depot| numbers[&depot.at]).collect();
            depots.sort_unstable();
            depots.dedup();
            duties.push(Duty { edges: vec![index], depots });
        }
        let max_length = instance.max_length.min(LONGEST_LIMIT);
        let gaps_of = |priority| {
            let gaps = instance.max_gap.get(priority).filter(|gaps| gaps.iter().any(|&gap| gap < max_length));
            gaps.into_iter().flatten().map(|&gap| gap.min(max_length)).collect()
        };
        let edges = instance.edges.iter();
        Ok(Self {
            roads: Roads::new(names.len(), edges.clone().map(|e| (numbers[&e.from], numbers[&e.to], e.length))),
            names,
            max_length,
            max_trip: instance.max_trip.map_or(max_length, |trip| trip.min(max_length)),
            max_passes: edges.clone().map(|edge| edge.max_passes.unwrap_or(usize::MAX)).collect(),
            gaps: edges.map(|edge| gaps_of(&edge.priority)).collect(),
            duties,
        })
    }

    /// Whether the vehicle that maintains an edge may have to come back to it.
    pub fn is_urgent(&self, edge: usize) -> bool {
        !self.gaps[edge].is_empty()
    }

    /// The longest gap after a pass, counted from 0.
    pub fn gap(&self, edge: usize, pass: usize) -> u64 {
        self.gaps[edge].get(pass).or(self.gaps[edge].last()).copied().unwrap_or(self.max_length)
    }

    pub fn shortest_gap(&self, edge: usize) -> u64 {
        self.gaps[edge].iter().copied().min().unwrap_or(self.max_length)
    }

    pub fn longest_gap(&self, edge: usize) -> u64 {
        self.gaps[edge].iter().copied().max().unwrap_or(self.max_length)
    }

    /// The length of these edges, both ways.
    pub fn work(&self, edges: &[usize]) -> u64 {
        edges.iter().map(|&edge| 2 * self.roads.lengths[edge]).sum()
    }

    /// Whether a closed walk keeps every rule while maintaining these edges.
    pub fn allows(&self, depot: usize, walk: &[Drive], maintains: &[usize]) -> bool {
        let mut starts: FxHashMap<Drive, Vec<u64>> = FxHashMap::default();
        let (mut driven, mut trip_start) = (0, 0);
        for &drive in walk {
            let passes = starts.entry(drive).or_default();
            passes.push(driven);
            driven += self.roads.lengths[drive.edge];
            if passes.len() > self.max_passes[drive.edge] || driven - trip_start > self.max_trip {
                return false;
            }
            if self.roads.course(drive)[1] == depot {
                trip_start = driven;
            }
        }
        let in_time = |edge: usize, forward: bool| {
            starts.get(&Drive { edge, forward }).is_some_and(|starts| {
                let nexts = starts[1..].iter().copied().chain([driven + starts[0]]);
                starts.iter().zip(nexts).enumerate().all(|(pass, (start, next))| next - start <= self.gap(edge, pass))
            })
        };
        driven <= self.max_length && maintains.iter().all(|&edge| in_time(edge, true) && in_time(edge, false))
    }

    /// The unfairness index of a walk (Definition 6).
    pub fn unfairness(&self, walk: &[Drive]) -> usize {
        let mut driven = vec![false; self.roads.ends.len()];
        let mut complaints = FxHashSet::default();
        for pair in walk.windows(2) {
            for drive in pair.iter() {
                driven[drive.edge] = true;
            }
            let passed = self.passed_over(self.roads.course(pair[0])[1], pair[0].edge, pair[1].edge);
            complaints.extend(passed.into_iter().filter(|complaint| !driven[complaint.edge]));
        }
        complaints.len()
    }

    /// The two complaints that a turn at `vertex` draws, each unless its edge has been driven by the end of the turn.
    pub fn passed_over(&self, vertex: usize, arrival: usize, departure: usize) -> [Complaint; 2] {
        [
            Complaint { edge: self.roads.beside(vertex, arrival)[1], forward: true },
            Complaint { edge: self.roads.beside(vertex, departure)[0], forward: false },
        ]
    }
}

/// An edge complains at most once forward and once backward.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Complaint {
    pub edge: usize,
    pub forward: bool,
}
