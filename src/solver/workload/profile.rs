//! A workload as one profile of vehicle drives it.

use std::ops::Deref;
use std::sync::OnceLock;

use super::legs::Legs;
use super::{StopId, Workload};
use crate::model::ids::{DepotId, IdVec};
use crate::solver::problem::{Problem, ProfileId, Service};
use crate::solver::quantities::{Load, Ticks};

type Followers = Box<[(StopId, u32)]>;

pub struct Profile<'a> {
    legs: Legs<'a>,
    times: IdVec<StopId, Ticks>,
    followers: IdVec<StopId, OnceLock<Followers>>,
}

impl<'a> Profile<'a> {
    pub(super) fn new(problem: &'a Problem, id: ProfileId, services: &[&Service]) -> Self {
        Self {
            legs: Legs::new(problem, id, services),
            times: services.iter().map(|service| service.paces[id].time).collect(),
            followers: services.iter().map(|_| OnceLock::new()).collect(),
        }
    }
}

/// A workload, with the times of one profile.
#[derive(Clone, Copy)]
pub struct AsDriven<'w> {
    pub legs: &'w Legs<'w>,
    workload: &'w Workload<'w>,
    profile: &'w Profile<'w>,
}

impl<'w> Deref for AsDriven<'w> {
    type Target = Workload<'w>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.workload
    }
}

impl<'w> AsDriven<'w> {
    #[inline]
    pub(super) fn new(workload: &'w Workload<'w>, profile: &'w Profile<'w>) -> Self {
        Self { legs: &profile.legs, workload, profile }
    }

    /// Of a service. `UNREACHABLE` where the vehicle does not fit.
    #[inline]
    pub fn time(&self, stop: StopId) -> Ticks {
        self.profile.times[stop]
    }

    /// The driving that a trip gains when one or two stops are made between two others.
    pub fn added_length(&self, from: StopId, first: StopId, second: Option<StopId>, to: StopId) -> Load {
        let treated: Load = [first].into_iter().chain(second).map(|stop| self.stops[stop].loads[0]).sum();
        let (length, last) = (|from, to| self.legs.length(from, to), second.unwrap_or(first));
        treated + length(from, first) + length(first, last) + length(last, to) - length(from, to)
    }

    /// A leg's time, and the aversion to its U-turn.
    #[inline]
    pub fn weight(&self, from: StopId, to: StopId) -> Ticks {
        self.legs.time(from, to) + Ticks(self.rules.u_turn_aversion.0 * self.u_turns(from, to))
    }

    /// The stops that are the shortest drive after one, with that leg's weight.
    #[inline]
    pub fn followers(&self, stop: StopId) -> &'w [(StopId, u32)] {
        const NEAR_TASKS: usize = 24;
        const FOLLOWERS: usize = 12;
        self.profile.followers[stop].get_or_init(|| {
            let task = self.stops[stop].task;
            let near = self.near[task].iter().copied().filter(|&other| self.may_share_a_trip(task, other));
            let others = [task]
                .into_iter()
                .chain(near.take(NEAR_TASKS))
                .flat_map(|task| self.tasks[task].services())
                .filter(|&other| self.stops[other].need != self.stops[stop].need);
            let mut found: Vec<_> =
                others.filter_map(|other| Some((other, u32::try_from(self.weight(stop, other).0).ok()?))).collect();
            found.sort_by_key(|&(_, time)| time);
            found.truncate(FOLLOWERS);
            found.into()
        })
    }

    /// Takes a trip as a ring, and opens it where the drive from a depot and back adds least.
    pub fn rotate(&self, stops: &mut [StopId], depot: DepotId) {
        let depot = self.depot_stop(depot);
        let added = |start: usize| -> Ticks {
            let (last, first) = (stops[(start + stops.len() - 1) % stops.len()], stops[start]);
            self.legs.time(last, depot) + self.legs.time(depot, first) - self.legs.time(last, first)
        };
        stops.rotate_left((0..stops.len()).min_by_key(|&start| added(start)).unwrap_or(0));
    }
}
