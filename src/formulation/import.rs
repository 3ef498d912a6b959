//! Makes vehicles of the routes that are driven today: each gets a depot, the legs that it lacks, and an order if it has none.

use rustc_hash::FxHashSet;

use super::Formulation;
use super::jobs::Jobs;
use super::passes::number_passes;
use super::vehicles::Trip;
use crate::ids::{ArcId, DepotId, IdVec, MethodId, RoadId};
use crate::import::{Route, Work};
use crate::plan::{self, Plan, Reason, Unserved, Vehicle};
use crate::solver::problem::Job;
use crate::solver::quantities::Ticks;
use crate::solver::travel::PlaceId;
use crate::solver::{self, Effort, Request};
use crate::units::Seconds;

/// In place of the shift and the waits, so that one vehicle does a whole route however long it takes.
const NO_LIMIT: Seconds = Seconds(100.0 * 3600.0);

impl Formulation<'_> {
    pub fn import(mut self, routes: &[Route], effort: Effort, seed: u64) -> Plan {
        self.lift_limits();
        let mut vehicles = Vec::new();
        for route in routes {
            match &route.work {
                Work::Roads(roads) => vehicles.extend(self.order(
                    route,
                    roads,
                    &Request { effort, deadline: None, seed, exact_pieces: false },
                )),
                Work::Drives(drives) => vehicles.extend(self.complete(route, drives)),
            }
        }
        vehicles.retain(|vehicle| vehicle.steps.iter().any(|step| step.treats()));
        vehicles.sort_by(|a, b| a.name.cmp(&b.name));
        number_passes(self.network, &mut vehicles, false);

        let steps = vehicles.iter().flat_map(|vehicle| &vehicle.steps);
        let treated: FxHashSet<_> = steps.filter(|step| step.treats()).map(|step| step.arc.road()).collect();
        let left_out = self.network.roads.entries().filter(|(id, road)| road.duty.is_some() && !treated.contains(id));
        let reason =
            |road| self.unserved.iter().find(|known| known.road == road).map_or(Reason::NoRoute, |known| known.reason);
        let unserved: Vec<_> = left_out.map(|(road, _)| Unserved { road, reason: reason(road) }).collect();
        let vehicles = vehicles.into();
        Plan {
            complaints: plan::complaints(self.network, &vehicles),
            lower_bounds: self.bounds_alone(&[&unserved[..], &self.unserved].concat()),
            // They were made under no rules of ours, so the next run mends them with its full effort.
            rules_hash: String::new(),
            is_imported: true,
            vehicles,
            unserved,
            ..Plan::default()
        }
    }

    fn lift_limits(&mut self) {
        let (rules, limit) = (&mut self.problem.rules, Ticks::allowed(NO_LIMIT));
        rules.waits.fill(vec![limit]);
        (rules.shift, rules.shifts_per_cycle, rules.max_passes, rules.border) = (limit, 1, None, Ticks::ZERO);
        for depot in self.problem.depots.iter_mut() {
            depot.max_vehicles = None;
        }
    }

    /// More than one vehicle only if no depot reaches all of the roads.
    fn order(&mut self, route: &Route, roads: &[RoadId], request: &Request) -> Vec<Vehicle> {
        let is_own = |&road: &RoadId| self.network.roads[road].duty.is_some_and(|duty| duty.method == route.method);
        let own: Vec<_> = roads.iter().copied().filter(is_own).collect();
        let Self { config, network, places, problem, .. } = &*self;
        let (jobs, _) = Jobs { config, network, places, problem, trace: None }.pose(own);
        if jobs.is_empty() {
            return Vec::new();
        }
        self.problem.jobs = jobs.into_iter().map(|job| Job { tied_depot: None, ..job }).collect::<IdVec<_, _>>();
        let solution = solver::solve(&self.problem, None, request, &|_| ());
        let name = |number: usize| if number == 1 { route.name.clone() } else { format!("{}/{number}", route.name) };
        let cycles = (1..).zip(&solution.cycles);
        cycles
            .map(|(number, cycle)| Vehicle {
                name: name(number),
                depot: cycle.depot,
                kind: cycle.kind,
                steps: self.steps(cycle),
            })
            .collect()
    }

    /// One trip, from the depot that makes it quickest.
    fn complete(&self, route: &Route, drives: &[(ArcId, Option<u8>)]) -> Option<Vehicle> {
        let depot = self.best_depot(route.method, drives)?;
        let (network, (exit, entrance)) = (self.network, self.places.doors(depot));
        let gate = network.gates[depot];
        let mut trip: Vec<(ArcId, Option<u8>)> = Vec::new();
        for &(arc, pass) in drives {
            let (from, at) =
                trip.last().map_or((exit, gate), |&(last, _)| (self.places.after(last), network.end(last)));
            if at != network.start(arc) {
                // What lies beyond reach is left out.
                let Some(way) = self.way(from, self.places.after(arc)) else { continue };
                trip.extend(way);
            }
            trip.push((arc, pass));
        }
        while let Some(&(last, _)) = trip.last().filter(|(last, _)| network.end(*last) != gate) {
            match self.way(self.places.after(last), entrance) {
                Some(way) => trip.extend(way),
                None => _ = trip.pop(),
            }
        }
        let kind = self.config.kinds.ids().find(|&kind| self.config.kinds[kind].method == route.method)?;
        Some(Vehicle {
            name: route.name.clone(),
            depot,
            kind,
            steps: self.timed(kind, &[Trip { shift: 0, drives: trip }]),
        })
    }

    /// The deadhead up to a place, if there is a way.
    fn way(&self, from: PlaceId, to: PlaceId) -> Option<Vec<(ArcId, Option<u8>)>> {
        (self.problem.travel.time(from, to) < Ticks::UNREACHABLE)
            .then(|| self.problem.deadhead(from, to).map(|arc| (arc, None)).collect())
    }

    fn best_depot(&self, method: MethodId, drives: &[(ArcId, Option<u8>)]) -> Option<DepotId> {
        let places = || drives.iter().map(|&(arc, _)| self.places.after(arc));
        let time = |from, to| Some(self.problem.travel.time(from, to)).filter(|&time| time < Ticks::UNREACHABLE);
        let ranked = self.problem.depots.entries().filter_map(|(id, depot)| {
            let out = places().find_map(|first| time(depot.exit, first))?;
            let home = places().rev().find_map(|last| time(last, depot.entrance))?;
            Some((!depot.methods.contains(&method), out + home, id))
        });
        ranked.min().map(|(.., depot)| depot)
    }
}
