//! Finds the unmaintained roads that no route can need.

use petgraph::algo::dijkstra;

use super::{Access, Network, Times, TurnGraph};
use crate::ids::{ArcId, IdVec, RoadId, VertexId};
use crate::units::Seconds;

/// For each arc, the quickest drive from any depot to its end, and the quickest through it back to any.
pub struct Reach {
    out: IdVec<ArcId, Option<Seconds>>,
    round_trip: IdVec<ArcId, Option<Seconds>>,
}

impl Reach {
    pub fn new(network: &Network, times: Times) -> Self {
        let turns = TurnGraph::new(network).graph;
        let drive = |arc: ArcId| times.at_top_speed(network.roads[arc.road()].length).0;
        let mut timed = turns
            .map(|_, _| (), |edge, &turn| drive(turns[turns.raw_edges()[edge.index()].target()]) + times.turn(turn).0);
        let (leaving, arriving) = (timed.add_node(()), timed.add_node(()));
        let is_gate = marked(network, network.gates.iter().copied());
        for arc in network.arcs().filter(|&arc| is_gate[network.start(arc)]) {
            timed.add_edge(leaving, TurnGraph::fresh(arc), drive(arc));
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
        let toured = road.arcs().iter().filter(|&&arc| self.round_trip[arc].is_some()).count();
        if toured >= network.roads[road].passes_needed().max(1) as usize {
            Access::Connected
        } else if road.arcs().iter().any(|&arc| self.out[arc].is_some()) {
            Access::NoWayBack
        } else {
            Access::CutOff
        }
    }
}

/// Every maintained road, and the others that are within a shift's drive and lead somewhere.
pub fn needed_roads(network: &Network, reach: &Reach, shift: Seconds) -> IdVec<RoadId, bool> {
    let in_reach = |arc: &ArcId| reach.round_trip[*arc].is_some_and(|time| time <= shift);
    let mut needed: IdVec<RoadId, bool> =
        network.roads.entries().map(|(id, road)| road.duty.is_some() || id.arcs().iter().any(in_reach)).collect();

    let is_gate = marked(network, network.gates.iter().copied());
    let turns = network.banned.iter().flat_map(|run| &run[1..]);
    let is_restricted = marked(network, turns.map(|&arc| network.start(arc)));
    let mut tips: Vec<_> = network.vertices.ids().collect();
    while let Some(tip) = tips.pop() {
        let (mut street, mut at) = (Vec::new(), tip);
        let left = |at: VertexId, street: &[RoadId]| -> Vec<ArcId> {
            let exits = network.vertices[at].exits.iter().copied();
            exits.filter(|arc| needed[arc.road()] && !street.contains(&arc.road())).collect()
        };
        while let [arc] = left(at, &street)[..] {
            let at_junction = at != tip && network.vertices[at].junction;
            if at_junction || is_gate[at] || network.roads[arc.road()].duty.is_some() {
                break;
            }
            street.push(arc.road());
            at = network.end(arc);
        }
        // A dead end is of no use where a vehicle may turn round at its mouth, unless turning in it evades a ban.
        let mouth = &network.vertices[at];
        let bars_u_turns = mouth.exits.iter().any(|exit| network.roads[exit.road()].bars_u_turns);
        if !street.is_empty() && !is_restricted[at] && !bars_u_turns && (mouth.junction || !is_gate[at]) {
            for road in street {
                needed[road] = false;
            }
            tips.push(at);
        }
    }
    needed
}

fn marked(network: &Network, vertices: impl Iterator<Item = VertexId>) -> IdVec<VertexId, bool> {
    let mut marks = IdVec::filled(false, network.vertices.len());
    for vertex in vertices {
        marks[vertex] = true;
    }
    marks
}
