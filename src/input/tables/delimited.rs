//! Text tables, separated by commas, semicolons, tabs or bars.

use std::io::{Read, Take};
use std::path::Path;

use super::cells::{Cell, Cells, clean};
use super::limits::{Limit, MAX_COLUMNS, MAX_ROW_BYTES, MAX_ROWS, MAX_TITLE_ROWS, Tally};
use super::sheet::{Place, Record, Sheet};
use crate::model::Diagnostic;

pub fn sheet<F: Ord>(path: &Path, text: &str, fit: impl Fn(&Sheet) -> F) -> Result<Sheet, Diagnostic> {
    if text.contains('\0') {
        let remedy = "Save it as CSV UTF-8, .xlsx or .ods.";
        return Err(Diagnostic::new(
            path,
            "this is not a text table, or is UTF-16 without a byte-order mark: it holds NUL bytes",
            remedy,
        ));
    }
    let delimiter = delimiter(path, text, fit);
    let records: Vec<_> = Splitter::new(path, text, delimiter).take(MAX_ROWS + 2).collect::<Result<_, _>>()?;
    Limit::Rows.check(records.len(), MAX_ROWS + 1).map_err(|limit| limit.refusal(path))?;
    Ok(Sheet::without_merges(records))
}

/// The one that a `sep=` line names, or else the one with the best `fit`.
pub fn delimiter<F: Ord>(path: &Path, text: &str, fit: impl Fn(&Sheet) -> F) -> u8 {
    let top = |delimiter| {
        let records = Splitter::new(path, text, delimiter).take(MAX_TITLE_ROWS + 1).map_while(Result::ok);
        Sheet::without_merges(records.collect())
    };
    let rank = |&delimiter: &u8| {
        // Where no delimiter splits the first rows, the limits are those of the one that the file holds.
        (text.contains(char::from(delimiter)), fit(&top(delimiter)))
    };
    let likeliest = || b"|\t;,".iter().copied().max_by_key(rank);
    stated_delimiter(text).or_else(likeliest).unwrap_or(b',')
}

fn stated_delimiter(text: &str) -> Option<u8> {
    let (key, rest) = text.trim_start_matches('"').split_at_checked(4)?;
    rest.bytes().next().filter(|byte| key.eq_ignore_ascii_case("sep=") && byte.is_ascii() && *byte != b'\n')
}

/// Yields the rows that are not blank.
struct Splitter<'a> {
    path: &'a Path,
    bytes: &'a [u8],
    delimiter: u8,
    reader: csv::Reader<Take<&'a [u8]>>,
    fields: csv::ByteRecord,
    tally: Tally,
}

impl<'a> Splitter<'a> {
    fn new(path: &'a Path, text: &'a str, delimiter: u8) -> Self {
        let bytes = text.as_bytes();
        let reader =
            csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(bytes.take(0));
        Self { path, bytes, delimiter, reader, fields: csv::ByteRecord::new(), tally: Tally::default() }
    }

    /// The next row, even if all its cells are empty.
    fn read(&mut self) -> Result<Option<Record>, Diagnostic> {
        // The reader counts a record from the blank lines before it.
        let start = self.reader.position().byte() as usize;
        let blank_lines = self.bytes[start..].iter().take_while(|&&byte| byte == b'\n').count();
        let line = self.reader.position().line() + blank_lines as u64;
        self.tally.add(blank_lines, 0).map_err(|limit| limit.refusal(self.path))?;

        // The reader would gather a row of any length, at eight bytes for each delimiter.
        self.reader.get_mut().set_limit((blank_lines + MAX_ROW_BYTES + 1) as u64);
        if !self.reader.read_byte_record(&mut self.fields).unwrap_or(false) {
            return Ok(None);
        }
        let source = &self.bytes[start + blank_lines..self.reader.position().byte() as usize];
        let refusal = |limit: Limit| limit.refusal(self.path).at_line(line);
        Limit::Columns.check(self.fields.len(), MAX_COLUMNS).map_err(refusal)?;
        if self.fields.as_slice().contains(&b'\n') && has_runaway_quote(source, self.delimiter) {
            let message = "a quote opens here and is not closed, so the rows below would be lost";
            return Err(Diagnostic::new(self.path, message, "Close the quote or remove it.").at_line(line));
        }
        Limit::RowLength.check(source.len(), MAX_ROW_BYTES).map_err(refusal)?;
        self.tally.add(self.fields.len(), self.fields.as_slice().len()).map_err(refusal)?;

        let mut cells = Cells::default();
        for (place, field) in (0..).zip(&self.fields).filter(|(_, field)| !field.is_empty()) {
            let text = clean(&String::from_utf8_lossy(field));
            if !text.is_empty() {
                cells.push(place, Cell::Text(&text));
            }
        }
        Ok(Some(Record { line, cells, width: Some(self.fields.len() as Place) }))
    }
}

impl Iterator for Splitter<'_> {
    type Item = Result<Record, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.read() {
                Ok(Some(record)) if record.cells.is_empty() => {}
                outcome => return outcome.transpose(),
            }
        }
    }
}

/// Whether a quoted cell of several lines ends anywhere but at the end of a cell.
fn has_runaway_quote(record: &[u8], delimiter: u8) -> bool {
    let is_edge = |byte: Option<&u8>| byte.is_none_or(|&byte| byte == delimiter || byte == b'\n');
    let mut quoted = false;
    let mut spans_lines = false;
    let mut at = 0;
    while let Some(&byte) = record.get(at) {
        match (byte, quoted) {
            (b'"', false) => {
                quoted = is_edge(record[..at].last());
                spans_lines = false;
            }
            (b'"', true) if record.get(at + 1) == Some(&b'"') => at += 1,
            (b'"', true) if spans_lines && !is_edge(record.get(at + 1)) => return true,
            (b'"', true) => quoted = false,
            (b'\n', true) => spans_lines = true,
            _ => {}
        }
        at += 1;
    }
    quoted
}
