//! The section `[centreline]`, whose keys are mostly OSM's tags.

use super::section::{Entry, Section};
use crate::input::source::centreline::{Reading, Units};
use crate::input::source::tags::{Key, Topic};
use crate::model::text::did_you_mean;
use crate::model::units::{FOOT, Metres};

pub fn read(section: Option<Entry>) -> Reading {
    let mut reading = Reading::default();
    let all = entries(section.as_ref());
    if let [_, second] = Vec::from_iter(all.iter().filter(|entry| ["snap_m", "snap_ft"].contains(&&*entry.key)))[..] {
        second.refuse::<()>("stands beside its twin", "Keep one of snap_m and snap_ft.");
    }
    for entry in all {
        match (entry.key.as_str(), Key::parse(entry.key.as_bytes())) {
            ("snap_m", _) => reading.snap = entry.number(0.0..=50.0).map_or(reading.snap, Metres),
            ("snap_ft", _) => reading.snap = entry.number(0.0..=164.0).map_or(reading.snap, |feet| FOOT * feet),
            ("speed_unit", _) => reading.units.speed = entry.choice(&Units::SPEED),
            ("length_unit", _) => reading.units.length = entry.choice(&Units::LENGTH),
            ("weight_unit", _) => reading.units.weight = entry.choice(&Units::WEIGHT),
            ("levels", _) => reading.levels = levels(&entry),
            ("only", _) => {
                reading.only = entries(Some(&entry)).iter().map(|column| (column.key.clone(), texts(column))).collect()
            }
            (_, Some(key)) => reading.tags.extend(entry.text().map(|column| (key, column))),
            (key, None) => {
                _ = entry.refuse::<()>(
                    "is under an unknown key",
                    did_you_mean(
                        key,
                        &[
                            &["levels", "only", "snap_m", "snap_ft", "speed_unit", "length_unit", "weight_unit"],
                            Topic::ALL,
                        ]
                        .concat(),
                    ),
                )
            }
        }
    }
    reading
}

fn entries<'a>(section: Option<&Entry<'a>>) -> Vec<Entry<'a>> {
    section.and_then(Entry::section).map(Section::entries).unwrap_or_default()
}

fn texts(entry: &Entry) -> Vec<String> {
    entry.some_items().iter().filter_map(Entry::text).collect()
}

fn levels(entry: &Entry) -> Option<[String; 2]> {
    match &texts(entry)[..] {
        [both] => Some([both.clone(), both.clone()]),
        [first, last] => Some([first.clone(), last.clone()]),
        _ => entry.refuse("is not one or two columns", "Name the level of each line's start, and that of its end."),
    }
}
