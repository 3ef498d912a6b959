//! One step of the search: pick a kind of move, make it, and keep it or take it back.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Search;
use super::tariff::FORBIDDEN;
use crate::solver::problem::Goal;
use crate::solver::quantities::Ticks;
use crate::solver::workload::{TaskId, Workload};

#[derive(Clone, Copy, PartialEq)]
enum Move {
    Ruin,
    Tails,
    Branch,
    Trip,
    Depot,
    Rhythm,
    Resequence,
}

/// The kinds of move that suit a workload, each with its share of the work and the work that it has had.
pub struct Repertoire(Vec<(Move, f64, f64)>);

impl Repertoire {
    pub fn new(workload: &Workload) -> Self {
        let counts_vehicles = workload.rules.goal == Goal::FewestVehicles;
        let moves = [
            (Move::Ruin, 1.0, true),
            (Move::Tails, 0.06, true),
            (Move::Branch, 0.04, counts_vehicles),
            (Move::Trip, 0.02, counts_vehicles),
            (Move::Depot, 0.02, workload.problem.depots.len() > 1),
            (Move::Rhythm, 0.02, workload.rhythms.len() > 1),
            (Move::Resequence, 0.06, true),
        ];
        Self(
            moves
                .into_iter()
                .filter(|entry| entry.2 && entry.1 > 0.0)
                .map(|(kind, share, _)| (kind, share, 0.0))
                .collect(),
        )
    }

    fn most_owed(&mut self) -> &mut (Move, f64, f64) {
        self.0.iter_mut().min_by(|a, b| a.2.total_cmp(&b.2)).expect("ruin suits every workload")
    }
}

impl Search<'_> {
    /// A task to start a move from, with a leaning to vehicles that are over a limit.
    fn seed(&mut self) -> TaskId {
        let mut tries = 5;
        loop {
            let task = *self.tasks.choose(&mut self.rng).expect("a part has tasks");
            if tries == 0
                || self.schedule.vehicle_of(task).is_none_or(|vehicle| !self.schedule.vehicles[vehicle].is_legal())
            {
                return task;
            }
            tries -= 1;
        }
    }

    /// Tries one move, and returns whether it was kept.
    pub fn step(&mut self, temperature: f64) -> bool {
        let (seed, began) = (self.seed(), self.schedule.work);
        let allowance = -temperature * (1.0 - self.rng.random::<f64>()).ln();
        let crowding = self.tariff.crowding(&self.schedule);
        let made = match self.repertoire.most_owed().0 {
            Move::Ruin => self.ruin(seed),
            Move::Tails => self.swap_tails(seed, allowance),
            Move::Branch => self.move_branch(seed, allowance),
            Move::Trip => self.hand_over_trip(seed),
            Move::Depot => self.change_depot(seed),
            Move::Rhythm => self.change_rhythm(seed),
            Move::Resequence => self.resequence(seed),
        };
        let is_kept = made.is_some() && self.finish(allowance + crowding);
        self.schedule.work += 10;
        let (_, share, spent) = self.repertoire.most_owed();
        *spent += (self.schedule.work - began) as f64 / *share;
        self.conclude(is_kept)
    }

    /// Puts the loose tasks back, and says whether the whole move costs less than `allowance`.
    pub fn finish(&mut self, allowance: f64) -> bool {
        let offered: Vec<_> = self.loose.iter().copied().filter(|task| self.left_out.contains(task)).collect();
        let budget = allowance - self.tariff.change(&mut self.schedule) - self.tariff.crowding(&self.schedule);
        if !self.recreate(budget.min(FORBIDDEN / 2.0)) {
            return false;
        }
        let change = self.tariff.change(&mut self.schedule) + self.tariff.crowding(&self.schedule);
        let is_kept = change + self.neglect(&self.loose) - self.neglect(&offered) < allowance
            && (0..self.schedule.touched.len()).all(|index| {
                let vehicle = self.schedule.touched[index].0;
                let state = &self.schedule.vehicles[vehicle];
                let may_stand = state.time < Ticks::UNREACHABLE && (!self.tariff.strict || state.is_legal());
                may_stand && self.passes.excess(&mut self.schedule, vehicle) == 0
            });
        if is_kept {
            self.left_out.retain(|task| !offered.contains(task));
            self.left_out.append(&mut self.loose);
        }
        is_kept
    }

    /// Keeps the move in hand or takes it back, and returns which.
    pub fn conclude(&mut self, is_kept: bool) -> bool {
        self.loose.clear();
        if is_kept {
            self.schedule.commit()
        } else {
            self.schedule.roll_back()
        }
        is_kept
    }
}
