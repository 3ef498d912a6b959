//! Visit patterns, as in periodic routing: a cycle is divided into laps, and urgent roads are treated in more of them.

use std::collections::BTreeSet;

use crate::model::ids::{IdVec, PriorityId, id};
use crate::solver::problem::Rules;
use crate::solver::quantities::Ticks;

id!(PatternId);

impl PatternId {
    /// One shift of one lap: every road once.
    pub const PLAIN: Self = Self(0);
}

pub const MAX_LAPS: usize = 16;

/// A lap is any number of trips, and treats no arc twice. Each shift has the same number of laps.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub shifts: u32,
    pub laps: u32,
    /// The length that the cycle is meant to have.
    pub cycle: Ticks,
    /// How many evenly spaced laps treat a road of each priority.
    pub passes: IdVec<PriorityId, u32>,
}

impl Pattern {
    fn new(rules: &Rules, shifts: u32, laps: u32, cycle: Ticks) -> Self {
        let enough =
            |priority| (1..laps).find(|&passes| laps.is_multiple_of(passes) && span(rules, priority, passes) >= cycle);
        Self {
            shifts,
            laps,
            cycle,
            passes: rules.waits.ids().map(|priority| enough(priority).unwrap_or(laps)).collect(),
        }
    }

    pub fn laps_a_shift(&self) -> u32 {
        self.laps / self.shifts
    }

    /// Whether a shift has several laps.
    pub fn repeats(&self) -> bool {
        self.laps > self.shifts
    }

    /// The shift, from 0, that holds a lap.
    pub fn shift_of(&self, lap: u32) -> u32 {
        lap * self.shifts / self.laps
    }
}

/// The longest cycle in which a road may be treated this many times.
fn span(rules: &Rules, priority: PriorityId, passes: u32) -> Ticks {
    (0..passes as usize).map(|pass| rules.wait(priority, pass)).sum()
}

/// The plain pattern, and each other that lets a road of one of these priorities skip a lap. Shorter ones come first.
pub fn patterns(rules: &Rules, shift: Ticks, priorities: &BTreeSet<PriorityId>) -> IdVec<PatternId, Pattern> {
    let rules = &Rules { shift, ..rules.clone() };
    let longest_wait = priorities.iter().map(|&priority| rules.wait(priority, 0)).max().unwrap_or_default();
    let counts = (1..=rules.shifts_per_cycle).take_while(|&shifts| longest_wait.0 > shift.0 * i64::from(shifts - 1));
    if !rules.repeats {
        let passes = IdVec::filled(1, rules.waits.len());
        let round = |shifts| Pattern {
            shifts,
            laps: shifts,
            cycle: Ticks(shift.0 * i64::from(shifts)),
            passes: passes.clone(),
        };
        return (1..=counts.last().unwrap_or(1)).map(round).collect();
    }
    let mut found = vec![Pattern::new(rules, 1, 1, rules.shift)];
    for shifts in counts {
        for laps in (shifts.max(2)..=MAX_LAPS as u32).filter(|laps| laps.is_multiple_of(shifts)) {
            // The cycle is as long as the most urgent road allows, and no more laps are tried once that is all of it.
            let longest = Ticks(rules.shift.0 * i64::from(shifts)).min(longest_wait.max(rules.shift));
            let cycles = priorities.iter().map(|&priority| span(rules, priority, laps).min(longest));
            let is_last = cycles.clone().all(|cycle| cycle == longest);
            for cycle in cycles.collect::<BTreeSet<_>>() {
                let pattern = Pattern::new(rules, shifts, laps, cycle);
                let is_every_lap =
                    |&priority: &PriorityId| pattern.passes[priority] == laps && span(rules, priority, laps) >= cycle;
                let is_needed = laps == shifts || priorities.iter().any(is_every_lap);
                if is_needed
                    && cycle.0 > rules.shift.0 * i64::from(shifts - 1)
                    && priorities.iter().any(|&priority| pattern.passes[priority] < laps)
                {
                    found.push(pattern);
                }
            }
            if is_last {
                break;
            }
        }
    }
    found.into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::problem::Goal;

    fn shapes(shifts_per_cycle: u32, waits: &[&[i64]]) -> Vec<(u32, Vec<u32>)> {
        let waits: IdVec<_, _> = waits.iter().map(|class| class.iter().copied().map(Ticks).collect()).collect();
        let rules = Rules {
            goal: Goal::CheapestFleet,
            repeats: true,
            reloads_anywhere: false,
            shift: Ticks(6),
            shifts_per_cycle,
            waits,
            slow_turn: Ticks(0),
            u_turn_aversion: Ticks(0),
            shape: Default::default(),
            border: Ticks(0),
            max_passes: None,
            complaint: Ticks(0),
        };
        patterns(&rules, rules.shift, &rules.waits.ids().collect())
            .iter()
            .map(|pattern| (pattern.shifts, pattern.passes.to_vec()))
            .collect()
    }

    #[test]
    fn the_czech_classes_give_laps_within_a_shift_and_across_two() {
        let expected = [(1, vec![1, 1, 1]), (1, vec![2, 1, 1]), (2, vec![2, 2, 1]), (2, vec![4, 2, 1])];
        assert_eq!(shapes(2, &[&[3], &[6], &[12]]), expected);
    }

    #[test]
    fn one_class_needs_no_laps_and_waits_add_up_pass_by_pass() {
        assert_eq!(shapes(1, &[&[3]]), [(1, vec![1])]);
        assert_eq!(shapes(1, &[&[2, 4], &[6]]), [(1, vec![1, 1]), (1, vec![2, 1])]);
    }
}
