//! Some methods' served roads, as the lower bound sees them.

use crate::input::config::Config;
use crate::model::ids::{ArcId, Id, IdVec, MethodId, PriorityId, RoadId};
use crate::model::units::Seconds;
use crate::model::{Depot, RoadMap};
use crate::network::{Network, Times};
use crate::solver::bound::{Demand, MOST_EXACT_ROADS, Relaxation, Road};

pub fn relax<'a>(
    config: &Config,
    waits: &'a IdVec<PriorityId, Vec<Seconds>>,
    map: &RoadMap,
    network: &Network,
    methods: &[MethodId],
    served: &IdVec<RoadId, bool>,
) -> Relaxation<'a> {
    let trucks = || methods.iter().flat_map(|&method| map.fleet.with_method(method));
    let times = Times::at_best(config, network, trucks());
    let is_usable =
        |depot: &Depot| config.vehicle.reload_anywhere || methods.iter().any(|own| depot.methods.contains(own));
    let usable = network.gates.entries().filter(|&(depot, _)| is_usable(&map.depots[depot]));
    // The share of the largest load that a metre of a road takes.
    let use_of_load = |method: MethodId, spread| {
        let reaches = map.fleet.with_method(method).map(|truck| truck.reach(&config.methods[method], spread));
        reaches.map(|reach| reach.map_or(0.0, |reach| 1.0 / reach.0)).fold(f64::INFINITY, f64::min)
    };
    let spreads = methods.iter().all(|&method| config.methods[method].spreads());
    // A valid plan may hand a road from one vehicle to another at any node, so a proof must allow that too.
    let node_by_node = network.roads.iter().map(|road| road.line.len() - 1).sum::<usize>() <= MOST_EXACT_ROADS;
    let mut relaxation = Relaxation {
        vertices: network.vertices.len(),
        roads: Vec::new(),
        turns: Vec::new(),
        roads_are_indivisible: node_by_node,
        demands: Vec::new(),
        depots: usable.map(|(_, gate)| gate.index()).collect(),
        load_time: Seconds(0.0),
        reload: config.vehicle.reload,
        always_loads: spreads && !config.vehicle.reload_anywhere,
        repeats: config.goal.repeats,
        longest_cycle: times.shift() * f64::from(config.vehicle.shifts_per_cycle),
    };
    // The relaxation's arcs with which each of the network's begins and ends.
    let mut hops = IdVec::<ArcId, [usize; 2]>::default();
    for (id, road) in network.roads.entries() {
        let duty = road.duty.filter(|duty| methods.contains(&duty.method) && served[id]);
        let needs: Vec<_> = if duty.is_some() {
            (1..=road.passes()).flat_map(|pass| network.needs(id, pass)).collect()
        } else {
            Vec::new()
        };
        let quickest =
            |need: &Vec<ArcId>| need.iter().map(|&arc| times.treating(arc)).fold(Seconds(f64::INFINITY), Seconds::min);
        let treating: Seconds = needs.iter().map(quickest).sum();
        let loads_a_metre = duty.map_or(0.0, |duty| use_of_load(duty.method, road.driving[0].spread));
        for (&arc, truck) in needs.iter().flatten().flat_map(|arc| trucks().map(move |truck| (arc, truck))) {
            let treating = Times::new(config, network, truck).treating(arc);
            relaxation.load_time = relaxation.load_time.max(treating * (1.0 / (loads_a_metre * road.length.0)));
        }
        let turning = |arc: ArcId| {
            let end = network.end(arc);
            let is_dead_end = network.vertices[end].exits.len() == 1 && !network.gates.contains(&end);
            let count = if is_dead_end && road.directions_needed() == 2 { road.passes() } else { 0 };
            times.turn(arc, arc.reversed()) * f64::from(count)
        };

        let shares: Vec<_> = if node_by_node {
            road.line.windows(2).map(|hop| hop[0].distance(hop[1]).0 / road.length.0).collect()
        } else {
            vec![1.0]
        };
        let [forward, backward] = id.arcs();
        let (mut from, first) = (road.from.index(), 2 * relaxation.roads.len());
        let last = first + 2 * (shares.len() - 1);
        hops.push([first, last]);
        hops.push([last + 1, first + 1]);
        let onward = (first..last).step_by(2).flat_map(|arc| [[arc, arc + 2], [arc + 3, arc + 1]]);
        relaxation.turns.extend(onward.map(|arcs| (arcs, Seconds(0.0))));
        for (index, &share) in shares.iter().enumerate() {
            let is_last = index + 1 == shares.len();
            let to = if is_last { road.to.index() } else { relaxation.add_vertex() };
            if let Some(duty) = duty {
                relaxation.demands.push(Demand {
                    road: relaxation.roads.len(),
                    needs: needs.iter().map(|need| id.arcs().map(|arc| need.contains(&arc))).collect(),
                    time: treating * share,
                    turning: turning(backward) * f64::from(index == 0) + turning(forward) * f64::from(is_last),
                    loads: loads_a_metre * road.length.0 * share * needs.len() as f64,
                    waits: &waits[duty.priority],
                    is_round_trip: road.directions_needed() == 2 && road.passes() == 1 && config.vehicle.same_vehicle,
                });
            }
            let times = id.arcs().map(|arc| times.admits(arc).then(|| times.quickest(arc) * share));
            relaxation.roads.push(Road { ends: [from, to], times });
            from = to;
        }
    }
    for from in network.arcs().filter(|&arc| times.admits(arc)) {
        let onward = network.vertices[network.end(from)].exits.iter().filter(|&&into| times.may_follow(from, into));
        relaxation.turns.extend(onward.map(|&into| ([hops[from][1], hops[into][0]], times.turn(from, into))));
    }
    relaxation
}
