//! Broken rules, in the planner's words.

use std::collections::BTreeMap;
use std::fmt;

use crate::model::units::{Metres, Position};
use crate::model::{LabelId, NodeId, RoadMap, SegmentId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    UnknownName,
    Material,
    TwoMaterials,
    DepotRoom,
    FleetSize,
    Namesake,
    Home,
    OtherDepot,
    ShiftCount,
    ShiftLength,
    Capacity,
    DepotReturn,
    Gap,
    OffRoad,
    Closed,
    TooLarge,
    ShortCut,
    WrongWay,
    Barrier,
    Restriction,
    UTurn,
    Passes,
    WrongMethod,
    DepotTie,
    VehicleTie,
    Wait,
    Direction,
    MissingPass,
    SameVehicle,
    Abreast,
    ConvoySplits,
    Forgotten,
    ListedYetTreated,
    Servable,
}

impl Rule {
    pub fn breach(self) -> &'static str {
        match self {
            Self::UnknownName => "a depot, truck or method is not in the inputs",
            Self::Material => "the depot does not stock the material",
            Self::DepotRoom => "a depot has too many vehicles",
            Self::TwoMaterials => "a trip spreads two materials",
            Self::FleetSize => "more trucks are used than are available",
            Self::Namesake => "one truck drives two routes",
            Self::Home => "a truck does not work from its own depot",
            Self::OtherDepot => "a trip starts at another depot where it may not",
            Self::VehicleTie => "a road is treated by a vehicle that it is not tied to",
            Self::ShiftCount => "a cycle has too many shifts",
            Self::ShiftLength => "a shift is too long",
            Self::Capacity => "a trip runs out of material",
            Self::DepotReturn => "a trip does not start and end at the depot",
            Self::Gap => "the route has a gap",
            Self::OffRoad => "the route leaves the drivable roads",
            Self::Closed => "a closed road is driven",
            Self::TooLarge => "the vehicle is too heavy or too large for a road",
            Self::ShortCut => "a restricted road is taken as a short cut",
            Self::WrongWay => "a one-way road is driven the wrong way",
            Self::Barrier => "the route passes through a barrier",
            Self::Restriction => "a turn restriction is broken",
            Self::UTurn => "a U-turn is made in the middle of a road or on one that allows none",
            Self::Passes => "a road is driven more often than max_passes",
            Self::WrongMethod => "a road is treated by a method that it does not have, or that the truck lacks",
            Self::DepotTie => "a road is treated from a depot that it is not tied to",
            Self::Wait => "a road waits too long",
            Self::Direction => "one direction of a road is never treated",
            Self::MissingPass => "one of a road's passes is never made",
            Self::SameVehicle => "two vehicles share a road's directions",
            Self::Abreast => "lanes are not treated side by side, by one convoy",
            Self::ConvoySplits => "the vehicles of a convoy do not drive one and the same way",
            Self::Forgotten => "a road is neither treated nor listed as unserved",
            Self::ListedYetTreated => "a road is both treated and listed as unserved",
            Self::Servable => "a road is unserved though a vehicle could treat it",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Violation {
    pub rule: Rule,
    pub vehicle: Option<String>,
    detail: String,
    place: Option<Position>,
}

impl Violation {
    pub fn new(rule: Rule, detail: String) -> Self {
        Self { rule, vehicle: None, detail, place: None }
    }

    pub fn by(self, vehicle: &str) -> Self {
        Self { vehicle: Some(vehicle.to_owned()), ..self }
    }

    pub fn near(self, place: Position) -> Self {
        Self { place: Some(place), ..self }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(vehicle) = &self.vehicle {
            write!(f, "{vehicle}: ")?;
        }
        write!(f, "{}: {}", self.rule.breach(), self.detail)?;
        self.place.map_or(Ok(()), |place| write!(f, ", at lon {:.7} lat {:.7}", place.lon(), place.lat()))
    }
}

/// Gathers faulty segments, so that a road is reported once and not at every node.
#[derive(Default)]
pub(super) struct RoadFaults<'a>(BTreeMap<(Rule, Option<&'a str>, LabelId), Stretch>);

struct Stretch {
    first: Position,
    length: Metres,
    segments: Vec<[NodeId; 2]>,
    /// What was found on the first segment.
    finding: String,
}

impl<'a> RoadFaults<'a> {
    pub fn add(&mut self, map: &RoadMap, rule: Rule, vehicle: Option<&'a str>, segment: SegmentId, finding: String) {
        let segment = &map.segments[segment];
        let first = map.nodes[segment.from].position;
        let stretch = Stretch { first, length: Metres(0.0), segments: Vec::new(), finding };
        let stretch = self.0.entry((rule, vehicle, segment.label)).or_insert(stretch);
        stretch.length += segment.length;
        stretch.segments.push([segment.from, segment.to]);
    }

    pub fn into_violations(self, map: &RoadMap) -> impl Iterator<Item = Violation> {
        self.0.into_iter().map(|((rule, vehicle, label), mut stretch)| {
            stretch.segments.sort_unstable();
            stretch.segments.dedup();
            let mut detail =
                format!("{:.3} km of {}", stretch.length.km(), map.labels[label].phrase_for(&stretch.segments));
            if !stretch.finding.is_empty() {
                detail += &format!(" ({})", stretch.finding);
            }
            Violation { rule, vehicle: vehicle.map(str::to_owned), detail, place: Some(stretch.first) }
        })
    }
}
