//! One method's served roads, as the lower bound sees them.

use crate::attributes::RoadMap;
use crate::config::Config;
use crate::ids::{Id, IdVec, MethodId, RoadId, VertexId};
use crate::network::{Network, Times, Turn};
use crate::solver::bound::{Demand, MOST_EXACT_ROADS, Relaxation};
use crate::units::{Metres, Seconds};

pub fn relax<'a>(
    config: &'a Config,
    map: &RoadMap,
    network: &Network,
    method: MethodId,
    served: &IdVec<RoadId, bool>,
) -> Relaxation<'a> {
    let (rules, times) = (&config.vehicle, Times::new(config, network));
    let capacity = config.methods[method].capacity;
    let usable = network.gates.entries().filter(|&(depot, _)| map.depots[depot].methods.contains(&method));
    // A valid plan may hand a road from one vehicle to another at any node, so a proof must allow that too.
    let node_by_node = network.roads.iter().map(|road| road.line.len() - 1).sum::<usize>() <= MOST_EXACT_ROADS;
    let mut relaxation = Relaxation {
        vertices: network.vertices.len(),
        roads: Vec::new(),
        roads_are_indivisible: node_by_node,
        demands: Vec::new(),
        depots: usable.map(|(_, gate)| gate.index()).collect(),
        capacity,
        load_time: times.treating_length(capacity.unwrap_or(Metres(f64::INFINITY))),
        reload: times.loading(method),
        longest_cycle: times.shift() * f64::from(rules.shifts_per_cycle),
    };
    let is_dead_end = |end: VertexId| network.vertices[end].exits.len() == 1 && !network.gates.contains(&end);
    for (id, road) in network.roads.entries() {
        let lengths: Vec<_> = if node_by_node {
            road.line.windows(2).map(|hop| hop[0].distance(hop[1])).collect()
        } else {
            vec![road.length]
        };
        let mut from = road.from.index();
        for (index, &length) in lengths.iter().enumerate() {
            let is_last = index + 1 == lengths.len();
            let to = if is_last { road.to.index() } else { relaxation.add_vertex() };
            if let Some(duty) = road.duty
                && duty.method == method
                && served[id]
            {
                let passes = road.passes_needed();
                let turns_round =
                    passes == 2 && (index == 0 && is_dead_end(road.from) || is_last && is_dead_end(road.to));
                let load = length * f64::from(passes);
                relaxation.demands.push(Demand {
                    road: relaxation.roads.len(),
                    time: times.treating_length(load),
                    turning: if turns_round { times.turn(Turn::Round) } else { Seconds(0.0) },
                    load,
                    waits: &config.priorities[duty.priority].waits,
                    is_round_trip: passes == 2 && rules.same_vehicle,
                });
            }
            relaxation.roads.push(([from, to], times.at_top_speed(length)));
            from = to;
        }
    }
    relaxation
}
