//! Compares a folder with its manifest.

use std::path::Path;

use rayon::prelude::*;

use super::gis_files;
use super::manifest::{MANIFEST, Manifest};

/// A file that is not as it was published.
#[derive(Debug, PartialEq, Eq)]
pub struct Difference {
    /// Its path within the folder.
    pub name: String,
    pub state: FileState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileState {
    Missing,
    /// Damaged, edited or swapped for another: a checksum cannot tell which.
    Changed,
    /// A project, style or GeoPackage that has changed and still opens. Working in QGIS does that.
    SavedAgain,
}

impl FileState {
    /// What follows the file's name in a sentence.
    pub fn words(self) -> &'static str {
        match self {
            Self::Missing => "is missing",
            Self::Changed => "is not the file that was published",
            Self::SavedAgain => "has been saved again since it was published",
        }
    }
}

/// `None` if the folder has no manifest, as when another program wrote it.
pub fn differences(dir: &Path) -> Option<Vec<Difference>> {
    if !dir.join(MANIFEST).exists() {
        return None;
    }
    Some(match Manifest::read(dir) {
        Some(manifest) => manifest.differences(dir),
        None => vec![Difference { name: MANIFEST.to_owned(), state: FileState::Changed }],
    })
}

impl Manifest {
    pub(super) fn differences(&self, dir: &Path) -> Vec<Difference> {
        let difference = |name: &str| {
            let path = dir.join(name);
            let state = if !path.is_file() {
                FileState::Missing
            } else if gis_files::still_opens(&path) {
                FileState::SavedAgain
            } else {
                FileState::Changed
            };
            Difference { name: name.to_owned(), state }
        };
        let names: Vec<_> = self.names().collect();
        names.into_par_iter().filter(|name| !self.is_intact(dir, name)).map(difference).collect()
    }
}
