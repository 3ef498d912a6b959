//! The one angle of a turn, by which the sheet's words, the counts and the times all go.

use super::units::{Metres, Position, angle_between, turn_angle};
use super::{Arm, NodeId, Passage, RoadMap};

/// Far enough along a road to show where it leads, past any bend at the junction.
pub const GLANCE: Metres = Metres(20.0);
/// At a junction, a sharper turn is a left or a right turn.
pub const TURN_DEGREES: f64 = 45.0;
/// A sharper one is a U-turn, between one-way roads or off a road with a U-turn time of its own.
pub const HAIRPIN_DEGREES: f64 = 150.0;
/// Two turns this near each other cross a median, if they lead from a one-way road onto one that runs against it.
pub const WIDEST_MEDIAN: Metres = Metres(30.0);

/// Whether a road that is left, and one that is entered, run against each other. Each is two places in driving order.
pub fn run_against_each_other(left: [Position; 2], entered: [Position; 2]) -> bool {
    angle_between(left[0].heading(left[1]), entered[0].heading(entered[1])).abs() > 180.0 - TURN_DEGREES
}

impl RoadMap {
    /// The place a [`GLANCE`] from a node along the road through its neighbour, or the next junction if that is nearer.
    pub fn glance(&self, start: NodeId, neighbour: NodeId) -> Position {
        self.follow(start, neighbour, GLANCE, |behind, at| {
            let mut onward = self.onward(behind, at);
            onward.next().filter(|_| !self.is_junction(at) && onward.next().is_none())
        })
    }

    /// Whether a sharp angle between one-way roads is a slip of the mapper's hand, in a road that runs on much as it came.
    pub fn is_kink(&self, [from, via, to]: [NodeId; 3]) -> bool {
        const FAR: Metres = Metres(40.0);
        let sight = |neighbour| {
            self.follow(via, neighbour, FAR, |behind, at| {
                let came_by = &self.segments[self.around.between(behind, at)?.segment];
                let flows_away = came_by.passage_to(at) != Passage::Barred;
                let is_same_road = |arm: &Arm| {
                    let next = &self.segments[arm.segment];
                    next.is_one_way()
                        && (next.passage_from(at) != Passage::Barred) == flows_away
                        && (!self.is_junction(at) || next.label == came_by.label)
                };
                let mut onward = self.onward(behind, at).filter(is_same_road);
                onward.next().filter(|_| onward.next().is_none())
            })
        };
        turn_angle(sight(from), self.nodes[via].position, sight(to)).abs() < TURN_DEGREES
    }

    fn onward(&self, behind: NodeId, at: NodeId) -> impl Iterator<Item = Arm> {
        self.around
            .at(at)
            .iter()
            .copied()
            .filter(move |arm| arm.to != behind && self.segments[arm.segment].is_drivable())
    }

    /// The place so far along the road that `way_on` picks at each node, or where that ends.
    fn follow(
        &self,
        start: NodeId,
        neighbour: NodeId,
        mut reach: Metres,
        way_on: impl Fn(NodeId, NodeId) -> Option<Arm>,
    ) -> Position {
        let (mut behind, mut arm) = (start, self.around.between(start, neighbour));
        while let Some(Arm { to, segment }) = arm.filter(|arm| arm.to != start) {
            let length = self.segments[segment].length;
            if length >= reach {
                return self.nodes[behind].position.towards(self.nodes[to].position, reach.0 / length.0);
            }
            (reach, arm, behind) = (reach - length, way_on(behind, to), to);
        }
        self.nodes[behind].position
    }
}
