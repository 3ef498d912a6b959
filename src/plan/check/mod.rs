//! Replays a plan on the map, OSM node by OSM node, and lists each rule that it breaks.

mod coverage;
mod replay;
mod streets;
mod trace;
mod violation;

use rayon::prelude::*;

use self::replay::replay;
use self::streets::Streets;
pub use self::violation::{Rule, Violation};
use super::Record;
use crate::attributes::{NodeId, RoadMap};
use crate::config::Config;
use crate::ids::{DepotId, IdVec};

/// Every rule that the plan breaks, but one: whether a vehicle could have treated a road that it lists as unserved.
///
/// `gates` holds the node at which each depot's vehicles join the road.
pub fn check(config: &Config, map: &RoadMap, gates: &IdVec<DepotId, NodeId>, record: &Record) -> Vec<Violation> {
    let streets = Streets::new(map);
    let mut cycles: Vec<_> =
        record.vehicles.par_iter().map(|vehicle| replay(config, &streets, gates, vehicle)).collect();
    let mut violations: Vec<_> = cycles.iter_mut().flat_map(|cycle| cycle.violations.drain(..)).collect();
    for depot in map.depots.iter() {
        let housed = record.fleet_at(&depot.name);
        if let Some(room) = depot.max_vehicles.filter(|&room| housed > room as usize) {
            let detail = format!("{} has {housed} vehicles and room for {room}", depot.name);
            violations.push(Violation::new(Rule::DepotRoom, detail));
        }
    }
    violations.extend(coverage::check(config, &streets, record, &cycles));
    violations
}

/// Allows for the order in which floating-point numbers were added, and nothing more.
fn exceeds(value: f64, limit: f64) -> bool {
    value > limit * (1.0 + 1e-9)
}
