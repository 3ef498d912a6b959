//! Viterbi's algorithm over a line's samples. Costs are negative logarithms of likelihoods.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::graph::{Graph, Hop, Vector, between, dot, unit};
use crate::model::units::{Metres, Position};

const SAMPLE_EVERY_M: f64 = 10.0;
const MOST_SAMPLES: f64 = 1e6;
/// The usual distance between two surveys of one road.
const SPREAD_M: f64 = 8.0;
/// The cost of a sample on no road. It equals that of a road 24 m away.
const ASTRAY: f64 = 4.5;
const SEARCH_RADIUS_M: f64 = 28.0;
const MOST_CANDIDATES: usize = 10;
/// For leaving the roads, and again for coming back.
const LEAVING: f64 = 3.0;
/// For a road at right angles to the line.
const ACROSS: f64 = 4.0;
const MINOR_ROAD: f64 = 0.7;
const WRONG_WAY: f64 = 2.0;
const TURNING_ROUND: f64 = 3.0;
/// A drive that is this much longer or shorter than the line costs 1.
const DETOUR_M: f64 = 8.0;
/// Enough to go round a roundabout that the line cuts across.
const LONGEST_DRIVE_M: f64 = 70.0;

pub struct Sample {
    pub position: Position,
    heading: Vector,
    /// From the sample before, along the line.
    step: f64,
}

/// A drive along a part of a hop, in metres from its start.
#[derive(Clone, Copy)]
pub struct Visit {
    pub hop: Hop,
    pub from: f64,
    pub to: f64,
}

/// Consecutive samples that lie on one unbroken drive.
pub struct Run {
    pub first_sample: usize,
    pub last_sample: usize,
    pub visits: Vec<Visit>,
}

/// Evenly spaced, with one at each end.
pub fn samples(line: &[Position]) -> Vec<Sample> {
    let lengths: Vec<_> = line.windows(2).map(|hop| hop[0].chord(hop[1]).0).collect();
    let total: f64 = lengths.iter().sum();
    let count = (total / SAMPLE_EVERY_M).ceil().clamp(2.0, MOST_SAMPLES);
    let (mut positions, mut index, mut passed) = (Vec::new(), 0, 0.0);
    for number in 0..=count as usize {
        let along = total * number as f64 / count;
        while index + 1 < lengths.len() && passed + lengths[index] < along {
            passed += lengths[index];
            index += 1;
        }
        let Some(&length) = lengths.get(index) else { return Vec::new() };
        positions.push(line[index].towards(line[index + 1], ((along - passed) / length.max(1e-9)).clamp(0.0, 1.0)));
    }
    let sample = |index: usize| {
        let (before, after) = (positions[index.saturating_sub(1)], positions[(index + 1).min(positions.len() - 1)]);
        let Metres(step) = before.chord(positions[index]);
        Sample { position: positions[index], heading: unit(between(before.on_sphere(), after.on_sphere())), step }
    };
    (0..positions.len()).map(sample).collect()
}

#[derive(Clone, Copy)]
struct Reading {
    /// A hop, and how far along it. `None` is astray.
    place: Option<(Hop, f64)>,
    cost: f64,
    /// Among the readings of the sample before.
    before: usize,
}

pub fn runs(graph: &Graph, samples: &[Sample], is_driven: bool) -> Vec<Run> {
    let mut drives = Drives { graph, from: FxHashMap::default() };
    let mut layers: Vec<Vec<Reading>> = Vec::with_capacity(samples.len());
    for sample in samples {
        let mut readings = readings(graph, sample, is_driven);
        for reading in &mut readings {
            let mut best = (if layers.is_empty() { 0.0 } else { f64::INFINITY }, 0);
            for (index, before) in layers.last().into_iter().flatten().enumerate() {
                if before.cost < best.0 {
                    let cost = before.cost + drives.cost(before.place, reading.place, sample.step);
                    best = if cost < best.0 { (cost, index) } else { best };
                }
            }
            (reading.cost, reading.before) = (reading.cost + best.0, best.1);
        }
        readings.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        layers.push(readings);
    }
    let (mut places, mut index) = (Vec::new(), 0);
    for layer in layers.iter().rev() {
        places.push(layer[index].place);
        index = layer[index].before;
    }
    places.reverse();
    let (mut runs, mut first_sample) = (Vec::new(), 0);
    for chunk in places.chunk_by(|a, b| a.is_some() == b.is_some()) {
        if chunk[0].is_some() {
            let visits = drives.visits(chunk.iter().flatten().copied());
            runs.push(Run { first_sample, last_sample: first_sample + chunk.len() - 1, visits });
        }
        first_sample += chunk.len();
    }
    runs
}

fn readings(graph: &Graph, sample: &Sample, is_driven: bool) -> Vec<Reading> {
    let mut readings = Vec::new();
    for foot in graph.near(sample.position.on_sphere(), SEARCH_RADIUS_M) {
        let (edge, alignment) = (&graph.edges[foot.edge], dot(foot.heading, sample.heading));
        let hop = Hop { edge: foot.edge, is_backward: alignment < 0.0 };
        let offset = if hop.is_backward { graph.length(hop) - foot.offset } else { foot.offset };
        let cost = dot(foot.away, foot.away) / (2.0 * SPREAD_M * SPREAD_M)
            + ACROSS * (1.0 - alignment.abs())
            + MINOR_ROAD * f64::from(edge.is_minor)
            + WRONG_WAY * f64::from(is_driven && !edge.directions[usize::from(hop.is_backward)]);
        readings.push(Reading { place: Some((hop, offset)), cost, before: 0 });
    }
    // Ties go by place, as the edges' order follows the file's.
    let ends = |reading: &Reading| reading.place.map(|(hop, _)| graph.edges[hop.edge].ends);
    readings.sort_by(|a, b| a.cost.total_cmp(&b.cost).then_with(|| ends(a).cmp(&ends(b))));
    readings.truncate(MOST_CANDIDATES);
    readings.push(Reading { place: None, cost: ASTRAY, before: 0 });
    readings
}

/// Each node within a short drive of another, with the drive's length and its last hop.
type Reach = FxHashMap<u32, (f64, Option<Hop>)>;

struct Drives<'a> {
    graph: &'a Graph,
    from: FxHashMap<u32, Reach>,
}

impl Drives<'_> {
    fn cost(&mut self, from: Option<(Hop, f64)>, to: Option<(Hop, f64)>, step: f64) -> f64 {
        let (Some((hop, offset)), Some((next, next_offset))) = (from, to) else {
            return LEAVING * f64::from(from.is_some() != to.is_some());
        };
        let graph = self.graph;
        if next == hop {
            (next_offset - offset - step).abs() / DETOUR_M
        } else if next == hop.reversed() {
            TURNING_ROUND
        } else if let Some(&(length, _)) = self.reach(graph.end(hop)).get(&graph.start(next)) {
            (graph.length(hop) - offset + length + next_offset - step).abs() / DETOUR_M
        } else {
            f64::INFINITY
        }
    }

    fn reach(&mut self, start: u32) -> &Reach {
        let graph = self.graph;
        self.from.entry(start).or_insert_with(|| {
            let mut reach = Reach::from_iter([(start, (0.0, None))]);
            // The bits of lengths that are not negative sort as the lengths do.
            let mut queue = BinaryHeap::from([Reverse((0, start))]);
            while let Some(Reverse((bits, node))) = queue.pop() {
                for &hop in graph.exits(node) {
                    let (length, end) = (f64::from_bits(bits) + graph.length(hop), graph.end(hop));
                    if length <= LONGEST_DRIVE_M && reach.get(&end).is_none_or(|&(known, _)| length < known) {
                        reach.insert(end, (length, Some(hop)));
                        queue.push(Reverse((length.to_bits(), end)));
                    }
                }
            }
            reach
        })
    }

    fn visits(&mut self, places: impl Iterator<Item = (Hop, f64)>) -> Vec<Visit> {
        let (graph, mut visits) = (self.graph, Vec::<Visit>::new());
        for (hop, offset) in places {
            match visits.last_mut() {
                None => visits.push(Visit { hop, from: offset, to: offset }),
                Some(last) if last.hop == hop => last.to = offset,
                Some(last) if last.hop == hop.reversed() => {
                    let from = graph.length(hop) - last.to;
                    visits.push(Visit { hop, from, to: offset });
                }
                Some(last) => {
                    last.to = graph.length(last.hop);
                    let reach = self.reach(graph.end(last.hop));
                    let way_back = std::iter::successors(reach[&graph.start(hop)].1, |&hop| reach[&graph.start(hop)].1);
                    let between: Vec<_> = way_back.map(|hop| Visit { hop, from: 0.0, to: graph.length(hop) }).collect();
                    visits.extend(between.into_iter().rev().chain([Visit { hop, from: 0.0, to: offset }]));
                }
            }
        }
        visits
    }
}
