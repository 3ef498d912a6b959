//! Replays a plan on the map, OSM node by OSM node, and lists each rule that it breaks.

mod clock;
mod convoys;
mod coverage;
mod median;
mod omissions;
mod replay;
mod streets;
mod trace;
mod violation;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::replay::{Cycle, replay};
use self::streets::Streets;
pub use self::violation::{Rule, Violation};
use crate::input::config::Config;
use crate::model::ids::{IdVec, TruckId};
use crate::model::units::Seconds;
use crate::model::{Record, RoadMap, VehicleRules};
use crate::network::Network;

/// Every rule that the plan breaks.
pub fn faults(config: &Config, map: &RoadMap, network: &Network, record: &Record) -> Vec<Violation> {
    let streets = Streets::new(map, network);
    [broken_rules(config, &streets, record), omissions::check(config, &streets, record)].concat()
}

/// Every rule that the plan breaks, but one: whether a vehicle could have treated a road that it lists as unserved.
pub fn faults_in_routes(config: &Config, map: &RoadMap, network: &Network, record: &Record) -> Vec<Violation> {
    broken_rules(config, &Streets::new(map, network), record)
}

/// For each vehicle of an earlier plan, the first thing in its drive that the map or the rules of the road now forbid.
pub fn illegal_drives(config: &Config, map: &RoadMap, network: &Network, record: &Record) -> Vec<Violation> {
    use Rule::*;
    let streets = Streets::new(map, network);
    let first_fault = |Cycle { violations, .. }| {
        // A route on roads that were merely redrawn cannot be followed to its depot.
        let is_followed = violations.iter().all(|violation| !matches!(violation.rule, OffRoad | Gap));
        violations.into_iter().find(|violation| match violation.rule {
            Closed | TooLarge | ShortCut | WrongWay | Barrier | Restriction | UTurn => true,
            DepotReturn => is_followed,
            _ => false,
        })
    };
    cycles(config, &streets, record).into_iter().filter_map(first_fault).collect()
}

/// How long each vehicle's cycle takes.
pub fn cycle_times(config: &Config, map: &RoadMap, network: &Network, record: &Record) -> Vec<Seconds> {
    cycles(config, &Streets::new(map, network), record).iter().map(|cycle| cycle.length).collect()
}

fn cycles(config: &Config, streets: &Streets, record: &Record) -> Vec<Cycle> {
    let mut cycles: Vec<_> = record.vehicles.par_iter().map(|vehicle| replay(config, streets, vehicle)).collect();
    convoys::keep_together(config, streets, record, &mut cycles);
    cycles
}

fn broken_rules(config: &Config, streets: &Streets, record: &Record) -> Vec<Violation> {
    let mut cycles = cycles(config, streets, record);
    let mut violations: Vec<_> = cycles.iter_mut().flat_map(|cycle| cycle.violations.drain(..)).collect();
    for depot in streets.map.depots.iter() {
        let housed = record.fleet_at(&depot.name);
        if let Some(room) = depot.max_vehicles.filter(|&room| housed > room as usize) {
            let detail = format!("{} has {housed} vehicles and room for {room}", depot.name);
            violations.push(Violation::new(Rule::DepotRoom, detail));
        }
    }
    for (id, used) in trucks_used(config, streets.map, record).entries() {
        let truck = &streets.map.fleet.trucks[id];
        if let Some(count) = truck.count.filter(|count| used > count) {
            let name = truck.title();
            violations.push(Violation::new(Rule::FleetSize, format!("{used} of {name}, where {count} may work")));
        }
    }
    let mut names = FxHashMap::default();
    for vehicle in &record.vehicles {
        if let Some(other) = names.insert(streets.map.fleet.identity(&vehicle.name), &vehicle.name) {
            violations.push(Violation::new(Rule::Namesake, format!("as {other} too")).by(&vehicle.name));
        }
        if streets.map.fleet.is_beyond_count(&vehicle.name) {
            violations.push(Violation::new(Rule::UnknownName, "its row has fewer trucks".to_owned()).by(&vehicle.name));
        }
    }
    violations.extend(coverage::check(config, streets, record, &cycles));
    violations
}

fn trucks_used(config: &Config, map: &RoadMap, record: &Record) -> IdVec<TruckId, u32> {
    let mut used = IdVec::filled(0, map.fleet.trucks.len());
    for truck in record.vehicles.iter().filter_map(|vehicle| config.truck_of(vehicle, &map.fleet)) {
        used[truck] += 1;
    }
    used
}

/// What a plan for a given fleet says that its waits are multiplied by.
fn wait_factor(config: &Config, record: &Record) -> f64 {
    record.wait_factor.filter(|_| config.goal.minimises_waits).unwrap_or(1.0)
}

/// Allows for the order in which floating-point numbers were added, and nothing more.
fn exceeds(value: f64, limit: f64) -> bool {
    value > limit * (1.0 + 1e-9)
}

/// What a message about a time adds where the margin is part of it.
fn with_margin(rules: &VehicleRules) -> &'static str {
    if rules.margin > 1.0 { ", with the margin" } else { "" }
}
