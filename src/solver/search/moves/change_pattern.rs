//! Gives a vehicle another visit pattern. Each new lap follows the old route, less the roads that can skip it.

use std::collections::hash_map::Entry;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Move;
use crate::model::ids::Id;
use crate::solver::quantities::Ticks;
use crate::solver::route::Route;
use crate::solver::search::state::{State, VehicleId};
use crate::solver::workload::patterns::{Pattern, PatternId};
use crate::solver::workload::{StopId, TaskId, Workload};

pub struct ChangePattern;

impl Move for ChangePattern {
    fn name(&self) -> &'static str {
        "change_pattern"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, _: f64) -> Option<()> {
        let (vehicle, workload) = (state.schedule().vehicle_of(seed)?, state.workload());
        let patterns = &workload.kinds[state.schedule().vehicle(vehicle).station.kind].patterns;
        let id = PatternId::new(state.rng().random_range(0..patterns.len()));
        let old = state.schedule().vehicle(vehicle).pattern;
        if id == old || patterns[id].laps_a_shift() > patterns[old].laps_a_shift() && !state.terms().allows_laps {
            return None;
        }
        Self::apply(state, vehicle, id)
    }
}

impl ChangePattern {
    pub fn apply(state: &mut State, vehicle: VehicleId, id: PatternId) -> Option<()> {
        let (workload, station) = (state.workload(), state.schedule().vehicle(vehicle).station);
        let new = &workload.kinds[station.kind].patterns[id];
        let mut route = state.schedule_mut().clear_vehicle(vehicle);
        state.schedule_mut().station(vehicle, station, id);
        let mut met = FxHashSet::default();
        for trip in &mut route.trips {
            trip.stops.retain(|&stop| met.insert(workload.stops[stop].need));
        }
        let is_mixed = route.stops().any(|stop| stride(workload, new, stop) == 1);
        let first_laps = if is_mixed && state.rng().random_ratio(2, 3) {
            deal_detours(workload, &route, new, state.rng())
        } else {
            deal_in_order(workload, &route, new, state.rng().random_bool(0.5))
        };
        for lap in 0..new.laps {
            let is_due = |stop: &StopId| lap % stride(workload, new, *stop) == first_laps[stop];
            for trip in &route.trips {
                let stops: Vec<_> = trip.stops.iter().copied().filter(is_due).collect();
                state.schedule_mut().add_trip(vehicle, lap, &stops);
            }
        }
        state.remove_broken(&Vec::from_iter(route.stops()))
    }
}

/// A road is treated once in so many laps.
fn stride(workload: &Workload, pattern: &Pattern, stop: StopId) -> u32 {
    pattern.laps / pattern.passes[workload.task_of(stop).duty.priority]
}

/// Deals the roads that may skip laps evenly to the laps, in driving order. If `by_trip`, no trip is cut for that.
fn deal_in_order(workload: &Workload, route: &Route, pattern: &Pattern, by_trip: bool) -> FxHashMap<StopId, u32> {
    let weight =
        |&stop: &StopId| if stride(workload, pattern, stop) > 1 { workload.stops[stop].time.float() } else { 0.0 };
    let total = route.stops().map(|stop| weight(&stop)).sum::<f64>() + 1.0;
    let (mut passed, mut laps) = (0.0, FxHashMap::default());
    for trip in &route.trips {
        let middle = passed + trip.stops.iter().map(weight).sum::<f64>() / 2.0;
        for &stop in &trip.stops {
            let task = workload.stops[stop].task;
            if let Entry::Vacant(first) = laps.entry(task) {
                let share = if by_trip { middle } else { passed } / total;
                let stride = stride(workload, pattern, stop);
                first.insert(((share * f64::from(stride)) as u32).min(stride - 1));
                passed += weight(&stop) * workload.tasks[task].needs.len() as f64;
            }
        }
    }
    route.stops().map(|stop| (stop, laps[&workload.stops[stop].task])).collect()
}

/// Gives each detour from the urgent roads to the laps that have had the least so far, which keeps all waits alike.
fn deal_detours(workload: &Workload, route: &Route, pattern: &Pattern, rng: &mut Pcg64Mcg) -> FxHashMap<StopId, u32> {
    let driven = workload.driven_by(route.station.kind);
    let mut had: Vec<_> = (0..pattern.laps).map(|_| workload.grain * rng.random::<f64>()).collect();
    let mut laps = FxHashMap::default();
    for (index, trip) in route.trips.iter().enumerate() {
        let [start, end] = route.ends(workload, index);
        let (walk, mut passed) = ([&[start], &trip.stops[..], &[end]].concat(), 0);
        for detour in trip.stops.chunk_by(|&a, &b| stride(workload, pattern, a) == stride(workload, pattern, b)) {
            let (stride, way) = (stride(workload, pattern, detour[0]), &walk[passed..passed + detour.len() + 2]);
            let legs: Ticks = way.windows(2).map(|leg| driven.legs.time(leg[0], leg[1])).sum();
            let treating: Ticks = detour.iter().map(|&stop| driven.time(stop)).sum();
            let added = (legs + treating).over(driven.legs.time(way[0], way[way.len() - 1]));
            let first = (0..stride).min_by(|&a, &b| had[a as usize].total_cmp(&had[b as usize])).unwrap_or(0);
            for had in had.iter_mut().skip(first as usize).step_by(stride as usize) {
                *had += added.float();
            }
            laps.extend(detour.iter().map(|&stop| (stop, first)));
            passed += detour.len();
        }
    }
    laps
}
