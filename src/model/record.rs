//! A plan as it is published: by place and name, with no ids, so that it outlives the map it was made on.

use std::collections::BTreeMap;

use super::language::Phrase;
use super::units::Position;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    pub vehicles: Vec<RecordedVehicle>,
    pub unserved: Vec<Vec<Position>>,
    /// Empty where the plan does not say.
    pub rules_hash: String,
    pub wait_factor: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RecordedVehicle {
    pub name: String,
    pub depot: String,
    pub fleet_row: Option<String>,
    /// The same for all that drive together.
    pub convoy: Option<String>,
    /// In driving order.
    pub steps: Vec<RecordedStep>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RecordedStep {
    pub shift: u32,
    pub trip: u32,
    /// The pass that it treats, from 1 at the kerb. `None` for deadhead.
    pub pass: Option<u8>,
    pub method: String,
    /// Where its trip begins, if that is not at home.
    pub from_depot: Option<String>,
    /// The name of the road's priority class, where it has one.
    pub priority: Option<String>,
    /// What people call the road.
    pub road: Phrase,
    pub line: Vec<Position>,
}

impl Record {
    /// The indices of the vehicles that drive together, by the name of their convoy.
    pub fn convoys(&self) -> BTreeMap<&str, Vec<usize>> {
        let mut convoys = BTreeMap::<_, Vec<_>>::new();
        for (index, vehicle) in self.vehicles.iter().enumerate() {
            if let Some(name) = &vehicle.convoy {
                convoys.entry(name.as_str()).or_default().push(index);
            }
        }
        convoys
    }

    pub fn fleet_at(&self, depot: &str) -> usize {
        self.vehicles.iter().filter(|vehicle| vehicle.depot == depot).count()
    }
}

impl RecordedStep {
    pub fn treats(&self) -> bool {
        self.pass.is_some()
    }

    pub fn hops(&self) -> impl Iterator<Item = Hop> {
        hops(&self.line)
    }
}

/// The positions of two consecutive nodes.
pub type Hop = (Position, Position);

/// The same for both directions of a segment.
pub fn place((from, to): Hop) -> Hop {
    (from.min(to), from.max(to))
}

/// Each position on a line with the next.
pub fn hops(line: &[Position]) -> impl Iterator<Item = Hop> {
    line.windows(2).map(|pair| (pair[0], pair[1])).filter(|(from, to)| from != to)
}
