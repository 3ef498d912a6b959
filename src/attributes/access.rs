//! What OSM's tags allow a maintenance vehicle to do.

use super::season::closed_for_winter;
use crate::config::VehicleSize;
use crate::osm::{Key, Tags};
use crate::text::decimal;

/// Why a vehicle may not drive on a way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closure {
    /// The only one that a `way` row overrides.
    Access,
    Winter,
    Size,
}

pub fn closure(tags: &Tags, size: VehicleSize) -> Option<Closure> {
    if closed_for_winter(tags) {
        Some(Closure::Winter)
    } else if !fits(tags, size) {
        Some(Closure::Size)
    } else {
        matches!(access(tags), Some("no" | "private")).then_some(Closure::Access)
    }
}

/// Whether a node with a `barrier` tag stops a vehicle.
pub fn stops_vehicle(tags: &Tags, size: VehicleSize) -> bool {
    match tags.get(Key::Barrier) {
        None | Some("no") => false,
        Some("bollard" | "block" | "jersey_barrier" | "cycle_barrier") if access(tags).is_none() => true,
        Some(_) => closure(tags, size).is_some(),
    }
}

fn access(tags: &Tags) -> Option<&str> {
    [Key::MotorVehicle, Key::Vehicle, Key::Access].into_iter().find_map(|key| tags.get(key))
}

pub fn is_roundabout(tags: &Tags) -> bool {
    matches!(tags.get(Key::Junction), Some("roundabout" | "circular"))
}

/// Whether a way may be driven in the order of its nodes, and against it.
pub fn directions(tags: &Tags) -> [bool; 2] {
    match tags.get(Key::Oneway) {
        Some("yes" | "true" | "1") => [true, false],
        Some("-1" | "reverse") => [false, true],
        None if is_roundabout(tags) || tags.highway() == "motorway" => [true, false],
        _ => [true, true],
    }
}

/// A limit that cannot be read, such as `default`, is no limit.
fn fits(tags: &Tags, size: VehicleSize) -> bool {
    let within = |own: Option<f64>, keys: [Key; 2], read: fn(&str) -> Option<f64>| {
        let mut limits = keys.into_iter().flat_map(|key| tags.list(key)).filter_map(read);
        own.is_none_or(|own| limits.all(|limit| own <= limit + 1e-9))
    };
    within(size.weight_tonnes, [Key::MaxWeight, Key::MaxWeightRating], tonnes)
        && within(size.height.map(|height| height.0), [Key::MaxHeight, Key::MaxHeightPhysical], metres)
        && within(size.width.map(|width| width.0), [Key::MaxWidth, Key::MaxWidthPhysical], metres)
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
