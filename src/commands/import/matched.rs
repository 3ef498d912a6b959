//! Finds the map's segments under each line of each route.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rayon::prelude::*;

use super::read::{Drawn, Stroke};
use super::recorded;
use crate::input::config::Config;
use crate::input::overlay::{Edge, Graph, Identity, Laid};
use crate::model::ids::{Id, IdVec};
use crate::model::{Diagnostic, Doubt, DoubtKind, NodeId, Passage, RoadMap, Segment, SegmentId, Share};
use crate::{network, review};

pub struct Matched {
    /// Its edges are the map's segments, in their order.
    pub graph: Graph,
    /// By route, and then by line.
    pub laid: Vec<Vec<Laid>>,
    pub warnings: Vec<Diagnostic>,
}

impl Matched {
    /// Notes on the map what lies on no road, and where a road must be cut.
    pub fn new(config: &Config, map: &mut RoadMap, drawn: &[Drawn]) -> Self {
        let graph = Graph::new(map.segments.iter().map(|segment| edge(map, segment)).collect());
        let has_times = drawn.iter().flat_map(|route| &route.strokes).any(|stroke| !stroke.fixes.is_empty());
        let whole = has_times.then(|| network::whole(config, map));
        let for_fixes = whole.as_ref().map(review::Ground::new);
        let lay_stroke = |stroke: &Stroke, is_ordered| match for_fixes.as_ref().filter(|_| !stroke.fixes.is_empty()) {
            Some(roads) => recorded::lay(map, roads, &stroke.fixes),
            None => graph.lay(&stroke.line, is_ordered),
        };
        let lay_route =
            |route: &Drawn| route.strokes.iter().map(|stroke| lay_stroke(stroke, route.is_ordered)).collect();
        let laid: Vec<Vec<Laid>> = drawn.par_iter().map(lay_route).collect();
        let mut shares = BTreeMap::<&Path, Share>::new();
        for (route, laid) in drawn.iter().zip(&laid) {
            for (stroke, laid) in route.strokes.iter().zip(laid) {
                shares.entry(&route.file).or_default().add(&stroke.line, &laid.astray);
                let doubt = |part: &Vec<_>| Doubt::new(DoubtKind::Unmatched, &route.file, stroke.feature, part.clone());
                map.doubts.extend(laid.astray.iter().map(doubt));
            }
        }
        map.cuts = handovers(map, drawn, &laid);
        let warnings = shares.into_iter().filter_map(|(file, share)| map.note_share(file, share)).collect();
        Self { graph, laid, warnings }
    }
}

fn edge(map: &RoadMap, segment: &Segment) -> Edge {
    let (label, nodes) = (&map.labels[segment.label], [segment.from, segment.to]);
    Edge {
        nodes: nodes.map(|node| node.0),
        ends: nodes.map(|node| map.nodes[node].position),
        directions: segment.passage.map(|passage| passage != Passage::Barred),
        is_minor: false,
        identity: Identity::of(&label.highway, label.number.as_deref(), label.name.as_deref(), label.roundabout),
    }
}

/// The nodes between two junctions at which the lines of one route end and those of another begin.
fn handovers(map: &RoadMap, drawn: &[Drawn], laid: &[Vec<Laid>]) -> Vec<NodeId> {
    let mut owners = IdVec::<SegmentId, _>::filled(BTreeSet::new(), map.segments.len());
    for (route, lines) in laid.iter().enumerate().filter(|&(route, _)| !drawn[route].is_ordered) {
        for hop in lines.iter().flat_map(|line| &line.hops) {
            owners[SegmentId::new(hop.edge.index())].insert(route);
        }
    }
    let is_handover = |&node: &NodeId| {
        let &[one, other] = map.around.at(node) else { return false };
        let (one, other) = (&owners[one.segment], &owners[other.segment]);
        !one.is_empty() && !other.is_empty() && one.is_disjoint(other)
    };
    map.nodes.ids().filter(is_handover).collect()
}
