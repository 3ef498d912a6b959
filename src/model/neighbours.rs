//! The segments at each node of the map.

use super::ids::{Id, IdVec};
use super::{Driving, NodeId, Passage, Segment, SegmentId};

#[derive(Clone, Debug, Default)]
pub struct Neighbours {
    starts: Vec<u32>,
    arms: Vec<Arm>,
}

/// A segment, seen from one of its nodes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Arm {
    pub to: NodeId,
    pub segment: SegmentId,
}

impl Neighbours {
    pub fn of(node_count: usize, segments: &IdVec<SegmentId, Segment>) -> Self {
        let mut starts = vec![0; node_count + 1];
        for segment in segments.iter() {
            starts[segment.from.index()] += 1;
            starts[segment.to.index()] += 1;
        }
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut arms = vec![Arm::default(); 2 * segments.len()];
        for id in segments.ids().rev() {
            let Segment { from, to, .. } = segments[id];
            for (node, to) in [(from, to), (to, from)] {
                starts[node.index()] -= 1;
                arms[starts[node.index()] as usize] = Arm { to, segment: id };
            }
        }
        Self { starts, arms }
    }

    /// In the order of their segments.
    pub fn at(&self, node: NodeId) -> &[Arm] {
        &self.arms[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }

    pub fn between(&self, from: NodeId, to: NodeId) -> Option<Arm> {
        self.at(from).iter().copied().find(|arm| arm.to == to)
    }
}

impl Segment {
    /// How a vehicle may drive it towards one of its nodes.
    pub fn passage_to(&self, node: NodeId) -> Passage {
        self.passage[usize::from(node != self.to)]
    }

    pub fn driving_to(&self, node: NodeId) -> Driving {
        self.driving[usize::from(node != self.to)]
    }

    pub fn driving_from(&self, node: NodeId) -> Driving {
        self.driving[usize::from(node != self.from)]
    }

    /// How a vehicle may drive it away from one of its nodes.
    pub fn passage_from(&self, node: NodeId) -> Passage {
        self.passage[usize::from(node != self.from)]
    }
}
