//! Replaces many files in one step.
//!
//! A rename replaces one file at once, and a plan has dozens, in a folder that may hold other people's too. So for a
//! moment each name becomes a link through `.plowplan/current`, which points at a copy of the old plan. One rename
//! points `current` at the new plan, and then each link becomes an ordinary file again. Wherever the process dies,
//! the names read as the whole of one plan.
//!
//! A file system without links gets the files one by one, and the next run completes a switch that was cut short.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::manifest::{MANIFEST, Manifest, stays_inside};
use super::{OutputFolder, STATE};
use crate::Error;

pub const NEW: &str = "new";
const OLD: &str = "old";
const CURRENT: &str = "current";
const JOURNAL: &str = "switch.json";
const SCRATCH: &str = "scratch";

/// A switch in progress.
#[derive(Serialize, Deserialize)]
struct Journal {
    names: BTreeSet<String>,
    uses_links: bool,
}

impl OutputFolder {
    /// The last thing that this does, if it succeeds, is to make the staged files the published ones.
    pub(super) fn switch(&self, old: &BTreeSet<String>, new: &Manifest) -> Result<(), Error> {
        for name in old {
            self.disk.duplicate(&self.root.join(name), &self.state(OLD).join(name))?;
        }
        let uses_links = self.disk.link(Path::new(OLD), &self.state(CURRENT))?;
        let names = old.iter().map(String::as_str).chain(new.names()).chain([MANIFEST]).map(str::to_owned).collect();
        let journal = Journal { names, uses_links };
        let text = serde_json::to_vec(&journal).expect("it holds only text");
        self.replace(&self.state(JOURNAL), |scratch| self.disk.write(scratch, &text))?;
        self.disk.flush_dir(&self.root.join(STATE));
        if uses_links {
            for name in &journal.names {
                self.replace(&self.root.join(name), |scratch| self.disk.link(&link_target(name), scratch).map(drop))?;
            }
            self.disk.flush_dir(&self.root);
            self.replace(&self.state(CURRENT), |scratch| self.disk.link(Path::new(NEW), scratch).map(drop))?;
            self.disk.flush_dir(&self.root.join(STATE));
        }
        Ok(())
    }

    /// Makes ordinary files of whichever plan is current, and clears the rest away. It can be cut short and run again.
    pub(super) fn settle(&self) -> Result<(), Error> {
        let journal = fs::read(self.state(JOURNAL)).ok().and_then(|text| serde_json::from_slice(&text).ok());
        if let Some(Journal { names, uses_links }) = journal {
            let current = self.state(if uses_links { CURRENT } else { NEW });
            for name in names.iter().filter(|name| stays_inside(name)) {
                let (published, source) = (self.root.join(name), current.join(name));
                if uses_links && !fs::read_link(&published).is_ok_and(|target| target == link_target(name)) {
                    continue;
                }
                if source.is_file() {
                    self.replace(&published, |scratch| self.disk.duplicate(&source, scratch))?;
                } else {
                    self.disk.remove_named(&self.root, name)?;
                }
            }
            self.disk.flush_dir(&self.root);
            if !uses_links || fs::read_link(&current).is_ok_and(|target| target == Path::new(NEW)) {
                self.archive(&self.state(OLD))?;
            }
        }
        [JOURNAL, CURRENT, NEW, OLD, SCRATCH].into_iter().try_for_each(|name| self.disk.remove(&self.state(name)))
    }

    /// Puts what `make` creates in the place of `path`, in one step.
    fn replace(&self, path: &Path, make: impl FnOnce(&Path) -> Result<(), Error>) -> Result<(), Error> {
        let scratch = self.state(SCRATCH);
        self.disk.remove(&scratch)?;
        make(&scratch)?;
        self.disk.rename(&scratch, path)
    }
}

/// Relative, so that it holds when the folder is moved.
fn link_target(name: &str) -> PathBuf {
    let up = name.matches('/').map(|_| "..");
    up.chain([STATE, CURRENT, name]).collect()
}
