//! Makes vehicles of the routes that are driven today: each gets a depot, the legs that it lacks, and an order if it has none.

use rustc_hash::FxHashSet;

use super::Formulation;
use super::complaints::complaints;
use super::jobs::Jobs;
use super::names::Crew;
use super::passes::number_passes;
use super::vehicles::Trip;
use crate::formulation::{Route, Work};
use crate::model::ids::{ArcId, DepotId, KindId, MethodId, RoadId, TruckId};
use crate::model::units::Seconds;
use crate::model::{Capacity, Lanes, Plan, Reason, Unserved, Vehicle};
use crate::solver::problem::{Goal, VehicleKind};
use crate::solver::quantities::{Ticks, WaitFactor};
use crate::solver::travel::{PlaceId, Travel};
use crate::solver::{self, Request};

/// In place of the shift and the waits, so that one vehicle does a whole route however long it takes.
const NO_LIMIT: Seconds = Seconds(100.0 * 3600.0);

impl Formulation<'_> {
    pub fn import(mut self, routes: &[Route], request: &Request) -> Plan {
        self.prepare_to_search();
        self.lift_limits();
        let mut vehicles = Vec::new();
        for route in routes {
            let mut crew = Crew::new();
            for name in route.names() {
                let used =
                    vehicles.iter().map(|vehicle: &Vehicle| vehicle.truck).chain(crew.iter().map(|(truck, _)| *truck));
                crew.extend(self.truck_for(name, route.method, used).map(|truck| (truck, name.clone())));
            }
            if crew.is_empty() {
                continue;
            }
            match &route.work {
                Work::Roads(roads) => vehicles.extend(self.order(
                    route,
                    &crew,
                    roads,
                    &Request { deadline: None, exact_pieces: false, ..*request },
                )),
                Work::Drives(drives) => vehicles.extend(self.complete(route, &crew, drives).unwrap_or_default()),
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
        let bounds = self.bounds(&self.floors(&[&unserved[..], &self.unserved].concat(), 1.0, 0), None);
        Plan {
            complaints: complaints(self.network, &vehicles),
            lower_bounds: bounds.by_method,
            lower_bound: bounds.vehicles,
            least_time: bounds.time,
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
        (rules.goal, rules.repeats, rules.shape.stray) = (Goal::CheapestFleet, true, 0.0);
    }

    /// The truck of the route's name, or else one with its method that no earlier route has, or else any with it.
    fn truck_for(&self, name: &str, method: MethodId, used: impl Iterator<Item = TruckId> + Clone) -> Option<TruckId> {
        let fleet = &self.map.fleet;
        let able = || fleet.available().filter(|(_, truck)| truck.methods.contains(&method));
        let used = |id: TruckId| used.clone().filter(|&truck| truck == id).count() as u32;
        let own = able().find(|(id, _)| fleet.named(name) == Some(*id));
        let left = || able().find(|(id, truck)| truck.count.is_none_or(|count| used(*id) < count));
        own.or_else(left).or_else(|| able().next()).map(|(id, _)| id)
    }

    /// That of a convoy of these trucks, or else of its leader.
    fn kind_of(&self, crew: &Crew) -> VehicleKind {
        let (kinds, all) = (&self.places.kinds, &self.places.kinds.all);
        let members = Vec::from_iter(crew.iter().map(|&(truck, _)| kinds.of_truck[truck].unwrap_or_default()));
        let is_theirs = |kind: &&VehicleKind| {
            kind.convoy.len() == crew.len() && members.iter().all(|own| kind.convoy.contains(own))
        };
        let convoy = vec![KindId(0); crew.len() * usize::from(crew.len() > 1)];
        VehicleKind { convoy, count: None, ..all.iter().find(is_theirs).unwrap_or(&all[members[0]]).clone() }
    }

    /// More than one vehicle only if no depot reaches all of the roads.
    fn order(&mut self, route: &Route, crew: &Crew, roads: &[RoadId], request: &Request) -> Vec<Vehicle> {
        self.problem.kinds = vec![VehicleKind { shift: self.problem.rules.shift, ..self.kind_of(crew) }].into();
        let is_own = |&road: &RoadId| self.network.roads[road].duty.is_some_and(|duty| duty.method == route.method);
        let own: Vec<_> = roads.iter().copied().filter(is_own).collect();
        let Self { config, network, places, problem, .. } = &*self;
        let (jobs, _) =
            Jobs { config, network, places, problem, trace: None, keeps_ties: false, most_abreast: crew.len() as u8 }
                .pose(own);
        if jobs.is_empty() {
            return Vec::new();
        }
        self.problem.set_jobs(jobs);
        let solution = solver::solve(&self.problem, None, request, &|_| ());
        let drive = |(number, cycle): (usize, _)| {
            let numbered = |(truck, name): &(_, String)| {
                (*truck, if number == 1 { name.clone() } else { format!("{name}/{number}") })
            };
            self.driven_by(&Vec::from_iter(crew.iter().map(numbered)), &self.trips(cycle, WaitFactor::ONE))
        };
        (1..).zip(&solution.cycles).flat_map(drive).collect()
    }

    /// From the depot that makes it quickest.
    fn complete(&self, route: &Route, crew: &Crew, drives: &[(ArcId, Option<Lanes>)]) -> Option<Vec<Vehicle>> {
        let travel = &self.problem.travels[self.kind_of(crew).profile];
        let depot = self.best_depot(travel, route.method, drives)?;
        let (network, (exit, entrance)) = (self.network, self.places.doors(depot));
        let gate = network.gates[depot];
        let mut trip: Vec<(ArcId, Option<Lanes>)> = Vec::new();
        for &(arc, pass) in drives {
            let (from, at) =
                trip.last().map_or((exit, gate), |&(last, _)| (self.places.after(last), network.end(last)));
            if at != network.start(arc) {
                // What lies beyond reach is left out.
                let Some(way) = way(travel, from, self.places.after(arc)) else { continue };
                trip.extend(way);
            }
            trip.push((arc, pass));
        }
        while let Some(&(last, _)) = trip.last().filter(|(last, _)| network.end(*last) != gate) {
            match way(travel, self.places.after(last), entrance) {
                Some(way) => trip.extend(way),
                None => _ = trip.pop(),
            }
        }
        let trips = self.cut_at_calls(&trip, depot, crew[0].0, route.method);
        (!trips.is_empty()).then(|| self.driven_by(crew, &trips))
    }

    /// A route calls at a depot where it turns round at the gate, or passes it with too little for the way to the next.
    fn cut_at_calls(
        &self,
        drives: &[(ArcId, Option<Lanes>)],
        home: DepotId,
        truck: TruckId,
        method: MethodId,
    ) -> Vec<Trip> {
        let (network, truck, material) = (self.network, &self.map.fleet.trucks[truck], &self.config.methods[method]);
        let is_usable = |&depot: &DepotId| self.config.vehicle.reload_anywhere && self.problem.stocks(depot, method);
        let depots: Vec<_> = [home].into_iter().chain(self.map.depots.ids().filter(is_usable)).collect();
        let depot_before =
            |arc: ArcId| depots.iter().copied().find(|&depot| network.gates[depot] == network.start(arc));
        let share_of_load = |&(arc, pass): &(ArcId, Option<Lanes>)| {
            let reach = truck.reach(material, network.driving(arc).spread);
            let counts = pass.is_some() || matches!(truck.capacity(material), Capacity::Driven(_));
            reach.filter(|_| counts).map_or(0.0, |reach| network.roads[arc.road()].length.0 / reach.0)
        };
        let (mut trips, mut used) = (Vec::<Trip>::new(), 0.0);
        for outing in drives.chunk_by(|_, next| depot_before(next.0).is_none()) {
            let needed: f64 = outing.iter().map(share_of_load).sum();
            let turns_round = |trip: &Trip| trip.drives.last().is_some_and(|last| last.0 == outing[0].0.reversed());
            match trips.last_mut().filter(|trip| !turns_round(trip) && (used + needed <= 1.0 || needed == 0.0)) {
                Some(trip) => trip.drives.extend(outing),
                None => {
                    trips.push(Trip {
                        shift: 0,
                        depot: depot_before(outing[0].0).unwrap_or(home),
                        drives: outing.to_vec(),
                    });
                    used = 0.0;
                }
            }
            used += needed;
        }
        trips
    }

    fn best_depot(&self, travel: &Travel, method: MethodId, drives: &[(ArcId, Option<Lanes>)]) -> Option<DepotId> {
        let places = || drives.iter().map(|&(arc, _)| self.places.after(arc));
        let time = |from, to| Some(travel.time(from, to)).filter(|&time| time < Ticks::UNREACHABLE);
        let ranked = self.problem.depots.entries().filter_map(|(id, depot)| {
            let out = places().find_map(|first| time(depot.exit, first))?;
            let home = places().rev().find_map(|last| time(last, depot.entrance))?;
            Some((!depot.methods.contains(&method), out + home, id))
        });
        ranked.min().map(|(.., depot)| depot)
    }
}

/// The deadhead up to a place, if there is a way.
fn way(travel: &Travel, from: PlaceId, to: PlaceId) -> Option<Vec<(ArcId, Option<Lanes>)>> {
    (travel.time(from, to) < Ticks::UNREACHABLE).then(|| travel.deadhead(from, to).map(|arc| (arc, None)).collect())
}
