//! The approved plan's routes, which no limit on the history removes.

use std::fs;
use std::path::PathBuf;

use super::OutputFolder;
use super::history::{next_numbered, numbered};
use super::manifest::checksum;
use crate::input::published::Published;
use crate::model::{Error, RoadStates};

const APPROVED: &str = "approved";
/// Where a copy is made, so that the approved plan is always a whole one.
const DRAFT: &str = "approving";
/// Beside a plan that `approve` has marked.
const MARK: &str = "marked";

impl OutputFolder {
    /// The approved plan's folder.
    pub fn approved(&self) -> Option<PathBuf> {
        numbered(&self.state(APPROVED)).pop().map(|(_, dir)| dir)
    }

    pub fn has_marked_plan(&self) -> bool {
        self.approved().is_some_and(|dir| dir.join(MARK).exists())
    }

    /// Makes the published plan the approved one, until another is marked.
    pub fn mark_approved(&self) -> Result<(), Error> {
        self.copy_to_approved(true)
    }

    /// The same for a fresh plan, unless one has been marked.
    pub fn approve_by_default(&self) -> Result<(), Error> {
        let summary = |dir: &PathBuf| checksum(&dir.join(Published::SUMMARY)).ok();
        let is_kept = self.approved().is_some_and(|dir| summary(&dir) == summary(&self.root));
        if is_kept || self.has_marked_plan() { Ok(()) } else { self.copy_to_approved(false) }
    }

    /// Copies, as a link would show any later edit of the published files.
    fn copy_to_approved(&self, is_marked: bool) -> Result<(), Error> {
        let (draft, earlier) = (self.state(DRAFT), numbered(&self.state(APPROVED)));
        self.disk.remove(&draft)?;
        for name in Published::FILES.into_iter().chain([RoadStates::FILE]).filter(|name| self.root.join(name).exists())
        {
            let bytes = fs::read(self.root.join(name)).map_err(Error::writing(self.root.join(name)))?;
            self.disk.write(&draft.join(name), &bytes)?;
        }
        if is_marked {
            self.disk.write(&draft.join(MARK), &[])?;
        }
        self.disk.rename(&draft, &next_numbered(&self.state(APPROVED)))?;
        self.disk.flush_dir(&self.state(APPROVED));
        earlier.iter().filter(|(_, dir)| !dir.join(MARK).exists()).try_for_each(|(_, dir)| self.disk.remove(dir))
    }
}
