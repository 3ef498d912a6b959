//! Finds the restricted roads without which some maintained road cannot be reached and left.
//!
//! This is the shortest-path heuristic for Steiner trees (Takahashi and Matsuyama), in which only restricted road has a
//! length. A road that has been opened is free from then on, so that no second way is opened beside it as a short cut.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use petgraph::Direction::{self, Incoming, Outgoing};
use petgraph::graph::NodeIndex;

use super::{Network, TurnGraph};
use crate::input::config::Config;
use crate::model::ids::{ArcId, IdVec, RoadId, VertexId};
use crate::model::units::Metres;
use crate::model::{Depot, Diagnostic, Passage, RoadMap, SizeSet, WarningKind};

/// Which roads to open, in a network where every restricted road may still be driven.
pub fn needed(config: &Config, map: &RoadMap, network: &Network) -> IdVec<RoadId, bool> {
    let mut opener = Opener {
        network,
        turns: TurnGraph::new(network),
        opened: IdVec::filled(false, network.roads.len()),
        size: SizeSet::ALL,
    };
    // Roads that the same depots and trucks may serve are reached together.
    let mut groups = BTreeMap::<_, Vec<RoadId>>::new();
    for (id, road) in network.roads.entries() {
        if let Some(duty) = road.duty
            && !road.is_too_small(SizeSet::ALL)
        {
            groups.entry((duty.method, duty.depot, duty.vehicle)).or_default().push(id);
        }
    }
    for ((method, tie, vehicle), mut roads) in groups {
        let depots = map.depots.entries();
        // A store is of use only to a vehicle that reaches it from its home.
        let may_start = |depot: &Depot| match config.vehicle.reload_anywhere {
            true => depot.max_vehicles != Some(0),
            false => depot.methods.contains(&method),
        };
        let usable = depots.filter(|(id, depot)| may_start(depot) && tie.is_none_or(|tie| tie == *id));
        let gates: Vec<_> = usable.map(|(id, _)| network.gates[id]).collect();
        let trucks = map.fleet.available().filter(|(id, truck)| {
            truck.methods.contains(&method) && vehicle.is_none_or(|tie| map.fleet.honours(*id, tie))
        });
        let sizes: BTreeSet<_> = trucks.map(|(_, truck)| truck.size_class).collect();
        // Nothing is opened for a road that some truck reaches without it.
        for may_open in [false, true].into_iter().skip(usize::from(sizes.len() == 1)) {
            for &size in &sizes {
                opener.size = size;
                opener.connect(&gates, &mut roads, may_open);
            }
        }
    }
    opener.opened
}

pub fn warning(config: &Config, map: &RoadMap, network: &Network, opened: &IdVec<RoadId, bool>) -> Option<Diagnostic> {
    let roads = network.roads.entries().filter(|(id, _)| opened[*id]).map(|(_, road)| road);
    let longest = roads.clone().max_by(|a, b| a.length.0.total_cmp(&b.length.0))?;
    let (length, place) = (roads.map(|road| road.length).sum::<Metres>(), longest.line[longest.line.len() / 2]);
    let message = format!(
        "{:.2} km of restricted road may be driven, as the only way to a maintained road, such as {} {}",
        length.km(),
        map.labels[longest.label].phrase(),
        map.villages.whereabouts(place)
    );
    let warning = Diagnostic::new(&config.input.map, message, "Check that your vehicles are allowed there.");
    Some(warning.of_kind(WarningKind::Restricted).concerning(length).at_place(place))
}

struct Opener<'a> {
    network: &'a Network,
    turns: TurnGraph,
    opened: IdVec<RoadId, bool>,
    /// Of the truck in question.
    size: SizeSet,
}

/// For each node of the turn graph, the least restricted road on the way from the depots, or to them.
struct Tree {
    direction: Direction,
    /// In millimetres, without the node's own road.
    tolls: Vec<u64>,
    parents: Vec<Option<NodeIndex>>,
}

const UNREACHED: u64 = u64::MAX;

impl Opener<'_> {
    /// Leaves in `roads` those that it has not connected.
    fn connect(&mut self, gates: &[VertexId], roads: &mut Vec<RoadId>, may_open: bool) {
        let (network, size) = (self.network, self.size);
        let exits = || gates.iter().flat_map(|&gate| network.vertices[gate].exits.iter().copied());
        let mut out = self.tree(Outgoing, exits().filter(|&arc| network.admits(arc, size)).map(TurnGraph::fresh));
        let mut home = self.tree(Incoming, exits().flat_map(|arc| self.turns.states(arc.reversed())));
        let cheapest = |arcs: &[ArcId], turns: &TurnGraph, out: &Tree, home: &Tree| {
            let states = arcs.iter().filter(|&&arc| network.admits(arc, size)).flat_map(|&arc| turns.states(arc));
            let tolls = states.map(|state| (out.tolls[state.index()].saturating_add(home.tolls[state.index()]), state));
            tolls.min().filter(|&(toll, _)| toll != UNREACHED)
        };

        let mut wanting = Vec::new();
        roads.retain(|&road| {
            let needs = network.needs(road, 1);
            let tolls: Option<Vec<_>> = needs.iter().map(|need| cheapest(need, &self.turns, &out, &home)).collect();
            // A road is served in full or not at all.
            let Some(tolls) = tolls.filter(|tolls| may_open || tolls.iter().all(|(toll, _)| *toll == 0)) else {
                return true;
            };
            wanting.extend(tolls.into_iter().zip(needs).filter(|((toll, _), _)| *toll > 0));
            false
        });
        wanting.sort();
        for (_, need) in wanting {
            for tree_is_home in [false, true] {
                let Some((1.., state)) = cheapest(&need, &self.turns, &out, &home) else { break };
                let tree = if tree_is_home { &home } else { &out };
                let path: Vec<_> = std::iter::successors(Some(state), |state| tree.parents[state.index()]).collect();
                let mut freed = Vec::new();
                for arc in path.into_iter().map(|state| self.turns.graph[state]) {
                    if self.toll(arc) > 0 {
                        self.opened[arc.road()] = true;
                        freed.extend(arc.road().arcs().into_iter().flat_map(|arc| self.turns.states(arc)));
                    }
                }
                self.grow(&mut out, &freed);
                self.grow(&mut home, &freed);
            }
        }
    }

    fn toll(&self, arc: ArcId) -> u64 {
        let is_tolled = self.network.passage(arc) == Passage::Restricted && !self.opened[arc.road()];
        if is_tolled { self.network.roads[arc.road()].length.millimetres().max(1) } else { 0 }
    }

    fn tree(&self, direction: Direction, roots: impl Iterator<Item = NodeIndex>) -> Tree {
        let count = self.turns.graph.node_count();
        let mut tree = Tree { direction, tolls: vec![UNREACHED; count], parents: vec![None; count] };
        let roots: Vec<_> = roots.collect();
        for root in &roots {
            tree.tolls[root.index()] = 0;
        }
        self.grow(&mut tree, &roots);
        tree
    }

    /// Dijkstra's search, on from the nodes whose road has become cheaper.
    fn grow(&self, tree: &mut Tree, changed: &[NodeIndex]) {
        let mut queue: BinaryHeap<_> =
            changed.iter().map(|&state| Reverse((tree.tolls[state.index()], state))).collect();
        while let Some(Reverse((toll, state))) = queue.pop() {
            let fits = self.network.admits(self.turns.graph[state], self.size);
            if toll == UNREACHED || toll > tree.tolls[state.index()] || !fits {
                continue;
            }
            let further = toll + self.toll(self.turns.graph[state]);
            for next in self.turns.graph.neighbors_directed(state, tree.direction) {
                if further < tree.tolls[next.index()] {
                    tree.tolls[next.index()] = further;
                    tree.parents[next.index()] = Some(state);
                    queue.push(Reverse((further, next)));
                }
            }
        }
    }
}
