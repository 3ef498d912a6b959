//! A layer as RFC 7946 GeoJSON, one feature a line so that two plans can be compared as text.

use std::io::Write;
use std::path::Path;

use geojson::GeometryValue;
use serde::{Serialize, Serializer};

use super::layer::{Feature, Field, Layer, Shape, Value};
use crate::model::Error;
use crate::output::export::file;

pub fn write(dir: &Path, layer: &Layer, credit: Option<&str>) -> Result<(), Error> {
    file::write(&dir.join(format!("{}.geojson", layer.name)), |out| {
        let attribution = credit.map(|credit| format!(r#""attribution":"{credit}","#)).unwrap_or_default();
        write!(out, r#"{{"type":"FeatureCollection",{attribution}"features":["#)?;
        for (index, Feature { positions, values }) in layer.features().enumerate() {
            let mut coordinates = positions.iter().map(|position| [position.lon(), position.lat()]);
            let geometry = match layer.shape {
                Shape::Point => GeometryValue::new_point(coordinates.next().unwrap_or_default()),
                Shape::LineString => GeometryValue::new_line_string(coordinates),
            };
            out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
            let properties = Properties { fields: &layer.fields, values: &values };
            serde_json::to_writer(&mut *out, &JsonFeature { properties, geometry })?;
        }
        out.write_all(b"\n]}\n")
    })
}

/// Unlike `geojson::Feature` it needs no map of owned keys, which would cost more than the rest of the writing.
#[derive(Serialize)]
#[serde(tag = "type", rename = "Feature")]
struct JsonFeature<'a> {
    properties: Properties<'a>,
    geometry: GeometryValue,
}

struct Properties<'a> {
    fields: &'a [Field],
    values: &'a [Option<Value<'a>>],
}

impl Serialize for Properties<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields.iter().map(|field| field.name).zip(self.values))
    }
}
