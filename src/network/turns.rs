//! What a vehicle may do next: the network as a graph of arcs joined by legal turns.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Network;
use crate::model::SizeSet;
use crate::model::ids::{ArcId, Id};

/// The way through a median that a turn completes, if any, by its place among the network's.
pub type Crossing = Option<u32>;

/// A node is an arc just driven; an edge is a legal turn.
///
/// The first nodes are the arcs themselves, by their ids. An arc inside a restriction via ways, or in a median, has a
/// further node for each start of one that it completes, so the graph remembers just enough of the drive.
pub struct TurnGraph {
    pub graph: DiGraph<ArcId, Crossing>,
    further_states: FxHashMap<ArcId, Vec<NodeIndex>>,
}

impl TurnGraph {
    pub fn new(network: &Network) -> Self {
        let mut graph = DiGraph::new();
        let singles: Vec<_> = (0..2 * network.roads.len()).map(ArcId::new).collect();
        let mut histories: Vec<&[ArcId]> = singles.chunks(1).collect();
        let mut begun = FxHashMap::default();
        for start in
            network.banned.iter().chain(&network.medians).flat_map(|run| (2..run.len()).map(|length| &run[..length]))
        {
            begun.entry(start).or_insert_with(|| {
                histories.push(start);
                histories.len() - 1
            });
        }
        let mut further_states = FxHashMap::<_, Vec<_>>::default();
        for history in &histories {
            let arc = history[history.len() - 1];
            let state = graph.add_node(arc);
            if history.len() > 1 {
                further_states.entry(arc).or_default().push(state);
            }
        }

        let banned: FxHashSet<_> = network.banned.iter().map(Vec::as_slice).collect();
        let mut drive = Vec::new();
        for (state, history) in histories.iter().enumerate() {
            let arc = history[history.len() - 1];
            let exits = network.vertices[network.end(arc)].exits.iter().copied();
            for next in exits.filter(|&next| network.may_follow(arc, next, SizeSet::ALL)) {
                drive.clear();
                drive.extend(history.iter().copied().chain([next]));
                let mut endings = (0..history.len()).map(|skipped| &drive[skipped..]);
                let median = network.median_ending(&drive);
                let may_cross = median.is_none_or(|median| network.may_cross(median, SizeSet::ALL));
                if may_cross && !endings.clone().any(|ending| banned.contains(ending)) {
                    let crossing =
                        median.map(|median| network.medians.partition_point(|other| other[..] < *median) as u32);
                    let onward = endings.find_map(|ending| begun.get(ending).copied()).unwrap_or(next.index());
                    graph.add_edge(NodeIndex::new(state), NodeIndex::new(onward), crossing);
                }
            }
        }
        Self { graph, further_states }
    }

    /// Every node of an arc, the fresh one first.
    pub fn states(&self, arc: ArcId) -> impl Iterator<Item = NodeIndex> {
        [Self::fresh(arc)].into_iter().chain(self.further_states.get(&arc).into_iter().flatten().copied())
    }

    /// The node of an arc that is the first of a drive.
    pub fn fresh(arc: ArcId) -> NodeIndex {
        NodeIndex::new(arc.index())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::Turn;
    use crate::network::sketch::Sketch;

    /// How many U-turns a drive through these vertices takes, if it is legal.
    fn u_turns(network: &Network, spots: &[(i32, i32)]) -> Option<usize> {
        let at = |vertex, spot| network.vertices[vertex].position == Sketch::position(spot);
        let arc = |hop: &[(i32, i32)]| {
            network.arcs().find(|&arc| at(network.start(arc), hop[0]) && at(network.end(arc), hop[1])).unwrap()
        };
        let graph = TurnGraph::new(network).graph;
        let (mut state, mut count) = (TurnGraph::fresh(arc(spots)), 0);
        for hop in spots[1..].windows(2) {
            let next = graph.neighbors(state).find(|&next| graph[next] == arc(hop))?;
            count += usize::from(network.turn(graph[state], graph[next]) == Turn::Round);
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
