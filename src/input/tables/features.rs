//! A layer's features as the rows of a table.

use std::path::Path;

use super::cells::{Cell, Cells, clean};
use super::header::{Header, KnownTitles};
use super::sheet::{Record, Sheet};
use super::{Layout, Patience, Row, TableReader};
use crate::input::layer::{self, Geometry};
use crate::model::{Diagnostic, Report};

pub fn rows<'a>(
    reader: &TableReader<'a>,
    path: &'a Path,
    layout: &Layout,
    report: &mut Report,
) -> Option<Vec<Row<'a>>> {
    let mut layer = report.accept(layer::read(path, reader.hints()))?;
    // A list of closures is empty for most of the winter.
    if layer.features.is_empty() && layout.as_layer.is_some_and(|(_, rest)| rest.needs.is_empty()) {
        return Some(Vec::new());
    }
    // A GeoPackage may hold a plain table.
    let drawn = layout.as_layer.filter(|_| Geometry::ALL.into_iter().any(|geometry| layer.has(geometry)));
    if let Some((geometries, _)) = drawn {
        report.accept(layer.keep_any(geometries))?;
    }
    let layout = drawn.map_or(layout, |(_, rest)| rest);
    let titles = Sheet::without_merges(vec![record(0, layer.columns.iter().map(String::as_str))]);
    let header = Header::starting_at(&titles, 0, &KnownTitles::new(layout, reader.config));
    let of_layer = |problem: Diagnostic| Diagnostic {
        line: None,
        remedy: format!("{} {}", problem.remedy, layer.list_columns()),
        ..problem
    };
    report.accept(header.check(path).map_err(of_layer))?;
    for warning in header.ignored_columns(path) {
        report.warn_with_clue(Diagnostic { line: None, ..warning });
    }
    if reader.config.input.map != path {
        report.findings.warnings.append(&mut layer.warnings);
    }

    let (patience, mut rows) = (Patience::new(report), Vec::new());
    for feature in layer.features {
        if patience.has_run_out(path, feature.number, report) {
            return None;
        }
        let values = (0..layer.columns.len())
            .map(|column| if header.column(column as u32).is_some() { feature.value(column) } else { "" });
        let row = Row::new(path, &header, &record(feature.number, values), reader.config.input.crs.as_ref());
        if let Some(mut row) = report.accept(row) {
            row.shape = drawn.map(|_| Box::new(feature.shape));
            rows.extend(Some(row).filter(|row| !row.is_empty()));
        }
    }
    Some(rows)
}

fn record<'t>(line: u64, texts: impl Iterator<Item = &'t str>) -> Record {
    let mut cells = Cells::default();
    for (place, text) in (0..).zip(texts.map(clean)).filter(|(_, text)| !text.is_empty()) {
        cells.push(place, Cell::Text(&text));
    }
    Record { line, cells, width: None }
}
