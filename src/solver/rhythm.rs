//! How a cycle is divided into laps, so that urgent roads can be treated more often than others.

use std::collections::BTreeSet;

use super::problem::Rules;
use super::quantities::Ticks;
use crate::ids::{IdVec, PriorityId, id};

id!(RhythmId);

impl RhythmId {
    /// One shift of one lap: every road once.
    pub const PLAIN: Self = Self(0);
}

pub const MAX_LAPS: usize = 16;

/// A lap is any number of trips, and treats no lane twice. Each shift has the same number of laps.
#[derive(Clone, Debug, PartialEq)]
pub struct Rhythm {
    pub shifts: u32,
    pub laps: u32,
    /// The length that the cycle is meant to have.
    pub cycle: Ticks,
    /// How many evenly spaced laps treat a road of each priority.
    pub passes: IdVec<PriorityId, u32>,
}

impl Rhythm {
    fn new(rules: &Rules, shifts: u32, laps: u32, cycle: Ticks) -> Self {
        let cycle = cycle.min(Ticks(rules.shift.0 * i64::from(shifts)));
        let enough =
            |priority| (1..laps).find(|&passes| laps.is_multiple_of(passes) && covers(rules, priority, passes, cycle));
        Self {
            shifts,
            laps,
            cycle,
            passes: rules.waits.ids().map(|priority| enough(priority).unwrap_or(laps)).collect(),
        }
    }

    /// The shift, from 0, that holds a lap.
    pub fn shift_of(&self, lap: u32) -> u32 {
        lap * self.shifts / self.laps
    }
}

fn covers(rules: &Rules, priority: PriorityId, passes: u32, cycle: Ticks) -> bool {
    (0..passes as usize).map(|pass| rules.wait(priority, pass)).sum::<Ticks>() >= cycle
}

/// The plain rhythm, and each other that lets a road of one of these priorities skip a lap.
pub fn rhythms(rules: &Rules, priorities: BTreeSet<PriorityId>) -> IdVec<RhythmId, Rhythm> {
    let passes_in_a_shift =
        |&priority| (1..=MAX_LAPS as u32).find(|&passes| covers(rules, priority, passes, rules.shift));
    let laps_in_a_shift: BTreeSet<u32> = priorities.iter().filter_map(passes_in_a_shift).chain([1]).collect();
    let longest_wait = priorities.iter().map(|&priority| rules.wait(priority, 0)).max().unwrap_or_default();
    let mut found = vec![Rhythm::new(rules, 1, 1, rules.shift)];
    for shifts in 1..=rules.shifts_per_cycle {
        let helps = shifts == 1 || longest_wait.0 > rules.shift.0 * i64::from(shifts - 1);
        for laps in laps_in_a_shift.iter().map(|laps| laps * shifts).filter(|&laps| helps && laps as usize <= MAX_LAPS)
        {
            let rhythm = Rhythm::new(rules, shifts, laps, longest_wait.max(rules.shift));
            if priorities.iter().any(|&priority| rhythm.passes[priority] < laps) {
                found.push(rhythm);
            }
        }
    }
    found.into()
}
