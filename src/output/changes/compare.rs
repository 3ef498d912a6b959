//! Finds what changed between two plans. Roads are matched by place, so OSM's ids and way ends do not matter.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::road_changes;
use crate::input::published::Published;
use crate::model::units::Metres;
use crate::model::{Hop, Provenance, Record, RecordedVehicle, RoadStates, place};
use crate::output::changes::{Changes, Move, Totals};

const OLD: usize = 0;
const NEW: usize = 1;

#[derive(Default)]
struct Segment<'a> {
    length: Metres,
    /// Who treats it in each plan: one vehicle, or one for each direction, in order of name.
    crews: [[Option<&'a str>; 2]; 2],
    reported: bool,
}

impl Changes {
    pub fn between(old: &Published, new: &Record, provenance: &Provenance, roads: Option<&RoadStates>) -> Self {
        let plans = [&old.record, new];
        let mut segments = segments(plans);
        let [before, after] = plans.map(|plan| totals(plan, &segments));
        let (moves, kept_share) = moves(plans, &mut segments);
        let [was, is] = plans.map(|plan| plan.vehicles.iter().map(|v| (&v.name, v)).collect::<BTreeMap<_, _>>());
        let only_in = |one: &BTreeMap<&String, _>, other: &BTreeMap<&String, _>| {
            one.keys().filter(|name| !other.contains_key(*name)).map(ToString::to_string).collect()
        };
        let rerouted = is.values().filter(|new| was.get(&new.name).is_some_and(|old| !drives_alike(old, new)));
        Self {
            inputs: changed_inputs(&old.provenance, provenance),
            roads: old.roads.as_ref().zip(roads).map(|(old, new)| road_changes(old, new)).unwrap_or_default(),
            before,
            after,
            scores_before: old.scores.clone(),
            added: only_in(&is, &was),
            removed: only_in(&was, &is),
            rerouted: rerouted.map(|vehicle| vehicle.name.clone()).collect(),
            convoys: super::convoys::fates(&old.record, new),
            moves,
            kept_share,
        }
    }
}

fn segments<'a>(plans: [&'a Record; 2]) -> FxHashMap<Hop, Segment<'a>> {
    let mut segments = FxHashMap::<Hop, Segment>::default();
    for (side, plan) in plans.into_iter().enumerate() {
        for vehicle in &plan.vehicles {
            let name = Some(vehicle.name.as_str());
            for step in &vehicle.steps {
                for hop in step.hops() {
                    let crew = &mut segments.entry(place(hop)).or_default().crews[side];
                    if step.treats() && !crew.contains(&name) {
                        crew[usize::from(crew[0].is_some())] = name;
                    }
                }
            }
        }
    }
    segments.par_iter_mut().for_each(|((from, to), segment)| segment.length = from.distance(*to));
    segments
}

fn totals(plan: &Record, segments: &FxHashMap<Hop, Segment>) -> Totals {
    let mut totals = Totals { vehicles: plan.vehicles.len(), ..Totals::default() };
    for step in plan.vehicles.iter().flat_map(|vehicle| &vehicle.steps) {
        let length = step.hops().map(|hop| segments[&place(hop)].length).sum();
        totals.driven += length;
        if step.treats() {
            totals.treated += length;
        }
    }
    totals
}

/// The stretches that changed hands, and the share of the length treated in both plans that did not.
fn moves(plans: [&Record; 2], segments: &mut FxHashMap<Hop, Segment>) -> (Vec<Move>, f64) {
    let (mut moves, mut kept, mut in_both) = (Vec::<Move>::new(), Metres(0.0), Metres(0.0));
    let steps = [NEW, OLD].into_iter().flat_map(|side| &plans[side].vehicles).flat_map(|vehicle| &vehicle.steps);
    for step in steps.filter(|step| step.treats()) {
        for (start, end) in step.hops() {
            let Some(segment) = segments.get_mut(&place((start, end))).filter(|s| !s.reported) else { continue };
            segment.reported = true;
            let [old, new] = segment.crews;
            if old[0].is_some() && new[0].is_some() {
                in_both += segment.length;
            }
            if old == new {
                kept += segment.length;
                continue;
            }
            let from = old.into_iter().flatten().find(|&name| !new.contains(&Some(name))).or(old[0]);
            let to = new.into_iter().flatten().find(|&name| !old.contains(&Some(name))).or(new[0]);
            let goes_on = |last: &&mut Move| {
                (last.from.as_deref(), last.to.as_deref(), &last.road, last.line.last())
                    == (from, to, &step.road, Some(&start))
            };
            if let Some(last) = moves.last_mut().filter(goes_on) {
                last.line.push(end);
                last.length += segment.length;
            } else {
                let (from, to) = (from.map(str::to_owned), to.map(str::to_owned));
                moves.push(Move { from, to, road: step.road.clone(), line: vec![start, end], length: segment.length });
            }
        }
    }
    (moves, if in_both.0 > 0.0 { kept.0 / in_both.0 } else { 1.0 })
}

/// Whether a driver would notice no difference, however the drive is cut into steps.
pub fn drives_alike(old: &RecordedVehicle, new: &RecordedVehicle) -> bool {
    fn drive(vehicle: &RecordedVehicle) -> impl Iterator<Item = impl PartialEq> {
        vehicle.steps.iter().flat_map(|step| {
            step.hops().map(|hop| (step.shift, step.trip, step.pass, &step.method, &step.from_depot, hop))
        })
    }
    (&old.depot, &old.convoy) == (&new.depot, &new.convoy) && drive(old).eq(drive(new))
}

fn changed_inputs(old: &Provenance, new: &Provenance) -> Vec<String> {
    if old.inputs.is_empty() || new.inputs.is_empty() {
        return Vec::new();
    }
    let differs = |input: &&_| !old.inputs.contains(input) || !new.inputs.contains(input);
    let names: BTreeSet<_> = old.inputs.iter().chain(&new.inputs).filter(differs).map(|input| &input.file).collect();
    names.into_iter().cloned().collect()
}
