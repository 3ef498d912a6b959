//! A road's lanes and its speed limit.

use super::keys::{Form, Key, Tags, Topic, values};
use crate::model::text::decimal;
use crate::model::units::Kmh;

pub fn lane_count(text: &str) -> Option<f64> {
    decimal(text).filter(|count| (0.0..100.0).contains(count))
}

/// Of several numbers the highest counts, so that no lane is left out.
pub fn lanes(tags: &Tags, direction: u8, flows: [bool; 2]) -> u8 {
    let count = |key: Key| {
        let text = tags.get(key)?;
        lane_count(text).or_else(|| values(text).filter_map(lane_count).reduce(f64::max)).filter(|&count| count >= 1.0)
    };
    let own = count(Key { direction: Some(direction), ..Topic::Lanes.into() });
    let shared = || Some(count(Topic::Lanes.into())? / if flows == [true; 2] { 2.0 } else { 1.0 });
    own.or_else(shared).map_or(1, |count| count as u8).max(1)
}

/// The lowest of several, and `None` for a limit that gives no number, such as `DE:rural`.
pub fn speed_limit(tags: &Tags, direction: usize) -> Option<Kmh> {
    let (_, list) = tags.binding(Topic::MaxSpeed, Form::Plain, direction)?;
    list.split(';').filter_map(kmh).reduce(f64::min).map(Kmh)
}

pub fn is_speed_limit(list: &str) -> bool {
    let is_word = |value: &str| {
        value.contains(':') || matches!(value.trim(), "none" | "signals" | "variable" | "walk" | "national" | "0")
    };
    list.split(';').all(|value| is_word(value) || kmh(value).is_some())
}

fn kmh(value: &str) -> Option<f64> {
    const KM_PER_MILE: f64 = 1.609_344;
    let (number, unit) = value.split_at(value.find(char::is_alphabetic).unwrap_or(value.len()));
    let kmh = match unit.trim() {
        "" | "km/h" | "kmh" | "kph" => decimal(number)?,
        "mph" => decimal(number)? * KM_PER_MILE,
        _ => return None,
    };
    (1.0..=300.0).contains(&kmh).then_some(kmh)
}
