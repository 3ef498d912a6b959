//! Stage 3: the map contracted to a planar graph of roads.

mod chains;
#[cfg(test)]
mod complaint_tests;
mod gates;
mod graph;
mod medians;
mod planar;
mod prune;
mod restricted;
#[cfg(test)]
pub mod sketch;
mod times;
mod turns;

use chains::Contractor;
pub use graph::*;
pub use planar::*;
pub use times::Times;
pub use turns::{Crossing, TurnGraph};

use crate::input::config::Config;
use crate::model::{Diagnostic, Error, NodeId, Passage, RoadMap};

/// Contracts the map, seats the depots on it and drops the roads that no route can need.
pub fn contract(config: &Config, map: &RoadMap) -> Result<(Network, Vec<Diagnostic>), Error> {
    let mut contractor = Contractor::new(map, config.fairness.keeps_left);
    let (gates, mut warnings) = gates::snap(config, map, &contractor.contract(&[], &[]).network)?;

    let mut whole = contractor.contract(&gates, &[]);
    let mut opened = Vec::new();
    if whole.network.roads.iter().any(|road| road.passage.contains(&Passage::Restricted)) {
        let needed = restricted::needed(config, map, &whole.network);
        warnings.extend(restricted::warning(config, map, &whole.network, &needed));
        contractor.opened = whole.spread(&needed);
        opened.extend(map.segments.ids().filter(|&segment| contractor.opened[segment]));
        whole = contractor.contract(&gates, &[]);
    }
    let times = Times::at_best(config, &whole.network, map.fleet.trucks.iter());
    let reach = prune::Reach::new(&whole.network, times);
    contractor.kept = whole.spread(&prune::needed_roads(&whole.network, &reach, times));

    let cuts = [&load_cuts(config, map, &whole.network)[..], &map.cuts].concat();
    let mut lean = contractor.contract(&gates, &cuts);
    lean.network.opened = opened;
    for (before, after) in whole.arcs.iter().zip(lean.arcs.iter()) {
        if let (Some(before), Some(after)) = (before, after) {
            lean.network.roads[after.road()].access = reach.access(&whole.network, before.road());
        }
    }
    Ok((lean.network, warnings))
}

/// Every road of the map, whether or not a route could need it.
pub fn whole(config: &Config, map: &RoadMap) -> Network {
    Contractor::new(map, config.fairness.keeps_left).contract(&[], &[]).network
}

/// The depots that cannot be seated. Unlike [`contract`], it needs no value of the config to be sound.
pub fn misplaced_depots(config: &Config, map: &RoadMap) -> Vec<Diagnostic> {
    let Err(Error::Input(problems)) = gates::snap(config, map, &whole(config, map)) else { return Vec::new() };
    problems.into_iter().filter(|problem| problem.file == config.input.depots).collect()
}

/// The nodes at which roads too long for the smallest load are cut, into pieces small enough to fill loads well.
fn load_cuts(config: &Config, map: &RoadMap, whole: &Network) -> Vec<NodeId> {
    const PIECES_PER_LOAD: f64 = 4.0;
    let mut cuts = Vec::new();
    for road in whole.roads.iter() {
        let Some(duty) = road.duty else { continue };
        let (method, spread) = (&config.methods[duty.method], road.driving[0].spread);
        let reaches = map.fleet.with_method(duty.method).filter_map(|truck| truck.reach(method, spread));
        let capacity = reaches.min_by_key(|reach| reach.millimetres());
        let Some(capacity) = capacity.filter(|&capacity| road.pass_length() > capacity) else { continue };
        let longest = capacity.0 / f64::from(road.directions_needed()) / PIECES_PER_LOAD;
        let mut piece = 0.0;
        for hop in road.nodes.windows(2) {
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
