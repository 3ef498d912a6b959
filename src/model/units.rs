//! Places, lengths, times and speeds. The solver has whole-number units of its own.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Sub};

use geo::{Distance, Geodesic, Point};
use serde::{Deserialize, Serialize};

/// A WGS 84 position in OSM's own resolution, so that equal places compare equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Position {
    pub lon_e7: i32,
    pub lat_e7: i32,
}

impl Position {
    pub fn from_degrees(lon: f64, lat: f64) -> Self {
        Self { lon_e7: (lon * 1e7).round() as i32, lat_e7: (lat * 1e7).round() as i32 }
    }

    pub fn lon(self) -> f64 {
        f64::from(self.lon_e7) / 1e7
    }

    pub fn lat(self) -> f64 {
        f64::from(self.lat_e7) / 1e7
    }

    pub fn point(self) -> Point {
        Point::new(self.lon(), self.lat())
    }

    /// The geodesic distance, the same to the last bit in both directions.
    pub fn distance(self, other: Self) -> Metres {
        Metres(Geodesic.distance(self.min(other).point(), self.max(other).point()))
    }

    /// The straight distance through a spherical Earth: quick, and good to half a percent between nearby places.
    pub fn chord(self, other: Self) -> Metres {
        let squares = self.on_sphere().into_iter().zip(other.on_sphere()).map(|(a, b)| (a - b) * (a - b));
        Metres(squares.sum::<f64>().sqrt())
    }

    /// From the nearest place on the straight line between two nearby ones.
    pub fn distance_from(self, (from, to): (Self, Self)) -> Metres {
        let line = rstar::primitives::Line::new(from.on_sphere(), to.on_sphere());
        // A line of no length has no direction to project on.
        if from == to {
            self.chord(from)
        } else {
            Metres(rstar::PointDistance::distance_2(&line, &self.on_sphere()).sqrt())
        }
    }

    /// The direction towards a nearby place, in degrees counter-clockwise from east, in -180..=180.
    pub fn heading(self, to: Self) -> f64 {
        let east = (to.lon() - self.lon()) * self.lat().to_radians().cos();
        (to.lat() - self.lat()).atan2(east).to_degrees()
    }

    /// The place a share of the way to a nearby one.
    pub fn towards(self, to: Self, share: f64) -> Self {
        Self::from_degrees(self.lon() + share * (to.lon() - self.lon()), self.lat() + share * (to.lat() - self.lat()))
    }

    /// Metres from the centre of a spherical Earth: nearest-neighbour searches on these hold at any latitude.
    pub fn on_sphere(self) -> [f64; 3] {
        const EARTH_RADIUS_M: f64 = 6_371_000.0;
        let (lon, lat) = (self.lon().to_radians(), self.lat().to_radians());
        [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|part| part * EARTH_RADIUS_M)
    }
}

/// To the metre.
impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "lon {:.5} lat {:.5}", self.lon(), self.lat())
    }
}

/// How sharply a vehicle turns at `via`, in degrees: 0 is straight on, left is positive.
pub fn turn_angle(from: Position, via: Position, to: Position) -> f64 {
    angle_between(from.heading(via), via.heading(to))
}

/// The turn from one heading to another, in -180..180 degrees.
pub fn angle_between(from: f64, to: f64) -> f64 {
    (to - from + 180.0).rem_euclid(360.0) - 180.0
}

macro_rules! quantity {
    ($name:ident) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
        pub struct $name(pub f64);

        impl Add for $name {
            type Output = Self;

            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                self.0 += other.0;
            }
        }

        impl Sub for $name {
            type Output = Self;

            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl Mul<f64> for $name {
            type Output = Self;

            fn mul(self, factor: f64) -> Self {
                Self(self.0 * factor)
            }
        }

        impl Sum for $name {
            fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
                parts.fold(Self(0.0), Add::add)
            }
        }
    };
}

quantity!(Metres);
quantity!(Seconds);
quantity!(Tonnes);

pub const MILE: Metres = Metres(1609.344);
pub const SHORT_TON: Tonnes = Tonnes(0.907_184_74);
pub const FOOT: Metres = Metres(0.3048);

impl Seconds {
    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

impl Metres {
    /// The length of a line.
    pub fn along(line: &[Position]) -> Self {
        line.windows(2).map(|hop| hop[0].distance(hop[1])).sum()
    }

    pub fn km(self) -> f64 {
        self.0 / 1000.0
    }

    /// A whole number, which a queue can order.
    pub fn millimetres(self) -> u64 {
        (1000.0 * self.0) as u64
    }
}

impl Seconds {
    pub fn minutes(self) -> f64 {
        self.0 / 60.0
    }

    pub fn hours(self) -> f64 {
        self.0 / 3600.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Kmh(pub f64);

impl Kmh {
    pub fn time_for(self, length: Metres) -> Seconds {
        Seconds(length.0 * 3.6 / self.0)
    }
}
