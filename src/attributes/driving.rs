//! How one direction of a road is driven, where the rows depart from the config.

use std::cmp::Reverse;
use std::num::NonZeroU32;

use super::numbers;
use crate::config::{Column, SPREAD_M};
use crate::error::Diagnostic;
use crate::source::RoadTraits;
use crate::tables::Row;
use crate::text::{decimal, fold};
use crate::units::{Kmh, Metres, Seconds};

const MOST_PASSES: u8 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Driving {
    pub treat: Option<Speed>,
    pub deadhead: Option<Speed>,
    /// For a vehicle that arrives by this road.
    pub u_turn: Option<UTurn>,
    /// Side by side, where the road is maintained.
    pub passes: u8,
    pub spread: Option<Width>,
}

impl Default for Driving {
    fn default() -> Self {
        Self { treat: None, deadhead: None, u_turn: None, passes: 1, spread: None }
    }
}

impl Driving {
    /// The width of one pass, where a row gives it.
    pub fn width(self) -> Option<Metres> {
        self.spread.map(|width| Metres(f64::from(width.0) / 1000.0))
    }
}

/// In millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Width(u16);

impl Width {
    pub fn read(row: &Row) -> Result<Option<Self>, Diagnostic> {
        Ok(numbers::within(row, Column::SpreadM, SPREAD_M)?.map(|metres| Self((1000.0 * metres).round() as u16)))
    }
}

/// In metres an hour, so that equal speeds compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Speed(NonZeroU32);

impl Speed {
    fn new(speed: Kmh) -> Option<Self> {
        NonZeroU32::new((1000.0 * speed.0) as u32).map(Self)
    }

    pub fn kmh(self) -> Kmh {
        Kmh(f64::from(self.0.get()) / 1000.0)
    }
}

/// From the least cautious.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum UTurn {
    Milliseconds(u32),
    Never,
}

impl UTurn {
    pub fn read(row: &Row) -> Result<Option<Self>, Diagnostic> {
        let Some(cell) = row.get(Column::UTurnSeconds) else { return Ok(None) };
        match decimal(cell) {
            Some(seconds @ 0.0..=3600.0) => Ok(Some(Self::Milliseconds((1000.0 * seconds).ceil() as u32))),
            _ if fold(cell) == "never" => Ok(Some(Self::Never)),
            _ => Err(row.bad_cell(Column::UTurnSeconds, "is not a time", "Write seconds from 0 to 3600, or never.")),
        }
    }

    pub fn time(self) -> Option<Seconds> {
        match self {
            Self::Milliseconds(count) => Some(Seconds(f64::from(count) / 1000.0)),
            Self::Never => None,
        }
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
        match decimal(cell.trim_end_matches("km/h").trim()) {
            Some(kmh @ 1.0..=200.0) => Ok(Speed::new(Kmh(kmh)).map(Self::Fixed)),
            _ if fold(cell) == "maxspeed" => Ok(Some(Self::SpeedLimit)),
            _ => Err(row.bad_cell(
                column,
                "is not a speed",
                "Write km/h from 1 to 200, or maxspeed for the map's limit.",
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
        match decimal(cell) {
            Some(count) if count.fract() == 0.0 && (1.0..=f64::from(MOST_PASSES)).contains(&count) => {
                Ok(Some(Self::Fixed(count as u8)))
            }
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
