//! Finds a table's header, which may stand below a title or fill several rows, and tells our columns from the
//! planner's own.

use std::collections::BTreeMap;
use std::path::Path;

use super::Layout;
use super::cells::Cell;
use super::limits::{MAX_CELL_CHARACTERS, MAX_TITLE_ROWS};
use super::sheet::{Address, Fit, Place, Record, Sheet};
use crate::input::config::{Column, Config};
use crate::input::layer::Geometry;
use crate::model::Diagnostic;
use crate::model::text::{self, loose_key, quoted};

const MAX_HEADER_ROWS: usize = 10;

pub struct Header<'a> {
    /// Never empty. More than one where titles are merged downwards.
    pub rows: &'a [Record],
    layout: &'a Layout,
    own_headers: &'static [Column],
    titles: Vec<Title<'a>>,
    columns: Vec<(Place, Column)>,
}

struct Title<'a> {
    place: Place,
    text: &'a str,
    /// What it is compared by.
    key: String,
}

/// The titles that stand for a layout's columns, by their keys: the config's own first, then ours, then their aliases.
pub struct KnownTitles<'a> {
    layout: &'a Layout,
    own_headers: &'static [Column],
    keys: Vec<(String, Column)>,
    /// How many are the config's own. One of those may stand for several columns.
    own: usize,
}

impl<'a> KnownTitles<'a> {
    pub fn new(layout: &'a Layout, config: &Config) -> Self {
        let is_log = layout.is_log();
        // No log is older than the columns that it may have.
        let own_headers = if is_log { &[] } else { config.own_headers };
        let own = config.columns.iter().map(|(name, column)| (name.as_str(), *column));
        let read = layout.columns.iter().filter(|column| !own_headers.contains(column));
        let twins = read.filter_map(|column| column.us_twin());
        let columns =
            Vec::from_iter(layout.columns.iter().copied().chain(twins).chain(layout.as_layer.map(|_| Column::Wkt)));
        let ours = columns.iter().map(|&column| (column.name(), column));
        let aliases = columns.iter().flat_map(|&column| {
            let more = column.aliases_in_a_log().iter().filter(move |_| is_log);
            column.aliases().iter().chain(more).map(move |&name| (name, column))
        });
        let is_read = |(_, column): &(&str, Column)| columns.contains(column) && !own_headers.contains(column);
        let keys =
            own.clone().chain(ours).chain(aliases).filter(is_read).map(|(name, column)| (loose_key(name), column));
        Self { layout, own_headers, keys: keys.collect(), own: own.filter(is_read).count() }
    }

    fn contains(&self, key: &str) -> bool {
        self.keys.iter().any(|(known, _)| known == key)
    }
}

impl<'a> Header<'a> {
    /// The first row that has the columns needed, or else the one that comes nearest.
    pub fn find(sheet: &'a Sheet, known: &KnownTitles<'a>) -> Option<Self> {
        let mut nearest: Option<Self> = None;
        for index in 0..sheet.records.len().min(MAX_TITLE_ROWS + 1) {
            let header = Self::starting_at(sheet, index, known);
            if header.fit().complete {
                return Some(header);
            }
            if nearest.as_ref().is_none_or(|nearest| header.fit() > nearest.fit()) {
                nearest = Some(header);
            }
        }
        nearest
    }

    pub fn starting_at(sheet: &'a Sheet, index: usize, known: &KnownTitles<'a>) -> Self {
        let rows = header_rows(sheet, index, known);
        let groups = group_titles(sheet, &sheet.records[index.saturating_sub(1)..index + rows.len() - 1]);
        let titles = titles(rows, &groups, known);
        let mut header =
            Self { rows, layout: known.layout, own_headers: known.own_headers, titles, columns: Vec::new() };
        for (index, (key, column)) in known.keys.iter().enumerate() {
            if header.columns.iter().all(|(_, found)| found != column) {
                let free = header
                    .titles
                    .iter()
                    .filter(|title| title.key == *key && (index < known.own || header.column(title.place).is_none()));
                // A second one is kept so that `check` can refuse it.
                let found: Vec<_> = free.map(|title| (title.place, *column)).take(2).collect();
                header.columns.extend(found);
            }
        }
        header
    }

    pub fn column(&self, place: Place) -> Option<Column> {
        self.columns_at(place).next()
    }

    pub fn columns_at(&self, place: Place) -> impl Iterator<Item = Column> {
        self.columns.iter().filter(move |&&(found, _)| found == place).map(|&(_, column)| column)
    }

    pub fn fit(&self) -> Fit {
        let complete = self.lacking().next().is_none();
        Fit { complete, columns: self.columns.len(), is_split: self.titles.len() > 1 }
    }

    pub fn check(&self, path: &Path) -> Result<(), Diagnostic> {
        let refuse = |message, remedy| Err(Diagnostic::new(path, message, remedy).at_line(self.rows[0].line));
        let names = |group: &[Column]| group.iter().map(|column| column.name()).collect::<Vec<_>>().join(" or ");
        let lacking = self.lacking().map(names).collect::<Vec<_>>().join(", and none for ");
        if !lacking.is_empty() {
            let remedy = match self.near_misses().next() {
                Some((title, remedy)) => format!("The column {} is ignored. {remedy}", quoted(title)),
                None if let Some(too_new) = self.ignored_columns(path).next() => too_new.remedy,
                None => format!("Use a header such as {}, or name yours under [columns].", self.layout.example),
            };
            return refuse(format!("the header has no column for {lacking}"), remedy);
        }
        for &(_, column) in &self.columns {
            if let Some(twin) = column.us_twin().filter(|&twin| self.has(twin)) {
                return refuse(
                    format!("the column {} stands beside {}", twin.name(), column.name()),
                    "Keep one of the two.".into(),
                );
            }
        }
        for pair in self.columns.windows(2) {
            if let [(_, column), (_, next)] = pair
                && column == next
            {
                return refuse(format!("two columns are headed {}", column.name()), "Rename one of them.".into());
            }
        }
        Ok(())
    }

    pub fn ignored_columns(&self, path: &Path) -> impl Iterator<Item = Diagnostic> {
        let misspelt = self.near_misses().map(move |(title, remedy)| {
            Diagnostic::new(path, format!("the column {} is ignored", quoted(title)), remedy)
        });
        let later = self.layout.columns.iter().filter(|column| self.own_headers.contains(column));
        let too_new = later.filter_map(move |column| {
            let title = self
                .titles
                .iter()
                .find(|title| title.key == loose_key(column.name()) && self.column(title.place).is_none())?;
            let remedy = "To have it read, put format = 2 on the config's first line.";
            Some(Diagnostic::new(
                path,
                format!("the column {} is taken for a note of your own", quoted(title.text)),
                remedy,
            ))
        });
        misspelt.chain(too_new).map(|warning| warning.at_line(self.rows[0].line))
    }

    /// A title that cannot be read, and so may be one of ours.
    pub fn uncalculated_title(&self) -> Option<Address> {
        self.rows.iter().find_map(|row| {
            let (place, _) = row.cells.iter().find(|&(_, cell)| cell == Cell::Uncalculated)?;
            Some(Address { line: row.line, place })
        })
    }

    /// Those that a row's WKT may be, to stand for the columns that say where.
    pub fn geometries(&self) -> &'static [Geometry] {
        self.layout.as_layer.map_or(&[], |(geometries, _)| geometries)
    }

    pub fn has(&self, column: Column) -> bool {
        self.columns.iter().any(|&(_, found)| found == column || Some(found) == column.us_twin())
    }

    fn lacking(&self) -> impl Iterator<Item = &'static [Column]> {
        let drawn = self.layout.as_layer.filter(|_| self.has(Column::Wkt));
        drawn
            .map_or(self.layout, |(_, rest)| rest)
            .needs
            .iter()
            .copied()
            .filter(|group| !group.iter().any(|&column| self.has(column)))
    }

    /// Titles that may be meant for a column that the table lacks, each with the remedy.
    fn near_misses(&self) -> impl Iterator<Item = (&str, String)> {
        let is_absent = |column: &&Column| !self.has(**column) && !self.own_headers.contains(column);
        let is_telling = |column: &&Column| !column.has_common_title();
        let absent: Vec<_> =
            self.layout.columns.iter().filter(is_absent).filter(is_telling).map(|column| column.name()).collect();
        let ignored = self.titles.iter().filter(|title| self.column(title.place).is_none());
        let distances = ignored.clone().filter(|title| text::is_distance(title.text)).count();
        // Two distances may be the ends of a stretch, without which a row picks all of its road.
        let may_have_stretches = distances > 1 && absent.contains(&Column::FromKm.name());
        ignored.filter_map(move |title| {
            let stretch = (may_have_stretches && text::is_distance(title.text)).then_some(
                "If it says where a stretch begins or ends, name it under [columns]: each row picks all of its road.",
            );
            Some((title.text, text::hint(title.text, &absent).or(stretch.map(String::from))?))
        })
    }
}

/// The record at `index`, and those that its known titles are merged into. Another merged cell may be a side label
/// that runs down the whole table.
fn header_rows<'a>(sheet: &'a Sheet, index: usize, known: &KnownTitles) -> &'a [Record] {
    let Record { line, cells, .. } = &sheet.records[index];
    let mut last_line = *line;
    for (place, cell) in cells.iter() {
        if let Some(merge) = sheet.merge_from(Address { line: *line, place })
            && known.contains(&loose_key(cell.shown()))
        {
            last_line = last_line.max(merge.last.line);
        }
    }
    let rest = &sheet.records[index..];
    &rest[..rest.partition_point(|record| record.line <= last_line).min(MAX_HEADER_ROWS)]
}

/// The keys of the cells that are merged across several columns, for each of those columns.
fn group_titles(sheet: &Sheet, rows: &[Record]) -> BTreeMap<Place, String> {
    const MAX_GROUP_COLUMNS: Place = 16;
    let mut groups = BTreeMap::new();
    for row in rows {
        for (place, cell) in row.cells.iter().filter(|(_, cell)| cell.text_bytes() <= MAX_CELL_CHARACTERS) {
            if let Some(merge) = sheet.merge_from(Address { line: row.line, place })
                && (place + 1..place + MAX_GROUP_COLUMNS).contains(&merge.last.place)
            {
                let key = loose_key(cell.shown());
                groups.extend((place..=merge.last.place).map(|place| (place, key.clone())));
            }
        }
    }
    groups
}

/// Each column's lowest known title, or else its highest. Under a group such as `from`, `lon` is `from lon`.
fn titles<'a>(rows: &'a [Record], groups: &BTreeMap<Place, String>, known: &KnownTitles) -> Vec<Title<'a>> {
    let mut titles = BTreeMap::new();
    for (place, cell) in rows.iter().flat_map(|row| row.cells.iter()) {
        let text = cell.shown();
        let own_key = loose_key(text);
        let grouped_key = groups.get(&place).map(|group| format!("{group}{own_key}"));
        let key = grouped_key.filter(|key| known.contains(key)).unwrap_or(own_key);
        if !titles.contains_key(&place) || known.contains(&key) {
            titles.insert(place, Title { place, text, key });
        }
    }
    titles.into_values().collect()
}
