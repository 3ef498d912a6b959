//! Finds today's jobs in the published plan.

use std::collections::BTreeSet;

use super::Formulation;
use super::crews::Leaders;
use super::trace::{Spot, Trace, is_as_long};
use crate::model::RecordedVehicle;
use crate::model::ids::{ArcId, Id, IdVec, KindId};
use crate::model::units::Metres;
use crate::solver::previous::{Call, OldRoute, OldTrip, OldVehicle, Previous};
use crate::solver::problem::{Problem, Station};
use crate::solver::quantities::{Ticks, WaitFactor};

/// A treatment in the published plan that is one of today's services.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Match {
    spot: Spot,
    call: Call,
}

impl Formulation<'_> {
    pub(super) fn previous(&self, trace: &Trace) -> Previous {
        let (record, jobs, leaders) = (trace.record, &self.problem.jobs, self.leaders(trace.record));
        let mut homes = IdVec::filled(None, jobs.len());
        let mut by_vehicle = IdVec::<OldVehicle, _>::filled(Vec::new(), record.vehicles.len());
        for found in matches(trace, &self.problem, &leaders) {
            homes[found.call.job] = Some(found.spot.vehicle);
            by_vehicle[found.spot.vehicle].push(found);
        }
        let left_out: Vec<_> =
            jobs.ids().filter(|&job| homes[job].is_none() && trace.was_unserved[jobs[job].arcs()[0].road()]).collect();
        let mut old_digests = record.rules_hash.split('-');
        let [rules_changed, fleet_changed, left_out_changed] =
            self.digests(&left_out).map(|new| old_digests.next() != Some(&new));
        let mut stations = self.old_stations(&record.vehicles).into();
        self.form_convoys(&leaders, &homes, &mut stations);
        let crew = |leader| Vec::from_iter(leaders.ids().filter(|&old| leaders[old] == leader));
        Previous {
            vehicles: by_vehicle
                .entries()
                .map(|(old, found)| self.old_route(old, &crew(old), stations[old], found))
                .collect(),
            wait_factor: record.wait_factor.filter(|factor| (0.0..1e6).contains(factor)).map(WaitFactor::new),
            focus: None,
            homes,
            left_out,
            rules_changed,
            fleet_changed,
            left_out_changed,
            threshold: Ticks::allowed(self.config.nightly.change_threshold),
        }
    }

    /// A vehicle that the fleet does not know, such as one of an imported route, takes a truck that is left.
    fn old_stations(&self, vehicles: &[RecordedVehicle]) -> Vec<Option<Station>> {
        let (fleet, kinds) = (&self.map.fleet, &self.places.kinds);
        let trucks: Vec<_> = vehicles.iter().map(|vehicle| self.config.truck_of(vehicle, fleet)).collect();
        let mut used = IdVec::<KindId, u32>::filled(0, kinds.all.len());
        for kind in trucks.iter().filter_map(|&truck| kinds.of_truck[truck?]) {
            used[kind] += 1;
        }
        let station = |(vehicle, truck): (&RecordedVehicle, Option<_>)| {
            let depot = self.map.depot_named(&vehicle.depot).filter(|_| !fleet.withdrawn.contains(&vehicle.name))?;
            let methods: BTreeSet<_> =
                vehicle.steps.iter().filter_map(|step| self.config.method_named(&step.method)).collect();
            let suits = |&kind: &KindId| {
                let about = &kinds.all[kind];
                about.convoy.is_empty()
                    && about.depot.is_none_or(|home| home == depot)
                    && methods.iter().all(|method| about.methods.contains(method))
            };
            let kind = match truck {
                Some(truck) => kinds.of_truck[truck]?,
                None => {
                    let is_left = |&kind: &KindId| kinds.all[kind].count.is_none_or(|count| used[kind] < count);
                    let kind =
                        kinds.all.ids().filter(suits).filter(is_left).max_by_key(|&kind| kinds.all[kind].price)?;
                    used[kind] += 1;
                    kind
                }
            };
            let is_open = !self.map.depots[depot].is_closed();
            (is_open && kinds.all[kind].depot.is_none_or(|home| home == depot)).then_some(Station { kind, depot })
        };
        vehicles.iter().zip(trucks).map(station).collect()
    }

    /// Roads that have changed class are left out.
    fn old_route(
        &self,
        leader: OldVehicle,
        crew: &[OldVehicle],
        station: Option<Station>,
        matches: &[Match],
    ) -> OldRoute {
        let (config, jobs, vehicle) = (self.config, &self.problem.jobs, &self.old_vehicles()[leader.index()]);
        let step = |found: &Match| &vehicle.steps[found.spot.step];
        let has_same_class = |found: &&Match| {
            let class = &config.priorities[jobs[found.call.job].duty.priority].name;
            step(found).priority.as_ref().is_none_or(|old| old == class)
        };
        let kept: Vec<_> = matches.iter().filter(has_same_class).collect();
        let trips = kept.chunk_by(|a, b| (step(a).shift, step(a).trip) == (step(b).shift, step(b).trip));
        let open_depot = |name: &String| self.map.depot_named(name).filter(|&id| !self.map.depots[id].is_closed());
        let trip = |trip: &[&Match]| OldTrip {
            shift: step(trip[0]).shift.saturating_sub(1),
            depot: step(trip[0]).from_depot.as_ref().and_then(open_depot),
            calls: trip.iter().map(|found| found.call).collect(),
        };

        let lanes = |found: &&Match| -> Metres {
            let job = &jobs[found.call.job];
            let passes = |arc: ArcId| {
                (self.network.driving(arc).passes + 1).saturating_sub(job.pass).min(job.duty.followers + 1)
            };
            let arcs = job.service(found.call.service).arcs.iter();
            arcs.map(|&arc| self.network.roads[arc.road()].length * f64::from(passes(arc))).sum()
        };
        let steps = crew.iter().flat_map(|old| &self.old_vehicles()[old.index()].steps);
        let treats_as_before = is_as_long(steps.filter(|step| step.treats()), kept.iter().map(lanes).sum());
        OldRoute {
            station,
            trips: trips.map(trip).collect(),
            is_touched: station.is_none() || matches.is_empty() || !treats_as_before,
            is_locked: crew.iter().any(|&old| self.is_locked(old)),
        }
    }
}

/// In driving order. What a follower treats counts for its leader, if their steps are the same.
fn matches(trace: &Trace, problem: &Problem, leaders: &Leaders) -> Vec<Match> {
    let steps = |old: OldVehicle| trace.record.vehicles[old.index()].steps.len();
    let led = |&spot: &Spot| {
        Some(spot.made_by(leaders[spot.vehicle])).filter(|led| steps(led.vehicle) == steps(spot.vehicle))
    };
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
                        .filter_map(led)
                        .map(|spot| Match { spot, call: Call { job, service } }),
                );
            }
        }
    }
    matches.sort();
    matches
}
