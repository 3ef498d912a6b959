//! Merges chains of segments with equal attributes into roads.

use std::ops::BitAnd;

use rustc_hash::FxHashMap;

use super::{Access, Network, Road, RoadEnd, Turn, Vertex, medians};
use crate::model::ids::{ArcId, IdVec, RoadId, VertexId};
use crate::model::units::Metres;
use crate::model::{Arm, NodeId, Passage, RoadMap, Segment, SegmentId, SizeSet, UTurn};

/// A network, and what became of the map's segments in it.
pub struct Contraction {
    pub network: Network,
    /// The arc that runs along each kept segment from its `from` to its `to`.
    pub arcs: IdVec<SegmentId, Option<ArcId>>,
}

impl Contraction {
    /// A mark on each road, as a mark on each of its segments.
    pub fn spread(&self, marked: &IdVec<RoadId, bool>) -> IdVec<SegmentId, bool> {
        self.arcs.iter().map(|arc| arc.is_some_and(|arc| marked[arc.road()])).collect()
    }
}

pub struct Contractor<'a> {
    pub map: &'a RoadMap,
    pub keeps_left: bool,
    /// The segments that become roads.
    pub kept: IdVec<SegmentId, bool>,
    /// The restricted segments that routes may use.
    pub opened: IdVec<SegmentId, bool>,
}

impl<'a> Contractor<'a> {
    /// Keeps all that is maintained or admits the vehicle, and opens every restricted road.
    pub fn new(map: &'a RoadMap, keeps_left: bool) -> Self {
        let kept = map.segments.iter().map(|segment| segment.duty.is_some() || segment.is_drivable()).collect();
        Self { map, keeps_left, kept, opened: IdVec::filled(true, map.segments.len()) }
    }

    /// Contracts the kept segments, with a vertex at each depot's gate and at each of `cuts`.
    pub fn contract(&self, gates: &[NodeId], cuts: &[NodeId]) -> Contraction {
        let map = self.map;
        let mut forced = IdVec::filled(false, map.nodes.len());
        let ban_ends = map.banned.iter().flat_map(|run| [run[1], run[run.len() - 2]]);
        for node in gates.iter().chain(cuts).copied().chain(ban_ends) {
            forced[node] = true;
        }

        let mut out = Contraction { network: Network::default(), arcs: IdVec::filled(None, map.segments.len()) };
        let mut vertices = FxHashMap::default();
        for node in map.nodes.ids() {
            let is_vertex = match map.around.at(node).iter().filter(|arm| self.kept[arm.segment]).count() {
                0 => forced[node] && gates.contains(&node),
                2 => forced[node] || !self.is_plain(node),
                _ => true,
            };
            if is_vertex {
                vertices.insert(node, out.network.vertices.push(self.vertex(node)));
            }
        }
        // The second pass finds the rings that have no vertex yet.
        for rings in [false, true] {
            for node in map.nodes.ids() {
                for &arm in map.around.at(node) {
                    let leads_away = map.segments[arm.segment].passage_from(node) != Passage::Barred;
                    if self.kept[arm.segment] && out.arcs[arm.segment].is_none() && leads_away {
                        if rings {
                            vertices.entry(node).or_insert_with(|| out.network.vertices.push(self.vertex(node)));
                        }
                        if vertices.contains_key(&node) {
                            self.follow(node, arm, &vertices, &mut out);
                        }
                    }
                }
            }
        }
        self.order_exits(&mut out);
        out.network.kinks = self.kinks(&out.network);
        out.network.medians = medians::find(&out.network);
        out.network.keeps_left = self.keeps_left;
        out.network.banned = map.banned.iter().filter_map(|run| self.arcs_of(run, &vertices, &out)).collect();
        out.network.gates = gates.iter().map(|gate| vertices[gate]).collect();
        out
    }

    fn vertex(&self, node: NodeId) -> Vertex {
        let (place, junction) = (self.map.nodes[node], self.map.is_junction(node));
        Vertex { node, position: place.position, exits: Vec::new(), barrier: place.barrier, junction }
    }

    /// Whether a road just goes on through this node, with nothing to tell a driver.
    fn is_plain(&self, node: NodeId) -> bool {
        let &[one, other] = self.map.around.at(node) else { return false };
        let (a, b, place) = (&self.map.segments[one.segment], &self.map.segments[other.segment], self.map.nodes[node]);
        !place.barrier
            && !place.turning_place
            && (a.duty, a.label) == (b.duty, b.label)
            && a.passage_to(node) == b.passage_from(node)
            && a.passage_from(node) == b.passage_to(node)
            && (a.too_large_from(one.to), a.too_large_from(node))
                == (b.too_large_from(node), b.too_large_from(other.to))
            && (a.driving_to(node), a.driving_from(node)) == (b.driving_from(node), b.driving_to(node))
            && self.map.side_roads_at(node).iter().all(|road| road.is_minor)
    }

    fn road_end(&self, came_from: NodeId, node: NodeId, behind: &Segment) -> RoadEnd {
        let map = self.map;
        let onward = map.around.at(node).iter().filter(|arm| arm.to != came_from);
        let is_way_on = |arm: &&Arm| {
            let is_banned =
                || map.banned.binary_search_by(|run| run.as_slice().cmp(&[came_from, node, arm.to])).is_ok();
            !map.nodes[node].barrier && map.segments[arm.segment].passage_from(node).is_open() && !is_banned()
        };
        let work = |segment: &Segment| segment.duty.map(|duty| (duty.priority, duty.method, duty.either));
        let mut ahead = onward.clone().map(|arm| &map.segments[arm.segment]).filter(|segment| segment.is_drivable());
        let too_large = onward.filter(is_way_on).map(|arm| map.segments[arm.segment].too_large_from(node));
        RoadEnd {
            behind: map.glance(node, came_from),
            ways_on: too_large.clone().count().try_into().unwrap_or(u8::MAX),
            stuck: too_large.reduce(SizeSet::bitand).unwrap_or_default(),
            may_turn_round: map.is_junction(node)
                || ahead.any(|ahead| ahead.admits_one_direction() || work(ahead) != work(behind)),
            is_turning_place: map.nodes[node].turning_place,
        }
    }

    /// Adds the road that leaves a vertex by `first`.
    fn follow(&self, start: NodeId, first: Arm, vertices: &FxHashMap<NodeId, VertexId>, out: &mut Contraction) {
        let arc = RoadId(out.network.roads.len() as u32).forward();
        let (mut nodes, mut length, mut arm) = (vec![start], Metres(0.0), first);
        loop {
            let segment = &self.map.segments[arm.segment];
            out.arcs[arm.segment] = Some(if segment.to == arm.to { arc } else { arc.reversed() });
            length += segment.length;
            nodes.push(arm.to);
            if vertices.contains_key(&arm.to) {
                break;
            }
            let both = self.map.around.at(arm.to);
            arm = both[usize::from(both[0].segment == arm.segment)];
        }
        let segment = &self.map.segments[first.segment];
        let (from, to) = (vertices[&start], vertices[&arm.to]);
        let passage = [segment.passage_from(start), segment.passage_to(start)];
        out.network.roads.push(Road {
            from,
            to,
            line: nodes.iter().map(|&node| self.map.nodes[node].position).collect(),
            length,
            passage,
            too_large: [segment.too_large_from(start), segment.too_large_from(first.to)],
            driving: [segment.driving_from(start), segment.driving_to(start)],
            open: passage.map(|passage| passage.is_open() || passage.fits() && self.opened[first.segment]),
            one_way: segment.is_one_way(),
            duty: segment.duty,
            label: segment.label,
            ends: [self.road_end(nodes[nodes.len() - 2], arm.to, segment), self.road_end(nodes[1], start, segment)],
            bars_u_turns: self.map.labels[segment.label].is_motorway()
                || segment.driving[0].u_turn == Some(UTurn::Never),
            is_residential: self.map.labels[segment.label].is_residential(),
            is_fast: self.map.labels[segment.label].is_fast(),
            is_slip_road: self.map.labels[segment.label].is_slip_road(),
            is_roundabout: self.map.labels[segment.label].roundabout,
            access: Access::default(),
            nodes,
        });
        out.network.vertices[from].exits.push(arc);
        out.network.vertices[to].exits.push(arc.reversed());
    }

    fn kinks(&self, network: &Network) -> Vec<(ArcId, ArcId)> {
        let mut kinks = Vec::new();
        for (id, behind) in network.roads.entries() {
            for &into in network.vertices[behind.to].exits.iter().filter(|exit| exit.is_forward()) {
                let ahead = &network.roads[into.road()].nodes;
                let corner = [behind.nodes[behind.nodes.len() - 2], ahead[0], ahead[1]];
                let are_one_way = behind.one_way && network.roads[into.road()].one_way;
                if are_one_way && network.turn(id.forward(), into) == Turn::Round && self.map.is_kink(corner) {
                    kinks.push((id.forward(), into));
                }
            }
        }
        kinks.sort_unstable();
        kinks
    }

    fn order_exits(&self, out: &mut Contraction) {
        let fixed: FxHashMap<_, _> = self.map.junction_orders.iter().map(|o| (o.junction, &o.neighbours)).collect();
        for vertex in out.network.vertices.iter_mut() {
            let rank = |arc: &ArcId| {
                let nodes = &out.network.roads[arc.road()].nodes;
                let next = nodes[if arc.is_forward() { 1 } else { nodes.len() - 2 }];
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

    /// A run of nodes as arcs, if the network has them all.
    fn arcs_of(&self, run: &[NodeId], vertices: &FxHashMap<NodeId, VertexId>, out: &Contraction) -> Option<Vec<ArcId>> {
        let mut arcs = Vec::new();
        for hop in run.windows(2) {
            let id = self.map.around.between(hop[0], hop[1])?.segment;
            let along = out.arcs[id]?;
            if arcs.is_empty() || vertices.contains_key(&hop[0]) {
                arcs.push(if self.map.segments[id].from == hop[0] { along } else { along.reversed() });
            }
        }
        Some(arcs)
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
        let ends: Vec<_> = centre.exits.iter().map(|&arc| network.vertices[network.end(arc)].position).collect();
        assert_eq!(ends, [(0, -1), (1, 0), (0, 1), (-1, 0)].map(Sketch::position));
    }
}
