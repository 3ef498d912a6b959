//! The planner's tables, however they were saved: finds the header, and gives the rows under it as clean text.

mod delimited;
mod header;
mod row;
mod workbook;

use std::path::Path;

use super::Report;
use crate::config::{Column, Config};
use crate::error::Diagnostic;
use crate::text::{self, Alphabet, fold, quoted};
use header::Header;
pub use row::Row;

const MAX_FILE_MB: u64 = 100;
const MAX_ROWS: usize = 1_000_000;
const MAX_COLUMNS: usize = 16_384;
/// How many filled rows may stand above the header.
const MAX_TITLE_ROWS: usize = 50;
/// How a last row that sums up the others starts, folded.
const TOTALS: [&str; 7] = ["total", "totals", "grandtotal", "sum", "celkem", "soucet", "summe"];

/// One kind of table.
pub struct Layout {
    pub columns: &'static [Column],
    /// A header has at least one column of each group.
    pub needs: &'static [&'static [Column]],
    pub example: &'static str,
}

/// A row as saved: its line, and its filled cells with their column numbers.
struct Record {
    line: u64,
    cells: Vec<(usize, String)>,
    /// How many cells it has, empty ones included. Unknown in a workbook.
    width: Option<usize>,
}

pub struct TableReader<'a> {
    pub config: &'a Config,
    pub alphabet: Alphabet,
}

impl<'a> TableReader<'a> {
    /// `None` if the file could not be read as such a table.
    pub fn read(&self, path: &'a Path, layout: &Layout, report: &mut Report) -> Option<Vec<Row<'a>>> {
        // The config has already reported a path that it lacks.
        if path.as_os_str().is_empty() {
            return None;
        }
        let records = self.records(path, layout, report);
        let records = report.accept(records)?;
        let Some(header) = Header::find(&records, layout, self.config) else {
            report.refuse(Diagnostic::new(path, "the table is empty", format!("Start it with {}.", layout.example)));
            return None;
        };
        report.accept(header.check(path))?;
        for warning in header.ignored_columns(path) {
            report.clues.push(warning.clone());
            report.warn(warning);
        }
        let totals =
            records.last().filter(|last| last.cells[0].0 == 0 && TOTALS.contains(&fold(&last.cells[0].1).as_str()));
        if let Some(totals) = totals {
            let remedy = "If it is not one, move it up or reword it.";
            report.warn(Diagnostic::new(path, "the last row is skipped as a total", remedy).at_line(totals.line));
        }
        let end = totals.map_or(u64::MAX, |totals| totals.line);
        let below = records.iter().filter(|record| header.titles.line < record.line && record.line < end);
        let data = below.filter(|record| record.cells != header.titles.cells && !record.cells[0].1.starts_with("# "));
        let rows = data.filter_map(|record| report.accept(Row::new(path, &header, record)));
        Some(rows.filter(|row| !row.is_empty()).collect())
    }

    fn records(&self, path: &Path, layout: &Layout, report: &mut Report) -> Result<Vec<Record>, Diagnostic> {
        let bytes = text::read_file(path, MAX_FILE_MB)?;
        // Tells the right delimiter, or the right sheet, from the others.
        let fit = |records: &[Record]| Header::find(records, layout, self.config).map(|header| header.fit());
        if workbook::is_workbook(&bytes) {
            return workbook::records(path, &bytes, |records| fit(records).is_some_and(|fit| fit.complete), report);
        }
        let decoded = text::decode(&bytes, self.config.input.encoding, &self.alphabet);
        if let Some(encoding) = decoded.guessed {
            let mut words = decoded.text.split(|c: char| c.is_ascii() && !c.is_alphabetic());
            let example = quoted(words.find(|word| !word.is_ascii()).unwrap_or_default());
            let message = format!("the file is not UTF-8, and was read as {}, which gives {example}", encoding.name());
            let remedy = "If that is misspelt, save the file as CSV UTF-8, or set encoding under [input].";
            report.warn(Diagnostic::new(path, message, remedy));
        }
        delimited::records(path, &decoded.text, fit)
    }
}

fn too_large(path: &Path) -> Diagnostic {
    let message = format!("the table is over the limit of {MAX_ROWS} rows and {MAX_COLUMNS} columns");
    Diagnostic::new(path, message, "Check that this is the right file, or split it.")
}
