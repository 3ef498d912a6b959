//! Replaces many files in one step.
//!
//! A rename replaces one file at once, and a plan has dozens, in a folder that may hold other people's too. So for a
//! moment each name becomes a link through `.plowplan/current`, which points at a copy of the old plan. One rename
//! points `current` at the new plan, and then each link becomes an ordinary file again. Wherever the process dies,
//! the names read as the whole of one plan.
//!
//! A file system without links gets the files one by one. If one of them cannot be replaced, the others are put back:
//! at once, or by the next run if the process died.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::manifest::{MANIFEST, Manifest, checksum, stays_inside};
use super::{OutputFolder, STATE};
use crate::model::Error;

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
    #[serde(default)]
    progress: Progress,
    /// The old plan does not join the history.
    #[serde(default)]
    forgets_old: bool,
}

/// How far a switch without links has come.
#[derive(Default, PartialEq, Eq, Serialize, Deserialize)]
enum Progress {
    /// Not every new file is in place, so the old plan is still the current one.
    Tentative,
    Done,
    /// The new plan is current, but may not be all in place. Journals of version 0.1.0 mean this.
    #[default]
    Promised,
}

impl OutputFolder {
    /// The last thing that this does, if it succeeds, is to make the staged files the published ones.
    pub(super) fn switch(&self, old: &BTreeSet<String>, new: &Manifest, forgets_old: bool) -> Result<(), Error> {
        for name in old {
            self.disk.duplicate(&self.root.join(name), &self.state(OLD).join(name))?;
        }
        let uses_links = self.disk.link(Path::new(OLD), &self.state(CURRENT))?;
        let names = old.iter().map(String::as_str).chain(new.names()).chain([MANIFEST]).map(str::to_owned).collect();
        let journal = Journal { names, uses_links, progress: Progress::Tentative, forgets_old };
        self.record(&journal)?;
        if !uses_links {
            self.take_files_from(&self.state(NEW), &journal)?;
            return self.record(&Journal { progress: Progress::Done, ..journal });
        }
        for name in &journal.names {
            self.replace(&self.root.join(name), |scratch| self.disk.link(&link_target(name), scratch).map(drop))?;
        }
        self.disk.flush_dir(&self.root);
        self.replace(&self.state(CURRENT), |scratch| self.disk.link(Path::new(NEW), scratch).map(drop))?;
        self.disk.flush_dir(&self.root.join(STATE));
        Ok(())
    }

    /// Makes ordinary files of whichever plan is current, and clears the rest away. It can be cut short and run again.
    pub(super) fn settle(&self) -> Result<(), Error> {
        let text = fs::read(self.state(JOURNAL)).unwrap_or_default();
        if let Ok(journal) = serde_json::from_slice::<Journal>(&text) {
            let has_switched = if journal.uses_links {
                fs::read_link(self.state(CURRENT)).is_ok_and(|target| target == Path::new(NEW))
            } else {
                journal.progress != Progress::Tentative
            };
            if journal.progress != Progress::Done {
                self.take_files_from(&self.state(if has_switched { NEW } else { OLD }), &journal)?;
            }
            if has_switched && !journal.forgets_old {
                self.archive(&self.state(OLD))?;
            }
        }
        for name in [JOURNAL, CURRENT, NEW, OLD, SCRATCH] {
            self.disk.remove(&self.state(name))?;
        }
        Ok(())
    }

    /// Makes each of the journal's names the file that it is in `plan`, or removes it if `plan` has none.
    fn take_files_from(&self, plan: &Path, journal: &Journal) -> Result<(), Error> {
        for name in journal.names.iter().filter(|name| stays_inside(name)) {
            let (published, source) = (self.root.join(name), plan.join(name));
            let is_settled = if journal.uses_links {
                !fs::read_link(&published).is_ok_and(|target| target == link_target(name))
            } else {
                have_same_content(&published, &source)
            };
            if is_settled {
                continue;
            }
            if source.is_file() {
                self.replace(&published, |scratch| self.disk.duplicate(&source, scratch))?;
            } else {
                self.disk.remove_named(&self.root, name)?;
            }
        }
        self.disk.flush_dir(&self.root);
        Ok(())
    }

    fn record(&self, journal: &Journal) -> Result<(), Error> {
        let text = serde_json::to_vec(journal).expect("it holds only text and flags");
        self.replace(&self.state(JOURNAL), |scratch| self.disk.write(scratch, &text))?;
        self.disk.flush_dir(&self.root.join(STATE));
        Ok(())
    }

    /// Puts what `make` creates in the place of `path`, in one step.
    fn replace(&self, path: &Path, make: impl FnOnce(&Path) -> Result<(), Error>) -> Result<(), Error> {
        let scratch = self.state(SCRATCH);
        self.disk.remove(&scratch)?;
        make(&scratch)?;
        self.disk.rename(&scratch, path)
    }
}

fn have_same_content(one: &Path, other: &Path) -> bool {
    matches!((checksum(one), checksum(other)), (Ok(one), Ok(other)) if one == other)
}

/// Relative, so that it holds when the folder is moved.
fn link_target(name: &str) -> PathBuf {
    let up = name.matches('/').map(|_| "..");
    up.chain([STATE, CURRENT, name]).collect()
}
