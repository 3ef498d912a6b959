//! Problems and warnings about the inputs.

use crate::error::Diagnostic;

/// What the planner should know about inputs that can be planned.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// Rows that match no road. `--strict` refuses these.
    pub unmatched_rows: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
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
