//! Exact Roadnet(o) on two or three neighbouring vehicles: can one fewer do their roads, or the same number quicker?
//!
//! A piece is their roads and those that they deadhead on. It knows no U-turns, so a "no" is a proof for the piece,
//! and a "yes" is taken only if its routes are legal under the real rules.

use std::collections::BTreeMap;

use super::Incumbent;
use crate::ids::{ArcId, RoadId, VertexId};
use crate::junctions::Junctions;
use crate::solver::exact::{Piece, PieceEdge, Tour, Verdict};
use crate::solver::problem::Station;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::{Route, Trip};
use crate::solver::search::budget::{Allowance, Meter};
use crate::solver::solution::PieceCounts;
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{StopId, TaskId, Workload, WorkloadId};

/// Larger pieces are seldom decided.
const MOST_EDGES: usize = 400;
const MOST_WORK: u64 = 3_000_000;

enum Finding {
    Improved(Vec<Route>),
    Tight,
    Undecided,
}

pub fn solve_pieces(incumbent: &mut Incumbent, junctions: &Junctions, allowance: Allowance) -> PieceCounts {
    let mut counts = PieceCounts::default();
    let meter = Meter::start(allowance, 0);
    for size in [2, 3] {
        let groups: Vec<_> = incumbent.workloads().ids().flat_map(|id| groups(incumbent, id, size)).collect();
        let share = 1.0 / groups.len() as f64;
        let jobs: Vec<_> = groups.into_iter().map(|group| (group, share)).collect();
        let findings = allowance.times(0.5).share_out(&jobs, |(id, routes), allowance| {
            if meter.progress(0) < 1.0 { examine(incumbent, junctions, *id, routes, allowance) } else { None }
        });
        for (((id, mut routes), _), finding) in jobs.into_iter().zip(findings) {
            counts.tried += u32::from(finding.is_some());
            match finding {
                Some(Finding::Improved(better)) => {
                    counts.improved += 1;
                    routes = better;
                }
                Some(Finding::Tight) => counts.proven_tight += 1,
                Some(Finding::Undecided) => counts.undecided += 1,
                None => {}
            }
            incumbent.add(id, routes);
        }
    }
    counts
}

/// Takes out groups of neighbours that have one limit, treat each road once and never need a second load.
fn groups(incumbent: &mut Incumbent, id: WorkloadId, size: usize) -> Vec<(WorkloadId, Vec<Route>)> {
    let workload = &incumbent.workloads()[id];
    let (mut open, rest): (Vec<_>, Vec<_>) =
        incumbent.take(id).into_iter().partition(|route| is_simple(workload, route));
    incumbent.add(id, rest);
    let mut groups = Vec::new();
    while let Some(first) = open.pop() {
        let (from, class) = (first.centre(), limit(workload, &first));
        let away = |route: &Route| workload.distance(from, route.centre());
        open.sort_by_cached_key(|route| (limit(workload, route) == class, std::cmp::Reverse(away(route))));
        let is_alike = |route: &&Route| limit(workload, route) == class && away(route) < class;
        let alike = open.iter().rev().take(size - 1).take_while(is_alike).count();
        if alike == size - 1 {
            groups.push((id, [vec![first], open.split_off(open.len() - alike)].concat()));
        } else {
            incumbent.add(id, [first]);
        }
    }
    groups
}

fn examine(
    incumbent: &Incumbent,
    junctions: &Junctions,
    id: WorkloadId,
    routes: &[Route],
    allowance: Allowance,
) -> Option<Finding> {
    let workload = &incumbent.workloads()[id];
    let mut posed = Posed::new(workload, junctions, routes).filter(|posed| posed.piece.edges.len() <= MOST_EDGES)?;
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
            if is_better && may_replace(incumbent, id, routes, &better) {
                return Some(Finding::Improved(better));
            }
        }
        is_proven &= matches!(verdict, Verdict::No);
    }
    Some(if is_proven { Finding::Tight } else { Finding::Undecided })
}

fn may_replace(incumbent: &Incumbent, id: WorkloadId, old: &[Route], new: &[Route]) -> bool {
    let housed = |routes: &[Route], depot| routes.iter().filter(|route| route.station.depot == depot).count();
    let has_room = incumbent.room().is_none()
        || new.iter().all(|route| housed(new, route.station.depot) <= housed(old, route.station.depot));
    let mut state = incumbent.state(id, new, 0);
    has_room
        && state.cost() < incumbent.state(id, old, 0).cost()
        && state.is_acceptable()
        && old.iter().flat_map(|route| route.tasks(state.workload())).all(|task| state.schedule().is_whole(task))
        && state.schedule().vehicles().ids().all(|vehicle| state.excess_drives(vehicle) == 0)
}

fn limit(workload: &Workload, route: &Route) -> Ticks {
    route
        .stops()
        .map(|stop| workload.task_of(stop).single_pass_limit)
        .fold(workload.problem.kinds[route.station.kind].shift, Ticks::min)
}

fn is_simple(workload: &Workload, route: &Route) -> bool {
    let is_two_way = |stop: StopId| workload.task_of(stop).needs.len() == 2;
    let load: Load = route.stops().map(|stop| workload.stops[stop].loads[0]).sum();
    let is_slower = |stop: StopId| {
        workload.stops[stop].time
            >= workload.treated(stop).iter().map(|arc| workload.problem.roads[arc.road()].deadhead).sum()
    };
    let kind = &workload.problem.kinds[route.station.kind];
    route.pattern == PatternId::PLAIN
        && workload.own_kinds.len() == 1
        && kind.methods.len() == 1
        && !kind.weighs
        && workload.rules.repeats
        && route.stops().all(is_slower)
        && route.old.is_none()
        && load <= kind.capacities[kind.methods[0]].limit
        && route.stops().all(is_two_way)
}

/// A piece whose first edges are the tasks.
struct Posed {
    piece: Piece,
    /// Of the present routes, by the piece's own reckoning.
    cost: u64,
    tasks: Vec<TaskId>,
    depots: BTreeMap<usize, Station>,
}

impl Posed {
    /// `None` where the routes use a one-way road, which a piece cannot express.
    fn new(workload: &Workload, junctions: &Junctions, routes: &[Route]) -> Option<Self> {
        let tasks: Vec<_> = routes.iter().flat_map(|route| route.tasks(workload)).collect();
        let trips = routes.iter().flat_map(|route| route.cycle(workload).trips);
        let driven: Vec<_> = trips.flat_map(|trip| trip.drives).collect();
        let deadhead = driven
            .iter()
            .filter(|drive| drive.job.is_none())
            .map(|drive| workload.problem.roads[drive.arc.road()].deadhead);
        let cost = deadhead.chain(tasks.iter().map(|&task| workload.tasks[task].time)).sum::<Ticks>().0 as u64;
        let mut roads: Vec<RoadId> = driven.iter().map(|drive| drive.arc.road()).collect();
        roads.sort();
        roads.dedup();
        if roads.iter().any(|&road| workload.problem.roads[road].one_way) {
            return None;
        }
        let mut vertices = BTreeMap::<VertexId, usize>::new();
        let mut number = |vertex| {
            let next = vertices.len();
            *vertices.entry(vertex).or_insert(next)
        };
        let mut edge = |arcs: &[ArcId], treat: Option<Ticks>| PieceEdge {
            from: number(junctions.start(arcs[0])),
            to: number(junctions.ends[arcs[arcs.len() - 1]]),
            deadhead: arcs.iter().map(|arc| workload.problem.roads[arc.road()].deadhead.0 as u64).sum(),
            treat: treat.map(|time| time.0 as u64),
        };
        let arcs = |&task: &TaskId| workload.arcs(task);
        let mut edges: Vec<_> = tasks.iter().map(|task| edge(arcs(task), Some(workload.tasks[*task].time))).collect();
        // A task of several roads may be joined half-way by a deadhead, so its roads are there singly as well.
        let whole: Vec<_> = tasks.iter().map(arcs).filter(|arcs| arcs.len() == 1).map(|arcs| arcs[0].road()).collect();
        edges.extend(roads.iter().filter(|road| !whole.contains(road)).map(|road| edge(&[road.forward()], None)));
        let depots: BTreeMap<_, _> = routes
            .iter()
            .map(|route| (number(workload.problem.depots[route.station.depot].gate), route.station))
            .collect();
        let limit = (limit(workload, &routes[0]) - workload.reload(routes[0].trips[0].material(workload))).0 as u64;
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
            let stop = task.services().find(|&stop| workload.stops[stop].need == need);
            stops.extend(stop.filter(|stop| !stops.contains(stop)));
        }
        Route::new(
            self.depots[&tour.depot],
            PatternId::PLAIN,
            vec![Trip { lap: 0, depot: self.depots[&tour.depot].depot, stops }],
        )
    }
}
