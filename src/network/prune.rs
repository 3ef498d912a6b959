//! Finds the unmaintained roads that no route can need.

use petgraph::algo::dijkstra;

use super::{Access, LaneId, Network, RoadId, Turn, TurnGraph, VertexId};
use crate::config::VehicleRules;
use crate::ids::IdVec;
use crate::units::Seconds;

/// For each lane, the quickest drive from any depot to its end, and the quickest through it back to any.
pub struct Reach {
    out: IdVec<LaneId, Option<Seconds>>,
    round_trip: IdVec<LaneId, Option<Seconds>>,
}

impl Reach {
    pub fn new(network: &Network, rules: &VehicleRules) -> Self {
        let turns = TurnGraph::new(network).graph;
        let speed = rules.top_speed();
        let drive = |lane: LaneId| speed.time_for(network.roads[lane.road()].length).0;
        let mut timed = turns.map(
            |_, _| (),
            |turn, &round| {
                drive(turns[turns.raw_edges()[turn.index()].target()])
                    + f64::from(round == Turn::Round) * rules.u_turn.0
            },
        );
        let (leaving, arriving) = (timed.add_node(()), timed.add_node(()));
        let is_gate = marked(network, network.gates.iter().copied());
        for lane in network.lanes().filter(|&lane| is_gate[network.start(lane)]) {
            timed.add_edge(leaving, TurnGraph::fresh(lane), drive(lane));
        }
        for state in turns.node_indices().filter(|&state| is_gate[network.end(turns[state])]) {
            timed.add_edge(state, arriving, 0.0);
        }
        let out = dijkstra(&timed, leaving, None, |edge| *edge.weight());
        timed.reverse();
        let home = dijkstra(&timed, arriving, None, |edge| *edge.weight());

        let none = IdVec::filled(None, 2 * network.roads.len());
        let mut reach = Self { out: none.clone(), round_trip: none };
        let lower = |best: &mut Option<Seconds>, time: f64| *best = Some(Seconds(best.map_or(time, |b| b.0.min(time))));
        for state in turns.node_indices() {
            let Some(&there) = out.get(&state) else { continue };
            lower(&mut reach.out[turns[state]], there);
            if let Some(back) = home.get(&state) {
                lower(&mut reach.round_trip[turns[state]], there + back);
            }
        }
        reach
    }

    pub fn access(&self, network: &Network, road: RoadId) -> Access {
        let toured = road.lanes().iter().filter(|&&lane| self.round_trip[lane].is_some()).count();
        if toured >= network.roads[road].passes_needed().max(1) as usize {
            Access::Connected
        } else if road.lanes().iter().any(|&lane| self.out[lane].is_some()) {
            Access::NoWayBack
        } else {
            Access::CutOff
        }
    }
}

/// Every maintained road, and the others that are within a shift's drive and lead somewhere.
pub fn needed_roads(network: &Network, reach: &Reach, rules: &VehicleRules) -> IdVec<RoadId, bool> {
    let in_reach = |lane: &LaneId| reach.round_trip[*lane].is_some_and(|time| time <= rules.shift);
    let mut needed: IdVec<RoadId, bool> =
        network.roads.entries().map(|(id, road)| road.duty.is_some() || id.lanes().iter().any(in_reach)).collect();

    let is_gate = marked(network, network.gates.iter().copied());
    let turns = network.banned.iter().flat_map(|run| &run[1..]);
    let is_restricted = marked(network, turns.map(|&lane| network.start(lane)));
    let mut tips: Vec<_> = network.vertices.ids().collect();
    while let Some(tip) = tips.pop() {
        let (mut street, mut at) = (Vec::new(), tip);
        let left = |at: VertexId, street: &[RoadId]| -> Vec<LaneId> {
            let exits = network.vertices[at].exits.iter().copied();
            exits.filter(|lane| needed[lane.road()] && !street.contains(&lane.road())).collect()
        };
        while let [lane] = left(at, &street)[..] {
            let at_junction = at != tip && network.vertices[at].junction;
            if at_junction || is_gate[at] || network.roads[lane.road()].duty.is_some() {
                break;
            }
            street.push(lane.road());
            at = network.end(lane);
        }
        // A dead end is of no use where a vehicle may turn round at its mouth, unless turning in it evades a ban.
        let mouth = &network.vertices[at];
        let bars_u_turns = mouth.exits.iter().any(|exit| network.roads[exit.road()].bars_u_turns);
        if !street.is_empty() && !is_restricted[at] && !bars_u_turns && (mouth.junction || !is_gate[at]) {
            street.into_iter().for_each(|road| needed[road] = false);
            tips.push(at);
        }
    }
    needed
}

fn marked(network: &Network, vertices: impl Iterator<Item = VertexId>) -> IdVec<VertexId, bool> {
    let mut marks = IdVec::filled(false, network.vertices.len());
    vertices.for_each(|vertex| marks[vertex] = true);
    marks
}
