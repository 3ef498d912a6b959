//! Turns a plan into its record.

use crate::input::config::Config;
use crate::model::{Plan, Record, RecordedStep, RecordedVehicle, RoadMap, Step, Vehicle};
use crate::network::Network;

impl Record {
    /// The plan as it will read once published.
    pub fn of(config: &Config, map: &RoadMap, network: &Network, plan: &Plan) -> Self {
        let step = |step: &Step, home| {
            let road = &network.roads[step.arc.road()];
            RecordedStep {
                shift: step.shift,
                trip: step.trip,
                pass: step.pass,
                method: config.methods[step.method].name.clone(),
                from_depot: (step.from_depot != home).then(|| map.depots[step.from_depot].name.clone()),
                priority: road.duty.map(|duty| config.priorities[duty.priority].name.clone()),
                road: map.labels[road.label].called(),
                line: network.line(step.arc).collect(),
            }
        };
        let vehicle = |vehicle: &Vehicle| RecordedVehicle {
            name: vehicle.name.clone(),
            depot: map.depots[vehicle.depot].name.clone(),
            fleet_row: map.fleet.trucks[vehicle.truck].row.as_ref().map(|row| row.name.clone()),
            convoy: vehicle.convoy_name(),
            steps: vehicle.steps.iter().map(|own| step(own, vehicle.depot)).collect(),
        };
        Self {
            vehicles: plan.vehicles.iter().map(vehicle).collect(),
            unserved: plan.unserved.iter().map(|unserved| network.roads[unserved.road].line.clone()).collect(),
            rules_hash: plan.rules_hash.clone(),
            wait_factor: plan.wait_factor,
        }
    }
}
