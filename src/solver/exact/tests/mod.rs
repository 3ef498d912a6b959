//! Every algorithm against exhaustive search, and the paper's reductions against the problems they come from.

mod against_brute_force;
mod brute_force;
mod covers;
mod generators;
mod reductions;

use super::*;

/// The size of the fleet in an answer, once its routes have been replayed.
#[track_caller]
fn fleet_size(instance: &Instance, goal: Goal) -> Option<usize> {
    match solve(instance, goal, Limits::default()).unwrap().verdict {
        Verdict::Yes(routes) => {
            brute_force::replay(instance, &routes);
            Some(routes.len())
        }
        Verdict::No => None,
        Verdict::Undecided => panic!("undecided: {instance:?}"),
    }
}
