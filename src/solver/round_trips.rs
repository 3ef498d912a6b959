//! Whether a job can be done at all: by a vehicle that does nothing else.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::problem::{Duty, Goal, Job, Problem, ProfileId, RoundTrip, Service, Station};
use super::quantities::{Load, Ticks};
use super::travel::{PlaceId, Travel};
use crate::model::ids::{ArcId, DepotId, IdVec, KindId, MethodId};

/// What stops a job, from the furthest from success to the nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    /// No kind of vehicle has its method.
    Method,
    /// None has as many trucks as it needs side by side.
    Convoy,
    Size,
    Shift,
    Wait,
    Capacity,
    Passes,
    /// Only a depot without the material could do it.
    Material,
    /// Only a depot that it is not tied to could do it.
    Tie,
    /// Only a vehicle that it is not tied to could do it.
    VehicleTie,
}

/// Depots tried for each job and kind, where all have room. A vehicle from any other may still take the job.
const NEAREST_DEPOTS: usize = 6;
/// The same where depots can fill up.
const NEAREST_IF_LIMITED: usize = 48;
const NEAREST_STORES: usize = 3;

/// Each job with its round trips and stores, or why it has none.
pub fn vet(problem: &Problem, jobs: Vec<Job>) -> Vec<Result<Job, Obstacle>> {
    let surroundings = Surroundings::new(problem);
    jobs.into_par_iter().with_min_len(64).map(|job| surroundings.vet(job)).collect()
}

/// Depots that are searched from together.
type Sources = (ProfileId, Vec<DepotId>);

/// The nearest depots of each place.
struct Surroundings<'a> {
    problem: &'a Problem,
    nearest: BTreeMap<Sources, IdVec<PlaceId, Vec<DepotId>>>,
    /// For each method, the depots that stock it, and those that can house a vehicle for it.
    stores: IdVec<MethodId, Vec<DepotId>>,
    homes: IdVec<MethodId, Vec<DepotId>>,
}

impl<'a> Surroundings<'a> {
    fn new(problem: &'a Problem) -> Self {
        let depots = |test: &dyn Fn(DepotId) -> bool| problem.depots.ids().filter(|&id| test(id)).collect::<Vec<_>>();
        let has_room = |depot: DepotId| problem.depots[depot].max_vehicles != Some(0);
        let stores: IdVec<_, _> = problem.methods.ids().map(|id| depots(&|depot| problem.stocks(depot, id))).collect();
        let is_home =
            |depot, method| has_room(depot) && (problem.rules.reloads_anywhere || problem.stocks(depot, method));
        let homes: IdVec<_, _> = problem.methods.ids().map(|id| depots(&|depot| is_home(depot, id))).collect();

        let mut wanted = Vec::new();
        for kind in problem.kinds.iter() {
            let sets = kind.methods.iter().flat_map(|&method| [stores[method].clone(), homes[method].clone()]);
            wanted.extend(sets.chain([depots(&|_| true)]).map(|set| (kind.profile, set)));
        }
        wanted.sort();
        wanted.dedup();
        let is_limited = problem.depots.iter().any(|depot| depot.max_vehicles.is_some_and(|room| room > 0));
        let most = if is_limited { NEAREST_IF_LIMITED } else { NEAREST_DEPOTS };
        let search = |(profile, set): Sources| {
            let exits: Vec<_> = set.iter().map(|&depot| (depot, problem.depots[depot].exit)).collect();
            ((profile, set), problem.travels[profile].onward.nearest(&exits, most, problem.rules.shift))
        };
        Self { problem, nearest: wanted.into_par_iter().map(search).collect(), stores, homes }
    }

    /// Those of a set of depots that are nearest to any of a job's services.
    fn near(&self, job: &Job, profile: ProfileId, set: &[DepotId]) -> Vec<DepotId> {
        let Some((_, lists)) = self.nearest.iter().find(|((of, known), _)| *of == profile && known == set) else {
            return Vec::new();
        };
        let mut near = Vec::new();
        for &depot in job.needs.iter().flatten().flat_map(|service| &lists[service.entry]) {
            if !near.contains(&depot) {
                near.push(depot);
            }
        }
        near
    }

    fn vet(&self, mut job: Job) -> Result<Job, Obstacle> {
        let (problem, method) = (self.problem, job.duty.method);
        let kinds = problem.kinds.entries().filter(|(_, kind)| kind.methods.contains(&method));
        let mut obstacle = Obstacle::Method;
        for (id, kind) in kinds {
            let mut stores = self.near(&job, kind.profile, &self.stores[method]);
            // A depot without room is kept, so that the plan can say where room is lacking.
            let mut homes = match kind.depot.or(job.duty.tied_depot) {
                Some(depot) => vec![depot],
                None => [self.near(&job, kind.profile, &self.homes[method]), stores.clone()].concat(),
            };
            homes.sort();
            homes.dedup();
            stores.truncate(if problem.rules.reloads_anywhere { NEAREST_STORES } else { 0 });
            match self.by_kind(&job, id, &homes, &stores) {
                Ok(round_trips) => job.round_trips.extend(round_trips),
                Err(found) => obstacle = obstacle.max(found),
            }
            for store in stores {
                if !job.stores.contains(&store) {
                    job.stores.push(store);
                }
            }
        }
        job.round_trips.sort_by_key(|trip| trip.time);
        if job.round_trips.is_empty() { Err(obstacle) } else { Ok(job) }
    }

    fn by_kind(
        &self,
        job: &Job,
        kind: KindId,
        homes: &[DepotId],
        stores: &[DepotId],
    ) -> Result<Vec<RoundTrip>, Obstacle> {
        let (problem, about) = (self.problem, &self.problem.kinds[kind]);
        if usize::from(job.duty.followers) >= about.trucks() {
            return Err(Obstacle::Convoy);
        }
        let fits = |service: &Service| service.paces[about.profile].time < Ticks::UNREACHABLE;
        // A need with no service at all is against a one-way or a ban, which no size would change.
        if job.needs.iter().any(|need| !need.is_empty() && !need.iter().any(fits)) {
            return Err(Obstacle::Size);
        }
        let alone = |depot: DepotId, store: DepotId| {
            let (travel, station) = (&problem.travels[about.profile], Station { kind, depot });
            let solo = |is_outpost| Solo { problem, travel, job, station, store, is_outpost }.best();
            solo(false).or_else(|obstacle| match obstacle {
                Obstacle::Capacity if store != depot => solo(true).or(Err(obstacle)),
                _ => Err(obstacle),
            })
        };
        let (mut found, mut obstacle) = (Vec::new(), Obstacle::Shift);
        let untied = Duty { tie: None, ..job.duty };
        for &depot in homes.iter().filter(|&&depot| problem.may_do(Station { kind, depot }, &untied)) {
            let from_home = problem.stocks(depot, job.duty.method).then(|| alone(depot, depot));
            // Where every km counts against the load, a nearer store may do what home cannot.
            let others = stores.iter().filter(|_| matches!(from_home, None | Some(Err(Obstacle::Capacity))));
            match others.map(|&store| alone(depot, store)).chain(from_home).reduce(better) {
                Some(Ok(round_trip)) => found.push(round_trip),
                Some(Err(met)) => obstacle = obstacle.max(met),
                None => {}
            }
        }
        if !found.is_empty() {
            return if job.duty.tie.is_none_or(|tie| about.ties.contains(&tie)) {
                Ok(found)
            } else {
                Err(Obstacle::VehicleTie)
            };
        }
        let any = about
            .depot
            .map_or_else(|| self.near(job, about.profile, &Vec::from_iter(problem.depots.ids())), |own| vec![own]);
        let why = |depot: DepotId| match alone(depot, depot) {
            Ok(_) if problem.stocks(depot, job.duty.method) => Obstacle::Tie,
            Ok(_) => Obstacle::Material,
            Err(obstacle) => obstacle,
        };
        Err(any.into_iter().map(why).fold(obstacle, Obstacle::max))
    }
}

fn better(a: Result<RoundTrip, Obstacle>, b: Result<RoundTrip, Obstacle>) -> Result<RoundTrip, Obstacle> {
    match (a, b) {
        (Ok(a), Ok(b)) => Ok(if b.time < a.time { b } else { a }),
        (Err(a), Err(b)) => Err(a.max(b)),
        (a, b) => a.or(b),
    }
}

/// A vehicle with one job.
struct Solo<'a> {
    problem: &'a Problem,
    travel: &'a Travel,
    job: &'a Job,
    station: Station,
    store: DepotId,
    is_outpost: bool,
}

impl Solo<'_> {
    fn best(&self) -> Result<RoundTrip, Obstacle> {
        let mut best = Err(Obstacle::Shift);
        match &self.job.needs[..] {
            [there, back] => {
                for (a, b) in there.iter().flat_map(|a| back.iter().flat_map(move |b| [(a, b), (b, a)])) {
                    best = better(better(best, self.cycle(&[&[a, b]])), self.cycle(&[&[a], &[b]]));
                    if best.is_err() {
                        best = better(best, self.two_shifts(a, b));
                    }
                }
            }
            needs => {
                for service in needs.iter().flatten() {
                    best = better(best, self.cycle(&[&[service]]));
                }
            }
        }
        best
    }

    /// Each direction in a shift of its own.
    fn two_shifts(&self, there: &Service, back: &Service) -> Result<RoundTrip, Obstacle> {
        let (rules, shift) = (&self.problem.rules, self.problem.kinds[self.station.kind].shift);
        if rules.shifts_per_cycle < 2 || rules.wait(self.job.duty.priority, 0) < shift + shift {
            return Err(Obstacle::Shift);
        }
        let (first, second) = (self.cycle(&[&[there]])?, self.cycle(&[&[back]])?);
        Ok(RoundTrip { time: first.time + second.time, wait: first.time + second.wait, ..first })
    }

    /// The drives of a trip, each up to a service or to the depot at which the trip ends.
    fn legs<'t>(&self, trip: &'t [&Service], is_last: bool) -> impl Iterator<Item = (PlaceId, PlaceId)> + use<'t> {
        let (depots, end) =
            (&self.problem.depots, if is_last && !self.is_outpost { self.station.depot } else { self.store });
        let (exits, entries): (Vec<_>, Vec<_>) = trip.iter().map(|service| (service.exit, service.entry)).unzip();
        [depots[self.store].exit].into_iter().chain(exits).zip(entries.into_iter().chain([depots[end].entrance]))
    }

    /// From home to the store, if that is another depot.
    fn approach(&self) -> Option<(PlaceId, PlaceId)> {
        let depots = &self.problem.depots;
        (self.store != self.station.depot).then(|| (depots[self.station.depot].exit, depots[self.store].entrance))
    }

    fn homeward(&self) -> Option<(PlaceId, PlaceId)> {
        let depots = &self.problem.depots;
        self.is_outpost.then(|| (depots[self.store].exit, depots[self.station.depot].entrance))
    }

    fn cycle(&self, trips: &[&[&Service]]) -> Result<RoundTrip, Obstacle> {
        let (rules, kind, duty) = (&self.problem.rules, &self.problem.kinds[self.station.kind], self.job.duty);
        let numbered = || (1..).zip(trips).map(|(number, &trip)| (trip, number == trips.len()));
        let mut time = self.approach().map_or(Ticks::ZERO, |(from, to)| self.travel.time(from, to));
        let mut way_home = Ticks::ZERO;
        for (trip, is_last) in numbered() {
            time += self.problem.methods[duty.method].reload;
            time += trip.iter().map(|service| service.paces[kind.profile]).map(|pace| pace.time - pace.lead).sum();
            for (from, to) in self.legs(trip, is_last) {
                way_home = self.travel.time(from, to);
                time += way_home;
            }
        }
        let finished = time - way_home;
        time += self.homeward().map_or(Ticks::ZERO, |(from, to)| self.travel.time(from, to));
        let wait = if rules.repeats { time } else { finished };
        let deadhead = |(trip, is_last)| self.legs(trip, is_last).flat_map(|(from, to)| self.travel.deadhead(from, to));
        let capacity = kind.capacities[duty.method];
        let load = |numbered @ (trip, _): (&[&Service], bool)| -> Load {
            let treated: Load = trip.iter().map(|service| service.loads[usize::from(kind.weighs)]).sum();
            let driven = capacity.counts_driven.then(|| self.legs(trip, numbered.1)).into_iter().flatten();
            let arcs = driven.flat_map(|(from, to)| self.travel.deadhead(from, to));
            treated + arcs.map(|arc| self.problem.road_lengths[arc.road()]).sum()
        };
        let most_passes = || {
            let treated = trips.iter().flat_map(|trip| trip.iter()).flat_map(|service| service.arcs.iter().copied());
            let approach = self
                .approach()
                .into_iter()
                .chain(self.homeward())
                .flat_map(|(from, to)| self.travel.deadhead(from, to));
            let mut arcs: Vec<ArcId> = numbered().flat_map(deadhead).chain(approach).chain(treated).collect();
            arcs.sort();
            arcs.chunk_by(PartialEq::eq).map(<[_]>::len).max().unwrap_or(0)
        };
        // An unreachable leg less a service's lead is still far beyond any shift.
        if time > kind.shift.min(Ticks(Ticks::UNREACHABLE.0 / 2)) {
            Err(Obstacle::Shift)
        } else if wait > rules.wait(duty.priority, 0) && rules.goal != Goal::ShortestWaits {
            Err(Obstacle::Wait)
        } else if numbered().any(|trip| load(trip) > capacity.limit) {
            Err(Obstacle::Capacity)
        } else if rules.max_passes.is_some_and(|most| most_passes() > most as usize) {
            Err(Obstacle::Passes)
        } else {
            Ok(RoundTrip { station: self.station, store: self.store, needs_outpost: self.is_outpost, time, wait })
        }
    }
}
