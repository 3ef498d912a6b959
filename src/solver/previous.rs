//! The plan that a run starts from, in terms of today's jobs.

use super::problem::{JobId, Station};
use super::quantities::{Ticks, WaitFactor};
use crate::model::ids::{DepotId, IdVec, id};

id!(
    /// A vehicle of the previous plan.
    OldVehicle
);

pub struct Previous {
    pub vehicles: IdVec<OldVehicle, OldRoute>,
    /// The vehicle that did each job.
    pub homes: IdVec<JobId, Option<OldVehicle>>,
    /// The jobs that it left out. Sorted.
    pub left_out: Vec<JobId>,
    pub rules_changed: bool,
    /// The number of some trucks, or the room at some depot, has changed.
    pub fleet_changed: bool,
    /// Some road that it left out has another duty, or is gone.
    pub left_out_changed: bool,
    pub wait_factor: Option<WaitFactor>,
    /// Only the routes round this depot are searched, whatever has changed.
    pub focus: Option<DepotId>,
    /// An untouched route changes only to save more than this.
    pub threshold: Ticks,
}

/// It may be illegal today, or hold only part of a job.
pub struct OldRoute {
    /// `None` if its kind or its depot is gone.
    pub station: Option<Station>,
    pub trips: Vec<OldTrip>,
    /// Its roads have changed under it.
    pub is_touched: bool,
    pub is_locked: bool,
}

pub struct OldTrip {
    /// From 0.
    pub shift: u32,
    /// Where it begins, if that is not at home.
    pub depot: Option<DepotId>,
    pub calls: Vec<Call>,
}

/// One of a job's services, counted through all its needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Call {
    pub job: JobId,
    pub service: usize,
}
