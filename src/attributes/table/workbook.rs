//! Excel workbooks. One can hold the roads on one sheet and the depots on another.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};
use std::path::Path;

use calamine::{DataRef, Reader, Xlsx, XlsxError};

use super::row::clean;
use super::{MAX_COLUMNS, MAX_ROWS, Record, too_large};
use crate::attributes::Report;
use crate::error::Diagnostic;
use crate::text::quoted;

const MAX_UNPACKED_MB: u64 = 1024;
const MAX_CELLS: usize = 20 * MAX_ROWS;

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of `.xls` files, and of `.xlsx` files with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The first sheet that `has_header`, or else the first of all.
pub fn records(
    path: &Path,
    bytes: &[u8],
    has_header: impl Fn(&[Record]) -> bool,
    report: &mut Report,
) -> Result<Vec<Record>, Diagnostic> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        let remedy = "Save it again as .xlsx without a password, or as CSV UTF-8.";
        Diagnostic::new(path, format!("this is not a readable .xlsx workbook ({cause})"), remedy)
    };
    if bytes.starts_with(COMPOUND_FILE) {
        return Err(unreadable(&"it is an old .xls file, or has a password"));
    }
    check_unpacked_size(bytes).map_err(|error| unreadable(&error))?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|error| unreadable(&error))?;
    let (mut chosen, mut first) = (None::<(String, Vec<Record>)>, None);
    for name in book.sheet_names() {
        let records = match sheet(&mut book, &name) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            sheet => sheet.map_err(|error| unreadable(&error))?.ok_or_else(|| too_large(path))?,
        };
        match &chosen {
            _ if !has_header(&records) => _ = first.get_or_insert(records),
            None => chosen = Some((name, records)),
            Some((used, _)) => {
                let message = format!("the sheet {} is read, and {} is ignored", quoted(used), quoted(&name));
                report.warn(Diagnostic::new(path, message, "To use both, save each as a file and list the files."));
            }
        }
    }
    Ok(chosen.map(|sheet| sheet.1).or(first).unwrap_or_default())
}

/// Counts the bytes as they come out, because the sizes that an archive states may be wrong.
fn check_unpacked_size(bytes: &[u8]) -> io::Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut allowed = MAX_UNPACKED_MB << 20;
    for index in 0..archive.len() {
        allowed -= io::copy(&mut archive.by_index(index)?.take(allowed), &mut io::sink())?;
        if allowed == 0 {
            return Err(io::Error::other(format!("it unpacks to more than the limit of {MAX_UNPACKED_MB} MB")));
        }
    }
    Ok(())
}

/// `None` if the sheet is over the limits.
fn sheet(book: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Option<Vec<Record>>, XlsxError> {
    let mut rows = BTreeMap::<u32, Vec<(usize, String)>>::new();
    let mut count = 0;
    let mut cells = book.worksheet_cells_reader(name)?;
    while let Some(cell) = cells.next_cell()? {
        let ((row, column), text) = (cell.get_position(), text_of(cell.get_value()));
        if !text.is_empty() {
            rows.entry(row).or_default().push((column as usize, text));
            count += 1;
            if count > MAX_CELLS || rows.len() > MAX_ROWS + 1 || column as usize >= MAX_COLUMNS {
                return Ok(None);
            }
        }
    }
    drop(cells);

    // A cell merged downwards holds for each of its rows.
    for merged in book.merge_cells_by_sheet_name(name)?.into_iter().filter(|merged| merged.start.0 < merged.end.0) {
        let in_column = |cell: &&(usize, String)| cell.0 == merged.start.1 as usize;
        let Some(top) = rows.get(&merged.start.0).and_then(|row| row.iter().find(in_column)).cloned() else { continue };
        for (_, row) in rows.range_mut(merged.start.0 + 1..=merged.end.0) {
            row.push(top.clone());
            count += 1;
        }
        if count > MAX_CELLS {
            return Ok(None);
        }
    }
    Ok(Some(rows.into_iter().map(|(row, cells)| Record { line: u64::from(row) + 1, cells, width: None }).collect()))
}

fn text_of(cell: &DataRef) -> String {
    match cell {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::String(text) => clean(text),
        DataRef::SharedString(text) => clean(text),
        // Excel makes dates of entries such as 1-2. The serial number must not pass for a road's.
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => "#DATE".into(),
        DataRef::Error(error) => error.to_string(),
    }
}
