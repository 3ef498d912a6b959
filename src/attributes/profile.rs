//! Each kind of way, prepared once for matching with the planner's rows.

use rayon::prelude::*;

use crate::input::source::tags::is_road_class;
use crate::input::source::{Access, Lines, RoadTraits, SourceRoads, Way};
use crate::model::ids::Id;
use crate::model::text::{fold, without_decimals};

pub struct Profile<'a> {
    pub traits: &'a RoadTraits,
    pub class: &'a str,
    /// As [`number_key`] gives them.
    pub numbers: Vec<String>,
    /// Folded, each once.
    pub names: Vec<String>,
    /// A vehicle may drive on it without maintaining it.
    pub in_network: bool,
    /// A row can pick it without naming its class or its id.
    pub is_road: bool,
}

impl Profile<'_> {
    /// The access in the more open of the directions that traffic takes.
    pub fn access(&self) -> Access {
        let flowing = [0, 1].into_iter().filter(|&direction| self.traits.directions[direction]);
        flowing.map(|direction| self.traits.access[direction]).min().unwrap_or(Access::Private)
    }

    pub fn is_closed(&self) -> bool {
        self.access() >= Access::Private
    }
}

pub struct Profiles<'a> {
    pub source: &'a SourceRoads,
    pub lines: &'a Lines,
    pub all: Vec<Profile<'a>>,
}

impl<'a> Profiles<'a> {
    pub fn new(source: &'a SourceRoads, highways: &[impl AsRef<str> + Sync]) -> Self {
        let profile = |traits: &'a RoadTraits| {
            let class = traits.class.as_str();
            let in_network = highways.iter().any(|listed| listed.as_ref() == class);
            let mut names: Vec<_> = traits.names().map(fold).collect();
            names.sort_unstable();
            names.dedup();
            let numbers = traits.numbers().map(number_key).collect();
            Profile { traits, class, numbers, names, in_network, is_road: in_network || is_road_class(class) }
        };
        Self { source, lines: &source.lines, all: source.traits.par_iter().map(profile).collect() }
    }

    pub fn of(&self, way: &Way) -> &Profile<'a> {
        &self.all[way.traits.index()]
    }

    /// The ways that are lines, and not the outlines of squares.
    pub fn ways(&self) -> impl Iterator<Item = (&'a Way, &Profile<'a>)> {
        self.lines.ways.iter().map(|way| (way, self.of(way))).filter(|(_, profile)| !profile.traits.is_area)
    }
}

/// The same for `II/605` and `605`, and for `l-7012` and `L 7012`. Leading zeros count.
pub fn number_key(number: &str) -> String {
    let is_spacing = |c: char| c.is_whitespace() || matches!(c, '-' | '\u{2010}'..='\u{2015}' | '−');
    let number = number.replace(is_spacing, "").to_uppercase();
    // A lone I needs its slash, because I-5 is an interstate.
    let classed = ["III", "II"].iter().find_map(|class| number.strip_prefix(class)).map(|n| n.trim_start_matches('.'));
    let bare = ["I/", "II/", "III/", "IV/"].iter().find_map(|class| number.strip_prefix(class));
    let bare = bare.or(classed.filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))).unwrap_or(&number);
    without_decimals(bare).to_owned()
}
