//! The ways in which a fleet can use one edge.

use super::{Round, Terms};
use crate::solver::exact::meter::{Meter, Stop};

/// What one vehicle does with an edge. Any more drives could be dropped in pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Use {
    /// How many of its two directions.
    pub treats: u8,
    pub deadheads: u8,
}

impl Use {
    pub const NONE: Self = Self { treats: 0, deadheads: 0 };

    pub fn drives(self) -> u8 {
        self.treats + self.deadheads
    }

    pub fn is_odd(self) -> bool {
        self.drives() % 2 == 1
    }

    fn is_allowed(self, terms: Terms) -> bool {
        match (self.treats, self.deadheads) {
            (_, 0) | (0, 2) => true,
            (0, _) => terms.one_way,
            (2, 1) => terms.one_way && terms.third_drive,
            _ => false,
        }
    }
}

impl Round<'_> {
    /// Every use of an edge by the fleet that the terms and the waste allow.
    pub(super) fn uses<const N: usize>(&self, edge: usize, meter: &mut Meter) -> Result<Vec<[Use; N]>, Stop> {
        let terms = self.terms[edge];
        let mut all = match terms.treat {
            None => vec![[Use::NONE; N]],
            Some(_) => {
                let pairs = (0..self.fleet.len()).flat_map(|a| (0..=a).map(move |b| (a, b)));
                let may_split = terms.split && terms.one_way;
                let owners = pairs.filter(|&(a, b)| if a == b { self.may_own(a, edge) } else { may_split });
                let share = |v, (a, b)| Use { treats: u8::from(v == a) + u8::from(v == b), deadheads: 0 };
                owners.map(|owners| std::array::from_fn(|v| share(v, owners))).collect()
            }
        };
        for vehicle in 0..self.fleet.len() {
            meter.spend(all.len() * N)?;
            meter.hold(all.len() * N * 100)?;
            for index in 0..all.len() {
                for deadheads in [1, 2] {
                    let mut uses = all[index];
                    uses[vehicle].deadheads = deadheads;
                    let drivers = uses.iter().filter(|&&one| one != Use::NONE).count();
                    let affordable = self.waste_of(edge, &uses) <= self.waste;
                    if uses[vehicle].is_allowed(terms) && drivers <= terms.most_vehicles && affordable {
                        all.push(uses);
                    }
                }
            }
        }
        Ok(all)
    }

    /// Like vehicles can swap tours, so they may be numbered as they first treat an edge at their depot.
    fn may_own(&self, vehicle: usize, edge: usize) -> bool {
        let like_before = self.fleet[..vehicle].iter().filter(|&&other| other == self.fleet[vehicle]).count();
        let at_depot = self.roads.around[self.fleet[vehicle].depot].iter();
        !at_depot.filter(|&&other| self.terms[other].treat.is_some()).take(like_before).any(|&other| other == edge)
    }

    pub(super) fn waste_of(&self, edge: usize, uses: &[Use]) -> u64 {
        uses.iter().map(|one| u64::from(one.deadheads) * self.roads.lengths[edge]).sum()
    }

    pub(super) fn cost_of(&self, edge: usize, one: Use) -> u64 {
        self.waste_of(edge, &[one]) + self.terms[edge].treat.unwrap_or(0) * u64::from(one.treats) / 2
    }
}
