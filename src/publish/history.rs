//! What is kept of earlier plans.

use std::fs;
use std::path::{Path, PathBuf};

use super::OutputFolder;
use super::manifest::{Content, MANIFEST, Manifest};
use crate::{Diagnostic, Error};

const HISTORY: &str = "history";
const EDITED: &str = "edited";

impl OutputFolder {
    /// The folders of the earlier plans, the latest first.
    pub fn history(&self) -> Vec<PathBuf> {
        let numbered = numbered(&self.state(HISTORY)).into_iter().rev();
        numbered.map(|(_, dir)| dir).filter(|dir| dir.join(MANIFEST).exists()).collect()
    }

    /// Publishes a plan of the history again. The plan that it replaces joins the history.
    pub fn restore(&mut self, earlier: &Path) -> Result<Vec<Diagnostic>, Error> {
        let damaged = |path: &Path| Diagnostic::new(path, "is damaged or missing", "Go back to another plan.");
        let manifest = Manifest::read(earlier).ok_or_else(|| damaged(&earlier.join(MANIFEST)))?;
        let copy = |staging: &Path| {
            manifest.names().try_for_each(|name| {
                let (from, to) = (earlier.join(name), staging.join(name));
                if !from.is_file() {
                    return Err(damaged(&from).into());
                }
                fs::create_dir_all(to.parent().unwrap_or(staging)).map_err(Error::writing(staging))?;
                fs::copy(from, &to).map(drop).map_err(Error::writing(to))
            })
        };
        self.publish(Content::Plan, usize::MAX, copy).map(|((), warnings)| warnings)
    }

    pub(super) fn archive(&self, dir: &Path) -> Result<(), Error> {
        if Manifest::read(dir).is_some_and(|manifest| manifest.content == Content::Plan) {
            self.disk.rename(dir, &next_numbered(&self.state(HISTORY)))?;
        }
        Ok(())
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

    /// Keeps for good the published files that somebody has changed, before they are replaced.
    pub(super) fn set_aside(&self, names: &[&str]) -> Result<Vec<Diagnostic>, Error> {
        let dir = next_numbered(&self.state(EDITED));
        for name in names {
            self.disk.duplicate(&self.root.join(name), &dir.join(name))?;
        }
        let Some(first) = names.first() else { return Ok(Vec::new()) };
        let others = if names.len() > 1 { format!(", like {} more files,", names.len() - 1) } else { String::new() };
        let message = format!("may have been edited{others} and is now replaced");
        let remedy = format!("What it held is kept in {}. Save your own work under another name.", dir.display());
        Ok(vec![Diagnostic::new(self.root.join(first), message, remedy)])
    }
}

/// The entries of `dir` whose names are numbers, in rising order.
fn numbered(dir: &Path) -> Vec<(u32, PathBuf)> {
    let entries = fs::read_dir(dir).into_iter().flatten().flatten();
    let mut numbered: Vec<_> =
        entries.filter_map(|entry| Some((entry.file_name().to_str()?.parse().ok()?, entry.path()))).collect();
    numbered.sort();
    numbered
}

fn next_numbered(dir: &Path) -> PathBuf {
    dir.join(format!("{:04}", numbered(dir).last().map_or(1, |&(last, _)| u64::from(last) + 1)))
}
