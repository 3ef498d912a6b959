//! The ways of the extract by number, by name and by node, and its villages by name.

use rustc_hash::FxHashMap;

use crate::attributes::profile::{Profile, Profiles, number_key};
use crate::attributes::rules::RoadSelector;
use crate::input::source::{SourceNode, Way};
use crate::model::text::fold;
use crate::model::units::Position;

/// A segment, seen from one of its nodes.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub from: SourceNode,
    pub to: SourceNode,
    pub way: &'a Way,
    pub legal: bool,
}

pub struct Streets<'a> {
    pub profiles: &'a Profiles<'a>,
    by_number: FxHashMap<&'a str, Vec<&'a Way>>,
    by_name: FxHashMap<&'a str, Vec<&'a Way>>,
    /// By their names as the end of a stretch has them.
    villages: FxHashMap<String, Vec<Position>>,
    /// Sorted by `from`.
    steps: Vec<Step<'a>>,
}

impl<'a> Streets<'a> {
    pub fn new(profiles: &'a Profiles) -> Self {
        let mut streets = Self {
            profiles,
            by_number: FxHashMap::default(),
            by_name: FxHashMap::default(),
            villages: FxHashMap::default(),
            steps: vec![],
        };
        for village in profiles.source.villages.iter() {
            for name in village.name.split(" / ").chain([village.name.as_str()]) {
                streets.villages.entry(fold(&number_key(name))).or_default().push(village.position);
            }
        }
        for (way, road) in profiles.ways() {
            for number in road.numbers.iter() {
                streets.by_number.entry(number).or_default().push(way);
            }
            for name in road.names.iter() {
                streets.by_name.entry(name).or_default().push(way);
            }
            let [along, against] = road.traits.directions;
            for ([a, b], _) in profiles.lines.segments(way) {
                let step = |from, to, legal| Step { from, to, way, legal };
                streets.steps.extend([step(a, b, along), step(b, a, against)]);
            }
        }
        streets.steps.sort_by_key(|step| step.from);
        streets
    }

    pub fn steps_from(&self, node: SourceNode) -> impl Iterator<Item = &Step<'a>> {
        let start = self.steps.partition_point(|step| step.from < node);
        self.steps[start..].iter().take_while(move |step| step.from == node)
    }

    /// The roads that have this number or this name.
    pub fn called(&self, number: &str, name: &str) -> Vec<&'a Way> {
        let ways = self.by_number.get(number).into_iter().chain(self.by_name.get(name)).flatten().copied();
        ways.filter(|way| self.profiles.of(way).is_road).collect()
    }

    pub fn villages_called(&self, name: &str) -> &[Position] {
        self.villages.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn picked_by(&self, selector: &RoadSelector) -> Vec<&'a Way> {
        let candidates = match (selector.way, selector.numbers.first(), &selector.name) {
            (Some(id), ..) => self.profiles.lines.way(id).into_iter().collect(),
            (_, Some(number), _) => self.by_number.get(number.as_str()).cloned().unwrap_or_default(),
            (.., Some(name)) => self.by_name.get(name.as_str()).cloned().unwrap_or_default(),
            _ => self.profiles.ways().map(|(way, _)| way).collect(),
        };
        candidates.into_iter().filter(|way| picks(selector, way, self.profiles.of(way))).collect()
    }
}

pub fn picks(selector: &RoadSelector, way: &Way, road: &Profile) -> bool {
    (road.is_road || selector.is_explicit()) && selector.matches(way.id, road)
}
