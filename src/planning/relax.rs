//! One method's served roads, as the lower bound sees them.

use crate::attributes::RoadMap;
use crate::config::Config;
use crate::ids::{Id, IdVec, MethodId};
use crate::network::{Network, Road, RoadId};
use crate::solver::bound::{Demand, Relaxation};
use crate::units::{Metres, Seconds};

pub fn relax<'a>(
    config: &'a Config,
    map: &RoadMap,
    network: &Network,
    method: MethodId,
    served: &IdVec<RoadId, bool>,
) -> Relaxation<'a> {
    let (rules, capacity) = (&config.vehicle, config.methods[method].capacity);
    let fastest = if rules.treat_speed > rules.deadhead_speed { rules.treat_speed } else { rules.deadhead_speed };
    let ends = |road: &Road| [road.from.index(), road.to.index()];
    let demand = |(id, road): (RoadId, &Road)| {
        let duty = road.duty.filter(|duty| duty.method == method && served[id])?;
        let is_dead_end = |end| network.vertices[end].exits.len() == 1 && !network.gates.contains(&end);
        let turning =
            rules.u_turn * f64::from(road.passes_needed() == 2 && (is_dead_end(road.from) || is_dead_end(road.to)));
        Some(Demand {
            road: id.index(),
            time: rules.treat_speed.time_for(road.lane_length()),
            turning,
            load: road.lane_length(),
            waits: &config.priorities[duty.priority].waits,
            is_round_trip: road.passes_needed() == 2 && rules.same_vehicle,
        })
    };
    let usable = network.gates.entries().filter(|&(depot, _)| map.depots[depot].methods.contains(&method));
    Relaxation {
        vertices: network.vertices.len(),
        roads: network.roads.iter().map(|road| (ends(road), fastest.time_for(road.length))).collect(),
        demands: network.roads.entries().filter_map(demand).collect(),
        depots: usable.map(|(_, gate)| gate.index()).collect(),
        capacity,
        load_time: rules.treat_speed.time_for(capacity.unwrap_or(Metres(f64::INFINITY))),
        reload: capacity.map_or(Seconds(0.0), |_| rules.reload),
        longest_cycle: rules.shift * f64::from(rules.shifts_per_cycle),
    }
}
