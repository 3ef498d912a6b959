//! Whether a job can be done at all: by a vehicle that does nothing else.

use rayon::prelude::*;

use super::problem::{Job, Problem, Service};
use super::quantities::{Load, Ticks};
use super::travel::{Explorer, PlaceId};
use crate::ids::DepotId;
use crate::network::LaneId;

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

/// For each job, the depots that could do it with the time taken, quickest first; or why there is none.
pub fn solos(problem: &Problem, jobs: &[Job]) -> Vec<Result<Vec<(DepotId, Ticks)>, Obstacle>> {
    let kept =
        if problem.depots.iter().any(|depot| depot.max_vehicles.is_some()) { usize::MAX } else { NEAREST_DEPOTS };
    let mut found = vec![(Vec::new(), Obstacle::Shift); jobs.len()];
    let (mut out, mut home) = (Explorer::new(&problem.travel.onward), Explorer::new(&problem.travel.backward));
    let pairings: Vec<_> = jobs.par_iter().map(|job| pairings(problem, job)).collect();
    for (id, depot) in problem.depots.entries() {
        rayon::join(
            || out.flood([depot.exit], problem.rules.shift),
            || home.flood([depot.entrance], problem.rules.shift),
        );
        let base = Base { problem, depot: id, out: &out, home: &home };
        found.par_iter_mut().zip(jobs).zip(&pairings).with_min_len(512).for_each(
            |(((solos, worst), job), pairings)| {
                // Paths are slow to find, so a depot that is already beaten by the way there alone is not tried.
                let there = job.needs.iter().flatten().map(|service| out.time(service.entry)).min();
                if solos.len() == kept && solos.last().is_some_and(|&(_, slowest)| there > Some(slowest)) {
                    return;
                }
                match base.alone(job, pairings) {
                    Ok(time) => {
                        solos.insert(solos.partition_point(|&(_, other)| other <= time), (id, time));
                        solos.truncate(kept);
                    }
                    Err(obstacle) => *worst = obstacle.max(*worst),
                }
            },
        );
    }
    found.into_iter().map(|(solos, obstacle)| if solos.is_empty() { Err(obstacle) } else { Ok(solos) }).collect()
}

/// Two services that together do a job, and the deadhead from the first to the second.
type Pairing<'a> = (&'a Service, &'a Service, Ticks);

fn pairings<'a>(problem: &Problem, job: &'a Job) -> Vec<Pairing<'a>> {
    let [there, back] = &job.needs[..] else { return Vec::new() };
    let both_orders = there.iter().flat_map(|a| back.iter().flat_map(move |b| [(a, b), (b, a)]));
    both_orders.map(|(a, b)| (a, b, problem.travel.time(a.exit, b.entry) - b.lead)).collect()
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
            only.iter().for_each(|service| consider(&[(&[service], Ticks::ZERO)]));
        }
        for &(a, b, between) in pairings {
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
                .map(|lane| self.problem.roads[lane.road()].length)
                .chain(services.iter().map(|service| service.load))
                .sum()
        };
        if time > rules.shift.min(Ticks::UNREACHABLE - Ticks(1)) {
            Err(Obstacle::Shift)
        } else if time > rules.wait(job.priority, 0) {
            Err(Obstacle::Wait)
        } else if trips.iter().any(|trip| load(trip.0) > method.capacity) {
            Err(Obstacle::Capacity)
        } else if rules.max_passes.is_some_and(|most| self.most_passes(trips) > most as usize) {
            Err(Obstacle::Passes)
        } else {
            Ok(time)
        }
    }

    fn deadhead(&self, trip: &[&Service]) -> Vec<LaneId> {
        let depot = &self.problem.depots[self.depot];
        let starts = [depot.exit].into_iter().chain(trip.iter().map(|service| service.exit));
        let ends = trip.iter().map(|service| service.entry).chain([depot.entrance]);
        starts.zip(ends).flat_map(|(from, to)| self.problem.deadhead(from, to)).collect()
    }

    fn most_passes(&self, trips: &[(&[&Service], Ticks)]) -> usize {
        let treated = trips.iter().flat_map(|trip| trip.0).flat_map(|service| service.lanes.iter().copied());
        let mut lanes: Vec<_> = trips.iter().flat_map(|trip| self.deadhead(trip.0)).chain(treated).collect();
        lanes.sort();
        lanes.chunk_by(PartialEq::eq).map(<[_]>::len).max().unwrap_or(0)
    }
}

impl Problem {
    /// The lanes driven from a place to the start of a service or to a depot's entrance.
    pub fn deadhead(&self, from: PlaceId, to: PlaceId) -> impl Iterator<Item = LaneId> {
        let mut path = self.travel.path(from, to);
        path.pop();
        path.into_iter().filter_map(|place| self.travel.lanes[place])
    }
}
