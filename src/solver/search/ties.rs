//! Gives a truck the roads that are newly tied to it, and has it make room for them.

use std::collections::BTreeSet;

use super::annealer::Annealer;
use super::assignment::{assign, shed};
use super::context::Context;
use super::cost::ANY_COST;
use super::incumbent::Incumbent;
use super::moves::ChangePattern;
use crate::model::ids::KindId;
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{TaskId, WorkloadId};

/// A truck with urgent roads has a short cycle, and often makes room by taking up laps. So each pattern is tried.
pub fn give_tied_roads(context: &Context, incumbent: &mut Incumbent, id: WorkloadId, tied: &BTreeSet<TaskId>) {
    /// Roads are dealt to the laps at random.
    const TRIES: usize = 8;
    let workload = &context.workloads[id];
    let truck_of = |task: TaskId| workload.tasks[task].duty.tie;
    for tie in BTreeSet::from_iter(tied.iter().filter_map(|&task| truck_of(task))) {
        let mut kinds = workload.own_kinds.iter().copied();
        let Some(kind) = kinds.find(|&kind| context.problem.kinds[kind].ties.contains(&tie)) else { continue };
        let give = |pattern: Option<PatternId>| {
            move |annealer: &mut Annealer| {
                annealer.state.terms_mut().strict = false;
                if let Some(pattern) = pattern {
                    change_pattern(annealer, kind, pattern);
                }
                assign(annealer, |task| tied.contains(&task) && truck_of(task) == Some(tie));
                shed(&mut annealer.state);
            }
        };
        let mut start = incumbent.clone();
        incumbent.edit(context, id, give(None));
        let with_laps = workload.kinds[kind].patterns.ids().filter(|&pattern| pattern != PatternId::PLAIN);
        for pattern in with_laps.flat_map(|pattern| [pattern; TRIES]) {
            let mut trial = start.clone();
            trial.edit(context, id, give(Some(pattern)));
            incumbent.keep_better(context, &trial);
            start.rng = trial.rng;
        }
    }
}

fn change_pattern(annealer: &mut Annealer, kind: KindId, pattern: PatternId) {
    let state = &mut annealer.state;
    let vehicle = state.schedule().working().find(|(_, vehicle)| vehicle.station.kind == kind).map(|(id, _)| id);
    match vehicle.and_then(|vehicle| ChangePattern::apply(state, vehicle, pattern)) {
        Some(()) => annealer.finish(ANY_COST),
        None => state.conclude(false),
    };
}
