//! How a driver recognises the place where something must be done.

use super::junction::branches;
use super::legs::Leg;
use super::road_name::RoadName;
use crate::model::NodeId;
use crate::model::ids::ArcId;
use crate::model::language::{Phrase, phrase};
use crate::model::units::turn_angle;
use crate::output::export::outcome::Stages;

/// A manoeuvre with what is at the start of its arc, as in "turn round at the barrier".
pub fn at_place(stages: Stages, arc: ArcId, road: RoadName, way: &Phrase) -> Option<Phrase> {
    let node = stages.network.vertices[stages.network.start(arc)].node;
    let (place, roads) = (stages.map.nodes[node], branches(stages.map, node).count());
    match other_road(stages, node, &[road]) {
        _ if place.barrier => Some(phrase!("at-barrier", way = way)),
        _ if place.mini_roundabout => Some(phrase!("at-mini-roundabout", way = way)),
        Some(title) if roads > 2 => Some(phrase!("at-junction-with", way = way, road = title)),
        Some(title) => Some(phrase!("at-start-of", way = way, road = title)),
        None if roads == 1 => Some(phrase!("at-end", way = way)),
        None if place.turning_place => Some(phrase!("at-turning-place", way = way)),
        None => (roads > 2).then(|| phrase!("at-junction", way = way)),
    }
}

/// What tells the driver that one leg is about to end and the next to begin, if anything does but its length.
pub fn cue(stages: Stages, behind: &Leg, ahead: &Leg) -> Option<Phrase> {
    let (network, arrival) = (stages.network, behind.steps[behind.steps.len() - 1].arc);
    let vertex = &network.vertices[network.end(arrival)];
    let is_straight_on =
        |towards| turn_angle(stages.network.glance(arrival.reversed()), vertex.position, towards).abs() < 50.0;
    let roads = branches(stages.map, vertex.node).filter(|branch| !branch.is_minor);
    let (count, goes_on) =
        roads.fold((0, false), |(count, goes_on), road| (count + 1, goes_on || is_straight_on(road.towards)));
    if count != 2 && !goes_on {
        return Some(phrase!("cue-road-ends"));
    }

    // The junctions passed on the way, from the last.
    let nodes = behind.steps.iter().rev().map(|step| network.vertices[network.start(step.arc)].node);
    let is_junction = |&node: &NodeId| branches(stages.map, node).filter(|branch| !branch.is_minor).count() > 2;
    let passed: Vec<_> = nodes.take(behind.steps.len() - 1).filter(is_junction).collect();
    let named =
        passed.iter().enumerate().find_map(|(since, &node)| Some((since, other_road(stages, node, &[behind.road])?)));
    let next = |passed: usize| phrase!("ordinal", n = passed + 1);
    match (other_road(stages, vertex.node, &[behind.road, ahead.road]), named) {
        (Some(title), _) => Some(phrase!("cue-at", road = title)),
        (None, Some((since, title))) if count > 2 => {
            Some(phrase!("cue-junction-after", ordinal = next(since), road = title))
        }
        (None, Some((_, title))) => Some(phrase!("cue-after", road = title)),
        // A slip road leads to one junction only.
        (None, None) if passed.is_empty() && stages.label(arrival.road()).is_slip_road() => None,
        (None, None) => (count > 2 && passed.len() < 4).then(|| phrase!("cue-junction", ordinal = next(passed.len()))),
    }
}

pub fn other_road(stages: Stages, node: NodeId, known: &[RoadName]) -> Option<String> {
    let names = branches(stages.map, node).map(|branch| RoadName::of(branch.label));
    names.filter(|name| known.iter().all(|road| name.shared_with(*road).is_none())).find_map(RoadName::title)
}
