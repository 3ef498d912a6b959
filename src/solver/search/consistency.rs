//! What it costs to depart from the previous plan.

use super::state::Vehicle;
use crate::model::ids::{Id, IdVec, KindId};
use crate::solver::previous::OldVehicle;
use crate::solver::problem::Station;
use crate::solver::quantities::Load;
use crate::solver::workload::TaskId;

/// The km that may change hands to save one of the marginal priority, or to make room for one that is tied to a truck.
pub const MOST_HANDOVERS: f64 = 3.0;

/// The default is a fresh start.
#[derive(Clone, Debug, Default)]
pub struct Consistency {
    pub homes: IdVec<TaskId, Option<OldVehicle>>,
    /// A vehicle that becomes another kind is another truck, with another driver.
    pub kinds: IdVec<OldVehicle, Option<KindId>>,
    /// Each vehicle that no edit touched, as it was.
    pub untouched: IdVec<OldVehicle, Option<Untouched>>,
    /// Paid for changing the roads of an untouched vehicle.
    pub threshold: f64,
    /// Paid for each unit of treated length that goes to another vehicle.
    pub handover: f64,
    /// The most treated length that a search may hand over.
    pub handover_limit: Option<Load>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Untouched {
    pub station: Station,
    pub treated: Load,
}

impl Consistency {
    #[inline]
    pub fn cost(&self, vehicle: &Vehicle) -> f64 {
        let is_disturbed = self.as_it_was(vehicle).is_some() && !self.is_untouched(vehicle);
        self.handover * self.adopted(vehicle).float() + f64::from(is_disturbed) * self.threshold
    }

    /// Its treated length of roads that another truck had in the previous plan.
    pub fn adopted(&self, vehicle: &Vehicle) -> Load {
        let old_kind = vehicle.old.and_then(|old| *self.kinds.get(old.index())?);
        if old_kind == Some(vehicle.station.kind) { vehicle.adopted } else { vehicle.adopted + vehicle.kept }
    }

    fn as_it_was(&self, vehicle: &Vehicle) -> Option<Untouched> {
        *self.untouched.get(vehicle.old?.index())?
    }

    pub fn is_untouched(&self, vehicle: &Vehicle) -> bool {
        self.as_it_was(vehicle) == Some(Untouched { station: vehicle.station, treated: vehicle.kept })
            && vehicle.adopted == Load::ZERO
    }
}
