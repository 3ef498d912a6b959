//! Finds short unmaintained gaps inside a maintained road, such as a roundabout that has no number.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::assemble::{Arm, Neighbours};
use super::{Label, NodeId, Report, RoadMap, SegmentId};
use crate::config::Config;
use crate::error::Diagnostic;
use crate::text::quoted;
use crate::units::Metres;

const LONGEST_GAP: Metres = Metres(300.0);

/// A gap runs over unmaintained segments, from where a road stops being maintained to where it starts again.
pub fn report(config: &Config, map: &RoadMap, around: &Neighbours, report: &mut Report) {
    let search = Search { map, around };
    let mut reported = FxHashSet::default();
    for start in map.nodes.ids() {
        let Some((road, gap)) = search.stopping_at(start).find_map(|road| Some((road, search.gap(start, road)?)))
        else {
            continue;
        };
        if reported.contains(&start) || reported.contains(&gap.end) {
            continue;
        }
        reported.extend(search.ring(start).into_iter().chain([gap.end]));
        let (label, at) = (&map.labels[map.segments[gap.first].label], map.nodes[start].position);
        let what = if label.roundabout { "a roundabout".into() } else { format!("a road of class {}", label.highway) };
        let called = road.number.as_ref().or(road.name.as_ref()).map_or("an unnamed road".into(), |text| quoted(text));
        let (metres, lon, lat) = (gap.length.0, at.lon(), at.lat());
        let message = format!("a gap of {metres:.0} m in {called} is not maintained: {what} at lon {lon} lat {lat}");
        let source = road.priority_line.as_ref();
        let file = config.input.roads.iter().find(|path| source.is_some_and(|source| path.ends_with(&source.file)));
        let warning = Diagnostic::new(file.unwrap_or(&config.path), message, "Add a row for its class or its way.");
        report.warn(Diagnostic { line: source.map(|source| source.line), ..warning });
    }
}

struct Gap {
    first: SegmentId,
    end: NodeId,
    length: Metres,
}

struct Search<'a> {
    map: &'a RoadMap,
    around: &'a Neighbours,
}

impl Search<'_> {
    fn unmaintained(&self, node: NodeId) -> impl Iterator<Item = &Arm> {
        self.around.at(node).iter().filter(|arm| self.map.segments[arm.segment].duty.is_none())
    }

    /// The maintained roads that stop at the node while an unmaintained one goes on.
    fn stopping_at(&self, node: NodeId) -> impl Iterator<Item = &Label> {
        let arms = if self.unmaintained(node).next().is_some() { self.around.at(node) } else { &[] };
        let segments = arms.iter().map(|arm| &self.map.segments[arm.segment]);
        let roads = segments.filter(|segment| segment.duty.is_some()).map(|segment| &self.map.labels[segment.label]);
        // A road without a number may well go on under another name.
        roads.clone().filter(move |road| {
            roads.clone().filter(|other| road.number.is_none() || same_road(road, other)).count() == 1
        })
    }

    fn gap(&self, start: NodeId, road: &Label) -> Option<Gap> {
        let mut seen = FxHashSet::default();
        let mut queue = BinaryHeap::from([Reverse((0u64, start, None))]);
        while let Some(Reverse((centimetres, node, first))) = queue.pop() {
            if !seen.insert(node) {
                continue;
            }
            if let Some(first) = first.filter(|_| self.stopping_at(node).any(|other| same_road(road, other))) {
                return Some(Gap { first, end: node, length: Metres(centimetres as f64 / 100.0) });
            }
            for arm in self.unmaintained(node) {
                let further = centimetres + (100.0 * self.map.segments[arm.segment].length.0) as u64;
                if further as f64 <= 100.0 * LONGEST_GAP.0 {
                    queue.push(Reverse((further, arm.to, first.or(Some(arm.segment)))));
                }
            }
        }
        None
    }

    /// The node, and those of the roundabout that it lies on: a roundabout is one gap, however many roads it breaks.
    fn ring(&self, start: NodeId) -> Vec<NodeId> {
        let on_ring = |arm: &&Arm| arm.legal && self.map.labels[self.map.segments[arm.segment].label].roundabout;
        let mut ring = vec![start];
        while let Some(arm) = self.unmaintained(ring[ring.len() - 1]).find(on_ring).filter(|a| !ring.contains(&a.to)) {
            ring.push(arm.to);
        }
        ring
    }
}

fn same_road(a: &Label, b: &Label) -> bool {
    match (&a.number, &b.number) {
        (Some(ours), Some(theirs)) => {
            ours.split(';').any(|number| theirs.split(';').any(|n| n.trim() == number.trim()))
        }
        (None, None) => a.name == b.name && a.priority_line == b.priority_line,
        _ => false,
    }
}
