//! What is kept of earlier plans.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::gis_files::sidecars;
use super::manifest::{Content, MANIFEST, Manifest};
use super::{Difference, FileState, Occasion, OutputFolder};
use crate::model::{Diagnostic, Error};

const HISTORY: &str = "history";

impl OutputFolder {
    /// The folders of the earlier plans, the latest first.
    pub fn history(&self) -> Vec<PathBuf> {
        let numbered = numbered(&self.state(HISTORY)).into_iter().rev();
        numbered.map(|(_, dir)| dir).filter(|dir| dir.join(MANIFEST).exists()).collect()
    }

    /// Publishes a plan of the history again, unless it is damaged. The plan that it replaces joins the history.
    pub fn restore(&mut self, earlier: &Path) -> Result<Vec<Diagnostic>, Error> {
        const REMEDY: &str = "Nothing was restored. Go back to another plan, or copy this one's steps.geojson into \
            the output folder and plan again.";
        let manifest =
            Manifest::read(earlier).ok_or_else(|| Diagnostic::new(earlier.join(MANIFEST), "is damaged", REMEDY))?;
        let (mut warnings, mut damage) = (Vec::new(), Vec::new());
        for Difference { name, state } in manifest.differences(earlier) {
            if state == FileState::SavedAgain {
                warnings.push(Diagnostic::new(earlier.join(name), state.words(), "It is restored as it was saved."));
            } else {
                damage.push(Diagnostic::new(earlier.join(name), state.words(), REMEDY));
            }
        }
        if !damage.is_empty() {
            return Err(Error::Input(damage));
        }
        let copy_plan = |staging: &Path| {
            for name in manifest.names() {
                copy_content(&earlier.join(name), &staging.join(name)).map_err(Error::writing(staging.join(name)))?;
            }
            Ok(())
        };
        let ((), more_warnings) = self.publish_on(Occasion::Restore, Content::Plan, usize::MAX, copy_plan)?;
        Ok([warnings, more_warnings].concat())
    }

    pub(super) fn archive(&self, dir: &Path) -> Result<(), Error> {
        let Some(manifest) = Manifest::read(dir).filter(|manifest| manifest.content == Content::Plan) else {
            return Ok(());
        };
        // These are kept with the edited files.
        for sidecar in manifest.names().flat_map(sidecars) {
            self.disk.remove(&dir.join(sidecar))?;
        }
        self.disk.rename(dir, &next_numbered(&self.state(HISTORY)))
    }

    /// Even here only listed files go, as somebody may have opened an earlier plan and saved something beside it.
    pub(super) fn prune(&self, keep: usize) -> Result<(), Error> {
        for dir in self.history().iter().skip(keep) {
            let manifest = Manifest::read(dir);
            for name in manifest.iter().flat_map(Manifest::names).chain([MANIFEST]) {
                self.disk.remove_named(dir, name)?;
            }
            let _ = fs::remove_dir(dir);
        }
        Ok(())
    }
}

/// Unlike `fs::copy`, it does not pass on a read-only mark, which would keep Windows from replacing the copy.
fn copy_content(from: &Path, to: &Path) -> io::Result<()> {
    if let Some(dir) = to.parent() {
        fs::create_dir_all(dir)?;
    }
    io::copy(&mut File::open(from)?, &mut File::create(to)?).map(drop)
}

/// The entries of `dir` whose names are numbers, in rising order.
pub(super) fn numbered(dir: &Path) -> Vec<(u32, PathBuf)> {
    let entries = fs::read_dir(dir).into_iter().flatten().flatten();
    let mut numbered: Vec<_> =
        entries.filter_map(|entry| Some((entry.file_name().to_str()?.parse().ok()?, entry.path()))).collect();
    numbered.sort();
    numbered
}

pub(super) fn next_numbered(dir: &Path) -> PathBuf {
    dir.join(format!("{:04}", numbered(dir).last().map_or(1, |&(last, _)| u64::from(last) + 1)))
}
