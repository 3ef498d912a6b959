//! Each move is made many times on random grids, and its running totals are held against the routes costed afresh.

use rand::RngExt;

use super::*;
use crate::solver::grid;
use crate::solver::search::annealer::complete;
use crate::solver::search::cost::{ANY_COST, Aim};
use crate::solver::search::insertion::Inserter;
use crate::solver::search::phases::construct::constructed;
use crate::solver::search::state::Vehicle;
use crate::solver::workload::{WorkloadId, workloads};

/// Makes the move between random ruins, and checks the state after each.
fn exercise(mut action: impl Move) {
    let mut kept = 0;
    for seed in 0..14 {
        let problem = grid::problem(seed);
        let workloads = workloads(&problem);
        let incumbent = constructed(&workloads, seed);
        let id = WorkloadId(0);
        let fresh = |state: &State| {
            let mut fresh = incumbent.state(id, &state.schedule().routes(), 0);
            *fresh.terms_mut() = state.terms().clone();
            fresh
        };
        let mut state = incumbent.state(id, &incumbent.routes()[id], seed);
        (state.terms_mut().strict, state.terms_mut().mixing) = (false, 0.5);
        let (mut inserter, mut ruin) = (Inserter::default(), Ruin::default());
        for round in 0..200 {
            let (before, cost, task) = (state.schedule().routes(), state.cost(), state.random_task());
            let action: &mut dyn Move = if round % 2 == 0 { &mut ruin } else { &mut action };
            let is_made =
                action.propose(&mut state, task, ANY_COST).is_some() && complete(&mut state, &mut inserter, ANY_COST);
            let was_legal = state.schedule().touched().iter().all(|(_, vehicle)| vehicle.is_legal());
            let (change, is_kept) = (state.change(), is_made && state.rng().random_ratio(2, 3));
            let is_penalised = !was_legal || !state.is_acceptable();
            state.conclude(is_kept);

            assert_same_totals(&state, &fresh(&state));
            assert!(state.tasks().iter().all(|&task| state.schedule().is_whole(task)));
            if !is_kept {
                assert_eq!(state.schedule().routes(), before);
            } else if !is_penalised {
                assert!((fresh(&state).cost() - cost - change).abs() < 1e-3, "the change was mispriced");
            }
            kept += u32::from(is_kept && round % 2 == 1 && state.schedule().routes() != before);
        }
    }
    assert!(kept >= 20, "{} changed the routes only {kept} times", action.name());
}

fn assert_same_totals(state: &State, fresh: &State) {
    let totals = |row: &Vehicle| (row.time, row.limit, row.lateness, row.overload, row.urgent, row.unevenness);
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
fn relocate_branch() {
    exercise(RelocateBranch::default());
}

#[test]
fn relocate_trip() {
    exercise(RelocateTrip::default());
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
fn laps_are_taken_up_to_save_a_vehicle_and_never_to_save_time() {
    let times_taken_up = |aim: Aim| {
        let mut count = 0;
        for seed in 0..14 {
            let problem = grid::problem(seed);
            let workloads = workloads(&problem);
            let incumbent = constructed(&workloads, seed);
            let mut state = incumbent.state(WorkloadId(0), &incumbent.routes()[WorkloadId(0)], seed);
            aim.set(state.terms_mut());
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
    assert!(times_taken_up(Aim::FLEET_WITH_LAPS) > 0);
    assert_eq!(times_taken_up(Aim::TIME), 0);
}

#[test]
fn swap_laps() {
    exercise(SwapLaps::default());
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
fn resequence() {
    exercise(Resequence::default());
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
