//! Finds short unmaintained gaps inside a maintained road, such as a roundabout that has no number.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashSet;

use super::assemble::Neighbours;
use super::{Label, NodeId, Report, RoadMap, SegmentId};
use crate::config::Config;
use crate::error::Diagnostic;
use crate::text::quoted;
use crate::units::Metres;

const LONGEST_GAP: Metres = Metres(300.0);

/// A gap runs over unmaintained segments, from where a road stops being maintained to where the same road starts again.
pub fn report(config: &Config, map: &RoadMap, around: &Neighbours, report: &mut Report) {
    let mut reported = BTreeSet::new();
    for start in map.nodes.ids() {
        let Some(stopped) = stopping_at(map, around, start) else { continue };
        let Some((end, length, first)) = resumption(map, around, start, stopped) else { continue };
        if reported.contains(&start) || !reported.insert(end) {
            continue;
        }
        reported.insert(start);
        let (gap, at) = (&map.labels[map.segments[first].label], map.nodes[start].position);
        let what = if gap.roundabout { "a roundabout".into() } else { format!("a road of class {}", gap.highway) };
        let road = stopped.number.as_ref().or(stopped.name.as_ref()).map_or("its road".into(), |called| quoted(called));
        let message =
            format!("a gap of {:.0} m in {road} is not maintained: {what} at {}, {}", length.0, at.lon(), at.lat());
        let source = stopped.priority_line.as_ref();
        let file = config.input.roads.iter().find(|path| source.is_some_and(|source| path.ends_with(&source.file)));
        let warning = Diagnostic::new(file.unwrap_or(&config.path), message, "Add a row for its class or its way.");
        report.warn(Diagnostic { line: source.map(|source| source.line), ..warning });
    }
}

/// The maintained road that stops at the node while an unmaintained one goes on.
fn stopping_at<'a>(map: &'a RoadMap, around: &Neighbours, node: NodeId) -> Option<&'a Label> {
    let segments = around.at(node).iter().map(|arm| &map.segments[arm.segment]);
    let mut maintained = segments.filter(|segment| segment.duty.is_some());
    match (maintained.next(), maintained.next()) {
        (Some(only), None) if around.at(node).len() > 1 => Some(&map.labels[only.label]),
        _ => None,
    }
}

fn same_road(a: &Label, b: &Label) -> bool {
    match (&a.number, &b.number) {
        (None, None) => a.name == b.name && a.priority_line == b.priority_line,
        _ => a.number == b.number,
    }
}

/// The nearest node where the road is maintained again, how far off it is, and the first segment towards it.
fn resumption(map: &RoadMap, around: &Neighbours, start: NodeId, road: &Label) -> Option<(NodeId, Metres, SegmentId)> {
    let mut seen = FxHashSet::default();
    let mut queue = BinaryHeap::from([Reverse((0u64, start, None))]);
    while let Some(Reverse((centimetres, node, first))) = queue.pop() {
        if !seen.insert(node) {
            continue;
        }
        if let Some(first) =
            first.filter(|_| stopping_at(map, around, node).is_some_and(|other| same_road(road, other)))
        {
            return Some((node, Metres(centimetres as f64 / 100.0), first));
        }
        for arm in around.at(node).iter().filter(|arm| map.segments[arm.segment].duty.is_none()) {
            let further = centimetres + (100.0 * map.segments[arm.segment].length.0) as u64;
            if further as f64 <= 100.0 * LONGEST_GAP.0 {
                queue.push(Reverse((further, arm.to, first.or(Some(arm.segment)))));
            }
        }
    }
    None
}
