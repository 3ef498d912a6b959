//! What a vehicle may do next: the network as a graph of lanes joined by legal turns.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{LaneId, Network, Turn};
use crate::ids::Id;

/// A node is a lane just driven; an edge is a legal turn.
///
/// The first nodes are the lanes themselves, by their ids. A lane inside a restriction via ways has a further node
/// for each start of that restriction that it completes, so the graph remembers just enough of the drive.
pub struct TurnGraph {
    pub graph: DiGraph<LaneId, Turn>,
    further_states: FxHashMap<LaneId, Vec<NodeIndex>>,
}

impl TurnGraph {
    pub fn new(network: &Network) -> Self {
        let mut graph = DiGraph::new();
        let singles: Vec<_> = (0..2 * network.roads.len()).map(LaneId::new).collect();
        let mut histories: Vec<&[LaneId]> = singles.chunks(1).collect();
        let mut begun = FxHashMap::default();
        for start in network.banned.iter().flat_map(|run| (2..run.len()).map(|length| &run[..length])) {
            begun.entry(start).or_insert_with(|| {
                histories.push(start);
                histories.len() - 1
            });
        }
        let mut further_states = FxHashMap::<_, Vec<_>>::default();
        for history in &histories {
            let lane = history[history.len() - 1];
            let state = graph.add_node(lane);
            if history.len() > 1 {
                further_states.entry(lane).or_default().push(state);
            }
        }

        let banned: FxHashSet<_> = network.banned.iter().map(Vec::as_slice).collect();
        let mut drive = Vec::new();
        for (state, history) in histories.iter().enumerate() {
            let lane = history[history.len() - 1];
            let exits = network.vertices[network.end(lane)].exits.iter().copied();
            for next in exits.filter(|&next| network.may_follow(lane, next)) {
                drive.clear();
                drive.extend(history.iter().copied().chain([next]));
                let mut endings = (0..history.len()).map(|skipped| &drive[skipped..]);
                if !endings.clone().any(|ending| banned.contains(ending)) {
                    let onward = endings.find_map(|ending| begun.get(ending).copied()).unwrap_or(next.index());
                    graph.add_edge(NodeIndex::new(state), NodeIndex::new(onward), network.turn(lane, next));
                }
            }
        }
        Self { graph, further_states }
    }

    /// Every node of a lane, the fresh one first.
    pub fn states(&self, lane: LaneId) -> impl Iterator<Item = NodeIndex> {
        [Self::fresh(lane)].into_iter().chain(self.further_states.get(&lane).into_iter().flatten().copied())
    }

    /// The node of a lane that is the first of a drive.
    pub fn fresh(lane: LaneId) -> NodeIndex {
        NodeIndex::new(lane.index())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::sketch::Sketch;

    /// How many U-turns a drive through these vertices takes, if it is legal.
    fn u_turns(network: &Network, spots: &[(i32, i32)]) -> Option<usize> {
        let at = |vertex, spot| network.vertices[vertex].position == Sketch::position(spot);
        let lane = |hop: &[(i32, i32)]| {
            network.lanes().find(|&lane| at(network.start(lane), hop[0]) && at(network.end(lane), hop[1])).unwrap()
        };
        let graph = TurnGraph::new(network).graph;
        let (mut state, mut count) = (TurnGraph::fresh(lane(spots)), 0);
        for hop in spots[1..].windows(2) {
            let next = graph.neighbors(state).find(|&next| graph[next] == lane(hop))?;
            count += usize::from(graph[graph.find_edge(state, next)?] == Turn::Round);
            state = next;
        }
        Some(count)
    }

    #[test]
    fn a_restriction_via_a_way_binds_only_those_who_came_by_its_first_road() {
        let network = Sketch::default()
            .road(&[(0, 1), (0, 0), (0, -1)])
            .road(&[(2, 1), (2, 0), (2, -1)])
            .road(&[(0, 0), (1, 0), (2, 0)])
            .ban(&[(0, 1), (0, 0), (1, 0), (2, 0), (2, 1)])
            .network();
        assert_eq!(u_turns(&network, &[(0, 1), (0, 0), (2, 0), (2, 1)]), None);
        assert_eq!(u_turns(&network, &[(0, 1), (0, 0), (2, 0), (2, -1)]), Some(0));
        assert_eq!(u_turns(&network, &[(0, -1), (0, 0), (2, 0), (2, 1), (2, 0)]), Some(1));
    }

    #[test]
    fn the_hairpin_between_carriageways_is_a_u_turn() {
        let network = Sketch::default().one_way(&[(0, 0), (9, 0), (0, 1)]).road(&[(9, 0), (12, 0)]).network();
        assert_eq!(u_turns(&network, &[(0, 0), (9, 0), (0, 1)]), Some(1));
        assert_eq!(u_turns(&network, &[(0, 0), (9, 0), (12, 0)]), Some(0));
    }
}
