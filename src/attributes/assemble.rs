//! Joins the pieces of ways into a map that owes nothing to OSM ids or to the order of the file.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::pieces::{Piece, Standing, WholeMap};
use crate::input::source::{SourceNode, SourceRoads};
use crate::model::ids::{Id, IdVec};
use crate::model::units::{Metres, Position};
use crate::model::{
    ClosedRoad, Fleet, GLANCE, Label, LabelId, Neighbours, Node, NodeId, Passage, RoadMap, Segment, SideRoad, SizeSet,
};

/// What became of the source's nodes and ways.
pub struct Origins<'a> {
    nodes: Vec<Option<NodeId>>,
    drivable_ways: &'a [i64],
}

impl Origins<'_> {
    pub fn node(&self, node: SourceNode) -> Option<NodeId> {
        self.nodes[node.0 as usize]
    }

    pub fn is_drivable(&self, way: i64) -> bool {
        self.drivable_ways.binary_search(&way).is_ok()
    }
}

pub fn road_map<'a>(source: &SourceRoads, whole: &WholeMap<'a>, fleet: Fleet, exempt: bool) -> (RoadMap, Origins<'a>) {
    let pieces: Vec<_> = whole.pieces.all.iter().filter(|piece| piece.standing == Standing::Network).collect();
    let (nodes, node_ids) = number_nodes(whole, source.lines.positions.len(), &pieces);
    let origins = Origins { nodes: node_ids, drivable_ways: &whole.pieces.drivable_ways };
    let (labels, label_ids) = number_labels(&whole.pieces.labels);

    let mut map = RoadMap { nodes, labels, fleet, villages: source.villages.clone(), ..RoadMap::default() };
    map.segments = segments(&pieces, &map, &origins, &label_ids).into();
    map.around = Neighbours::of(map.nodes.len(), &map.segments);
    for piece in pieces.iter().filter(|piece| !piece.tunnel && !whole.label(piece).highway.starts_with("motorway")) {
        for node in piece.nodes.into_iter().filter_map(|node| origins.node(node)) {
            map.nodes[node].may_hold_depot = true;
        }
    }
    for piece in whole.pieces.all.iter().filter(|piece| piece.is_closed_by_order()) {
        for id in piece.nodes.into_iter().filter_map(|node| origins.node(node)) {
            let node = &mut map.nodes[id];
            (node.turning_place, node.closed_arms) = (true, node.closed_arms.saturating_add(1));
        }
    }
    mark_nodes(&mut map, source, &origins, exempt);
    map.side_roads = side_roads(whole, &origins, &label_ids);
    map.closed = closed_roads(whole, &label_ids);
    (map, origins)
}

fn segments(
    pieces: &[&Piece],
    RoadMap { nodes, fleet, .. }: &RoadMap,
    origins: &Origins,
    label_ids: &IdVec<LabelId, LabelId>,
) -> Vec<Segment> {
    let segment = |piece: &&Piece| {
        let [a, b] = [origins.node(piece.nodes[0])?, origins.node(piece.nodes[1])?];
        let directions = [usize::from(a > b), usize::from(a < b)];
        let (passage, driving) = (directions.map(|way| piece.passage[way]), directions.map(|way| piece.driving[way]));
        let (length, duty, label) = (Metres(0.0), piece.duty, label_ids[piece.label]);
        let too_large = directions
            .map(|way| if piece.passage[way] == Passage::Barred { SizeSet::NONE } else { piece.too_large[way] });
        (a != b).then_some(Segment { from: a.min(b), to: a.max(b), passage, too_large, driving, length, duty, label })
    };
    let mut segments: Vec<_> = pieces.iter().filter_map(segment).collect();
    // Ways over the same two nodes are one road, with all their directions, limits and passes, and the most urgent duty.
    segments.par_sort_unstable_by_key(|s| (s.from, s.to, s.duty.is_none(), s.duty, s.label, s.driving));
    segments.dedup_by(|twin, kept| {
        if (twin.from, twin.to) != (kept.from, kept.to) {
            return false;
        }
        for way in 0..2 {
            kept.too_large[way] = fleet.completed(kept.too_large[way] | twin.too_large[way]);
            let fits_none = kept.too_large[way] == SizeSet::ALL;
            kept.passage[way] = if fits_none { Passage::TooSmall } else { kept.passage[way].min(twin.passage[way]) };
        }
        if twin.duty.is_some() {
            for (own, other) in kept.driving.iter_mut().zip(twin.driving) {
                (own.passes, own.abreast) = (own.passes.max(other.passes), own.abreast.max(other.abreast));
            }
        }
        true
    });
    segments.par_iter_mut().for_each(|s| s.length = nodes[s.from].position.distance(nodes[s.to].position));
    segments
}

fn mark_nodes(map: &mut RoadMap, source: &SourceRoads, origins: &Origins, exempt: bool) {
    for (node, traits) in &source.node_traits {
        let Some(id) = origins.node(*node) else { continue };
        let node = &mut map.nodes[id];
        node.barrier |= traits.barrier;
        node.turning_place |= traits.turning_place;
        node.mini_roundabout |= traits.mini_roundabout;
        if let Some(exit) = &traits.exit {
            map.exit_numbers.insert(id, exit.clone());
        }
        // At a junction there is no telling which road a ford or a gate is on.
        if traits.restricted && map.around.at(id).len() == 2 {
            for arm in map.around.at(id) {
                let segment = &mut map.segments[arm.segment];
                if segment.duty.is_none() {
                    segment.passage = segment.passage.map(|passage| passage.max(Passage::restricted(exempt)));
                }
            }
        }
    }
}

fn number_nodes(whole: &WholeMap, count: usize, pieces: &[&Piece]) -> (IdVec<NodeId, Node>, Vec<Option<NodeId>>) {
    let position = |node: u32| whole.position(SourceNode(node));
    let ends = || pieces.iter().map(|piece| piece.nodes.map(|node| node.0));
    let mut same_spot = UnionFind::new(count);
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
    let nodes = sorted.into_iter().map(|(position, ..)| Node { position, ..Node::default() }).collect();
    (nodes, roots.into_iter().map(|root| ids[root as usize]).collect())
}

/// The distinct labels in order, and the new id of each old one.
fn number_labels(repeated: &IdVec<LabelId, Label>) -> (IdVec<LabelId, Label>, IdVec<LabelId, LabelId>) {
    let mut order: Vec<_> = repeated.ids().collect();
    order.par_sort_unstable_by_key(|&id| &repeated[id]);
    let (mut labels, mut ids) = (IdVec::default(), IdVec::filled(LabelId(0), order.len()));
    for equal in order.chunk_by(|&a, &b| repeated[a] == repeated[b]) {
        let id = labels.push(repeated[equal[0]].clone());
        for &old in equal {
            ids[old] = id;
        }
    }
    (labels, ids)
}

fn side_roads(whole: &WholeMap, origins: &Origins, label_ids: &IdVec<LabelId, LabelId>) -> Vec<SideRoad> {
    let mut roads = Vec::new();
    for source_node in whole.nodes() {
        let Some(node) = origins.node(source_node) else { continue };
        for spur in whole.at(source_node).filter(|spur| spur.piece.standing != Standing::Network) {
            roads.push(SideRoad {
                node,
                towards: whole.glance(source_node, spur, GLANCE),
                label: label_ids[spur.piece.label],
                flows_away: spur.flows_away,
                is_minor: spur.piece.standing == Standing::Minor,
            });
        }
    }
    roads.sort_unstable();
    roads
}

fn closed_roads(whole: &WholeMap, label_ids: &IdVec<LabelId, LabelId>) -> Vec<ClosedRoad> {
    let mut roads: Vec<ClosedRoad> = Vec::new();
    let mut wishes = whole.pieces.wishes.iter().peekable();
    let mut last_node = None;
    for (index, piece) in whole.pieces.all.iter().enumerate() {
        let Standing::Closed(closure) = piece.standing else { continue };
        let wish = wishes.next_if(|(wished, _)| *wished == index).map(|(_, wish)| *wish);
        let next = ClosedRoad {
            line: piece.nodes.map(|node| whole.position(node)).into(),
            closure,
            label: label_ids[piece.label],
            priority: wish.map(|wish| wish.priority),
            method: wish.and_then(|wish| wish.method),
        };
        let kind = |road: &ClosedRoad| (road.closure, road.label, road.priority, road.method);
        match roads.last_mut() {
            Some(road) if last_node == Some(piece.nodes[0]) && kind(road) == kind(&next) => {
                road.line.push(next.line[1])
            }
            _ => roads.push(next),
        }
        last_node = Some(piece.nodes[1]);
    }
    roads.sort_unstable();
    roads
}
