//! What a path says of the layer that it names.

use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub enum LayerFormat {
    GeoPackage,
    Shapefile,
    Zip,
    GeoJson,
    Gpx,
    Kml,
    Kmz,
    /// A layer that only a GIS can open, by its name.
    Other(&'static str),
}

pub fn layer_format(path: &Path) -> Option<LayerFormat> {
    Some(match split_layer_path(path).0.extension()?.to_ascii_lowercase().to_str()? {
        "gpkg" => LayerFormat::GeoPackage,
        "shp" => LayerFormat::Shapefile,
        "zip" | "shz" => LayerFormat::Zip,
        "geojson" | "json" => LayerFormat::GeoJson,
        "gpx" => LayerFormat::Gpx,
        "gdb" | "gdbtable" => LayerFormat::Other("a File Geodatabase"),
        "kml" => LayerFormat::Kml,
        "kmz" => LayerFormat::Kmz,
        "gml" => LayerFormat::Other("GML"),
        "fgb" => LayerFormat::Other("FlatGeobuf"),
        "dxf" | "dwg" => LayerFormat::Other("a CAD drawing"),
        _ => return None,
    })
}

pub fn is_layer(path: &Path) -> bool {
    layer_format(path).is_some()
}

/// It can be a layer too, by a column of WKT.
pub fn is_table(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["csv", "tsv", "txt", "xlsx", "ods"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// The file and the layer of `FILE|LAYER`, which QGIS writes as `FILE|layername=LAYER`.
pub fn split_layer_path(path: &Path) -> (&Path, Option<&str>) {
    match path.to_str().and_then(|text| text.rsplit_once('|')) {
        Some((file, name)) if !path.exists() => (Path::new(file), Some(name.trim_start_matches("layername="))),
        _ => (path, None),
    }
}
