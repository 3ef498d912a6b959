//! Every change that publishing makes to the disk, so that tests can make each one fail in turn.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::patience::{patiently, sync};
use crate::model::{Error, is_in_use};

#[derive(Default)]
pub struct Disk {
    #[cfg(test)]
    pub faults: super::tests::Faults,
}

impl Disk {
    fn change<T>(&self, path: &Path, change: impl FnMut() -> io::Result<T>) -> Result<T, Error> {
        #[cfg(test)]
        self.faults.strike(path).map_err(Error::writing(path))?;
        patiently(change).map_err(Error::writing(path))
    }

    pub fn create_dir(&self, dir: &Path) -> Result<(), Error> {
        if dir.is_dir() { Ok(()) } else { self.change(dir, || fs::create_dir_all(dir)) }
    }

    pub fn create_parent(&self, path: &Path) -> Result<(), Error> {
        path.parent().map_or(Ok(()), |dir| self.create_dir(dir))
    }

    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        self.create_parent(path)?;
        self.change(path, || {
            let mut file = File::create(path)?;
            file.write_all(bytes)?;
            sync(&file)
        })
    }

    /// Gives a file a second name, or a copy where the file system cannot.
    pub fn duplicate(&self, from: &Path, to: &Path) -> Result<(), Error> {
        self.create_parent(to)?;
        self.change(to, || fs::hard_link(from, to).or_else(|_| fs::copy(from, to).map(drop)))
    }

    pub fn rename(&self, from: &Path, to: &Path) -> Result<(), Error> {
        self.create_parent(to)?;
        self.change(to, || fs::rename(from, to))
    }

    /// Makes a symbolic link, and says whether the file system has such things.
    pub fn link(&self, target: &Path, link: &Path) -> Result<bool, Error> {
        #[cfg(test)]
        if self.faults.has_no_links {
            return Ok(false);
        }
        self.change(link, || match symlink(target, link) {
            Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::PermissionDenied) => Ok(false),
            made => made.map(|()| true),
        })
    }

    /// Removes a file, a link or a whole folder, if it is there.
    pub fn remove(&self, path: &Path) -> Result<(), Error> {
        let Ok(found) = path.symlink_metadata() else { return Ok(()) };
        self.change(path, || if found.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) })
    }

    /// Removes the file `name` of `root`, and the folders within `root` that this leaves empty.
    pub fn remove_named(&self, root: &Path, name: &str) -> Result<(), Error> {
        self.remove(&root.join(name))?;
        for dir in Path::new(name).ancestors().skip(1).filter(|dir| !dir.as_os_str().is_empty()) {
            // It fails where the folder holds anything else, which is what is wanted.
            let _ = fs::remove_dir(root.join(dir));
        }
        Ok(())
    }

    /// Whether another program keeps the file from being replaced, as Excel and QGIS do on Windows and its shares.
    pub fn is_held_open(&self, path: &Path) -> bool {
        #[cfg(test)]
        if self.faults.seen_open.iter().any(|name| path.ends_with(name)) {
            return true;
        }
        open_as_if_to_replace(path).is_err_and(|error| is_in_use(&error))
    }

    /// Asks that a folder's entries survive a power cut. Not every system can.
    pub fn flush_dir(&self, dir: &Path) {
        let _ = File::open(dir).and_then(|dir| dir.sync_all());
    }
}

#[cfg(windows)]
fn open_as_if_to_replace(path: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;
    const DELETE: u32 = 0x0001_0000;
    File::options().access_mode(DELETE).open(path)
}

#[cfg(not(windows))]
fn open_as_if_to_replace(path: &Path) -> io::Result<File> {
    File::options().write(true).open(path)
}

#[cfg(unix)]
use std::os::unix::fs::symlink;

#[cfg(not(unix))]
fn symlink(_: &Path, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}
