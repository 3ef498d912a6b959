//! The network as a plane drawing: bridges and tunnels become vertices that allow no turn.

use std::collections::BTreeMap;

use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Coord, Line};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::Network;
use crate::model::ids::{Id, IdVec, RoadId, VertexId};
use crate::model::units::Position;

/// Vertices are numbered as in the network, and the crossings follow.
#[derive(Clone, Debug, Default)]
pub struct PlanarGraph {
    pub positions: Vec<Position>,
    /// The roads that pass over or under each other at each crossing.
    pub crossings: Vec<Vec<RoadId>>,
    pub edges: Vec<PlanarEdge>,
}

/// A road, or the piece of it between crossings.
#[derive(Clone, Debug)]
pub struct PlanarEdge {
    pub road: RoadId,
    pub from: usize,
    pub to: usize,
    pub line: Vec<Position>,
}

impl PlanarGraph {
    /// The number of the first vertex that is a crossing.
    pub fn first_crossing(&self) -> usize {
        self.positions.len() - self.crossings.len()
    }
}

/// One straight piece of a road's line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Hop {
    road: RoadId,
    index: usize,
}

impl Hop {
    fn ends(self, network: &Network) -> [Position; 2] {
        let line = &network.roads[self.road].line;
        [line[self.index], line[self.index + 1]]
    }

    /// The network's vertex at a place on this hop, if the road begins or ends there.
    fn vertex_at(self, network: &Network, place: Position) -> Option<VertexId> {
        let (road, [start, end]) = (&network.roads[self.road], self.ends(network));
        let begins = (self.index == 0 && place == start).then_some(road.from);
        begins.or((self.index + 2 == road.line.len() && place == end).then_some(road.to))
    }
}

fn coord(position: Position) -> Coord {
    Coord { x: f64::from(position.lon_e7), y: f64::from(position.lat_e7) }
}

/// Puts a vertex wherever roads cross or touch without joining.
pub fn planarise(network: &Network) -> PlanarGraph {
    let mut planar =
        PlanarGraph { positions: network.vertices.iter().map(|v| v.position).collect(), ..Default::default() };
    let mut stops = IdVec::<RoadId, Vec<(usize, f64, usize)>>::filled(Vec::new(), network.roads.len());
    for (place, hops) in meetings(network) {
        for hop in &hops {
            let along = coord(place) - coord(hop.ends(network)[0]);
            stops[hop.road].push((hop.index, along.x.hypot(along.y), planar.positions.len()));
        }
        let mut roads: Vec<_> = hops.iter().map(|hop| hop.road).collect();
        roads.sort();
        roads.dedup();
        planar.positions.push(place);
        planar.crossings.push(roads);
    }
    for (id, road) in network.roads.entries() {
        stops[id].sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let (mut from, mut passed) = (road.from.index(), 0);
        for &(index, _, to) in stops[id].iter().chain(&[(road.line.len() - 2, 0.0, road.to.index())]) {
            let mut line = vec![planar.positions[from]];
            line.extend(&road.line[passed + 1..=index]);
            line.push(planar.positions[to]);
            line.dedup();
            if from != to || line.len() > 1 {
                line.resize(line.len().max(2), line[0]);
                planar.edges.push(PlanarEdge { road: id, from, to, line });
            }
            (from, passed) = (to, index);
        }
    }
    planar
}

/// The places where hops meet that the network does not join there.
fn meetings(network: &Network) -> BTreeMap<Position, Vec<Hop>> {
    let hops =
        network.roads.entries().flat_map(|(road, r)| (0..r.line.len() - 1).map(move |index| Hop { road, index }));
    let boxed = |hop: Hop| {
        let [a, b] = hop.ends(network).map(|end| coord(end).into());
        GeomWithData::new(Rectangle::<[f64; 2]>::from_corners(a, b), hop)
    };
    let tree = RTree::bulk_load(hops.map(boxed).collect());
    let mut places = BTreeMap::<_, Vec<_>>::new();
    for (a, b) in tree.intersection_candidates_with_other_tree(&tree).map(|(a, b)| (a.data, b.data)) {
        if a >= b || a.road == b.road && a.index + 1 == b.index {
            continue;
        }
        let [first, second] = [a, b].map(|hop| hop.ends(network).map(coord)).map(|[start, end]| Line::new(start, end));
        let points = match line_intersection(first, second) {
            None => continue,
            Some(LineIntersection::SinglePoint { intersection, .. }) => [intersection; 2],
            Some(LineIntersection::Collinear { intersection }) => [intersection.start, intersection.end],
        };
        for point in points {
            let place = Position { lon_e7: point.x.round() as i32, lat_e7: point.y.round() as i32 };
            let vertex = a.vertex_at(network, place);
            if vertex.is_none() || vertex != b.vertex_at(network, place) {
                places.entry(place).or_default().extend([a, b]);
            }
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use petgraph::unionfind::UnionFind;
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;
    use crate::network::sketch::Sketch;

    /// Whether vertices - edges + faces is 2 in each component, tracing faces by the order of edges round vertices.
    fn obeys_euler(planar: &PlanarGraph) -> bool {
        let mut around = vec![Vec::new(); planar.positions.len()];
        let mut parts = UnionFind::new(around.len());
        for (i, PlanarEdge { from, to, line, .. }) in planar.edges.iter().enumerate() {
            around[*from].push((line[0].heading(line[1]), 2 * i));
            around[*to].push((line[line.len() - 1].heading(line[line.len() - 2]), 2 * i + 1));
            parts.union(*from, *to);
        }
        let mut faces = UnionFind::new(2 * planar.edges.len());
        for ring in &mut around {
            ring.sort_by(|a, b| a.0.total_cmp(&b.0));
            for i in 0..ring.len() {
                faces.union(ring[i].1 ^ 1, ring[(i + 1) % ring.len()].1);
            }
        }
        let count =
            |sets: UnionFind<usize>| sets.into_labeling().iter().enumerate().filter(|(i, set)| i == *set).count();
        around.len() + count(faces) == planar.edges.len() + 2 * count(parts)
    }

    #[test]
    fn a_bridge_with_a_node_on_the_spot_of_the_road_below_is_one_crossing() {
        let network = Sketch::default().road(&[(-1, 0), (0, 0), (1, 0)]).bridge(&[(0, -1), (0, 0), (0, 1)]).network();
        let planar = planarise(&network);
        assert_eq!((network.roads.len(), planar.crossings.len(), planar.edges.len()), (2, 1, 4));
        assert_eq!(planar.positions[planar.first_crossing()], Sketch::position((0, 0)));
    }

    #[test]
    fn random_tangles_become_plane() {
        let mut rng = Pcg64Mcg::seed_from_u64(1);
        let mut crossings = 0;
        for _ in 0..50 {
            let spots: Vec<_> = (0..10).map(|_| (rng.random_range(0..900), rng.random_range(0..900))).collect();
            let sketch = (0..14).fold(Sketch::default(), |sketch, _| {
                let (a, step) = (rng.random_range(0..10), rng.random_range(1..10));
                sketch.road(&[spots[a], spots[(a + step) % 10]])
            });
            let planar = planarise(&sketch.network());
            crossings += planar.crossings.len();
            assert!(obeys_euler(&planar));
        }
        assert!(crossings > 200);
    }
}
