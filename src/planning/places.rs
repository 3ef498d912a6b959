//! The network as the solver travels it: legal turns, their times, and the depots' doors.

use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;

use crate::config::VehicleRules;
use crate::decomposition::TreeDecomposition;
use crate::ids::{DepotId, Id, IdVec};
use crate::network::{LaneId, Network, PlanarGraph, RoadId, Turn, TurnGraph};
use crate::solver::problem::Service;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::travel::{PlaceId, Travel};

/// The turn graph's nodes are the first places. Each depot's exit and entrance follow.
pub struct Places<'a> {
    network: &'a Network,
    rules: &'a VehicleRules,
    turns: TurnGraph,
    /// Where each vertex of the planar graph comes in the dissection: its separator's depth, and its place in order.
    ranks: Vec<(u32, usize)>,
    /// The highest rank of any crossing on each road.
    crossed: IdVec<RoadId, (u32, usize)>,
}

fn place(state: NodeIndex) -> PlaceId {
    PlaceId::new(state.index())
}

impl<'a> Places<'a> {
    pub fn new(network: &'a Network, rules: &'a VehicleRules, planar: &PlanarGraph, tree: &TreeDecomposition) -> Self {
        let turns = TurnGraph::new(network);
        let dissection = tree.dissection();
        let mut ranks = vec![(0, 0); planar.positions.len()];
        dissection.order.iter().enumerate().for_each(|(at, &vertex)| ranks[vertex] = (dissection.level[vertex], at));
        let mut crossed = IdVec::filled((u32::MAX, 0), network.roads.len());
        for (roads, &rank) in planar.crossings.iter().zip(&ranks[planar.first_crossing()..]) {
            roads.iter().for_each(|&road| crossed[road] = rank.min(crossed[road]));
        }
        Self { network, rules, turns, ranks, crossed }
    }

    /// A depot's exit and entrance.
    pub fn doors(&self, depot: DepotId) -> (PlaceId, PlaceId) {
        let exit = self.turns.graph.node_count() + 2 * depot.index();
        (PlaceId::new(exit), PlaceId::new(exit + 1))
    }

    /// A number that is close for roads that are close.
    pub fn locality(&self, road: RoadId) -> usize {
        let road = &self.network.roads[road];
        self.ranks[road.from.index()].max(self.ranks[road.to.index()]).1
    }

    pub fn deadhead(&self, lane: LaneId) -> Ticks {
        Ticks::spent(self.rules.deadhead_speed.time_for(self.network.roads[lane.road()].length)).max(Ticks(1))
    }

    /// A kink takes no time, but a checker that goes by angles alone sees a U-turn there, so routes leave room for one.
    fn turning(&self, turn: Turn) -> Ticks {
        if turn == Turn::Ahead { Ticks::ZERO } else { Ticks::spent(self.rules.u_turn) }
    }

    pub fn travel(&self) -> Travel {
        let (network, graph) = (self.network, &self.turns.graph);
        let turn = |edge: petgraph::graph::EdgeReference<Turn>| {
            (
                place(edge.source()),
                place(edge.target()),
                self.turning(*edge.weight()) + self.deadhead(graph[edge.target()]),
            )
        };
        let mut links: Vec<_> = graph.edge_references().map(turn).collect();
        for (depot, &gate) in network.gates.entries() {
            let (exit, entrance) = self.doors(depot);
            for &lane in &network.vertices[gate].exits {
                if network.is_legal(lane) {
                    links.push((exit, place(TurnGraph::fresh(lane)), self.deadhead(lane)));
                }
                links.extend(self.turns.states(lane.reversed()).map(|state| (place(state), entrance, Ticks::ZERO)));
            }
        }
        let doors = std::iter::repeat_n(None, 2 * network.gates.len());
        let lanes: IdVec<PlaceId, _> = graph.node_weights().copied().map(Some).chain(doors).collect();
        // A separator's vertex cuts every drive that arrives at it, and a crossing every drive over its roads.
        let rank = |lane: LaneId| self.ranks[network.end(lane).index()].min(self.crossed[lane.road()]);
        let levels = lanes.iter().map(|lane| lane.map_or(u32::MAX, |lane| rank(lane).0)).collect();
        Travel::new(lanes, &links, &levels)
    }

    /// The legal ways to treat a run of lanes: several where it begins inside a restriction via ways.
    pub fn services(&self, lanes: &[LaneId]) -> impl Iterator<Item = Service> {
        let (graph, roads) = (&self.turns.graph, &self.network.roads);
        let length = |lane: &LaneId| roads[lane.road()].length;
        self.turns.states(lanes[0]).filter(|_| self.network.is_legal(lanes[0])).filter_map(move |entry| {
            let mut time = Ticks::spent(self.rules.treat_speed.time_for(lanes.iter().map(length).sum()));
            let mut state = entry;
            for &lane in &lanes[1..] {
                let turn = graph.edges(state).find(|turn| graph[turn.target()] == lane)?;
                time += self.turning(*turn.weight());
                state = turn.target();
            }
            let (lead, load) = (self.deadhead(lanes[0]), Load::spent(lanes.iter().map(length).sum()));
            Some(Service { entry: place(entry), lead, exit: place(state), time, load, lanes: lanes.to_vec() })
        })
    }
}
