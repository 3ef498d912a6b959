//! Merges chains of segments with equal attributes into roads.

use rustc_hash::FxHashMap;

use super::{Access, LaneId, Network, Road, RoadId, Vertex, VertexId};
use crate::attributes::{NodeId, RoadMap, Segment, SegmentId};
use crate::ids::IdVec;
use crate::units::Metres;

/// A network, and what became of the map's parts in it.
pub struct Contraction {
    pub network: Network,
    /// The lane that runs along each kept segment from its `from` to its `to`.
    pub lanes: IdVec<SegmentId, Option<LaneId>>,
    pub nodes: IdVec<RoadId, Vec<NodeId>>,
}

pub struct Contractor<'a> {
    map: &'a RoadMap,
    keeps_left: bool,
    around: IdVec<NodeId, Vec<SegmentId>>,
}

fn beyond(segment: &Segment, node: NodeId) -> NodeId {
    if segment.from == node { segment.to } else { segment.from }
}

/// Whether a segment may be driven away from a node, and towards it.
fn flow(segment: &Segment, node: NodeId) -> (bool, bool) {
    if segment.from == node { (segment.forward, segment.backward) } else { (segment.backward, segment.forward) }
}

impl<'a> Contractor<'a> {
    pub fn new(map: &'a RoadMap, keeps_left: bool) -> Self {
        let mut around = IdVec::filled(Vec::new(), map.nodes.len());
        for (id, segment) in map.segments.entries() {
            around[segment.from].push(id);
            around[segment.to].push(id);
        }
        Self { map, keeps_left, around }
    }

    /// Contracts the kept segments, with a vertex at each depot's gate and at each of `cuts`.
    pub fn contract(&self, kept: &IdVec<SegmentId, bool>, gates: &[NodeId], cuts: &[NodeId]) -> Contraction {
        let mut forced = IdVec::filled(false, self.map.nodes.len());
        let ban_ends = self.map.banned.iter().flat_map(|run| [run[1], run[run.len() - 2]]);
        gates.iter().chain(cuts).copied().chain(ban_ends).for_each(|node| forced[node] = true);

        let mut out = Contraction {
            network: Network::default(),
            lanes: IdVec::filled(None, self.map.segments.len()),
            nodes: IdVec::default(),
        };
        let mut vertices = FxHashMap::default();
        for node in self.map.nodes.ids() {
            let count = self.around[node].iter().filter(|&&segment| kept[segment]).count();
            if count > 0 && (count != 2 || forced[node] || !self.is_plain(node)) || count == 0 && gates.contains(&node)
            {
                vertices.insert(node, out.network.vertices.push(self.vertex(node)));
            }
        }
        // The second pass finds the rings that have no vertex yet.
        for rings in [false, true] {
            for node in self.map.nodes.ids() {
                for &segment in &self.around[node] {
                    let leads_away = flow(&self.map.segments[segment], node).0;
                    if kept[segment] && out.lanes[segment].is_none() && leads_away {
                        if rings {
                            vertices.entry(node).or_insert_with(|| out.network.vertices.push(self.vertex(node)));
                        }
                        if vertices.contains_key(&node) {
                            self.follow(node, segment, &vertices, &mut out);
                        }
                    }
                }
            }
        }
        self.order_exits(&mut out);
        out.network.banned = self.map.banned.iter().filter_map(|run| self.lanes_of(run, &vertices, &out)).collect();
        out.network.gates = gates.iter().map(|gate| vertices[gate]).collect();
        out
    }

    fn vertex(&self, node: NodeId) -> Vertex {
        let place = self.map.nodes[node];
        let junction = self.around[node].len() > 2;
        Vertex { node, position: place.position, exits: Vec::new(), barrier: place.barrier, junction }
    }

    /// Whether a road just goes on through this node.
    fn is_plain(&self, node: NodeId) -> bool {
        let [a, b] = self.around[node][..] else { return false };
        let (a, b) = (&self.map.segments[a], &self.map.segments[b]);
        let (away, towards) = flow(b, node);
        !self.map.nodes[node].barrier && a.duty == b.duty && a.label == b.label && flow(a, node) == (towards, away)
    }

    /// Judged on the whole map, so that dropping a road neither makes nor removes a turning place.
    fn may_turn_round(&self, came_from: NodeId, node: NodeId) -> bool {
        let [a, b] = self.around[node][..] else { return true };
        let (a, b) = (&self.map.segments[a], &self.map.segments[b]);
        let (behind, ahead) = if beyond(a, node) == came_from { (a, b) } else { (b, a) };
        let service = |segment: &Segment| segment.duty.map(|duty| (duty.priority, duty.method, duty.either));
        self.map.nodes[node].barrier
            || !(ahead.forward && ahead.backward)
            || service(ahead) != service(behind)
            || self.map.banned.binary_search(&vec![came_from, node, beyond(ahead, node)]).is_ok()
    }

    /// Adds the road that leaves a vertex by `first`.
    fn follow(&self, start: NodeId, first: SegmentId, vertices: &FxHashMap<NodeId, VertexId>, out: &mut Contraction) {
        let lane = RoadId(out.network.roads.len() as u32).forward();
        let (mut nodes, mut length, mut at, mut next) = (vec![start], Metres(0.0), start, first);
        loop {
            let segment = &self.map.segments[next];
            out.lanes[next] = Some(if segment.from == at { lane } else { lane.reversed() });
            length += segment.length;
            at = beyond(segment, at);
            nodes.push(at);
            if vertices.contains_key(&at) {
                break;
            }
            next = self.around[at][usize::from(self.around[at][0] == next)];
        }
        let segment = &self.map.segments[first];
        let (from, to) = (vertices[&start], vertices[&at]);
        out.network.roads.push(Road {
            from,
            to,
            line: nodes.iter().map(|&node| self.map.nodes[node].position).collect(),
            length,
            one_way: !flow(segment, start).1,
            duty: segment.duty,
            label: segment.label,
            turning_places: [self.may_turn_round(nodes[nodes.len() - 2], at), self.may_turn_round(nodes[1], start)],
            access: Access::default(),
        });
        out.network.vertices[from].exits.push(lane);
        out.network.vertices[to].exits.push(lane.reversed());
        out.nodes.push(nodes);
    }

    fn order_exits(&self, out: &mut Contraction) {
        let fixed: FxHashMap<_, _> = self.map.junction_orders.iter().map(|o| (o.junction, &o.neighbours)).collect();
        for vertex in out.network.vertices.iter_mut() {
            let rank = |lane: &LaneId| {
                let nodes = &out.nodes[lane.road()];
                let next = nodes[if lane.is_forward() { 1 } else { nodes.len() - 2 }];
                let heading = vertex.position.heading(self.map.nodes[next].position);
                match fixed.get(&vertex.node) {
                    Some(order) => order.iter().position(|&node| node == next).unwrap_or(order.len()) as f64,
                    None if self.keeps_left => -heading,
                    None => heading,
                }
            };
            vertex.exits.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        }
    }

    /// A run of nodes as lanes, if the network has them all.
    fn lanes_of(
        &self,
        run: &[NodeId],
        vertices: &FxHashMap<NodeId, VertexId>,
        out: &Contraction,
    ) -> Option<Vec<LaneId>> {
        let mut lanes = Vec::new();
        for hop in run.windows(2) {
            let &id = self.around[hop[0]].iter().find(|&&id| beyond(&self.map.segments[id], hop[0]) == hop[1])?;
            let along = out.lanes[id]?;
            if lanes.is_empty() || vertices.contains_key(&hop[0]) {
                lanes.push(if self.map.segments[id].from == hop[0] { along } else { along.reversed() });
            }
        }
        Some(lanes)
    }
}

#[cfg(test)]
mod tests {
    use crate::network::sketch::Sketch;

    #[test]
    fn a_chain_becomes_one_road_that_keeps_its_nodes() {
        let network = Sketch::default().road(&[(0, 0), (1, 0), (2, 1), (3, 1)]).network();
        assert_eq!((network.vertices.len(), network.roads.len()), (2, 1));
        assert_eq!(network.roads.first().unwrap().line.len(), 4);
    }

    #[test]
    fn parallel_roads_loops_and_bare_rings_are_kept() {
        let network = Sketch::default()
            .road(&[(0, 0), (1, 0), (2, 1), (3, 0), (4, 0), (5, 1), (5, -1), (4, 0)])
            .road(&[(1, 0), (2, -1), (3, 0)])
            .one_way(&[(9, 0), (10, 0), (10, 1), (9, 0)])
            .network();
        assert_eq!(network.roads.len(), 6);
        assert_eq!(network.roads.iter().filter(|road| road.from == road.to).count(), 2);
    }

    #[test]
    fn exits_run_counter_clockwise() {
        let network = Sketch::default().road(&[(-1, 0), (0, 0), (1, 0)]).road(&[(0, 1), (0, 0), (0, -1)]).network();
        let centre = network.vertices.iter().find(|vertex| vertex.junction).unwrap();
        let ends: Vec<_> = centre.exits.iter().map(|&lane| network.vertices[network.end(lane)].position).collect();
        assert_eq!(ends, [(0, -1), (1, 0), (0, 1), (-1, 0)].map(Sketch::position));
    }
}
