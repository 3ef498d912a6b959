//! Sets of the classes of size that the map's limits tell apart.

use std::ops::{BitAnd, BitOr};

use super::{Fleet, VehicleSize};

/// Some of the fleet's size classes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SizeSet(u64);

impl SizeSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(!0);
    pub const MOST_CLASSES: usize = u64::BITS as usize;

    pub fn of_class(class: usize) -> Self {
        Self(1 << class)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn covers(self, other: Self) -> bool {
        self & other == other
    }
}

impl BitOr for SizeSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for SizeSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Fleet {
    /// The classes that do not pass a test. If none does, that is `ALL`.
    pub fn too_large(&self, admits: impl Fn(VehicleSize) -> bool) -> SizeSet {
        let barred = self.sizes.iter().enumerate().filter(|&(_, &size)| !admits(size));
        self.completed(SizeSet(barred.map(|(class, _)| 1 << class).sum()))
    }

    /// `ALL` for a set that has every class of this fleet.
    pub fn completed(&self, set: SizeSet) -> SizeSet {
        if set.0.count_ones() as usize >= self.sizes.len().max(1) { SizeSet::ALL } else { set }
    }
}
