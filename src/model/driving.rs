//! How one direction of a road is driven, where the rows depart from the config.

use std::num::NonZeroU32;

use super::units::{Kmh, Metres, Seconds};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Driving {
    pub treat: Option<Speed>,
    pub deadhead: Option<Speed>,
    /// For a vehicle that arrives by this road.
    pub u_turn: Option<UTurn>,
    /// Side by side, where the road is maintained.
    pub passes: u8,
    /// How many trucks make them together.
    pub abreast: u8,
    pub spread: Spread,
}

impl Default for Driving {
    fn default() -> Self {
        Self { treat: None, deadhead: None, u_turn: None, passes: 1, abreast: 1, spread: Spread::Lane }
    }
}

/// What one pass covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spread {
    Lane,
    /// Both directions of a two-way road.
    TwoLanes,
    /// As a row gives it.
    Own(Width),
}

impl Spread {
    /// What each kilometre counts against a capacity in lane-km.
    pub fn lanes(self) -> f64 {
        if self == Self::TwoLanes { 2.0 } else { 1.0 }
    }

    /// `lane` is the method's width of a pass.
    pub fn width(self, lane: Metres) -> Metres {
        match self {
            Self::Own(width) => Metres(f64::from(width.0) / 1000.0),
            _ => lane * self.lanes(),
        }
    }
}

/// In millimetres.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Width(u16);

impl Width {
    pub fn new(width: Metres) -> Self {
        Self((1000.0 * width.0).round() as u16)
    }
}

/// In metres an hour, so that equal speeds compare equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Speed(NonZeroU32);

impl Speed {
    pub fn new(speed: Kmh) -> Option<Self> {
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
    pub fn time(self) -> Option<Seconds> {
        match self {
            Self::Milliseconds(count) => Some(Seconds(f64::from(count) / 1000.0)),
            Self::Never => None,
        }
    }
}

/// Passes that are made together, in one drive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lanes {
    /// The one nearest to the kerb.
    pub first: u8,
    pub count: u8,
}

impl Lanes {
    /// The leader takes the lane furthest from the kerb, and pushes its snow to the truck behind.
    pub fn pass_of(self, place_in_convoy: usize) -> Option<u8> {
        (self.first..self.first + self.count).rev().nth(place_in_convoy)
    }
}
