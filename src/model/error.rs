//! What goes wrong, and where.

use std::fmt;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::WarningKind;
use super::units::{Metres, Position};

/// A problem in a user's file: where it is, what it is and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file that holds the problem.
    pub file: PathBuf,
    /// The line or spreadsheet row, from 1, or the number of a layer's feature.
    pub line: Option<u64>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub remedy: String,
    pub(crate) kind: WarningKind,
    /// The road at stake. A whole number, so that diagnostics can be sorted.
    pub(crate) millimetres: Option<u64>,
    /// Where to look on the map.
    pub(crate) place: Option<Position>,
}

impl Diagnostic {
    pub(crate) fn new(file: impl AsRef<Path>, message: impl Into<String>, remedy: impl Into<String>) -> Self {
        let (file, message, remedy) = (file.as_ref().to_owned(), message.into(), remedy.into());
        Self { file, line: None, message, remedy, kind: WarningKind::Other, millimetres: None, place: None }
    }

    pub(crate) fn unreadable(file: &Path, error: &std::io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound => {
                Self::new(file, "no such file", "Check its name. Paths in a config are relative to the config.")
            }
            _ if is_in_use(error) => Self::new(file, format!("cannot be read: {error}"), CLOSE_IT),
            _ => Self::new(file, format!("cannot be read: {error}"), "Check that it is a file that you may read."),
        }
    }

    /// What its `line` counts.
    pub(crate) fn row_word(&self) -> &'static str {
        let is_plain_json = self.file.extension().is_some_and(|extension| extension == "json");
        if super::is_layer(&self.file) && !is_plain_json { "feature" } else { "line" }
    }

    pub(crate) fn at_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn of_kind(self, kind: WarningKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn concerning(self, length: Metres) -> Self {
        Self { millimetres: Some(length.millimetres()), ..self }
    }

    pub(crate) fn at_place(self, place: Position) -> Self {
        Self { place: Some(place), ..self }
    }

    pub(crate) fn length(&self) -> Option<Metres> {
        self.millimetres.map(|millimetres| Metres(millimetres as f64 / 1000.0))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        if let Some(line) = self.line {
            write!(f, ", {} {line}", self.row_word())?;
        }
        write!(f, ": {}. {}", self.message, self.remedy)
    }
}

/// Why a command stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is wrong. Holds every problem found.
    #[error("{}", lines(.0))]
    Input(Vec<Diagnostic>),
    /// A plan does not meet what was asked of it: a published one breaks a rule, or a strict run leaves something out.
    #[error("{}", lines(.0))]
    Rejected(Vec<Diagnostic>),
    /// Another run is writing to this folder.
    #[error("{}: another run of plowplan is using this folder. Wait for it to end, or choose another folder.", .0.display())]
    Busy(PathBuf),
    /// The system would not start the worker threads.
    #[error("could not start the worker threads: {0}. Ask for fewer threads.")]
    Threads(String),
    /// The new plan failed its own check and was not published. Holds the broken rules.
    #[error("the new plan breaks the rules and was not published:\n{}\nThis is a fault in plowplan. Please report it, and try another seed meanwhile.", lines(.0))]
    InvalidPlan(Vec<String>),
    /// A file or folder could not be written.
    #[error("{}: {source}. {}", path.display(), write_remedy(source))]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
}

impl Error {
    /// For `map_err`: names the path that could not be written.
    pub(crate) fn writing(path: impl AsRef<Path>) -> impl FnOnce(std::io::Error) -> Self {
        move |source| Self::Write { path: path.as_ref().to_owned(), source }
    }
}

/// Whether the system refused because another program has the file open.
pub(crate) fn is_in_use(error: &std::io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    error.kind() == ErrorKind::ResourceBusy
        || (cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION)))
}

const CLOSE_IT: &str = "Close it in the program that has it open, and run again.";

fn write_remedy(error: &std::io::Error) -> &'static str {
    match error.kind() {
        _ if is_in_use(error) => CLOSE_IT,
        // Windows says this too of a file that cannot be replaced because it is open.
        ErrorKind::PermissionDenied => "Check its permissions and its folder's, and close it if a program has it open.",
        _ => "Check the folder's permissions and free space.",
    }
}

fn lines(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

impl From<Diagnostic> for Error {
    fn from(problem: Diagnostic) -> Self {
        Self::Input(vec![problem])
    }
}
