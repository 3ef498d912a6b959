//! Excel and OpenDocument workbooks. One can hold the roads on one sheet and the depots on another.
//!
//! Both are read here from their XML. The crates that read them unfold shared text, styles and repeated cells before a
//! caller can count them, and do not give the text that an OpenDocument cell shows.

mod number;
mod number_format;
mod ods;
mod package;
mod xlsx;
mod xml;

use std::path::Path;

use package::Package;

use super::cells::Cell;
use super::limits::{Limit, MAX_TITLE_ROWS};
use super::sheet::{Fit, Sheet};
use crate::model::text::quoted;
use crate::model::{Diagnostic, Report};

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of `.xls` files, and of `.xlsx` files with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// What a date shows where a name is read. A spreadsheet makes one of an entry such as 1-2, and its serial number must
/// not pass for a road's.
const DATE: &str = "#DATE";

/// From its text in ISO 8601.
fn date_cell(stored: &str) -> Cell<'_> {
    Cell::Formatted { stored: if stored.is_empty() { DATE } else { stored }, shown: DATE }
}

/// A sheet of a workbook.
struct Tab {
    name: String,
    is_hidden: bool,
    sheet: Sheet,
}

enum Fault {
    Over(Limit),
    Damaged(String),
}

impl Fault {
    fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }

    fn refusal(self, path: &Path) -> Diagnostic {
        match self {
            Self::Over(limit) => limit.refusal(path),
            Self::Damaged(cause) => Diagnostic::new(
                path,
                format!("this is not a readable .xlsx or .ods workbook ({cause:.200})"),
                "Save it again as .xlsx or .ods without a password, or as CSV UTF-8.",
            ),
        }
    }
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Self {
        Self::Over(limit)
    }
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The first visible sheet whose header is complete, or else the one that comes nearest.
pub fn sheet(
    path: &Path,
    bytes: &[u8],
    fit: impl Fn(&Sheet) -> Option<Fit>,
    report: &mut Report,
) -> Result<Sheet, Diagnostic> {
    let mut choice = Choice::default();
    read_tabs(bytes, |tab| choice.consider(fit(&tab.sheet), tab)).map_err(|fault| fault.refusal(path))?;
    Ok(choice.settle(path, report))
}

fn read_tabs(bytes: &[u8], take: impl FnMut(Tab)) -> Result<(), Fault> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Err(Fault::damaged("it is an old .xls file, or has a password"));
    }
    let mut package = Package::open(bytes)?;
    if package.has(ods::CONTENT) { ods::read(&mut package, take) } else { xlsx::read(&mut package, take) }
}

/// The best sheets so far. Only these are kept in memory.
#[derive(Default)]
struct Choice {
    visible: Option<(Fit, Tab)>,
    hidden: Option<(Fit, Tab)>,
    /// The other visible sheets with a complete header.
    passed_over: Vec<String>,
}

impl Choice {
    fn consider(&mut self, fit: Option<Fit>, mut tab: Tab) {
        let Some(fit) = fit else { return };
        if !fit.complete {
            // Enough to say what its header lacks.
            tab.sheet.records.truncate(MAX_TITLE_ROWS + 1);
        }
        match &self.visible {
            _ if tab.is_hidden => {
                if fit.complete && self.hidden.is_none() {
                    self.hidden = Some((fit, tab));
                }
            }
            Some((best, _)) if best.complete && fit.complete => self.passed_over.push(tab.name),
            Some((best, _)) if *best >= fit => {}
            _ => self.visible = Some((fit, tab)),
        }
    }

    fn settle(self, path: &Path, report: &mut Report) -> Sheet {
        let visible_fit = self.visible.as_ref().map(|(fit, _)| *fit).unwrap_or_default();
        if let Some((hidden_fit, hidden)) = self.hidden {
            let name = quoted(&hidden.name);
            // A slip in this year's header must not bring back last year's sheet.
            let has_visible_twin = visible_fit.complete || 2 * visible_fit.columns > hidden_fit.columns;
            if !has_visible_twin {
                let message = format!("the hidden sheet {name} is read, as no visible one has the header");
                report.warn_with_clue(Diagnostic::new(path, message, "Unhide it, and check that it is up to date."));
                return hidden.sheet;
            }
            let message = format!("the hidden sheet {name} is ignored");
            report.warn_with_clue(Diagnostic::new(path, message, "Unhide it if it is meant, or else delete it."));
        }
        let Some((_, chosen)) = self.visible else { return Sheet::default() };
        for other in self.passed_over {
            let message = format!("the sheet {} is read, and {} is ignored", quoted(&chosen.name), quoted(&other));
            report.warn(Diagnostic::new(path, message, "To use both, save each as a file and list the files."));
        }
        chosen.sheet
    }
}
