//! Turns the values of a centreline's columns into OSM's tags.

use std::collections::BTreeMap;
use std::path::Path;

use crate::input::layer::{Feature, Layer};
use crate::input::source::Country;
use crate::input::source::tags::{self, Key, Tags, Topic};
use crate::model::text::{Words, count, decimal, fold, quoted};
use crate::model::units::Metres;
use crate::model::{Diagnostic, WarningKind};

pub const DEFAULT_CLASS: &str = "unclassified";

/// What a bare number is in, as OSM spells it. `None` leaves it to the country.
#[derive(Clone, Copy, Debug, Default)]
pub struct Units {
    pub speed: Option<&'static str>,
    pub length: Option<&'static str>,
    pub weight: Option<&'static str>,
}

impl Units {
    pub const SPEED: [(&str, &str); 2] = [("km/h", "km/h"), ("mph", "mph")];
    pub const LENGTH: [(&str, &str); 2] = [("m", "m"), ("ft", "ft")];
    pub const WEIGHT: [(&str, &str); 4] = [("tonnes", "t"), ("tons", "st"), ("kg", "kg"), ("lb", "lbs")];

    /// With the units of the road signs where the layer lies, for those that are not stated.
    pub fn or_local(self, layer: &Layer) -> Self {
        let starts = layer.features.iter().filter_map(|feature| feature.shape.lines.first()?.first().copied());
        let country = Country::of(&Vec::from_iter(starts));
        Self {
            speed: self.speed.or(Some(if country.signs_mph { "mph" } else { "km/h" })),
            length: self.length.or(Some(if country.has_us_units { "ft" } else { "m" })),
            weight: self.weight.or(Some(if country.has_us_units { "st" } else { "t" })),
        }
    }

    fn of(self, topic: Topic) -> Option<&'static str> {
        match tags::dimension_of(topic) {
            Some(dimension) if dimension.is_weight() => self.weight,
            Some(_) => self.length,
            None => self.speed.filter(|_| topic == Topic::MaxSpeed),
        }
    }
}

pub struct Tagger<'a> {
    columns: Vec<(Key, usize)>,
    words: &'a Words,
    units: Units,
    /// The lines and the length of each class or flag that is not understood. The other tags are judged as OSM's are.
    unread: BTreeMap<(Topic, String), (usize, Metres)>,
}

impl<'a> Tagger<'a> {
    pub fn new(columns: Vec<(Key, usize)>, words: &'a Words, units: Units) -> Self {
        Self { columns, words, units, unread: BTreeMap::new() }
    }

    pub fn tags(&mut self, feature: &Feature) -> Tags {
        let mut tags = Vec::new();
        for &(key, column) in &self.columns {
            let cell = feature.value(column);
            if is_null(cell) {
                continue;
            }
            let words = self.words.meanings(cell).into_iter().chain([cell]).chain(self.words.fallback());
            let mut understood = words.filter_map(|word| self.value(key, &word.to_lowercase()));
            match (key.topic.is_free_text(), understood.next()) {
                (false, Some(value)) => tags.push((key, value)),
                (false, None) if key.topic == Topic::Highway || is_flag(key.topic) => {
                    let (lines, length) = self.unread.entry((key.topic, cell.to_owned())).or_default();
                    (*lines, *length) = (*lines + 1, *length + feature.shape.length());
                    // A tunnel, a ford or an ice road is the cautious reading.
                    tags.extend((key.topic != Topic::Highway).then(|| (key, cell.to_owned())));
                }
                _ => tags.push((key, cell.to_owned())),
            }
        }
        if tags.iter().all(|(key, _)| key.topic != Topic::Highway) {
            tags.push((Topic::Highway.into(), DEFAULT_CLASS.to_owned()));
        }
        tags.into_iter().collect()
    }

    /// OSM's value for a word in lower case, if it is understood.
    fn value(&self, key: Key, word: &str) -> Option<String> {
        let snake = word.replace([' ', '-'], "_");
        let value = match (key.topic, answer(word)) {
            (Topic::Highway, _) => return tags::is_class(&snake).then_some(snake),
            (Topic::Oneway, _) => one_way(word).unwrap_or(word).to_owned(),
            (Topic::Junction, Some("yes")) => "roundabout".to_owned(),
            (Topic::Junction, None) => return matches!(word, "roundabout" | "circular").then_some(snake),
            (topic, answer) if is_flag(topic) => answer.or((word == topic.name()).then_some("yes"))?.to_owned(),
            (topic, _) if let Some(unit) = self.units.of(topic) => match decimal(word) {
                // A layer has 0 where it knows no limit.
                Some(0.0) => "none".to_owned(),
                Some(_) => format!("{word} {unit}"),
                None => word.to_owned(),
            },
            (Topic::Lanes, _) => word.to_owned(),
            (_, answer) => answer.unwrap_or(word.trim_end_matches(" road").trim_end_matches(" street")).to_owned(),
        };
        tags::is_understood(key, &value).then_some(value)
    }

    pub fn warnings(self, path: &Path) -> impl Iterator<Item = Diagnostic> {
        self.unread.into_iter().map(move |((topic, value), (lines, length))| {
            let (consequence, example) = match topic {
                Topic::Highway => (DEFAULT_CLASS, "residential"),
                Topic::Junction | Topic::Area => ("no", "yes or no"),
                _ => ("yes", "yes or no"),
            };
            let (tag, value, lines, km) = (topic.name(), quoted(&value), count(lines, "line"), length.km());
            let message =
                format!("{tag} {value} is not understood on {lines} of {km:.2} km, so it is taken as {consequence}");
            let remedy = format!("Give its meaning under [words], such as {example}.");
            Diagnostic::new(path, message, remedy).of_kind(WarningKind::Unread).concerning(length)
        })
    }
}

fn is_flag(topic: Topic) -> bool {
    matches!(topic, Topic::Tunnel | Topic::Ford | Topic::IceRoad | Topic::Area | Topic::Junction)
}

fn is_null(cell: &str) -> bool {
    ["", "-", "null", "<null>", "n/a"].iter().any(|null| cell.eq_ignore_ascii_case(null))
}

fn answer(word: &str) -> Option<&'static str> {
    match word {
        "yes" | "y" | "true" | "t" | "1" => Some("yes"),
        "no" | "n" | "false" | "f" | "0" => Some("no"),
        _ => None,
    }
}

/// OSM's value for a word of OSM's or of Esri's.
pub fn one_way(word: &str) -> Option<&'static str> {
    match fold(word).as_str() {
        _ if word == "-1" => Some("-1"),
        "ft" | "f" | "y" | "yes" | "true" | "1" => Some("yes"),
        "tf" | "t" | "reverse" => Some("-1"),
        "b" | "both" | "twoway" | "n" | "no" | "false" | "0" => Some("no"),
        _ => None,
    }
}
