//! Complaints: the paper's Definition 6, on one vehicle's own roads.

use super::Junctions;
use super::ids::{ArcId, IdVec, RoadId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ComplaintKind {
    /// The road comes next after the one that the vehicle arrived by.
    Forward,
    /// The road comes just before the one that the vehicle left by.
    Backward,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Foreign,
    /// Not yet treated. Says which kinds of complaint it has made, as each counts once.
    Waiting([bool; 2]),
    Served,
}

/// The residents along one vehicle's roads, watching it go by.
pub struct Residents<'a> {
    junctions: &'a Junctions,
    states: IdVec<RoadId, State>,
    own: Vec<RoadId>,
    last: Option<ArcId>,
}

impl<'a> Residents<'a> {
    pub fn new(junctions: &'a Junctions) -> Self {
        Self { junctions, states: IdVec::filled(State::Foreign, junctions.ends.len() / 2), own: Vec::new(), last: None }
    }

    /// Begins the cycle of a vehicle that treats these arcs.
    pub fn begin(&mut self, treated: impl Iterator<Item = ArcId>) {
        for road in self.own.drain(..) {
            self.states[road] = State::Foreign;
        }
        self.own.extend(treated.map(ArcId::road));
        for &road in self.own.iter() {
            self.states[road] = State::Waiting([false; 2]);
        }
        self.last = None;
    }

    /// Drives on into an arc, and reports the new complaints at the junction before it.
    #[inline]
    pub fn drive(&mut self, arc: ArcId, treats: bool, mut complain: impl FnMut(RoadId, ComplaintKind)) {
        if treats {
            self.states[arc.road()] = State::Served;
        }
        let Some(arrival) = self.last.replace(arc) else { return };
        for (road, kind) in self.passed_over(arrival, arc) {
            if let State::Waiting(made) = &mut self.states[road] {
                made[kind as usize] = true;
                complain(road, kind);
            }
        }
    }

    /// How many complaints there would be if the vehicle deadheaded over some arcs and then treated another.
    pub fn foresee(&self, deadhead: &[ArcId], treated: Option<ArcId>) -> usize {
        let arcs = || deadhead.iter().copied().chain(treated);
        let turns = self.last.into_iter().chain(arcs()).zip(arcs().skip(usize::from(self.last.is_none())));
        let count = |(arrival, arc): (ArcId, ArcId)| {
            self.passed_over(arrival, arc).filter(|&(road, _)| Some(arc) != treated || road != arc.road()).count()
        };
        turns.map(count).sum()
    }

    #[inline]
    fn passed_over(&self, arrival: ArcId, departure: ArcId) -> impl Iterator<Item = (RoadId, ComplaintKind)> + use<> {
        let ring = &self.junctions.exits[self.junctions.start(departure)];
        let is_own = |arc: &ArcId| self.states[arc.road()] != State::Foreign;
        let behind = arrival.reversed();
        let is_mid_road =
            behind != departure && ring.iter().all(|arc| is_own(arc) == [behind, departure].contains(arc));
        let neighbour = |from: ArcId, step: usize, kind: ComplaintKind| {
            if is_mid_road {
                return None;
            }
            let at = ring.iter().position(|&arc| arc == from)?;
            let mut others = (1..=ring.len()).map(|turn| ring[(at + turn * step) % ring.len()]);
            let road = others.find(|arc| is_own(arc) && self.junctions.is_legal[*arc])?.road();
            matches!(self.states[road], State::Waiting(made) if !made[kind as usize]).then_some((road, kind))
        };
        neighbour(behind, 1, ComplaintKind::Forward).into_iter().chain(neighbour(
            departure,
            ring.len() - 1,
            ComplaintKind::Backward,
        ))
    }
}
