//! The edited table, which waits beside the planner's own until it has been proved.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::model::{Diagnostic, Error, file_name};
use crate::output::publish::sync;

const COPIES: &str = "copies";

pub struct Draft<'a> {
    table: &'a Path,
    /// Where a link leads, as the link itself is to stay.
    target: PathBuf,
    file: NamedTempFile,
}

impl<'a> Draft<'a> {
    pub fn write(table: &'a Path, bytes: &[u8]) -> Result<Self, Error> {
        let create = || {
            let target = table.canonicalize()?;
            ensure_closed(&target)?;
            let mut file = tempfile::Builder::new().prefix(".draft-").tempfile_in(target.with_file_name(""))?;
            file.write_all(bytes)?;
            sync(file.as_file())?;
            // Some network shares have no permissions to set.
            let _ = file.as_file().set_permissions(target.metadata()?.permissions());
            Ok(Self { table, target, file })
        };
        create().map_err(Error::writing(table))
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    /// Speaks of the table in place of the draft.
    pub fn of_table(&self, problem: Diagnostic) -> Diagnostic {
        let message = problem.message.replace(&file_name(self.path()), &file_name(self.table));
        let file = if problem.file == self.path() { self.table.to_owned() } else { problem.file };
        Diagnostic { file, message, ..problem }
    }

    /// Why the draft is refused.
    pub fn explain(&self, error: Error) -> Error {
        let Error::Input(problems) = error else { return error };
        let explain = |problem| {
            let problem = self.of_table(problem);
            Diagnostic { message: format!("nothing was changed, because {}", problem.message), ..problem }
        };
        Error::Input(problems.into_iter().map(explain).collect())
    }

    /// Takes the table's place in one step, and returns where the `original` is kept.
    pub fn replace(self, original: &[u8]) -> Result<PathBuf, Error> {
        let _lock = lock(&self.target)?;
        let is_unchanged = ensure_closed(&self.target).and_then(|()| Ok(fs::read(&self.target)? == original));
        if !is_unchanged.map_err(Error::writing(self.table))? {
            let message = "the table was saved again meanwhile, so nothing was changed";
            return Err(Diagnostic::new(self.table, message, "Try again.").into());
        }
        let copy = keep_copy(self.table, original)?;
        self.file.persist(&self.target).map_err(|failure| Error::writing(self.table)(failure.error))?;
        Ok(copy)
    }
}

/// Of two runs that read the same table, the second then finds it changed.
fn lock(table: &Path) -> Result<File, Error> {
    let path = table.with_file_name(".plowplan-set.lock");
    let file = File::options().read(true).write(true).create(true).truncate(false).open(&path);
    file.and_then(|file| file.lock().map(|()| file)).map_err(Error::writing(&path))
}

/// A spreadsheet that has the table open would save its own rows over the new ones.
fn ensure_closed(table: &Path) -> io::Result<()> {
    let name = file_name(table);
    for (lock, program) in [(format!(".~lock.{name}#"), "LibreOffice"), (format!("~${name}"), "Excel")] {
        if table.with_file_name(&lock).exists() {
            let message = format!("the table is open in {program} (if it is not, delete the file {lock} beside it)");
            return Err(io::Error::new(ErrorKind::ResourceBusy, message));
        }
    }
    // On Windows, Excel leaves no such file for a CSV table, but lets nobody else write to it.
    File::options().write(true).open(table).map(drop)
}

fn keep_copy(table: &Path, content: &[u8]) -> Result<PathBuf, Error> {
    let folder = table.with_file_name(COPIES);
    fs::create_dir_all(&folder).map_err(Error::writing(&folder))?;
    let entries = fs::read_dir(&folder).map_err(Error::writing(&folder))?.flatten();
    let last = entries.filter_map(|entry| entry.file_name().to_str()?.split_once('-')?.0.parse::<u32>().ok()).max();
    let copy = folder.join(format!("{:04}-{}", u64::from(last.unwrap_or(0)) + 1, file_name(table)));
    let write = |mut file: File| file.write_all(content).and_then(|()| sync(&file));
    File::create_new(&copy).and_then(write).map_err(Error::writing(&copy))?;
    Ok(copy)
}
