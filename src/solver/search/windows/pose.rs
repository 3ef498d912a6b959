//! Turns some tasks and the routes that do them into a window, and its answer back into routes.

use rustc_hash::FxHashMap;

use super::carve::Carving;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::{Route, Trip};
use crate::solver::window::{self, Call, Corner, Item, Leg, Patience, Role, Verdict, Way, Window};
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{StopId, TaskId, Workload, are_compatible};

pub struct Posed<'a> {
    workload: &'a Workload<'a>,
    routes: &'a [Route],
    /// Sorted.
    tasks: &'a [TaskId],
    window: Window,
    /// The route of each of the window's trips, and the trip as it is.
    trips: Vec<(&'a Route, &'a Trip)>,
    /// For each way of each item, the stops that it stands for. A trip's start and end have its depots.
    stops: Vec<Vec<Vec<StopId>>>,
    known: Vec<Vec<Call>>,
}

/// An item, before the items are in order.
struct Draft {
    role: Role,
    trip: usize,
    stops: Vec<StopId>,
    rank: usize,
}

impl<'a> Posed<'a> {
    /// `None` if it is too large to be written down.
    pub fn new(
        workload: &'a Workload<'a>,
        carving: &Carving,
        routes: &'a [Route],
        tasks: &'a [TaskId],
    ) -> Option<Self> {
        let (window, trips, stops, known) = Default::default();
        let mut posed = Self { workload, routes, tasks, window, trips, stops, known };
        let (mut drafts, mut outside) = (Vec::new(), vec![Ticks::ZERO; routes.len()]);
        for (vehicle, route) in routes.iter().enumerate() {
            outside[vehicle] = route.time(workload);
            for index in 0..route.trips.len() {
                outside[vehicle] -= posed.add_trip(carving, vehicle, index, &mut drafts);
            }
        }
        if drafts.len() > window::MOST_ITEMS || posed.trips.len() > window::MOST_TRIPS {
            return None;
        }
        let mut order = Vec::from_iter(0..drafts.len());
        order.sort_by_key(|&index| drafts[index].rank);
        let mut calls = vec![Call::default(); drafts.len()];
        for index in order {
            calls[index] = posed.add_item(&drafts[index], &outside)?;
        }
        posed.known = vec![Vec::new(); posed.trips.len()];
        for (draft, call) in drafts.iter().zip(calls) {
            posed.known[draft.trip].push(call);
        }
        posed.add_corners();
        Some(posed)
    }

    /// Cheaper routes if there are any, or else `Err` with whether that is proven.
    pub fn decide(&self, patience: Patience) -> Result<Vec<Route>, bool> {
        match self.window.decide(&|from, to| self.leg(from, to), &self.known, patience) {
            Verdict::Cheaper(_, trips) => Ok(self.routes_with(&trips)),
            verdict => Err(verdict == Verdict::NoneCheaper),
        }
    }

    fn number(&self, stop: StopId) -> Option<usize> {
        self.tasks.binary_search(&self.workload.stops[stop].task).ok()
    }

    /// Cuts a trip that comes through the window into items. Returns the time that it spends there.
    fn add_trip(&mut self, carving: &Carving, vehicle: usize, index: usize, drafts: &mut Vec<Draft>) -> Ticks {
        let (workload, route) = (self.workload, &self.routes[vehicle]);
        let (own, trip, [start, end]) = (&route.trips[index], self.trips.len(), route.ends(workload, index));
        if own.stops.iter().all(|&stop| self.number(stop).is_none()) {
            return Ticks::ZERO;
        }
        let (kind, first) = (&workload.problem.kinds[route.station.kind], drafts.len());
        let mut capacity = own.material(workload).map_or(Load::UNLIMITED, |method| kind.capacities[method].limit);
        let (mut stretch, mut role) = (vec![start], Role::Start);
        for &stop in &own.stops {
            if self.number(stop).is_none() {
                capacity -= workload.stops[stop].load(kind);
                stretch.push(stop);
                continue;
            }
            let arcs = workload.treated(stop);
            if !stretch.is_empty() {
                let (stops, rank) = (std::mem::take(&mut stretch), carving.rank(arcs[0].reversed()));
                drafts.push(Draft { role: std::mem::replace(&mut role, Role::Middle), trip, stops, rank });
            }
            drafts.push(Draft { role, trip, stops: vec![stop], rank: carving.rank(arcs[arcs.len() - 1]) });
        }
        stretch.push(end);
        drafts.push(Draft { role: Role::End, trip, stops: stretch, rank: usize::MAX });
        self.trips.push((route, own));
        self.window.trips.push(window::Trip { vehicle, capacity });
        let leg =
            |pair: &[Draft]| self.leg_between(trip, &pair[0].stops, &pair[1].stops, self.task_of(&pair[1]).is_some());
        drafts[first..].windows(2).filter_map(leg).map(|leg| leg.time).sum()
    }

    fn task_of(&self, draft: &Draft) -> Option<usize> {
        (draft.role == Role::Middle).then(|| self.number(draft.stops[0])).flatten()
    }

    /// Returns the call that the routes make of it now.
    fn add_item(&mut self, draft: &Draft, outside: &[Ticks]) -> Option<Call> {
        let (workload, task) = (self.workload, self.task_of(draft));
        let ways: Vec<_> = match task {
            None => vec![(draft.trip, draft.stops.clone())],
            Some(_) => self.ways_of(draft).map(|(trip, stop)| (trip, vec![stop])).collect(),
        };
        let way = |(trip, stops): &(usize, Vec<StopId>)| {
            let (route, vehicle) = (self.trips[*trip].0, self.window.trips[*trip].vehicle);
            let kind = &workload.problem.kinds[route.station.kind];
            let (load, limit) = match (task, draft.role) {
                (Some(_), _) => {
                    (workload.stops[stops[0]].load(kind), route.limit(self.workload, stops.iter().copied()))
                }
                (_, Role::Start) => {
                    (Load::ZERO, route.limit(self.workload, route.stops().filter(|&stop| self.number(stop).is_none())))
                }
                _ => (Load::ZERO, Ticks::UNREACHABLE),
            };
            Way { trip: *trip, load, limit: limit - outside[vehicle] }
        };
        let item = Item { role: draft.role, task, ways: ways.iter().map(way).collect() };
        let present = ways.iter().position(|(trip, stops)| *trip == draft.trip && *stops == draft.stops)?;
        let call = Call { item: self.stops.len() as u8, way: present as u8 };
        self.window.items.push(item);
        self.stops.push(ways.into_iter().map(|(_, stops)| stops).collect());
        (self.stops[self.stops.len() - 1].len() <= window::MOST_WAYS).then_some(call)
    }

    /// A vehicle with laps or shifts spaces its passes by trips, so its roads stay in theirs and it takes on no others.
    fn ways_of(&self, draft: &Draft) -> impl Iterator<Item = (usize, StopId)> {
        let (workload, present) = (self.workload, draft.stops[0]);
        let (task, is_plain) =
            (workload.task_of(present), |trip: usize| self.trips[trip].0.pattern == PatternId::PLAIN);
        let may_take = move |&trip: &usize| {
            let (route, own) = self.trips[trip];
            let material = own.material(workload);
            trip == draft.trip
                || is_plain(trip)
                    && is_plain(draft.trip)
                    && workload.problem.may_do(route.station, &task.duty)
                    && are_compatible(task.material, material)
                    && (task.material.is_none() || material.is_some())
        };
        let stops = task.services().filter(move |&stop| workload.stops[stop].need == workload.stops[present].need);
        (0..self.trips.len()).filter(may_take).flat_map(move |trip| stops.clone().map(move |stop| (trip, stop)))
    }

    fn add_corners(&mut self) {
        let (workload, mut numbers) = (self.workload, FxHashMap::default());
        for &task in self.tasks {
            let number = |meeting| {
                *numbers.entry(meeting).or_insert_with(|| {
                    let nodes = i64::from(workload.corners.meetings()[meeting].nodes);
                    self.window.corners.push(Corner { present: 0, price: Ticks(workload.rules.border.0 * nodes) });
                    self.window.corners.len() - 1
                })
            };
            let priced = workload.corners.of(task).filter(|_| workload.rules.border > Ticks::ZERO);
            self.window.tasks.push(priced.map(number).collect());
        }
        for (vehicle, route) in self.routes.iter().enumerate() {
            let outside = route
                .stops()
                .map(|stop| workload.stops[stop].task)
                .filter(|task| self.tasks.binary_search(task).is_err());
            for &corner in
                outside.flat_map(|task| workload.corners.of(task)).filter_map(|meeting| numbers.get(&meeting))
            {
                self.window.corners[corner].present |= 1 << vehicle;
            }
        }
    }

    fn stops(&self, call: Call) -> &[StopId] {
        &self.stops[usize::from(call.item)][usize::from(call.way)]
    }

    fn leg(&self, from: Call, to: Call) -> Option<Leg> {
        let next = &self.window.items[usize::from(to.item)];
        self.leg_between(next.ways[usize::from(to.way)].trip, self.stops(from), self.stops(to), next.task.is_some())
    }

    fn leg_between(&self, trip: usize, from: &[StopId], to: &[StopId], is_inside: bool) -> Option<Leg> {
        let (route, own) = self.trips[trip];
        let (driven, last, next) = (self.workload.driven_by(route.station.kind), from[from.len() - 1], to[0]);
        if driven.treated(last).is_empty() && driven.treated(next).is_empty() {
            // Nothing is left of the trip, which thus needs no load.
            let saved = Ticks::ZERO - self.workload.reload(own.material(self.workload));
            return (last == next && route.pattern == PatternId::PLAIN).then_some(Leg { time: saved, cost: saved });
        }
        let treating = if is_inside { driven.time(next) } else { Ticks::ZERO };
        let leg = Leg { time: driven.legs.time(last, next) + treating, cost: driven.weight(last, next) + treating };
        (leg.time < Ticks::UNREACHABLE).then_some(leg)
    }

    fn routes_with(&self, trips: &[Vec<Call>]) -> Vec<Route> {
        let with = |trip: &Trip| {
            let Some(index) = self.trips.iter().position(|(_, own)| std::ptr::eq(*own, trip)) else {
                return trip.clone();
            };
            let stops: Vec<_> = trips[index].iter().flat_map(|&call| self.stops(call)).copied().collect();
            Trip { stops: stops[1..stops.len() - 1].to_vec(), ..*trip }
        };
        let trips = |route: &Route| route.trips.iter().map(with).filter(|trip| !trip.stops.is_empty()).collect();
        self.routes.iter().map(|route| Route { trips: trips(route), ..*route }).collect()
    }
}
