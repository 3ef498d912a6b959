//! What is known of each direction of each maintained road.

use super::passes::Pass;
use super::{Storm, TrackId};
use crate::model::ids::{ArcId, IdVec};
use crate::model::units::{Metres, Position, Seconds};
use crate::model::{Duty, LabelId};

/// From the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Treated,
    /// With no word that it was worked.
    Driven,
    /// The fixes allow another way as well.
    Unsure,
    Missed,
}

impl Status {
    pub const ALL: [Self; 4] = [Self::Treated, Self::Driven, Self::Unsure, Self::Missed];

    /// The stable word for scripts, and the message for people.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Treated => ("treated", "status-treated"),
            Self::Driven => ("driven", "status-driven"),
            Self::Unsure => ("unsure", "status-unsure"),
            Self::Missed => ("missed", "status-missed"),
        }
    }
}

pub struct Stretch {
    /// In driving direction.
    pub line: Vec<Position>,
    pub length: Metres,
    pub label: LabelId,
    pub duty: Duty,
    pub status: Status,
    /// In order of time.
    pub passings: Vec<Passing>,
    /// False for the worse direction of a road that one pass covers.
    pub is_needed: bool,
    /// From the start to the first passing that gives it its status, or between two. The time after the last is no wait.
    pub longest_wait: Option<Seconds>,
    pub is_late: bool,
}

#[derive(Clone, Copy)]
pub struct Passing {
    pub truck: TrackId,
    pub time: Seconds,
    pub status: Status,
    /// Its log says that the spreader and the plough were off.
    pub was_idle: bool,
}

impl Stretch {
    /// Those that give it its status.
    pub fn best_passings(&self) -> impl Iterator<Item = &Passing> + Clone {
        self.passings.iter().filter(|passing| passing.status == self.status)
    }

    pub fn first_reached(&self) -> Option<Seconds> {
        self.best_passings().find(|passing| passing.may_have_treated()).map(|passing| passing.time)
    }
}

impl Passing {
    pub fn may_have_treated(&self) -> bool {
        self.status <= Status::Driven && !self.was_idle
    }
}

pub fn stretches(storm: Storm, passes: &IdVec<ArcId, Vec<Pass>>, start: Seconds) -> Vec<Stretch> {
    let (network, mut stretches) = (storm.ground.network, Vec::new());
    for (id, road) in network.roads.entries() {
        let Some(duty) = road.duty else { continue };
        let arcs = id.arcs().into_iter().filter(|&arc| !storm.ground.is_wrong_way(arc));
        let by_segment = Vec::from_iter(arcs.map(|arc| (arc, passings(&passes[arc], road.line.len() - 1))));
        for (arc, own) in &by_segment {
            let other = by_segment.iter().find(|(other, _)| other != arc && duty.either).map(|(_, other)| other);
            let is_needed = |segment: usize| {
                other.is_none_or(|other| {
                    (status(&own[segment]), arc.direction())
                        < (status(&other[own.len() - 1 - segment]), 1 - arc.direction())
                })
            };
            let kind = |segment: usize| {
                (is_needed(segment), Vec::from_iter(own[segment].iter().map(|passing| (passing.truck, passing.status))))
            };
            let (line, segments) = (
                Vec::from_iter(network.line(*arc)),
                Vec::from_iter((0..own.len()).map(|segment| (segment, kind(segment)))),
            );
            for run in segments.chunk_by(|a, b| a.1 == b.1) {
                let (line, passings) = (&line[run[0].0..run[0].0 + run.len() + 1], &own[run[run.len() / 2].0]);
                let stretch = Stretch {
                    line: line.to_vec(),
                    length: Metres::along(line),
                    label: road.label,
                    duty,
                    status: status(passings),
                    passings: passings.clone(),
                    is_needed: is_needed(run[0].0),
                    longest_wait: None,
                    is_late: false,
                };
                stretches.push(with_waits(storm, stretch, start));
            }
        }
    }
    stretches
}

fn status(passings: &[Passing]) -> Status {
    passings.iter().map(|passing| passing.status).min().unwrap_or(Status::Missed)
}

/// For each segment of an arc.
fn passings(passes: &[Pass], segments: usize) -> Vec<Vec<Passing>> {
    /// Two readings that have one truck here within this time mean one passing.
    const SAME_PASSING: Seconds = Seconds(120.0);
    let mut passings = vec![Vec::<Passing>::new(); segments];
    // The sure ones come first, so that they stand.
    for pass in passes.iter().filter(|pass| pass.is_sure).chain(passes.iter().filter(|pass| !pass.is_sure)) {
        let status = match (pass.is_sure, pass.works) {
            (false, _) => Status::Unsure,
            (true, Some(true)) => Status::Treated,
            (true, _) => Status::Driven,
        };
        for (known, &time) in passings[pass.segments.clone()].iter_mut().zip(&pass.times) {
            if pass.is_sure
                || !known.iter().any(|other| other.truck == pass.truck && (other.time - time).0.abs() < SAME_PASSING.0)
            {
                known.push(Passing { truck: pass.truck, time, status, was_idle: pass.works == Some(false) });
            }
        }
    }
    for known in &mut passings {
        known.sort_by(|a, b| a.time.0.total_cmp(&b.time.0));
    }
    passings
}

fn with_waits(storm: Storm, stretch: Stretch, start: Seconds) -> Stretch {
    let (limits, counted) =
        (storm.config.waits(stretch.duty.priority), if storm.config.goal.repeats { usize::MAX } else { 1 });
    let times = stretch
        .best_passings()
        .filter(|passing| passing.status <= Status::Driven)
        .map(|passing| passing.time)
        .take(counted);
    let waits = Vec::from_iter([start].into_iter().chain(times.clone()).zip(times).map(|(before, time)| time - before));
    // The first limit holds from the start, and again after the first pass.
    let is_late =
        waits.iter().enumerate().any(|(index, &wait)| wait > limits[index.saturating_sub(1).min(limits.len() - 1)]);
    Stretch { longest_wait: waits.into_iter().reduce(Seconds::max), is_late, ..stretch }
}
