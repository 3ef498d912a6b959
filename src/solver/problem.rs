//! What the solver is asked. Maps and benchmark files both arrive in this form.

use super::quantities::{Load, Ticks};
use super::travel::{PlaceId, Travel};
use crate::ids::{DepotId, IdVec, MethodId, PriorityId, id};
use crate::network::{LaneId, RoadId};

id!(JobId);

pub struct Problem {
    pub travel: Travel,
    pub roads: IdVec<RoadId, Road>,
    pub depots: IdVec<DepotId, Depot>,
    pub methods: IdVec<MethodId, Method>,
    pub rules: Rules,
    /// Jobs near each other should have ids near each other: parts are cut from this order. Where the two
    /// directions of a road are separate jobs, one follows the other.
    pub jobs: IdVec<JobId, Job>,
}

/// What one drive over a road takes without treating it.
#[derive(Clone, Copy, Debug)]
pub struct Road {
    pub length: Load,
    pub deadhead: Ticks,
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub goal: Goal,
    pub shift: Ticks,
    pub shifts_per_cycle: u32,
    /// For each priority, the longest wait after each pass. The last repeats.
    pub waits: IdVec<PriorityId, Vec<Ticks>>,
    /// Already in the travel times. The search takes its step size from it.
    pub u_turn: Ticks,
    pub max_passes: Option<u32>,
}

impl Rules {
    pub fn wait(&self, priority: PriorityId, pass: usize) -> Ticks {
        let waits = &self.waits[priority];
        waits[pass.min(waits.len() - 1)]
    }

    /// The longest cycle of one shift in which one pass is enough.
    pub fn single_pass_limit(&self, priority: PriorityId) -> Ticks {
        self.shift.min(self.wait(priority, 0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The fewest vehicles, then the least time.
    FewestVehicles,
    /// The least time, with any number of vehicles that make one trip each.
    LeastTime,
}

#[derive(Clone, Debug)]
pub struct Depot {
    pub exit: PlaceId,
    pub entrance: PlaceId,
    pub methods: Vec<MethodId>,
    pub max_vehicles: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Method {
    pub capacity: Load,
    /// Spent at the start of every trip.
    pub reload: Ticks,
    /// Whether deadhead counts against the capacity too.
    pub counts_driven: bool,
}

/// Work that one vehicle must do as a whole: a road, or a run of roads, in one or both directions.
#[derive(Clone, Debug)]
pub struct Job {
    pub method: MethodId,
    pub priority: PriorityId,
    pub tied_depot: Option<DepotId>,
    /// One or two needs, each a list of services of which any one meets it.
    pub needs: Vec<Vec<Service>>,
    /// The depots from which a vehicle could do this job alone, with the time that takes, quickest first.
    pub solos: Vec<(DepotId, Ticks)>,
}

/// One way to treat a run of lanes without a break.
#[derive(Clone, Debug, PartialEq)]
pub struct Service {
    pub entry: PlaceId,
    /// The part of the drive to `entry` that is already the service, and so is not deadhead.
    pub lead: Ticks,
    pub exit: PlaceId,
    pub time: Ticks,
    pub load: Load,
    pub lanes: Vec<LaneId>,
}

impl Service {
    pub fn is_reverse_of(&self, other: &Self) -> bool {
        self.lanes.iter().copied().eq(other.lanes.iter().rev().map(|lane| lane.reversed()))
    }
}
