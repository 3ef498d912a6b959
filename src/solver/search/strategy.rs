//! The phases that serve each goal, and their shares of the budget.

use super::annealer::Ramp;
use super::budget::Budget;
use super::cost::Aim;
use super::phases::Incumbent;
use super::phases::by_turns::shrink_by_turns;
use super::phases::coarse::coarsely;
use super::phases::cool::{Rounds, cool};
use super::phases::economise::{Economy, economise};
use super::phases::minimise_fleet::{Outlook, Round, minimise_fleet, take_easy_vehicles};
use super::phases::urgent_first::Batches;
use super::tuning::{Coolings, TUNING};
use crate::solver::quantities::Ticks;
use crate::solver::route::{Route, price};
use crate::solver::workload::ByWorkload;

/// Makes constructed routes fairly few and short.
pub fn warm_up(incumbent: &mut Incumbent, budget: &mut Budget) {
    take_easy_vehicles(incumbent, budget);
    cool(incumbent, Rounds::new(Aim::FLEET, TUNING.shares.warm_up, 4, TUNING.warm_up), budget);
}

/// Spends a share of the budget. The fleet's size gets the same whatever the share.
pub fn lower_fleet_then_time(incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    let reserved = budget.share_left() - share;
    let (mut outlook, shares) = (Outlook::new(incumbent), &TUNING.shares);
    let batches = Batches::of(incumbent).filter(|_| !budget.is_over());
    let for_urgent = batches.as_ref().map_or(0.0, |batches| shares.urgent_turns * batches.urgent_share());
    match batches {
        Some(batches) => batches.pack(incumbent, for_urgent, budget),
        None => take_easy_vehicles(incumbent, budget),
    }
    let for_trucks = f64::from(Economy::CheaperTruck.is_possible(incumbent)) * shares.cheaper_trucks;
    let for_turns = shares.turns - for_trucks;
    shrink_by_turns(incumbent, &mut outlook, false, for_turns - for_urgent, budget);

    let before = incumbent.routes().clone();
    outlook.allow_for_laps(incumbent);
    if !outlook.is_hopeless() {
        shrink_by_turns(incumbent, &mut outlook, true, for_turns, budget);
    }
    if incumbent.overflow_of(&before) == 0 {
        undo_useless_laps(incumbent, &before);
    }
    for (economy, share) in [(Economy::CheaperTruck, shares.cheaper_trucks), (Economy::DropLaps, shares.dropping_laps)]
    {
        if incumbent.overflow() == 0 && !budget.is_over() && economy.is_possible(incumbent) {
            economise(incumbent, economy, budget.take(share));
        }
    }
    polish(incumbent, reserved, budget);
}

/// Lowers the time with all of the budget but a share.
pub fn polish(incumbent: &mut Incumbent, reserved: f64, budget: &mut Budget) {
    // Routes for which there is no room are about to be cut down, which is the better use of the time.
    let share = (budget.share_left() - reserved) * if incumbent.overflow() > 0 { 0.1 } else { 1.0 };
    let rounds = |part: f64, count, temperature| Rounds::new(Aim::TIME, share * part, count, temperature);
    let is_gentle = incumbent.has_previous_plan() || incumbent.has_long_routes();
    for heat in if is_gentle { &TUNING.gentle_polish } else { &TUNING.hot_polish } {
        if budget.is_over() {
            return;
        }
        coarsely(incumbent, &mut Outlook::new(incumbent), |incumbent, _| {
            cool(incumbent, rounds(0.2, 3, heat.on_chains), budget);
        });
        cool(incumbent, rounds(0.3, 4, heat.on_tasks), budget);
    }
}

/// Laps lengthen cycles, so they stay only where they have saved a vehicle or made room at a depot.
fn undo_useless_laps(incumbent: &mut Incumbent, before: &ByWorkload<Vec<Route>>) {
    for (id, workload) in incumbent.workloads().entries() {
        let routes = &incumbent.routes()[id];
        let has_laps = routes.iter().any(|route| route.pattern(workload).repeats());
        if has_laps && price(workload, &before[id]) == price(workload, routes) {
            let with_laps = incumbent.replace(id, before[id].clone());
            if incumbent.overflow() > 0 {
                incumbent.replace(id, with_laps);
            }
        }
    }
}

/// With any number of vehicles. One cooling settles a small problem long before the time is up, so that gets several.
pub fn lower_time(incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    const MANY_TASKS: usize = 300;
    let workloads = incumbent.workloads();
    let tasks: usize = workloads.iter().map(|workload| workload.tasks.len()).sum();
    let (coolings, count) = ((400 / tasks.max(1)).clamp(1, 8), (tasks / 15).clamp(4, 200) as u32);
    let time =
        |incumbent: &Incumbent| incumbent.each_route().map(|(id, route)| route.time(&workloads[id])).sum::<Ticks>();
    for cooling in 0..coolings {
        let (time_before, before) = (time(incumbent), incumbent.routes().clone());
        let (mut share, mut hot) = (share / coolings as f64, 0.7);
        if tasks > MANY_TASKS {
            let coolings = if tasks <= TUNING.most_melted { &TUNING.melting } else { &TUNING.kneading };
            cool_by_turns(incumbent, coolings, 0.8 * share, budget);
            (share, hot) = (0.2 * share, 0.2);
        } else if cooling % 2 == 1 {
            // Annealing seldom empties a route where the others must then be full, so every other cooling starts so.
            minimise_fleet(incumbent, &mut Outlook::new(incumbent), Round::ALONE, budget.take(0.1 * share));
            (share, hot) = (0.9 * share, 0.15);
        }
        cool(incumbent, Rounds::new(Aim::TIME, share, count, Ramp::new(hot, 0.035)), budget);
        if time(incumbent) > time_before {
            incumbent.replace_all(before);
        }
    }
}

/// On the tasks and on their chains in turn.
fn cool_by_turns(incumbent: &mut Incumbent, coolings: &Coolings, share: f64, budget: &mut Budget) {
    let turns = f64::from(coolings.turns);
    for turn in 0..coolings.turns {
        let rounds = |heat: Ramp| {
            let temperature = Ramp::new(heat.geometric(f64::from(turn) / turns), coolings.cold);
            Rounds { part: coolings.part, ..Rounds::new(Aim::TIME, 0.5 * share / turns, 3, temperature) }
        };
        if budget.is_over() {
            return;
        }
        cool(incumbent, rounds(coolings.fine_heat), budget);
        coarsely(incumbent, &mut Outlook::new(incumbent), |incumbent, _| {
            cool(incumbent, rounds(coolings.coarse_heat), budget);
        });
    }
}
