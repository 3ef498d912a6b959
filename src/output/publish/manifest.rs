//! The list of the files that were published, with their checksums.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Component, Path};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::disk::Disk;
use super::patience::sync;
use crate::input::published::Published;
use crate::model::Error;

/// Published and replaced with the files that it lists.
pub const MANIFEST: &str = ".plowplan/manifest.json";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Content {
    Plan,
    Network,
    Check,
    FleetSizes,
    Ranking,
    Review,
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
            // Windows flushes only a file that is open for writing.
            File::options().write(true).open(&path).and_then(|file| sync(&file)).map_err(Error::writing(&path))?;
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

    /// The other files differ from night to night even then, by the run's times and the extract's date.
    pub fn lists_same_plan(&self, other: &Self) -> bool {
        [Published::STEPS, Published::UNSERVED].iter().all(|&name| self.files.get(name) == other.files.get(name))
    }
}

pub fn stays_inside(name: &str) -> bool {
    !name.is_empty() && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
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

pub fn checksum(path: &Path) -> io::Result<u32> {
    let mut sum = flate2::CrcWriter::new(io::sink());
    io::copy(&mut io::BufReader::with_capacity(1 << 16, File::open(path)?), &mut sum)?;
    Ok(sum.crc().sum())
}
