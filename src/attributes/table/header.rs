//! Finds a table's header, which may stand below a title, and tells our columns from the planner's own.

use std::path::Path;

use super::{Layout, MAX_TITLE_ROWS, Record};
use crate::config::{Column, Config};
use crate::error::Diagnostic;
use crate::text::{self, fold, quoted};

pub struct Header<'a> {
    pub titles: &'a Record,
    layout: &'a Layout,
    columns: Vec<(usize, Column)>,
}

/// How much a row looks like the header. The greater, the more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    pub complete: bool,
    columns: usize,
    is_split: bool,
}

impl<'a> Header<'a> {
    /// The first row that has the columns needed, or else the one that comes nearest.
    pub fn find(records: &'a [Record], layout: &'a Layout, config: &Config) -> Option<Self> {
        let top = records.iter().take(MAX_TITLE_ROWS + 1).map(|record| Self::read(record, layout, config));
        top.clone().find(|header| header.fit().complete).or_else(|| top.rev().max_by_key(Self::fit))
    }

    /// The config's own headers come first, then our names, then their aliases.
    fn read(titles: &'a Record, layout: &'a Layout, config: &Config) -> Self {
        let own = config.columns.iter().map(|(name, &column)| (name.as_str(), column));
        let ours = layout.columns.iter().map(|&column| (column.name(), column));
        let aliases =
            layout.columns.iter().flat_map(|&column| column.aliases().iter().map(move |&name| (name, column)));
        let folded: Vec<_> = titles.cells.iter().map(|(index, title)| (*index, fold(title))).collect();
        let mut header = Self { titles, layout, columns: Vec::new() };
        for (name, column) in own.chain(ours).chain(aliases) {
            if layout.columns.contains(&column) && !header.has(column) {
                let name = fold(name);
                let found = folded.iter().filter(|(index, title)| *title == name && header.column(*index).is_none());
                header.columns.extend(found.map(|title| (title.0, column)).take(2).collect::<Vec<_>>());
            }
        }
        header
    }

    pub fn column(&self, index: usize) -> Option<Column> {
        self.columns.iter().find(|found| found.0 == index).map(|found| found.1)
    }

    pub fn fit(&self) -> Fit {
        let complete = self.lacking().next().is_none();
        Fit { complete, columns: self.columns.len(), is_split: self.titles.cells.len() > 1 }
    }

    pub fn check(&self, path: &Path) -> Result<(), Diagnostic> {
        let refuse = |message, remedy| Err(Diagnostic::new(path, message, remedy).at_line(self.titles.line));
        let names = |group: &[Column]| group.iter().map(|column| column.name()).collect::<Vec<_>>().join(" or ");
        let lacking = self.lacking().map(names).collect::<Vec<_>>().join(", and none for ");
        if !lacking.is_empty() {
            let remedy = match self.near_misses().next() {
                Some((title, meant)) => format!("For {}, did you mean {meant}?", quoted(title)),
                None => format!("Use a header such as {}, or name yours under [columns].", self.layout.example),
            };
            return refuse(format!("the header has no column for {lacking}"), remedy);
        }
        match self.columns.windows(2).find(|pair| pair[0].1 == pair[1].1) {
            Some(twins) => {
                refuse(format!("two columns are headed {}", twins[0].1.name()), "Rename one of them.".into())
            }
            None => Ok(()),
        }
    }

    pub fn ignored_columns(&self, path: &Path) -> impl Iterator<Item = Diagnostic> {
        self.near_misses().map(move |(title, meant)| {
            let message = format!("the column {} is ignored", quoted(title));
            Diagnostic::new(path, message, format!("Did you mean {meant}?")).at_line(self.titles.line)
        })
    }

    fn has(&self, column: Column) -> bool {
        self.columns.iter().any(|found| found.1 == column)
    }

    fn lacking(&self) -> impl Iterator<Item = &'static [Column]> {
        self.layout.needs.iter().copied().filter(|group| !group.iter().any(|&column| self.has(column)))
    }

    /// Titles that are nearly the name of a column that the table lacks.
    fn near_misses(&self) -> impl Iterator<Item = (&str, &'static str)> {
        let absent = self.layout.columns.iter().filter(|&&column| !self.has(column)).map(|column| column.name());
        let ignored = self.titles.cells.iter().filter(|cell| self.column(cell.0).is_none());
        ignored.filter_map(move |(_, title)| Some((title.as_str(), text::nearest(title, absent.clone())?)))
    }
}
