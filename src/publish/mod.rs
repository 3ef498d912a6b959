//! The output folder: one writer at a time, all of a plan or none of it, and nobody else's files touched.

mod disk;
mod history;
mod manifest;
mod switch;
#[cfg(test)]
mod tests;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use self::disk::Disk;
pub use self::manifest::Content;
use self::manifest::{Claim, Manifest};
use crate::{Diagnostic, Error};

/// The folder, within the output folder, that holds everything but the published files.
const STATE: &str = ".plowplan";

/// An output folder, locked against other runs until this is dropped or the process ends.
pub struct OutputFolder {
    root: PathBuf,
    disk: Disk,
    /// The folders that this run made, deepest first. They go again if it publishes nothing.
    made: Vec<PathBuf>,
    _lock: File,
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
        let lock = File::options().create(true).append(true).open(&path).map_err(Error::writing(&path))?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => return Err(Error::Busy(root.to_owned())),
            Err(TryLockError::Error(source)) => return Err(Error::Write { path, source }),
        }
        let folder = Self { root: root.to_owned(), disk: Disk::default(), made, _lock: lock };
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
        Claim::stake(&self.root, content, names.iter().copied()).map(drop)
    }

    /// Replaces what was published with what `write` puts into an empty folder, and keeps `keep` earlier plans.
    ///
    /// An error means that the folder still holds what it held.
    pub fn publish<T>(
        &mut self,
        content: Content,
        keep: usize,
        write: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let switched = self.stage_and_switch(content, write);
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
        content: Content,
        write: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let staging = self.state(switch::NEW);
        self.disk.create_dir(&staging)?;
        let written = write(&staging)?;
        let manifest = Manifest::seal(&self.disk, &staging, content)?;
        let claim = Claim::stake(&self.root, content, manifest.names())?;
        let warnings = self.set_aside(&claim.edited(&self.root))?;
        self.switch(&claim.files, &manifest)?;
        Ok((written, warnings))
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
        for dir in &self.made {
            let _ = fs::remove_dir(dir);
        }
    }
}
