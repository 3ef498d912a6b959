//! Turns a plan into its record, and answers what is asked of records.

use super::{Plan, Record, RecordedStep, RecordedVehicle, Step, Vehicle};
use crate::attributes::{Label, RoadMap};
use crate::config::Config;
use crate::network::Network;
use crate::units::Position;

impl Record {
    /// The plan as it will read once published.
    pub fn of(config: &Config, map: &RoadMap, network: &Network, plan: &Plan) -> Self {
        let step = |step: &Step| {
            let road = &network.roads[step.lane.road()];
            RecordedStep {
                shift: step.shift,
                trip: step.trip,
                treats: step.treats,
                priority: road.duty.map(|duty| config.priorities[duty.priority].name.clone()),
                road: road_title(&map.labels[road.label]),
                line: network.line(step.lane).collect(),
            }
        };
        let vehicle = |vehicle: &Vehicle| RecordedVehicle {
            name: vehicle.name.clone(),
            depot: map.depots[vehicle.depot].name.clone(),
            method: config.methods[vehicle.method].name.clone(),
            steps: vehicle.steps.iter().map(step).collect(),
        };
        Self {
            vehicles: plan.vehicles.iter().map(vehicle).collect(),
            unserved: plan.unserved.iter().map(|unserved| network.roads[unserved.road].line.clone()).collect(),
            rules_hash: plan.rules_hash.clone(),
        }
    }

    pub fn fleet_at(&self, depot: &str) -> usize {
        self.vehicles.iter().filter(|vehicle| vehicle.depot == depot).count()
    }
}

impl RecordedStep {
    pub fn hops(&self) -> impl Iterator<Item = Place> {
        hops(&self.line)
    }
}

/// The positions of two consecutive nodes.
pub type Place = (Position, Position);

/// The same for both directions of a segment.
pub fn place((from, to): Place) -> Place {
    (from.min(to), from.max(to))
}

/// Each position on a line with the next.
pub fn hops(line: &[Position]) -> impl Iterator<Item = Place> {
    line.windows(2).map(|pair| (pair[0], pair[1])).filter(|(from, to)| from != to)
}

/// What a message calls a road.
pub fn road_title(label: &Label) -> String {
    title_of(label.number.as_deref(), label.name.as_deref())
}

pub(super) fn title_of(number: Option<&str>, name: Option<&str>) -> String {
    match (number, name) {
        (Some(number), Some(name)) => format!("road {number} ({name})"),
        (Some(number), None) => format!("road {number}"),
        (None, Some(name)) => name.to_owned(),
        (None, None) => "an unnamed road".to_owned(),
    }
}
