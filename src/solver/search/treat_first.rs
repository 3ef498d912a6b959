//! Moves each treatment forward to the first time that the vehicle drives over its road.
//!
//! That trades a deadhead for a treatment and a treatment for a deadhead, so it adds no time, and the later drive may
//! then find a shorter way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fit::{fit, take_quickest_variants};
use super::parameters::Parameters;
use crate::model::ids::ArcId;
use crate::solver::previous::OldTrip;
use crate::solver::problem::{Job, Problem};
use crate::solver::quantities::{Load, WaitFactor};
use crate::solver::route::Route;
use crate::solver::search::consistency::Consistency;
use crate::solver::search::cost::CostEvaluator;
use crate::solver::search::state::{Paths, State, VehicleId};
use crate::solver::solution::Cycle;
use crate::solver::workload::{StopId, Workload};

/// A cycle is given again as `trips`, whose `jobs` are single roads. `None` if it cannot be laid out in those.
pub fn treat_first(
    problem: &Problem,
    jobs: &[Job],
    cycle: &Cycle,
    trips: &[OldTrip],
    factor: WaitFactor,
) -> Option<Cycle> {
    let mut workload = Workload::without_neighbours(problem, vec![cycle.station.kind], jobs);
    workload.stretch_waits(factor);
    let (consistency, parameters) = (Consistency::default(), Parameters::default());
    let is_legal = |route: &Route| {
        let costs = CostEvaluator::new(&workload, &consistency, &parameters);
        let mut state = State::new(costs, std::slice::from_ref(route), &[], 0);
        state.keeps_every_limit(VehicleId(0)) && state.schedule().route(VehicleId(0)).trips == route.trips
    };
    let mut route = fit(&workload, cycle.station, trips).0;
    if !is_legal(&route) {
        return None;
    }
    let mut paths = Paths::default();
    // What one trip passes over for want of material, it need not if the other trip goes first.
    for (later, earlier) in (1..route.trips.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier))) {
        let urgency =
            |trip: usize| route.trips[trip].stops.iter().map(|&stop| workload.task_of(stop).duty.priority).min();
        if route.trips[earlier].lap == route.trips[later].lap && urgency(later) <= urgency(earlier) {
            let mut draft = route.clone();
            draft.trips[earlier..=later].rotate_right(1);
            if passed_over(&workload, &draft, &mut paths) < passed_over(&workload, &route, &mut paths)
                && draft.time(&workload) <= route.time(&workload)
                && is_legal(&draft)
            {
                route = draft;
            }
        }
    }
    let (mut settled, mut tries) = (0, 4 * route.stop_count());
    // Paths of equal time could take turns for ever.
    while tries > 0
        && let Some(advance) = next_advance(&workload, &route, &mut paths, settled)
    {
        tries -= 1;
        let draft = advance.apply(&workload, &route);
        if draft.time(&workload) <= route.time(&workload) && is_legal(&draft) {
            route = draft;
        } else {
            settled = advance.drive + 1;
        }
    }
    Some(route.cycle(&workload))
}

/// The length of the deadhead over arcs that a later trip treats.
fn passed_over(workload: &Workload, route: &Route, paths: &mut Paths) -> Load {
    let (mut later, mut length) = (FxHashSet::<ArcId>::default(), Load::ZERO);
    for (index, trip) in route.trips.iter().enumerate().rev() {
        for (from, to) in route.legs_of(workload, index) {
            let arcs = paths.arcs(workload, route.station.kind, from, to).iter().filter(|arc| later.contains(arc));
            length += arcs.map(|arc| workload.problem.road_lengths[arc.road()]).sum();
        }
        later.extend(trip.stops.iter().flat_map(|&stop| workload.treated(stop)));
    }
    length
}

/// A place in a route: a trip, and an index among its stops.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Spot {
    trip: usize,
    index: usize,
}

struct Advance {
    from: Spot,
    to: Spot,
    /// What is treated there. A road that may be treated either way may be met the other way round.
    stop: StopId,
    /// Counts the route's drives.
    drive: usize,
}

/// The first deadhead, from a drive on, over an arc that could meet a later need of the same lap, or of any lap if
/// the need comes once in a cycle.
fn next_advance(workload: &Workload, route: &Route, paths: &mut Paths, first_drive: usize) -> Option<Advance> {
    let mut due = FxHashMap::<ArcId, Vec<(Spot, StopId)>>::default();
    let is_once = |stop: StopId| route.pattern(workload).passes[workload.task_of(stop).duty.priority] == 1;
    for (trip, made) in route.trips.iter().enumerate() {
        for (index, &stop) in made.stops.iter().enumerate() {
            let same_need = |&other: &StopId| workload.stops[other].need == workload.stops[stop].need;
            for other in workload.task_of(stop).services().filter(same_need) {
                due.entry(workload.treated(other)[0]).or_default().push((Spot { trip, index }, other));
            }
        }
    }
    let mut drive = 0;
    for (trip, made) in route.trips.iter().enumerate() {
        for (index, (from, to)) in route.legs_of(workload, trip).enumerate() {
            let here = Spot { trip, index };
            for &arc in paths.arcs(workload, route.station.kind, from, to) {
                if drive >= first_drive
                    && let Some(&(later, stop)) = due.get(&arc).into_iter().flatten().find(|(spot, stop)| {
                        *spot >= here && (route.trips[spot.trip].lap == made.lap || is_once(*stop))
                    })
                {
                    return Some(Advance { from: later, to: here, stop, drive });
                }
                drive += 1;
            }
            drive += 1;
        }
    }
    None
}

impl Advance {
    fn apply(&self, workload: &Workload, route: &Route) -> Route {
        let mut draft = route.clone();
        draft.trips[self.from.trip].stops.remove(self.from.index);
        draft.trips[self.to.trip].stops.insert(self.to.index, self.stop);
        draft.trips.retain(|trip| !trip.stops.is_empty());
        take_quickest_variants(workload, &mut draft);
        draft
    }
}
