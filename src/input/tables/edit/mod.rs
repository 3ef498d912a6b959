//! Changes cells of a text table and adds rows to it. Every other byte stays as the planner saved it.

mod bytes;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use bytes::SavedTable;

use super::cells::as_text;
use super::header::{Header, KnownTitles};
use super::sheet::Sheet;
use super::{Layout, TableReader, data, delimited, limits, workbook};
use crate::input::config::{Column, Config};
use crate::input::encoding;
use crate::model::text::{name_key, quoted};
use crate::model::{Diagnostic, Report, is_layer};

/// An empty text clears its cell.
pub enum Edit {
    Line {
        line: u64,
        values: Vec<(Column, String)>,
    },
    /// Goes into the row that has just these selectors, or else into a new one.
    Row {
        selectors: Vec<(Column, String)>,
        values: Vec<(Column, String)>,
    },
}

pub struct TextTable<'a> {
    pub path: &'a Path,
    /// The file as it was read.
    pub original: Vec<u8>,
    config: &'a Config,
    /// The columns that say which thing a row is about.
    selectors: &'a [Column],
    saved: SavedTable,
    header_line: u64,
    width: usize,
    places: Vec<(Column, usize)>,
    /// The filled cells of each row below the header, by its line and their places.
    data: BTreeMap<u64, BTreeMap<usize, String>>,
}

impl<'a> TextTable<'a> {
    pub fn open(
        reader: &TableReader<'a>,
        path: &'a Path,
        layout: &Layout,
        selectors: &'a [Column],
    ) -> Result<Self, Diagnostic> {
        let refuse = |kind| {
            let remedy = "Edit it yourself, or leave out --table to have the change written as an exception.";
            Diagnostic::new(path, format!("this table is {kind}, and only CSV files are written to"), remedy)
        };
        if is_layer(path) {
            return Err(refuse("a layer"));
        }
        let original = encoding::read_file(path, limits::MAX_FILE_MB)?;
        if workbook::is_workbook(&original) {
            return Err(refuse("a workbook"));
        }
        let config = reader.config;
        let known = KnownTitles::new(layout, config);
        let fit = |sheet: &Sheet| Header::find(sheet, &known).map(|header| header.fit());
        let decoded = encoding::decode(&original, config.input.encoding);
        let sheet = delimited::sheet(path, &decoded.text, fit)?;
        let empty = || Diagnostic::new(path, "the table is empty", format!("Start it with {}.", layout.example));
        let header = Header::find(&sheet, &known).ok_or_else(empty)?;
        let width = header.rows[0].width.unwrap_or_default();
        // A file of plain ASCII is in the code page that the config states, if it states one.
        let encoding = config.input.encoding.filter(|_| original.is_ascii()).unwrap_or(decoded.encoding);
        let records = data(path, &sheet, &header, &mut Report::default()).into_iter().map(|record| {
            (record.line, record.cells.iter().map(|(place, cell)| (place as usize, cell.shown().to_owned())).collect())
        });
        Ok(Self {
            path,
            config,
            selectors,
            saved: SavedTable::split(&original, encoding, delimited::delimiter(path, &decoded.text, fit)),
            header_line: header.rows[0].line,
            width: width as usize,
            places: (0..width).flat_map(|at| header.columns_at(at).map(move |column| (column, at as usize))).collect(),
            data: records.collect(),
            original,
        })
    }

    pub fn has(&self, column: Column) -> bool {
        self.place(column).is_some()
    }

    /// The filled cells of a column.
    pub fn cells(&self, column: Column) -> impl Iterator<Item = &str> {
        let place = self.place(column);
        self.data.values().filter_map(move |cells| Some(cells.get(&place?)?.as_str()))
    }

    /// The file with the edits made, and the lines that they went to, as those are numbered afterwards.
    pub fn edited(&mut self, edits: &[Edit]) -> Result<(Vec<u8>, Vec<u64>), Diagnostic> {
        let mut touched = BTreeSet::new();
        let lines_by_selectors: BTreeMap<_, _> = self
            .data
            .iter()
            .rev()
            .map(|(&line, cells)| (self.selector_keys(|column| Some(cells.get(&self.place(column)?)?.as_str())), line))
            .collect();
        let rows_by_line: BTreeMap<_, _> =
            self.saved.rows.iter().enumerate().filter_map(|(index, row)| Some((row.line?, index))).collect();
        // New rows go below the last row of data, and so above a row of totals.
        let last_line = self.data.keys().next_back().copied().unwrap_or(self.header_line);
        let mut last_row = rows_by_line.get(&last_line).copied().unwrap_or_default();
        for edit in edits {
            let (line, cells) = match edit {
                Edit::Line { line, values } => (Some(*line), values.clone()),
                Edit::Row { selectors, values } => {
                    let cell = |column| selectors.iter().find(|cell| cell.0 == column).map(|cell| cell.1.as_str());
                    match lines_by_selectors.get(&self.selector_keys(cell)) {
                        Some(&line) => (Some(line), values.clone()),
                        None => (None, [&selectors[..], values].concat()),
                    }
                }
            };
            let row = line.and_then(|line| rows_by_line.get(&line).copied()).unwrap_or_else(|| {
                self.saved.insert_below(last_row, self.width);
                last_row += 1;
                last_row
            });
            for (column, text) in &cells {
                self.write(row, *column, text)?;
            }
            touched.insert(row);
        }
        let spent: BTreeSet<_> = touched.iter().copied().filter(|&row| self.holds_only_selectors(row)).collect();
        let (mut lines, mut line, mut index) = (Vec::new(), 1, 0);
        self.saved.rows.retain(|row| {
            let is_kept = !spent.contains(&index);
            lines.extend(Some(line).filter(|_| is_kept && touched.contains(&index)));
            let inner_line_ends = row.cells.iter().flatten().filter(|&&byte| byte == b'\n').count() as u64;
            line += if is_kept { 1 + inner_line_ends } else { 0 };
            index += 1;
            is_kept
        });
        Ok((self.saved.join(), lines))
    }

    fn place(&self, column: Column) -> Option<usize> {
        self.places.iter().find(|&&(found, _)| found == column).map(|&(_, place)| place)
    }

    fn row_at(&self, line: u64) -> Option<usize> {
        self.saved.rows.iter().position(|row| row.line == Some(line))
    }

    /// Equal for rows that are about the same thing.
    fn selector_keys<'c>(&self, cell: impl Fn(Column) -> Option<&'c str>) -> Vec<Option<String>> {
        self.selectors.iter().map(|&column| cell(column).map(name_key)).collect()
    }

    /// Under the planner's own header, if the config has one.
    fn add_column(&mut self, column: Column) -> Result<usize, Diagnostic> {
        let own = self.config.columns.iter().find(|(_, meant)| *meant == column);
        let title = self.encoded(own.map_or(column.name(), |(title, _)| title))?;
        let (place, header) = (self.width, self.row_at(self.header_line).unwrap_or_default());
        for row in self.saved.rows[header..].iter_mut().filter(|row| row.cells.len() == place) {
            row.cells.push(Vec::new());
        }
        self.put(header, place, title);
        self.places.push((column, place));
        self.width += 1;
        Ok(place)
    }

    fn write(&mut self, row: usize, column: Column, text: &str) -> Result<(), Diagnostic> {
        let place = self.place(column).map_or_else(|| self.add_column(column), Ok)?;
        if let Some((other, _)) = self.places.iter().find(|&&(other, at)| at == place && other != column) {
            let message = format!("one column holds both {} and {}", column.name(), other.name());
            return Err(Diagnostic::new(self.path, message, "Edit the table yourself, or give each its own column."));
        }
        let cell = self.encoded(text)?;
        self.put(row, place, cell);
        Ok(())
    }

    fn put(&mut self, row: usize, place: usize, cell: Vec<u8>) {
        let cells = &mut self.saved.rows[row].cells;
        cells.resize(cells.len().max(place + 1), Vec::new());
        cells[place] = cell;
    }

    fn encoded(&self, text: &str) -> Result<Vec<u8>, Diagnostic> {
        self.saved.cell(&as_text(text)).ok_or_else(|| {
            let message = format!("its encoding, {}, cannot spell {}", self.saved.encoding.name(), quoted(text));
            Diagnostic::new(self.path, message, "Save the table as CSV UTF-8, and try again.")
        })
    }

    /// Such a row says nothing, and has no note of the planner's to lose.
    fn holds_only_selectors(&self, row: usize) -> bool {
        let is_selector = |place| self.selectors.iter().any(|&column| self.place(column) == Some(place));
        let mut cells = self.saved.rows[row].cells.iter().enumerate();
        cells.all(|(place, cell)| cell.is_empty() || cell == b"\"\"" || is_selector(place))
    }
}
