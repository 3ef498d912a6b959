//! Named polygons from a GeoJSON file.

use std::path::Path;

use encoding_rs::Encoding;
use geo::{LineString, Polygon};
use geojson::{Feature, GeoJson, GeometryValue, JsonValue};

use crate::error::Diagnostic;
use crate::text::{self, Alphabet, fold};

const MAX_FILE_MB: u64 = 200;

pub struct NamedShape {
    pub name: Option<String>,
    pub polygons: Vec<Polygon>,
}

pub fn read(
    path: &Path,
    encoding: Option<&'static Encoding>,
    alphabet: &Alphabet,
) -> Result<Vec<NamedShape>, Diagnostic> {
    const EXPORT: &str = "In QGIS, export the polygon layer as GeoJSON with the CRS EPSG:4326.";
    let text = text::decode(&text::read_file(path, MAX_FILE_MB)?, encoding, alphabet).text;
    let features = match serde_json::from_str(&text) {
        Ok(GeoJson::FeatureCollection(collection)) => collection.features,
        Ok(GeoJson::Feature(feature)) => vec![feature],
        Ok(GeoJson::Geometry(geometry)) => vec![geometry.into()],
        Err(error) => {
            let problem = Diagnostic::new(path, format!("this is not valid GeoJSON: {error:.200}"), EXPORT);
            return Err(Diagnostic { line: Some(error.line() as u64).filter(|&line| line > 0), ..problem });
        }
    };
    let shape = |feature: &Feature| {
        Some(NamedShape { name: name_of(feature), polygons: polygons_of(&feature.geometry.as_ref()?.value) })
    };
    let shapes: Vec<_> = features.iter().filter_map(shape).filter(|shape| !shape.polygons.is_empty()).collect();
    let rings =
        shapes.iter().flat_map(|shape| &shape.polygons).flat_map(|p| p.interiors().iter().chain([p.exterior()]));
    if !rings.flat_map(LineString::coords).all(|corner| corner.x.abs() <= 180.0 && corner.y.abs() <= 90.0) {
        return Err(Diagnostic::new(path, "its coordinates are not WGS 84 degrees", EXPORT));
    }
    if shapes.is_empty() { Err(Diagnostic::new(path, "the file holds no polygon", EXPORT)) } else { Ok(shapes) }
}

/// The property `name`, or else the only property that holds text.
fn name_of(feature: &Feature) -> Option<String> {
    let properties = feature.properties.as_ref()?;
    let texts: Vec<_> = properties.values().filter(|value| value.is_string()).collect();
    let named = properties.iter().find(|property| fold(property.0) == "name").map(|property| property.1);
    let only_text = if let [text] = texts[..] { Some(text) } else { None };
    match named.or(only_text)? {
        JsonValue::String(name) if !fold(name).is_empty() => Some(name.clone()),
        JsonValue::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

fn polygons_of(geometry: &GeometryValue) -> Vec<Polygon> {
    let ring = |corners: &Vec<geojson::Position>| {
        let corners = corners.iter().filter_map(|corner| corner.as_slice().first_chunk::<2>().copied());
        Some(corners.collect::<LineString>()).filter(|ring| ring.0.len() >= 3)
    };
    let polygon = |rings: &Vec<Vec<_>>| {
        let (outer, holes) = rings.split_first()?;
        Some(Polygon::new(ring(outer)?, holes.iter().filter_map(ring).collect()))
    };
    match geometry {
        GeometryValue::Polygon { coordinates } => polygon(coordinates).into_iter().collect(),
        GeometryValue::MultiPolygon { coordinates } => coordinates.iter().filter_map(polygon).collect(),
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().flat_map(|part| polygons_of(&part.value)).collect()
        }
        _ => Vec::new(),
    }
}
