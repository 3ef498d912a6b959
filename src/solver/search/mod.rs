//! The search: ruin and recreate under annealing, in rounds over parts of the fleet.

mod anneal;
mod budget;
mod cool;
mod fairness;
mod fleet;
mod journal;
mod moves;
mod offers;
mod parts;
mod passes;
mod pieces;
mod quote;
mod ration;
mod recreate;
mod resequence;
mod restation;
mod resume;
mod ruin;
mod schedule;
mod shrink;
mod splice;
mod tariff;
mod timing;

use anneal::Search;
pub use budget::Allowance;
use budget::Purse;
use cool::Cooling;
pub use fleet::ByMethod;
use fleet::Fleet;
pub use offers::MAX_SERVICES;
pub use resume::Previous;
use tariff::Laps;

use super::problem::Goal;
use super::quantities::Ticks;
use super::route::{Route, Tag};
use super::workload::{TaskId, Workload};
use crate::ids::IdVec;
use crate::network::Network;
use crate::plan::PieceCounts;

pub struct Request<'a> {
    pub allowance: Allowance,
    pub seed: u64,
    pub previous: Option<Previous>,
    /// The junctions, where the problem is a map.
    pub network: Option<&'a Network>,
    /// The time that avoiding one complaint is worth.
    pub complaint: Ticks,
    pub exact_pieces: bool,
}

pub struct Solution {
    pub routes: ByMethod<Vec<Route>>,
    /// Tasks that break `max_passes` even alone.
    pub unplaced: ByMethod<Vec<TaskId>>,
    /// Tasks for which the depots have no vehicle left, and the routes that would serve them.
    pub left_out: ByMethod<Vec<TaskId>>,
    pub missing: ByMethod<Vec<Route>>,
    pub broken_locks: Vec<Tag>,
    pub pieces: PieceCounts,
}

/// A repair gets this share of a fresh start's allowance, for each task that takes part.
const REPAIR_SHARE: f64 = 0.15;

pub fn solve<'a>(workloads: &'a ByMethod<Workload<'a>>, request: Request, progress: &dyn Fn(f64)) -> Solution {
    let Request { mut allowance, seed, previous, network, complaint, exact_pieces } = request;
    let mut fleet = Fleet::empty(workloads, seed);
    let is_repair = previous.as_ref().is_some_and(|previous| !previous.rules_changed);
    let resumed = previous.map(|previous| fleet.resume(previous));
    match &resumed {
        None => fleet.place(workloads.iter().map(|workload| workload.tasks.ids().collect()).collect()),
        Some(resumed) if is_repair => {
            allowance = allowance.times(REPAIR_SHARE.max(resumed.upheaval) * resumed.scope.sqrt())
        }
        Some(_) => {}
    }

    let mut purse = Purse::new(allowance, progress);
    let fair_share = if complaint > Ticks::ZERO { 0.05 } else { 0.0 };
    let exact_share = if exact_pieces && resumed.is_none() { 0.01 } else { 0.0 };
    improve(&mut fleet, 1.0 - fair_share - exact_share, &mut purse);
    let pieces =
        network.filter(|_| exact_share > 0.0).map(|network| fleet.solve_pieces(network, purse.take(exact_share)));
    let mut left_out = fleet.ration(purse.share_left() - fair_share, &mut purse);
    let mut broken_locks = Vec::new();
    if let Some(mut resumed) = resumed {
        fleet.restore(&resumed.originals);
        left_out.iter_mut().zip(resumed.left_out.iter_mut()).for_each(|(all, still)| all.append(still));
        broken_locks = resumed.broken_locks;
    }
    if let Some(network) = network.filter(|_| fair_share > 0.0) {
        fleet.make_fair(network, complaint, purse.take(fair_share));
    }

    let missing = missing_routes(workloads, &left_out);
    fleet.routes.iter_mut().zip(fleet.frozen.iter_mut()).for_each(|(routes, frozen)| routes.append(frozen));
    Solution {
        routes: fleet.routes,
        unplaced: fleet.unplaced,
        left_out,
        missing,
        broken_locks,
        pieces: pieces.unwrap_or_default(),
    }
}

/// Spends a share of the purse on the fleet's size and then on its time. The size gets the same whatever the share.
fn improve(fleet: &mut Fleet, share: f64, purse: &mut Purse) {
    if fleet.workloads.iter().all(|workload| workload.rules.goal == Goal::LeastTime) {
        return lower_time(fleet, share, purse);
    }
    let reserved = purse.share_left() - share;
    fleet.shrink(0.02, 1, Laps::OneAShift, purse);
    fleet.cool(Cooling { share: 0.05, rounds: 8, temperatures: (0.3, 0.03), by_share: true }, purse);
    fleet.shrink(0.28, 2, Laps::OneAShift, purse);

    // Laps lengthen cycles, so they stay only where they have saved a vehicle or made room at a depot.
    let before = fleet.routes.clone();
    fleet.shrink(0.45, 3, Laps::Any, purse);
    let was_crowded = fleet.crowding(&before) > 0;
    for (method, workload) in fleet.workloads.entries().filter(|_| !was_crowded) {
        let repeats = |route: &Route| workload.rhythms[route.rhythm].repeats();
        if before[method].len() == fleet.routes[method].len() && fleet.routes[method].iter().any(repeats) {
            let with_laps = std::mem::replace(&mut fleet.routes[method], before[method].clone());
            if fleet.crowding(&fleet.routes) > 0 {
                fleet.routes[method] = with_laps;
            }
        }
    }
    // Routes that the depots cannot house are about to be rationed, which is the better use of the time.
    let share = (purse.share_left() - reserved) * if fleet.crowding(&fleet.routes) > 0 { 0.2 } else { 1.0 };
    fleet.cool(Cooling { share, rounds: 10, temperatures: (0.15, 0.005), by_share: false }, purse);
}

/// With any number of vehicles. One cooling settles a small problem long before the time is up, so that gets several.
fn lower_time(fleet: &mut Fleet, share: f64, purse: &mut Purse) {
    let tasks: usize = fleet.workloads.iter().map(|workload| workload.tasks.len()).sum();
    let (coolings, rounds) = ((400 / tasks.max(1)).clamp(1, 8), (tasks / 15).clamp(4, 200) as u32);
    let time = |fleet: &Fleet| -> Ticks {
        fleet
            .routes
            .entries()
            .flat_map(|(method, routes)| routes.iter().map(move |route| route.time(&fleet.workloads[method])))
            .sum()
    };
    for cooling in 0..coolings {
        let (before, mut share, mut hot) = ((time(fleet), fleet.routes.clone()), share / coolings as f64, 0.7);
        // Annealing seldom empties a route where the others must then be full, so every other cooling starts that way.
        if cooling % 2 == 1 {
            fleet.shrink(0.1 * share, 1, Laps::Any, purse);
            (share, hot) = (0.9 * share, 0.15);
        }
        fleet.cool(Cooling { share, rounds, temperatures: (hot, 0.035), by_share: false }, purse);
        if time(fleet) > before.0 {
            fleet.routes = before.1;
        }
    }
}

/// A quick plan for the tasks left out, as if there were room for it.
fn missing_routes<'a>(workloads: &'a ByMethod<Workload<'a>>, left_out: &ByMethod<Vec<TaskId>>) -> ByMethod<Vec<Route>> {
    const WORK_PER_TASK: u64 = 10_000;
    let tasks = left_out.iter().map(Vec::len).sum::<usize>() as u64;
    if tasks == 0 {
        return IdVec::filled(Vec::new(), workloads.len());
    }
    let mut fleet = Fleet { limits: None, ..Fleet::empty(workloads, 0) };
    let mut sorted = left_out.clone();
    sorted.iter_mut().for_each(|tasks| tasks.sort());
    fleet.place(sorted);
    fleet.shrink(1.0, 2, Laps::Any, &mut Purse::new(Allowance::Work(WORK_PER_TASK * tasks), &|_| ()));
    fleet.routes
}
