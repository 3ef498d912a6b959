//! PBF extracts, decoded block by block in parallel.

mod block;
mod frames;

use std::path::Path;

use block::Contents;
use frames::{Frame, PbfFile};
use osmpbfreader::osmformat::HeaderBlock;
use protobuf::Message;
use rayon::prelude::*;

use super::Extract;
use super::collect::{Highways, Nodes, WantedNodes};
use super::fault::Fault;

/// Ways usually come last, so reading them from the end tells which nodes to keep, and the rest is decoded once.
/// If more highways turn up among the nodes, the file is unsorted and its nodes are read again.
pub fn read(path: &Path) -> Result<Extract, Fault> {
    let (file, frames) = PbfFile::open(path)?;
    let date = check_header(&file.inflate(&frames.header)?)?;
    let mut highways = Highways::default();

    let mut unread = frames.data.as_slice();
    'ways: while !unread.is_empty() {
        let batch = &unread[unread.len().saturating_sub(batch_size())..];
        for contents in decode(&file, batch, None)?.into_iter().rev() {
            if contents.has_nodes {
                break 'ways;
            }
            contents.add_highways_to(&mut highways)?;
            unread = &unread[..unread.len() - 1];
        }
    }

    let ways_at_end = highways.way_count();
    let mut wanted = highways.wanted_nodes();
    let mut nodes = read_nodes(&file, unread, &wanted, |contents| contents.add_highways_to(&mut highways))?;
    if highways.way_count() > ways_at_end {
        wanted = highways.wanted_nodes();
        nodes = read_nodes(&file, unread, &wanted, |_| Ok(()))?;
    }
    highways.finish(&wanted, nodes, date)
}

/// Enough blocks to keep the threads busy, and few enough to hold in memory.
fn batch_size() -> usize {
    8 * rayon::current_num_threads()
}

fn decode(file: &PbfFile, batch: &[Frame], wanted: Option<&WantedNodes>) -> Result<Vec<Contents>, Fault> {
    let blocks: Vec<_> = batch.par_iter().map(|frame| Contents::decode(&file.inflate(frame)?, wanted)).collect();
    blocks.into_iter().collect()
}

fn read_nodes(
    file: &PbfFile,
    frames: &[Frame],
    wanted: &WantedNodes,
    mut take_rest: impl FnMut(Contents) -> Result<(), Fault>,
) -> Result<Nodes, Fault> {
    let mut nodes = Nodes::new(wanted);
    for batch in frames.chunks(batch_size()) {
        for mut contents in decode(file, batch, Some(wanted))? {
            contents.move_nodes_to(&mut nodes);
            take_rest(contents)?;
        }
    }
    Ok(nodes)
}

/// Refuses what cannot be read correctly, and returns the extract's date.
fn check_header(bytes: &[u8]) -> Result<Option<String>, Fault> {
    let header = HeaderBlock::parse_from_bytes(bytes)?;
    for feature in &header.required_features {
        match feature.as_str() {
            "OsmSchema-V0.6" | "DenseNodes" | "LocationsOnWays" => {}
            "HistoricalInformation" => return Err(Fault::History),
            other => return Err(Fault::Damaged(format!("it needs the unknown PBF feature {other:?}"))),
        }
    }
    let time = header.osmosis_replication_timestamp.filter(|&seconds| seconds > 0);
    Ok(time.and_then(|seconds| jiff::Timestamp::from_second(seconds).ok()).map(|time| time.to_string()))
}
