//! Where the territories of vehicles meet.

use std::collections::BTreeMap;

use crate::model::ids::{IdVec, MethodId};
use crate::model::{Vehicle, VehicleId};
use crate::network::Network;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Borders {
    /// The nodes at which it treats roads of one method with another vehicle.
    pub shared: u32,
    /// Those at which it is not the first of them. These add up to the plan's borders.
    pub counted: u32,
}

/// For each vehicle and method that has any.
pub fn borders(network: &Network, vehicles: &IdVec<VehicleId, Vehicle>) -> BTreeMap<(VehicleId, MethodId), Borders> {
    let mut claims = Vec::new();
    for (id, vehicle) in vehicles.entries() {
        for step in vehicle.steps.iter().filter(|step| step.treats()) {
            claims.extend(network.roads[step.arc.road()].nodes.iter().map(|&node| ((node, step.method), id)));
        }
    }
    claims.sort_unstable();
    claims.dedup();
    let mut borders = BTreeMap::<_, Borders>::new();
    for sharers in claims.chunk_by(|a, b| a.0 == b.0).filter(|sharers| sharers.len() > 1) {
        for (index, &((_, method), vehicle)) in sharers.iter().enumerate() {
            let own = borders.entry((vehicle, method)).or_default();
            own.shared += 1;
            own.counted += u32::from(index > 0);
        }
    }
    borders
}
