//! Which files in a folder are ours.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io;
use std::path::{Component, Path};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::disk::Disk;
use crate::plan::PublishedSummary;
use crate::{Diagnostic, Error};

/// Published and replaced with the files that it lists.
pub const MANIFEST: &str = ".plowplan/manifest.json";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Content {
    Plan,
    Network,
}

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub content: Content,
    /// The CRC-32 of each file, by its path within the folder.
    files: BTreeMap<String, u32>,
}

impl Manifest {
    pub fn read(dir: &Path) -> Option<Self> {
        let manifest: Self = serde_json::from_slice(&fs::read(dir.join(MANIFEST)).ok()?).ok()?;
        let is_sound = manifest.names().all(stays_inside);
        is_sound.then_some(manifest)
    }

    /// Flushes the files of `dir` to the disk and writes their manifest beside them.
    pub fn seal(disk: &Disk, dir: &Path, content: Content) -> Result<Self, Error> {
        let mut names = Vec::new();
        list(disk, dir, "", &mut names).map_err(Error::writing(dir))?;
        let seal = |name: String| {
            let path = dir.join(&name);
            File::options().append(true).open(&path).and_then(|file| file.sync_all()).map_err(Error::writing(&path))?;
            Ok((name, checksum(&path).map_err(Error::writing(&path))?))
        };
        let manifest = Self { content, files: names.into_par_iter().map(seal).collect::<Result<_, Error>>()? };
        disk.write(&dir.join(MANIFEST), &serde_json::to_vec_pretty(&manifest).expect("its keys are text"))?;
        Ok(manifest)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.files.keys().map(String::as_str)
    }

    pub fn is_intact(&self, dir: &Path, name: &str) -> bool {
        checksum(&dir.join(name)).is_ok_and(|found| self.files.get(name) == Some(&found))
    }
}

/// The files of an output folder that a new publication will replace or remove.
pub struct Claim {
    pub files: BTreeSet<String>,
    manifest: Option<Manifest>,
}

impl Claim {
    /// Fails if something that we did not write stands where one of `wanted` is to go.
    pub fn stake<'a>(root: &Path, content: Content, wanted: impl Iterator<Item = &'a str>) -> Result<Self, Error> {
        let manifest = Manifest::read(root);
        // A plan may have been copied without its hidden folder, or its manifest damaged.
        let is_unlisted_plan =
            manifest.is_none() && (root.join(MANIFEST).exists() || PublishedSummary::read(root).is_ours());
        let holds_plan = is_unlisted_plan || manifest.as_ref().is_some_and(|old| old.content == Content::Plan);
        if holds_plan && content != Content::Plan {
            return Err(Diagnostic::new(root, "holds a plan", "Write the network's layers to another folder.").into());
        }
        let listed = manifest.iter().flat_map(Manifest::names).chain([MANIFEST]);
        let mut files: BTreeSet<_> = listed.filter(|name| is_plain_file(root, name)).map(str::to_owned).collect();
        let mut obstacles = BTreeSet::new();
        for name in wanted {
            if is_unlisted_plan && is_plain_file(root, name) {
                files.insert(name.to_owned());
            } else if !files.contains(name) {
                obstacles.extend(obstacle(root, name));
            }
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
        let is_edited =
            |name: &&str| *name != MANIFEST && !self.manifest.as_ref().is_some_and(|m| m.is_intact(root, name));
        self.files.par_iter().map(String::as_str).filter(is_edited).collect()
    }
}

pub fn stays_inside(name: &str) -> bool {
    !name.is_empty() && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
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

fn list(disk: &Disk, dir: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    disk.flush_dir(dir);
    for entry in fs::read_dir(dir)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            list(disk, &entry.path(), &format!("{name}/"), names)?;
        } else {
            names.push(name);
        }
    }
    Ok(())
}

fn checksum(path: &Path) -> io::Result<u32> {
    let mut sum = flate2::CrcWriter::new(io::sink());
    io::copy(&mut io::BufReader::with_capacity(1 << 16, File::open(path)?), &mut sum)?;
    Ok(sum.crc().sum())
}
