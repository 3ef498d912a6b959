//! What follows from a plan's steps: each vehicle's totals and each road's treatments.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Add;

use super::loads::{Load, loads};
use super::{Outcome, colours};
use crate::model::ids::{ArcId, IdVec, MethodId, RoadId};
use crate::model::units::{Metres, Position, Seconds, Tonnes};
use crate::model::{ComplaintKind, Step, Vehicle, VehicleId};
use crate::network::{Network, Road, Turn};
use crate::output::export::borders::{Borders, borders};

pub struct Figures {
    pub vehicles: IdVec<VehicleId, VehicleFigures>,
    /// What a vehicle drives for the sake of each of its methods.
    pub parts: IdVec<VehicleId, BTreeMap<MethodId, VehicleFigures>>,
    pub colours: IdVec<VehicleId, &'static str>,
    /// Sorted by vehicle, then by time.
    pub treatments: IdVec<RoadId, Vec<Treatment>>,
    /// From the start of one treatment to the start of the next, in the worst direction and pass. In one round, until it is done.
    pub longest_waits: IdVec<RoadId, Option<Seconds>>,
    /// When every pass has been made for the first time.
    pub done: IdVec<RoadId, Option<Seconds>>,
    pub loads: IdVec<VehicleId, Vec<Load>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct VehicleFigures {
    pub cycle: Seconds,
    pub longest_shift: Seconds,
    pub treated: Metres,
    pub deadhead: Metres,
    /// The most that one trip takes of a capacity in km.
    pub largest_load: Metres,
    /// The heaviest load, and all of them, where a rate is known.
    pub heaviest_load: Option<Tonnes>,
    pub material: Option<Tonnes>,
    pub shifts: u32,
    pub trips: u32,
    pub u_turns: u32,
    pub left_turns: u32,
    pub turns_across_traffic: u32,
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
    pub end: Seconds,
}

impl Figures {
    pub fn new(outcome: &Outcome) -> Self {
        let Outcome { network, plan, .. } = outcome;
        let loads: IdVec<VehicleId, _> = plan.vehicles.iter().map(|vehicle| loads(outcome.stages(), vehicle)).collect();
        let borders = borders(network, &plan.vehicles);
        let mut parts = IdVec::<VehicleId, BTreeMap<MethodId, VehicleFigures>>::default();
        for (id, vehicle) in plan.vehicles.entries() {
            let part = |method| VehicleFigures {
                borders: borders.get(&(id, method)).copied().unwrap_or_default(),
                ..VehicleFigures::of_steps(network, &vehicle.steps, method)
            };
            // A follower also drives for the sake of a method that only its leader treats by.
            let methods = BTreeSet::from_iter(vehicle.steps.iter().map(|step| step.method));
            parts.push(methods.into_iter().map(|method| (method, part(method))).collect());
        }
        for complaint in &plan.complaints {
            let method = network.roads[complaint.road].duty.map(|duty| duty.method).unwrap_or_default();
            let figures = parts[complaint.vehicle].entry(method).or_default();
            match complaint.kind {
                ComplaintKind::Forward => figures.forward_complaints += 1,
                ComplaintKind::Backward => figures.backward_complaints += 1,
            }
        }
        let whole = |(id, vehicle)| VehicleFigures::new(network, vehicle, parts[id].values(), &loads[id]);
        let vehicles: IdVec<VehicleId, _> = plan.vehicles.entries().map(whole).collect();
        let mut treatments = IdVec::<RoadId, _>::filled(Vec::new(), network.roads.len());
        for (id, vehicle) in plan.vehicles.entries() {
            for step in vehicle.steps.iter().filter(|step| step.treats()) {
                treatments[step.arc.road()].push(Treatment {
                    vehicle: id,
                    arc: step.arc,
                    pass: step.pass.unwrap_or(1),
                    start: step.start,
                    end: step.end,
                });
            }
        }
        let either = |road: RoadId| network.roads[road].duty.is_some_and(|duty| duty.either);
        let done: IdVec<_, _> = treatments.entries().map(|(road, made)| done(made, either(road))).collect();
        let wait = |(road, made): (RoadId, &Vec<_>)| match outcome.config.goal.repeats {
            true => longest_wait(made, either(road), |vehicle| vehicles[vehicle].cycle),
            false => done[road],
        };
        let longest_waits = treatments.entries().map(wait).collect();
        Self { vehicles, parts, colours: colours::vehicles(network, plan), treatments, longest_waits, done, loads }
    }

    /// The vehicles that treat a road: one, unless its directions or passes are shared out.
    pub fn vehicles_of(&self, road: RoadId) -> impl Iterator<Item = VehicleId> {
        self.treatments[road].chunk_by(|a, b| a.vehicle == b.vehicle).map(|run| run[0].vehicle)
    }
}

impl VehicleFigures {
    fn new<'p>(network: &Network, vehicle: &Vehicle, parts: impl Iterator<Item = &'p Self>, loads: &[Load]) -> Self {
        let tonnes = || loads.iter().filter_map(|load| load.tonnes);
        let mut figures = Self {
            heart: heart(network, &vehicle.steps),
            largest_load: Metres(loads.iter().map(|load| load.length.0).fold(0.0, f64::max)),
            heaviest_load: tonnes().max_by(|a, b| a.0.total_cmp(&b.0)),
            material: tonnes().reduce(Add::add),
            trips: trips(&vehicle.steps).count() as u32,
            ..Self::default()
        };
        for shift in shifts(&vehicle.steps) {
            let end = shift[shift.len() - 1].end;
            figures.longest_shift = figures.longest_shift.max(end - figures.cycle);
            figures.cycle = end;
            figures.shifts += 1;
        }
        for part in parts {
            figures.treated += part.treated;
            figures.deadhead += part.deadhead;
            figures.u_turns += part.u_turns;
            figures.left_turns += part.left_turns;
            figures.turns_across_traffic += part.turns_across_traffic;
            figures.right_turns += part.right_turns;
            figures.borders.shared += part.borders.shared;
            figures.borders.counted += part.borders.counted;
            figures.forward_complaints += part.forward_complaints;
            figures.backward_complaints += part.backward_complaints;
        }
        figures
    }

    /// Of the steps of one method, each with the turn or the loading before it.
    fn of_steps(network: &Network, steps: &[Step], method: MethodId) -> Self {
        let mut figures = Self::default();
        let before = [None].into_iter().chain(steps.iter().map(Some));
        let turns = trips(steps).flat_map(|trip| network.turns(&Vec::from_iter(trip.iter().map(|step| step.arc))));
        for ((step, before), turn) in steps.iter().zip(before).zip(turns).filter(|((step, _), _)| step.method == method)
        {
            figures.cycle += step.end - before.map_or(Seconds(0.0), |before| before.end);
            *if step.treats() { &mut figures.treated } else { &mut figures.deadhead } +=
                network.roads[step.arc.road()].length;
            match turn {
                Turn::Round | Turn::ThroughMedian => figures.u_turns += 1,
                Turn::Left => figures.left_turns += 1,
                Turn::Right => figures.right_turns += 1,
                Turn::Ahead => {}
            }
        }
        figures.turns_across_traffic = if network.keeps_left { figures.right_turns } else { figures.left_turns };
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

fn done(treatments: &[Treatment], either: bool) -> Option<Seconds> {
    let first_like = |one: &Treatment| {
        let alike = treatments.iter().filter(|other| other.pass == one.pass && (either || other.arc == one.arc));
        alike.map(|other| other.end).fold(one.end, Seconds::min)
    };
    treatments.iter().map(first_like).reduce(Seconds::max)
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
            end: Seconds(start),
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
