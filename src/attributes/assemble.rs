//! Joins the pieces of ways into a map that owes nothing to OSM ids or to the order of the file.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::access::stops_vehicle;
use super::duties::{Piece, Pieces};
use super::{Label, LabelId, Node, NodeId, RoadMap, Segment, SegmentId};
use crate::config::VehicleSize;
use crate::ids::{Id, IdVec};
use crate::osm::{Extract, OsmNode};
use crate::units::{Metres, Position};

/// What became of the extract's nodes and ways.
pub struct Origins {
    nodes: Vec<Option<NodeId>>,
    drivable_ways: Vec<i64>,
}

impl Origins {
    pub fn node(&self, node: OsmNode) -> Option<NodeId> {
        self.nodes[node.0 as usize]
    }

    pub fn is_drivable(&self, way: i64) -> bool {
        self.drivable_ways.binary_search(&way).is_ok()
    }
}

pub fn road_map(extract: &Extract, size: VehicleSize, pieces: Pieces) -> (RoadMap, Origins) {
    let (mut nodes, node_ids) = number_nodes(extract, &pieces.all);
    let origins = Origins { nodes: node_ids, drivable_ways: pieces.drivable_ways };
    for (node, tags) in &extract.barriers {
        if let Some(node) = origins.node(*node) {
            nodes[node].barrier |= stops_vehicle(tags, size);
        }
    }

    let (labels, label_ids) = number_labels(pieces.labels);
    let segment = |piece: &Piece| {
        let [a, b] = [origins.node(piece.nodes[0])?, origins.node(piece.nodes[1])?];
        let (forward, backward) = (piece.directions[usize::from(a > b)], piece.directions[usize::from(a < b)]);
        let (length, duty, label) = (Metres(0.0), piece.duty, label_ids[piece.label]);
        (a != b).then_some(Segment { from: a.min(b), to: a.max(b), forward, backward, length, duty, label })
    };
    let mut segments: Vec<_> = pieces.all.iter().filter_map(segment).collect();
    // Ways over the same two nodes are one road, with all their directions and the most urgent duty.
    segments.par_sort_unstable_by_key(|s| (s.from, s.to, s.duty.is_none(), s.duty, s.label));
    segments.dedup_by(|twin, kept| {
        let same = (twin.from, twin.to) == (kept.from, kept.to);
        kept.forward |= same && twin.forward;
        kept.backward |= same && twin.backward;
        same
    });
    segments.par_iter_mut().for_each(|s| s.length = nodes[s.from].position.distance(nodes[s.to].position));
    (RoadMap { nodes, segments: segments.into(), labels, ..RoadMap::default() }, origins)
}

fn number_nodes(extract: &Extract, pieces: &[Piece]) -> (IdVec<NodeId, Node>, Vec<Option<NodeId>>) {
    let position = |node: u32| extract.position(OsmNode(node)).unwrap_or_default();
    let ends = || pieces.iter().map(|piece| piece.nodes.map(|node| node.0));
    let mut same_spot = UnionFind::new(extract.positions.len());
    for [a, b] in ends().filter(|&[a, b]| position(a) == position(b)) {
        same_spot.union(a, b);
    }
    let roots = same_spot.into_labeling();

    // Separate nodes at one spot, as on a bridge, are told apart by where their first neighbours are.
    let mut first_neighbour = vec![None::<Position>; roots.len()];
    for [a, b] in ends().filter(|&[a, b]| position(a) != position(b)) {
        for (node, other) in [(a, position(b)), (b, position(a))] {
            let first = &mut first_neighbour[roots[node as usize] as usize];
            *first = Some(first.map_or(other, |first| first.min(other)));
        }
    }
    let keyed = (0..).zip(first_neighbour).filter_map(|(node, first)| Some((position(node), first?, node)));
    let mut sorted: Vec<_> = keyed.collect();
    sorted.par_sort_unstable();

    let mut ids = vec![None; roots.len()];
    for (index, &(.., node)) in sorted.iter().enumerate() {
        ids[node as usize] = Some(NodeId::new(index));
    }
    let nodes = sorted.into_iter().map(|(position, ..)| Node { position, barrier: false }).collect();
    (nodes, roots.into_iter().map(|root| ids[root as usize]).collect())
}

/// The distinct labels in order, and the new id of each old one.
fn number_labels(repeated: IdVec<LabelId, Label>) -> (IdVec<LabelId, Label>, IdVec<LabelId, LabelId>) {
    let mut order: Vec<_> = repeated.ids().collect();
    order.par_sort_unstable_by_key(|&id| &repeated[id]);
    let (mut labels, mut ids) = (IdVec::default(), IdVec::filled(LabelId(0), order.len()));
    for equal in order.chunk_by(|&a, &b| repeated[a] == repeated[b]) {
        let id = labels.push(repeated[equal[0]].clone());
        equal.iter().for_each(|&old| ids[old] = id);
    }
    (labels, ids)
}

/// The segments at each node.
pub struct Neighbours {
    starts: Vec<usize>,
    arms: Vec<Arm>,
}

#[derive(Clone, Copy, Default)]
pub struct Arm {
    pub to: NodeId,
    pub segment: SegmentId,
    /// It may be driven away from the node.
    pub legal: bool,
}

impl Neighbours {
    pub fn of(map: &RoadMap) -> Self {
        let arms = map.segments.entries().flat_map(|(segment, s)| {
            [
                (s.from, Arm { to: s.to, segment, legal: s.forward }),
                (s.to, Arm { to: s.from, segment, legal: s.backward }),
            ]
        });
        let mut starts = vec![0; map.nodes.len() + 1];
        arms.clone().for_each(|(node, _)| starts[node.index()] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut placed = vec![Arm::default(); 2 * map.segments.len()];
        for (node, arm) in arms {
            starts[node.index()] -= 1;
            placed[starts[node.index()]] = arm;
        }
        Self { starts, arms: placed }
    }

    pub fn at(&self, node: NodeId) -> &[Arm] {
        &self.arms[self.starts[node.index()]..self.starts[node.index() + 1]]
    }

    pub fn between(&self, from: NodeId, to: NodeId) -> Option<&Arm> {
        self.at(from).iter().find(|arm| arm.to == to)
    }
}
