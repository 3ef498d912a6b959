//! Shrinks the fleet by turns on chained tasks, which move whole neighbourhoods, and on the tasks themselves.

use std::time::Duration;

use super::Incumbent;
use super::coarse::coarsely;
use super::cool::{Rounds, cool};
use super::minimise_fleet::{Outlook, Round, minimise_fleet};
use crate::solver::search::annealer::Ramp;
use crate::solver::search::budget::Budget;
use crate::solver::search::tuning::{Rhythm, TUNING};

fn rhythm(incumbent: &Incumbent, budget: &Budget) -> &'static Rhythm {
    // Getting a turn ready takes time of its own, so many of them would overrun a short limit.
    const TIME_A_ROUTE: Duration = Duration::from_millis(50);
    let has_time = budget.lasts(TIME_A_ROUTE * incumbent.each_route().count() as u32);
    if incumbent.tasks_a_route() >= TUNING.long_route {
        &TUNING.long_route_turns
    } else if has_time && incumbent.routes().iter().any(|routes| routes.len() > TUNING.shrinking_part.routes) {
        &TUNING.many_part_turns
    } else {
        &TUNING.short_route_turns
    }
}

/// Spends its share of the budget but for `spared`, and ends early where the search has settled.
pub fn shrink_by_turns(
    incumbent: &mut Incumbent,
    outlook: &mut Outlook,
    allows_laps: bool,
    spared: f64,
    budget: &mut Budget,
) {
    const FIRST_TRY: f64 = 0.2;
    let rhythm = rhythm(incumbent, budget);
    let turns = if allows_laps { rhythm.with_laps } else { rhythm.without_laps };
    let lengths = Vec::from_iter((0..turns.count).map(|turn| rhythm.growth.powi(turn as i32)));
    let (mut best, mut idle) = (incumbent.cost(true), 0);
    for (turn, length) in lengths.iter().enumerate() {
        let share = (turns.share - spared) * length / lengths.iter().sum::<f64>();
        let cooling = |part: f64, count, heat: Ramp| Rounds {
            share: share * part,
            count,
            temperature: Ramp::new(heat.geometric(turn as f64 / f64::from(turns.count)), TUNING.warm_up.end),
            by_share: true,
        };
        let fine = if allows_laps && turn == 0 { 0.0 } else { rhythm.fine };
        let coarse = if allows_laps { 0.0 } else { rhythm.coarse };
        if fine > 0.0 {
            cool(incumbent, cooling(fine, 1, TUNING.fine_heat), budget);
        }
        coarsely(incumbent, outlook, |incumbent, outlook| {
            if coarse > 0.0 {
                cool(incumbent, cooling(coarse, 2, TUNING.coarse_heat), budget);
            }
            let round = Round { allows_laps, first_try: FIRST_TRY, is_last: false };
            minimise_fleet(incumbent, outlook, round, budget.take(share * (1.0 - fine - coarse - rhythm.packing)));
        });
        let round = Round { allows_laps, first_try: 1.0, is_last: true };
        minimise_fleet(incumbent, outlook, round, budget.take(share * rhythm.packing));
        budget.note(incumbent);

        let cost = incumbent.cost(true);
        idle = if cost < best * (1.0 - TUNING.least_gain) { 0 } else { idle + 1 };
        best = best.min(cost);
        if idle >= TUNING.idle_turns && outlook.is_hopeless() {
            return;
        }
    }
}
