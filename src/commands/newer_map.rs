//! What an extract that could not be planned with says of the roads that the plan drives.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::stages::read_map;
use crate::attributes;
use crate::input::config::Config;
use crate::model::{Diagnostic, Record, RecordedStep, RoadStates, WarningKind, place};
use crate::output::changes::{RoadChange, road_changes};

/// A warning for each road that the newer map closes. One that cannot be read at all has nothing to say.
pub fn closed_roads(config: &Config, extract: &Path, roads: &RoadStates, record: &Record) -> Vec<Diagnostic> {
    let mut newer = config.clone();
    extract.clone_into(&mut newer.input.map);
    let Ok(source) = read_map(&newer, None) else { return Vec::new() };
    let (map, _) = attributes::attach_despite_problems(&newer, &source);
    let changes = road_changes(roads, &RoadStates::of(&newer, &map));
    let driven = record.vehicles.iter().map(|vehicle| {
        (vehicle.name.as_str(), FxHashSet::from_iter(vehicle.steps.iter().flat_map(RecordedStep::hops).map(place)))
    });
    let driven = Vec::from_iter(driven);
    let warning = |change: &RoadChange| {
        let names = Vec::from_iter(driven.iter().filter(|(_, hops)| change.touches(hops)).map(|&(name, _)| name));
        let (start, _) = *change.hops.first().filter(|_| !names.is_empty())?;
        let near = map.villages.whereabouts(start);
        let message = format!(
            "in this newer extract {}, {near}, and {} still drives there",
            change.sentence(),
            names.join(" and ")
        );
        let warning = Diagnostic::new(extract, message, "If that is right, add the road to the table of closures.");
        Some(warning.of_kind(WarningKind::NewerMap).concerning(change.length).at_place(start))
    };
    changes.iter().filter(|change| change.hinders).filter_map(warning).collect()
}
