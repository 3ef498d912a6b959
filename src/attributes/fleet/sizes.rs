//! Sorts the trucks into classes that the map's limits cannot tell apart.

use std::ops::{BitAnd, BitOr};

use super::Fleet;
use crate::config::Config;
use crate::error::Diagnostic;
use crate::source::{Limits, SourceRoads, VehicleSize};

/// Some of the fleet's size classes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SizeSet(u64);

impl SizeSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(!0);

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
    /// Gives each available truck its class.
    pub(in crate::attributes) fn classify(&mut self, config: &Config, source: &SourceRoads) -> Result<(), Diagnostic> {
        let on_ways = source.traits.iter().flat_map(|road| road.limits.into_iter().chain(road.destination_limits));
        let on_nodes = source.node_traits.iter().flat_map(|(_, node)| [node.limits, node.destination_limits]);
        let limits: Vec<_> = on_ways.chain(on_nodes).filter(|&limits| limits != Limits::NONE).collect();
        for truck in self.trucks.iter_mut().filter(|truck| truck.is_available()) {
            let is_alike = |&other: &VehicleSize| limits.iter().all(|at| at.admit(other) == at.admit(truck.size));
            let class = self.sizes.iter().position(is_alike).unwrap_or(self.sizes.len());
            if class == u64::BITS as usize {
                let message = format!("the map's limits tell more than {} sizes of truck apart", u64::BITS);
                let file = config.input.fleet.as_ref().unwrap_or(&config.path);
                return Err(Diagnostic::new(file, message, "Round the trucks' sizes up to a few common values."));
            }
            if class == self.sizes.len() {
                self.sizes.push(truck.size);
            }
            truck.size_class = SizeSet(1 << class);
        }
        if self.sizes.is_empty() {
            self.sizes.push(config.vehicle.size);
        }
        Ok(())
    }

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
