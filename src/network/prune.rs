//! Finds the unmaintained roads that no route can need.

use petgraph::algo::dijkstra;
use petgraph::graph::EdgeIndex;

use super::{Access, Network, Times, TurnGraph};
use crate::model::SizeSet;
use crate::model::ids::{ArcId, IdVec, RoadId, VertexId};
use crate::model::units::Seconds;

/// For each arc, the quickest drive from any depot to its end, and the quickest through it back to any.
pub struct Reach {
    out: IdVec<ArcId, Option<Seconds>>,
    round_trip: IdVec<ArcId, Option<Seconds>>,
}

impl Reach {
    pub fn new(network: &Network, times: Times) -> Self {
        let turns = TurnGraph::new(network).graph;
        let drive = |arc: ArcId| times.quickest(arc).0;
        let link = |edge: EdgeIndex, _: &_| {
            let edge = &turns.raw_edges()[edge.index()];
            let (from, into) = (turns[edge.source()], turns[edge.target()]);
            times.turn(from, into).0 + drive(into)
        };
        let mut timed = turns.map(|_, _| (), link);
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
        if toured >= network.roads[road].directions_needed().max(1) as usize {
            Access::Connected
        } else if road.arcs().iter().any(|&arc| self.out[arc].is_some()) {
            Access::NoWayBack
        } else {
            Access::CutOff
        }
    }
}

/// Every maintained road, and the others that are within a shift's drive and lead somewhere.
pub fn needed_roads(network: &Network, reach: &Reach, times: Times) -> IdVec<RoadId, bool> {
    let in_reach = |arc: &ArcId| reach.round_trip[*arc].is_some_and(|time| time <= times.shift());
    let mut needed: IdVec<RoadId, bool> =
        network.roads.entries().map(|(id, road)| road.duty.is_some() || id.arcs().iter().any(in_reach)).collect();

    let is_gate = marked(network, network.gates.iter().copied());
    let turns = network.banned.iter().chain(&network.medians).flat_map(|run| &run[1..]);
    let is_restricted = marked(network, turns.map(|&arc| network.start(arc)));
    let mut tips: Vec<_> = network.vertices.ids().collect();
    while let Some(tip) = tips.pop() {
        let (mut street, mut at) = (Vec::new(), tip);
        let left = |at: VertexId, street: &[ArcId]| -> Vec<ArcId> {
            let exits = network.vertices[at].exits.iter().copied();
            exits.filter(|arc| needed[arc.road()] && !street.contains(&arc.reversed())).collect()
        };
        while let [arc] = left(at, &street)[..] {
            let at_junction = at != tip && network.vertices[at].junction;
            if at_junction || is_gate[at] || network.roads[arc.road()].duty.is_some() {
                break;
            }
            street.push(arc);
            at = network.end(arc);
        }
        // Turning in a dead end can evade a ban, or a turn at its mouth that is slow or barred.
        let is_useless =
            || !is_restricted[at] && detour(network, times, &street) >= slowest_turn(network, times, at, &needed);
        if !street.is_empty() && (network.vertices[at].junction || !is_gate[at]) && is_useless() {
            for arc in street {
                needed[arc.road()] = false;
            }
            tips.push(at);
        }
    }
    needed
}

/// The least time that it takes to drive into a street, given from its tip to its mouth, and to turn round in it.
fn detour(network: &Network, times: Times, street: &[ArcId]) -> Seconds {
    let (mut driven, mut least) = (Seconds(0.0), Seconds(f64::INFINITY));
    for &outward in street.iter().rev() {
        driven += times.quickest(outward) + times.quickest(outward.reversed());
        if network.may_follow(outward.reversed(), outward, SizeSet::ALL) {
            least = least.min(driven + times.turn(outward.reversed(), outward));
        }
    }
    least
}

/// Between the roads that are still needed at a vertex. Infinite if a turn is barred for being a U-turn.
fn slowest_turn(network: &Network, times: Times, at: VertexId, needed: &IdVec<RoadId, bool>) -> Seconds {
    let exits = network.vertices[at].exits.iter().copied().filter(|exit| needed[exit.road()]);
    let mut slowest = Seconds(0.0);
    for from in exits.clone().map(ArcId::reversed).filter(|&from| network.is_legal(from)) {
        if network.roads[from.road()].bars_u_turns {
            return Seconds(f64::INFINITY);
        }
        slowest = exits.clone().map(|into| times.turn(from, into)).fold(slowest, Seconds::max);
    }
    slowest
}

fn marked(network: &Network, vertices: impl Iterator<Item = VertexId>) -> IdVec<VertexId, bool> {
    let mut marks = IdVec::filled(false, network.vertices.len());
    for vertex in vertices {
        marks[vertex] = true;
    }
    marks
}
