//! The network as the solver travels it: legal turns, their times, and the depots' doors.

use petgraph::graph::{EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;

use super::kinds::Kinds;
use crate::decomposition::TreeDecomposition;
use crate::input::config::Config;
use crate::model::Lanes;
use crate::model::ids::{ArcId, DepotId, Id, IdVec, RoadId};
use crate::model::units::Seconds;
use crate::network::{Crossing, Network, PlanarGraph, Times, TurnGraph};
use crate::solver::MAX_SERVICES;
use crate::solver::problem::{Duty, Job, Pace, Service};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::travel::{PlaceId, Travel};

/// The turn graph's nodes are the first places. Each depot's exit and entrance follow.
pub struct Places<'a> {
    network: &'a Network,
    config: &'a Config,
    pub kinds: Kinds<'a>,
    /// Whether deadhead counts for a little more on roads that it had better avoid.
    pub has_aversions: bool,
    turns: TurnGraph,
    /// Of each vertex of the planar graph.
    ranks: Vec<Rank>,
    /// The highest rank of any crossing on each road.
    crossed: IdVec<RoadId, Rank>,
}

/// Where a vertex comes in the dissection.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// Of its separator.
    depth: u32,
    order: usize,
}

fn place(state: NodeIndex) -> PlaceId {
    PlaceId::new(state.index())
}

impl<'a> Places<'a> {
    pub fn new(
        config: &'a Config,
        network: &'a Network,
        kinds: Kinds<'a>,
        planar: &PlanarGraph,
        tree: &TreeDecomposition,
    ) -> Self {
        let turns = TurnGraph::new(network);
        let dissection = tree.dissection();
        let mut ranks = vec![Rank::default(); planar.positions.len()];
        for (at, &vertex) in dissection.order.iter().enumerate() {
            ranks[vertex] = Rank { depth: dissection.level[vertex], order: at };
        }
        let mut crossed = IdVec::filled(Rank { depth: u32::MAX, order: 0 }, network.roads.len());
        for (roads, &rank) in planar.crossings.iter().zip(&ranks[planar.first_crossing()..]) {
            for &road in roads.iter() {
                crossed[road] = rank.min(crossed[road]);
            }
        }
        Self { network, config, kinds, has_aversions: true, turns, ranks, crossed }
    }

    /// A depot's exit and entrance.
    pub fn doors(&self, depot: DepotId) -> (PlaceId, PlaceId) {
        let exit = self.turns.graph.node_count() + 2 * depot.index();
        (PlaceId::new(exit), PlaceId::new(exit + 1))
    }

    /// Where a vehicle is once it has driven an arc.
    pub fn after(&self, arc: ArcId) -> PlaceId {
        place(TurnGraph::fresh(arc))
    }

    /// A number that is close for roads that are close.
    pub fn locality(&self, road: RoadId) -> usize {
        let road = &self.network.roads[road];
        self.ranks[road.from.index()].max(self.ranks[road.to.index()]).order
    }

    fn deadhead(&self, times: Times, arc: ArcId) -> Ticks {
        let aversion = if self.has_aversions { times.aversion_to_road(arc) } else { Seconds(0.0) };
        Ticks::spent(times.deadhead(arc) + aversion).max(Ticks(1))
    }

    /// What a turn counts for, if these trucks may take it.
    fn turning(&self, times: Times, turn: EdgeReference<Crossing>) -> Option<Ticks> {
        let pair = [turn.source(), turn.target()].map(|state| self.turns.graph[state]);
        let drive = turn.weight().map_or(&pair[..], |median| &self.network.medians[median as usize]);
        let aversion = if self.has_aversions { times.aversion_to_turn(pair[0], pair[1]) } else { Seconds(0.0) };
        times.may_take_last_turn(drive).then(|| Ticks::spent(times.last_turn(drive) + aversion))
    }

    /// Quick to make, and quick to ask only about drives from and to the depots.
    pub fn travel(&self, times: Times) -> Travel {
        let (network, graph) = (self.network, &self.turns.graph);
        let turn = |edge: EdgeReference<Crossing>| {
            let time = self.turning(times, edge)? + self.deadhead(times, graph[edge.target()]);
            Some((place(edge.source()), place(edge.target()), time))
        };
        let mut links: Vec<_> = graph.edge_references().filter_map(turn).collect();
        for (depot, &gate) in network.gates.entries() {
            let (exit, entrance) = self.doors(depot);
            for &arc in &network.vertices[gate].exits {
                if times.admits(arc) {
                    links.push((exit, place(TurnGraph::fresh(arc)), self.deadhead(times, arc)));
                }
                links.extend(self.turns.states(arc.reversed()).map(|state| (place(state), entrance, Ticks::ZERO)));
            }
        }
        let doors = std::iter::repeat_n(None, 2 * network.gates.len());
        Travel::new(graph.node_weights().copied().map(Some).chain(doors).collect(), &links)
    }

    /// The depth of the highest separator that holds each place.
    pub fn levels(&self) -> IdVec<PlaceId, u32> {
        let (network, graph) = (self.network, &self.turns.graph);
        // A separator's vertex cuts every drive that arrives at it, and a crossing every drive over its roads.
        let rank = |arc: ArcId| self.ranks[network.end(arc).index()].min(self.crossed[arc.road()]);
        // A door joins the roads at its gate, so any lower rank would let it bridge the gate's separator.
        let doors = network.gates.iter().flat_map(|gate| [self.ranks[gate.index()]; 2]);
        graph.node_weights().copied().map(rank).chain(doors).map(|rank| rank.depth).collect()
    }

    /// One pass over a run of roads, or several side by side. Each need lists the ways along the run that meet it.
    pub fn job(&self, needs: &[Vec<&[ArcId]>], lanes: Lanes, run: &[ArcId]) -> Job {
        let duty = self.network.roads[run[0].road()].duty.expect("a run is of maintained roads");
        let services =
            |ways: &Vec<&[ArcId]>| ways.iter().flat_map(|arcs| self.services(arcs).take(MAX_SERVICES / 2)).collect();
        Job {
            duty: Duty {
                method: duty.method,
                priority: duty.priority,
                tied_depot: duty.depot,
                tie: duty.vehicle,
                followers: lanes.count - 1,
            },
            pass: lanes.first,
            two_sided: match (needs.len(), lanes.first) {
                (2, 1) => run.iter().map(|arc| Load::spent(self.network.roads[arc.road()].length)).sum(),
                _ => Load::ZERO,
            },
            bundle: run.iter().map(|arc| arc.road()).min().unwrap_or_default(),
            needs: needs.iter().map(services).collect(),
            ..Job::default()
        }
    }

    /// The legal ways to treat a run of arcs: several where it begins inside a restriction via ways or a median.
    pub fn services(&self, arcs: &[ArcId]) -> impl Iterator<Item = Service> {
        let graph = &self.turns.graph;
        self.turns.states(arcs[0]).filter_map(move |entry| {
            if !self.network.is_legal(arcs[0]) {
                return None;
            }
            let (mut state, mut turns) = (entry, Vec::new());
            for &arc in &arcs[1..] {
                let turn = graph.edges(state).find(|turn| graph[turn.target()] == arc)?;
                turns.push(turn);
                state = turn.target();
            }
            let paces = self.kinds.profiles.iter().map(|&times| self.pace(times, arcs, &turns)).collect();
            Some(Service {
                entry: place(entry),
                exit: place(state),
                paces,
                loads: self.loads(arcs),
                arcs: arcs.to_vec(),
            })
        })
    }

    /// Each road is rounded by itself, as in a pace, so that a route stays within its limits however it is cut into jobs.
    fn loads(&self, arcs: &[ArcId]) -> [Load; 2] {
        let (mut length, mut at_usual_width) = (Load::ZERO, Load::ZERO);
        for &arc in arcs {
            let (road, spread) = (&self.network.roads[arc.road()], self.network.driving(arc).spread);
            let Some(method) = road.duty.map(|duty| &self.config.methods[duty.method]) else { continue };
            length += Load::spent(road.length * if method.counts_driven { 1.0 } else { spread.lanes() });
            at_usual_width += Load::spent(road.length * (spread.width(method.spread).0 / method.spread.0));
        }
        [length, at_usual_width]
    }

    fn pace(&self, times: Times, arcs: &[ArcId], turns: &[EdgeReference<Crossing>]) -> Pace {
        match turns.iter().map(|&turn| self.turning(times, turn)).sum::<Option<Ticks>>() {
            Some(turning) if times.admits(arcs[0]) => Pace {
                lead: self.deadhead(times, arcs[0]),
                time: turning + arcs.iter().map(|&arc| Ticks::spent(times.treating(arc))).sum(),
            },
            _ => Pace { lead: Ticks::ZERO, time: Ticks::UNREACHABLE },
        }
    }
}
