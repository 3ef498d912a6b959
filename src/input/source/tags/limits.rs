//! Limits on a vehicle's weight and size, in the units that signs use.

use super::access::ACCESS_TOPICS;
use super::conditions::{clauses, holds_in_winter};
use super::keys::{Form, Tags, Topic, values};
use crate::model::text::decimal;
use crate::model::units::FOOT;
use crate::model::{Dimension, Limits};

const LIMIT_TOPICS: [(Topic, Dimension); 6] = [
    (Topic::MaxWeight, Dimension::Weight),
    (Topic::MaxWeightRating, Dimension::Weight),
    (Topic::MaxAxleLoad, Dimension::AxleLoad),
    (Topic::MaxHeight, Dimension::Height),
    (Topic::MaxWidth, Dimension::Width),
    (Topic::MaxLength, Dimension::Length),
];

/// `is_destination` says that the vehicle has work on the road itself.
pub fn read(tags: &Tags, direction: usize, is_destination: bool) -> Limits {
    let mut limits = Limits::NONE;
    let value = |topic, form| tags.binding(topic, form, direction).map_or("", |(_, value)| value);
    for (topic, dimension) in LIMIT_TOPICS {
        let mut signed = lowest(value(topic, Form::Plain), dimension);
        for clause in clauses(value(topic, Form::Conditional)) {
            if holds_in_winter(clause.condition) {
                signed = signed.min(lowest(clause.value, dimension));
            } else if is_destination && names_destination(clause.condition) {
                signed = lowest(clause.value, dimension);
            }
        }
        limits.lower_to(dimension, signed.min(lowest(value(topic, Form::Physical), dimension)));
    }
    // Mappers also write a limit as `motor_vehicle:conditional=no @ (weight>7.5)`.
    for clause in ACCESS_TOPICS.into_iter().flat_map(|topic| clauses(value(topic, Form::Conditional))) {
        let binds = clause.closes() || !is_destination && matches!(clause.value, "destination" | "delivery");
        if binds && let Some((dimension, limit)) = excess(clause.condition) {
            limits.lower_to(dimension, limit);
        }
    }
    limits
}

/// A node has no direction of its own, so a limit for either one counts.
pub fn of_node(tags: &Tags, is_destination: bool) -> Limits {
    let (mut limits, against) = (read(tags, 0, is_destination), read(tags, 1, is_destination));
    for dimension in Dimension::ALL {
        limits.lower_to(dimension, against.get(dimension));
    }
    limits
}

fn names_destination(condition: &str) -> bool {
    values(condition).any(|purpose| purpose == "destination")
}

/// Reads a condition such as `weight>7.5`.
fn excess(condition: &str) -> Option<(Dimension, f64)> {
    let (property, limit) = condition.split_once('>')?;
    let dimension = match property.trim() {
        "weight" | "weightrating" => Dimension::Weight,
        "axleload" => Dimension::AxleLoad,
        "height" => Dimension::Height,
        "width" => Dimension::Width,
        "length" => Dimension::Length,
        _ => return None,
    };
    Some((dimension, lowest(limit.trim_start_matches('='), dimension)))
}

pub fn dimension_of(topic: Topic) -> Option<Dimension> {
    LIMIT_TOPICS.iter().find(|(known, _)| *known == topic).map(|(_, dimension)| *dimension)
}

/// A value that cannot be read keeps every truck out: it may be a low bridge.
fn lowest(list: &str, dimension: Dimension) -> f64 {
    list.split(';').map(|value| limit(value, dimension).unwrap_or(0.0)).fold(f64::INFINITY, f64::min)
}

pub fn is_understood(list: &str, dimension: Dimension) -> bool {
    list.split(';').all(|value| limit(value, dimension).is_some())
}

fn limit(value: &str, dimension: Dimension) -> Option<f64> {
    // Beyond these, a number is in some other unit.
    let (read, most): (fn(&str) -> _, _) = if dimension.is_weight() { (tonnes, 200.0) } else { (metres, 100.0) };
    match value.trim() {
        "" | "none" | "no" | "default" | "unsigned" | "no_sign" | "no_indications" => Some(f64::INFINITY),
        "below_default" => Some(0.0),
        value => read(value).filter(|limit| (0.0..=most).contains(limit)).map(|limit| {
            // Zero stands where no limit is known.
            if limit == 0.0 { f64::INFINITY } else { limit }
        }),
    }
}

fn number_and_unit(value: &str) -> (&str, &str) {
    let (number, unit) = value.split_at(value.find(char::is_alphabetic).unwrap_or(value.len()));
    (number, unit.trim_end_matches('.'))
}

fn tonnes(value: &str) -> Option<f64> {
    let (number, unit) = number_and_unit(value);
    // In kilograms and pounds, a comma groups thousands.
    let whole = || decimal(&number.replace([',', ' '], ""));
    match unit {
        "" | "t" | "tonne" | "tonnes" => decimal(number),
        "st" | "ton" | "tons" => Some(decimal(number)? * 0.907_184_74),
        "lt" => Some(decimal(number)? * 1.016_046_9),
        "kg" => Some(whole()? / 1000.0),
        "lb" | "lbs" | "pounds" => Some(whole()? * 0.000_453_592_37),
        _ => None,
    }
}

fn metres(value: &str) -> Option<f64> {
    if let Some((feet, inches)) = ["'", "’", "′", "feet", "foot", "ft"].iter().find_map(|mark| value.split_once(mark))
    {
        let inches = inches.trim_start_matches(['.', '-', ' ']).trim_end_matches(['"', '\'', '”', '″', ' ']);
        let inches = match number_and_unit(inches) {
            ("", "") => 0.0,
            (number, "" | "in" | "inch" | "inches") => decimal(number)?,
            _ => return None,
        };
        return Some(decimal(feet)? * FOOT.0 + inches * 0.0254);
    }
    match number_and_unit(value) {
        (number, "" | "m" | "metre" | "metres" | "meter" | "meters") => decimal(number),
        (number, "cm") => Some(decimal(number)? / 100.0),
        _ => None,
    }
}
