//! Finds today's jobs in the published plan.

use super::Formulation;
use super::digest::rules_digest;
use super::trace::{Spot, Trace, is_as_long};
use crate::ids::{Id, IdVec};
use crate::plan::RecordedVehicle;
use crate::solver::previous::{Call, OldRoute, OldTrip, OldVehicle, Previous};
use crate::solver::problem::Problem;
use crate::solver::quantities::Ticks;
use crate::units::Metres;

/// A treatment in the published plan that is one of today's services.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    spot: Spot,
    call: Call,
}

impl Formulation<'_> {
    pub(super) fn previous(&self, trace: &Trace) -> Previous {
        let (record, jobs, matches) = (trace.record, &self.problem.jobs, matches(trace, &self.problem));
        let mut homes = IdVec::filled(None, jobs.len());
        let mut by_vehicle = IdVec::<OldVehicle, _>::filled(Vec::new(), record.vehicles.len());
        for found in matches {
            homes[found.call.job] = Some(found.spot.vehicle);
            by_vehicle[found.spot.vehicle].push(found);
        }
        let mut left_out: Vec<_> =
            jobs.ids().filter(|&job| homes[job].is_none() && trace.was_unserved[jobs[job].arcs()[0].road()]).collect();
        let (old_rules, old_left_out) = record.rules_hash.split_once('-').unwrap_or_default();
        if old_left_out != self.left_out_digest(&left_out) {
            left_out.clear();
        }
        Previous {
            vehicles: by_vehicle
                .entries()
                .map(|(old, found)| self.old_route(&record.vehicles[old.index()], found))
                .collect(),
            homes,
            left_out,
            rules_changed: old_rules != rules_digest(self.config, self.map),
            threshold: Ticks::allowed(self.config.nightly.change_threshold),
        }
    }

    /// Roads that have changed class are left out.
    fn old_route(&self, vehicle: &RecordedVehicle, matches: &[Match]) -> OldRoute {
        let (config, jobs) = (self.config, &self.problem.jobs);
        let step = |found: &Match| &vehicle.steps[found.spot.step];
        let has_same_class = |found: &&Match| {
            let class = &config.priorities[jobs[found.call.job].priority].name;
            step(found).priority.as_ref().is_none_or(|old| old == class)
        };
        let kept: Vec<_> = matches.iter().filter(has_same_class).collect();
        let trips = kept.chunk_by(|a, b| (step(a).shift, step(a).trip) == (step(b).shift, step(b).trip));
        let trip = |trip: &[&Match]| OldTrip {
            shift: step(trip[0]).shift.saturating_sub(1),
            calls: trip.iter().map(|found| found.call).collect(),
        };

        let kind = config.kinds.ids().find(|&kind| config.method_of(kind).name == vehicle.method);
        let depot = self.map.depots.ids().find(|&depot| self.map.depots[depot].name == vehicle.depot);
        let station = kind
            .zip(depot)
            .filter(|&(kind, depot)| self.map.depots[depot].methods.contains(&config.kinds[kind].method));
        let arcs = kept.iter().flat_map(|found| &jobs[found.call.job].service(found.call.service).arcs);
        let treated: Metres = arcs.map(|arc| self.network.roads[arc.road()].length).sum();
        let treats_as_before = is_as_long(vehicle.steps.iter().filter(|step| step.treats()), treated);
        OldRoute {
            station,
            trips: trips.map(trip).collect(),
            is_touched: station.is_none() || matches.is_empty() || !treats_as_before,
            is_locked: config.nightly.locked.contains(&vehicle.name),
        }
    }
}

/// In driving order.
fn matches(trace: &Trace, problem: &Problem) -> Vec<Match> {
    let mut matches = Vec::new();
    for (job, about) in problem.jobs.entries() {
        // Services over the same arcs follow each other, and the first stands for them all.
        let mut last = None;
        for (service, arcs) in about.needs.iter().flatten().map(|service| &service.arcs).enumerate() {
            if last.replace(arcs) != Some(arcs) {
                matches.extend(
                    trace.spots[arcs[0]]
                        .iter()
                        .filter(|spot| spot.pass == about.pass)
                        .map(|&spot| Match { spot, call: Call { job, service } }),
                );
            }
        }
    }
    matches.sort();
    matches
}
