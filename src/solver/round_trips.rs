//! Whether a job can be done at all: by a vehicle that does nothing else.

use rayon::prelude::*;

use super::problem::{Job, Problem, RoundTrip, Service};
use super::quantities::{Load, Ticks};
use super::travel::Explorer;
use crate::ids::{ArcId, DepotId};

/// What stops a job, from the furthest from success to the nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    Shift,
    Wait,
    Capacity,
    Passes,
    /// Only a depot without the material could do it.
    Material,
    /// Only a depot that it is not tied to could do it.
    Tie,
}

/// Depots kept for each job, where fleets are unlimited. A vehicle from any other may still take the job.
const NEAREST_DEPOTS: usize = 6;

/// For each job, the ways to do it alone, quickest first; or why there is none.
pub fn round_trips(problem: &Problem, jobs: &[Job]) -> Vec<Result<Vec<RoundTrip>, Obstacle>> {
    let is_limited = problem.depots.iter().any(|depot| depot.max_vehicles.is_some());
    let kept = if is_limited { usize::MAX } else { NEAREST_DEPOTS };
    let mut found: Vec<_> = jobs.par_iter().map(|job| Candidates::new(problem, job)).collect();
    let (mut out, mut home) = (Explorer::new(&problem.travel.onward), Explorer::new(&problem.travel.backward));
    for (id, depot) in problem.depots.entries() {
        rayon::join(
            || out.flood([depot.exit], problem.rules.shift),
            || home.flood([depot.entrance], problem.rules.shift),
        );
        let base = Base { problem, depot: id, out: &out, home: &home };
        found.par_iter_mut().with_min_len(512).for_each(|candidates| candidates.consider(&base, kept));
    }
    let outcome = |found: Candidates| if found.best.is_empty() { Err(found.obstacle) } else { Ok(found.best) };
    found.into_iter().map(outcome).collect()
}

/// What the depots tried so far can do for one job.
struct Candidates<'a> {
    job: &'a Job,
    pairings: Vec<Pairing<'a>>,
    best: Vec<RoundTrip>,
    obstacle: Obstacle,
}

/// Two services that together do a job.
#[derive(Clone, Copy)]
struct Pairing<'a> {
    first: &'a Service,
    second: &'a Service,
    between: Ticks,
}

impl<'a> Candidates<'a> {
    fn new(problem: &Problem, job: &'a Job) -> Self {
        let mut pairings = Vec::new();
        if let [there, back] = &job.needs[..] {
            for (first, second) in there.iter().flat_map(|a| back.iter().flat_map(move |b| [(a, b), (b, a)])) {
                let between = problem.travel.time(first.exit, second.entry) - second.lead;
                pairings.push(Pairing { first, second, between });
            }
        }
        Self { job, pairings, best: Vec::new(), obstacle: Obstacle::Shift }
    }

    fn consider(&mut self, base: &Base, kept: usize) {
        // Paths are slow to find, so a depot that is already beaten by the way there alone is not tried.
        let there = self.job.needs.iter().flatten().map(|service| base.out.time(service.entry)).min();
        if self.best.len() == kept && self.best.last().is_some_and(|slowest| there > Some(slowest.time)) {
            return;
        }
        match base.alone(self.job, &self.pairings) {
            Ok(time) => {
                let rank = self.best.partition_point(|other| other.time <= time);
                self.best.insert(rank, RoundTrip { depot: base.depot, time });
                self.best.truncate(kept);
            }
            Err(obstacle) => self.obstacle = obstacle.max(self.obstacle),
        }
    }
}

struct Base<'a> {
    problem: &'a Problem,
    depot: DepotId,
    out: &'a Explorer<'a>,
    home: &'a Explorer<'a>,
}

impl Base<'_> {
    fn alone(&self, job: &Job, pairings: &[Pairing]) -> Result<Ticks, Obstacle> {
        let mut best = Err(Obstacle::Shift);
        let mut consider = |trips: &[(&[&Service], Ticks)]| {
            best = match (best, self.time(job, trips)) {
                (Ok(a), Ok(b)) => Ok(Ticks::min(a, b)),
                (Err(a), Err(b)) => Err(Obstacle::max(a, b)),
                (a, b) => a.or(b),
            };
        };
        if let [only] = &job.needs[..] {
            for service in only.iter() {
                consider(&[(&[service], Ticks::ZERO)]);
            }
        }
        for &Pairing { first: a, second: b, between } in pairings {
            consider(&[(&[a, b], between)]);
            consider(&[(&[a], Ticks::ZERO), (&[b], Ticks::ZERO)]);
        }
        match best {
            Ok(_) if !self.problem.depots[self.depot].methods.contains(&job.method) => Err(Obstacle::Material),
            Ok(_) if job.tied_depot.is_some_and(|tied| tied != self.depot) => Err(Obstacle::Tie),
            _ => best,
        }
    }

    /// The time of a cycle of these trips, each given as its services and the deadhead between them.
    fn time(&self, job: &Job, trips: &[(&[&Service], Ticks)]) -> Result<Ticks, Obstacle> {
        let (rules, method) = (&self.problem.rules, &self.problem.methods[job.method]);
        let mut time = Ticks::ZERO;
        for &(services, between) in trips {
            let (first, last) = (services[0], services[services.len() - 1]);
            let deadhead = self.out.time(first.entry) - first.lead + between + self.home.time(last.exit);
            time += method.reload + deadhead + services.iter().map(|service| service.time).sum();
        }
        let load = |services: &[&Service]| -> Load {
            let deadhead = method.counts_driven.then(|| self.deadhead(services)).into_iter().flatten();
            deadhead
                .map(|arc| self.problem.roads[arc.road()].length)
                .chain(services.iter().map(|service| service.load))
                .sum()
        };
        if time > rules.shift.min(Ticks::UNREACHABLE - Ticks(1)) {
            Err(Obstacle::Shift)
        } else if time > rules.wait(job.priority, 0) {
            Err(Obstacle::Wait)
        } else if trips.iter().any(|trip| load(trip.0) > self.problem.kind_for(job.method).capacity) {
            Err(Obstacle::Capacity)
        } else if rules.max_passes.is_some_and(|most| self.most_passes(trips) > most as usize) {
            Err(Obstacle::Passes)
        } else {
            Ok(time)
        }
    }

    fn deadhead(&self, trip: &[&Service]) -> Vec<ArcId> {
        let depot = &self.problem.depots[self.depot];
        let starts = [depot.exit].into_iter().chain(trip.iter().map(|service| service.exit));
        let ends = trip.iter().map(|service| service.entry).chain([depot.entrance]);
        starts.zip(ends).flat_map(|(from, to)| self.problem.deadhead(from, to)).collect()
    }

    fn most_passes(&self, trips: &[(&[&Service], Ticks)]) -> usize {
        let treated = trips.iter().flat_map(|trip| trip.0).flat_map(|service| service.arcs.iter().copied());
        let mut arcs: Vec<_> = trips.iter().flat_map(|trip| self.deadhead(trip.0)).chain(treated).collect();
        arcs.sort();
        arcs.chunk_by(PartialEq::eq).map(<[_]>::len).max().unwrap_or(0)
    }
}
