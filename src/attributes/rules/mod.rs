//! The rows of the roads tables: which roads each picks, what it sets, and which row wins.

mod index;
mod overruling;
mod precedence;
mod read;
mod read_selector;
mod selector;
mod unmatched;

use std::collections::BTreeSet;
use std::path::Path;

pub use index::RuleIndex;
pub use overruling::Extent;
pub use precedence::{Referee, Verdict};
pub use read::read;
pub use read_selector::SelectorReader;
pub(crate) use read_selector::with_selectors;
pub use selector::{Drawing, End, Feature, RoadSelector, Selector};
pub use unmatched::Explainer;

use super::dead_ends::DeadEnds;
use super::driving::{Pace, Passes};
use super::profile::Profiles;
use crate::input::tables::Row;
use crate::model::ids::{DepotId, IdVec, MethodId, PriorityId, TruckId, id};
use crate::model::{Diagnostic, SourceLine, UTurn, Width, file_name};

id!(RuleId);

/// Sorted by selector, so that the order of rows decides nothing.
pub struct Rules<'a> {
    pub all: IdVec<RuleId, Rule<'a>>,
    /// A row or a cell could not be read, so a road that lacks a value may not really lack it.
    pub incomplete: bool,
}

impl Rules<'_> {
    /// None are looked for unless a row asks.
    pub fn dead_ends(&self, profiles: &Profiles) -> DeadEnds {
        let is_asked = self.all.iter().any(|rule| rule.selector.feature == Some(Feature::DeadEnd));
        if is_asked { DeadEnds::find(profiles) } else { DeadEnds::default() }
    }
}

/// What the rows with one selector say between them.
#[derive(Default)]
pub struct Rule<'a> {
    pub selector: Selector,
    pub rows: Vec<Row<'a>>,
    pub priority: Option<Setting<'a, Upkeep>>,
    pub method: Option<Setting<'a, MethodId>>,
    pub either: Option<Setting<'a, bool>>,
    pub depot: Option<Setting<'a, DepotId>>,
    pub vehicle: Option<Setting<'a, TruckId>>,
    pub passes: Option<Setting<'a, Passes>>,
    pub abreast: Option<Setting<'a, u8>>,
    /// For the driver.
    pub notes: BTreeSet<String>,
    pub spread: Option<Setting<'a, Width>>,
    pub treat: Option<Setting<'a, Pace>>,
    pub deadhead: Option<Setting<'a, Pace>>,
    pub u_turn: Option<Setting<'a, UTurn>>,
}

/// Ordered from the most urgent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Upkeep {
    Class(PriorityId),
    None,
}

#[derive(Clone, Copy)]
pub struct Setting<'a, T> {
    pub value: T,
    pub line: Line<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Line<'a> {
    pub file: &'a Path,
    pub number: u64,
}

impl<'a> Line<'a> {
    pub fn of(row: &Row<'a>) -> Self {
        Self { file: row.file, number: row.line }
    }

    pub fn diagnose(self, message: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.file, message, remedy).at_line(self.number)
    }

    /// How a message about `other` refers to this line.
    pub fn seen_from(self, other: Self) -> String {
        let SourceLine { file, line } = self.into();
        let word = self.diagnose("", "").row_word();
        if self.file == other.file { format!("{word} {line}") } else { format!("{word} {line} of {file}") }
    }
}

impl From<Line<'_>> for SourceLine {
    fn from(line: Line) -> Self {
        Self { file: file_name(line.file), line: line.number }
    }
}
