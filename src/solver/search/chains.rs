//! Anneals longer tasks, each a few that a route does one straight after the other.
//!
//! A town has thousands of short roads, and a move that handles ten of them changes next to nothing. Chained, they make
//! a problem the size of a rural one, with the very same times. These are the virtual tasks of Tang, Wang, Li and Yao.

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rustc_hash::{FxHashMap, FxHashSet};

use super::annealer::Annealer;
use super::budget::{Allowance, Meter};
use super::cost::CostEvaluator;
use super::objective::Feasible;
use super::state::State;
use crate::model::ids::{Id, IdVec, RoadId};
use crate::solver::problem::{Job, Pace, RoundTrip, Service};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::{Route, Trip};
use crate::solver::workload::{StopId, TaskId, Workload};

/// Runs a search on the chains, and then on the tasks themselves. Returns the better of what the two have found.
pub fn on_both_levels(
    annealer: &mut Annealer,
    allowance: Allowance,
    mut search: impl FnMut(&mut Annealer, Allowance) -> Option<Feasible>,
) -> Option<Feasible> {
    let meter = Meter::start(allowance, annealer.work());
    let coarse = on_chains(annealer, allowance.times(annealer.state.parameters().chain_share), &mut search);
    let fine = search(annealer, meter.left(annealer.work()));
    match coarse {
        Some(coarse) => Some(coarse.or_better(fine)),
        None => fine,
    }
}

/// Leaves the annealer where the search ends, and returns what that has found. It does nothing where chains would
/// gain little, or lose sight of a limit or of the previous plan.
pub fn on_chains(
    annealer: &mut Annealer,
    allowance: Allowance,
    search: impl FnOnce(&mut Annealer, Allowance) -> Option<Feasible>,
) -> Option<Feasible> {
    const FEWEST_CHAINS: f64 = 3.0;
    const LEAST_MEAN_LENGTH: f64 = 2.3;
    /// What it takes to chain a task and to unchain it.
    const WORK_PER_TASK: usize = 30;
    let state = &mut annealer.state;
    let (fine, parameters, consistency) = (state.workload(), state.parameters(), state.costs().consistency());
    let chains = (state.tasks_a_route() / LEAST_MEAN_LENGTH).min(parameters.short_route);
    let follows_each_drive = fine.counts_driven || fine.rules.max_passes.is_some();
    let is_worth_it = chains >= FEWEST_CHAINS && allowance.work() > (WORK_PER_TASK * state.tasks().len()) as f64;
    if !is_worth_it || follows_each_drive || !consistency.homes.is_empty() || !parameters.uses("chains") {
        return None;
    }
    let level = Level::new(fine, &state.schedule().routes(), chains, state.rng().random());
    let coarse = fine.chained(&level.jobs, &level.members);
    let mut chained =
        State::new(CostEvaluator::new(&coarse, consistency, parameters), &level.routes, &[], state.rng().random());
    *chained.terms_mut() = state.terms().clone();
    chained.set_quotas(state.schedule().census().quotas().cloned());

    let mut chained = Annealer::new(chained, annealer.counts);
    let found = search(&mut chained, allowance);
    let unchain = |state: &mut State, mut routes: Vec<Route>| {
        for trip in routes.iter_mut().flat_map(|route| &mut route.trips) {
            trip.stops = trip.stops.iter().flat_map(|&stop| &level.stops[stop]).copied().collect();
        }
        state.replace_routes(&routes);
    };
    let found = found.and_then(|found| {
        unchain(state, found.routes);
        state.feasible()
    });
    unchain(state, chained.state.schedule().routes());
    state.terms_mut().most_price = chained.state.terms().most_price;
    state.schedule().count_work(chained.work() as usize + WORK_PER_TASK * state.tasks().len());
    found
}

/// A workload's jobs and routes, chained.
#[derive(Default)]
struct Level {
    jobs: Vec<Job>,
    members: IdVec<TaskId, Vec<TaskId>>,
    /// What each of the jobs' services is made of.
    stops: IdVec<StopId, Vec<StopId>>,
    routes: Vec<Route>,
}

impl Level {
    fn new(workload: &Workload, routes: &[Route], chains: f64, seed: u64) -> Self {
        let (mut rng, mut groups) = (Pcg64Mcg::seed_from_u64(seed), Vec::new());
        for route in routes {
            groups.extend(chain(workload, route, chains, &mut rng));
        }
        // Near jobs must have near ids.
        groups.sort_by_key(|group| group.tasks.iter().copied().min());
        let (mut level, mut beginning) = (Self::default(), FxHashMap::default());
        for Group { tasks, runs, .. } in groups {
            let needs = match tasks[..] {
                [task] => as_it_is(workload, task),
                _ => runs.into_iter().map(|run| both_ways(workload, run.stops)).collect(),
            };
            for stops in needs.iter().flatten() {
                beginning.entry(stops[0]).or_insert(StopId::new(level.stops.len()));
                level.stops.push(stops.clone());
            }
            level.jobs.push(job(workload, RoadId::new(level.jobs.len()), &tasks, &needs));
            level.members.push(tasks);
        }
        let chained = |trip: &Trip| {
            let (mut rest, mut stops) = (&trip.stops[..], Vec::new());
            while let [first, ..] = rest {
                stops.push(beginning[first]);
                rest = &rest[level.stops[beginning[first]].len()..];
            }
            Trip { stops, ..*trip }
        };
        level.routes =
            routes.iter().map(|route| Route { trips: route.trips.iter().map(chained).collect(), ..*route }).collect();
        level
    }
}

/// Tasks whose stops make at most two runs, as a road does that is treated there and back.
#[derive(Default)]
struct Group {
    tasks: Vec<TaskId>,
    runs: Vec<Run>,
    time: Ticks,
}

#[derive(Clone)]
struct Run {
    /// Of its first stop, counted through the route.
    index: usize,
    stops: Vec<StopId>,
}

/// Joins groups where one follows on from the other, in random order and the short ones first.
fn chain(workload: &Workload, route: &Route, chains: f64, rng: &mut Pcg64Mcg) -> Vec<Group> {
    let (stops, tight) = once_through(workload, route);
    let tasks = route.tasks(workload);
    let number = |stop: StopId| tasks.partition_point(|&task| task < workload.stops[stop].task);
    let mut owners: Vec<_> = stops.iter().map(|&stop| number(stop)).collect();
    let mut groups: Vec<_> = tasks
        .iter()
        .map(|&task| Group { tasks: vec![task], runs: Vec::new(), time: workload.tasks[task].time })
        .collect();
    for (index, &stop) in stops.iter().enumerate() {
        groups[owners[index]].runs.push(Run { index, stops: vec![stop] });
    }
    let longest = 1.5 * groups.iter().map(|group| group.time).sum::<Ticks>().float() / chains;
    let mut joints: Vec<_> = (0..stops.len()).filter(|&index| tight[index]).collect();
    for share in [0.25, 0.5, 1.0, 1.0] {
        joints.shuffle(rng);
        for &joint in &joints {
            let (a, b) = (owners[joint], owners[joint + 1]);
            let duty = |group: usize| workload.tasks[groups[group].tasks[0]].duty;
            if a == b || duty(a) != duty(b) || (groups[a].time + groups[b].time).float() > share * longest {
                continue;
            }
            let Some(runs) = joined([&groups[a].runs[..], &groups[b].runs].concat(), &tight) else { continue };
            for run in &runs {
                owners[run.index..][..run.stops.len()].fill(a);
            }
            let Group { tasks, time, .. } = std::mem::take(&mut groups[b]);
            groups[a].tasks.extend(tasks);
            (groups[a].runs, groups[a].time) = (runs, groups[a].time + time);
        }
    }
    groups.retain(|group| !group.tasks.is_empty());
    groups
}

/// A route's stops with each need met once, and whether each is joined to the next: it comes straight before it in
/// every lap, with no more than a turn between. Other deadhead is left open to change.
fn once_through(workload: &Workload, route: &Route) -> (Vec<StopId>, Vec<bool>) {
    let (legs, turn) = (workload.driven_by(route.station.kind).legs, workload.rules.slow_turn);
    let (mut stops, mut between, mut places) = (Vec::new(), Vec::<[Option<StopId>; 2]>::new(), FxHashMap::default());
    // A task that two laps do in different ways stays by itself.
    let mut varied = FxHashSet::default();
    for trip in &route.trips {
        for (index, &stop) in trip.stops.iter().enumerate() {
            let beside = [index.wrapping_sub(1), index + 1].map(|index| trip.stops.get(index).copied());
            let place = *places.entry(workload.stops[stop].need).or_insert(stops.len());
            if place == stops.len() {
                stops.push(stop);
                between.push(beside);
            } else if stops[place] != stop {
                varied.insert(workload.stops[stop].task);
            }
            between[place] = [0, 1].map(|side| beside[side].filter(|_| between[place][side] == beside[side]));
        }
    }
    let is_tight = |(index, leg): (usize, &[StopId])| {
        [between[index + 1][0], between[index][1]] == [Some(leg[0]), Some(leg[1])]
            && leg.iter().all(|&stop| !varied.contains(&workload.stops[stop].task))
            && legs.time(leg[0], leg[1]) <= turn
    };
    let tight = stops.windows(2).enumerate().map(is_tight).chain([false]).collect();
    (stops, tight)
}

/// The runs with those that follow on from each other made one, if that leaves at most two.
fn joined(mut runs: Vec<Run>, tight: &[bool]) -> Option<Vec<Run>> {
    runs.sort_by_key(|run| run.index);
    runs.dedup_by(|next, run| {
        let follows = run.index + run.stops.len() == next.index && tight[next.index - 1];
        if follows {
            run.stops.append(&mut next.stops);
        }
        follows
    });
    (runs.len() <= 2).then_some(runs)
}

/// For each need, the ways to meet it.
type Needs = Vec<Vec<Vec<StopId>>>;

fn as_it_is(workload: &Workload, task: TaskId) -> Needs {
    let task = &workload.tasks[task];
    let ways =
        |need| task.services().filter(|&stop| workload.stops[stop].need == need).map(|stop| vec![stop]).collect();
    task.needs.clone().map(ways).collect()
}

/// A run, and the same backwards if that meets the same needs.
fn both_ways(workload: &Workload, stops: Vec<StopId>) -> Vec<Vec<StopId>> {
    let turned = |&stop: &StopId| {
        workload.stops[stop].opposite.filter(|&other| workload.stops[other].need == workload.stops[stop].need)
    };
    let backwards = stops.iter().rev().map(turned).collect::<Option<Vec<_>>>();
    [stops].into_iter().chain(backwards).collect()
}

fn job(workload: &Workload, bundle: RoadId, tasks: &[TaskId], needs: &Needs) -> Job {
    let run =
        |need: usize| needs.get(need).into_iter().flat_map(|ways| &ways[0]).map(|&stop| workload.stops[stop].task);
    let in_first = FxHashSet::from_iter(run(0));
    let two_sided = run(1).filter(|task| in_first.contains(task)).map(|task| workload.job(task).two_sided).sum();
    let needs: Vec<Vec<_>> =
        needs.iter().map(|ways| ways.iter().map(|stops| service(workload, stops)).collect()).collect();
    let first = workload.job(tasks[0]);
    let added = needs.iter().map(|ways| ways[0].least_time()).sum::<Ticks>() - workload.tasks[tasks[0]].time;
    // An estimate, which a new vehicle's own times then bear out or not.
    let round_trip = |trip: &RoundTrip| RoundTrip { time: trip.time + added, ..*trip };
    let mut corners: Vec<_> = tasks.iter().flat_map(|&task| workload.job(task).corners.iter().copied()).collect();
    corners.sort_by_key(|corner| corner.id);
    corners.dedup_by_key(|corner| corner.id);
    let cells = BTreeSet::from_iter(tasks.iter().flat_map(|&task| workload.job(task).cells.iter().copied()));
    Job {
        cells: Vec::from_iter(cells),
        two_sided,
        duty: first.duty,
        pass: first.pass,
        bundle,
        corners,
        needs,
        round_trips: first.round_trips.iter().map(round_trip).collect(),
        stores: first.stores.clone(),
    }
}

fn service(workload: &Workload, stops: &[StopId]) -> Service {
    let parts = || stops.iter().map(|&stop| workload.service(stop));
    let (first, last) = (workload.service(stops[0]), workload.service(stops[stops.len() - 1]));
    let pace = |(profile, &Pace { lead, .. })| {
        let time = workload.driven_with(profile).map_or(Ticks::UNREACHABLE, |driven| {
            let legs: Ticks = stops.windows(2).map(|leg| driven.legs.time(leg[0], leg[1])).sum();
            legs + stops.iter().map(|&stop| driven.time(stop)).sum()
        });
        Pace { lead, time: time.min(Ticks::UNREACHABLE) }
    };
    Service {
        entry: first.entry,
        exit: last.exit,
        paces: first.paces.entries().map(pace).collect(),
        loads: [0, 1].map(|gauge| parts().map(|part| part.loads[gauge]).sum::<Load>()),
        arcs: parts().flat_map(|part| &part.arcs).copied().collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::grid;
    use crate::solver::search::annealer::Annealing;
    use crate::solver::search::budget::Allowance;
    use crate::solver::search::context::Context;
    use crate::solver::search::initial::constructed;
    use crate::solver::search::parameters::Parameters;
    use crate::solver::workload::WorkloadId;

    #[test]
    fn chained_routes_make_the_same_stops_in_the_same_time_with_laps_too() {
        let mut chained_with_laps = 0;
        for seed in 0..40 {
            let problem = grid::problem(seed);
            let (parameters, id) = (Parameters::default(), WorkloadId(0));
            let context = Context::new(&problem, &parameters);
            let mut annealer = context.annealer(id, &constructed(&context, seed), &[], seed);
            annealer.state.terms_mut().allows_laps = true;
            annealer.anneal(
                Annealing { initial_temperature: 20.0, penalties: [1.0; 2], until_feasible: false },
                Allowance::Work(100_000),
            );
            let (fine, routes) = (&context.workloads[id], annealer.state.schedule().routes());

            let level = Level::new(fine, &routes, 2.0, seed);
            let coarse = fine.chained(&level.jobs, &level.members);
            for (route, chained) in routes.iter().zip(&level.routes) {
                assert!(chained.stops().flat_map(|stop| level.stops[stop].iter().copied()).eq(route.stops()));
                assert_eq!(chained.time(&coarse), route.time(fine));
                chained_with_laps +=
                    u32::from(route.pattern(fine).repeats() && chained.stop_count() < route.stop_count());
            }
        }
        assert!(chained_with_laps > 0);
    }
}
