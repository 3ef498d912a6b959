//! Counts the borders between vehicles as visits come and go.

use super::VehicleId;
use super::journal::Journaled;
use crate::solver::workload::TaskId;
use crate::solver::workload::corners::{Corners, MeetingId};

/// Vehicles beyond these at one corner are not counted, which makes a rare and bad place look a little better.
const MOST_SHARERS: usize = 8;

#[derive(Clone, Copy, Default)]
struct Share {
    vehicle: u16,
    /// 0 for a free slot.
    visits: u16,
}

pub struct Borders<'a> {
    /// `None` where borders cost nothing, and so are not counted.
    corners: Option<&'a Corners>,
    shares: Journaled<MeetingId, [Share; MOST_SHARERS]>,
    count: i64,
    committed: i64,
}

impl<'a> Borders<'a> {
    pub fn new(corners: Option<&'a Corners>) -> Self {
        let shares = Journaled::filled(Default::default(), corners.map_or(0, |corners| corners.meetings().len()));
        Self { corners, shares, count: 0, committed: 0 }
    }

    pub fn count(&self) -> i64 {
        self.count
    }

    /// Since the last commit.
    pub fn change(&self) -> i64 {
        self.count - self.committed
    }

    /// The borders that would arise if a vehicle took a task.
    #[inline]
    pub fn added_by(&self, task: TaskId, vehicle: VehicleId) -> u32 {
        let Some(corners) = self.corners else { return 0 };
        let is_foreign = |&corner: &MeetingId| {
            let mut present = self.shares[corner].iter().filter(|share| share.visits > 0).peekable();
            present.peek().is_some() && present.all(|share| share.vehicle != vehicle.0 as u16)
        };
        corners.of(task).filter(is_foreign).map(|corner| corners.meetings()[corner].nodes).sum()
    }

    /// Books a visit in (+1) or out (-1).
    #[inline]
    pub(super) fn account(&mut self, task: TaskId, vehicle: VehicleId, sign: i32) {
        let Some(corners) = self.corners else { return };
        let vehicle = vehicle.0 as u16;
        for corner in corners.of(task) {
            let shares = self.shares.edit(corner);
            let own = shares.iter().position(|share| share.visits > 0 && share.vehicle == vehicle);
            let free = || if sign > 0 { shares.iter().position(|share| share.visits == 0) } else { None };
            let Some(slot) = own.or_else(free) else { continue };
            shares[slot] = Share { vehicle, visits: shares[slot].visits.wrapping_add_signed(sign as i16) };
            let comes_or_goes = own.is_none() || shares[slot].visits == 0;
            if comes_or_goes && shares.iter().any(|share| share.visits > 0 && share.vehicle != vehicle) {
                self.count += i64::from(sign) * i64::from(corners.meetings()[corner].nodes);
            }
        }
    }

    pub(super) fn commit(&mut self) {
        self.shares.commit();
        self.committed = self.count;
    }

    pub(super) fn roll_back(&mut self) {
        self.shares.roll_back();
        self.count = self.committed;
    }
}
