//! Gives a route to another kind of vehicle, and cuts its trips to the new load. Where none of that kind is left, two
//! vehicles exchange their routes.

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::Move;
use crate::model::ids::KindId;
use crate::solver::problem::Station;
use crate::solver::quantities::Load;
use crate::solver::route::{Route, Trip};
use crate::solver::search::state::{State, Vehicle, VehicleId};
use crate::solver::workload::patterns::Pattern;
use crate::solver::workload::{StopId, TaskId, Workload};

pub struct ChangeKind;

impl Move for ChangeKind {
    fn name(&self) -> &'static str {
        "change_kind"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        let vehicle = state.schedule().vehicle_of(seed)?;
        let old = state.schedule().vehicle(vehicle).station;
        let kind = state.workload().round_trips(seed).choose(state.rng())?.station.kind;
        if kind == old.kind {
            return None;
        }
        let (schedule, problem) = (state.schedule(), state.workload().problem);
        let is_limited = problem.trucks_of(kind).any(|kind| problem.kinds[kind].count.is_some());
        let others: Vec<_> =
            schedule.working().filter(|(_, other)| other.station.kind == kind).map(|(id, _)| id).collect();
        let is_used_up = is_limited && schedule.census().room(Station { kind, ..old }) <= 0;
        // A truck that joins a convoy or leaves one needs no vehicle to exchange with.
        let is_regrouped = problem.kinds[kind].trucks() != problem.kinds[old.kind].trucks();
        if is_used_up && !is_regrouped || state.rng().random_ratio(1, 4) {
            let other = others.into_iter().choose(state.rng())?;
            Self::apply(state, other, old.kind)?;
        }
        Self::apply(state, vehicle, kind)
    }
}

impl ChangeKind {
    fn apply(state: &mut State, vehicle: VehicleId, kind: KindId) -> Option<()> {
        let (workload, schedule) = (state.workload(), state.schedule_mut());
        // A tie moves the roads to the driver, never the driver to the roads.
        let Vehicle { old, station, .. } = *schedule.vehicle(vehicle);
        if old.is_some() && [kind, station.kind].iter().any(|&kind| !workload.problem.kinds[kind].ties.is_empty()) {
            return None;
        }
        let shape = |pattern: &Pattern| (pattern.shifts, pattern.laps);
        let old = schedule.pattern(vehicle);
        let alike = workload.kinds[kind].patterns.entries().filter(|(_, new)| shape(new) == shape(old));
        let (pattern, _) = alike.min_by_key(|(_, new)| new.passes != old.passes)?;
        let route = schedule.clear_vehicle(vehicle);
        let depot = workload.problem.kinds[kind].depot.unwrap_or(route.station.depot);
        schedule.station(vehicle, Station { kind, depot }, pattern);
        for (lap, stops) in cut_to_load(workload, &route, kind) {
            schedule.add_trip(vehicle, lap, &stops);
        }
        state.remove_broken(&Vec::from_iter(route.stops()))
    }
}

/// A route's trips and their laps, joined where fewer loads will do and cut where one will not.
fn cut_to_load(workload: &Workload, route: &Route, kind: KindId) -> Vec<(u32, Vec<StopId>)> {
    let kind = &workload.problem.kinds[kind];
    let load = |&stop: &StopId| workload.stops[stop].load(kind);
    let total = |trips: &[Trip]| trips.iter().flat_map(|trip| &trip.stops).map(load).sum::<Load>();
    let mut cut = Vec::new();
    for run in route.trips.chunk_by(|a, b| (a.lap, a.material(workload)) == (b.lap, b.material(workload))) {
        let limit = run[0].material(workload).map_or(Load::UNLIMITED, |material| kind.capacities[material].limit);
        let loads = (total(run).float() / limit.float()).ceil().max(1.0) as usize;
        if loads >= run.len() && run.chunks(1).all(|trip| total(trip) <= limit) {
            cut.extend(run.iter().map(|trip| (trip.lap, trip.stops.clone())));
            continue;
        }
        let mut carried = Load::UNLIMITED;
        for stop in run.iter().flat_map(|trip| &trip.stops) {
            carried += load(stop);
            match cut.last_mut() {
                Some((_, stops)) if carried < limit => stops.push(*stop),
                _ => {
                    cut.push((run[0].lap, vec![*stop]));
                    carried = load(stop);
                }
            }
        }
    }
    cut
}
