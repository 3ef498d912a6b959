//! Puts the map's roads into words.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::input::config::Config;
use crate::model::ids::{MethodId, PriorityId};
use crate::model::language::{Phrase, phrase};
use crate::model::{Hop, NodeId, Passage, Record, RoadMap, RoadState, RoadStates, Segment, SizeSet, hops, place};

impl RoadStates {
    /// Of every road in the network, and every closed one.
    pub fn of(config: &Config, map: &RoadMap) -> Self {
        let (mut all, mut known) = (Self::default(), BTreeMap::new());
        for segment in map.segments.iter() {
            let Segment { from, to, label, duty, passage, too_large, driving, .. } = *segment;
            let is_blocked = map.nodes[from].barrier || map.nodes[to].barrier;
            let bans = [[from, to], [to, from]].map(|start| bans_from(map, start));
            let state =
                *known.entry((label, duty, passage, too_large, driving, is_blocked, bans)).or_insert_with(|| {
                    let vehicle = duty.and_then(|duty| Some(map.fleet.trucks[duty.vehicle?].title().to_owned()));
                    all.states.push(RoadState {
                        road: map.labels[label].called(),
                        duty: duty.map(|duty| duty_in_words(config, duty.priority, Some(duty.method))),
                        tie: vehicle
                            .or(duty.and_then(|duty| Some(map.depots.get(duty.depot?.0 as usize)?.name.clone()))),
                        hindrance: hindrance(segment, is_blocked).map(|id| phrase!(id)),
                        flows: Some(passage.map(|passage| passage != Passage::Barred)),
                        details: format!("{driving:?} {bans:?} {:?}", duty.map(|duty| duty.either)),
                    });
                    all.states.len() as u32 - 1
                });
            all.segments.push(((map.nodes[from].position, map.nodes[to].position), state));
        }
        for road in &map.closed {
            all.segments.extend(hops(&road.line).map(|hop| (place(hop), all.states.len() as u32)));
            all.states.push(RoadState {
                road: map.labels[road.label].called(),
                duty: road.priority.map(|priority| duty_in_words(config, priority, road.method)),
                hindrance: Some(map.why_closed(road)),
                ..RoadState::default()
            });
        }
        all.segments.sort_by_key(|&(hop, _)| hop);
        all.segments.dedup_by_key(|&mut (hop, _)| hop);
        all
    }

    /// Only the roads that are to be maintained, and those that some plans drive.
    pub fn concerning<'r>(&self, plans: impl IntoIterator<Item = &'r Record>) -> Self {
        let steps = plans.into_iter().flat_map(|plan| &plan.vehicles).flat_map(|vehicle| &vehicle.steps);
        let driven: FxHashSet<Hop> = steps.flat_map(|step| step.hops()).map(place).collect();
        let (mut kept, mut indices) = (Self::default(), vec![None; self.states.len()]);
        for &(hop, index) in &self.segments {
            let state = &self.states[index as usize];
            if state.duty.is_some() || driven.contains(&hop) {
                let index = *indices[index as usize].get_or_insert_with(|| {
                    kept.states.push(state.clone());
                    kept.states.len() as u32 - 1
                });
                kept.segments.push((hop, index));
            }
        }
        kept
    }
}

fn duty_in_words(config: &Config, priority: PriorityId, method: Option<MethodId>) -> Phrase {
    let priority = &config.priorities[priority].name;
    match method {
        Some(method) => phrase!("duty", priority = priority, method = config.methods[method].title()),
        None => phrase!("duty-without-method", priority = priority),
    }
}

fn bans_from(map: &RoadMap, start: [NodeId; 2]) -> usize {
    map.banned.partition_point(|run| run[..2] <= start[..]) - map.banned.partition_point(|run| run[..2] < start[..])
}

fn hindrance(segment: &Segment, is_blocked: bool) -> Option<&'static str> {
    if segment.passage.contains(&Passage::TooSmall) {
        Some("hindrance-every-truck")
    } else if is_blocked {
        Some("hindrance-barrier")
    } else if segment.too_large != [SizeSet::NONE; 2] {
        Some("hindrance-some-trucks")
    } else {
        segment.passage.contains(&Passage::Restricted).then_some("hindrance-restricted")
    }
}
