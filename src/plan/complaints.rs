//! Complaints: the paper's Definition 6, on one vehicle's own roads.

use super::{Complaint, ComplaintKind, Vehicle, VehicleId};
use crate::ids::IdVec;
use crate::network::{LaneId, Network, RoadId};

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
    network: &'a Network,
    states: IdVec<RoadId, State>,
    own: Vec<RoadId>,
    last: Option<LaneId>,
}

impl<'a> Residents<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self { network, states: IdVec::filled(State::Foreign, network.roads.len()), own: Vec::new(), last: None }
    }

    /// Begins the cycle of a vehicle that treats these lanes.
    pub fn begin(&mut self, treated: impl Iterator<Item = LaneId>) {
        self.own.drain(..).for_each(|road| self.states[road] = State::Foreign);
        self.own.extend(treated.map(LaneId::road));
        self.own.iter().for_each(|&road| self.states[road] = State::Waiting([false; 2]));
        self.last = None;
    }

    /// Drives on into a lane, and reports the new complaints at the junction before it.
    #[inline]
    pub fn drive(&mut self, lane: LaneId, treats: bool, mut complain: impl FnMut(RoadId, ComplaintKind)) {
        if treats {
            self.states[lane.road()] = State::Served;
        }
        let Some(arrival) = self.last.replace(lane) else { return };
        for (road, kind) in self.passed_over(arrival, lane) {
            if let State::Waiting(made) = &mut self.states[road] {
                made[kind as usize] = true;
                complain(road, kind);
            }
        }
    }

    /// How many complaints there would be if the vehicle deadheaded over some lanes and then treated another.
    pub fn foresee(&self, deadhead: &[LaneId], treated: Option<LaneId>) -> usize {
        let lanes = || deadhead.iter().copied().chain(treated);
        let turns = self.last.into_iter().chain(lanes()).zip(lanes().skip(usize::from(self.last.is_none())));
        let count = |(arrival, lane): (LaneId, LaneId)| {
            self.passed_over(arrival, lane).filter(|&(road, _)| Some(lane) != treated || road != lane.road()).count()
        };
        turns.map(count).sum()
    }

    #[inline]
    fn passed_over(&self, arrival: LaneId, departure: LaneId) -> impl Iterator<Item = (RoadId, ComplaintKind)> + use<> {
        let ring = &self.network.vertices[self.network.start(departure)].exits;
        let is_own = |lane: &LaneId| self.states[lane.road()] != State::Foreign;
        let behind = arrival.reversed();
        let is_mid_road =
            behind != departure && ring.iter().all(|lane| is_own(lane) == [behind, departure].contains(lane));
        let neighbour = |from: LaneId, step: usize, kind: ComplaintKind| {
            let at = ring.iter().position(|&lane| lane == from).filter(|_| !is_mid_road)?;
            let mut others = (1..=ring.len()).map(|turn| ring[(at + turn * step) % ring.len()]);
            let road = others.find(|lane| is_own(lane) && self.network.is_legal(*lane))?.road();
            matches!(self.states[road], State::Waiting(made) if !made[kind as usize]).then_some((road, kind))
        };
        neighbour(behind, 1, ComplaintKind::Forward).into_iter().chain(neighbour(
            departure,
            ring.len() - 1,
            ComplaintKind::Backward,
        ))
    }
}

pub fn complaints(network: &Network, vehicles: &IdVec<VehicleId, Vehicle>) -> Vec<Complaint> {
    let (mut residents, mut found) = (Residents::new(network), Vec::new());
    for (vehicle, Vehicle { steps, .. }) in vehicles.entries() {
        residents.begin(steps.iter().filter(|step| step.treats).map(|step| step.lane));
        for (index, step) in steps.iter().enumerate() {
            residents.drive(step.lane, step.treats, |road, kind| {
                let served = steps[index..].iter().find(|later| later.treats && later.lane.road() == road);
                let delay = served.map_or(step.start, |later| later.start) - step.start;
                found.push(Complaint { vehicle, junction: network.start(step.lane), road, kind, delay });
            });
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::network::sketch::Sketch;

    const SOUTH: (i32, i32) = (0, -1);
    const EAST: (i32, i32) = (1, 0);
    const NORTH: (i32, i32) = (0, 1);
    const WEST: (i32, i32) = (-1, 0);

    /// The complaints of a tour of a crossroads from the south, each as the arm that makes it.
    fn tour(arms: &[(i32, i32)]) -> Vec<((i32, i32), ComplaintKind)> {
        let network = Sketch::default().road(&[WEST, (0, 0), EAST]).road(&[NORTH, (0, 0), SOUTH]).network();
        let out = |arm| {
            network.lanes().find(|&lane| network.vertices[network.end(lane)].position == Sketch::position(arm)).unwrap()
        };
        let visits = arms.iter().flat_map(|&arm| [out(arm), out(arm).reversed()]);
        let lanes: Vec<_> = [out(SOUTH).reversed()].into_iter().chain(visits).chain([out(SOUTH)]).collect();
        let (mut residents, mut found) = (Residents::new(&network), Vec::new());
        residents.begin(lanes.iter().copied());
        for &lane in &lanes {
            let (foreseen, before) = (residents.foresee(&[], Some(lane)), found.len());
            residents.drive(lane, true, |road, kind| {
                found.push((*arms.iter().find(|&&arm| out(arm).road() == road).unwrap(), kind))
            });
            assert_eq!(found.len() - before, foreseen);
        }
        found
    }

    #[test]
    fn always_turning_right_is_fair_and_other_vehicles_roads_do_not_count() {
        assert_eq!(tour(&[EAST, NORTH, WEST]), []);
        assert_eq!(tour(&[NORTH, WEST]), []);
    }

    #[test]
    fn a_road_passed_over_complains_once_of_each_kind() {
        use ComplaintKind::{Backward, Forward};
        assert_eq!(tour(&[NORTH, WEST, EAST]), [(EAST, Forward), (EAST, Backward)]);
        assert_eq!(tour(&[WEST, NORTH, EAST]), [(EAST, Forward), (NORTH, Backward), (EAST, Backward)]);
    }
}
