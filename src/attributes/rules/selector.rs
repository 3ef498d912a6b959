//! Which roads a row picks, and how specific that is.

use std::path::PathBuf;

use crate::attributes::areas::AreaId;
use crate::attributes::profile::{Profile, number_key};
use crate::model::text::fold;
use crate::model::units::{Metres, Position};

/// Everything that it holds must match.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Selector {
    pub road: RoadSelector,
    pub area: Option<AreaId>,
    pub feature: Option<Feature>,
    /// Sorted, as a stretch has no direction.
    pub stretch: Option<[End; 2]>,
    pub drawing: Option<Drawing>,
    /// It stands in a table of exceptions.
    pub is_exception: bool,
}

/// What a road is like, as far as the map tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    DeadEnd,
    Bridge,
    Steep,
}

/// A feature of a layer.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Drawing {
    /// The layer is the centreline itself.
    OwnWay(i64),
    /// With its file and its number, as features may lie on each other without contradicting each other.
    Lines(Vec<Vec<Position>>, PathBuf, u64),
}

/// The part of a selector that picks whole ways.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct RoadSelector {
    pub way: Option<i64>,
    /// More than one picks the road where they run together.
    pub numbers: Vec<String>,
    pub name: Option<String>,
    pub class: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    Point(Position),
    /// Chainage, in metres along the road.
    Measure(i32),
    /// A road that has this number or this name, or else a village.
    Crossing {
        number: String,
        name: String,
    },
}

impl End {
    pub fn measure(along: Metres) -> Self {
        Self::Measure(along.0.round() as i32)
    }

    pub fn crossing(called: &str) -> Self {
        let number = number_key(called);
        Self::Crossing { name: fold(&number), number }
    }
}

/// The greater one wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    is_exception: bool,
    /// The most specific kind of selector that is filled.
    best_kind: Option<usize>,
    selectors: usize,
    kinds: [bool; 6],
    /// A row for `primary_link` beats one for `primary` there.
    names_class: bool,
}

impl RoadSelector {
    pub fn matches(&self, way: i64, road: &Profile) -> bool {
        self.way.is_none_or(|id| id == way)
            && self.numbers.iter().all(|number| road.numbers.contains(number))
            && self.name.as_ref().is_none_or(|name| road.names.contains(name))
            && self.class.as_deref().is_none_or(|c| c == road.class || Some(c) == road.class.strip_suffix("_link"))
    }

    /// Whether it asks for a path on purpose, and not by way of a name that the path shares with a road.
    pub fn is_explicit(&self) -> bool {
        self.way.is_some() || self.class.is_some()
    }
}

impl Selector {
    /// Whether its roads are found by where they run.
    pub fn is_traced(&self) -> bool {
        self.stretch.is_some() || self.drawing.is_some()
    }

    /// Its roads are found by their tags and areas. An empty selector picks none.
    pub fn picks_whole_ways(&self) -> bool {
        !self.is_traced() && *self != Self::default()
    }

    pub fn is_class_alone(&self) -> bool {
        let road = RoadSelector { class: self.road.class.clone(), ..RoadSelector::default() };
        *self == Self { road, ..Self::default() }
    }

    /// It names no road and no class.
    pub fn is_feature_alone(&self) -> bool {
        self.feature.is_some() && self.road == RoadSelector::default()
    }

    pub fn rank(&self, on: &Profile) -> Rank {
        let RoadSelector { way, numbers, name, class } = &self.road;
        let names = numbers.len() + usize::from(name.is_some());
        let kinds =
            [self.is_traced(), way.is_some(), self.feature.is_some(), names > 0, self.area.is_some(), class.is_some()];
        Rank {
            is_exception: self.is_exception,
            best_kind: kinds.iter().rev().rposition(|&filled| filled),
            selectors: kinds.iter().filter(|&&filled| filled).count() + names.saturating_sub(1),
            kinds,
            names_class: class.as_deref() == Some(on.class),
        }
    }
}
