//! A geometry as well-known text, in a cell of a table.

use geozero::GeozeroGeometry;
use geozero::wkt::Wkt;

use super::wkb::Builder;
use super::{Crs, Shape};

/// The parser recurses for each collection within another.
const MOST_COLLECTIONS: usize = 16;

/// Whether a cell is meant as one, and is no note that merely stands in a column called `geometry`.
pub fn is_wkt(cell: &str) -> bool {
    let starts_with = |word: &str| cell.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let kinds =
        ["SRID=", "POINT", "LINESTRING", "POLYGON", "MULTI", "GEOMETRYCOLLECTION", "CIRCULAR", "COMPOUND", "CURVE"];
    kinds.into_iter().any(starts_with) && cell.contains('(')
}

/// `grid` is the system of coordinates that are not degrees. Fails with what is wrong, and the remedy.
pub fn read(cell: &str, grid: Option<&Crs>) -> Result<Shape, (String, &'static str)> {
    const STATE_IT: &str = "Use WGS 84 degrees, longitude first, or state the national grid with crs under [input].";
    let cell = cell.to_ascii_uppercase();
    let (code, text) = cell.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')).unzip();
    let (text, mut builder) = (text.unwrap_or(&cell), Builder::default());
    if text.matches("COLLECTION").count() > MOST_COLLECTIONS || Wkt(text).process_geom(&mut builder).is_err() {
        let remedy = "A spreadsheet cuts a long cell short, and curves are not read. Export the layer as a GeoPackage.";
        return Err(("the geometry is not valid WKT".to_owned(), remedy));
    }
    let is_in_degrees = builder.shape.all_points().all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0);
    let crs = match code {
        Some(code) => Some(Crs::stated(&format!("EPSG:{code}")).map_err(|why| (why, STATE_IT))?),
        None if is_in_degrees => Some(Crs::wgs_84()),
        None => grid.cloned(),
    };
    let placed = crs.and_then(|crs| builder.shape.placed(crs.placer()));
    placed.ok_or_else(|| ("the geometry's coordinates are out of range".to_owned(), STATE_IT))
}
