//! Keeps a run's times and warnings, and tells whoever is watching.

use std::time::Instant;

use crate::model::{Diagnostic, Findings, StageTime};
use crate::solver::Progress;

/// Follows a run as it happens. `()` watches nothing.
pub trait Observer: Sync {
    /// The run has begun a stage, which has a stable key for scripts and words for people.
    fn begin(&self, _stage: &str, _activity: &str) {}
    fn advance(&self, _search: Progress) {}
    fn warn(&self, _problem: &Diagnostic) {}
}

impl Observer for () {}

#[derive(Clone, Copy)]
pub enum Stage {
    Ingest,
    Attach,
    Contract,
    Decompose,
    Solve,
    Import,
    Logs,
    Review,
    Check,
    Export,
}

impl Stage {
    /// Its name in the summary, and what the terminal says meanwhile.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Ingest => ("ingest", "Reading the extract"),
            Self::Attach => ("attach", "Matching the tables to the roads"),
            Self::Contract => ("contract", "Contracting the network"),
            Self::Decompose => ("decompose", "Decomposing the network"),
            Self::Solve => ("solve", "Planning routes"),
            Self::Import => ("import", "Laying the routes on the roads"),
            Self::Logs => ("logs", "Reading the logs"),
            Self::Review => ("review", "Laying the logs on the roads"),
            Self::Check => ("check", "Replaying the plan"),
            Self::Export => ("export", "Writing the files"),
        }
    }
}

pub struct Journal<'a> {
    observer: &'a dyn Observer,
    started: Instant,
    stages: Vec<(Stage, Instant)>,
    findings: Findings,
}

impl<'a> Journal<'a> {
    pub fn start(observer: &'a dyn Observer) -> Self {
        Self { observer, started: Instant::now(), stages: Vec::new(), findings: Findings::default() }
    }

    pub fn started(&self) -> Instant {
        self.started
    }

    /// Ends the stage before, and begins this one.
    pub fn begin(&mut self, stage: Stage) {
        self.stages.push((stage, Instant::now()));
        let (key, activity) = stage.words();
        self.observer.begin(key, activity);
    }

    pub fn advance(&self, search: Progress) {
        self.observer.advance(search);
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Diagnostic>) {
        self.findings.warnings.extend(warnings.into_iter().inspect(|warning| self.observer.warn(warning)));
    }

    pub fn note(&mut self, findings: Findings) {
        for row in findings.unmatched_rows.iter() {
            self.observer.warn(row);
        }
        self.findings.unmatched_rows.extend(findings.unmatched_rows);
        self.warn(findings.warnings);
    }

    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    /// The stages that have ended.
    pub fn times(&self) -> Vec<StageTime> {
        let time = |pair: &[(Stage, Instant)]| StageTime {
            stage: pair[0].0.words().0.to_owned(),
            seconds: (pair[1].1 - pair[0].1).as_millis() as f64 / 1000.0,
        };
        self.stages.windows(2).map(time).collect()
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        [self.findings.unmatched_rows, self.findings.warnings].concat()
    }
}
