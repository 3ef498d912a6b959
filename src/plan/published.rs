//! Reads a plan back from its folder.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;

use super::recording::phrase_of;
use super::{Provenance, Record, RecordedStep, RecordedVehicle};
use crate::error::Diagnostic;
use crate::units::Position;

const STEPS: &str = "steps.geojson";
const UNSERVED: &str = "unserved.geojson";
const SUMMARY: &str = "summary.json";
const REMEDY: &str = "Name a folder that `plowplan plan` wrote, or plan again.";

pub struct Published {
    pub record: Record,
    pub provenance: Provenance,
}

/// What a later run needs of `summary.json`. A plan made by other means may have none of it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct PublishedSummary {
    pub maintained_km: f64,
    rules_hash: String,
    provenance: Provenance,
}

impl PublishedSummary {
    /// The routes are worth keeping without it, so one that cannot be read counts as empty.
    pub fn read(dir: &Path) -> Self {
        parse(&dir.join(SUMMARY)).unwrap_or_default()
    }

    /// Whether plowplan wrote it.
    pub fn is_ours(&self) -> bool {
        !self.provenance.inputs.is_empty()
    }
}

impl Published {
    /// The files that are read back.
    pub const FILES: [&str; 3] = [STEPS, UNSERVED, SUMMARY];

    pub fn exists(dir: &Path) -> bool {
        dir.join(STEPS).exists()
    }

    pub fn read(dir: &Path) -> Result<Self, Diagnostic> {
        let vehicles = vehicles(&dir.join(STEPS))?;
        let path = dir.join(UNSERVED);
        let unserved = if path.exists() { parse::<Layer<IgnoredAny>>(&path)?.features } else { Vec::new() };
        let unserved = unserved.into_iter().map(|feature| feature.geometry.0).collect();
        let PublishedSummary { rules_hash, provenance, .. } = PublishedSummary::read(dir);
        Ok(Self { record: Record { vehicles, unserved, rules_hash }, provenance })
    }
}

fn vehicles(path: &Path) -> Result<Vec<RecordedVehicle>, Diagnostic> {
    let mut features = parse::<Layer<StepProperties>>(path)?.features;
    features.sort_by_key(|feature| feature.properties.seq);
    let mut vehicles = BTreeMap::new();
    for Feature { properties: step, geometry: Line(line) } in features {
        let vehicle = vehicles.entry(step.vehicle).or_insert_with_key(|name: &String| RecordedVehicle {
            name: name.clone(),
            depot: step.depot.clone(),
            method: step.method.clone(),
            steps: Vec::new(),
        });
        if (&vehicle.depot, &vehicle.method) != (&step.depot, &step.method) {
            let message = format!("vehicle {} changes its depot or method at seq {}", vehicle.name, step.seq);
            return Err(Diagnostic::new(path, message, REMEDY));
        }
        vehicle.steps.push(RecordedStep {
            shift: step.shift,
            trip: step.trip,
            treats: matches!(step.action, Action::Treat),
            priority: step.priority.0,
            road: phrase_of(step.number.0.as_deref(), step.name.0.as_deref()),
            line,
        });
    }
    Ok(vehicles.into_values().collect())
}

/// Streams the file into `T`, so that only what is kept takes memory.
fn parse<T: DeserializeOwned>(path: &Path) -> Result<T, Diagnostic> {
    let file = File::open(path).map_err(|error| Diagnostic::new(path, format!("cannot be read: {error}"), REMEDY))?;
    serde_json::from_reader(BufReader::with_capacity(1 << 16, file))
        .map_err(|error| Diagnostic::new(path, format!("is not part of a plan: {error}"), REMEDY))
}

#[derive(Deserialize)]
struct Layer<P> {
    features: Vec<Feature<P>>,
}

#[derive(Deserialize)]
struct Feature<P> {
    properties: P,
    geometry: Line,
}

#[derive(Deserialize)]
struct StepProperties {
    vehicle: String,
    depot: String,
    method: String,
    shift: u32,
    trip: u32,
    seq: u64,
    action: Action,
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

/// Text that a GIS may have saved as a number.
#[derive(Default, Deserialize)]
#[serde(from = "Value")]
struct Text(Option<String>);

impl From<Value> for Text {
    fn from(value: Value) -> Self {
        Self(match value {
            Value::String(text) => Some(text),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        })
    }
}

#[derive(Deserialize)]
#[serde(try_from = "LineString")]
struct Line(Vec<Position>);

#[derive(Deserialize)]
struct LineString {
    coordinates: Vec<[f64; 2]>,
}

impl TryFrom<LineString> for Line {
    type Error = &'static str;

    fn try_from(LineString { coordinates }: LineString) -> Result<Self, Self::Error> {
        if coordinates.len() < 2 || coordinates.iter().any(|[lon, lat]| lon.abs() > 180.0 || lat.abs() > 90.0) {
            return Err("a line needs two or more positions in longitude and latitude");
        }
        Ok(Self(coordinates.iter().map(|&[lon, lat]| Position::from_degrees(lon, lat)).collect()))
    }
}
