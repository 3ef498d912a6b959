//! What differs between two plans, matched by place.

mod approval;
mod compare;
mod convoys;
mod roads;
mod states;

use std::collections::BTreeSet;

pub use self::approval::{Approval, Departure, Group, differing};
pub use self::roads::{RoadChange, road_changes};
use crate::model::Scores;
use crate::model::language::Phrase;
use crate::model::units::{Metres, Position};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    /// The input files whose content differs, by name.
    pub inputs: Vec<String>,
    /// Empty where one of the plans does not say how it found the roads.
    pub roads: Vec<RoadChange>,
    pub before: Totals,
    pub after: Totals,
    pub scores_before: Scores,
    /// Vehicles that only the new plan has. Their drivers need a sheet.
    pub added: Vec<String>,
    /// Vehicles that only the old plan has.
    pub removed: Vec<String>,
    /// Vehicles whose route differs. Their drivers need a new sheet.
    pub rerouted: Vec<String>,
    /// A sentence for each convoy of the old plan that the new one lacks.
    pub convoys: Vec<Phrase>,
    pub moves: Vec<Move>,
    /// Of the length that both plans treat, the share that stays with its vehicle, from 0 to 1.
    pub kept_share: f64,
}

impl Changes {
    /// The vehicles whose drivers need a new sheet.
    pub fn new_sheets(&self) -> BTreeSet<&String> {
        self.added.iter().chain(&self.rerouted).collect()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    pub vehicles: usize,
    pub driven: Metres,
    /// Every pass counts.
    pub treated: Metres,
}

/// A stretch of road that another vehicle treats now.
#[derive(Clone, Debug, PartialEq)]
pub struct Move {
    /// `None` where the old plan did not treat it.
    pub from: Option<String>,
    /// `None` where the new plan does not treat it.
    pub to: Option<String>,
    /// What people call the road.
    pub road: Phrase,
    pub line: Vec<Position>,
    pub length: Metres,
}
