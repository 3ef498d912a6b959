//! Reorders each vehicle's own cycle so that it passes over fewer of its roads.
//!
//! Most routes can be driven in many orders at the same cost. A sweep walks a trip from its start and, at each
//! junction where someone would complain, splices the rest of the trip so that the fair turn comes next.

use std::collections::BTreeSet;

use rand::RngExt;
use rand::seq::IteratorRandom;

use super::Search;
use super::budget::{Allowance, Meter};
use super::fleet::Fleet;
use super::passes::Paths;
use super::resequence::Splice;
use super::schedule::VehicleId;
use crate::network::Network;
use crate::plan::Residents;
use crate::solver::quantities::Ticks;
use crate::solver::route::Route;
use crate::solver::workload::{StopId, Workload};

#[derive(Clone, Copy, PartialEq)]
enum Shake {
    Swap,
    Mirror,
    SweepAll,
    SweepRest,
    SpliceAndSweep,
    Splice,
}

struct Judge<'a> {
    workload: &'a Workload<'a>,
    residents: Residents<'a>,
    paths: Paths,
    /// The time that avoiding one complaint is worth.
    worth: f64,
    lanes_driven: u64,
}

impl Judge<'_> {
    /// Drives the first trips of a route, and returns their complaints.
    fn start(&mut self, route: &Route, trips: usize) -> usize {
        let workload = self.workload;
        self.residents.begin(route.stops().flat_map(|stop| workload.service(stop).lanes.iter().copied()));
        let legs = route.trips[..trips].iter().flat_map(|trip| trip.legs(workload.depot_stop(route.depot)));
        legs.map(|(from, to)| self.drive(from, to)).sum()
    }

    fn drive(&mut self, from: StopId, to: StopId) -> usize {
        let mut count = 0;
        let deadhead = self.paths.lanes(self.workload, from, to).iter().map(|&lane| (lane, false));
        for (lane, treats) in deadhead.chain(self.workload.treated(to).iter().map(|&lane| (lane, true))) {
            self.residents.drive(lane, treats, |_, _| count += 1);
            self.lanes_driven += 1;
        }
        count
    }

    fn foresee(&mut self, from: StopId, to: StopId) -> f64 {
        let deadhead = self.paths.lanes(self.workload, from, to);
        self.lanes_driven += 1 + deadhead.len() as u64;
        self.worth * self.residents.foresee(deadhead, self.workload.treated(to).first().copied()) as f64
    }

    /// A route's time plus the worth of its complaints, and their number.
    fn cost(&mut self, route: &Route) -> (f64, usize) {
        let complaints = self.start(route, route.trips.len());
        (route.time(self.workload).float() + self.worth * complaints as f64, complaints)
    }
}

impl Fleet<'_> {
    pub fn make_fair(&mut self, network: &Network, worth: Ticks, allowance: Allowance) {
        let routes = self.routes.entries().flat_map(|(method, routes)| routes.iter().map(move |route| (method, route)));
        let total = routes.clone().map(|(_, route)| route.stops().count()).sum::<usize>() as f64;
        let jobs: Vec<_> = routes.map(|job| (job, job.1.stops().count() as f64 / total)).collect();
        let seed = self.rng.clone().random();
        let fair = allowance.share_out(&jobs, |&(method, route), allowance| {
            self.search(method, std::slice::from_ref(route), seed).make_fair(VehicleId(0), network, worth, allowance)
        });
        self.routes.iter_mut().flatten().zip(fair).for_each(|(route, fair)| *route = fair);
    }
}

impl Search<'_> {
    /// Returns a legal order of a vehicle's stops that costs no more than the present one, complaints included.
    fn make_fair(&mut self, vehicle: VehicleId, network: &Network, worth: Ticks, allowance: Allowance) -> Route {
        let residents = Residents::new(network);
        let mut judge = Judge {
            workload: self.workload,
            residents,
            paths: Paths::default(),
            worth: worth.float(),
            lanes_driven: 0,
        };
        let meter = Meter::start(allowance, self.schedule.work);
        let mut current = self.schedule.route(vehicle);
        let (mut cost, mut complaints) = judge.cost(&current);
        let mut best = (current.clone(), cost);
        for round in 0.. {
            let progress = meter.progress(self.schedule.work + judge.lanes_driven * 3);
            // Each trip gets one whole sweep, however little is allowed.
            let first_sweep = (round < current.trips.len()).then_some(round);
            if complaints == 0 || progress >= 1.0 && (first_sweep.is_none() || progress.is_infinite()) {
                break;
            }
            let mut draft = current.clone();
            self.shake(&mut draft, &mut judge, first_sweep);
            let (new_cost, new_complaints) = judge.cost(&draft);
            let allowance = -0.5 * judge.worth * (1.0 - progress).max(0.0) * (1.0 - self.rng.random::<f64>()).ln();
            if new_cost <= cost + allowance && draft != current && self.adopt(vehicle, &draft) {
                (current, cost, complaints) = (draft, new_cost, new_complaints);
                if cost <= best.1 {
                    best = (current.clone(), cost);
                }
            }
        }
        best.0
    }

    /// Gives a vehicle a route, if that is legal.
    pub fn adopt(&mut self, vehicle: VehicleId, route: &Route) -> bool {
        self.dismiss(vehicle);
        route.trips.iter().for_each(|trip| self.schedule.add_trip(vehicle, trip.lap, &trip.stops));
        self.schedule.settle();
        let is_legal =
            self.schedule.vehicles[vehicle].is_legal() && self.passes.excess(&mut self.schedule, vehicle) == 0;
        self.conclude(is_legal)
    }

    /// Changes a route at random, or sweeps the whole of one trip.
    fn shake(&mut self, route: &mut Route, judge: &mut Judge, sweep: Option<usize>) {
        use Shake::{Mirror, Splice, SpliceAndSweep, Swap, SweepAll, SweepRest};
        let kind = match sweep.map_or_else(|| self.rng.random_range(0..16), |_| 0) {
            0 => SweepAll,
            1 => Swap,
            2 => Mirror,
            3..6 => SweepRest,
            6..11 => SpliceAndSweep,
            _ => Splice,
        };
        let [index, other] =
            [sweep, None].map(|given| given.unwrap_or_else(|| self.rng.random_range(0..route.trips.len())));
        match kind {
            Swap if route.trips[other].lap == route.trips[index].lap => route.trips.swap(index, other),
            Mirror => self.mirror(&mut route.trips[index].stops),
            _ => {}
        }
        self.tour.load(self.workload, self.workload.depot_stop(route.depot), route.trips[index].stops.iter().copied());
        let legs = self.tour.stops.len() - 1;
        let mut first = if matches!(kind, Swap | Mirror | SweepAll) { 0 } else { self.rng.random_range(0..legs) };
        if matches!(kind, Splice | SpliceAndSweep) {
            let options = self.splices_at(first, 0, Ticks((4.0 * judge.worth) as i64));
            if let Some((splice, _)) = options.into_iter().choose(&mut self.rng) {
                self.tour.apply(splice);
                first = *splice.span().start();
            }
        }
        if kind != Splice {
            judge.start(route, index);
            for leg in 0..legs {
                if leg >= first {
                    self.steer(leg, judge);
                }
                judge.drive(self.tour.stops[leg], self.tour.stops[leg + 1]);
            }
        }
        route.trips[index].stops = self.tour.inner().to_vec();
    }

    /// Drives a trip backwards, if it then still meets the same needs.
    fn mirror(&self, stops: &mut Vec<StopId>) {
        let needs =
            |stops: &[StopId]| stops.iter().map(|&stop| self.workload.stops[stop].need).collect::<BTreeSet<_>>();
        let mut mirrored = stops.clone();
        self.reverse(&mut mirrored);
        if needs(&mirrored) == needs(stops) {
            *stops = mirrored;
        }
    }

    /// The splices that change a leg, leave all before `fixed` alone, and add at most `most`.
    fn splices_at(&mut self, leg: usize, fixed: usize, most: Ticks) -> Vec<(Splice, Ticks)> {
        let (tour, workload, mut found) = (&self.tour, self.workload, Vec::new());
        let here = workload.legs.time(tour.stops[leg], tour.stops[leg + 1]);
        for start in
            tour.near(workload, leg).chain([tour.stops.len() - 1]).filter(|&start| start > fixed && start != leg + 1)
        {
            if start != leg && workload.legs.time(tour.stops[leg], tour.stops[start]) <= here + most {
                tour.splices(workload, [leg, start - 1], &mut self.rng, |splice, added| {
                    self.schedule.work += 1;
                    if added <= most && *splice.span().start() > fixed {
                        found.push((splice, added));
                    }
                });
            }
        }
        found
    }

    /// Where the next leg draws complaints, takes the splice of the rest that best avoids them.
    fn steer(&mut self, leg: usize, judge: &mut Judge) {
        let from = self.tour.stops[leg];
        let mut best = (None, judge.foresee(from, self.tour.stops[leg + 1]));
        if best.1 == 0.0 {
            return;
        }
        for (splice, added) in self.splices_at(leg, leg, Ticks(best.1 as i64)) {
            let next = self.tour.stops[splice.new_first()];
            let cost = added.float() + judge.foresee(from, next) + self.rng.random::<f64>() + 1.0;
            if *splice.span().start() == leg + 1 && cost < best.1 {
                best = (Some(splice), cost);
            }
        }
        if let Some(splice) = best.0 {
            self.tour.apply(splice);
        }
    }
}
