//! Every drivable road from junction to junction, with the dead ends that the network drops. A planner selects from it.

use super::layer::{Columns, Layer};
use crate::model::ids::IdVec;
use crate::model::units::{Metres, Position};
use crate::model::{Arm, NodeId, RoadMap, SegmentId};
use crate::output::export::outcome::Stages;

/// Where a street starts, and its first segment.
type Start = (NodeId, Arm);

pub fn layer(stages: Stages) -> Layer {
    let map = stages.map;
    let line = move |start: Start| -> Vec<Position> {
        let nodes = [start.0].into_iter().chain(arms(map, start).map(|arm| arm.to));
        nodes.map(|node| map.nodes[node].position).collect()
    };
    let first = move |(_, arm): Start| &map.segments[arm.segment];
    Columns::lines("streets", starts(map), line)
        .named(move |start| &map.labels[first(start).label])
        .km("length_km", move |start| Metres::along(&line(start)))
        .optional_text("priority", move |start| stages.priority_name(first(start).duty))
        .optional_text("method", move |start| stages.method_name(first(start).duty))
        .build()
}

/// One for each street. Rings with no junction on them come last.
fn starts(map: &RoadMap) -> Vec<Start> {
    let all = || map.nodes.ids().flat_map(|node| map.around.at(node).iter().map(move |&arm| (node, arm)));
    let is_end = |&(node, arm): &Start| onward(map, node, arm.segment).is_none();
    let (mut taken, mut starts) = (IdVec::<SegmentId, _>::filled(false, map.segments.len()), Vec::new());
    for start in all().filter(is_end).chain(all()) {
        if !taken[start.1.segment] && map.segments[start.1.segment].is_drivable() {
            for arm in arms(map, start) {
                taken[arm.segment] = true;
            }
            starts.push(start);
        }
    }
    starts
}

fn arms(map: &RoadMap, (start, first): Start) -> impl Iterator<Item = Arm> {
    std::iter::successors(Some(first), move |arm| onward(map, arm.to, arm.segment).filter(|_| arm.to != start))
}

/// The only other segment at a node, if it is like this one.
fn onward(map: &RoadMap, node: NodeId, behind: SegmentId) -> Option<Arm> {
    let &[one, other] = map.around.at(node) else { return None };
    let ahead = if one.segment == behind { other } else { one };
    let kind = |id: SegmentId| (map.segments[id].label, map.segments[id].duty, map.segments[id].is_drivable());
    (kind(ahead.segment) == kind(behind)).then_some(ahead)
}
