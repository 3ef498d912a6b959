//! The keys `language` and `units`.

use std::path::{Path, PathBuf};

use super::section::Entry;
use crate::input::encoding;
use crate::model::language::{Catalogue, Speech, Units};
use crate::model::{Diagnostic, Report};

const MAX_CATALOGUE_MB: u64 = 1;

/// With the authority's own catalogue, if it has one. What is wrong with that goes into the report.
pub fn read(language: Option<Entry>, units: Option<Entry>, report: &mut Report) -> (Speech, Option<PathBuf>) {
    let units = units.and_then(|entry| entry.choice(&[("metric", Units::Metric), ("us", Units::Us)]));
    let named = language.and_then(|entry| Some((entry.text()?, entry)));
    let (catalogue, file) = match named {
        Some((text, entry)) if text.contains(['.', '/', '\\']) => {
            entry.path().map_or((None, None), |path| (own(&path, report), Some(path)))
        }
        Some((tag, entry)) => (Catalogue::shipped(&tag).or_else(|| entry.refuse("is not shipped", remedy())), None),
        None => (None, None),
    };
    (Speech::new(catalogue.unwrap_or_else(Catalogue::english), units.unwrap_or_default()), file)
}

fn remedy() -> String {
    format!("Use one of {}, or the path of a catalogue of your own.", Catalogue::tags().join(", "))
}

fn own(path: &Path, report: &mut Report) -> Option<Catalogue> {
    let bytes = report.accept(encoding::read_file(path, MAX_CATALOGUE_MB))?;
    let decoded = encoding::decode(&bytes, None);
    report.findings.warnings.extend(decoded.doubt(path));
    let (catalogue, flaws) = Catalogue::own(&decoded.text, &path.file_stem().unwrap_or_default().to_string_lossy());
    for flaw in flaws {
        let list = if flaw.is_fatal { &mut report.problems } else { &mut report.findings.warnings };
        list.push(Diagnostic::new(path, flaw.message, flaw.remedy).at_line(flaw.line));
    }
    Some(catalogue)
}
