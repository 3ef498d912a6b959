//! What the solver answers.

use super::previous::OldVehicle;
use super::problem::{JobId, Station};
use super::quantities::{Ticks, WaitFactor};
use crate::model::ids::{ArcId, DepotId, MethodId};
use crate::model::{MoveCount, PieceCounts};

pub struct Solution {
    pub cycles: Vec<Cycle>,
    /// Jobs that break `max_passes` even alone.
    pub impossible: Vec<JobId>,
    /// Jobs for which no vehicle is left, and the home and method of each vehicle that would do them.
    pub unassigned: Vec<JobId>,
    pub missing: Vec<(DepotId, MethodId)>,
    /// Every wait holds when it is multiplied by this.
    pub wait_factor: WaitFactor,
    /// Locked vehicles whose routes could not be kept.
    pub broken_locks: Vec<OldVehicle>,
    pub pieces: PieceCounts,
    pub moves: Vec<MoveCount>,
}

/// All that one vehicle does.
pub struct Cycle {
    pub station: Station,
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
    /// Where it begins. A shift may begin with a trip that only drives to a store.
    pub depot: DepotId,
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
