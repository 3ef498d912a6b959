//! How large a table may be. A small workbook can unfold into a huge table, so the count is kept while it is read.

use std::path::Path;

use crate::model::Diagnostic;

pub const MAX_FILE_MB: u64 = 100;
pub const MAX_UNPACKED_MB: u64 = 512;
pub const MAX_ROWS: usize = 1_000_000;
pub const MAX_COLUMNS: usize = 16_384;
pub const MAX_ROW_BYTES: usize = 8 << 20;
/// Only in the columns that are read. The planner's own may hold a whole geometry.
pub const MAX_CELL_CHARACTERS: usize = 1000;
pub const MAX_SHEETS: usize = 10_000;
/// For each list in a workbook: its styles, its number formats, its links and a sheet's merged ranges.
pub const MAX_LIST_ENTRIES: usize = 1_000_000;
pub const MAX_XML_DEPTH: usize = 64;
const MAX_CELLS: usize = 30_000_000;
const MAX_TEXT_BYTES: usize = 100 << 20;

/// A limit that a file has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Unpacked,
    Rows,
    Columns,
    RowLength,
    Sheets,
    ListEntries,
    XmlDepth,
    Cells,
    Text,
}

impl Limit {
    pub fn refusal(self, path: &Path) -> Diagnostic {
        let limit = match self {
            Self::Unpacked => format!("{MAX_UNPACKED_MB} MB when unpacked"),
            Self::Rows => format!("{MAX_ROWS} rows"),
            Self::Columns => format!("{MAX_COLUMNS} columns"),
            Self::RowLength => format!("{} MB in one row", MAX_ROW_BYTES >> 20),
            Self::Sheets => format!("{MAX_SHEETS} sheets"),
            Self::ListEntries => format!("{MAX_LIST_ENTRIES} styles, links or merged ranges"),
            Self::XmlDepth => format!("{MAX_XML_DEPTH} levels of XML"),
            Self::Cells => format!("{MAX_CELLS} cells"),
            Self::Text => format!("{} MB of text in all its cells", MAX_TEXT_BYTES >> 20),
        };
        let message = format!("the table is over the limit of {limit}");
        Diagnostic::new(path, message, "Check that this is the right file, or split it.")
    }

    pub fn check(self, amount: usize, most: usize) -> Result<(), Self> {
        if amount > most { Err(self) } else { Ok(()) }
    }
}

/// What a file has unfolded into so far.
#[derive(Default)]
pub struct Tally {
    cells: usize,
    text_bytes: usize,
}

impl Tally {
    pub fn add(&mut self, cells: usize, text_bytes: usize) -> Result<(), Limit> {
        self.cells = self.cells.saturating_add(cells);
        self.text_bytes = self.text_bytes.saturating_add(text_bytes);
        Limit::Cells.check(self.cells, MAX_CELLS)?;
        Limit::Text.check(self.text_bytes, MAX_TEXT_BYTES)
    }
}

/// How many filled rows may stand above the header.
pub const MAX_TITLE_ROWS: usize = 50;
