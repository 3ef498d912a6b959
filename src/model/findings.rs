//! Problems and warnings about the inputs.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::Diagnostic;
use super::text::count;
use super::units::{Metres, Position};

/// What the planner should know about inputs that can be planned.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Rows that match no road. `--strict` refuses these.
    pub unmatched_rows: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// A place in a layer that the planner should look at on the map.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub kind: DoubtKind,
    /// The file's name, without its folder. For imported routes, the names of the routes.
    pub source: String,
    pub feature: Option<u64>,
    pub line: Vec<Position>,
}

impl Doubt {
    pub fn new(kind: DoubtKind, file: &Path, feature: u64, line: Vec<Position>) -> Self {
        Self { kind, source: file_name(file), feature: Some(feature), line }
    }
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DoubtKind {
    Unmatched,
    NearMiss,
    CutOff,
    NotTreated,
    CoveredTwice,
}

impl DoubtKind {
    pub const ALL: [Self; 5] = [Self::Unmatched, Self::NearMiss, Self::CutOff, Self::NotTreated, Self::CoveredTwice];

    /// The stable word for scripts, and the message for people.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Unmatched => ("unmatched", "doubt-unmatched"),
            Self::NearMiss => ("near_miss", "doubt-near-miss"),
            Self::CutOff => ("cut_off", "doubt-cut-off"),
            Self::NotTreated => ("not_treated", "doubt-not-treated"),
            Self::CoveredTwice => ("covered_twice", "doubt-covered-twice"),
        }
    }
}

/// How much of some lines lies on roads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Share {
    pub length: Metres,
    pub astray: Metres,
}

impl Share {
    pub fn add(&mut self, line: &[Position], astray: &[Vec<Position>]) {
        self.length += Metres::along(line);
        self.astray += astray.iter().map(|part| Metres::along(part)).sum();
    }

    pub fn percent(self) -> f64 {
        if self.length.0 > 0.0 { (100.0 * (1.0 - self.astray.0 / self.length.0)).max(0.0) } else { 100.0 }
    }
}

/// One slip in a layer shows in hundreds of features. So of those with one file and one remedy, only the first stays.
pub fn fold_features(diagnostics: &mut Vec<Diagnostic>) {
    let (mut firsts, mut kept) = (FxHashMap::default(), Vec::<(Diagnostic, usize)>::new());
    for diagnostic in diagnostics.drain(..) {
        let is_feature = diagnostic.line.is_some() && super::is_layer(&diagnostic.file);
        let first = if is_feature {
            *firsts.entry((diagnostic.file.clone(), diagnostic.remedy.clone())).or_insert(kept.len())
        } else {
            kept.len()
        };
        match kept.get_mut(first) {
            Some((_, more)) => *more += 1,
            None => kept.push((diagnostic, 0)),
        }
    }
    for (mut diagnostic, more) in kept {
        if more > 0 {
            diagnostic.message += &format!(", and likewise for {}", count(more, "more feature"));
        }
        diagnostics.push(diagnostic);
    }
}

/// Gathers what is wrong with the inputs, so that one run reports all of it.
#[derive(Default)]
pub struct Report {
    pub problems: Vec<Diagnostic>,
    pub findings: Findings,
    /// The warnings that may explain a problem in the same file.
    clues: Vec<Diagnostic>,
}

impl Report {
    pub fn refuse(&mut self, problem: Diagnostic) {
        self.problems.push(problem);
    }

    /// The value, or else `None` with the problem noted.
    pub fn accept<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|problem| self.refuse(problem)).ok()
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.findings.warnings.push(warning);
    }

    /// A warning that is also shown if its file is refused, as it may be the cause.
    pub fn warn_with_clue(&mut self, warning: Diagnostic) {
        self.clues.push(warning.clone());
        self.warn(warning);
    }

    /// Rows that match nothing come along, so that one round of edits mends everything.
    pub fn into_problems(mut self) -> Vec<Diagnostic> {
        self.clues.retain(|clue| self.problems.iter().any(|problem| problem.file == clue.file));
        let mut problems = [self.problems, self.clues, self.findings.unmatched_rows].concat();
        problems.sort();
        problems.dedup();
        problems
    }
}
