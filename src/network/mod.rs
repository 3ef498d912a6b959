//! Stage 3: the map contracted to a planar graph of roads.

mod chains;
mod gates;
mod graph;
mod planar;
mod prune;
#[cfg(test)]
pub mod sketch;
mod turns;

pub use graph::*;
pub use planar::*;
pub use turns::TurnGraph;

use crate::attributes::{NodeId, RoadMap};
use crate::config::Config;
use crate::error::{Diagnostic, Error};
use crate::ids::IdVec;
use chains::Contractor;

/// Contracts the map, seats the depots on it and drops the roads that no route can need.
pub fn contract(config: &Config, map: &RoadMap) -> Result<(Network, Vec<Diagnostic>), Error> {
    let contractor = Contractor::new(map, config.fairness.keeps_left);
    let everything = IdVec::filled(true, map.segments.len());
    let (gates, warnings) = gates::snap(config, map, &contractor.contract(&everything, &[], &[]))?;

    let whole = contractor.contract(&everything, &gates, &[]);
    let reach = prune::Reach::new(&whole.network, &config.vehicle);
    let needed = prune::needed_roads(&whole.network, &reach, &config.vehicle);
    let kept = whole.lanes.iter().map(|lane| lane.is_some_and(|lane| needed[lane.road()])).collect();

    let mut lean = contractor.contract(&kept, &gates, &load_cuts(config, map, &whole));
    for (before, after) in whole.lanes.iter().zip(lean.lanes.iter()) {
        if let (Some(before), Some(after)) = (before, after) {
            lean.network.roads[after.road()].access = reach.access(&whole.network, before.road());
        }
    }
    Ok((lean.network, warnings))
}

/// The nodes at which roads too long for one load are cut, into pieces small enough to fill loads well.
fn load_cuts(config: &Config, map: &RoadMap, whole: &chains::Contraction) -> Vec<NodeId> {
    const PIECES_PER_LOAD: f64 = 4.0;
    let mut cuts = Vec::new();
    for (id, road) in whole.network.roads.entries() {
        let capacity = road.duty.and_then(|duty| config.methods[duty.method].capacity);
        let Some(capacity) = capacity.filter(|&capacity| road.lane_length() > capacity) else { continue };
        let longest = capacity.0 / f64::from(road.passes_needed()) / PIECES_PER_LOAD;
        let mut piece = 0.0;
        for hop in whole.nodes[id].windows(2) {
            let length = map.nodes[hop[0]].position.distance(map.nodes[hop[1]].position).0;
            if piece + length > longest {
                cuts.push(hop[0]);
                piece = 0.0;
            }
            piece += length;
        }
    }
    cuts
}
