//! What a driver must know before setting out.

use rustc_hash::FxHashSet;

use crate::model::language::{Phrase, phrase};
use crate::model::{TrafficOrder, Vehicle};
use crate::output::export::Outcome;

pub fn notices(outcome: &Outcome, vehicle: &Vehicle) -> Vec<String> {
    let convoy = vehicle
        .convoy
        .split_first()
        .map(|(leader, others)| phrase!("convoy", leader = leader, followers = others.join(", ")));
    convoy.into_iter().chain(closures(outcome, vehicle)).map(|notice| outcome.config.speech.say(&notice)).collect()
}

/// Those that the route comes up to, and those on the route that the driver knows from the approved plan.
fn closures(outcome: &Outcome, vehicle: &Vehicle) -> Vec<Phrase> {
    if outcome.map.orders.is_empty() {
        return Vec::new();
    }
    let passed: FxHashSet<_> = vehicle.steps.iter().flat_map(|step| outcome.network.line(step.arc)).collect();
    let mut departures = outcome.approval.iter().flat_map(|approval| &approval.departures);
    let known = departures.find(|departure| departure.vehicle == vehicle.name).map(|it| &it.approved_hops);
    let concerns = |order: &&TrafficOrder| {
        order.hops.iter().any(|hop| {
            passed.contains(&hop.0) || passed.contains(&hop.1) || known.is_some_and(|known| known.contains(hop))
        })
    };
    outcome.map.orders.iter().filter(concerns).map(TrafficOrder::notice).collect()
}
