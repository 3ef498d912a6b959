//! The kinds of warning, and warnings gathered by kind so that many can be read at a glance.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Diagnostic;
use super::text::count;
use super::units::Metres;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum WarningKind {
    UnmatchedRow,
    Overruled,
    Tie,
    NoTruck,
    Depot,
    Closed,
    Gap,
    GoesOn,
    Restricted,
    Unread,
    NewerMap,
    Other,
}

impl WarningKind {
    /// The stable word for scripts.
    pub fn code(self) -> &'static str {
        self.words().0
    }

    /// What is counted, and what is said of it.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::UnmatchedRow => ("unmatched_row", "row", "without a matching road"),
            Self::Overruled => ("overruled", "row", "overruled by more specific ones"),
            Self::Tie => ("tie", "row", "in dispute with an equally specific one"),
            Self::NoTruck => ("no_truck", "row", "with roads that no truck can treat"),
            Self::Depot => ("depot", "doubt", "about where depots lie"),
            Self::Closed => ("closed", "group", "of closed roads left out"),
            Self::Gap => ("gap", "gap", "in maintained roads"),
            Self::GoesOn => ("goes_on", "road", "unmaintained beyond a row's way"),
            Self::Restricted => ("restricted", "warning", "about restricted roads"),
            Self::Unread => ("unread_value", "value", "in the map that cannot be read"),
            Self::NewerMap => ("newer_map", "road", "that the plan drives and the newer extract closes"),
            Self::Other => ("other", "warning", "of one kind"),
        }
    }

    /// It follows from the map, and is no fault of the row that maintains the roads around it.
    pub fn is_of_the_map(self) -> bool {
        matches!(self, Self::Closed | Self::Gap)
    }
}

/// Warnings of one kind, those with the most road at stake first. Never empty.
pub struct WarningGroup<'a> {
    pub kind: WarningKind,
    pub warnings: Vec<&'a Diagnostic>,
}

impl<'a> WarningGroup<'a> {
    /// Warnings of no particular kind are alike if they share their file and their remedy.
    pub fn gather(warnings: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<Self> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for warning in warnings {
            let likeness = (warning.kind == WarningKind::Other).then_some((&warning.file, &warning.remedy));
            groups.entry((warning.kind, likeness)).or_default().push(warning);
        }
        let group = |((kind, _), mut warnings): (_, Vec<&'a Diagnostic>)| {
            warnings.sort_by_key(|warning| Reverse(warning.length().map(Metres::millimetres)));
            Self { kind, warnings }
        };
        groups.into_iter().map(group).collect()
    }

    /// Such as `12 gaps in maintained roads, 7.90 km in all`.
    pub fn heading(&self) -> String {
        let (_, noun, rest) = self.kind.words();
        let length = self.warnings.iter().filter_map(|warning| warning.length()).reduce(|a, b| a + b);
        let total = length.map(|length| format!(", {:.2} km in all", length.km())).unwrap_or_default();
        format!("{} {rest}{total}", count(self.warnings.len(), noun))
    }
}
