//! What follows from a plan's steps: each vehicle's totals and each road's treatments.

use super::{Outcome, colours};
use crate::ids::{ArcId, IdVec, RoadId};
use crate::junctions::ComplaintKind;
use crate::network::{Network, Road, Turn};
use crate::plan::{Borders, Step, Vehicle, VehicleId, borders};
use crate::units::{Metres, Position, Seconds};

pub struct Figures {
    pub vehicles: IdVec<VehicleId, VehicleFigures>,
    pub colours: IdVec<VehicleId, &'static str>,
    /// Sorted by vehicle, then by time.
    pub treatments: IdVec<RoadId, Vec<Treatment>>,
    /// From the start of one treatment to the start of the next, in the worst direction and pass.
    pub longest_waits: IdVec<RoadId, Option<Seconds>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct VehicleFigures {
    pub cycle: Seconds,
    pub longest_shift: Seconds,
    pub treated: Metres,
    pub deadhead: Metres,
    /// The most that one trip takes of the method's capacity.
    pub largest_load: Metres,
    pub shifts: u32,
    pub trips: u32,
    pub u_turns: u32,
    pub left_turns: u32,
    pub right_turns: u32,
    pub borders: Borders,
    pub forward_complaints: u32,
    pub backward_complaints: u32,
    /// Where a map puts the vehicle's name.
    pub heart: Position,
}

#[derive(Clone, Copy, Debug)]
pub struct Treatment {
    pub vehicle: VehicleId,
    pub arc: ArcId,
    pub pass: u8,
    pub start: Seconds,
}

impl Figures {
    pub fn new(outcome: &Outcome) -> Self {
        let Outcome { network, plan, .. } = outcome;
        let mut vehicles: IdVec<VehicleId, _> =
            plan.vehicles.iter().map(|vehicle| VehicleFigures::new(outcome, vehicle)).collect();
        for (figures, borders) in vehicles.iter_mut().zip(borders(network, &plan.vehicles).iter()) {
            figures.borders = *borders;
        }
        for complaint in &plan.complaints {
            let figures = &mut vehicles[complaint.vehicle];
            match complaint.kind {
                ComplaintKind::Forward => figures.forward_complaints += 1,
                ComplaintKind::Backward => figures.backward_complaints += 1,
            }
        }
        let mut treatments = IdVec::<RoadId, _>::filled(Vec::new(), network.roads.len());
        for (id, vehicle) in plan.vehicles.entries() {
            for step in vehicle.steps.iter().filter(|step| step.treats()) {
                treatments[step.arc.road()].push(Treatment {
                    vehicle: id,
                    arc: step.arc,
                    pass: step.pass.unwrap_or(1),
                    start: step.start,
                });
            }
        }
        let longest_waits = treatments
            .entries()
            .map(|(road, treatments)| {
                let either = network.roads[road].duty.is_some_and(|duty| duty.either);
                longest_wait(treatments, either, |vehicle| vehicles[vehicle].cycle)
            })
            .collect();
        Self { vehicles, colours: colours::vehicles(network, plan), treatments, longest_waits }
    }

    /// The vehicles that treat a road: one, unless its directions or passes are shared out.
    pub fn vehicles_of(&self, road: RoadId) -> impl Iterator<Item = VehicleId> {
        self.treatments[road].chunk_by(|a, b| a.vehicle == b.vehicle).map(|run| run[0].vehicle)
    }
}

impl VehicleFigures {
    fn new(outcome: &Outcome, vehicle: &Vehicle) -> Self {
        let counts_driven = outcome.config.method_of(vehicle.kind).counts_driven;
        let mut figures = Self { heart: heart(outcome.network, &vehicle.steps), ..Self::default() };
        for shift in shifts(&vehicle.steps) {
            let end = shift[shift.len() - 1].end;
            figures.longest_shift = Seconds(figures.longest_shift.0.max((end - figures.cycle).0));
            figures.cycle = end;
            figures.shifts += 1;
            for trip in trips(shift) {
                let treated = length(outcome.network, trip.iter().filter(|step| step.treats()));
                let deadhead = length(outcome.network, trip.iter().filter(|step| !step.treats()));
                let load = if counts_driven { treated + deadhead } else { treated };
                figures.largest_load = Metres(figures.largest_load.0.max(load.0));
                figures.treated += treated;
                figures.deadhead += deadhead;
                figures.trips += 1;
                for pair in trip.windows(2) {
                    match outcome.network.turn(pair[0].arc, pair[1].arc) {
                        Turn::Round => figures.u_turns += 1,
                        Turn::Left => figures.left_turns += 1,
                        Turn::Right => figures.right_turns += 1,
                        Turn::Ahead | Turn::Kink => {}
                    }
                }
            }
        }
        figures
    }

    pub fn driven(&self) -> Metres {
        self.treated + self.deadhead
    }

    pub fn complaints(&self) -> u32 {
        self.forward_complaints + self.backward_complaints
    }
}

pub fn shifts(steps: &[Step]) -> impl Iterator<Item = &[Step]> {
    steps.chunk_by(|a, b| a.shift == b.shift)
}

pub fn trips(steps: &[Step]) -> impl Iterator<Item = &[Step]> {
    steps.chunk_by(|a, b| a.trip == b.trip)
}

pub fn length<'a>(network: &Network, steps: impl IntoIterator<Item = &'a Step>) -> Metres {
    steps.into_iter().map(|step| network.roads[step.arc.road()].length).sum()
}

/// Consecutive steps as one line.
pub fn line(network: &Network, steps: &[Step]) -> Vec<Position> {
    let mut line: Vec<_> = steps.iter().flat_map(|step| network.line(step.arc)).collect();
    line.dedup();
    line
}

/// The middle of the treated road that lies most in the middle of them all.
fn heart(network: &Network, steps: &[Step]) -> Position {
    let roads = steps.iter().filter(|step| step.treats()).map(|step| &network.roads[step.arc.road()]);
    let total: Metres = roads.clone().map(|road| road.length).sum();
    let mean =
        |part: fn(Position) -> f64| roads.clone().map(|road| part(middle(road)) * road.length.0).sum::<f64>() / total.0;
    let centre = Position::from_degrees(mean(Position::lon), mean(Position::lat));
    nearest(centre, roads.map(|road| (middle(road), middle(road)))).unwrap_or_default()
}

pub fn middle(road: &Road) -> Position {
    let (a, b) = (road.line[(road.line.len() - 1) / 2], road.line[road.line.len() / 2]);
    Position { lon_e7: a.lon_e7.midpoint(b.lon_e7), lat_e7: a.lat_e7.midpoint(b.lat_e7) }
}

pub fn nearest<T>(place: Position, candidates: impl Iterator<Item = (Position, T)>) -> Option<T> {
    let distances = candidates.map(|(position, candidate)| (position.chord(place).0, candidate));
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

fn longest_wait(treatments: &[Treatment], either: bool, cycle: impl Fn(VehicleId) -> Seconds) -> Option<Seconds> {
    let wait_in = |(forward, pass): (bool, u8)| {
        let by_one_vehicle = treatments.chunk_by(|a, b| a.vehicle == b.vehicle).filter_map(|run| {
            let mut starts =
                run.iter().filter(|t| t.pass == pass && (either || t.arc.is_forward() == forward)).map(|t| t.start.0);
            let first = starts.next()?;
            let round_the_cycle = starts.chain([first + cycle(run[0].vehicle).0]);
            Some(round_the_cycle.fold((first, 0f64), |(last, longest), next| (next, longest.max(next - last))).1)
        });
        by_one_vehicle.reduce(f64::min)
    };
    treatments
        .iter()
        .map(|treatment| (treatment.arc.is_forward(), treatment.pass))
        .filter_map(wait_in)
        .reduce(f64::max)
        .map(Seconds)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wait(passes: &[(u32, u32, f64)], either: bool) -> Option<Seconds> {
        let treatment = |&(vehicle, arc, start)| Treatment {
            vehicle: VehicleId(vehicle),
            arc: ArcId(arc),
            pass: 1,
            start: Seconds(start),
        };
        let cycle = |vehicle: VehicleId| Seconds(100.0 + 50.0 * f64::from(vehicle.0));
        longest_wait(&passes.iter().map(treatment).collect::<Vec<_>>(), either, cycle)
    }

    #[test]
    fn the_wait_runs_round_the_cycle_in_the_worse_direction() {
        let passes = [(0, 0, 10.0), (0, 1, 20.0), (0, 0, 40.0), (0, 1, 80.0)];
        assert_eq!(wait(&passes, false), Some(Seconds(70.0)));
        assert_eq!(wait(&passes, true), Some(Seconds(40.0)));
    }

    #[test]
    fn a_shared_road_waits_for_its_slower_vehicle() {
        assert_eq!(wait(&[(0, 0, 10.0), (1, 1, 20.0)], false), Some(Seconds(150.0)));
        assert_eq!(wait(&[], false), None);
    }
}
