//! The whole map as a driver sees it: every piece of road, whether or not a route may use it.

use crate::input::source::{Lines, SourceNode};
use crate::model::ids::{IdVec, MethodId, PriorityId};
use crate::model::units::{Metres, Position};
use crate::model::{Closure, Driving, Duty, Label, LabelId, Passage, SizeSet};

/// Two consecutive nodes of a way.
#[derive(Clone, Copy)]
pub struct Piece {
    pub nodes: [SourceNode; 2],
    /// Along the way, and against it. Off the network this only says how the traffic flows.
    pub passage: [Passage; 2],
    pub too_large: [SizeSet; 2],
    pub driving: [Driving; 2],
    pub standing: Standing,
    pub duty: Option<Duty>,
    /// The same label may stand under several ids.
    pub label: LabelId,
    pub tunnel: bool,
    /// A `way` row picks it.
    pub named_by_id: bool,
}

impl Piece {
    pub fn is_closed_by_order(&self) -> bool {
        matches!(self.standing, Standing::Closed(Closure::Ordered(_)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// Maintained, or of a class in `network.highways`.
    Network,
    /// Such a road, were it not closed.
    Closed(Closure),
    /// A driveway, a track or the like.
    Minor,
}

/// What a row would have had done on a closed piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Wish {
    pub priority: PriorityId,
    pub method: Option<MethodId>,
}

#[derive(Default)]
pub struct Pieces {
    /// Way by way, each from its start.
    pub all: Vec<Piece>,
    /// By index into `all`, sorted.
    pub wishes: Vec<(usize, Wish)>,
    /// Sorted. A way that is clipped down to one node is among them, as it may be part of a turn restriction.
    pub drivable_ways: Vec<i64>,
    pub labels: IdVec<LabelId, Label>,
}

/// A piece, seen from one of its nodes.
#[derive(Clone, Copy)]
pub struct Spur<'a> {
    pub to: SourceNode,
    pub piece: &'a Piece,
    /// Traffic may leave the node this way.
    pub flows_away: bool,
}

/// The pieces at each node.
pub struct WholeMap<'a> {
    pub pieces: &'a Pieces,
    lines: &'a Lines,
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl<'a> WholeMap<'a> {
    pub fn new(lines: &'a Lines, pieces: &'a Pieces) -> Self {
        let mut starts = vec![0; lines.positions.len() + 1];
        for node in pieces.all.iter().flat_map(|piece| piece.nodes) {
            starts[node.0 as usize] += 1;
        }
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut members = vec![0; 2 * pieces.all.len()];
        for (index, piece) in (0..).zip(&pieces.all) {
            for node in piece.nodes {
                starts[node.0 as usize] -= 1;
                members[starts[node.0 as usize] as usize] = index;
            }
        }
        Self { pieces, lines, starts, members }
    }

    pub fn nodes(&self) -> impl Iterator<Item = SourceNode> + use<> {
        (0..self.lines.positions.len() as u32).map(SourceNode)
    }

    pub fn at(&self, node: SourceNode) -> impl Iterator<Item = Spur<'a>> + Clone {
        let (start, end) = (self.starts[node.0 as usize], self.starts[node.0 as usize + 1]);
        self.members[start as usize..end as usize].iter().map(move |&index| {
            let piece = &self.pieces.all[index as usize];
            let direction = usize::from(piece.nodes[0] != node);
            Spur { to: piece.nodes[1 - direction], piece, flows_away: piece.passage[direction] != Passage::Barred }
        })
    }

    pub fn label(&self, piece: &Piece) -> &'a Label {
        &self.pieces.labels[piece.label]
    }

    /// Of a node of some piece.
    pub fn position(&self, node: SourceNode) -> Position {
        self.lines.position(node).unwrap_or_default()
    }

    pub fn length(&self, piece: &Piece) -> Metres {
        self.position(piece.nodes[0]).distance(self.position(piece.nodes[1]))
    }

    /// The first node this far from a junction along one of its roads, or else the road's end.
    pub fn glance(&self, junction: SourceNode, spur: Spur, reach: Metres) -> Position {
        let (start, mut behind, mut at) = (self.position(junction), junction, spur.to);
        while at != junction && start.chord(self.position(at)) < reach {
            let onward = self.at(at).find(|next| next.to != behind);
            let (Some(next), 2) = (onward, self.at(at).count()) else { break };
            (behind, at) = (at, next.to);
        }
        self.position(if at == junction { spur.to } else { at })
    }
}
