//! Places tasks one by one, the most urgent first, with new vehicles where they do not fit.

use rand::RngExt;
use rayon::prelude::*;

use super::Incumbent;
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::{ByWorkload, TaskId, WorkloadId};

/// Returns the tasks that no vehicle could take even alone.
pub fn place(incumbent: &mut Incumbent, tasks: &ByWorkload<Vec<TaskId>>) -> ByWorkload<Vec<TaskId>> {
    let seed = incumbent.rng().random();
    let place_in = |id: WorkloadId| {
        let mut annealer = incumbent.annealer(id, &incumbent.routes()[id], seed);
        annealer.state_mut().set_quotas(incumbent.room());
        annealer.state_mut().terms_mut().vehicle_cost *= TUNING.construction_vehicle_share;
        let mut tasks = tasks[id].clone();
        let workload = &incumbent.workloads()[id];
        tasks.sort_by_key(|&task| {
            // A truck that some roads are tied to must have room for them.
            let duty = workload.tasks[task].duty;
            (duty.tied_kind.is_none(), workload.rules.wait(duty.priority, 0).min(workload.rules.shift))
        });
        for task in tasks {
            annealer.add(task);
        }
        annealer.state_mut().leave_out_half_served();
        (annealer.found().routes, annealer.state().left_out().to_vec())
    };
    let (routes, unplaced): (Vec<_>, Vec<_>) = Vec::from_iter(tasks.ids()).into_par_iter().map(place_in).unzip();
    incumbent.replace_all(routes.into());
    unplaced.into()
}

/// Fresh routes for all of the tasks.
#[cfg(test)]
pub fn constructed<'a>(workloads: &'a ByWorkload<crate::solver::workload::Workload<'a>>, seed: u64) -> Incumbent<'a> {
    let mut incumbent = Incumbent::new(workloads, None, seed);
    place(&mut incumbent, &workloads.iter().map(|workload| workload.tasks.ids().collect()).collect());
    incumbent
}
