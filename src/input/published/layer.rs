//! Reads a GeoJSON layer of lines, as plowplan wrote it or as a GIS saved it again.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use geojson::{Geometry, GeometryValue};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::REMEDY;
use crate::model::Diagnostic;
use crate::model::units::Position;

pub fn features<P: DeserializeOwned>(path: &Path) -> Result<Vec<Feature<P>>, Diagnostic> {
    parse::<Layer<P>>(path).map(|layer| layer.features)
}

/// Streams the file into `T`, so that only what is kept takes memory.
pub fn parse<T: DeserializeOwned>(path: &Path) -> Result<T, Diagnostic> {
    const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
    let unreadable = |error| Diagnostic::new(path, format!("cannot be read: {error}"), REMEDY);
    let mut reader = BufReader::with_capacity(1 << 16, File::open(path).map_err(unreadable)?);
    if reader.fill_buf().map_err(unreadable)?.starts_with(BYTE_ORDER_MARK) {
        reader.consume(BYTE_ORDER_MARK.len());
    }
    serde_json::from_reader(reader)
        .map_err(|error| Diagnostic::new(path, format!("is not part of a plan: {error}"), REMEDY))
}

#[derive(Deserialize)]
struct Layer<P> {
    features: Vec<Feature<P>>,
}

/// Unlike `geojson::Feature` it holds no map of properties, which would take most of the time and memory.
#[derive(Deserialize)]
pub struct Feature<P> {
    pub properties: P,
    pub geometry: Lines,
}

/// Text that a GIS may have saved as a number.
#[derive(Default, Deserialize)]
#[serde(from = "Value")]
pub struct Text(pub Option<String>);

impl From<Value> for Text {
    fn from(value: Value) -> Self {
        Self(match value {
            Value::String(text) => Some(text),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        })
    }
}

/// Text that must be there.
#[derive(Deserialize)]
#[serde(try_from = "Text")]
pub struct Name(pub String);

impl TryFrom<Text> for Name {
    type Error = &'static str;

    fn try_from(Text(text): Text) -> Result<Self, Self::Error> {
        text.map(Self).ok_or("a step needs its vehicle, depot and method")
    }
}

/// A whole number that a GIS may have saved as `3.0` or as text.
#[derive(Deserialize)]
#[serde(try_from = "Value", bound = "T: TryFrom<u64>")]
pub struct Whole<T>(pub T);

impl<T: TryFrom<u64>> TryFrom<Value> for Whole<T> {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let real = value.as_f64().or_else(|| value.as_str()?.parse().ok());
        let whole = real.filter(|real| *real >= 0.0 && real.fract() == 0.0).map(|real| real as u64);
        let number = whole.and_then(|whole| T::try_from(whole).ok());
        number.map(Self).ok_or_else(|| format!("shift, trip, seq and pass must be whole numbers, not {value}"))
    }
}

/// The parts of a line, joined where one starts at the end of the last.
#[derive(Deserialize)]
#[serde(try_from = "Geometry")]
pub struct Lines(pub Vec<Vec<Position>>);

impl TryFrom<Geometry> for Lines {
    type Error = String;

    fn try_from(geometry: Geometry) -> Result<Self, Self::Error> {
        let parts = match geometry.value {
            GeometryValue::LineString { coordinates } => vec![coordinates],
            GeometryValue::MultiLineString { coordinates } => coordinates,
            other => return Err(format!("a {} stands where a line must be", other.type_name())),
        };
        if parts.is_empty() || parts.iter().any(|part| part.len() < 2) {
            return Err("a line needs two or more positions".to_owned());
        }
        let mut lines: Vec<Vec<Position>> = Vec::with_capacity(parts.len());
        for part in parts {
            let mut line = Vec::with_capacity(part.len());
            for point in &part {
                line.push(position(point)?);
            }
            match lines.last_mut() {
                Some(last) if last.last() == line.first() => last.extend(&line[1..]),
                _ => lines.push(line),
            }
        }
        Ok(Self(lines))
    }
}

fn position(point: &geojson::Position) -> Result<Position, &'static str> {
    match *point.as_slice() {
        [lon, lat, ..] if lon.abs() <= 180.0 && lat.abs() <= 90.0 => Ok(Position::from_degrees(lon, lat)),
        _ => Err("a position must be in longitude and latitude (EPSG:4326)"),
    }
}
