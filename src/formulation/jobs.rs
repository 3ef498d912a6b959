//! Turns maintained roads into the solver's jobs, and says why the others cannot be served.

use super::corners::mark_corners;
use super::places::Places;
use super::trace::Trace;
use crate::input::config::Config;
use crate::model::ids::{ArcId, Id, IdVec, RoadId};
use crate::model::units::Seconds;
use crate::model::{Lanes, Reason, SizeSet, Unserved};
use crate::network::{Access, Network};
use crate::solver::problem::{Job, Problem};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::round_trips::{Obstacle, vet};

/// A run of roads is one job up to this share of a shift or a load: fewer jobs search faster, small ones pack better.
const LONGEST_RUN: f64 = 1.0 / 24.0;

/// With so few roads the search has time to weigh every junction, so runs end at each.
const FEW_ROADS: usize = 3000;

pub struct Jobs<'a> {
    pub config: &'a Config,
    pub network: &'a Network,
    pub places: &'a Places<'a>,
    pub problem: &'a Problem,
    pub trace: Option<&'a Trace<'a>>,
    /// Otherwise any vehicle may do a road, whatever it is tied to.
    pub keeps_ties: bool,
    /// Passes beyond so many are made in turn, whatever a road asks for.
    pub most_abreast: u8,
}

impl Jobs<'_> {
    pub fn pose(&self, maintained: Vec<RoadId>) -> (Vec<Job>, Vec<Unserved>) {
        let roads = &self.network.roads;
        let singles: Vec<_> = maintained.into_iter().map(|road| vec![road.forward()]).collect();
        let (mut alone, mut unserved) = (IdVec::<RoadId, Vec<Job>>::filled(Vec::new(), roads.len()), Vec::new());
        for (run, outcome) in singles.iter().zip(self.vet(&singles)) {
            let road = run[0].road();
            match outcome {
                Ok(jobs) => alone[road] = jobs,
                Err(obstacle) => unserved.push(Unserved { road, reason: self.reason(road, obstacle) }),
            }
        }
        let mut runs = self.runs(&alone.iter().map(|jobs| !jobs.is_empty()).collect());
        runs.retain(|run| run.len() > 1);
        let mut jobs = Vec::new();
        for (run, outcome) in runs.iter().zip(self.vet(&runs)) {
            if let Ok(joined) = outcome {
                for arc in run.iter() {
                    alone[arc.road()].clear();
                }
                jobs.extend(joined);
            }
        }
        jobs.extend(alone.iter_mut().flat_map(std::mem::take));
        jobs.sort_by_cached_key(|job| (self.places.locality(job.bundle), job.bundle));
        mark_corners(self.network, &mut jobs);
        (jobs, unserved)
    }

    /// The jobs of each run, if every one of them can be done.
    fn vet(&self, runs: &[Vec<ArcId>]) -> Vec<Result<Vec<Job>, Obstacle>> {
        let posed: Vec<_> = runs.iter().map(|run| self.jobs_of(run)).collect();
        let counts: Vec<_> = posed.iter().map(Vec::len).collect();
        let mut outcomes = vet(self.problem, posed.into_iter().flatten().collect()).into_iter();
        let vetted =
            counts.into_iter().map(|count| Vec::from_iter(outcomes.by_ref().take(count)).into_iter().collect());
        vetted.collect()
    }

    /// One job for each pass or for those that are made abreast, or for each direction of these.
    fn jobs_of(&self, run: &[ArcId]) -> Vec<Job> {
        let road = run[0].road();
        let back: Vec<_> = run.iter().rev().map(|arc| arc.reversed()).collect();
        let along = |arc: &ArcId| if *arc == run[0] { run } else { &back };
        let mut jobs = Vec::new();
        let about = &self.network.roads[road];
        let abreast = about.abreast().min(self.most_abreast);
        for first in (1..=about.passes()).step_by(abreast.into()) {
            let last = about.passes().min(first + abreast - 1);
            // Where either direction will do, it must be one that has all these passes.
            let pass = if about.directions_needed() == 1 { last } else { first };
            let mut needs: Vec<Vec<_>> =
                self.network.needs(road, pass).iter().map(|need| need.iter().map(along).collect()).collect();
            if !run[0].is_forward() {
                needs.reverse();
                for need in &mut needs {
                    need.reverse();
                }
            }
            let together = if self.config.vehicle.same_vehicle { 2 } else { 1 };
            for needs in needs.chunks(together) {
                let passes = needs.iter().flatten().map(|arcs| self.network.driving(arcs[0]).passes).max();
                let count = passes.map_or(last, |passes| passes.min(last)) + 1 - first;
                jobs.push(self.places.job(needs, Lanes { first, count }, run));
            }
        }
        for job in jobs.iter_mut().filter(|_| !self.keeps_ties) {
            (job.duty.tied_depot, job.duty.tie) = (None, None);
        }
        jobs
    }

    fn reason(&self, road: RoadId, obstacle: Obstacle) -> Reason {
        let road = &self.network.roads[road];
        let is_stocked = |method| self.problem.depots.iter().any(|depot| depot.methods.contains(&method));
        match (road.access, obstacle) {
            _ if road.is_too_small(SizeSet::ALL) => Reason::TooSmall,
            (_, Obstacle::Method) => Reason::NoVehicle,
            (_, Obstacle::Convoy) => Reason::NoConvoy,
            (_, Obstacle::Size) => Reason::TooSmall,
            (Access::CutOff, Obstacle::Shift) => Reason::CutOff,
            (Access::NoWayBack, Obstacle::Shift) => Reason::NoWayBack,
            _ if road.duty.is_some_and(|duty| !is_stocked(duty.method)) => Reason::NoMaterial,
            (_, Obstacle::Shift) => Reason::TooFarForShift,
            (_, Obstacle::Wait) => Reason::TooFarForPriority,
            (_, Obstacle::Capacity) => Reason::TooLongForLoad,
            (_, Obstacle::Passes) => Reason::TooManyPasses,
            (_, Obstacle::Material) => Reason::NoMaterial,
            (_, Obstacle::Tie) => Reason::TiedDepot,
            (_, Obstacle::VehicleTie) => Reason::TiedVehicle,
        }
    }

    /// Joins servable roads end to end where nothing of their method branches off.
    fn runs(&self, servable: &IdVec<RoadId, bool>) -> Vec<Vec<ArcId>> {
        let (network, roads) = (self.network, &self.network.roads);
        let mut is_gate = vec![false; network.vertices.len()];
        for gate in network.gates.iter() {
            is_gate[gate.index()] = true;
        }
        let is_small = servable.iter().filter(|&&servable| servable).count() <= FEW_ROADS;
        let beyond = |arc: ArcId| {
            let (road, end) = (&roads[arc.road()], network.end(arc));
            let method = |road: RoadId| roads[road].duty.map(|duty| duty.method);
            let exits = network.vertices[end].exits.iter().copied();
            let mut others = exits.filter(|&exit| exit != arc.reversed() && method(exit.road()) == method(arc.road()));
            let next = others.next()?;
            if others.next().is_some() || is_gate[end.index()] || is_small && network.vertices[end].junction {
                return None;
            }
            let other = &roads[next.road()];
            let passes = |arc: ArcId| [arc, arc.reversed()].map(|arc| network.driving(arc).passes);
            let is_alike = other.duty == road.duty
                && other.one_way == road.one_way
                && other.too_large[0] | other.too_large[1] == road.too_large[0] | road.too_large[1]
                && (passes(next), other.abreast()) == (passes(arc), road.abreast())
                && servable[next.road()];
            let may_drive = |a: ArcId, b: ArcId| self.places.services(&[a, b]).next().is_some();
            let drivable = u32::from(may_drive(arc, next)) + u32::from(may_drive(next.reversed(), arc.reversed()));
            // What the previous plan treated apart stays apart, so that its routes can be kept as they are.
            let ran_on = |trace: &Trace| trace.ran_on(arc, next) && trace.ran_on(next.reversed(), arc.reversed());
            (is_alike && self.trace.is_none_or(ran_on) && drivable == if road.one_way { 1 } else { 2 }).then_some(next)
        };

        let (mut runs, mut is_taken) = (Vec::new(), IdVec::<RoadId, bool>::filled(false, roads.len()));
        for road in roads.ids().filter(|&road| servable[road]) {
            if std::mem::replace(&mut is_taken[road], true) {
                continue;
            }
            let mut follow = |arc: ArcId| -> Vec<ArcId> {
                let onward = std::iter::successors(beyond(arc), |&arc| beyond(arc));
                onward.take_while(|next| !std::mem::replace(&mut is_taken[next.road()], true)).collect()
            };
            let (ahead, behind) = (follow(road.forward()), follow(road.forward().reversed()));
            let chain: Vec<_> =
                behind.iter().rev().map(|arc| arc.reversed()).chain([road.forward()]).chain(ahead).collect();
            runs.extend(self.shorten(&chain));
        }
        runs
    }

    /// Cuts a chain into runs of about equal length, none much above `LONGEST_RUN`.
    fn shorten(&self, chain: &[ArcId]) -> Vec<Vec<ArcId>> {
        let share = |arc: &ArcId| {
            let road = &self.network.roads[arc.road()];
            let treating = self.places.kinds.profiles.iter().map(|times| times.treating(*arc)).reduce(Seconds::min);
            let time = Ticks::spent(treating.unwrap_or_default() * f64::from(road.directions_needed()));
            let capacities =
                self.problem.kinds.iter().filter_map(|kind| Some(kind.capacities[road.duty?.method].limit));
            let capacity = capacities.fold(Load::UNLIMITED, Load::min);
            (time.float() / self.problem.rules.shift.float())
                .max(Load::spent(road.pass_length()).float() / capacity.float() / 3.0)
        };
        let total: f64 = chain.iter().map(share).sum();
        let length = total / (total / LONGEST_RUN).ceil();
        let (mut runs, mut passed, mut last) = (Vec::<Vec<ArcId>>::new(), 0.0, None);
        for arc in chain {
            let piece = Some(((passed + share(arc) / 2.0) / length) as usize);
            passed += share(arc);
            match runs.last_mut() {
                Some(run) if piece == last => run.push(*arc),
                _ => runs.push(vec![*arc]),
            }
            last = piece;
        }
        runs
    }
}
