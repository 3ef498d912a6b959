//! GeoJSON, also in the older form that names a coordinate system.

use std::path::Path;

use ::geojson::{GeoJson, GeometryValue, JsonValue};
use rustc_hash::FxHashMap;

use super::{Crs, Feature, MAX_COLUMNS, Saved, Shape};
use crate::model::Diagnostic;

pub fn read(path: &Path, text: &str) -> Result<Saved, Diagnostic> {
    let (features, members) = match serde_json::from_str(text) {
        Ok(GeoJson::FeatureCollection(collection)) => (collection.features, collection.foreign_members),
        Ok(GeoJson::Feature(feature)) => (vec![feature], None),
        Ok(GeoJson::Geometry(geometry)) => (vec![geometry.into()], None),
        Err(error) => {
            let message = format!("this is not valid GeoJSON: {error:.200}");
            return Err(Diagnostic::new(path, message, "In QGIS, export the layer as GeoJSON or as a GeoPackage."));
        }
    };
    let (mut columns, mut places, mut read) = (Vec::new(), FxHashMap::default(), Vec::new());
    for (number, feature) in (1..).zip(features) {
        let (mut values, mut shape) = (Vec::new(), Shape::default());
        for (key, value) in feature.properties.into_iter().flatten() {
            let place = *places.entry(key).or_insert_with_key(|key: &String| {
                columns.push(key.clone());
                columns.len() - 1
            });
            if place >= MAX_COLUMNS {
                let message = format!("the layer is over the limit of {MAX_COLUMNS} columns");
                return Err(Diagnostic::new(path, message, "Export it with only the columns that you need."));
            }
            values.resize(values.len().max(place + 1), String::new());
            values[place] = match value {
                JsonValue::String(text) => text,
                JsonValue::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
                JsonValue::Null => String::new(),
                other => other.to_string(),
            };
        }
        if let Some(geometry) = &feature.geometry {
            add(&geometry.value, &mut shape);
        }
        read.push(Feature { number, values, shape });
    }
    let named = members.as_ref().and_then(|members| members.get("crs")?.pointer("/properties/name")?.as_str());
    let is_in_degrees =
        || read.iter().flat_map(|feature| feature.shape.all_points()).all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0);
    let crs = match named {
        Some(name) => Crs::stated(name),
        None if is_in_degrees() => Ok(Crs::wgs_84()),
        None => Err("its coordinates are not WGS 84 degrees".to_owned()),
    };
    Ok(Saved { columns, features: read, crs, guessed: None })
}

fn add(geometry: &GeometryValue, shape: &mut Shape<[f64; 2]>) {
    let point = |position: &::geojson::Position| position.as_slice().first_chunk::<2>().copied();
    let run = |positions: &Vec<::geojson::Position>| positions.iter().filter_map(point).collect::<Vec<_>>();
    let rings = |rings: &Vec<Vec<_>>| rings.iter().map(run).collect::<Vec<_>>();
    match geometry {
        GeometryValue::Point { coordinates } => shape.points.extend(point(coordinates)),
        GeometryValue::MultiPoint { coordinates } => shape.points.extend(run(coordinates)),
        GeometryValue::LineString { coordinates } => shape.lines.push(run(coordinates)),
        GeometryValue::MultiLineString { coordinates } => shape.lines.extend(rings(coordinates)),
        GeometryValue::Polygon { coordinates } => shape.polygons.push(rings(coordinates)),
        GeometryValue::MultiPolygon { coordinates } => shape.polygons.extend(coordinates.iter().map(rings)),
        GeometryValue::GeometryCollection { geometries } => {
            for part in geometries {
                add(&part.value, shape);
            }
        }
    }
}
