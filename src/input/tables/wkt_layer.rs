//! A table with a column of WKT, where only a layer will do.

use std::path::Path;

use super::read_sheet;
use super::sheet::{Fit, Place, Record, Sheet};
use crate::input::layer::{self, Feature, Hints, Layer, Shape, wkt};
use crate::model::{Diagnostic, Report, is_table};

/// A layer in any format. A table's features are numbered by their lines.
pub fn read_layer(path: &Path, hints: Hints) -> Result<Layer, Diagnostic> {
    if !is_table(path) {
        return layer::read(path, hints);
    }
    let fit = |sheet: &Sheet| {
        let (header, _) = first_geometry(sheet)?;
        Some(Fit { complete: true, columns: sheet.records[header].cells.len(), is_split: true })
    };
    let mut report = Report::default();
    let sheet = read_sheet(path, hints, fit, &mut report)?;
    let Some((header, place)) = first_geometry(&sheet) else {
        let remedy = "Name a layer, or save this one from QGIS with its geometry as WKT.";
        return Err(Diagnostic::new(path, "the table has no column of WKT under a header", remedy));
    };
    let titles = Vec::from_iter(sheet.records[header].cells.iter().filter(|&(other, _)| other != place));
    let feature = |record: &Record| {
        let cell = |place| record.cells.get(place).map_or("", |cell| cell.stored());
        let shape = if wkt::is_wkt(cell(place)) { wkt::read(cell(place), hints.crs) } else { Ok(Shape::default()) };
        let shape = shape.map_err(|(message, remedy)| Diagnostic::new(path, message, remedy).at_line(record.line))?;
        Ok(Feature::new(record.line, titles.iter().map(|&(place, _)| cell(place).to_owned()).collect(), shape))
    };
    Ok(Layer {
        path: path.to_owned(),
        columns: titles.iter().map(|(_, title)| title.shown().to_owned()).collect(),
        features: sheet.records[header + 1..].iter().map(feature).collect::<Result<_, Diagnostic>>()?,
        warnings: report.findings.warnings,
    })
}

/// The header's index, and the column of the first cell that holds a geometry.
fn first_geometry(sheet: &Sheet) -> Option<(usize, Place)> {
    let geometry = |record: &Record| {
        let is_whole = |text: &str| wkt::is_wkt(text) && text.ends_with(')');
        record.cells.iter().find(|(_, cell)| is_whole(cell.shown())).map(|(place, _)| place)
    };
    let (first, place) =
        sheet.records.iter().enumerate().find_map(|(index, record)| Some((index, geometry(record)?)))?;
    let header = sheet.records[..first].iter().rposition(|record| record.cells.get(place).is_some())?;
    Some((header, place))
}
