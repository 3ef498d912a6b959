//! What the solver is asked. Maps and benchmark files both arrive in this form.

use super::quantities::{Load, Ticks};
use super::travel::{PlaceId, Travel};
use crate::ids::{ArcId, DepotId, IdVec, KindId, MethodId, PriorityId, RoadId, VertexId, id};
use crate::junctions::Junctions;

id!(JobId);
id!(CornerId);

pub struct Problem {
    pub travel: Travel,
    pub roads: IdVec<RoadId, Road>,
    /// `None` where the problem is no map, and so has no complaints.
    pub junctions: Option<Junctions>,
    pub depots: IdVec<DepotId, Depot>,
    pub methods: IdVec<MethodId, Method>,
    pub kinds: IdVec<KindId, VehicleKind>,
    pub rules: Rules,
    /// Jobs near each other should have ids near each other: parts are cut from this order. The jobs of
    /// one bundle follow each other.
    pub jobs: IdVec<JobId, Job>,
}

impl Problem {
    /// The arcs driven from a place to the start of a service or to a depot's entrance.
    pub fn deadhead(&self, from: PlaceId, to: PlaceId) -> impl Iterator<Item = ArcId> {
        let mut path = self.travel.path(from, to);
        path.pop();
        path.into_iter().filter_map(|place| self.travel.arcs[place])
    }

    pub fn kind_for(&self, method: MethodId) -> &VehicleKind {
        self.kinds.iter().find(|kind| kind.method == method).expect("each method has a kind of vehicle")
    }
}

/// What one drive over a road takes without treating it.
#[derive(Clone, Copy, Debug)]
pub struct Road {
    pub length: Load,
    pub deadhead: Ticks,
    pub one_way: bool,
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub goal: Goal,
    pub shift: Ticks,
    pub shifts_per_cycle: u32,
    /// For each priority, the longest wait after each pass. The last repeats.
    pub waits: IdVec<PriorityId, Vec<Ticks>>,
    /// What a slow turn takes. It is already in the travel times; the search takes its step size from it.
    pub slow_turn: Ticks,
    /// The time that avoiding one border is worth.
    pub border: Ticks,
    /// The time, beyond its own, that is worth spending so as not to turn round between two treatments.
    pub u_turn_aversion: Ticks,
    pub max_passes: Option<u32>,
    /// The time that avoiding one complaint is worth.
    pub complaint: Ticks,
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
    pub gate: VertexId,
    pub exit: PlaceId,
    pub entrance: PlaceId,
    pub methods: Vec<MethodId>,
    pub max_vehicles: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct VehicleKind {
    pub method: MethodId,
    pub capacity: Load,
}

/// How a method's material is loaded and used up.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    /// Spent at the start of every trip.
    pub reload: Ticks,
    /// Whether deadhead counts against the capacity too.
    pub counts_driven: bool,
}

/// Work that one vehicle must do as a whole: one pass over a road or a run of roads, in one or both directions.
#[derive(Clone, Debug)]
pub struct Job {
    pub method: MethodId,
    pub priority: PriorityId,
    pub tied_depot: Option<DepotId>,
    /// Which of the passes side by side it is.
    pub pass: u8,
    /// The same for all jobs on the same roads, which are done all or none.
    pub bundle: RoadId,
    /// Where it meets other jobs of its method.
    pub corners: Vec<Corner>,
    /// One or two needs, each a list of services of which any one meets it.
    pub needs: Vec<Vec<Service>>,
    /// How a vehicle could do this job and nothing else, the quickest first.
    pub round_trips: Vec<RoundTrip>,
}

/// Each vehicle beyond the first that has a job here makes a border on each of its nodes.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub id: CornerId,
    pub nodes: u32,
}

impl Job {
    /// Counted through all its needs.
    pub fn service(&self, index: usize) -> &Service {
        self.needs.iter().flatten().nth(index).expect("a call names one of the job's services")
    }

    /// In one of its directions.
    pub fn arcs(&self) -> &[ArcId] {
        &self.needs[0][0].arcs
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RoundTrip {
    pub depot: DepotId,
    pub time: Ticks,
}

/// One way to treat a run of arcs without a break.
#[derive(Clone, Debug, PartialEq)]
pub struct Service {
    pub entry: PlaceId,
    /// The part of the drive to `entry` that is already the service, and so is not deadhead.
    pub lead: Ticks,
    pub exit: PlaceId,
    pub time: Ticks,
    pub load: Load,
    pub arcs: Vec<ArcId>,
}

impl Service {
    pub fn is_reverse_of(&self, other: &Self) -> bool {
        self.arcs.iter().copied().eq(other.arcs.iter().rev().map(|arc| arc.reversed()))
    }
}
