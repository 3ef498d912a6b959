//! Sorts the trucks into classes that the map's limits cannot tell apart.

use crate::input::config::Config;
use crate::input::source::SourceRoads;
use crate::model::{Diagnostic, Fleet, Limits, SizeSet, TrafficOrder, VehicleSize};

/// Gives each available truck its class.
pub fn classify(
    fleet: &mut Fleet,
    config: &Config,
    source: &SourceRoads,
    orders: &[TrafficOrder],
) -> Result<(), Diagnostic> {
    let on_ways = source.traits.iter().flat_map(|road| road.limits.into_iter().chain(road.destination_limits));
    let on_nodes = source.node_traits.iter().flat_map(|(_, node)| [node.limits, node.destination_limits]);
    let limits: Vec<_> = on_ways
        .chain(on_nodes)
        .chain(orders.iter().map(|order| order.limits))
        .filter(|&limits| limits != Limits::NONE)
        .collect();
    for truck in fleet.trucks.iter_mut().filter(|truck| truck.is_available()) {
        let is_alike = |&other: &VehicleSize| limits.iter().all(|at| at.admit(other) == at.admit(truck.size));
        let class = fleet.sizes.iter().position(is_alike).unwrap_or(fleet.sizes.len());
        if class == SizeSet::MOST_CLASSES {
            let message = format!("the map's limits tell more than {} sizes of truck apart", SizeSet::MOST_CLASSES);
            let file = config.input.fleet.as_ref().unwrap_or(&config.path);
            return Err(Diagnostic::new(file, message, "Round the trucks' sizes up to a few common values."));
        }
        if class == fleet.sizes.len() {
            fleet.sizes.push(truck.size);
        }
        truck.size_class = SizeSet::of_class(class);
    }
    if fleet.sizes.is_empty() {
        fleet.sizes.push(config.vehicle.size);
    }
    Ok(())
}
