//! Each set of tags, interpreted once for all the ways that share it.

use rayon::prelude::*;

use super::access::{self, Closure};
use crate::config::{DEFAULT_HIGHWAYS, VehicleSize};
use crate::osm::{Extract, Key, Tags, Way};
use crate::text::{fold, without_decimals};

/// The classes that are built for cars. Paths and building sites often carry a road's name or number too.
const ROAD_CLASSES: [&str; 8] =
    ["living_street", "service", "track", "road", "pedestrian", "busway", "escape", "raceway"];

pub struct Profile<'a> {
    pub tags: &'a Tags,
    pub class: &'a str,
    /// As [`number_key`] gives them.
    pub numbers: Vec<String>,
    /// Folded.
    pub name: Option<String>,
    /// A vehicle may drive on it without maintaining it.
    pub in_network: bool,
    /// A row can pick it without naming its class or its id.
    pub is_road: bool,
    pub closure: Option<Closure>,
    /// Along the way, and against it.
    pub directions: [bool; 2],
    pub roundabout: bool,
}

pub struct Profiles<'a> {
    pub extract: &'a Extract,
    pub all: Vec<Profile<'a>>,
}

impl<'a> Profiles<'a> {
    pub fn new(extract: &'a Extract, highways: &[impl AsRef<str> + Sync], size: VehicleSize) -> Self {
        let profile = |tags: &'a Tags| {
            let class = tags.highway();
            let in_network = highways.iter().any(|listed| listed.as_ref() == class);
            Profile {
                tags,
                class,
                numbers: road_numbers(tags).map(number_key).collect(),
                name: tags.get(Key::Name).map(fold),
                in_network,
                is_road: in_network || is_road_class(class),
                closure: access::closure(tags, size),
                directions: access::directions(tags),
                roundabout: access::is_roundabout(tags),
            }
        };
        Self { extract, all: extract.tag_sets.par_iter().map(profile).collect() }
    }

    pub fn of(&self, way: &Way) -> &Profile<'a> {
        &self.all[way.tags.0 as usize]
    }

    /// The ways that are lines, and not the outlines of squares.
    pub fn ways(&self) -> impl Iterator<Item = (&'a Way, &Profile<'a>)> {
        let ways = self.extract.ways.iter().map(|way| (way, self.of(way)));
        ways.filter(|(_, profile)| profile.tags.get(Key::Area) != Some("yes"))
    }
}

pub fn is_road_class(class: &str) -> bool {
    DEFAULT_HIGHWAYS.contains(&class) || ROAD_CLASSES.contains(&class)
}

/// A slip road's `ref` is the number of its exit.
pub fn road_numbers(tags: &Tags) -> impl Iterator<Item = &str> {
    tags.list(Key::Ref).filter(|_| tags.highway() != "motorway_link")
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
