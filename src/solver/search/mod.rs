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

use super::problem::Goal;
use super::quantities::Ticks;
use super::route::{Route, Tag};
use super::workload::{TaskId, Workload};
use crate::ids::IdVec;
use crate::network::Network;
use crate::plan::PieceCounts;

pub fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}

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
    let fair_share = if complaint > Ticks::ZERO { tune("PF", 0.05) } else { 0.0 };
    let ration_share = if fleet.room().is_some() { 0.2 } else { 0.0 };
    let exact_share = if exact_pieces && resumed.is_none() { tune("PE", 0.01) } else { 0.0 };
    improve(&mut fleet, 1.0 - fair_share - ration_share - exact_share, &mut purse);
    let pieces =
        network.filter(|_| exact_share > 0.0).map(|network| fleet.solve_pieces(network, purse.take(exact_share)));
    let mut left_out = fleet.ration(ration_share, &mut purse);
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

/// Spends a share of the purse on the fleet's size and then on its time.
fn improve(fleet: &mut Fleet, share: f64, purse: &mut Purse) {
    if fleet.workloads.iter().all(|workload| workload.rules.goal == Goal::LeastTime) {
        let rounds = (fleet.workloads.iter().map(|workload| workload.tasks.len()).sum::<usize>() as f64
            / tune("CR", 15.0))
        .clamp(4.0, 200.0) as u32;
        return fleet.cool(
            Cooling { share, rounds, temperatures: (tune("T4", 0.7), tune("T5", 0.04)), by_share: false },
            purse,
        );
    }
    let reserved = purse.share_left() - share;
    fleet.shrink(0.02 * share, 1, false, purse);
    let temperatures = (tune("T0", 0.3), tune("T1", 0.03));
    fleet.cool(Cooling { share: tune("PA", 0.05) * share, rounds: 8, temperatures, by_share: true }, purse);
    fleet.shrink(tune("PB", 0.3) * share, tune("R1", 2.0) as u32, false, purse);

    // Laps lengthen cycles, so they stay only where they have saved a vehicle.
    let before = fleet.routes.clone();
    fleet.shrink(tune("PC", 0.48) * share, tune("R2", 3.0) as u32, true, purse);
    let repeats = |workload: &Workload, route: &Route| {
        workload.rhythms[route.rhythm].laps > workload.rhythms[route.rhythm].shifts
    };
    for (method, workload) in fleet.workloads.entries().filter(|_| fleet.limits.is_none()) {
        if before[method].len() == fleet.routes[method].len()
            && fleet.routes[method].iter().any(|route| repeats(workload, route))
        {
            fleet.routes[method].clone_from(&before[method]);
        }
    }
    let (share, temperatures) = (purse.share_left() - reserved, (tune("T4", 0.15), tune("T5", 0.005)));
    fleet.cool(Cooling { share, rounds: tune("R3", 10.0) as u32, temperatures, by_share: false }, purse);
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
    fleet.shrink(1.0, 2, true, &mut Purse::new(Allowance::Work(WORK_PER_TASK * tasks), &|_| ()));
    fleet.routes
}
