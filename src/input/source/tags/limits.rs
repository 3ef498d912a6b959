//! Limits on a vehicle's weight and size, in the units that signs use.

use super::access::ACCESS_TOPICS;
use super::conditions::{clauses, holds_in_winter};
use super::keys::{Form, Tags, Topic, values};
use crate::model::text::decimal;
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
        let binds = clause.value == "no" || !is_destination && matches!(clause.value, "destination" | "delivery");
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

/// A value that cannot be read, such as `default` or `none`, is no limit.
fn lowest(list: &str, dimension: Dimension) -> f64 {
    let read = if matches!(dimension, Dimension::Weight | Dimension::AxleLoad) { tonnes } else { metres };
    list.split(';').filter_map(|value| read(value.trim())).filter(|&limit| limit > 0.0).fold(f64::INFINITY, f64::min)
}

fn number_and_unit(value: &str) -> (&str, &str) {
    value.split_at(value.find(char::is_alphabetic).unwrap_or(value.len()))
}

fn tonnes(value: &str) -> Option<f64> {
    let (number, unit) = number_and_unit(value);
    // In kilograms and pounds, a comma groups thousands.
    let whole = || decimal(&number.replace([',', ' '], ""));
    match unit.to_lowercase().as_str() {
        "" | "t" | "tonnes" => decimal(number),
        "st" | "ton" | "tons" => Some(decimal(number)? * 0.907_184_74),
        "lt" => Some(decimal(number)? * 1.016_046_9),
        "kg" => Some(whole()? / 1000.0),
        "lb" | "lbs" => Some(whole()? * 0.000_453_592_37),
        _ => None,
    }
}

fn metres(value: &str) -> Option<f64> {
    if let Some((feet, inches)) = value.split_once('\'').or_else(|| value.split_once("ft")) {
        let inches = inches.trim_matches(['"', '\'', ' ', 'i', 'n']);
        return Some(decimal(feet)? * 0.3048 + if inches.is_empty() { 0.0 } else { decimal(inches)? * 0.0254 });
    }
    match number_and_unit(value) {
        (number, "" | "m") => decimal(number),
        (number, "cm") => Some(decimal(number)? / 100.0),
        _ => None,
    }
}
