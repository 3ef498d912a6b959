//! The planner's tables, however they were saved: finds the header, and gives the rows under it as clean text.

mod cells;
mod dates;
mod delimited;
mod edit;
mod features;
mod header;
mod limits;
mod row;
mod sheet;
mod wkt_layer;
mod workbook;

use std::path::Path;

pub use cells::as_text;
pub use dates::{read_date, split_date};
pub use edit::{Edit, TextTable};
use header::{Header, KnownTitles};
pub use row::Row;
use sheet::{Fit, Record, Sheet};
pub use wkt_layer::read_layer;

use crate::input::config::{Column, Config};
use crate::input::encoding;
use crate::input::layer::{Geometry, Hints};
use crate::model::text::fold;
use crate::model::{Diagnostic, Report, is_layer};

/// How a last row that sums up the others starts, folded.
const TOTALS: [&str; 7] = ["total", "totals", "grandtotal", "sum", "celkem", "soucet", "summe"];

/// One kind of table.
pub struct Layout {
    pub columns: &'static [Column],
    /// A header has at least one column of each group.
    pub needs: &'static [&'static [Column]],
    pub example: &'static str,
    /// What stands for the columns that say where, if the table is a layer, and the layout of the others.
    pub as_layer: Option<(&'static [Geometry], &'static Layout)>,
}

pub struct TableReader<'a> {
    pub config: &'a Config,
}

impl Layout {
    /// For a layer of which only the geometry is read.
    pub const NO_COLUMNS: Self = Self { columns: &[], needs: &[], example: "", as_layer: None };

    fn is_log(&self) -> bool {
        self.columns.contains(&Column::Time)
    }
}

impl<'a> TableReader<'a> {
    /// `None` if the file could not be read as such a table.
    pub fn read(&self, path: &'a Path, layout: &Layout, report: &mut Report) -> Option<Vec<Row<'a>>> {
        // The config has already reported a path that it lacks.
        if path.as_os_str().is_empty() {
            return None;
        }
        if is_layer(path) {
            return features::rows(self, path, layout, report);
        }
        let known = KnownTitles::new(layout, self.config);
        let fit = |sheet: &Sheet| Header::find(sheet, &known).map(|header| header.fit());
        let sheet = read_sheet(path, self.hints(), fit, report);
        let sheet = report.accept(sheet)?;
        let Some(header) = Header::find(&sheet, &known) else {
            report.refuse(Diagnostic::new(path, "the table is empty", format!("Start it with {}.", layout.example)));
            return None;
        };
        if let Some(title) = header.uncalculated_title() {
            report.warn_with_clue(row::uncalculated(path, title));
        }
        report.accept(header.check(path))?;
        for warning in header.ignored_columns(path) {
            report.warn_with_clue(warning);
        }

        let patience = Patience::new(report);
        let mut rows = Vec::new();
        for record in data(path, &sheet, &header, report) {
            if patience.has_run_out(path, record.line, report) {
                return None;
            }
            rows.extend(
                report
                    .accept(Row::new(path, &header, record, self.config.input.crs.as_ref()))
                    .filter(|row| !row.is_empty()),
            );
        }
        Some(rows)
    }

    pub fn hints(&self) -> Hints<'_> {
        self.config.input.hints()
    }
}

/// `fit` tells the right delimiter, or the right sheet, from the others.
fn read_sheet(
    path: &Path,
    hints: Hints,
    fit: impl Fn(&Sheet) -> Option<Fit>,
    report: &mut Report,
) -> Result<Sheet, Diagnostic> {
    let bytes = encoding::read_file(path, limits::MAX_FILE_MB)?;
    if workbook::is_workbook(&bytes) {
        return workbook::sheet(path, &bytes, fit, report);
    }
    let decoded = encoding::decode(&bytes, hints.encoding);
    drop(bytes);
    if let Some(doubt) = decoded.doubt(path) {
        report.warn_with_clue(doubt);
    }
    delimited::sheet(path, &decoded.text, fit)
}

/// The records below the header, less its repeats, comments and a last row of totals.
fn data<'s>(path: &Path, sheet: &'s Sheet, header: &Header, report: &mut Report) -> Vec<&'s Record> {
    // The header may have gained columns since it was repeated.
    let repeats = |record: &Record, row: &Record| {
        let is_title = |(place, cell)| row.cells.get(place) == Some(cell);
        row.cells == record.cells || record.cells.iter().count() > 1 && record.cells.iter().all(is_title)
    };
    let is_header = |record: &Record| header.rows.iter().any(|row| repeats(record, row));
    let is_comment = |record: &Record| record.cells.nth(0).is_some_and(|(_, cell)| cell.shown().starts_with("# "));
    let is_total = |record: &Record| record.cells.get(0).is_some_and(|cell| TOTALS.contains(&&*fold(cell.shown())));
    let mut records = sheet.records.as_slice();
    if let Some((last, rest)) = records.split_last()
        && is_total(last)
    {
        let remedy = "If it is not one, move it up or reword it.";
        report.warn(Diagnostic::new(path, "the last row is skipped as a total", remedy).at_line(last.line));
        records = rest;
    }
    let below = records.iter().filter(|record| record.line > header.rows[0].line);
    below.filter(|record| !is_header(record) && !is_comment(record)).collect()
}

/// Ends the reading of rows that are nearly all wrong, before their problems fill the memory and the screen.
pub struct Patience {
    problems_before: usize,
}

impl Patience {
    const MAX_PROBLEMS: usize = 1000;

    pub fn new(report: &Report) -> Self {
        Self { problems_before: report.problems.len() }
    }

    /// If so, reports that the rows from this line on are left unread.
    pub fn has_run_out(&self, file: &Path, line: u64, report: &mut Report) -> bool {
        let has_run_out = report.problems.len() - self.problems_before >= Self::MAX_PROBLEMS;
        if has_run_out {
            let message = format!("reading stops here, at the limit of {} problems", Self::MAX_PROBLEMS);
            report.refuse(Diagnostic::new(file, message, "Mend those above, and check again.").at_line(line));
        }
        has_run_out
    }
}
