//! Where the territories of vehicles meet.

use super::{Vehicle, VehicleId};
use crate::ids::IdVec;
use crate::network::Network;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Borders {
    /// The nodes at which it treats roads of one method with another vehicle.
    pub shared: u32,
    /// Those at which it is not the first of them. These add up to the plan's borders.
    pub counted: u32,
}

pub fn borders(network: &Network, vehicles: &IdVec<VehicleId, Vehicle>) -> IdVec<VehicleId, Borders> {
    let mut claims = Vec::new();
    for (id, vehicle) in vehicles.entries() {
        for road in vehicle.steps.iter().filter(|step| step.treats()).map(|step| &network.roads[step.arc.road()]) {
            claims.extend(road.nodes.iter().map(|&node| ((node, road.duty.map(|duty| duty.method)), id)));
        }
    }
    claims.sort_unstable();
    claims.dedup();
    let mut borders = IdVec::<VehicleId, _>::filled(Borders::default(), vehicles.len());
    for sharers in claims.chunk_by(|a, b| a.0 == b.0).filter(|sharers| sharers.len() > 1) {
        for (index, &(_, vehicle)) in sharers.iter().enumerate() {
            borders[vehicle].shared += 1;
            borders[vehicle].counted += u32::from(index > 0);
        }
    }
    borders
}
