//! Every key and column in a metric unit has a twin in a US one.

use crate::model::units::{FOOT, MILE, SHORT_TON};

const POUND_GRAMS: f64 = 453.592_37;
const LANE_FEET: f64 = 12.0;

/// How a metric name ends, how its twin does, and what 1 of the twin comes to. The first that fits counts.
const ENDINGS: [(&str, &str, f64); 7] = [
    ("grams_per_m2", "lb_per_lane_mile", POUND_GRAMS / (MILE.0 * LANE_FEET * FOOT.0)),
    ("_per_tonne", "_per_ton", 1.0 / SHORT_TON.0),
    ("_per_km", "_per_mile", 1000.0 / MILE.0),
    ("_tonnes", "_tons", SHORT_TON.0),
    ("_kmh", "_mph", MILE.0 / 1000.0),
    ("_km", "_miles", MILE.0 / 1000.0),
    ("_m", "_ft", FOOT.0),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale(f64);

impl Scale {
    pub const METRIC: Self = Self(1.0);

    /// The last digits are rounded off, so that the result is the very number that a person would work out.
    pub fn to_metric(self, value: f64) -> f64 {
        if self == Self::METRIC { value } else { format!("{:.12e}", value * self.0).parse().unwrap_or(value) }
    }

    /// To four digits, for people to read.
    pub fn to_own(self, metric: f64) -> f64 {
        if self == Self::METRIC { metric } else { format!("{:.3e}", metric / self.0).parse().unwrap_or(metric) }
    }
}

pub fn us_twin(name: &str) -> Option<(String, Scale)> {
    ENDINGS.iter().find_map(|&(metric, us, factor)| Some((name.strip_suffix(metric)?.to_owned() + us, Scale(factor))))
}

/// Whether two names give one quantity, in either system.
pub fn are_twins(a: &str, b: &str) -> bool {
    [(a, b), (b, a)].iter().any(|(metric, us)| us_twin(metric).is_some_and(|(twin, _)| twin == *us))
}
