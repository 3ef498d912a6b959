//! The limits on the number of vehicles: at each depot, of each kind, and in all.

use super::problem::{Problem, Station};
use crate::model::ids::{Id, IdVec, KindId, id};

id!(
    /// The whole fleet, then the kinds, then the depots.
    QuotaId
);

/// How many vehicles each quota has room for.
pub type Quotas = IdVec<QuotaId, u32>;

/// A quota that is not below this is no limit.
pub const PLENTY: u32 = u32::MAX / 2;

impl QuotaId {
    pub const FLEET: Self = Self(0);

    #[inline]
    pub fn of(kind: KindId) -> Self {
        Self(1 + kind.0)
    }
}

impl Problem {
    pub fn quota_count(&self) -> usize {
        1 + self.kinds.len() + self.depots.len()
    }

    /// `None` where nothing is limited.
    pub fn quotas(&self) -> Option<Quotas> {
        let (kinds, depots) = (self.kinds.iter().map(|kind| kind.count), self.depots.iter().map(|at| at.max_vehicles));
        let limits = [self.most_vehicles].into_iter().chain(kinds).chain(depots);
        limits.clone().any(|limit| limit.is_some()).then(|| limits.map(|limit| limit.unwrap_or(u32::MAX)).collect())
    }

    /// Those that a vehicle counts against, once for each of its trucks.
    #[inline]
    pub fn quotas_of(&self, Station { kind, depot }: Station) -> impl Iterator<Item = QuotaId> + Clone {
        let home = QuotaId::new(1 + self.kinds.len() + depot.index());
        self.trucks_of(kind).flat_map(move |kind| [QuotaId::FLEET, QuotaId::of(kind), home])
    }

    /// How many more such vehicles fit, given the places that each quota has left. Negative if there are too many.
    pub fn room_for(&self, station: Station, left: impl Fn(QuotaId) -> i64) -> i64 {
        let quotas = self.quotas_of(station);
        let fitting = |quota| left(quota).div_euclid(quotas.clone().filter(|&other| other == quota).count() as i64);
        quotas.clone().map(fitting).fold(i64::MAX, i64::min)
    }

    pub fn kind_counted_by(&self, quota: QuotaId) -> Option<KindId> {
        quota.index().checked_sub(1).filter(|&index| index < self.kinds.len()).map(KindId::new)
    }

    /// How many of these vehicles count against each quota.
    pub fn census(&self, vehicles: impl IntoIterator<Item = Station>) -> Quotas {
        let mut counts = IdVec::filled(0, self.quota_count());
        for quota in vehicles.into_iter().flat_map(|station| self.quotas_of(station)) {
            counts[quota] += 1;
        }
        counts
    }
}

/// The vehicles beyond the room, summed over the quotas.
pub fn overflow(census: &Quotas, room: &Quotas) -> u32 {
    census.iter().zip(room.iter()).map(|(count, room)| count.saturating_sub(*room)).sum()
}
