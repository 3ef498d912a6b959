//! The last extract read, kept in one file so that stale copies cannot pile up.
//!
//! The file is a seal and then the encoded extract. The seal hashes the key together with the rest of the file,
//! so one comparison catches another extract, another version of the program and any damage.

use std::path::Path;
use std::{fs, io};

use sha2::{Digest, Sha256};

use super::Extract;
use crate::input::source::tags::Topic;

const FILE_NAME: &str = "roads.bin";
/// Raise this when `Extract`, or what is read into it, changes.
const LAYOUT: &str = "4";

pub fn load(dir: &Path, sha256: &str) -> Option<Extract> {
    let bytes = fs::read(dir.join(FILE_NAME)).ok()?;
    let (stored_seal, encoded) = bytes.split_first_chunk()?;
    (*stored_seal == seal(sha256, encoded)).then(|| postcard::from_bytes(encoded).ok())?
}

/// Writes in place: a write that is cut short breaks the seal, and leaves no temporary file behind.
pub fn store(dir: &Path, extract: &Extract) -> io::Result<()> {
    let encoded = postcard::to_stdvec(extract).map_err(io::Error::other)?;
    fs::create_dir_all(dir)?;
    let mut file = fs::File::create(dir.join(FILE_NAME))?;
    io::Write::write_all(&mut file, &seal(&extract.sha256, &encoded))?;
    io::Write::write_all(&mut file, &encoded)
}

fn seal(sha256: &str, encoded: &[u8]) -> [u8; 32] {
    let key = [env!("CARGO_PKG_VERSION"), LAYOUT, &Topic::ALL.join(" "), sha256].join("\n");
    Sha256::new().chain_update(key).chain_update(encoded).finalize().into()
}
