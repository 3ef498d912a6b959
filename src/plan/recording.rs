//! Turns a plan into its record, and answers what is asked of records.

use super::{Plan, Record, RecordedStep, RecordedVehicle, Step, Vehicle};
pub(super) use crate::attributes::phrase_of;
use crate::attributes::{Fleet, RoadMap};
use crate::config::Config;
use crate::ids::TruckId;
use crate::network::Network;
use crate::units::Position;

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
                road: map.labels[road.label].phrase(),
                line: network.line(step.arc).collect(),
            }
        };
        let vehicle = |vehicle: &Vehicle| RecordedVehicle {
            name: vehicle.name.clone(),
            depot: map.depots[vehicle.depot].name.clone(),
            fleet_row: map.fleet.trucks[vehicle.truck].row.as_ref().map(|row| row.name.clone()),
            steps: vehicle.steps.iter().map(|own| step(own, vehicle.depot)).collect(),
        };
        Self {
            vehicles: plan.vehicles.iter().map(vehicle).collect(),
            unserved: plan.unserved.iter().map(|unserved| network.roads[unserved.road].line.clone()).collect(),
            rules_hash: plan.rules_hash.clone(),
            wait_factor: plan.wait_factor,
        }
    }

    pub fn fleet_at(&self, depot: &str) -> usize {
        self.vehicles.iter().filter(|vehicle| vehicle.depot == depot).count()
    }
}

impl RecordedVehicle {
    /// Which of the fleet's trucks it is, if any.
    pub fn truck(&self, config: &Config, fleet: &Fleet) -> Option<TruckId> {
        let method = self.steps.first().and_then(|step| config.method_named(&step.method));
        fleet.identify(&self.name, self.fleet_row.as_deref(), method)
    }
}

impl RecordedStep {
    pub fn treats(&self) -> bool {
        self.pass.is_some()
    }

    pub fn hops(&self) -> impl Iterator<Item = Hop> {
        hops(&self.line)
    }
}

/// The positions of two consecutive nodes.
pub type Hop = (Position, Position);

/// The same for both directions of a segment.
pub fn place((from, to): Hop) -> Hop {
    (from.min(to), from.max(to))
}

/// Each position on a line with the next.
pub fn hops(line: &[Position]) -> impl Iterator<Item = Hop> {
    line.windows(2).map(|pair| (pair[0], pair[1])).filter(|(from, to)| from != to)
}
