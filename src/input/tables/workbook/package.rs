//! The zip archive that holds a workbook's parts.

use std::io::{Cursor, Read};

use rustc_hash::FxHashMap;
use zip::ZipArchive;

use super::Fault;
use super::xml::Xml;
use crate::input::tables::limits::{Limit, MAX_UNPACKED_MB};

pub struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    indices: FxHashMap<String, usize>,
    /// Counts a part each time that it is opened, as many sheets can point to one.
    unpacked_bytes: u64,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(Fault::damaged)?;
        let mut indices = FxHashMap::default();
        for (index, name) in archive.file_names().enumerate() {
            indices.insert(part_key(&name.map_err(Fault::damaged)?), index);
        }
        Ok(Self { archive, indices, unpacked_bytes: 0 })
    }

    pub fn has(&self, part: &str) -> bool {
        self.indices.contains_key(&part_key(part))
    }

    pub fn xml(&mut self, part: &str) -> Result<Xml<'_>, Fault> {
        let index = *self.indices.get(&part_key(part)).ok_or_else(|| Fault::damaged(format!("it lacks {part}")))?;
        let file = self.archive.by_index(index).map_err(Fault::damaged)?;
        let stated_bytes = file.size();
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(stated_bytes);
        if self.unpacked_bytes > MAX_UNPACKED_MB << 20 {
            return Err(Limit::Unpacked.into());
        }
        // A part that understates its size is cut short. One byte more lets an honest one reach its checksum.
        Ok(Xml::new(file.take(stated_bytes + 1)))
    }
}

/// Programs differ in the case and the slashes of these names.
fn part_key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}
