//! The patch: the previous plan's routes, less what is gone or has become illegal, with what was asked for done.
//! Every search from a plan starts here.

use std::collections::BTreeSet;

use super::assignment::shed;
use super::consistency::{Consistency, Untouched};
use super::context::Context;
use super::fit::fit;
use super::incumbent::{Incumbent, Routes, Tasks};
use super::initial::park_surplus;
use super::state::Schedule;
use super::ties::give_tied_roads;
use crate::model::ids::IdVec;
use crate::solver::previous::{OldVehicle, Previous};
use crate::solver::quantities::Load;
use crate::solver::route::Route;
use crate::solver::workload::{ByWorkload, TaskId, WorkloadId};

pub struct Patch {
    /// Its frozen routes are the locked ones.
    pub incumbent: Incumbent,
    /// The old routes that still hold as they are.
    pub originals: Routes,
    /// What the previous plan left unassigned, unless there is now cause to try it again.
    pub given_up: Tasks,
    /// Locked vehicles whose routes could not be kept.
    pub broken_locks: Vec<OldVehicle>,
    /// If some roads are newly tied to a truck: the treated length that the change has taken out of the routes.
    pub tied: Option<Load>,
}

pub fn patch(context: &mut Context, previous: &Previous, seed: u64) -> Patch {
    let none = ByWorkload::filled(Vec::new(), context.workloads.len());
    let mut patch = Patch {
        incumbent: Incumbent::new(none.clone(), seed),
        originals: ByWorkload::filled(Vec::new(), none.len()),
        given_up: none,
        broken_locks: Vec::new(),
        tied: None,
    };
    for id in context.workloads.ids() {
        patch.take_up(context, id, previous);
    }
    park_surplus(context, &mut patch.incumbent);
    let is_kept = |old| patch.incumbent.frozen.iter().flatten().any(|route| route.old == Some(old));
    patch.broken_locks =
        previous.vehicles.ids().filter(|&old| previous.vehicles[old].is_locked && !is_kept(old)).collect();

    let room = patch.incumbent.room_besides(context, patch.incumbent.routes.iter().flatten());
    for (id, workload) in context.workloads.entries() {
        let has_room = |station| context.has_room(room.as_ref(), station);
        let has_new_truck =
            |task| previous.fleet_changed && workload.round_trips(task).iter().any(|trip| has_room(trip.station));
        let was_left_out = |task: TaskId| previous.left_out.binary_search(&workload.tasks[task].job).is_ok();
        let is_given_up = |task: &mut TaskId| {
            was_left_out(*task) && !previous.rules_changed && !previous.left_out_changed && !has_new_truck(*task)
        };
        patch.given_up[id] = patch.incumbent.unassigned[id].extract_if(.., is_given_up).collect();
        let unassigned = patch.incumbent.unassigned[id].iter().copied();
        let is_asked_for = |&task: &TaskId| workload.tasks[task].duty.tie.is_some() && !was_left_out(task);
        let tied = BTreeSet::from_iter(unassigned.clone().filter(is_asked_for));
        if !tied.is_empty() {
            *patch.tied.get_or_insert_default() += unassigned.map(|task| workload.treated_length(task)).sum();
            give_tied_roads(context, &mut patch.incumbent, id, &tied);
        }
    }
    patch
}

impl Patch {
    /// Takes up a workload's old routes, less as much as makes them feasible, and puts a cost on departing from them.
    fn take_up(&mut self, context: &mut Context, id: WorkloadId, previous: &Previous) {
        let workload = &context.workloads[id];
        let (mut routes, mut intact) = (Vec::new(), Vec::new());
        for (old, vehicle) in previous.vehicles.entries() {
            if let Some(station) = vehicle.station.filter(|station| workload.own_kinds.contains(&station.kind)) {
                let (route, has_pattern) = fit(workload, station, &vehicle.trips);
                routes.push(Route { old: Some(old), ..route });
                intact.extend(routes.last().filter(|_| has_pattern && !vehicle.is_touched).cloned());
            }
        }
        // A vehicle is given no stop that it may no longer make.
        let taken_up = context.state(id, &routes, &[], 0);
        let broken: Vec<_> =
            workload.tasks.ids().filter(|&task| !is_met_by_one_vehicle(taken_up.schedule(), task)).collect();
        let mut state = context.state(id, &routes, &broken, 0);
        state.unassign(broken);
        shed(&mut state);
        self.incumbent.unassigned[id] = state.unassigned().tasks().to_vec();

        let mut untouched = IdVec::filled(None, previous.vehicles.len());
        for route in state.schedule().routes() {
            if let Some(old) = route.old.filter(|_| intact.contains(&route)) {
                let room = self.incumbent.room_besides(context, []);
                if previous.vehicles[old].is_locked && context.has_room(room.as_ref(), route.station) {
                    self.incumbent.frozen[id].push(route);
                    continue;
                }
                let treated = route.stops().map(|stop| workload.stops[stop].loads[0]).sum();
                untouched[old] = Some(Untouched { station: route.station, treated });
                self.originals[id].push(route.clone());
            }
            self.incumbent.routes[id].push(route);
        }
        context.consistency[id] = Consistency {
            homes: workload.tasks.iter().map(|task| previous.homes[task.job]).collect(),
            kinds: previous.vehicles.iter().map(|old| old.station.map(|station| station.kind)).collect(),
            untouched,
            threshold: previous.threshold.float(),
            handover: context.parameters.handover_cost * context.pace(),
            handover_limit: None,
        };
    }
}

/// In a repeated cycle, however often: a wait that is too long shows as lateness.
fn is_met_by_one_vehicle(schedule: &Schedule, task: TaskId) -> bool {
    let (workload, about) = (schedule.workload(), &schedule.workload().tasks[task]);
    let need = |(visit, _)| workload.stops[schedule.visits()[visit].stop].need;
    let met: BTreeSet<_> = schedule.visits_to(task).map(need).collect();
    met.len() == about.needs.len()
        && schedule.visits_to(task).all(|(_, trip)| Some(schedule.driver(trip)) == schedule.vehicle_of(task))
        && (workload.rules.repeats || schedule.is_whole(task))
}
