//! How a driver recognises the place where something must be done.

use super::junction::branches;
use super::legs::Leg;
use super::road_name::RoadName;
use crate::model::NodeId;
use crate::model::ids::ArcId;
use crate::model::units::turn_angle;
use crate::output::export::figures::length;
use crate::output::export::outcome::Stages;
use crate::output::export::text::{distance, ordinal};

/// What is at the start of an arc, for a sentence such as "turn round at the barrier".
pub fn place(stages: Stages, arc: ArcId, road: RoadName) -> Option<String> {
    let node = stages.network.vertices[stages.network.start(arc)].node;
    let (place, roads) = (stages.map.nodes[node], branches(stages.map, node).count());
    match other_road(stages, node, &[road]) {
        _ if place.barrier => Some("the barrier".to_owned()),
        _ if place.mini_roundabout => Some("the mini-roundabout".to_owned()),
        Some(title) if roads > 2 => Some(format!("the junction with {title}")),
        Some(title) => Some(format!("the start of {title}")),
        None if roads == 1 => Some("the end".to_owned()),
        None if place.turning_place => Some("the turning place".to_owned()),
        None => (roads > 2).then(|| "the junction".to_owned()),
    }
}

/// What tells the driver that one leg is about to end and the next to begin.
pub fn cue(stages: Stages, behind: &Leg, ahead: &Leg) -> String {
    let (network, arrival) = (stages.network, behind.steps[behind.steps.len() - 1].arc);
    let vertex = &network.vertices[network.end(arrival)];
    let is_straight_on =
        |towards| turn_angle(stages.network.glance(arrival.reversed()), vertex.position, towards).abs() < 50.0;
    let roads = branches(stages.map, vertex.node).filter(|branch| !branch.is_minor);
    let (count, goes_on) =
        roads.fold((0, false), |(count, goes_on), road| (count + 1, goes_on || is_straight_on(road.towards)));
    if count != 2 && !goes_on {
        return "where the road ends".to_owned();
    }

    // The junctions passed on the way, from the last.
    let nodes = behind.steps.iter().rev().map(|step| network.vertices[network.start(step.arc)].node);
    let is_junction = |&node: &NodeId| branches(stages.map, node).filter(|branch| !branch.is_minor).count() > 2;
    let passed: Vec<_> = nodes.take(behind.steps.len() - 1).filter(is_junction).collect();
    let named =
        passed.iter().enumerate().find_map(|(since, &node)| Some((since, other_road(stages, node, &[behind.road])?)));
    match (other_road(stages, vertex.node, &[behind.road, ahead.road]), named) {
        (Some(title), _) => format!("at {title}"),
        (None, Some((since, title))) if count > 2 => format!("{} junction after {title}", ordinal(since + 1)),
        (None, Some((_, title))) => format!("after {title}"),
        (None, None) if count > 2 && passed.len() < 4 => format!("{} junction", ordinal(passed.len() + 1)),
        (None, None) => format!("after {}", distance(length(network, behind.steps))),
    }
}

fn other_road(stages: Stages, node: NodeId, known: &[RoadName]) -> Option<String> {
    let names = branches(stages.map, node).map(|branch| RoadName::of(branch.label));
    names.filter(|name| known.iter().all(|road| name.shared_with(*road).is_none())).find_map(RoadName::title)
}
