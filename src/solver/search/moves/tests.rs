//! Each move is made many times on random grids, and its running totals are held against the routes costed afresh.

use rand::RngExt;

use super::*;
use crate::solver::grid;
use crate::solver::search::annealer::complete;
use crate::solver::search::context::Context;
use crate::solver::search::cost::ANY_COST;
use crate::solver::search::initial::constructed;
use crate::solver::search::insertion::Inserter;
use crate::solver::search::parameters::Parameters;
use crate::solver::search::state::Vehicle;
use crate::solver::workload::WorkloadId;

/// Makes the move between random ruins, and checks the state after each.
fn exercise(mut action: impl Move) {
    let mut kept = 0;
    for seed in 0..14 {
        let problem = grid::problem(seed);
        let parameters = Parameters::default();
        let context = Context::new(&problem, &parameters);
        let id = WorkloadId(0);
        let fresh = |state: &State| {
            let mut fresh = context.state(id, &state.schedule().routes(), &[], 0);
            *fresh.terms_mut() = state.terms().clone();
            fresh
        };
        let mut state = context.state(id, &constructed(&context, seed), &[], seed);
        state.terms_mut().strict = false;
        state.terms_mut().allows_laps = true;
        let (mut inserter, mut ruin) = (Inserter::default(), Ruin::default());
        for round in 0..200 {
            let (before, cost, task) = (state.schedule().routes(), state.objective().cost, state.random_task());
            let action: &mut dyn Move = match round % 8 {
                // Greedy routes have few laps.
                0 => &mut ChangePattern,
                2 | 4 | 6 => &mut ruin,
                _ => &mut action,
            };
            let is_made =
                action.propose(&mut state, task, ANY_COST).is_some() && complete(&mut state, &mut inserter, ANY_COST);
            let was_legal = state.schedule().touched().iter().all(|(_, vehicle)| vehicle.is_legal());
            let (change, is_kept) = (state.change(), is_made && state.rng().random_ratio(2, 3));
            let is_penalised = !was_legal || !state.is_feasible();
            state.conclude(is_kept);

            assert_same_totals(&state, &fresh(&state));
            assert!(state.tasks().iter().all(|&task| state.schedule().is_whole(task)));
            if !is_kept {
                assert_eq!(state.schedule().routes(), before);
            } else if !is_penalised {
                assert!((fresh(&state).objective().cost - cost - change).abs() < 1e-3, "the change was mispriced");
            }
            kept += u32::from(is_kept && round % 2 == 1 && state.schedule().routes() != before);
        }
    }
    assert!(kept >= 20, "{} changed the routes only {kept} times", action.name());
}

fn assert_same_totals(state: &State, fresh: &State) {
    let totals = |row: &Vehicle| (row.time, row.limit, row.lateness, row.overload, row.unevenness);
    let all = |state: &State| state.schedule().working().map(|(_, vehicle)| totals(vehicle)).collect::<Vec<_>>();
    assert_eq!(all(state), all(fresh));
    assert_eq!(state.schedule().census().rank(), fresh.schedule().census().rank());
    assert_eq!(state.schedule().borders().count(), fresh.schedule().borders().count());
    for (route, (_, vehicle)) in state.schedule().routes().iter().zip(state.schedule().working()) {
        assert_eq!(route.time(state.workload()), vehicle.time);
    }
}

#[test]
fn ruin() {
    exercise(Ruin::default());
}

#[test]
fn two_opt_star() {
    exercise(TwoOptStar::default());
}

#[test]
fn change_depot() {
    exercise(ChangeDepot);
}

#[test]
fn change_pattern() {
    exercise(ChangePattern);
}

#[test]
fn laps_are_taken_up_only_in_a_round_that_allows_them() {
    let times_taken_up = |allows_laps: bool| {
        let mut count = 0;
        for seed in 0..14 {
            let problem = grid::problem(seed);
            let parameters = Parameters::default();
            let context = Context::new(&problem, &parameters);
            let mut state = context.state(WorkloadId(0), &constructed(&context, seed), &[], seed);
            state.terms_mut().allows_laps = allows_laps;
            let with_laps = |state: &State| {
                let repeats = |row: &Vehicle| state.workload().kinds[row.station.kind].patterns[row.pattern].repeats();
                state.schedule().working().filter(|(_, row)| repeats(row)).count()
            };
            for _ in 0..50 {
                let (before, task) = (with_laps(&state), state.random_task());
                ChangePattern.propose(&mut state, task, ANY_COST);
                count += u32::from(with_laps(&state) > before);
                state.conclude(false);
            }
        }
        count
    };
    assert!(times_taken_up(true) > 0);
    assert_eq!(times_taken_up(false), 0);
}

#[test]
fn change_kind() {
    exercise(ChangeKind);
}

#[test]
fn reshape_trips() {
    exercise(ReshapeTrips);
}

#[test]
fn hand_over() {
    exercise(HandOver::default());
}

#[test]
fn pair_and_patch() {
    exercise(PairAndPatch::default());
}

#[test]
fn a_move_gets_its_share_of_the_work_and_its_tries_are_counted() {
    let mut moves = Repertoire(Vec::new());
    moves.add(Ruin::default(), 1.0);
    moves.add(ChangeDepot, 0.25);
    for round in 0..100 {
        moves.next().record(8, round < 10);
    }
    let counts = MoveCounts::default();
    moves.report(&counts);
    let counts: Vec<_> = counts.list().iter().map(|count| (count.name, count.tried, count.kept)).collect();
    assert_eq!(counts, [("change_depot", 20, 2), ("ruin", 80, 8)]);
}
