//! Joins roads into the sections that a road list has: one road from one place to another.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::ids::{ArcId, RoadId, VertexId};
use crate::model::language::say;
use crate::model::units::Metres;
use crate::output::export::Stages;
use crate::output::export::drivers::{RoadName, other_road};

pub struct Section {
    pub ends: [String; 2],
    pub length: Metres,
}

/// Of roads that are alike. A section ends where they do, or fork.
pub fn sections(stages: Stages, roads: &[RoadId]) -> Vec<Section> {
    let network = stages.network;
    let mut exits = FxHashMap::<VertexId, Vec<ArcId>>::default();
    for arc in roads.iter().flat_map(|road| road.arcs()) {
        exits.entry(network.start(arc)).or_default().push(arc);
    }
    let beyond = |&arc: &ArcId| match exits[&network.end(arc)][..] {
        [a, b] => Some(if a == arc.reversed() { b } else { a }),
        _ => None,
    };
    let (mut left, mut sections) = (FxHashSet::from_iter(roads.iter().copied()), Vec::new());
    for &road in roads {
        if left.remove(&road) {
            let mut length = network.roads[road].length;
            let ends = [road.forward().reversed(), road.forward()].map(|mut last| {
                while let Some(next) = beyond(&last).filter(|next| left.remove(&next.road())) {
                    (last, length) = (next, length + network.roads[next.road()].length);
                }
                place(stages, network.end(last), road)
            });
            sections.push(Section { ends, length });
        }
    }
    sections
}

/// By the road that it meets and the village that it is in, as far as it has them.
fn place(stages: Stages, vertex: VertexId, road: RoadId) -> String {
    const VILLAGE_RADIUS: Metres = Metres(1000.0);
    let (speech, vertex) = (&stages.config.speech, &stages.network.vertices[vertex]);
    let is_end = stages.map.around.at(vertex.node).len() == 1;
    let spot = other_road(stages, vertex.node, &[RoadName::of(stages.label(road))]);
    let spot = spot.or_else(|| is_end.then(|| speech.word("book-end-of-road")));
    // The next reader must be able to find a place that has no name.
    let spot = spot.unwrap_or_else(|| format!("{:.5} {:.5}", vertex.position.lon(), vertex.position.lat()));
    match stages.map.villages.within(vertex.position, VILLAGE_RADIUS) {
        Some(village) => say!(speech, "book-place-in", place = spot, village = village),
        None => spot,
    }
}
