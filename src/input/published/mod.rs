//! Reads a plan back from its folder.

mod layer;

use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::IgnoredAny;

use self::layer::{Feature, Lines, Name, Text, Whole, features, parse};
use crate::model::units::{Metres, Position};
use crate::model::{
    Diagnostic, Origin, Provenance, Record, RecordedStep, RecordedVehicle, RoadStates, Scores, called, hops, place,
};

const REMEDY: &str = "Name a folder that `plowplan plan` wrote, or plan again.";

pub struct Published {
    pub record: Record,
    pub provenance: Provenance,
    pub scores: Scores,
    /// `None` for a plan that does not say how it found the roads.
    pub roads: Option<RoadStates>,
}

/// What a later run needs of `summary.json`. A plan made by other means may have none of it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct PublishedSummary {
    maintained_km: Option<f64>,
    unserved_km: f64,
    closed_km: f64,
    rules_hash: String,
    wait_factor: Option<f64>,
    pub provenance: Provenance,
}

/// How much road a plan is responsible for, and how much of that it treats. Each road counts once, and one
/// that a closure has taken out counts as treated.
#[derive(Clone, Copy, Default)]
pub struct Coverage {
    pub maintained: Metres,
    pub served: Metres,
}

impl Coverage {
    /// From the summary, or failing that from the routes. A folder with neither covers nothing.
    pub fn read(dir: &Path) -> Self {
        let summary = PublishedSummary::read(dir);
        if let Some(maintained_km) = summary.maintained_km.map(|km| km + summary.closed_km) {
            let served_km = maintained_km - summary.unserved_km;
            return Self { maintained: Metres(1000.0 * maintained_km), served: Metres(1000.0 * served_km) };
        }
        let Ok(Published { record, .. }) = Published::read(dir) else { return Self::default() };
        let steps = record.vehicles.iter().flat_map(|vehicle| &vehicle.steps);
        let served = length_of_roads(steps.filter(|step| step.treats()).map(|step| &step.line));
        Self { maintained: served + length_of_roads(record.unserved.iter()), served }
    }
}

fn length_of_roads<'a>(lines: impl Iterator<Item = &'a Vec<Position>>) -> Metres {
    let places: FxHashSet<_> = lines.flat_map(|line| hops(line)).map(place).collect();
    places.into_iter().map(|(from, to)| from.distance(to)).sum()
}

impl PublishedSummary {
    /// The routes are worth keeping without it, so one that cannot be read counts as empty.
    pub fn read(dir: &Path) -> Self {
        parse(&dir.join(Published::SUMMARY)).unwrap_or_default()
    }

    /// Whether plowplan wrote it.
    pub fn is_ours(&self) -> bool {
        !self.provenance.inputs.is_empty()
    }
}

impl Scores {
    pub fn read(dir: &Path) -> Result<Self, Diagnostic> {
        parse(&dir.join(Published::SUMMARY))
    }
}

impl Published {
    /// If the folder holds a plan: the command that it names, and whether its routes are imported.
    pub fn origin(dir: &Path) -> Option<(Option<Origin>, bool)> {
        let is_imported = || Scores::read(dir).is_ok_and(|scores| scores.imported);
        Self::exists(dir).then(|| (PublishedSummary::read(dir).provenance.command, is_imported()))
    }

    pub const STEPS: &str = "steps.geojson";
    pub const UNSERVED: &str = "unserved.geojson";
    pub const SUMMARY: &str = "summary.json";
    pub const ROUTES: &str = "routes.geojson";
    /// The files that a later run reads back.
    pub const FILES: [&str; 3] = [Self::STEPS, Self::UNSERVED, Self::SUMMARY];

    pub fn exists(dir: &Path) -> bool {
        dir.join(Self::STEPS).exists()
    }

    pub fn read(dir: &Path) -> Result<Self, Diagnostic> {
        let vehicles = vehicles(&dir.join(Self::STEPS))?;
        let path = dir.join(Self::UNSERVED);
        let unserved = if path.exists() { features::<Option<IgnoredAny>>(&path)? } else { Vec::new() };
        let unserved = unserved.into_iter().flat_map(|feature| feature.geometry.0).collect();
        let PublishedSummary { rules_hash, wait_factor, provenance, .. } = PublishedSummary::read(dir);
        Ok(Self {
            record: Record { vehicles, unserved, rules_hash, wait_factor },
            provenance,
            scores: Scores::read(dir).unwrap_or_default(),
            roads: std::fs::read(dir.join(RoadStates::FILE)).ok().and_then(|bytes| postcard::from_bytes(&bytes).ok()),
        })
    }

    /// Whether the folder's `routes.geojson` draws the same vehicles along the same lines as the record.
    pub fn routes_agree(dir: &Path, record: &Record) -> bool {
        let Ok(routes) = features::<RouteProperties>(&dir.join(Self::ROUTES)) else { return false };
        let drawn: BTreeMap<_, _> = routes.iter().map(|route| (&route.properties.vehicle.0, &route.geometry)).collect();
        let is_drawn = |vehicle: &RecordedVehicle| {
            let Some(Lines(lines)) = drawn.get(&vehicle.name) else { return false };
            lines.iter().flat_map(|line| hops(line)).eq(vehicle.steps.iter().flat_map(RecordedStep::hops))
        };
        routes.len() == record.vehicles.len() && record.vehicles.iter().all(is_drawn)
    }
}

fn vehicles(path: &Path) -> Result<Vec<RecordedVehicle>, Diagnostic> {
    let mut features = features::<StepProperties>(path)?;
    features.sort_by_key(|feature| feature.properties.seq.0);
    let mut vehicles = BTreeMap::new();
    for Feature { properties: step, geometry: Lines(lines) } in features {
        let vehicle = vehicles.entry(step.vehicle.0).or_insert_with_key(|name: &String| RecordedVehicle {
            name: name.clone(),
            depot: step.depot.0.clone(),
            fleet_row: step.fleet_row.0.clone(),
            convoy: step.convoy.0.clone(),
            steps: Vec::new(),
        });
        if vehicle.depot != step.depot.0 {
            let message = format!("vehicle {} changes its depot at seq {}", vehicle.name, step.seq.0);
            return Err(Diagnostic::new(path, message, REMEDY));
        }
        // Parts that do not meet become steps with a gap between them, which the checker reports.
        for line in lines {
            vehicle.steps.push(RecordedStep {
                shift: step.shift.0,
                trip: step.trip.0,
                pass: matches!(step.action, Action::Treat).then(|| step.pass.as_ref().map_or(1, |pass| pass.0.max(1))),
                method: step.method.0.clone(),
                from_depot: step.from_depot.0.clone().filter(|from| *from != vehicle.depot),
                priority: step.priority.0.clone(),
                road: called(step.number.0.as_deref(), step.name.0.as_deref()),
                line,
            });
        }
    }
    Ok(vehicles.into_values().collect())
}

#[derive(Deserialize)]
struct RouteProperties {
    vehicle: Name,
}

#[derive(Deserialize)]
struct StepProperties {
    vehicle: Name,
    depot: Name,
    method: Name,
    shift: Whole<u32>,
    trip: Whole<u32>,
    seq: Whole<u64>,
    action: Action,
    #[serde(default)]
    pass: Option<Whole<u8>>,
    #[serde(default)]
    fleet_row: Text,
    #[serde(default)]
    convoy: Text,
    #[serde(default)]
    from_depot: Text,
    #[serde(default)]
    priority: Text,
    #[serde(default, rename = "ref")]
    number: Text,
    #[serde(default)]
    name: Text,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Action {
    Treat,
    Deadhead,
}
