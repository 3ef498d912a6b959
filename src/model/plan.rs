//! A finished plan on the contracted network.

use std::collections::BTreeSet;

use super::ids::{ArcId, DepotId, IdVec, MethodId, RoadId, TruckId, VertexId, id};
use super::language::{Phrase, phrase};
use super::units::Seconds;
use super::{ComplaintKind, Method};

id!(VehicleId);

#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// Sorted by name.
    pub vehicles: IdVec<VehicleId, Vehicle>,
    pub unserved: Vec<Unserved>,
    pub complaints: Vec<Complaint>,
    /// No valid plan treats the served roads of a method with fewer vehicles.
    pub lower_bounds: IdVec<MethodId, u32>,
    /// The same for all methods together, which may share their vehicles.
    pub lower_bound: u32,
    /// No valid plan's cycles come to less.
    pub least_time: Seconds,
    /// Roadnet(o) has proven that as many vehicles cannot treat and deadhead for less time.
    pub drives_least: bool,
    /// With a given fleet, what all waits are multiplied by.
    pub wait_factor: Option<f64>,
    /// Vehicles that would serve the roads left out for want of trucks, or of room at the depots.
    pub missing_vehicles: Vec<Shortage>,
    pub pieces: PieceCounts,
    pub moves: Vec<MoveCount>,
    /// The fleet is proven to be the smallest under the rules in force.
    pub optimal: bool,
    /// A digest of the rules and depots, by which the next run tells whether they changed.
    pub rules_hash: String,
    /// The routes are an authority's own, and may break rules.
    pub is_imported: bool,
    pub breaches: Vec<Breach>,
}

/// A rule that imported routes break.
#[derive(Clone, Debug)]
pub struct Breach {
    pub vehicle: Option<String>,
    /// Such as "a shift is too long".
    pub rule: &'static str,
    /// With the vehicle, the figures and the place.
    pub text: String,
}

impl Plan {
    pub fn has_proven_time(&self) -> bool {
        self.pieces.is_whole || self.drives_least
    }

    /// The rules that a vehicle breaks, each once.
    pub fn broken_by(&self, vehicle: &Vehicle) -> Option<String> {
        let own = self.breaches.iter().filter(|breach| breach.vehicle.as_ref() == Some(&vehicle.name));
        let rules = Vec::from_iter(own.map(|breach| breach.rule).collect::<BTreeSet<_>>());
        (!rules.is_empty()).then(|| rules.join("; "))
    }
}

#[derive(Clone, Debug)]
pub struct Vehicle {
    /// Such as `V012`, or that of a truck or of an imported route.
    pub name: String,
    pub depot: DepotId,
    pub truck: TruckId,
    /// The names of all that drive this way together, the leader first. Empty if it drives alone.
    pub convoy: Vec<String>,
    /// The whole cycle. Never empty.
    pub steps: Vec<Step>,
}

impl Vehicle {
    /// Such as `Tatra-1 + Tatra-2`.
    pub fn convoy_name(&self) -> Option<String> {
        (!self.convoy.is_empty()).then(|| self.convoy.join(" + "))
    }

    /// Those that it treats by, sorted.
    pub fn methods(&self) -> BTreeSet<MethodId> {
        self.steps.iter().filter(|step| step.treats()).map(|step| step.method).collect()
    }

    /// Such as `chemical, plow`, as the data files have it.
    pub fn method_names(&self, methods: &IdVec<MethodId, Method>) -> String {
        Vec::from_iter(self.methods().into_iter().map(|method| methods[method].name.as_str())).join(", ")
    }
}

/// One drive over one road. The time between two steps is loading where a trip begins, and otherwise a turn.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub arc: ArcId,
    /// The pass that it treats, from 1 at the kerb. `None` for deadhead.
    pub pass: Option<u8>,
    /// The road's. For deadhead the trip's material, or else the method of the nearest treatment.
    pub method: MethodId,
    /// Where its trip begins.
    pub from_depot: DepotId,
    /// From 1.
    pub shift: u32,
    /// From 1, rising through the cycle.
    pub trip: u32,
    /// Since the start of the cycle.
    pub start: Seconds,
    pub end: Seconds,
}

impl Step {
    pub fn treats(&self) -> bool {
        self.pass.is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unserved {
    pub road: RoadId,
    pub reason: Reason,
}

/// Why no vehicle treats a road.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    TooSmall,
    CutOff,
    NoWayBack,
    NoVehicle,
    NoConvoy,
    NoMaterial,
    TiedDepot,
    TiedVehicle,
    TooFarForShift,
    TooFarForPriority,
    TooLongForLoad,
    TooManyPasses,
    FleetUsedUp,
    NoRoute,
}

impl Reason {
    /// The stable word for scripts.
    pub fn code(self) -> &'static str {
        self.words().0
    }

    pub fn explanation(self) -> Phrase {
        phrase!(self.words().1)
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::TooSmall => ("too_small", "reason-too-small"),
            Self::CutOff => ("cut_off", "reason-cut-off"),
            Self::NoWayBack => ("no_way_back", "reason-no-way-back"),
            Self::NoMaterial => ("no_material", "reason-no-material"),
            Self::TiedDepot => ("tied_depot", "reason-tied-depot"),
            Self::NoVehicle => ("no_vehicle", "reason-no-vehicle"),
            Self::NoConvoy => ("no_convoy", "reason-no-convoy"),
            Self::TiedVehicle => ("tied_vehicle", "reason-tied-vehicle"),
            Self::TooFarForShift => ("too_far_for_shift", "reason-too-far-for-shift"),
            Self::TooFarForPriority => ("too_far_for_priority", "reason-too-far-for-priority"),
            Self::TooLongForLoad => ("too_long_for_load", "reason-too-long-for-load"),
            Self::TooManyPasses => ("too_many_passes", "reason-too-many-passes"),
            Self::FleetUsedUp => ("fleet_used_up", "reason-fleet-used-up"),
            Self::NoRoute => ("no_route", "reason-no-route"),
        }
    }
}

/// A road passed over at a junction (the paper's Definition 6).
#[derive(Clone, Copy, Debug)]
pub struct Complaint {
    pub vehicle: VehicleId,
    pub junction: VertexId,
    pub road: RoadId,
    pub kind: ComplaintKind,
    /// How much later the road is served.
    pub delay: Seconds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortage {
    pub depot: DepotId,
    pub method: MethodId,
    pub vehicles: u32,
}

/// What Roadnet(o) made of the windows that it tried.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PieceCounts {
    pub tried: u32,
    pub improved: u32,
    pub proven_tight: u32,
    pub undecided: u32,
    /// Of the treated length.
    pub decided_share: f64,
    /// Each workload was decided as one window, with every road free to go to any of its trips.
    pub is_whole: bool,
}

/// How often the search tried one kind of move, and how often it kept the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MoveCount {
    pub name: &'static str,
    pub tried: u64,
    pub kept: u64,
}
