//! The roads under a selection or a closure, which unlike a layer's line may mean just one carriageway.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::drawn;
use super::profile::Profiles;
use crate::input::overlay::Graph;
use crate::input::source::WaySegment;
use crate::model::units::{Metres, Position};
use crate::model::{Hop, Share, hops, place};

pub struct Underlay<'a> {
    profiles: &'a Profiles<'a>,
    /// Each with whether it is of a road, and not of a path.
    segments: FxHashMap<Hop, Vec<(WaySegment, bool)>>,
    /// Slow to build, and needed only for a line from another survey.
    graph: OnceCell<Graph>,
}

impl<'a> Underlay<'a> {
    pub fn new(profiles: &'a Profiles) -> Self {
        let mut segments = FxHashMap::<_, Vec<_>>::default();
        for (way, road) in profiles.ways() {
            for (nodes, [a, b]) in profiles.lines.segments(way) {
                segments.entry(place((a, b))).or_default().push((WaySegment::new(way, nodes), road.is_road));
            }
        }
        Self { profiles, segments, graph: OnceCell::new() }
    }

    /// The roads under some lines, and how much of the lines lies on roads. A line that runs from node to node, as
    /// those of a plan do, means just those segments. Any other is laid on the map like a layer's.
    pub fn under(&self, lines: &[&[Position]]) -> (BTreeSet<WaySegment>, Share) {
        let (exact, surveyed): (Vec<&[Position]>, Vec<_>) =
            lines.iter().partition(|line| hops(line).all(|hop| self.segments.contains_key(&place(hop))));
        let mut covered: FxHashSet<_> = exact.iter().flat_map(|line| hops(line)).map(place).collect();
        let mut share = Share { length: exact.iter().map(|line| Metres::along(line)).sum(), ..Share::default() };
        if !surveyed.is_empty() {
            let (graph, mut edges) = (self.graph.get_or_init(|| drawn::graph(self.profiles)), FxHashSet::default());
            for line in surveyed {
                let laid = graph.lay(line, false);
                share.add(line, &laid.astray);
                edges.extend(laid.hops.iter().map(|hop| hop.edge));
            }
            let twins = graph.twins(|edge| edges.contains(&edge)).into_iter().map(|(bare, _)| bare);
            covered.extend(twins.chain(edges).map(|edge| place(graph.edges[edge].ends.into())));
        }
        let at = |hop: Hop| self.segments.get(&hop).into_iter().flatten();
        let mut found = BTreeSet::new();
        for &hop in &covered {
            // A path that shares its nodes with a road is not meant.
            let has_road = at(hop).any(|&(_, is_road)| is_road);
            found.extend(at(hop).filter(|&&(_, is_road)| is_road == has_road).map(|&(segment, _)| segment));
        }
        // No line shows a segment of no length, but a row for its road picks it.
        let reached: FxHashSet<_> = found.iter().flat_map(|at| at.nodes.map(|node| (at.way, node))).collect();
        let points =
            covered.iter().flat_map(|&(a, b)| [a, b]).flat_map(|spot| at((spot, spot))).map(|&(segment, _)| segment);
        found.extend(points.filter(|at| at.nodes.iter().any(|&node| reached.contains(&(at.way, node)))));
        (found, share)
    }

    /// The segment of a road that is nearest to a point, or all that meet where the point is a node.
    pub fn at(&self, point: Position) -> Vec<WaySegment> {
        const REACH: Metres = Metres(50.0);
        const AS_NEAR: f64 = 0.1;
        let roads = self.segments.iter().filter(|(_, ways)| ways.iter().any(|&(_, is_road)| is_road));
        let near =
            roads.filter_map(|(&hop, ways)| Some((point.distance_from(hop), ways)).filter(|near| near.0 <= REACH));
        let near = Vec::from_iter(near);
        let least = near.iter().map(|(distance, _)| distance.0).fold(f64::MAX, f64::min);
        let nearest = near.into_iter().filter(|(distance, _)| distance.0 <= least + AS_NEAR);
        nearest.flat_map(|(_, ways)| ways).map(|&(segment, _)| segment).collect()
    }
}
