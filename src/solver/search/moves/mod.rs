//! The moves of the search, and the choice between them.

mod change_depot;
mod change_kind;
mod change_pattern;
mod circuits;
mod hand_over;
mod pair_and_patch;
mod reshape_trips;
mod ruin;
#[cfg(test)]
mod tests;
mod two_opt_star;

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use self::change_depot::ChangeDepot;
use self::change_kind::ChangeKind;
pub use self::change_pattern::ChangePattern;
use self::hand_over::HandOver;
use self::pair_and_patch::PairAndPatch;
use self::reshape_trips::ReshapeTrips;
use self::ruin::Ruin;
use self::two_opt_star::TwoOptStar;
use super::parameters::Parameters;
use super::state::State;
use crate::model::MoveCount;
use crate::solver::problem::Goal;
use crate::solver::workload::{TaskId, Workload};

pub trait Move {
    fn name(&self) -> &'static str;

    /// Edits the schedule near a task. Tasks that it removes are inserted again before the whole is judged.
    ///
    /// It gives up with `None`, at any point, where it does not apply or would add more than `threshold`.
    fn propose(&mut self, state: &mut State, seed: TaskId, threshold: f64) -> Option<()>;
}

/// The moves that suit a workload. Each gets a fixed share of the work, however long one try of it takes.
pub struct Repertoire(Vec<Entry>);

pub struct Entry {
    action: Box<dyn Move>,
    share: f64,
    /// The work that it has had, divided by its share.
    served: f64,
    tried: u64,
    kept: u64,
}

impl Repertoire {
    pub fn new(workload: &Workload, parameters: &Parameters) -> Self {
        let (mut moves, small) = (Self(Vec::new()), parameters.small_move_share);
        // Ruin and recreate orders a short trip well enough by itself.
        let large =
            parameters.large_move_share * (workload.rules.shift.float() / workload.grain / 400.0).clamp(0.1, 1.0);
        moves.add(TwoOptStar::default(), small);
        if workload.rules.goal != Goal::LeastTime {
            moves.add(HandOver::default(), large);
            moves.add(PairAndPatch::default(), large);
        }
        if workload.problem.depots.len() > 1 {
            moves.add(ChangeDepot, small);
        }
        if workload.own_kinds.len() > 1 {
            moves.add(ChangeKind, small);
        }
        if workload.rules.reloads_anywhere || !workload.rules.repeats {
            moves.add(ReshapeTrips, small);
        }
        if workload.kinds.iter().any(|kind| kind.patterns.len() > 1) {
            moves.add(ChangePattern, small);
        }
        moves.0.retain(|entry| parameters.uses(entry.action.name()));
        moves.add(Ruin::default(), 1.0);
        moves
    }

    fn add(&mut self, action: impl Move + 'static, share: f64) {
        self.0.push(Entry { action: Box::new(action), share, served: 0.0, tried: 0, kept: 0 });
    }

    /// The move that is furthest behind its share.
    pub fn next(&mut self) -> &mut Entry {
        self.0.iter_mut().min_by(|a, b| a.served.total_cmp(&b.served)).expect("ruin suits every workload")
    }

    /// Adds the tries since the last report to the run's.
    pub fn report(&mut self, counts: &MoveCounts) {
        let mut counts = counts.0.lock().unwrap_or_else(PoisonError::into_inner);
        for entry in &mut self.0 {
            let name = entry.action.name();
            let count = counts.entry(name).or_insert(MoveCount { name, tried: 0, kept: 0 });
            count.tried += std::mem::take(&mut entry.tried);
            count.kept += std::mem::take(&mut entry.kept);
        }
    }
}

impl Entry {
    pub fn propose(&mut self, state: &mut State, seed: TaskId, threshold: f64) -> bool {
        self.action.propose(state, seed, threshold).is_some()
    }

    pub fn record(&mut self, work: u64, is_kept: bool) {
        self.served += work as f64 / self.share;
        self.tried += 1;
        self.kept += u64::from(is_kept);
    }
}

/// The tries of a whole run, over all its threads.
#[derive(Default)]
pub struct MoveCounts(Mutex<BTreeMap<&'static str, MoveCount>>);

impl MoveCounts {
    pub fn list(&self) -> Vec<MoveCount> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).values().copied().collect()
    }
}
