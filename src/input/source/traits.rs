//! What a map says of a way or a node. None of it depends on the config.
//!
//! An array of two holds the value along the way, and then the value against it.

use crate::model::units::{Kmh, Position};
use crate::model::{Limits, VehicleSize};

#[derive(Clone, Debug)]
pub struct RoadTraits {
    /// Such as `primary` or `service`.
    pub class: String,
    /// The outline of a square, and no line to drive along.
    pub is_area: bool,
    /// Several are separated by semicolons.
    pub number: Option<String>,
    pub name: Option<String>,
    /// Its names in other languages, its official name and so on.
    pub other_names: Vec<String>,
    /// Where the signs say that a slip road leads.
    pub signposted: Option<String>,
    /// A slip road's exit number.
    pub exit: Option<String>,
    pub roundabout: bool,
    pub tunnel: bool,
    pub bridge: bool,
    pub steep: bool,
    /// Where traffic may flow.
    pub directions: [bool; 2],
    /// Traffic flows one way at some hours, and the other way at others.
    pub reversible: bool,
    pub access: [Access; 2],
    pub limits: [Limits; 2],
    /// The limits for a vehicle that has work on the road itself.
    pub destination_limits: [Limits; 2],
    /// At least 1.
    pub lanes: [u8; 2],
    pub speed_limits: [Option<Kmh>; 2],
    pub winter_service: Option<WinterService>,
    pub unread: Vec<Unread>,
}

impl RoadTraits {
    pub fn numbers(&self) -> impl Iterator<Item = &str> {
        self.number.iter().flat_map(|list| list.split(';')).map(str::trim).filter(|number| !number.is_empty())
    }

    /// The name first.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.name.iter().chain(&self.other_names).map(String::as_str)
    }

    pub fn admits(&self, direction: usize, size: VehicleSize, is_destination: bool) -> bool {
        if is_destination { self.destination_limits[direction] } else { self.limits[direction] }.admit(size)
    }
}

/// Whether a lorry may use a road, from the most open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Open,
    /// For some traffic only, or unfit for through traffic.
    Restricted,
    /// Private, or closed to motor vehicles.
    Private,
    ClosedInWinter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WinterService {
    Yes,
    Limited,
    No,
}

#[derive(Clone, Debug)]
pub struct NodeTraits {
    /// A vehicle can drive up to it but not through.
    pub barrier: bool,
    /// A ford, or a gate for some traffic only.
    pub restricted: bool,
    pub limits: Limits,
    pub destination_limits: Limits,
    pub turning_place: bool,
    pub mini_roundabout: bool,
    pub unread: Vec<Unread>,
    /// The number of a motorway's exit.
    pub exit: Option<String>,
}

impl NodeTraits {
    pub fn admits(&self, size: VehicleSize, is_destination: bool) -> bool {
        if is_destination { self.destination_limits } else { self.limits }.admit(size)
    }
}

/// A post on or beside a road, which says how far along it that is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub struct Milestone {
    /// Of the road, if the post says.
    pub number: Option<String>,
    pub metres: i32,
    pub position: Position,
}

/// A value that is not understood.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unread {
    pub tag: &'static str,
    pub value: String,
    /// What follows from it, as part of a sentence.
    pub consequence: &'static str,
}
