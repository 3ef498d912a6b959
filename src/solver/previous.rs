//! The plan that a run starts from, in terms of today's jobs.

use super::problem::JobId;
use super::quantities::Ticks;
use crate::ids::{DepotId, IdVec, KindId, id};

id!(
    /// A vehicle of the previous plan.
    OldVehicle
);

pub struct Previous {
    pub vehicles: IdVec<OldVehicle, OldRoute>,
    /// The vehicle that did each job.
    pub homes: IdVec<JobId, Option<OldVehicle>>,
    /// The jobs that it left out for want of vehicles, unless the duty of any has changed. Sorted.
    pub left_out: Vec<JobId>,
    pub rules_changed: bool,
    /// An untouched route changes only to save more than this.
    pub threshold: Ticks,
}

/// It may be illegal today, or hold only part of a job.
pub struct OldRoute {
    /// `None` if its kind or its depot is gone.
    pub station: Option<(KindId, DepotId)>,
    pub trips: Vec<OldTrip>,
    /// Its roads have changed under it.
    pub is_touched: bool,
    pub is_locked: bool,
}

pub struct OldTrip {
    /// From 0.
    pub shift: u32,
    pub calls: Vec<Call>,
}

/// One of a job's services, counted through all its needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Call {
    pub job: JobId,
    pub service: usize,
}
