//! Whether the vehicles of each convoy drive together, and the pace that this sets for them.

use super::replay::{Company, Cycle, replay_in};
use super::streets::Streets;
use super::{Rule, Violation};
use crate::input::config::Config;
use crate::model::{Record, RecordedVehicle};

/// Takes the cycles as each vehicle would drive its own, and replays those of the convoys at the pace of the slowest.
pub fn keep_together(config: &Config, streets: &Streets, record: &Record, cycles: &mut [Cycle]) {
    for (name, members) in record.convoys() {
        let vehicles = || members.iter().map(|&member| &record.vehicles[member]);
        if !vehicles().all(|vehicle| way(vehicle).eq(way(&record.vehicles[members[0]]))) {
            cycles[members[0]].violations.push(Violation::new(Rule::ConvoySplits, name.to_owned()));
            continue;
        }
        let trucks = vehicles().filter_map(|vehicle| config.truck_of(vehicle, &streets.map.fleet));
        let size = streets.map.largest(trucks.map(|truck| streets.map.fleet.trucks[truck].size_class));
        let mut company = Company { size, pace: Vec::new() };
        for vehicle in vehicles() {
            company.pace = replay_in(config, streets, vehicle, &company).spans;
        }
        for &member in &members {
            cycles[member] = replay_in(config, streets, &record.vehicles[member], &company);
        }
    }
}

fn way(vehicle: &RecordedVehicle) -> impl Iterator<Item = impl PartialEq> {
    vehicle.steps.iter().flat_map(|step| step.hops().map(|hop| (step.shift, step.trip, hop)))
}
