//! Finds and decompresses the blocks of a PBF file. `osmpbfreader`'s own iterator panics on a file that is cut short.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use flate2::{Decompress, FlushDecompress, Status};
use osmpbfreader::fileformat::{Blob, BlobHeader};
use protobuf::{Message, UnknownValueRef};

use crate::input::source::osm::fault::Fault;

/// The format itself allows 64 kB.
const MAX_HEADER_BYTES: usize = 1 << 16;
/// Twice what the format allows, as some writers overshoot.
const MAX_BLOCK_BYTES: usize = 64 << 20;

// Fields of `Blob` that are newer than the crate's schema.
const LZ4_FIELD: u32 = 6;
const ZSTD_FIELD: u32 = 7;

/// Where one compressed block lies in the file.
pub struct Frame {
    offset: u64,
    length: usize,
}

pub struct Frames {
    pub header: Frame,
    pub data: Vec<Frame>,
}

pub struct PbfFile(Mutex<File>);

impl PbfFile {
    pub fn open(path: &Path) -> Result<(Self, Frames), Fault> {
        let mut file = File::open(path)?;
        let size = file.metadata()?.len();
        let (mut header, mut data, mut offset) = (None, Vec::new(), 0);
        while offset < size {
            let (kind, frame) = next_frame(&mut file, offset)?;
            offset = frame.offset + frame.length as u64;
            match kind.as_str() {
                "OSMHeader" => _ = header.get_or_insert(frame),
                "OSMData" => data.push(frame),
                // The format lets writers add kinds of their own, but not to ours.
                _ if !kind.starts_with("OS") && !kind.ends_with("Data") => {}
                _ => return Err(Fault::Damaged(format!("a block has the unknown type {kind:?}"))),
            }
        }
        if offset > size {
            return Err(Fault::Truncated);
        }
        let header = header.ok_or_else(|| Fault::damaged("it has no header block"))?;
        Ok((Self(Mutex::new(file)), Frames { header, data }))
    }

    pub fn inflate(&self, frame: &Frame) -> Result<Vec<u8>, Fault> {
        let bytes = read_at(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), frame.offset, frame.length)?;
        let mut blob = Blob::parse_from_bytes(&bytes)?;
        if let Some(raw) = blob.raw.take() {
            return Ok(raw);
        }
        let size = block_size(blob.raw_size.unwrap_or(MAX_BLOCK_BYTES as i32))?;
        let damaged = || Fault::Damaged(format!("the block at byte {} does not decompress", frame.offset));
        if let Some(zlib) = &blob.zlib_data {
            let mut block = Vec::with_capacity(size + 1);
            match Decompress::new(true).decompress_vec(zlib, &mut block, FlushDecompress::Finish) {
                Ok(Status::StreamEnd) => Ok(block),
                _ => Err(damaged()),
            }
        } else if let Some(UnknownValueRef::LengthDelimited(lz4)) = blob.unknown_fields().get(LZ4_FIELD) {
            lz4_flex::block::decompress(lz4, size).map_err(|_| damaged())
        } else if blob.unknown_fields().get(ZSTD_FIELD).is_some() {
            Err(Fault::Compression("zstd"))
        } else if blob.has_lzma_data() {
            Err(Fault::Compression("lzma"))
        } else if blob.has_OBSOLETE_bzip2_data() {
            Err(Fault::Compression("bzip2"))
        } else {
            Err(damaged())
        }
    }
}

fn next_frame(file: &mut File, offset: u64) -> Result<(String, Frame), Fault> {
    let length = read_at(file, offset, 4)?.into_iter().fold(0, |length, byte| length << 8 | usize::from(byte));
    if length > MAX_HEADER_BYTES {
        return Err(Fault::Damaged(format!("no block starts at byte {offset}")));
    }
    let mut header = BlobHeader::parse_from_bytes(&read_at(file, offset + 4, length)?)?;
    Ok((header.take_type_(), Frame { offset: offset + 4 + length as u64, length: block_size(header.datasize())? }))
}

fn block_size(stated: i32) -> Result<usize, Fault> {
    usize::try_from(stated).ok().filter(|&size| size <= MAX_BLOCK_BYTES).ok_or_else(|| {
        Fault::Damaged(format!("a block claims {stated} bytes, and the limit is {} MB", MAX_BLOCK_BYTES >> 20))
    })
}

fn read_at(file: &mut File, offset: u64, length: usize) -> Result<Vec<u8>, Fault> {
    let mut bytes = vec![0; length];
    file.seek(SeekFrom::Start(offset))?;
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}
