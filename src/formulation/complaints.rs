//! Where a plan passes roads over.

use crate::model::ids::IdVec;
use crate::model::{Complaint, Residents, Vehicle, VehicleId};
use crate::network::Network;

pub fn complaints(network: &Network, vehicles: &IdVec<VehicleId, Vehicle>) -> Vec<Complaint> {
    let junctions = network.junctions();
    let (mut residents, mut found) = (Residents::new(&junctions), Vec::new());
    for (vehicle, Vehicle { steps, .. }) in vehicles.entries() {
        residents.begin(steps.iter().filter(|step| step.treats()).map(|step| step.arc));
        for (index, step) in steps.iter().enumerate() {
            residents.drive(step.arc, step.treats(), |road, kind| {
                let served = steps[index..].iter().find(|later| later.treats() && later.arc.road() == road);
                let delay = served.map_or(step.start, |later| later.start) - step.start;
                found.push(Complaint { vehicle, junction: network.start(step.arc), road, kind, delay });
            });
        }
    }
    found
}
