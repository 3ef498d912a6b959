//! Finds the roads under the lines of a layer.

use std::collections::BTreeMap;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::profile::Profiles;
use super::rules::{Drawing, RuleId, Rules};
use super::stretch::Stretches;
use crate::input::overlay::{Edge, EdgeId, Graph, Identity};
use crate::input::source::SourceNode;
use crate::model::units::Position;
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

pub fn graph(profiles: &Profiles) -> Graph {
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
