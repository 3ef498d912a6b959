//! Shrinks the fleet by turns on chained tasks, which move whole neighbourhoods, and on the tasks themselves.

use super::Incumbent;
use super::coarse::coarsely;
use super::cool::{Rounds, cool};
use super::minimise_fleet::{Outlook, Round, minimise_fleet};
use crate::solver::search::annealer::Ramp;
use crate::solver::search::budget::Budget;
use crate::solver::search::cost::Aim;
use crate::solver::search::tuning::{Rhythm, TUNING, Turn};

fn rhythm(incumbent: &Incumbent) -> &'static Rhythm {
    if incumbent.has_long_routes() {
        &TUNING.long_route_turns
    } else if incumbent.routes().iter().any(|routes| routes.len() > TUNING.shrinking_part.routes) {
        &TUNING.many_part_turns
    } else {
        &TUNING.short_route_turns
    }
}

/// Spends its part of `share`, which is for the turns without laps and with them. It ends early where the search has
/// settled.
pub fn shrink_by_turns(
    incumbent: &mut Incumbent,
    outlook: &mut Outlook,
    allows_laps: bool,
    share: f64,
    budget: &mut Budget,
) {
    const FIRST_TRY: f64 = 0.2;
    let rhythm = rhythm(incumbent);
    let turns = if allows_laps { &rhythm.with_laps } else { &rhythm.without_laps };
    let aim = Aim { allows_laps, mixing: turns.mixing, ..Aim::FLEET };
    let lengths = Vec::from_iter((0..turns.count).map(|turn| rhythm.growth.powi(turn as i32)));
    let (mut best, mut idle) = (incumbent.cost(true), 0);
    for (turn, length) in lengths.iter().enumerate() {
        if budget.is_over() {
            return;
        }
        let share = share * turns.share * length / lengths.iter().sum::<f64>();
        let cooling = |part: f64, count, heat: Ramp| {
            let hot = heat.geometric(turn as f64 / f64::from(turns.count));
            Rounds::new(aim, share * part, count, Ramp::new(hot, TUNING.warm_up.end))
        };
        let Turn { cool_tasks, cool_chains, shrink_chains, shrink_tasks } =
            if turn == 0 { turns.first } else { turns.later };
        cool(incumbent, cooling(cool_tasks, 1, TUNING.fine_heat), budget);
        if shrink_chains > 0.0 {
            coarsely(incumbent, outlook, |incumbent, outlook| {
                cool(incumbent, cooling(cool_chains, 2, TUNING.coarse_heat), budget);
                let round = Round { aim, packing: rhythm.packing, first_try: FIRST_TRY, is_last: false };
                minimise_fleet(incumbent, outlook, round, budget.take(share * shrink_chains));
            });
        }
        let round = Round { aim, packing: rhythm.packing, first_try: 1.0, is_last: true };
        minimise_fleet(incumbent, outlook, round, budget.take(share * shrink_tasks));
        budget.note(incumbent);

        let cost = incumbent.cost(true);
        idle = if cost < best * (1.0 - TUNING.least_gain) { 0 } else { idle + 1 };
        best = best.min(cost);
        if idle >= TUNING.idle_turns && outlook.is_hopeless() {
            return;
        }
    }
}
