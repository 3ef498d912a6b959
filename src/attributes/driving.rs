//! Reads what a row says of how its roads are driven.

use std::cmp::Reverse;

use super::numbers;
use crate::input::config::us_units::Scale;
use crate::input::config::{Column, SPREAD_M};
use crate::input::source::RoadTraits;
use crate::input::tables::Row;
use crate::model::text::{decimal, fold};
use crate::model::units::{Kmh, Metres};
use crate::model::{Diagnostic, Speed, UTurn, Width};

const MOST_PASSES: u8 = 32;

pub fn read_width(row: &Row) -> Result<Option<Width>, Diagnostic> {
    Ok(numbers::within(row, Column::SpreadM, SPREAD_M)?.map(|metres| Width::new(Metres(metres))))
}

pub fn read_abreast(row: &Row) -> Result<Option<u8>, Diagnostic> {
    let Some(cell) = row.get(Column::Abreast) else { return Ok(None) };
    let remedy = format!("Write how many trucks go side by side, from 1 to {MOST_PASSES}.");
    count(cell).map(Some).ok_or_else(|| row.bad_cell(Column::Abreast, "is not a count", remedy))
}

fn count(cell: &str) -> Option<u8> {
    let is_count = |number: &f64| number.fract() == 0.0 && (1.0..=f64::from(MOST_PASSES)).contains(number);
    decimal(cell).filter(is_count).map(|count| count as u8)
}

pub fn read_u_turn(row: &Row) -> Result<Option<UTurn>, Diagnostic> {
    let Some(cell) = row.get(Column::UTurnSeconds) else { return Ok(None) };
    match decimal(cell) {
        Some(seconds @ 0.0..=3600.0) => Ok(Some(UTurn::Milliseconds((1000.0 * seconds).ceil() as u32))),
        _ if fold(cell) == "never" => Ok(Some(UTurn::Never)),
        _ => Err(row.bad_cell(Column::UTurnSeconds, "is not a time", "Write seconds from 0 to 3600, or never.")),
    }
}

/// A speed as a row gives it.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    Fixed(Speed),
    SpeedLimit,
}

impl Pace {
    pub fn read(row: &Row, column: Column) -> Result<Option<Self>, Diagnostic> {
        let Some(cell) = row.get(column) else { return Ok(None) };
        let (scale, unit) = (row.scale(column), if row.scale(column) == Scale::METRIC { "km/h" } else { "mph" });
        match decimal(cell.trim_end_matches(unit).trim()).map(|speed| scale.to_metric(speed)) {
            Some(kmh @ 1.0..=200.0) => Ok(Speed::new(Kmh(kmh)).map(Self::Fixed)),
            _ if fold(cell) == "maxspeed" => Ok(Some(Self::SpeedLimit)),
            _ => Err(row.bad_cell(
                column,
                "is not a speed",
                format!("Write {unit} from 1 to {:.0}, or maxspeed for the map's limit.", scale.to_own(200.0)),
            )),
        }
    }

    /// `None` leaves it to the config.
    pub fn on(self, road: &RoadTraits, direction: usize) -> Option<Speed> {
        match self {
            Self::Fixed(speed) => Some(speed),
            Self::SpeedLimit => Speed::new(road.speed_limits[direction]?),
        }
    }

    pub fn caution(self, road: &RoadTraits, usual: Kmh) -> Reverse<Option<Speed>> {
        Reverse(self.on(road, 0).or(Speed::new(usual)))
    }
}

/// The passes that a row asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Passes {
    Fixed(u8),
    EachLane,
}

impl Passes {
    pub fn read(row: &Row) -> Result<Option<Self>, Diagnostic> {
        let Some(cell) = row.get(Column::Passes) else { return Ok(None) };
        match count(cell) {
            Some(count) => Ok(Some(Self::Fixed(count))),
            _ if fold(cell) == "lanes" => Ok(Some(Self::EachLane)),
            _ => {
                let remedy = format!("Write a whole number from 1 to {MOST_PASSES}, or lanes for one in each lane.");
                Err(row.bad_cell(Column::Passes, "is not a count", remedy))
            }
        }
    }

    pub fn on(self, road: &RoadTraits, direction: usize) -> u8 {
        match self {
            Self::Fixed(count) => count,
            Self::EachLane => road.lanes[direction].min(MOST_PASSES),
        }
    }
}
