//! The output folder: one writer at a time, all of a plan or none of it, and nobody else's files touched.

mod approved;
mod claim;
mod disk;
mod edits;
mod gis_files;
mod history;
mod inspect;
mod manifest;
mod patience;
mod switch;
#[cfg(test)]
mod tests;

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use self::claim::Claim;
use self::disk::Disk;
pub use self::inspect::{Difference, FileState, differences};
pub use self::manifest::Content;
use self::manifest::Manifest;
use self::patience::patiently;
pub use self::patience::sync;
use crate::model::{Diagnostic, Error};

/// The folder, within the output folder, that holds everything but the published files.
const STATE: &str = ".plowplan";

/// An output folder, locked against other runs until this is dropped or the process ends.
pub struct OutputFolder {
    root: PathBuf,
    disk: Disk,
    /// The folders that this run made, deepest first. They go again if it publishes nothing.
    made: Vec<PathBuf>,
    /// `None` only while this is dropped.
    lock: Option<File>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Occasion {
    Run,
    Restore,
}

impl OutputFolder {
    /// Takes the lock, and clears up after any run that was cut short.
    pub fn open(root: &Path) -> Result<Self, Error> {
        if root.exists() && !root.is_dir() {
            return Err(Diagnostic::new(root, "is a file, not a folder", "Name a folder for the output.").into());
        }
        let state = root.join(STATE);
        let is_missing = |dir: &&Path| !dir.exists() && !dir.as_os_str().is_empty();
        let made = state.ancestors().take_while(is_missing).map(Path::to_owned).collect();
        fs::create_dir_all(&state).map_err(Error::writing(root))?;
        let path = state.join("lock");
        // Windows does not lock a file that is open only for appending.
        let lock = File::options().read(true).write(true).create(true).truncate(false).open(&path);
        let lock = lock.map_err(Error::writing(&path))?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => return Err(Error::Busy(root.to_owned())),
            Err(TryLockError::Error(source)) => return Err(Error::Write { path, source }),
        }
        let folder = Self { root: root.to_owned(), disk: Disk::default(), made, lock: Some(lock) };
        folder.settle()?;
        Ok(folder)
    }

    /// Where the ingested roads are kept between runs.
    pub fn cache(&self) -> Result<PathBuf, Error> {
        let cache = self.state("cache");
        self.disk.create_dir(&cache)?;
        Ok(cache)
    }

    /// Fails if files of these names could not be published, so that a long search is not wasted.
    pub fn ensure_room(&self, content: Content, names: &[&str]) -> Result<(), Error> {
        self.claim(content, names).map(drop)
    }

    /// Replaces what was published with what `write` puts into an empty folder, and keeps `keep` earlier plans.
    /// A plan that is published once more does not count as an earlier one.
    ///
    /// An error means that the folder still holds what it held.
    pub fn publish<T>(
        &mut self,
        content: Content,
        keep: usize,
        write: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        self.publish_on(Occasion::Run, content, keep, write)
    }

    fn publish_on<T>(
        &mut self,
        occasion: Occasion,
        content: Content,
        keep: usize,
        write: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let switched = self.stage_and_switch(occasion, content, write);
        let tidied = self.settle().and_then(|()| if switched.is_ok() { self.prune(keep) } else { Ok(()) });
        let (written, mut warnings) = switched?;
        self.made.clear();
        if let Err(Error::Write { path, source }) = tidied {
            let message = format!("could not tidy up after publishing: {source}");
            warnings.push(Diagnostic::new(path, message, "The next run will finish the job."));
        }
        Ok((written, warnings))
    }

    fn stage_and_switch<T>(
        &self,
        occasion: Occasion,
        content: Content,
        write: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let staging = self.state(switch::NEW);
        self.disk.create_dir(&staging)?;
        let written = write(&staging)?;
        let manifest = Manifest::seal(&self.disk, &staging, content)?;
        let claim = self.claim(content, &Vec::from_iter(manifest.names()))?;
        let warning = self.set_aside(&claim.edited(&self.root))?;
        // A restore can always be undone by another.
        let forgets_old =
            occasion == Occasion::Run && claim.manifest.as_ref().is_some_and(|old| old.lists_same_plan(&manifest));
        self.switch(&claim.files, &manifest, forgets_old)?;
        Ok((written, Vec::from_iter(warning)))
    }

    /// Fails if another program holds one of the claimed files open, so that it could not be replaced.
    fn claim(&self, content: Content, wanted: &[&str]) -> Result<Claim, Error> {
        let claim = Claim::stake(&self.root, content, wanted)?;
        let mut held = Vec::from_iter(claim.files.iter().map(String::as_str));
        // What is still held after the wait is named below.
        let _ = patiently(|| {
            held.retain(|name| self.disk.is_held_open(&self.root.join(name)));
            if held.is_empty() { Ok(()) } else { Err(ErrorKind::ResourceBusy.into()) }
        });
        let Some((first, others)) = held.split_first() else { return Ok(claim) };
        let mut message = "it is open in another program".to_owned();
        if !others.is_empty() {
            message += &format!(", like {}", others.join(", "));
        }
        Err(Error::Write { path: self.root.join(first), source: io::Error::new(ErrorKind::ResourceBusy, message) })
    }

    fn state(&self, name: &str) -> PathBuf {
        self.root.join(STATE).join(name)
    }
}

impl Drop for OutputFolder {
    fn drop(&mut self) {
        // An empty folder left behind is not worth an error. One that is not empty refuses to go.
        if !self.made.is_empty() {
            let _ = fs::remove_dir_all(self.state("cache"));
            let _ = fs::remove_file(self.state("lock"));
        }
        // On Windows a removed file may stay in its folder until it is closed.
        drop(self.lock.take());
        for dir in &self.made {
            let _ = fs::remove_dir(dir);
        }
    }
}
