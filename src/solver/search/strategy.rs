//! The phases that serve each goal, and their shares of the budget.

use super::annealer::Ramp;
use super::budget::Budget;
use super::cost::Aim;
use super::phases::Incumbent;
use super::phases::by_turns::shrink_by_turns;
use super::phases::coarse::coarsely;
use super::phases::cool::{Rounds, cool};
use super::phases::economise::{Economy, economise};
use super::phases::minimise_fleet::{Outlook, Round, minimise_fleet};
use super::tuning::TUNING;
use crate::solver::quantities::Ticks;
use crate::solver::route::{Route, price};
use crate::solver::workload::ByWorkload;

/// Construction leaves many vehicles that go at the first try.
fn take_easy_vehicles(incumbent: &mut Incumbent, budget: &mut Budget) {
    let round = Round { aim: Aim::FLEET, ..Round::ALONE };
    minimise_fleet(incumbent, &mut Outlook::new(incumbent), round, budget.take(TUNING.shares.easy_vehicles));
}

/// Makes constructed routes fairly few and short.
pub fn warm_up(incumbent: &mut Incumbent, budget: &mut Budget) {
    take_easy_vehicles(incumbent, budget);
    let rounds = Rounds { share: TUNING.shares.warm_up, count: 4, temperature: TUNING.warm_up, aim: Aim::FLEET };
    cool(incumbent, rounds, budget);
}

/// Spends a share of the budget. The fleet's size gets the same whatever the share.
pub fn lower_fleet_then_time(incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    let reserved = budget.share_left() - share;
    let (mut outlook, shares) = (Outlook::new(incumbent), &TUNING.shares);
    take_easy_vehicles(incumbent, budget);
    let for_trucks = f64::from(Economy::CheaperTruck.is_possible(incumbent)) * shares.cheaper_trucks;
    let for_turns = shares.turns - for_trucks;
    shrink_by_turns(incumbent, &mut outlook, false, for_turns, budget);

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
    let rounds = |part: f64, count, temperature| Rounds { share: share * part, count, temperature, aim: Aim::TIME };
    for heat in [0.2, 0.1] {
        if budget.is_over() {
            return;
        }
        coarsely(incumbent, &mut Outlook::new(incumbent), |incumbent, _| {
            cool(incumbent, rounds(0.2, 3, Ramp::new(heat, 0.01)), budget);
        });
        cool(incumbent, rounds(0.3, 4, TUNING.polish), budget);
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
            cool_by_turns(incumbent, 0.8 * share, budget);
            (share, hot) = (0.2 * share, 0.2);
        } else if cooling % 2 == 1 {
            // Annealing seldom empties a route where the others must then be full, so every other cooling starts so.
            minimise_fleet(incumbent, &mut Outlook::new(incumbent), Round::ALONE, budget.take(0.1 * share));
            (share, hot) = (0.9 * share, 0.15);
        }
        cool(incumbent, Rounds { share, count, temperature: Ramp::new(hot, 0.035), aim: Aim::TIME }, budget);
        if time(incumbent) > time_before {
            incumbent.replace_all(before);
        }
    }
}

/// Many short coolings, on the tasks and on their chains in turn.
fn cool_by_turns(incumbent: &mut Incumbent, share: f64, budget: &mut Budget) {
    const TURNS: u32 = 25;
    for turn in 0..TURNS {
        let rounds = |heat: Ramp| Rounds {
            share: 0.5 * share / f64::from(TURNS),
            count: 3,
            temperature: Ramp::new(heat.geometric(f64::from(turn) / f64::from(TURNS)), 0.035),
            aim: Aim::TIME,
        };
        if budget.is_over() {
            return;
        }
        cool(incumbent, rounds(Ramp::new(0.5, 0.2)), budget);
        coarsely(incumbent, &mut Outlook::new(incumbent), |incumbent, _| {
            cool(incumbent, rounds(Ramp::new(0.9, 0.2)), budget);
        });
    }
}
