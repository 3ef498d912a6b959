//! Exact Roadnet(o) on two or three neighbouring vehicles: can one fewer do their roads, or the same number quicker?
//!
//! A piece is their roads and those that they deadhead on. It knows no U-turns, so a "no" is a proof for the piece,
//! and a "yes" is taken only if its routes are legal under the real rules.

use std::collections::BTreeMap;

use super::budget::{Allowance, Meter};
use super::fleet::Fleet;
use super::parts::centre;
use crate::ids::{DepotId, MethodId};
use crate::network::{LaneId, Network, RoadId, VertexId};
use crate::plan::PieceCounts;
use crate::solver::exact::{Piece, PieceEdge, Tour, Verdict};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::rhythm::RhythmId;
use crate::solver::route::{Prices, Route, Trip};
use crate::solver::workload::{StopId, TaskId, Workload};

/// Larger pieces are seldom decided.
const MOST_EDGES: usize = 400;
const MOST_WORK: u64 = 3_000_000;

enum Finding {
    Improved(Vec<Route>),
    Tight,
    Undecided,
}

impl Fleet<'_> {
    pub fn solve_pieces(&mut self, network: &Network, allowance: Allowance) -> PieceCounts {
        let mut counts = PieceCounts::default();
        let meter = Meter::start(allowance, 0);
        for size in [2, 3] {
            let groups: Vec<_> = self.workloads.ids().flat_map(|method| self.groups(method, size)).collect();
            let share = 1.0 / groups.len() as f64;
            let jobs: Vec<_> = groups.into_iter().map(|group| (group, share)).collect();
            let findings = allowance.times(0.5).share_out(&jobs, |(method, routes), allowance| {
                (meter.progress(0) < 1.0).then(|| self.examine(network, *method, routes, allowance)).flatten()
            });
            for (((method, routes), _), finding) in jobs.into_iter().zip(findings) {
                counts.tried += u32::from(finding.is_some());
                match &finding {
                    Some(Finding::Improved(_)) => counts.improved += 1,
                    Some(Finding::Tight) => counts.proven_tight += 1,
                    Some(Finding::Undecided) => counts.undecided += 1,
                    None => {}
                }
                self.routes[method].extend(if let Some(Finding::Improved(better)) = finding { better } else { routes });
            }
        }
        counts
    }

    /// Takes out groups of neighbours that have one limit, treat each road once and never need a second load.
    fn groups(&mut self, method: MethodId, size: usize) -> Vec<(MethodId, Vec<Route>)> {
        let workload = &self.workloads[method];
        let (mut open, rest): (Vec<_>, _) =
            std::mem::take(&mut self.routes[method]).into_iter().partition(|route| is_simple(workload, route));
        self.routes[method] = rest;
        let mut groups = Vec::new();
        while let Some(first) = open.pop() {
            let (from, class) = (centre(&first), limit(workload, &first));
            let rank = |route: &Route| {
                (limit(workload, route) == class, Ticks::ZERO - workload.legs.time(from, centre(route)))
            };
            open.sort_by_cached_key(rank);
            let alike = open
                .iter()
                .rev()
                .take(size - 1)
                .take_while(|route| rank(route).0 && rank(route).1 + class > Ticks::ZERO)
                .count();
            if alike == size - 1 {
                groups.push((method, [vec![first], open.split_off(open.len() - alike)].concat()));
            } else {
                self.routes[method].push(first);
            }
        }
        groups
    }

    fn examine(&self, network: &Network, method: MethodId, routes: &[Route], allowance: Allowance) -> Option<Finding> {
        let workload = &self.workloads[method];
        let mut posed = Posed::new(workload, network, routes).filter(|posed| posed.piece.edges.len() <= MOST_EDGES)?;
        let (work, deadline) = match allowance {
            Allowance::Work(work) => (work.min(MOST_WORK), None),
            Allowance::Time(length, end) => (MOST_WORK, Some(end.min(std::time::Instant::now() + length))),
        };
        let time = |routes: &[Route]| routes.iter().map(|route| route.time(workload)).sum::<Ticks>();
        let mut is_proven = true;
        for (vehicles, total_limit) in [(routes.len() - 1, None), (routes.len(), Some(posed.cost.saturating_sub(1)))] {
            (posed.piece.vehicles, posed.piece.total_limit) = (vehicles, total_limit);
            let verdict = posed.piece.solve(work, deadline);
            if let Verdict::Yes(tours) = &verdict {
                let better: Vec<_> = tours.iter().map(|tour| posed.route(workload, tour)).collect();
                let is_better = (better.len(), time(&better)) < (routes.len(), time(routes));
                if is_better && self.may_replace(method, routes, &better) {
                    return Some(Finding::Improved(better));
                }
            }
            is_proven &= matches!(verdict, Verdict::No);
        }
        Some(if is_proven { Finding::Tight } else { Finding::Undecided })
    }

    fn may_replace(&self, method: MethodId, old: &[Route], new: &[Route]) -> bool {
        let housed = |routes: &[Route], depot| routes.iter().filter(|route| route.depot == depot).count();
        let has_room =
            self.limits.is_none() || new.iter().all(|route| housed(new, route.depot) <= housed(old, route.depot));
        let mut search = self.search(method, new, 0);
        has_room
            && search.is_acceptable()
            && old.iter().flat_map(|route| route.tasks(search.workload)).all(|task| search.is_whole(task))
            && search.schedule.vehicles.ids().all(|vehicle| search.passes.excess(&mut search.schedule, vehicle) == 0)
    }
}

fn limit(workload: &Workload, route: &Route) -> Ticks {
    route.stops().map(|stop| workload.tasks[workload.stops[stop].task].single_pass_limit).min().unwrap_or_default()
}

fn is_simple(workload: &Workload, route: &Route) -> bool {
    let is_two_way = |stop: StopId| workload.tasks[workload.stops[stop].task].needs.len() == 2;
    let load: Load = route.stops().map(|stop| workload.stops[stop].load).sum();
    let is_slower = |stop: StopId| {
        workload.stops[stop].time
            >= workload.treated(stop).iter().map(|lane| workload.problem.roads[lane.road()].deadhead).sum()
    };
    route.rhythm == RhythmId::PLAIN
        && route.stops().all(is_slower)
        && route.tag.is_none()
        && load <= workload.method.capacity
        && route.stops().all(is_two_way)
}

/// A piece whose first edges are the tasks.
struct Posed {
    piece: Piece,
    /// Of the present routes, by the piece's own reckoning.
    cost: u64,
    tasks: Vec<TaskId>,
    depots: BTreeMap<usize, DepotId>,
}

impl Posed {
    /// `None` where the routes use a one-way road, which a piece cannot express.
    fn new(workload: &Workload, network: &Network, routes: &[Route]) -> Option<Self> {
        let tasks: Vec<_> = routes.iter().flat_map(|route| route.tasks(workload)).collect();
        let trips = routes.iter().flat_map(|route| route.trips.iter().map(|trip| trip.lanes(workload, route.depot)));
        let driven: Vec<_> = trips.flatten().collect();
        let deadhead =
            driven.iter().filter(|(_, treats)| !treats).map(|(lane, _)| workload.problem.roads[lane.road()].deadhead);
        let cost = deadhead.chain(tasks.iter().map(|&task| workload.tasks[task].time)).sum::<Ticks>().0 as u64;
        let mut roads: Vec<RoadId> = driven.iter().map(|(lane, _)| lane.road()).collect();
        roads.sort();
        roads.dedup();
        if roads.iter().any(|&road| network.roads[road].one_way) {
            return None;
        }
        let mut vertices = BTreeMap::<VertexId, usize>::new();
        let mut number = |vertex| {
            let next = vertices.len();
            *vertices.entry(vertex).or_insert(next)
        };
        let mut edge = |lanes: &[LaneId], treat: Option<Ticks>| PieceEdge {
            from: number(network.start(lanes[0])),
            to: number(network.end(lanes[lanes.len() - 1])),
            deadhead: lanes.iter().map(|lane| workload.problem.roads[lane.road()].deadhead.0 as u64).sum(),
            treat: treat.map(|time| time.0 as u64),
        };
        let lanes = |&task: &TaskId| workload.lanes(task);
        let mut edges: Vec<_> = tasks.iter().map(|task| edge(lanes(task), Some(workload.tasks[*task].time))).collect();
        // A task of several roads may be joined half-way by a deadhead, so its roads are there singly as well.
        let whole: Vec<_> =
            tasks.iter().map(lanes).filter(|lanes| lanes.len() == 1).map(|lanes| lanes[0].road()).collect();
        edges.extend(roads.iter().filter(|road| !whole.contains(road)).map(|road| edge(&[road.forward()], None)));
        let depots: BTreeMap<_, _> =
            routes.iter().map(|route| (number(network.gates[route.depot]), route.depot)).collect();
        let limit = (limit(workload, &routes[0]) - workload.method.reload).0 as u64;
        let piece = Piece {
            vertex_count: vertices.len(),
            edges,
            depots: depots.keys().copied().collect(),
            vehicles: routes.len(),
            limit,
            total_limit: None,
        };
        Some(Self { piece, cost, tasks, depots })
    }

    fn route(&self, workload: &Workload, tour: &Tour) -> Route {
        let mut stops = Vec::new();
        for drive in tour.walk.iter().filter(|drive| tour.maintains.contains(&drive.edge)) {
            let task = &workload.tasks[self.tasks[drive.edge]];
            let need = task.needs.start + u32::from(!drive.forward);
            let stop = task.stops.clone().map(StopId).find(|&stop| workload.stops[stop].need == need);
            stops.extend(stop.filter(|stop| !stops.contains(stop)));
        }
        Route {
            depot: self.depots[&tour.depot],
            rhythm: RhythmId::PLAIN,
            trips: vec![Trip { lap: 0, stops }],
            tag: None,
            prices: Prices::default(),
        }
    }
}
