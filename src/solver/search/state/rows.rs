//! What a schedule is made of.

use crate::model::ids::{DepotId, MethodId, id};
use crate::solver::previous::OldVehicle;
use crate::solver::problem::{Capacity, Station};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::workload::StopId;
use crate::solver::workload::patterns::PatternId;

id!(
    /// One need in one lap or, after all of those, the depot at which a trip's ring of visits closes.
    VisitId
);
id!(TripId);
id!(VehicleId);

#[derive(Clone, Copy, Default)]
pub struct Visit {
    pub before: VisitId,
    pub after: VisitId,
    pub trip: Option<TripId>,
    pub stop: StopId,
    /// The next stop, which after a trip's last is the depot at which it ends, and the deadhead to it.
    pub to: StopId,
    pub leg: Ticks,
}

#[derive(Clone, Copy, Default)]
pub struct Trip {
    pub vehicle: Option<VehicleId>,
    pub next: Option<TripId>,
    pub lap: u32,
    pub visits: u32,
    pub depot: DepotId,
    /// The drive from home to its depot, where it begins a shift at another.
    pub approach: Ticks,
    /// The drive home, where it ends a shift at an outpost.
    pub homeward: Ticks,
    /// About when it leaves its depot, where the sides of roads are priced.
    pub clock: Ticks,
    pub material: Option<MethodId>,
    /// The visits that use the material.
    pub spreading: u32,
    pub capacity: Capacity,
    pub load: Load,
    /// Its whole length, in a workload that counts that.
    pub driven: Load,
}

impl Trip {
    /// Of its capacity.
    #[inline]
    pub fn used(&self) -> Load {
        if self.capacity.counts_driven { self.driven } else { self.load }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Vehicle {
    pub station: Station,
    /// Among the workload's.
    pub profile: u32,
    pub pattern: PatternId,
    /// It has laps or deadlines, so that its lateness depends on when it makes each visit.
    pub is_timed: bool,
    pub old: Option<OldVehicle>,
    /// `None` while the vehicle is idle.
    pub first_trip: Option<TripId>,
    pub time: Ticks,
    /// Those that are shunned.
    pub u_turns: i64,
    /// The longest that its cycle may be, given its pattern and roads.
    pub limit: Ticks,
    /// The most by which it overruns a shift or a wait. If it is timed, as of the last `settle`.
    pub lateness: Ticks,
    /// The part of its limit that uneven laps leave of no use, as of the last `settle`.
    pub unevenness: Ticks,
    /// Over all its trips, with a surcharge for each that is overloaded.
    pub overload: Load,
    /// The treated length of roads that were not this vehicle's in the previous plan, and of those that were.
    pub adopted: Load,
    pub kept: Load,
}

impl Vehicle {
    pub fn is_idle(&self) -> bool {
        self.first_trip.is_none()
    }

    /// The share of its longest cycle that it fills.
    pub fn usage(&self) -> f64 {
        (self.time + self.unevenness).float() / self.limit.float()
    }

    pub fn is_legal(&self) -> bool {
        self.lateness == Ticks::ZERO && self.overload == Load::ZERO
    }
}
