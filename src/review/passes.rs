//! Each drive over each arc, in whole segments.

use std::ops::Range;

use super::matching::{Drive, Run, Visit};
use super::{Storm, TrackId};
use crate::model::ids::{ArcId, IdVec};
use crate::model::units::Seconds;

/// A drive that stops this short of a segment's end has driven it.
const SLACK_M: f64 = 20.0;

#[derive(Clone)]
pub struct Pass {
    pub truck: TrackId,
    /// Counted in the arc's direction.
    pub segments: Range<usize>,
    /// In the middle of each.
    pub times: Vec<Seconds>,
    pub works: Option<bool>,
    pub is_sure: bool,
}

pub fn all(storm: Storm, drives: &IdVec<TrackId, Drive>) -> IdVec<ArcId, Vec<Pass>> {
    let mut passes = IdVec::<ArcId, _>::filled(Vec::new(), 2 * storm.ground.network.roads.len());
    for (truck, drive) in drives.entries() {
        for run in drive.runs.iter().chain(&drive.rivals) {
            for visit in &run.visits {
                passes[visit.arc].extend(of_visit(storm, truck, drive, run, visit));
            }
        }
    }
    passes
}

/// There are several where the spreader is switched on the way.
fn of_visit(storm: Storm, truck: TrackId, drive: &Drive, run: &Run, visit: &Visit) -> Vec<Pass> {
    let mut passes = Vec::<Pass>::new();
    for (segment, ends) in storm.ground.offsets(visit.arc).windows(2).enumerate() {
        let middle = (ends[0] + ends[1]) / 2.0;
        if visit.from > middle.min(ends[0] + SLACK_M) || visit.to < middle.max(ends[1] - SLACK_M) {
            continue;
        }
        let time = run.time_at(&drive.waypoints, visit.along + middle - visit.from);
        let works = storm.tracks[truck].works_at(time);
        match passes.last_mut().filter(|last| last.works == works) {
            Some(last) => {
                last.segments.end += 1;
                last.times.push(time);
            }
            None => passes.push(Pass {
                truck,
                segments: segment..segment + 1,
                times: vec![time],
                works,
                is_sure: visit.is_sure,
            }),
        }
    }
    passes
}
