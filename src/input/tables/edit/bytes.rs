//! A text table cut into rows and cells that join again to the same bytes.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Between these a row ends. A Windows line end that was converted once more has two returns.
const LINE_ENDS: [&[u8]; 4] = [b"\r\r\n", b"\r\n", b"\n", b"\r"];

pub struct SavedTable {
    pub encoding: &'static Encoding,
    delimiter: u8,
    byte_order_mark: Vec<u8>,
    pub rows: Vec<SavedRow>,
    /// DOS programs end a file with Ctrl-Z.
    trailer: Vec<u8>,
}

pub struct SavedRow {
    /// Where it began in the file. `None` for a new row.
    pub line: Option<u64>,
    /// With their quotes.
    pub cells: Vec<Vec<u8>>,
    end: &'static [u8],
}

impl SavedTable {
    pub fn split(bytes: &[u8], encoding: &'static Encoding, delimiter: u8) -> Self {
        // UTF-16 is the one encoding in which a delimiter is not its ASCII byte, so it is held as UTF-8.
        let widened = is_utf_16(encoding).then(|| encoding.decode_without_bom_handling(bytes).0);
        let bytes = widened.as_deref().map_or(bytes, str::as_bytes);
        let (mark, body) = bytes.split_at(if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 });
        let padding = body.iter().rev().take_while(|&&byte| matches!(byte, 0 | 0x1a)).count();
        let (body, trailer) = body.split_at(body.len() - padding);
        Self { encoding, delimiter, byte_order_mark: mark.into(), rows: rows(body, delimiter), trailer: trailer.into() }
    }

    /// A cell as it must be saved. `None` if the encoding lacks one of its characters.
    pub fn cell(&self, text: &str) -> Option<Vec<u8>> {
        let needs_quotes = text.contains(['"', '\n', '\r', char::from(self.delimiter)]);
        let text = if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text.to_owned() };
        let (bytes, _, lacks_some) = if is_utf_16(self.encoding) { UTF_8 } else { self.encoding }.encode(&text);
        (!lacks_some).then(|| bytes.into_owned())
    }

    /// Puts an empty row below another, with the table's own line end.
    pub fn insert_below(&mut self, above: usize, width: usize) {
        let usual = self.rows.iter().map(|row| row.end).find(|end| !end.is_empty()).unwrap_or(b"\r\n");
        let end = std::mem::replace(&mut self.rows[above].end, usual);
        self.rows.insert(above + 1, SavedRow { line: None, cells: vec![Vec::new(); width], end });
    }

    pub fn join(&self) -> Vec<u8> {
        let rows = self.rows.iter().flat_map(|row| [row.cells.join(&self.delimiter), row.end.into()]);
        let parts = [self.byte_order_mark.clone()].into_iter().chain(rows).chain([self.trailer.clone()]);
        let bytes: Vec<u8> = parts.flatten().collect();
        if !is_utf_16(self.encoding) {
            return bytes;
        }
        let unit = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        String::from_utf8_lossy(&bytes).encode_utf16().flat_map(unit).collect()
    }
}

fn is_utf_16(encoding: &'static Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

fn rows(mut rest: &[u8], delimiter: u8) -> Vec<SavedRow> {
    let (mut rows, mut line) = (Vec::new(), 1);
    while !rest.is_empty() {
        let mut row = SavedRow { line: Some(line), cells: Vec::new(), end: b"" };
        let (mut cell, mut is_quoted, mut may_open) = (Vec::new(), false, true);
        while let Some(&byte) = rest.first() {
            let line_end = LINE_ENDS.into_iter().find(|end| rest.starts_with(end));
            let (taken, after) = rest.split_at(line_end.map_or(1, <[u8]>::len));
            rest = after;
            line += u64::from(line_end.is_some());
            if let (Some(end), false) = (line_end, is_quoted) {
                row.end = end;
                break;
            } else if byte == delimiter && !is_quoted {
                row.cells.push(std::mem::take(&mut cell));
                may_open = true;
            } else {
                // A doubled quote closes the cell and opens it again.
                let toggles = byte == b'"' && (is_quoted || may_open);
                (is_quoted, may_open) = (is_quoted != toggles, toggles);
                cell.extend(taken);
            }
        }
        row.cells.push(cell);
        rows.push(row);
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_keep_their_bytes_and_know_their_lines() {
        let bytes = b"a;\"b\r\n\"\";c\"\r\r\n\n5\" pipe;\xe8\rlast\x1a";
        let table = SavedTable::split(bytes, encoding_rs::WINDOWS_1250, b';');
        let shape: Vec<_> = table.rows.iter().map(|row| (row.line.unwrap(), row.cells.len())).collect();
        assert_eq!(shape, [(1, 2), (3, 1), (4, 2), (5, 1)]);
        assert_eq!(table.join(), bytes);
    }
}
