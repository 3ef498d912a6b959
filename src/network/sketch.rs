//! Small networks for tests, drawn on a grid.

use std::collections::BTreeSet;

use super::Network;
use super::chains::Contractor;
use crate::model::ids::Id;
use crate::model::units::Position;
use crate::model::{Label, LabelId, Neighbours, Node, NodeId, Passage, RoadMap, Segment};

type Spot = (i32, i32);

/// Lines join where they share a spot, unless one is a bridge.
#[derive(Default)]
pub struct Sketch {
    hops: Vec<([(Spot, bool); 2], bool)>,
    banned: Vec<Vec<Spot>>,
}

impl Sketch {
    pub fn position((x, y): Spot) -> Position {
        Position { lon_e7: x * 10_000, lat_e7: y * 10_000 }
    }

    fn add(mut self, line: &[Spot], two_way: bool, bridge: bool) -> Self {
        let node = |i: usize| (line[i], bridge && i > 0 && i + 1 < line.len());
        self.hops.extend((1..line.len()).map(|i| ([node(i - 1), node(i)], two_way)));
        self
    }

    pub fn road(self, line: &[Spot]) -> Self {
        self.add(line, true, false)
    }

    pub fn one_way(self, line: &[Spot]) -> Self {
        self.add(line, false, false)
    }

    pub fn bridge(self, line: &[Spot]) -> Self {
        self.add(line, true, true)
    }

    pub fn ban(mut self, run: &[Spot]) -> Self {
        self.banned.push(run.to_vec());
        self
    }

    pub fn network(&self) -> Network {
        let nodes = Vec::from_iter(self.hops.iter().flat_map(|hop| hop.0).collect::<BTreeSet<_>>());
        let id = |node| NodeId::new(nodes.binary_search(&node).unwrap());
        let mut map = RoadMap { labels: vec![Label::default()].into(), ..RoadMap::default() };
        map.nodes = nodes.iter().map(|node| Node { position: Self::position(node.0), ..Node::default() }).collect();
        for &([a, b], two_way) in &self.hops {
            let (from, to) = (id(a).min(id(b)), id(a).max(id(b)));
            let passage =
                [from, to].map(|start| if two_way || id(a) == start { Passage::Open } else { Passage::Barred });
            let length = Self::position(a.0).distance(Self::position(b.0));
            if !map.segments.iter().any(|segment| (segment.from, segment.to) == (from, to)) {
                map.segments.push(Segment {
                    from,
                    to,
                    passage,
                    too_large: Default::default(),
                    driving: Default::default(),
                    length,
                    duty: None,
                    label: LabelId(0),
                });
            }
        }
        map.banned = self.banned.iter().map(|run| run.iter().map(|&spot| id((spot, false))).collect()).collect();
        map.banned.sort();
        map.around = Neighbours::of(map.nodes.len(), &map.segments);
        Contractor::new(&map, false).contract(&[], &[]).network
    }
}
