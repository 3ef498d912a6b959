//! What the solver answers.

use super::previous::OldVehicle;
use super::problem::JobId;
use super::quantities::Ticks;
use crate::ids::{ArcId, DepotId, KindId};

pub struct Solution {
    pub cycles: Vec<Cycle>,
    /// Jobs that break `max_passes` even alone.
    pub unplaced: Vec<JobId>,
    /// Jobs for which the depots have no vehicle left, and the vehicles that would do them.
    pub left_out: Vec<JobId>,
    pub missing: Vec<(DepotId, KindId)>,
    /// Locked vehicles whose routes could not be kept.
    pub broken_locks: Vec<OldVehicle>,
    pub pieces: PieceCounts,
    pub moves: Vec<MoveCount>,
}

/// All that one vehicle does.
pub struct Cycle {
    pub kind: KindId,
    pub depot: DepotId,
    /// The vehicle of the previous plan that it carries on.
    pub old: Option<OldVehicle>,
    /// It is that vehicle's old cycle, which must stay as it is.
    pub is_as_before: bool,
    pub trips: Vec<Trip>,
    pub time: Ticks,
}

pub struct Trip {
    /// From 0. A cycle may skip a number.
    pub shift: u32,
    pub drives: Vec<Drive>,
}

#[derive(Clone, Copy)]
pub struct Drive {
    pub arc: ArcId,
    /// `None` for deadhead.
    pub job: Option<JobId>,
}

impl Cycle {
    pub fn jobs(&self) -> impl Iterator<Item = JobId> {
        self.trips.iter().flat_map(|trip| &trip.drives).filter_map(|drive| drive.job)
    }
}

/// What the exact Roadnet(o) step made of the groups of neighbouring vehicles that it tried.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PieceCounts {
    pub tried: u32,
    pub improved: u32,
    pub proven_tight: u32,
    pub undecided: u32,
}

/// How often the search tried one kind of move, and how often it kept the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MoveCount {
    pub name: &'static str,
    pub tried: u64,
    pub kept: u64,
}
