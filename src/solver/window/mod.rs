//! Roadnet(o) on a window: who treats the roads below one bag, and in what order, while all outside stays as it is.
//!
//! Each trip is a path from its start to its end through some items. To decide a window is to give each item the one
//! that follows it. The drive between two items is the quickest on the whole map, so one-ways and turns are in its time.

mod ascent;
mod links;
mod sweep;
#[cfg(test)]
mod tests;

use std::time::Instant;

use self::links::Links;
use self::sweep::sweep;
use super::quantities::{Load, Ticks};

pub const MOST_VEHICLES: usize = 3;
pub const MOST_TRIPS: usize = 12;
/// An item's number, and a way's, must each fit into a byte of a state.
pub const MOST_ITEMS: usize = 250;
pub const MOST_WAYS: usize = 120;

#[derive(Default)]
pub struct Window {
    /// In the order in which the decomposition forgets the junctions at which they end.
    pub items: Vec<Item>,
    pub trips: Vec<Trip>,
    /// For each task, the corners at which it lies.
    pub tasks: Vec<Vec<usize>>,
    pub corners: Vec<Corner>,
}

#[derive(Clone, Copy)]
pub struct Trip {
    pub vehicle: usize,
    /// What is left for the window.
    pub capacity: Load,
}

#[derive(Clone, Copy)]
pub struct Corner {
    /// A bit for each vehicle that meets here on a road outside the window.
    pub present: u8,
    /// Of each vehicle beyond the first.
    pub price: Ticks,
}

/// A need inside the window, or a stretch of a trip outside it.
pub struct Item {
    pub role: Role,
    /// One vehicle does all of a task's items.
    pub task: Option<usize>,
    pub ways: Vec<Way>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Start,
    Middle,
    End,
}

/// One way to do an item.
#[derive(Clone, Copy)]
pub struct Way {
    pub trip: usize,
    pub load: Load,
    /// The most time that its vehicle may then spend in the window.
    pub limit: Ticks,
}

/// An item and one of its ways.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Call {
    pub item: u8,
    pub way: u8,
}

/// From the end of one item to the end of the next.
#[derive(Clone, Copy)]
pub struct Leg {
    pub time: Ticks,
    /// With the aversion to a U-turn.
    pub cost: Ticks,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The cheapest way of all: its cost, and the calls of each trip from start to end.
    Cheaper(Ticks, Vec<Vec<Call>>),
    NoneCheaper,
    Undecided,
}

/// When to give up.
#[derive(Clone, Copy)]
pub struct Patience {
    pub steps: u64,
    pub deadline: Option<Instant>,
}

impl Patience {
    pub fn is_late(self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }
}

impl Window {
    /// The cheapest trips, if they cost less than `known`, which are trips that do every item.
    pub fn decide(&self, leg: &dyn Fn(Call, Call) -> Option<Leg>, known: &[Vec<Call>], patience: Patience) -> Verdict {
        let Some((ceiling, _)) = self.assess(leg, known) else { return Verdict::Undecided };
        let links = Links::within(self, leg, ceiling, patience);
        // Limits multiply the states, and most windows are decided without them.
        match sweep(self, &links, false, patience) {
            Verdict::Cheaper(_, trips) if !self.assess(leg, &trips).is_some_and(|(_, fits)| fits) => {
                sweep(self, &links, true, patience)
            }
            verdict => verdict,
        }
    }

    /// What some trips cost, and whether they keep the limits. `None` if they cannot be driven.
    fn assess(&self, leg: &dyn Fn(Call, Call) -> Option<Leg>, trips: &[Vec<Call>]) -> Option<(Ticks, bool)> {
        let mut present: Vec<_> = self.corners.iter().map(|corner| corner.present).collect();
        let (mut cost, mut usage) = (Ticks::ZERO, Usage::default());
        for (trip, calls) in trips.iter().enumerate() {
            let vehicle = self.trips[trip].vehicle;
            for &call in calls {
                usage.take_on(self.way(call), vehicle);
                for &corner in self.items[usize::from(call.item)].task.iter().flat_map(|&task| &self.tasks[task]) {
                    cost += self.corners[corner].join(&mut present[corner], vehicle);
                }
            }
            for pair in calls.windows(2) {
                let leg = leg(pair[0], pair[1])?;
                cost += leg.cost;
                usage.times[vehicle] += leg.time;
            }
        }
        Some((cost, usage.fits(self)))
    }

    fn way(&self, call: Call) -> &Way {
        &self.items[usize::from(call.item)].ways[usize::from(call.way)]
    }
}

impl Corner {
    /// Adds a vehicle to those present, and returns what that costs.
    fn join(&self, present: &mut u8, vehicle: usize) -> Ticks {
        let before = std::mem::replace(present, *present | 1 << vehicle);
        if before == 0 || before == *present { Ticks::ZERO } else { self.price }
    }
}

/// What the vehicles have used inside the window.
#[derive(Clone, Copy)]
struct Usage {
    times: [Ticks; MOST_VEHICLES],
    limits: [Ticks; MOST_VEHICLES],
    loads: [Load; MOST_TRIPS],
}

impl Default for Usage {
    fn default() -> Self {
        Self { times: Default::default(), limits: [Ticks::UNREACHABLE; MOST_VEHICLES], loads: Default::default() }
    }
}

impl Usage {
    fn take_on(&mut self, way: &Way, vehicle: usize) {
        self.loads[way.trip] += way.load;
        self.limits[vehicle] = self.limits[vehicle].min(way.limit);
    }

    fn fits(&self, window: &Window) -> bool {
        self.times.iter().zip(&self.limits).all(|(time, limit)| time <= limit)
            && self.loads.iter().zip(&window.trips).all(|(load, trip)| *load <= trip.capacity)
    }

    fn is_within(&self, other: &Self) -> bool {
        (0..MOST_VEHICLES).all(|own| self.times[own] <= other.times[own] && self.limits[own] >= other.limits[own])
            && self.loads.iter().zip(&other.loads).all(|(own, other)| own <= other)
    }
}
