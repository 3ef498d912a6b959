//! Numbers and names as people read them.

use crate::units::{Position, Seconds};

pub const OSM_CREDIT: &str = "© OpenStreetMap contributors, ODbL";

pub fn round(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns a negative zero, which JSON would show, into a plain one.
    (value * scale).round() / scale + 0.0
}

/// Hours and minutes, such as `0:42`.
pub fn clock(time: Seconds) -> String {
    let minutes = time.minutes().round() as u64;
    format!("{}:{:02}", minutes / 60, minutes % 60)
}

/// The nearest of the eight points of the compass.
pub fn compass(from: Position, to: Position) -> &'static str {
    const POINTS: [&str; 8] =
        ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];
    POINTS[(from.heading(to) / 45.0).round().rem_euclid(8.0) as usize]
}
