//! Which files in a folder are ours to replace.

use std::collections::BTreeSet;
use std::path::Path;

use rayon::prelude::*;

use super::gis_files::sidecars;
use super::manifest::{Content, MANIFEST, Manifest};
use crate::input::published::PublishedSummary;
use crate::model::{Diagnostic, Error};

/// The files of an output folder that a new publication will replace or remove.
pub struct Claim {
    pub files: BTreeSet<String>,
    pub manifest: Option<Manifest>,
}

impl Claim {
    /// Fails if something that we did not write stands where one of `wanted` is to go.
    pub fn stake(root: &Path, content: Content, wanted: &[&str]) -> Result<Self, Error> {
        let manifest = Manifest::read(root);
        // A plan may have been copied without its hidden folder, or its manifest damaged.
        let is_unlisted_plan =
            manifest.is_none() && (root.join(MANIFEST).exists() || PublishedSummary::read(root).is_ours());
        let holds_plan = is_unlisted_plan || manifest.as_ref().is_some_and(|old| old.content == Content::Plan);
        if holds_plan && content != Content::Plan {
            return Err(Diagnostic::new(root, "holds a plan", "Name another folder with --out.").into());
        }
        let listed = manifest.iter().flat_map(Manifest::names).chain([MANIFEST]);
        let mut files: BTreeSet<_> = listed.filter(|name| is_plain_file(root, name)).map(str::to_owned).collect();
        let mut obstacles = BTreeSet::new();
        for &name in wanted {
            if is_unlisted_plan && is_plain_file(root, name) {
                files.insert(name.to_owned());
            } else if !files.contains(name) {
                obstacles.extend(obstacle(root, name));
            }
            files.extend(sidecars(name).into_iter().filter(|sidecar| is_plain_file(root, sidecar)));
        }
        if obstacles.is_empty() {
            return Ok(Self { files, manifest });
        }
        let message = "is in the way, and plowplan did not write it";
        let refusal = |name| Diagnostic::new(root.join(name), message, "Move it, or choose another output folder.");
        Err(Error::Input(obstacles.into_iter().map(refusal).collect()))
    }

    /// The claimed files that are not known to be as we wrote them.
    pub fn edited(&self, root: &Path) -> Vec<&str> {
        let is_edited = |name: &&str| {
            let is_intact = self.manifest.as_ref().is_some_and(|manifest| manifest.is_intact(root, name));
            let has_sidecar = sidecars(name).iter().any(|sidecar| self.files.contains(sidecar));
            *name != MANIFEST && (!is_intact || has_sidecar)
        };
        self.files.par_iter().map(String::as_str).filter(is_edited).collect()
    }
}

/// What stands at `name`, or in place of one of its folders.
fn obstacle<'a>(root: &Path, name: &'a str) -> Option<&'a Path> {
    let parts = Path::new(name).ancestors().filter(|part| !part.as_os_str().is_empty());
    let blocks = |part: &&Path| root.join(part).symlink_metadata().is_ok_and(|found| *part == name || !found.is_dir());
    parts.filter(blocks).last()
}

/// A file that is reached through no link.
fn is_plain_file(root: &Path, name: &str) -> bool {
    obstacle(root, name) == Some(Path::new(name))
        && root.join(name).symlink_metadata().is_ok_and(|found| found.is_file())
}
