//! Text tables, separated by commas, semicolons, tabs or bars.

use std::path::Path;

use super::row::clean;
use super::{MAX_COLUMNS, MAX_ROWS, MAX_TITLE_ROWS, Record, too_large};
use crate::error::Diagnostic;

/// Splits at the delimiter that a `sep=` line names, or else at the one with the best `fit`.
pub fn records<F: Ord>(path: &Path, text: &str, fit: impl Fn(&[Record]) -> F) -> Result<Vec<Record>, Diagnostic> {
    if text.contains('\0') {
        return Err(Diagnostic::new(
            path,
            "this is not a text table: it holds NUL bytes",
            "Save it as CSV UTF-8 or as .xlsx.",
        ));
    }
    let top = |delimiter| split(path, text, delimiter).take(MAX_TITLE_ROWS + 1).map_while(Result::ok);
    let likeliest = || b"|\t;,".iter().copied().max_by_key(|&delimiter| fit(&top(delimiter).collect::<Vec<_>>()));
    let delimiter = stated_delimiter(text).or_else(likeliest).unwrap_or(b',');
    let records: Vec<_> = split(path, text, delimiter).take(MAX_ROWS + 2).collect::<Result<_, _>>()?;
    if records.len() > MAX_ROWS + 1 { Err(too_large(path)) } else { Ok(records) }
}

fn stated_delimiter(text: &str) -> Option<u8> {
    let (key, rest) = text.trim_start_matches('"').split_at_checked(4)?;
    rest.bytes().next().filter(|byte| key.eq_ignore_ascii_case("sep=") && byte.is_ascii() && *byte != b'\n')
}

/// The rows that are not blank.
fn split(path: &Path, text: &str, delimiter: u8) -> impl Iterator<Item = Result<Record, Diagnostic>> {
    let bytes = text.as_bytes();
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(bytes);
    let mut fields = csv::StringRecord::new();
    let next = move || {
        let start = reader.position().clone();
        reader.read_record(&mut fields).ok().filter(|&found| found)?;
        let source = &bytes[start.byte() as usize..reader.position().byte() as usize];
        // The reader counts a record from the blank lines before it.
        let line = start.line() + source.iter().take_while(|&&byte| byte == b'\n').count() as u64;
        if fields.len() > MAX_COLUMNS {
            return Some(Err(too_large(path).at_line(line)));
        }
        if fields.iter().any(|field| field.contains('\n')) && has_runaway_quote(source, delimiter) {
            let message = "a quote opens here and is not closed, so the rows below would be lost";
            return Some(Err(Diagnostic::new(path, message, "Close the quote or remove it.").at_line(line)));
        }
        let cells = fields.iter().map(clean).enumerate().filter(|cell| !cell.1.is_empty()).collect();
        Some(Ok(Record { line, cells, width: Some(fields.len()) }))
    };
    std::iter::from_fn(next).filter(|record| !matches!(record, Ok(record) if record.cells.is_empty()))
}

/// Whether a quoted cell of several lines ends anywhere but at the end of a cell.
fn has_runaway_quote(record: &[u8], delimiter: u8) -> bool {
    let (mut quoted, mut spans_lines, mut at) = (false, false, 0);
    let is_edge = |byte: Option<&u8>| byte.is_none_or(|&byte| byte == delimiter || byte == b'\n');
    while let Some(&byte) = record.get(at) {
        match (byte, quoted) {
            (b'"', false) => (quoted, spans_lines) = (is_edge(record[..at].last()), false),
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
