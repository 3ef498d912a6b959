//! Fits the published plan to today's tasks.

use rustc_hash::FxHashSet;

use super::Planner;
use super::digest::rules_digest;
use super::trace::{Spot, Trace, is_as_long};
use crate::ids::{Id, IdVec, MethodId};
use crate::plan::RecordedVehicle;
use crate::solver::quantities::Ticks;
use crate::solver::rhythm::RhythmId;
use crate::solver::route::{Prices, Route, Trip};
use crate::solver::workload::{StopId, TaskId, Workload};
use crate::solver::{ByMethod, Previous};
use crate::units::Metres;

impl Planner<'_> {
    pub(super) fn fit(&self, trace: &Trace, workloads: &ByMethod<Workload>) -> Previous {
        let (record, nightly) = (trace.record, &self.config.nightly);
        let (rules, left_out) = record.rules_hash.split_once('-').unwrap_or_default();
        let mut previous = Previous {
            routes: IdVec::default(),
            homes: IdVec::default(),
            touched: IdVec::filled(true, record.vehicles.len()),
            locked: record.vehicles.iter().map(|vehicle| nightly.locked.contains(&vehicle.name)).collect(),
            left_out: IdVec::default(),
            rules_changed: rules != rules_digest(self.config, self.map),
            threshold: Ticks::allowed(nightly.change_threshold),
        };
        for (method, workload) in workloads.entries() {
            let (mut routes, mut homes) = (Vec::new(), IdVec::filled(None, workload.tasks.len()));
            for calls in calls(trace, workload).chunk_by(|a, b| a.0.vehicle == b.0.vehicle) {
                let tag = calls[0].0.vehicle;
                calls.iter().for_each(|&(_, stop)| homes[workload.stops[stop].task] = Some(tag));
                if let Some((route, is_same)) = self.route(&record.vehicles[tag.index()], calls, method, workload) {
                    previous.touched[tag] = !is_same;
                    routes.push(Route { tag: Some(tag), ..route });
                }
            }
            let was_left_out = |&task: &TaskId| {
                let lanes = workload.lanes(task);
                homes[task].is_none() && trace.was_unserved[lanes[0].road()]
            };
            previous.left_out.push(workload.tasks.ids().filter(was_left_out).collect());
            previous.routes.push(routes);
            previous.homes.push(homes);
        }
        if left_out != self.left_out_digest(workloads, &previous.left_out) {
            previous.left_out.iter_mut().for_each(Vec::clear);
        }
        previous
    }

    /// A vehicle's calls as a route, and whether that treats what the vehicle did. Roads that changed class are left out.
    fn route(
        &self,
        vehicle: &RecordedVehicle,
        calls: &[(Spot, StopId)],
        method: MethodId,
        workload: &Workload,
    ) -> Option<(Route, bool)> {
        let (depot, _) = self
            .map
            .depots
            .entries()
            .find(|(_, depot)| depot.name == vehicle.depot && depot.methods.contains(&method))?;
        let step = |call: &(Spot, StopId)| &vehicle.steps[call.0.step];
        let has_same_class = |call: &&(Spot, StopId)| {
            let class = &self.config.priorities[workload.tasks[workload.stops[call.1].task].priority].name;
            step(call).priority.as_ref().is_none_or(|old| old == class)
        };
        let calls: Vec<_> = calls.iter().filter(has_same_class).collect();

        // A new lap begins with each shift, and with each trip that treats a lane again.
        let (mut trips, mut met) = (Vec::<(u32, u32, Vec<StopId>)>::new(), FxHashSet::default());
        for trip in calls.chunk_by(|a, b| (step(a).shift, step(a).trip) == (step(b).shift, step(b).trip)) {
            let (shift, stops): (_, Vec<_>) =
                (step(trip[0]).shift.saturating_sub(1), trip.iter().map(|call| call.1).collect());
            let repeats = stops.iter().any(|&stop| met.contains(&workload.stops[stop].need));
            let before = trips.last().filter(|last| last.0 == shift);
            if before.is_none() || repeats {
                met.clear();
            }
            met.extend(stops.iter().map(|&stop| workload.stops[stop].need));
            trips.push((shift, before.map_or(0, |last| last.1 + u32::from(repeats)), stops));
        }
        let fits = |&id: &RhythmId| {
            let rhythm = &workload.rhythms[id];
            trips.iter().all(|&(shift, lap, _)| shift < rhythm.shifts && lap < rhythm.laps / rhythm.shifts)
        };
        let found = workload.rhythms.ids().find(fits);
        let rhythm = &workload.rhythms[found.unwrap_or(RhythmId::PLAIN)];
        let trips = trips.into_iter().map(|(shift, lap, stops)| Trip {
            lap: if found.is_some() { shift * rhythm.laps / rhythm.shifts + lap } else { 0 },
            stops: quickest_variants(workload, workload.depot_stop(depot), &stops),
        });
        let route = Route {
            depot,
            rhythm: found.unwrap_or(RhythmId::PLAIN),
            trips: trips.collect(),
            tag: None,
            prices: Prices::default(),
        };

        let now: Metres = route
            .stops()
            .flat_map(|stop| workload.treated(stop))
            .map(|lane| self.network.roads[lane.road()].length)
            .sum();
        let is_same = found.is_some() && is_as_long(vehicle.steps.iter().filter(|step| step.treats), now);
        Some((route, is_same))
    }
}

/// Every treatment in the published plan that is one of today's services, in driving order.
fn calls(trace: &Trace, workload: &Workload) -> Vec<(Spot, StopId)> {
    // Services over the same lanes follow each other, and the first stands for them all.
    let is_first = |&stop: &StopId| stop.0 == 0 || workload.treated(stop) != workload.treated(StopId(stop.0 - 1));
    let made = |stop| trace.spots[workload.treated(stop)[0]].iter().map(move |&spot| (spot, stop));
    let mut calls: Vec<_> = workload.stops.ids().filter(is_first).flat_map(made).collect();
    calls.sort();
    calls
}

/// Replaces each stop with the service over the same lanes that makes the trip quickest.
fn quickest_variants(workload: &Workload, depot: StopId, stops: &[StopId]) -> Vec<StopId> {
    // For each stop, each variant with the least time to it and the variant of the stop before that gives it.
    let mut layers = vec![vec![(depot, Ticks::ZERO, 0)]];
    for &stop in stops.iter().chain([&depot]) {
        let is_variant =
            |other: &StopId| *other == stop || stop != depot && workload.treated(*other) == workload.treated(stop);
        let reach = |variant: StopId| {
            let ways = layers[layers.len() - 1].iter().enumerate();
            let best = ways
                .map(|(index, &(from, time, _))| (time + workload.legs.time(from, variant), index))
                .min()
                .unwrap_or_default();
            (variant, best.0, best.1)
        };
        layers.push((stop.0..).map(StopId).take_while(is_variant).map(reach).collect());
    }
    let mut index = 0;
    let back = layers.iter().rev().map(|layer| {
        let (stop, _, before) = layer[index];
        index = before;
        stop
    });
    let mut chosen: Vec<_> = back.collect();
    chosen.reverse();
    chosen[1..chosen.len() - 1].to_vec()
}
