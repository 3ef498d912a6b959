//! A Shapefile's table, as text. A typed reader would refuse a whole file for one bad date in a column that nobody uses.

use encoding_rs::{Encoding, UTF_8};

use super::Hints;
use crate::input::encoding;

pub struct Table {
    pub columns: Vec<String>,
    /// `None` for a row that is marked as deleted.
    pub rows: Vec<Option<Vec<String>>>,
    pub guessed: Option<&'static Encoding>,
}

const ENTRY_BYTES: usize = 32;

struct Field<'a> {
    name: &'a [u8],
    kind: u8,
    width: usize,
}

/// `None` if the file is cut short.
pub fn read(bytes: &[u8], cpg: Option<&[u8]>, hints: Hints) -> Option<Table> {
    let head = bytes.first_chunk::<ENTRY_BYTES>()?;
    let count = u32::from_le_bytes([head[4], head[5], head[6], head[7]]) as usize;
    let [start, row_bytes] = [8, 10].map(|at| usize::from(u16::from_le_bytes([head[at], head[at + 1]])));
    let entries = bytes.get(ENTRY_BYTES..start)?.chunks_exact(ENTRY_BYTES).take_while(|entry| entry[0] != b'\r');
    let fields: Vec<_> =
        entries.map(|entry| Field { name: &entry[..11], kind: entry[11], width: entry[16].into() }).collect();
    let rows = bytes.get(start..start.checked_add(count.checked_mul(row_bytes)?)?)?;
    if fields.iter().map(|field| field.width).sum::<usize>() >= row_bytes {
        return None;
    }

    let mut cells: Vec<&[u8]> = fields.iter().map(|field| before_nul(field.name)).collect();
    for row in rows.chunks_exact(row_bytes) {
        let mut rest = &row[1..];
        cells.extend(fields.iter().map(|field| before_nul(rest.split_off(..field.width).unwrap_or_default())));
    }
    let (encoding, guessed) = match cpg.and_then(named_code_page) {
        Some(encoding) => (encoding, None),
        None => code_page(&cells, head[29], hints),
    };
    let mut texts = cells.iter().map(|cell| encoding.decode_without_bom_handling(cell).0);
    let columns = texts.by_ref().take(fields.len()).map(String::from).collect();
    let row = |row: &[u8]| {
        let values = fields.iter().zip(texts.by_ref()).map(|(field, text)| value(field.kind, &text)).collect();
        (row[0] != b'*').then_some(values)
    };
    Some(Table { columns, rows: rows.chunks_exact(row_bytes).map(row).collect(), guessed })
}

fn before_nul(cell: &[u8]) -> &[u8] {
    cell.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii()
}

fn value(kind: u8, text: &str) -> String {
    match kind {
        // Stars stand for a null.
        b'N' | b'F' if text.starts_with('*') => String::new(),
        b'N' | b'F' if text.contains('.') => {
            text.parse::<f64>().map_or_else(|_| text.to_owned(), |number| number.to_string())
        }
        // As letters, these would be taken for Esri's "from" and "to".
        b'L' => match text {
            "T" | "t" | "Y" | "y" => "true".to_owned(),
            "F" | "f" | "N" | "n" => "false".to_owned(),
            _ => String::new(),
        },
        _ => text.to_owned(),
    }
}

/// A `.cpg` file holds a name such as `UTF-8`, `1250`, `ANSI 1252` or `88592`.
fn named_code_page(cpg: &[u8]) -> Option<&'static Encoding> {
    let name = String::from_utf8_lossy(cpg);
    let digits: String = name.chars().filter(char::is_ascii_digit).collect();
    let iso = || Encoding::for_label_no_replacement(format!("iso-8859-{}", digits.strip_prefix("8859")?).as_bytes());
    let numbered = || codepage::to_encoding_no_replacement(digits.parse().ok()?);
    Encoding::for_label_no_replacement(name.trim_start_matches('\u{feff}').as_bytes()).or_else(iso).or_else(numbered)
}

/// The code page, and again if it is a guess. Most programs leave the header's mark at "ANSI", whatever they write.
fn code_page(cells: &[&[u8]], mark: u8, hints: Hints) -> (&'static Encoding, Option<&'static Encoding>) {
    let accented: Vec<_> = cells.iter().copied().filter(|cell| !cell.is_ascii()).collect();
    // A cell that is too long may be cut within a letter.
    let is_utf_8 = |cell: &[u8]| str::from_utf8(cell).err().is_none_or(|error| error.error_len().is_none());
    if accented.iter().all(|cell| is_utf_8(cell))
        && accented.first().is_none_or(|_| accented.iter().any(|cell| str::from_utf8(cell).is_ok()))
    {
        return (UTF_8, None);
    }
    let marks =
        [(0x03, 1252), (0x26, 866), (0x65, 866), (0xc8, 1250), (0xc9, 1251), (0xca, 1254), (0xcb, 1253), (0xcc, 1257)];
    let marked = marks.iter().find(|(known, _)| *known == mark).and_then(|&(_, page)| codepage::to_encoding(page));
    if let Some(encoding) = hints.encoding.or(marked) {
        return (encoding, None);
    }
    let guessed = encoding::decode(&accented.join(&b'\n'), None).encoding;
    (guessed, Some(guessed))
}
