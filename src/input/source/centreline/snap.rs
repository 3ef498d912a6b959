//! Joins lines that were drawn to meet: each end to any end or line near it, on its own level.
//!
//! A segment of a few centimetres has any angle, and would make turns of its own. So junctions that come near each other
//! become one, and bends beside a junction go.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use rustc_hash::FxHashMap;

use crate::input::source::SourceNode;
use crate::model::units::{Metres, Position};

pub const SHORTEST_SEGMENT: Metres = Metres(0.5);

pub struct Part<'a> {
    pub line: &'a [Position],
    /// Of its two ends.
    pub levels: [u32; 2],
}

pub struct Joined {
    pub positions: Vec<Position>,
    /// Each part's nodes. Empty for one that has shrunk into a junction.
    pub lines: Vec<Vec<SourceNode>>,
}

/// The point of a part that is nearest to a place.
#[derive(Clone, Copy)]
pub struct Foot {
    pub part: usize,
    pub position: Position,
    pub away: Metres,
    /// From the part's start.
    pub along: f64,
}

/// With its part, and its place in that.
type Segment = GeomWithData<Line<[f64; 3]>, (usize, usize)>;

/// The parts' segments, by place.
pub struct Segments<'a> {
    parts: &'a [Part<'a>],
    /// How far along its part each point lies.
    alongs: Vec<Vec<f64>>,
    index: RTree<Segment>,
}

impl<'a> Segments<'a> {
    pub fn new(parts: &'a [Part<'a>]) -> Self {
        let (mut alongs, mut lines) = (Vec::new(), Vec::new());
        for (part, Part { line, .. }) in parts.iter().enumerate() {
            let mut along = vec![0.0];
            for (index, hop) in line.windows(2).enumerate() {
                along.push(along[index] + hop[0].chord(hop[1]).0);
                lines.push(GeomWithData::new(Line::new(hop[0].on_sphere(), hop[1].on_sphere()), (part, index)));
            }
            alongs.push(along);
        }
        Self { parts, alongs, index: RTree::bulk_load(lines) }
    }

    pub fn length(&self, part: usize) -> f64 {
        self.alongs[part].last().copied().unwrap_or(0.0)
    }

    /// On each segment near one end of a part, the nearest first. Ends are numbered two to a part.
    pub fn near_end(&self, end: usize, reach: Metres) -> Vec<Foot> {
        let (place, level) = end_of(self.parts, end);
        let own_along = if end.is_multiple_of(2) { 0.0 } else { self.length(end / 2) };
        let foot = |found: &Segment| {
            let (part, index) = found.data;
            let (line, [from, to]) = (self.parts[part].line, [index, index + 1].map(|at| self.alongs[part][at]));
            let nearest = found.geom().nearest_point(&place.on_sphere());
            let offset = rstar::PointDistance::distance_2(&found.geom().from, &nearest).sqrt();
            let position = line[index].towards(line[index + 1], (offset / (to - from)).min(1.0));
            let foot = Foot { part, position, away: place.chord(position), along: from + offset };
            // A line may loop back on to itself, but is always near its own end.
            let is_own_end = part == end / 2 && (foot.along - own_along).abs() < 3.0 * reach.0;
            let levels = self.parts[part].levels;
            let nearer_level = levels[usize::from(2.0 * foot.along > self.length(part))];
            let is_near_an_end = foot.along.min(self.length(part) - foot.along) <= reach.0;
            let is_on_level = if is_near_an_end { nearer_level == level } else { levels.contains(&level) };
            (is_on_level && !is_own_end).then_some(foot)
        };
        let mut feet: Vec<_> =
            self.index.locate_within_distance(place.on_sphere(), reach.0 * reach.0).filter_map(foot).collect();
        feet.sort_by_key(|foot| (foot.away.0.to_bits(), foot.position));
        feet
    }
}

pub fn end_of(parts: &[Part], end: usize) -> (Position, u32) {
    let Part { line, levels } = &parts[end / 2];
    (if end.is_multiple_of(2) { line[0] } else { line[line.len() - 1] }, levels[end % 2])
}

pub fn join(parts: &[Part], snap: Metres) -> Joined {
    let reach = Metres(snap.0.max(SHORTEST_SEGMENT.0));
    let segments = Segments::new(parts);
    let mut ends: Vec<_> = (0..2 * parts.len()).map(|end| end_of(parts, end)).collect();
    let mut junctions = UnionFind::new(ends.len());
    unite_near(&ends, snap, &mut junctions);

    // Where an end meets the middle of a line, it moves on to that line.
    let (mut splits, mut is_on_a_line) = (vec![Vec::new(); parts.len()], vec![false; ends.len()]);
    for end in 0..ends.len() {
        let mut met = Vec::new();
        let mut feet = segments.near_end(end, snap);
        // A line that runs through comes before another side street's overshoot.
        feet.sort_by_key(|foot| foot.along.min(segments.length(foot.part) - foot.along) < 3.0 * reach.0);
        for foot in feet {
            let own_ends = [(2 * foot.part, foot.along), (2 * foot.part + 1, segments.length(foot.part) - foot.along)];
            let mut near_ends = own_ends.into_iter().filter(|&(_, along)| along < 3.0 * reach.0).map(|(own, _)| own);
            if met.contains(&foot.part) || near_ends.clone().any(|own| junctions.equiv(own, end)) {
                continue;
            }
            if met.is_empty() {
                (ends[end].0, is_on_a_line[end]) = (foot.position, true);
            }
            match near_ends.next().filter(|_| !met.is_empty()) {
                Some(other_side_street) => _ = junctions.union(end, other_side_street),
                None => splits[foot.part].push((foot.along, end)),
            }
            met.push(foot.part);
        }
    }
    unite_near(&ends, reach, &mut junctions);

    let roots = junctions.into_labeling();
    let mut votes = BTreeMap::<usize, BTreeMap<Position, (bool, u32)>>::new();
    for (end, &root) in roots.iter().enumerate() {
        let vote = votes.entry(root).or_default().entry(ends[end].0).or_default();
        *vote = (vote.0 || is_on_a_line[end], vote.1 + 1);
    }
    let mut joined = Joined { positions: Vec::new(), lines: Vec::new() };
    let place = |votes: BTreeMap<_, _>| {
        votes.into_iter().max_by_key(|&(_, vote)| vote).map(|(position, _)| position).unwrap_or_default()
    };
    let nodes: FxHashMap<_, _> = votes.into_iter().map(|(root, votes)| (root, joined.add(place(votes)))).collect();

    let mut drawn = FxHashMap::default();
    for (index, part) in parts.iter().enumerate() {
        let mut stops = std::mem::take(&mut splits[index]);
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        let stops = [(0.0, 2 * index)].into_iter().chain(stops).chain([(segments.length(index), 2 * index + 1)]);
        let stops: Vec<_> = stops.map(|(along, end)| (along, nodes[&roots[end]])).collect();
        let mut line = vec![stops[0].1];
        for pair in stops.windows(2) {
            let alongs = &segments.alongs[index];
            let [first, end] = [pair[0].0, pair[1].0].map(|limit| alongs.partition_point(|&along| along < limit));
            let [from, to] = [pair[0].1, pair[1].1];
            let bends = bends_between(
                &part.line[first..end.max(first)],
                [from, to].map(|node| joined.positions[node.0 as usize]),
                reach,
            );
            if from != to || bends.len() >= 2 {
                line.extend(joined.add_bends([from, to], bends, &mut drawn));
                line.push(to);
            }
        }
        joined.lines.push(if line.len() > 1 { line } else { Vec::new() });
    }
    joined
}

/// The bends of each stretch between two junctions, from the lower one.
type Drawn = FxHashMap<([SourceNode; 2], Vec<Position>), Vec<SourceNode>>;

impl Joined {
    fn add(&mut self, position: Position) -> SourceNode {
        self.positions.push(position);
        SourceNode(self.positions.len() as u32 - 1)
    }

    /// A stretch that is drawn twice gets the same nodes, and so is one road.
    fn add_bends(
        &mut self,
        [from, to]: [SourceNode; 2],
        mut bends: Vec<Position>,
        drawn: &mut Drawn,
    ) -> Vec<SourceNode> {
        if from > to {
            bends.reverse();
        }
        let new = |(_, bends): &(_, Vec<Position>)| bends.iter().map(|&bend| self.add(bend)).collect();
        let mut nodes = drawn.entry(([from.min(to), from.max(to)], bends)).or_insert_with_key(new).clone();
        if from > to {
            nodes.reverse();
        }
        nodes
    }
}

fn unite_near(ends: &[(Position, u32)], reach: Metres, junctions: &mut UnionFind<usize>) {
    let mut firsts = FxHashMap::default();
    for (end, place) in ends.iter().enumerate() {
        junctions.union(end, *firsts.entry(place).or_insert(end));
    }
    let index = RTree::bulk_load(firsts.values().map(|&end| GeomWithData::new(ends[end].0.on_sphere(), end)).collect());
    for one in index.iter() {
        for other in index.locate_within_distance(*one.geom(), reach.0 * reach.0) {
            if ends[one.data].1 == ends[other.data].1 {
                junctions.union(one.data, other.data);
            }
        }
    }
}

/// Those that keep clear of the junctions at the two ends, and of each other.
fn bends_between(points: &[Position], [from, to]: [Position; 2], clearance: Metres) -> Vec<Position> {
    let mut bends: Vec<_> = points.iter().copied().skip_while(|point| point.chord(from) <= clearance).collect();
    bends.dedup_by(|point, kept| point.chord(*kept) < SHORTEST_SEGMENT);
    while bends.pop_if(|point| point.chord(to) <= clearance).is_some() {}
    bends
}
