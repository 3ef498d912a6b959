//! One row of a table, which can say where it came from.

use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::{Header, Record};
use crate::config::Column;
use crate::error::Diagnostic;
use crate::text::{decimal, quoted};
use crate::units::Position;

pub struct Row<'a> {
    pub file: &'a Path,
    pub line: u64,
    cells: Vec<(Column, String)>,
}

impl<'a> Row<'a> {
    pub(super) fn new(file: &'a Path, header: &Header, record: &Record) -> Result<Self, Diagnostic> {
        let cells = record.cells.iter().filter_map(|(index, cell)| Some((header.column(*index)?, cell.clone())));
        // A dash means empty. As a priority it might mean `none`, so there the planner must say.
        let cells =
            cells.filter(|(column, cell)| *column == Column::Priority || !["-", "–", "—"].contains(&cell.as_str()));
        let row = Self { file, line: record.line, cells: cells.collect() };
        match record.cells.iter().find(|cell| header.titles.width.is_some_and(|width| cell.0 >= width)) {
            Some((_, cell)) => Err(row.problem(
                format!("the row has more cells than the header, and {} is left over", quoted(cell)),
                "Put quotes round a cell that holds a comma, such as a decimal comma, or add the missing header.",
            )),
            None => Ok(row),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn get(&self, column: Column) -> Option<&str> {
        self.cells.iter().find(|cell| cell.0 == column).map(|cell| cell.1.as_str())
    }

    pub fn require(&self, column: Column) -> Result<&str, Diagnostic> {
        self.get(column).ok_or_else(|| self.problem(format!("{} is empty", column.name()), "Fill it in."))
    }

    /// A cell as messages show it: `method "inret"`.
    pub fn cite(&self, column: Column) -> String {
        format!("{} {}", column.name(), quoted(self.get(column).unwrap_or_default()))
    }

    pub fn problem(&self, message: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.file, message, remedy).at_line(self.line)
    }

    /// Says that the cell `fault`s, as in "is not a number".
    pub fn bad_cell(&self, column: Column, fault: &str, remedy: impl Into<String>) -> Diagnostic {
        self.problem(format!("{} {fault}", self.cite(column)), remedy)
    }

    pub fn position(&self, lon_column: Column, lat_column: Column) -> Result<Position, Diagnostic> {
        let read = |column, compass| {
            degrees(self.require(column)?, compass).ok_or_else(|| {
                self.bad_cell(column, "is not a coordinate", "Write it in WGS 84 degrees, such as 13.3776.")
            })
        };
        let (lon, lat) = (read(lon_column, ['E', 'W'])?, read(lat_column, ['N', 'S'])?);
        on_earth(lon, lat).ok_or_else(|| {
            let remedy = match on_earth(lat, lon) {
                Some(_) => "They look swapped: exchange them.",
                None => "Use WGS 84 degrees with a decimal mark, not a national grid.",
            };
            self.problem(format!("{} and {} are out of range", self.cite(lon_column), self.cite(lat_column)), remedy)
        })
    }
}

fn on_earth(lon: f64, lat: f64) -> Option<Position> {
    (lon.abs() <= 180.0 && lat.abs() <= 90.0).then(|| Position::from_degrees(lon, lat))
}

/// `13.3776`, `13,3776`, `13.3776E` or `13°22'39.4"E`.
fn degrees(text: &str, [positive, negative]: [char; 2]) -> Option<f64> {
    let text = text.to_uppercase();
    let bare = text.trim_matches([positive, negative, ' ']);
    let sign = if text.contains(negative) || bare.starts_with(['-', '−']) { -1.0 } else { 1.0 };
    let parts = bare.split(['°', 'º', '\'', '′', '’', '"', '″']).filter(|part| !part.trim().is_empty());
    let parts: Vec<f64> = parts.map(decimal).collect::<Option<_>>()?;
    let is_valid = parts.len() <= 3 && parts.get(1..)?.iter().all(|sixtieths| (0.0..60.0).contains(sixtieths));
    is_valid.then(|| sign * parts.iter().rev().fold(0.0, |rest, part| part.abs() + rest / 60.0))
}

/// A cell without what the eye cannot see, and without the marks that make a spreadsheet keep it as text.
pub(super) fn clean(cell: &str) -> String {
    let is_invisible = |c: &char| matches!(c, '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}');
    let visible: String = if cell.is_ascii() { cell.into() } else { cell.nfc().filter(|c| !is_invisible(c)).collect() };
    let cell = visible.trim();
    let cell = ["=\"", "\""].iter().find_map(|open| cell.strip_prefix(open)?.strip_suffix('"')).unwrap_or(cell);
    let cell = cell.strip_prefix('\'').filter(|rest| rest.starts_with(|c: char| !c.is_alphabetic())).unwrap_or(cell);
    cell.split(|c: char| c.is_whitespace() || c.is_control())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}
