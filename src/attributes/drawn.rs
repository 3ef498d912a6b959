//! Finds the roads under the lines of a layer.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::profile::Profiles;
use super::rules::{Drawing, RuleId, Rules};
use super::stretch::Stretches;
use crate::input::overlay::{Edge, EdgeId, Graph, Identity};
use crate::input::source::{SourceNode, WaySegment};
use crate::model::units::{Metres, Position};
use crate::model::{Doubt, DoubtKind, Share};

/// How well the layers fit the map.
#[derive(Default)]
pub struct Fit<'a> {
    pub shares: BTreeMap<&'a Path, Share>,
    pub doubts: Vec<Doubt>,
}

struct Line<'a> {
    rule: RuleId,
    feature: u64,
    positions: &'a [Position],
}

pub fn locate<'a>(profiles: &Profiles, rules: &'a Rules, stretches: &mut Stretches) -> Fit<'a> {
    let (mut layers, mut own_ways) = (BTreeMap::<&Path, Vec<Line>>::new(), FxHashMap::default());
    for (rule, about) in rules.all.entries() {
        match &about.selector.drawing {
            Some(Drawing::OwnWay(way)) => _ = own_ways.insert(*way, rule),
            Some(Drawing::Lines(lines, file, feature)) => {
                layers.entry(file).or_default().extend(lines.iter().map(|positions| Line {
                    rule,
                    feature: *feature,
                    positions,
                }));
            }
            None => {}
        }
    }
    for (way, &rule) in profiles.lines.ways.iter().filter_map(|way| Some((way, own_ways.get(&way.id)?))) {
        for (nodes, _) in profiles.lines.segments(way) {
            stretches.add(nodes, rule);
        }
    }
    let mut fit = Fit::default();
    if layers.is_empty() {
        return fit;
    }
    let graph = graph(profiles);
    for (file, lines) in layers {
        let mut rules_on = FxHashMap::<EdgeId, Vec<RuleId>>::default();
        for (line, laid) in
            lines.iter().zip(lines.par_iter().map(|line| graph.lay(line.positions, false)).collect::<Vec<_>>())
        {
            fit.shares.entry(file).or_default().add(line.positions, &laid.astray);
            for hop in laid.hops {
                rules_on.entry(hop.edge).or_default().push(line.rule);
                stretches.add(graph.edges[hop.edge].nodes.map(SourceNode), line.rule);
            }
            fit.doubts
                .extend(laid.astray.into_iter().map(|part| Doubt::new(DoubtKind::Unmatched, file, line.feature, part)));
        }
        for (bare, twin) in graph.twins(|edge| rules_on.contains_key(&edge)) {
            for &rule in &rules_on[&twin] {
                stretches.add(graph.edges[bare].nodes.map(SourceNode), rule);
            }
        }
    }
    fit
}

impl Profiles<'_> {
    /// The roads under some lines, and how much of the lines lies on roads. A line that runs from node to node, as
    /// those of a plan do, means just those segments. Any other is laid on the map like a layer's.
    pub fn under(&self, lines: &[&[Position]]) -> (BTreeSet<WaySegment>, Share) {
        let sorted = |[a, b]: [Position; 2]| [a.min(b), a.max(b)];
        let hops = |line: &[Position]| -> Vec<_> {
            line.windows(2).filter(|hop| hop[0] != hop[1]).map(|hop| sorted([hop[0], hop[1]])).collect()
        };
        let segments = || {
            self.ways().flat_map(|(way, road)| {
                self.lines.segments(way).map(move |(nodes, ends)| (WaySegment::new(way, nodes), sorted(ends), road))
            })
        };
        let on_roads: FxHashSet<_> = segments().filter(|(.., road)| road.is_road).map(|(_, ends, _)| ends).collect();
        let on_ways: FxHashSet<_> = segments().map(|(_, ends, _)| ends).collect();
        let (exact, surveyed): (Vec<&[Position]>, Vec<_>) =
            lines.iter().partition(|line| hops(line).iter().all(|hop| on_ways.contains(hop)));

        let mut covered: FxHashSet<_> = exact.iter().flat_map(|line| hops(line)).collect();
        let mut share = Share { length: exact.iter().map(|line| Metres::along(line)).sum(), ..Share::default() };
        if !surveyed.is_empty() {
            let (graph, mut edges) = (graph(self), FxHashSet::default());
            for line in surveyed {
                let laid = graph.lay(line, false);
                share.add(line, &laid.astray);
                edges.extend(laid.hops.iter().map(|hop| hop.edge));
            }
            let twins = graph.twins(|edge| edges.contains(&edge)).into_iter().map(|(bare, _)| bare);
            covered.extend(twins.chain(edges).map(|edge| sorted(graph.edges[edge].ends)));
        }
        // A path that shares its nodes with a road is not meant.
        let meant =
            segments().filter(|(_, ends, road)| covered.contains(ends) && road.is_road == on_roads.contains(ends));
        let mut found: BTreeSet<_> = meant.map(|(segment, ..)| segment).collect();
        // No line shows a segment of no length, but a row for its road picks it.
        let reached: FxHashSet<_> = found.iter().flat_map(|at| at.nodes.map(|node| (at.way, node))).collect();
        let points = segments().filter(|(_, [a, b], _)| a == b).map(|(segment, ..)| segment);
        found.extend(points.filter(|at| at.nodes.iter().any(|&node| reached.contains(&(at.way, node)))));
        (found, share)
    }
}

fn graph(profiles: &Profiles) -> Graph {
    let mut edges = Vec::new();
    for (way, road) in profiles.ways().filter(|(_, road)| road.is_road) {
        let traits = road.traits;
        let identity = Identity::of(road.class, traits.number.as_deref(), traits.name.as_deref(), traits.roundabout);
        let (directions, is_minor) = (traits.directions, !road.in_network || road.is_closed());
        let edge = |(nodes, ends): ([SourceNode; 2], _)| Edge {
            nodes: nodes.map(|node| node.0),
            ends,
            directions,
            is_minor,
            identity,
        };
        edges.extend(profiles.lines.segments(way).map(edge));
    }
    Graph::new(edges)
}
