//! Time and material in whole units, so that sums are exact and their order does not matter.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub, SubAssign};

use crate::model::units::{Metres, Seconds};

const TICKS_A_SECOND: f64 = 100.0;

macro_rules! whole_quantity {
    ($(#[$doc:meta])* $name:ident, $unit:ident, $per_unit:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub i64);

        impl $name {
            pub const ZERO: Self = Self(0);
            /// A limit that nothing reaches.
            pub const UNLIMITED: Self = Self(1 << 56);

            /// For what is spent: rounded up, so that no plan is legal only by rounding.
            pub fn spent(amount: $unit) -> Self {
                Self((amount.0 * $per_unit).ceil() as i64)
            }

            /// For limits: rounded down.
            pub fn allowed(amount: $unit) -> Self {
                Self((amount.0 * $per_unit).floor() as i64)
            }

            #[inline]
            pub fn float(self) -> f64 {
                self.0 as f64
            }
        }

        impl Add for $name {
            type Output = Self;

            #[inline]
            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl Sub for $name {
            type Output = Self;

            #[inline]
            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl AddAssign for $name {
            #[inline]
            fn add_assign(&mut self, other: Self) {
                self.0 += other.0;
            }
        }

        impl SubAssign for $name {
            #[inline]
            fn sub_assign(&mut self, other: Self) {
                self.0 -= other.0;
            }
        }

        impl Sum for $name {
            fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
                parts.fold(Self::ZERO, Add::add)
            }
        }
    };
}

whole_quantity!(
    /// Hundredths of a second on a map, and units of cost in a benchmark file.
    Ticks,
    Seconds,
    TICKS_A_SECOND
);
whole_quantity!(
    /// Centimetres of lane on a map, and units of demand in a benchmark file.
    Load,
    Metres,
    100.0
);

impl Ticks {
    /// The time between places that no road joins. Longer than any shift, yet safe to add up.
    pub const UNREACHABLE: Self = Self(1 << 32);

    pub fn seconds(self) -> Seconds {
        Seconds(self.float() / TICKS_A_SECOND)
    }

    /// By how much this exceeds a limit, or zero.
    #[inline]
    pub fn over(self, limit: Self) -> Self {
        Self((self.0 - limit.0).max(0))
    }
}

/// What vehicles cost for the season, in millionths of the dearest kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Price(pub i64);

impl Price {
    pub const FULL: Self = Self(1_000_000);
    pub const ANY: Self = Self(1 << 56);

    /// Even a free truck is not sent out for nothing.
    pub fn of(cost: f64, dearest: f64) -> Self {
        if dearest > 0.0 { Self(((cost / dearest * 1e6).round() as i64).max(1000)) } else { Self::FULL }
    }

    /// In vehicles of the dearest kind.
    pub fn share(self) -> f64 {
        self.0 as f64 / Self::FULL.0 as f64
    }

    pub fn just_below(self) -> Self {
        Self(self.0 - 1)
    }
}

/// What every priority's waits are multiplied by, in thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct WaitFactor(pub u32);

impl WaitFactor {
    pub const ONE: Self = Self(1000);

    /// Rounded up.
    pub fn new(factor: f64) -> Self {
        Self((1000.0 * factor - 1e-6).ceil().max(1.0) as u32)
    }

    /// The least that stretches one time to another.
    pub fn between(from: Ticks, to: Ticks) -> Self {
        Self((1000 * to.0 as u128).div_ceil(from.0.max(1) as u128).clamp(1, u32::MAX.into()) as u32)
    }

    pub fn float(self) -> f64 {
        f64::from(self.0) / 1000.0
    }

    pub fn times(self, wait: Ticks) -> Ticks {
        Ticks((i128::from(wait.0) * i128::from(self.0) / 1000).max(1) as i64)
    }
}
