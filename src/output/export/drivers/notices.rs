//! The closures that a driver must know of.

use rustc_hash::FxHashSet;

use crate::model::{TrafficOrder, Vehicle};
use crate::output::export::Outcome;

/// Those that the route comes up to, and those on the route that the driver knows from the approved plan.
pub fn notices(outcome: &Outcome, vehicle: &Vehicle) -> Vec<String> {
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
    outcome.map.orders.iter().filter(concerns).map(ToString::to_string).collect()
}

/// Who leads, and which lane is whose.
pub fn convoy_notice(vehicle: &Vehicle) -> Option<String> {
    let (leader, followers) = vehicle.convoy.split_first()?;
    let followers = followers.join(", ");
    Some(format!(
        "Convoy: {leader} leads, in the lane furthest from the kerb. Behind it, each a lane nearer to the kerb: {followers}."
    ))
}
