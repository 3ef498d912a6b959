//! Keeps a what-if or an import from replacing the plan that the drivers have.

use std::path::{Component, Path, PathBuf};

use crate::input::config::Conditions;
use crate::input::published::{Published, PublishedSummary};
use crate::model::{Diagnostic, Origin, Provenance, file_name};

/// Where `plan` publishes unless it is told otherwise.
pub fn default_folder(config: &Path) -> PathBuf {
    config.with_file_name("out")
}

/// Where a level is published, beside the main plan.
pub fn level_folder(main: &Path, level: Option<&str>) -> PathBuf {
    let Some(level) = level else { return main.to_owned() };
    let main = if main.file_name().is_some() { main.to_owned() } else { real(main) };
    main.with_file_name(format!("{}-{level}", file_name(&main)))
}

/// What is not given is as it was for the plan in a folder.
pub fn conditions_of(dir: &Path, given: Conditions) -> Conditions {
    let Provenance { level, date, .. } = PublishedSummary::read(dir).provenance;
    Conditions { level: given.level.or(level), date: given.date.or(date.and_then(|date| date.parse().ok())), ..given }
}

/// Fails if writing to `out` would replace a live plan, or add to its files. `live` is one that is known to be.
pub fn protect(config: &Path, out: &Path, live: Option<&Path>) -> Result<(), Diagnostic> {
    let (target, usual) = (real(out), real(&default_folder(config)));
    let is_live = |dir: &Path| {
        // A plan of an earlier version does not say which command made it.
        let is_planned = |(origin, is_imported): (Option<Origin>, bool)| match origin {
            Some(origin) => origin == Origin::Plan,
            None => dir == usual && !is_imported,
        };
        live.is_some_and(|live| real(live) == dir) || Published::origin(dir).is_some_and(is_planned)
    };
    let is_own_part =
        |dir: &Path| ["cab", "drivers", ".plowplan"].iter().any(|part| target.starts_with(dir.join(part)));
    let message = match target.ancestors().find(|dir| (*dir == target || is_own_part(dir)) && is_live(dir)) {
        Some(dir) if dir == target => "holds the live plan",
        Some(_) => "is a part of the live plan",
        None => return Ok(()),
    };
    Err(Diagnostic::new(out, message, "Name another folder with --out, so that it is left alone."))
}

/// Where a path leads, through links and through folders that are yet to be made.
fn real(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for part in Path::new(".").join(path).components() {
        match part {
            Component::ParentDir => _ = real.pop(),
            part => real.push(part),
        }
        real = real.canonicalize().unwrap_or(real);
    }
    real
}
