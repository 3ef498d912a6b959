//! What a sheet calls a road.

use crate::model::Label;
use crate::model::text::{fold, road_title};

/// The number and name that hold for a whole leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RoadName<'a> {
    number: Option<&'a str>,
    name: Option<&'a str>,
    pub roundabout: bool,
}

impl<'a> RoadName<'a> {
    pub fn of(label: &'a Label) -> Self {
        Self { number: label.number.as_deref(), name: label.name.as_deref(), roundabout: label.roundabout }
    }

    pub fn title(self) -> Option<String> {
        road_title(self.number, self.name)
    }

    /// What two stretches have in common, if a driver would take them for one road.
    pub fn shared_with(self, other: Self) -> Option<Self> {
        let shared = Self {
            number: if self.number == other.number { self.number } else { None },
            // Mappers spell one name with and without hyphens, capitals and accents.
            name: self.name.filter(|&name| other.name.is_some_and(|other| name == other || fold(name) == fold(other))),
            ..self
        };
        let same = self.roundabout || self == other || shared.number.or(shared.name).is_some();
        (self.roundabout == other.roundabout && same).then_some(shared)
    }
}
