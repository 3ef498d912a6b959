//! Keeps for good the published files that somebody has changed, before they are replaced.

use std::fs;
use std::path::Path;

use super::history::next_numbered;
use super::{OutputFolder, gis_files};
use crate::model::text::count;
use crate::model::{Diagnostic, Error};

const EDITED: &str = "edited";
/// How far `.plowplan/edited/0001` lies below the output folder.
const DEPTH: usize = 3;

impl OutputFolder {
    pub(super) fn set_aside(&self, names: &[&str]) -> Result<Option<Diagnostic>, Error> {
        let Some((first, others)) = names.split_first() else { return Ok(None) };
        let dir = next_numbered(&self.state(EDITED));
        for name in names {
            self.keep(name, &dir)?;
        }
        let mut message = "may have been edited and is now replaced".to_owned();
        if !others.is_empty() {
            message += &format!(", like {}", count(others.len(), "more file"));
        }
        let remedy = format!("What it held is kept in {}. Save your own work under another name.", dir.display());
        Ok(Some(Diagnostic::new(self.root.join(first), message, remedy)))
    }

    fn keep(&self, name: &str, dir: &Path) -> Result<(), Error> {
        let (published, kept) = (self.root.join(name), dir.join(name));
        if gis_files::is_project(name)
            && let Ok(project) = fs::read_to_string(&published)
        {
            return self.disk.write(&kept, gis_files::project_moved_down(&project, DEPTH).as_bytes());
        }
        self.disk.duplicate(&published, &kept)
    }
}
