//! Reorders each vehicle's own cycle so that it passes over fewer of its roads. Among orders that cost the same, it
//! takes the one that treats urgent roads earliest and switches the spreader least.
//!
//! Most routes can be driven in many orders at the same cost. A sweep walks a trip from its start and, at each
//! junction where someone would complain, splices the rest of the trip so that the fair turn comes next.

mod tour;

use std::collections::BTreeSet;

use rand::RngExt;
use rand::seq::IteratorRandom;
use rustc_hash::FxHashMap;

use self::tour::{Splice, Tour};
use super::context::Context;
use super::incumbent::Incumbent;
use crate::model::ids::{Id, KindId};
use crate::model::{Junctions, Residents};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::Route;
use crate::solver::search::budget::{Allowance, Meter};
use crate::solver::search::state::{Paths, State, VehicleId};
use crate::solver::workload::{ByWorkload, StopId, Workload};

pub fn make_fair(context: &Context, incumbent: &mut Incumbent, junctions: &Junctions, allowance: Allowance) {
    let seed = incumbent.rng.random();
    let total = incumbent.each_route().map(|(_, route)| route.stop_count()).sum::<usize>() as f64;
    let jobs: Vec<_> =
        incumbent.each_route().map(|(id, route)| ((id, route), route.stop_count() as f64 / total)).collect();
    let fair = allowance.share_out(&jobs, |&(id, route), allowance| {
        let state = context.state(id, std::slice::from_ref(route), &[], seed);
        let judge = Judge::new(state.workload(), route.station.kind, junctions);
        (id, Reorderer { state, judge, tour: Tour::default() }.run(allowance))
    });
    incumbent.routes = ByWorkload::filled(Vec::new(), context.workloads.len());
    for (id, route) in fair {
        incumbent.routes[id].push(route);
    }
}

/// What the complaints about all routes are worth, in ticks.
pub fn complaints_cost(context: &Context, incumbent: &Incumbent, junctions: &Junctions) -> f64 {
    let cost = |(id, route): (_, &Route)| {
        let mut judge = Judge::new(&context.workloads[id], route.station.kind, junctions);
        judge.worth * judge.start(route, route.trips.len()) as f64
    };
    incumbent.each_route().map(cost).sum()
}

/// Drives a route past its residents.
struct Judge<'a> {
    workload: &'a Workload<'a>,
    kind: KindId,
    residents: Residents<'a>,
    paths: Paths,
    /// The time that avoiding one complaint is worth.
    worth: f64,
    arcs_driven: u64,
}

impl<'a> Judge<'a> {
    fn new(workload: &'a Workload<'a>, kind: KindId, junctions: &'a Junctions) -> Self {
        let worth = workload.rules.complaint.float();
        Self { workload, kind, residents: Residents::new(junctions), paths: Paths::default(), worth, arcs_driven: 0 }
    }

    /// Drives the first trips of a route, and returns their complaints.
    fn start(&mut self, route: &Route, trips: usize) -> usize {
        let workload = self.workload;
        self.residents.begin(route.stops().flat_map(|stop| workload.treated(stop).iter().copied()));
        route.legs_until(workload, trips).map(|(from, to)| self.drive(from, to)).sum()
    }

    fn drive(&mut self, from: StopId, to: StopId) -> usize {
        let mut count = 0;
        let deadhead = self.paths.arcs(self.workload, self.kind, from, to).iter().map(|&arc| (arc, false));
        for (arc, treats) in deadhead.chain(self.workload.treated(to).iter().map(|&arc| (arc, true))) {
            self.residents.drive(arc, treats, |_, _| count += 1);
            self.arcs_driven += 1;
        }
        count
    }

    fn foresee(&mut self, from: StopId, to: StopId) -> f64 {
        let deadhead = self.paths.arcs(self.workload, self.kind, from, to);
        self.arcs_driven += 1 + deadhead.len() as u64;
        self.worth * self.residents.foresee(deadhead, self.workload.treated(to).first().copied()) as f64
    }

    fn judge(&mut self, route: Route) -> Judged {
        let complaints = self.start(&route, route.trips.len());
        let legs = route.trips.iter().flat_map(|trip| trip.stops.windows(2));
        let u_turns: i64 = legs.map(|leg| self.workload.u_turns(leg[0], leg[1])).sum();
        let time = route.time(self.workload) + Ticks(self.workload.rules.u_turn_aversion.0 * u_turns);
        let cost = time.float()
            + self.worth * complaints as f64
            + sides_apart(self.workload, &route)
            + untidiness(self.workload, &route);
        Judged { cost, complaints, route }
    }
}

/// The cost of the roads whose second side comes long after their first.
fn sides_apart(workload: &Workload, route: &Route) -> f64 {
    let (rules, driven) = (workload.rules.shape, workload.driven_by(route.station.kind));
    let (mut now, mut firsts, mut length) = (Ticks::ZERO, FxHashMap::default(), Load::ZERO);
    for (index, trip) in route.trips.iter().enumerate().filter(|_| rules.sides_apart > 0.0) {
        now += workload.reload(trip.material(workload));
        for (from, to) in route.legs_of(workload, index) {
            now += driven.legs.time(from, to);
            let Some(stop) = workload.stops.get(to.index()) else { continue };
            if firsts.insert((stop.task, trip.lap), now).is_some_and(|first| now - first > rules.soon) {
                length += workload.tasks[stop.task].two_sided;
            }
            now += stop.time;
        }
    }
    rules.sides_apart * length.float()
}

/// Below one tick, so that it only ever breaks ties.
fn untidiness(workload: &Workload, route: &Route) -> f64 {
    let least_urgent = route.stops().map(|stop| workload.task_of(stop).duty.priority).max().unwrap_or_default();
    let (mut urgency, mut delay) = (0.0, 0.0);
    for (index, stop) in route.stops().enumerate() {
        let weight =
            f64::from(least_urgent.0 - workload.task_of(stop).duty.priority.0) * workload.stops[stop].time.float();
        urgency += weight;
        delay += weight * index as f64;
    }
    let switches =
        route.legs(workload).filter(|&(from, to)| workload.distance(from, to) > workload.rules.slow_turn).count();
    (0.7 * delay / f64::max(urgency, 1.0) + 0.1 * switches as f64) / route.stop_count() as f64
}

#[derive(Clone)]
struct Judged {
    route: Route,
    /// Its time plus the worth of its complaints, U-turns and sides apart, and a little for untidiness.
    cost: f64,
    complaints: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Shake {
    Swap,
    Mirror,
    SweepAll,
    SweepRest,
    SpliceAndSweep,
    Splice,
}

/// Anneals the order of one vehicle's stops.
struct Reorderer<'a> {
    state: State<'a>,
    judge: Judge<'a>,
    tour: Tour,
}

impl Reorderer<'_> {
    const VEHICLE: VehicleId = VehicleId(0);

    /// Returns a legal order that costs no more than the present one, complaints included.
    fn run(mut self, allowance: Allowance) -> Route {
        let meter = Meter::start(allowance, self.state.schedule().work());
        let mut current = self.judge.judge(self.state.schedule().route(Self::VEHICLE));
        let mut best = current.clone();
        for round in 0.. {
            let progress = meter.progress(self.state.schedule().work() + self.judge.arcs_driven * 3);
            // Each trip gets one whole sweep, however little is allowed.
            let first_sweep = (round < current.route.trips.len()).then_some(round);
            let is_settled = current.complaints == 0 && round >= 20 * current.route.stop_count();
            if is_settled || progress >= 1.0 && (first_sweep.is_none() || progress.is_infinite()) {
                break;
            }
            let mut draft = current.route.clone();
            self.shake(&mut draft, first_sweep);
            let draft = self.judge.judge(draft);
            let temperature = 0.5 * self.judge.worth * (1.0 - progress / 0.85).max(0.0);
            let threshold = -temperature * (1.0 - self.state.rng().random::<f64>()).ln();
            if draft.cost <= current.cost + threshold && draft.route != current.route && self.adopt(&draft.route) {
                current = draft;
                if current.cost <= best.cost {
                    best = current.clone();
                }
            }
        }
        best.route
    }

    /// Gives the vehicle a route, if that is legal.
    fn adopt(&mut self, route: &Route) -> bool {
        let schedule = self.state.schedule_mut();
        schedule.clear_vehicle(Self::VEHICLE);
        schedule.add_trips(Self::VEHICLE, &route.trips);
        schedule.settle();
        // A truck may fit a road in one direction only.
        let is_whole = schedule.route(Self::VEHICLE).trips == route.trips;
        let is_legal = is_whole && self.state.keeps_every_limit(Self::VEHICLE);
        self.state.conclude(is_legal)
    }

    /// Changes a route at random, or sweeps the whole of one trip.
    fn shake(&mut self, route: &mut Route, sweep: Option<usize>) {
        use Shake::{Mirror, Splice, SpliceAndSweep, Swap, SweepAll, SweepRest};
        let (workload, rng) = (&self.state.schedule().driven(Self::VEHICLE), self.state.rng());
        let kind = match if sweep.is_some() { 0 } else { rng.random_range(0..16) } {
            0 => SweepAll,
            1 => Swap,
            2 => Mirror,
            3..6 => SweepRest,
            6..11 => SpliceAndSweep,
            _ => Splice,
        };
        let index = sweep.unwrap_or_else(|| rng.random_range(0..route.trips.len()));
        let other = rng.random_range(0..route.trips.len());
        match kind {
            Swap if route.trips[other].lap == route.trips[index].lap => route.trips.swap(index, other),
            Mirror => mirror(workload, &mut route.trips[index].stops),
            _ => {}
        }
        self.tour.load(workload, route.ends(workload, index), route.trips[index].stops.iter().copied());
        let legs = self.tour.stops().len() - 1;
        let mut first = if matches!(kind, Swap | Mirror | SweepAll) { 0 } else { rng.random_range(0..legs) };
        if matches!(kind, Splice | SpliceAndSweep) {
            let options = self.splices_at(first, 0, Ticks((4.0 * self.judge.worth) as i64));
            if let Some((splice, _)) = options.into_iter().choose(self.state.rng()) {
                self.tour.apply(splice);
                first = *splice.span().start();
            }
        }
        if kind != Splice {
            self.judge.start(route, index);
            for leg in 0..legs {
                if leg >= first {
                    self.steer(leg);
                }
                self.judge.drive(self.tour.stops()[leg], self.tour.stops()[leg + 1]);
            }
        }
        route.trips[index].stops = self.tour.inner().to_vec();
    }

    /// The splices that change a leg, leave all before `fixed` alone, and add at most `most`.
    fn splices_at(&mut self, leg: usize, fixed: usize, most: Ticks) -> Vec<(Splice, Ticks)> {
        let (tour, workload) = (&self.tour, &self.state.schedule().driven(Self::VEHICLE));
        let (mut found, mut tried) = (Vec::new(), 0);
        let here = tour.join(workload, leg, leg + 1);
        for start in tour.near(workload, leg).chain([tour.stops().len() - 1]) {
            if start > fixed && start != leg + 1 && start != leg && tour.join(workload, leg, start) <= here + most {
                tour.splices(workload, [leg, start - 1], self.state.rng(), |splice, added| {
                    tried += 1;
                    if added <= most && *splice.span().start() > fixed {
                        found.push((splice, added));
                    }
                });
            }
        }
        self.state.schedule().count_work(tried);
        found
    }

    /// Where the next leg draws complaints, takes the splice of the rest that best avoids them.
    fn steer(&mut self, leg: usize) {
        let from = self.tour.stops()[leg];
        let (mut best, mut least) = (None, self.judge.foresee(from, self.tour.stops()[leg + 1]));
        if least == 0.0 {
            return;
        }
        for (splice, added) in self.splices_at(leg, leg, Ticks(least as i64)) {
            let next = self.tour.stops()[splice.new_first()];
            let cost = added.float() + self.judge.foresee(from, next) + self.state.rng().random::<f64>() + 1.0;
            if *splice.span().start() == leg + 1 && cost < least {
                (best, least) = (Some(splice), cost);
            }
        }
        if let Some(splice) = best {
            self.tour.apply(splice);
        }
    }
}

/// Drives a trip backwards, if it then still meets the same needs.
fn mirror(workload: &Workload, stops: &mut Vec<StopId>) {
    let needs = |stops: &[StopId]| stops.iter().map(|&stop| workload.stops[stop].need).collect::<BTreeSet<_>>();
    let mut mirrored = stops.clone();
    workload.reverse(&mut mirrored);
    if needs(&mirrored) == needs(stops) {
        *stops = mirrored;
    }
}
