//! The storm hour by hour, and the trucks' traces.

use std::collections::BTreeSet;

use super::coverage::Stretch;
use super::matching::Drive;
use super::{Storm, TrackId};
use crate::model::ids::IdVec;
use crate::model::units::{Metres, Position, Seconds};

/// A line through a truck's own fixes, for as long as the hour and what it does stay the same.
pub struct Trace {
    pub truck: TrackId,
    pub line: Vec<Position>,
    pub times: [Seconds; 2],
    /// Since the start, from 0.
    pub hour: usize,
    /// Along the roads, where it is on them.
    pub length: Metres,
    pub is_on_the_map: bool,
    pub works: Option<bool>,
}

#[derive(Clone, Default)]
pub struct Hour {
    pub trucks: BTreeSet<TrackId>,
    pub driven: Metres,
    /// Of the maintained roads, in each direction.
    pub first_reached: Metres,
}

pub fn hour_of(time: Seconds, start: Seconds) -> usize {
    (time - start).hours() as usize
}

pub fn traces(storm: Storm, drives: &IdVec<TrackId, Drive>, start: Seconds) -> Vec<Trace> {
    let mut traces = Vec::<Trace>::new();
    for (truck, drive) in drives.entries() {
        let marks = drive.runs.iter().flat_map(|run| run.marks.windows(2));
        let on = marks.map(|pair| ([pair[0].waypoint, pair[1].waypoint], Metres(pair[1].along - pair[0].along), true));
        let off = drive.off_the_map.iter().map(|&ends| (ends, drive.length_off_the_map(ends), false));
        let mut legs = Vec::from_iter(on.chain(off.filter(|(_, length, _)| length.0 > 0.0)));
        legs.sort_by_key(|&(ends, ..)| ends);
        for (ends, length, is_on_the_map) in legs {
            let [from, to] = ends.map(|waypoint| drive.waypoints[waypoint]);
            let (hour, works) = (hour_of(from.left, start), storm.tracks[truck].works_at(from.left));
            let goes_on = |last: &&mut Trace| {
                (last.truck, last.hour, last.works, last.is_on_the_map, last.times[1])
                    == (truck, hour, works, is_on_the_map, from.arrived)
            };
            match traces.last_mut().filter(goes_on) {
                Some(last) => {
                    last.line.push(to.position);
                    (last.length, last.times[1]) = (last.length + length, to.arrived);
                }
                None => {
                    let (line, times) = (vec![from.position, to.position], [from.left, to.arrived]);
                    traces.push(Trace { truck, line, times, hour, length, is_on_the_map, works });
                }
            }
        }
    }
    traces
}

pub fn hours(traces: &[Trace], stretches: &[Stretch], start: Seconds) -> Vec<Hour> {
    let count = traces.iter().map(|trace| hour_of(trace.times[1], start) + 1).max().unwrap_or(1);
    let mut hours = vec![Hour::default(); count];
    for trace in traces {
        hours[trace.hour].driven += trace.length;
        hours[trace.hour].trucks.extend(trace.is_on_the_map.then_some(trace.truck));
    }
    for stretch in stretches.iter().filter(|stretch| stretch.is_needed) {
        if let Some(time) = stretch.first_reached() {
            hours[hour_of(time, start).min(count - 1)].first_reached += stretch.length;
        }
    }
    hours
}
