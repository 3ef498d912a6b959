//! Stage 1: the highways of an OpenStreetMap extract, with their nodes and turn restrictions.

mod cache;
mod collect;
mod extract;
mod fault;
mod pbf;
#[cfg(test)]
mod tests;
mod xml;

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use bzip2::read::MultiBzDecoder;
pub(super) use extract::Extract;
use fault::Fault;
use flate2::read::MultiGzDecoder;
use sha2::{Digest, Sha256};

use crate::input::source::SourceRoads;
use crate::model::Error;

const MAX_FILE_BYTES: u64 = 32 << 30;

/// Reads PBF or XML, plain or compressed, whatever the file is called. With a `cache_dir`, an extract
/// that was read before is not decoded again.
pub fn read(path: &Path, cache_dir: Option<&Path>) -> Result<SourceRoads, Error> {
    Ok(read_cached(path, cache_dir).map_err(|fault| fault.in_file(path))?.interpret(path))
}

fn read_cached(path: &Path, cache_dir: Option<&Path>) -> Result<Extract, Fault> {
    if crate::model::is_layer(path)
        && path.extension().is_some_and(|extension| extension != "zip" && extension != "json")
    {
        return Err(Fault::Layer);
    }
    let format = Format::of(path)?;
    let sha256 = sha256(path)?;
    if let Some(extract) = cache_dir.and_then(|dir| cache::load(dir, &sha256)) {
        return Ok(extract);
    }
    let open = || File::open(path).map(BufReader::new);
    let extract = match format {
        Format::Pbf => pbf::read(path),
        Format::Xml => xml::read(open),
        Format::Gzip => xml::read(|| open().map(MultiGzDecoder::new)),
        Format::Bzip2 => xml::read(|| open().map(MultiBzDecoder::new)),
    }?;
    if !extract.lines.ways.iter().any(|way| extract.lines.segments(way).next().is_some()) {
        return Err(Fault::NoRoads);
    }
    let extract = Extract { sha256, ..extract };
    if let Some(dir) = cache_dir {
        // Without a cache the next run is slower, and nothing else.
        cache::store(dir, &extract).ok();
    }
    Ok(extract)
}

enum Format {
    Pbf,
    Xml,
    Gzip,
    Bzip2,
}

impl Format {
    fn of(path: &Path) -> Result<Self, Fault> {
        let file = File::open(path)?;
        if file.metadata()?.len() > MAX_FILE_BYTES {
            return Err(Fault::TooLarge(format!("the file is larger than {} GB", MAX_FILE_BYTES >> 30)));
        }
        let mut start = Vec::new();
        file.take(256).read_to_end(&mut start)?;
        match start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&start).trim_ascii_start() {
            [] => Err(Fault::Empty),
            [0, 0, ..] => Ok(Self::Pbf),
            [b'<', ..] => Ok(Self::Xml),
            [0x1f, 0x8b, ..] => Ok(Self::Gzip),
            [b'B', b'Z', b'h', ..] => Ok(Self::Bzip2),
            [b'P', b'K', ..] => Err(Fault::Packed("zip")),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Err(Fault::Packed("xz")),
            [b'7', b'z', ..] => Err(Fault::Packed("7z")),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Err(Fault::Packed("zstd")),
            [0xff, 0xe0, ..] => Err(Fault::OtherFormat("o5m")),
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => Err(Fault::OtherFormat("UTF-16 text")),
            [b'{' | b'[', ..] => Err(Fault::OtherFormat("JSON")),
            _ => Err(Fault::NotOsm),
        }
    }
}

/// Of an input with all its parts.
pub fn sha256(path: &Path) -> io::Result<String> {
    let mut file: Box<dyn Read> = Box::new(io::empty());
    for part in crate::input::layer::files_of(path) {
        file = Box::new(file.chain(File::open(part)?));
    }
    let (mut hasher, mut chunk) = (Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut chunk)? {
            0 => return Ok(hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()),
            length => hasher.update(&chunk[..length]),
        }
    }
}
