//! What each trip carries.

use super::figures::{length, trips};
use super::outcome::Stages;
use crate::model::ids::{DepotId, MethodId};
use crate::model::language::Speech;
use crate::model::units::{Metres, Tonnes};
use crate::model::{Capacity, Step, Vehicle};

#[derive(Clone, Copy, Debug)]
pub struct Load {
    pub trip: u32,
    /// Where the trip begins.
    pub depot: DepotId,
    /// The trip's material, or else what it does first.
    pub method: MethodId,
    /// What it takes of a capacity in km.
    pub length: Metres,
    /// Where its material has a rate.
    pub tonnes: Option<Tonnes>,
    pub capacity: Capacity,
}

/// One for each trip that treats anything.
pub fn loads(stages: Stages, vehicle: &Vehicle) -> Vec<Load> {
    trips(&vehicle.steps).filter_map(|trip| load(stages, vehicle, trip)).collect()
}

pub fn load(stages: Stages, vehicle: &Vehicle, trip: &[Step]) -> Option<Load> {
    let Stages { config, map, network, .. } = stages;
    let treated = || trip.iter().filter(|step| step.treats());
    let id = treated().find(|step| config.methods[step.method].spreads()).or(treated().next())?.method;
    let (method, spread) = (&config.methods[id], || treated().filter(|step| step.method == id));
    let capacity = map.fleet.trucks[vehicle.truck].capacity(method);
    let lane_length = |step: &Step| network.roads[step.arc.road()].length * network.driving(step.arc).spread.lanes();
    Some(Load {
        trip: trip[0].trip,
        depot: trip[0].from_depot,
        method: id,
        length: if matches!(capacity, Capacity::Driven(_)) {
            length(network, trip)
        } else {
            spread().map(lane_length).sum()
        },
        tonnes: spread().map(|step| stages.material(step)).sum(),
        capacity,
    })
}

impl Load {
    /// What it takes of its capacity and what that is, with the message that names their unit.
    pub fn against_capacity(&self, speech: &Speech) -> Option<([f64; 2], &'static str)> {
        match self.capacity {
            Capacity::Unlimited => None,
            Capacity::Treated(limit) | Capacity::Driven(limit) => {
                Some(([self.length, limit].map(|length| speech.in_long_units(length)), "in-long-units"))
            }
            Capacity::Weight(limit) => {
                Some(([self.tonnes?, limit].map(|weight| speech.in_weight_units(weight)), "in-weight-units"))
            }
        }
    }
}
