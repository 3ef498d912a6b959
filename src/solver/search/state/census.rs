//! Counts the working vehicles against the quotas, and adds up their price.

use super::journal::Journaled;
use crate::solver::problem::{Problem, Station};
use crate::solver::quantities::Price;
use crate::solver::quotas::{self, QuotaId, Quotas};

/// What a fleet is judged by before its time: the lesser is the better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct FleetRank {
    /// The vehicles beyond the room, summed over the quotas.
    pub overflow: u32,
    pub price: Price,
}

pub struct Census<'a> {
    problem: &'a Problem,
    counts: Journaled<QuotaId, u32>,
    room: Option<Quotas>,
    /// Now, and at the last commit. A convoy is one.
    vehicles: [u32; 2],
    now: FleetRank,
    committed: FleetRank,
}

impl<'a> Census<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let counts = Journaled::filled(0, problem.quota_count());
        Self {
            problem,
            counts,
            room: None,
            vehicles: [0; 2],
            now: FleetRank::default(),
            committed: FleetRank::default(),
        }
    }

    pub fn vehicles(&self) -> usize {
        self.vehicles[0] as usize
    }

    #[inline]
    pub fn rank(&self) -> FleetRank {
        self.now
    }

    /// As of the last commit.
    #[inline]
    pub fn committed(&self) -> FleetRank {
        self.committed
    }

    pub fn quotas(&self) -> Option<&Quotas> {
        self.room.as_ref()
    }

    /// How many more such vehicles there is room for; negative if there are too many.
    pub fn room(&self, station: Station) -> i64 {
        let Some(room) = &self.room else { return i64::MAX };
        self.problem.room_for(station, |quota| i64::from(room[quota]) - i64::from(self.counts[quota]))
    }

    /// Only between moves.
    pub(super) fn set_quotas(&mut self, room: Option<Quotas>) {
        self.now.overflow = room.as_ref().map_or(0, |room| quotas::overflow(&self.counts, room));
        (self.room, self.committed) = (room, self.now);
    }

    /// Books a vehicle in (+1) or out (-1).
    pub(super) fn account(&mut self, station: Station, sign: i32) {
        self.vehicles[0] = self.vehicles[0].wrapping_add_signed(sign);
        self.now.price.0 += i64::from(sign) * self.problem.kinds[station.kind].price.0;
        for quota in self.problem.quotas_of(station) {
            let count = self.counts.edit(quota);
            let before = std::mem::replace(count, count.wrapping_add_signed(sign));
            if self.room.as_ref().is_some_and(|room| before.max(*count) > room[quota]) {
                self.now.overflow = self.now.overflow.wrapping_add_signed(sign);
            }
        }
    }

    pub(super) fn commit(&mut self) {
        self.counts.commit();
        (self.committed, self.vehicles[1]) = (self.now, self.vehicles[0]);
    }

    pub(super) fn roll_back(&mut self) {
        self.counts.roll_back();
        (self.now, self.vehicles[0]) = (self.committed, self.vehicles[1]);
    }
}
