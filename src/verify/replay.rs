//! Drives one vehicle's cycle against the clock.

use std::collections::BTreeSet;

use super::clock::Clock;
use super::median::MedianWatch;
use super::streets::{Hop, Streets, Turn};
use super::trace::{Drive, Tracer, Work};
use super::violation::RoadFaults;
use super::{Rule, Violation, exceeds, with_margin};
use crate::input::config::Config;
use crate::model::ids::{DepotId, MethodId, TruckId};
use crate::model::units::{Metres, Seconds, Tonnes};
use crate::model::{Capacity, Duty, NodeId, Passage, RecordedStep, RecordedVehicle, SizeSet, Truck};

#[derive(Default)]
pub struct Cycle {
    pub length: Seconds,
    /// What each loading, turn and hop took.
    pub spans: Vec<Seconds>,
    /// In order of time.
    pub treatments: Vec<Treatment>,
    pub violations: Vec<Violation>,
}

#[derive(Clone, Copy)]
pub struct Treatment {
    pub hop: Hop,
    pub pass: u8,
    pub start: Seconds,
    pub end: Seconds,
}

/// What the other trucks of a convoy ask of one.
#[derive(Default)]
pub struct Company {
    /// Of the largest, which decides where they may go and turn round.
    pub size: Option<SizeSet>,
    /// The least that each of the cycle's spans takes.
    pub pace: Vec<Seconds>,
}

pub fn replay(config: &Config, streets: &Streets, vehicle: &RecordedVehicle) -> Cycle {
    replay_in(config, streets, vehicle, &Company::default())
}

pub fn replay_in(config: &Config, streets: &Streets, vehicle: &RecordedVehicle, company: &Company) -> Cycle {
    let map = streets.map;
    let stores = vehicle.steps.iter().filter_map(|step| step.from_depot.as_ref());
    let unknown = [&vehicle.depot].into_iter().chain(stores).find(|name| map.depot_named(name).is_none());
    let mut cycle = match (unknown, map.depot_named(&vehicle.depot), config.truck_of(vehicle, &map.fleet)) {
        (None, Some(home), Some(id)) => {
            let (truck, (cycle, road_faults, driven)) = (&map.fleet.trucks[id], Default::default());
            let streets = &streets.as_met_by(company.size.unwrap_or(truck.size_class));
            Driver { config, streets, home, id, truck, pace: &company.pace, cycle, road_faults, driven }
                .drive_cycle(vehicle)
        }
        _ => {
            let method = vehicle.steps.first().filter(|_| !map.fleet.has_table()).map(|step| &step.method);
            let name = unknown.or(method).unwrap_or(&vehicle.name);
            Cycle { violations: vec![Violation::new(Rule::UnknownName, name.clone())], ..Cycle::default() }
        }
    };
    cycle.violations = cycle.violations.into_iter().map(|violation| violation.by(&vehicle.name)).collect();
    cycle
}

struct Driver<'a> {
    config: &'a Config,
    streets: &'a Streets<'a>,
    home: DepotId,
    id: TruckId,
    truck: &'a Truck,
    pace: &'a [Seconds],
    cycle: Cycle,
    road_faults: RoadFaults<'a>,
    driven: Vec<Hop>,
}

impl Driver<'_> {
    fn drive_cycle(mut self, vehicle: &RecordedVehicle) -> Cycle {
        let rules = &self.config.vehicle;
        if let Some(own) = self.truck.depot.filter(|&own| own != self.home) {
            self.breaks(Rule::Home, format!("{}, not {}", vehicle.depot, self.streets.map.depots[own].name));
        }
        let shifts = vehicle.steps.chunk_by(|a, b| a.shift == b.shift);
        let count = shifts.clone().count();
        if count > rules.shifts_per_cycle as usize {
            self.breaks(Rule::ShiftCount, format!("{count}, where shifts_per_cycle is {}", rules.shifts_per_cycle));
        }
        for shift in shifts {
            let start = self.cycle.length;
            let trips: Vec<_> = shift.chunk_by(|a, b| a.trip == b.trip).collect();
            let starts: Vec<_> = (0..trips.len()).map(|index| self.start_of(trips[index], index == 0)).collect();
            for (index, trip) in trips.into_iter().enumerate() {
                self.drive_trip(trip, [starts[index], starts.get(index + 1).copied().unwrap_or(self.home)]);
            }
            let taken = (self.cycle.length - start) * rules.margin;
            if exceeds(taken.0, self.truck.shift.0) {
                let (number, hours, limit) = (shift[0].shift, taken.hours(), self.truck.shift.hours());
                self.breaks(
                    Rule::ShiftLength,
                    format!("shift {number} takes {hours:.4} h of {limit} h{}", with_margin(rules)),
                );
            }
        }
        self.count_passes();
        self.cycle.violations.extend(self.road_faults.into_violations(self.streets.map));
        self.cycle
    }

    fn start_of(&mut self, trip: &[RecordedStep], begins_shift: bool) -> DepotId {
        let Some(name) = &trip[0].from_depot else { return self.home };
        let depot = self.streets.map.depot_named(name).unwrap_or(self.home);
        if begins_shift || !self.config.vehicle.reload_anywhere || self.streets.map.depots[depot].is_closed() {
            self.breaks(Rule::OtherDepot, format!("trip {} from {name}", trip[0].trip));
        }
        depot
    }

    fn drive_trip(&mut self, trip: &[RecordedStep], depots: [DepotId; 2]) {
        let (number, gates) = (trip[0].trip, depots.map(|depot| self.streets.gate(depot)));
        let drives =
            Tracer { streets: self.streets, config: self.config, gates }.trace(trip, &mut self.cycle.violations);
        let ends = [drives.first().map(|drive| drive.hop.from), drives.last().map(|drive| drive.hop.to)];
        if let Some(stray) = ends.into_iter().zip(gates).find_map(|(end, gate)| end.filter(|&end| end != gate)) {
            let violation = Violation::new(Rule::DepotReturn, format!("trip {number}"));
            self.cycle.violations.push(violation.near(self.streets.position(stray)));
        }
        self.load(number, depots[0], &drives);
        // What remains of each forbidden run of nodes that the vehicle has entered.
        let mut bans: Vec<&[NodeId]> = Vec::new();
        let (mut arrival, mut medians) = (None::<Hop>, MedianWatch::default());
        for Drive { hop, work } in drives {
            match arrival.filter(|arrival| arrival.to == hop.from) {
                Some(arrival) => self.turn(arrival, hop, &bans, &mut medians),
                None => (bans, medians) = Default::default(),
            }
            bans.retain_mut(|rest| rest.split_off_first() == Some(&hop.to) && !rest.is_empty());
            bans.extend(self.streets.bans_from(hop).map(|run| &run[2..]));
            if !self.streets.is_legal(hop) {
                let rule = match self.streets.passage(hop) {
                    Passage::TooSmall => Rule::TooLarge,
                    Passage::Restricted => Rule::ShortCut,
                    _ => Rule::WrongWay,
                };
                self.breaks_on(rule, hop, String::new());
            }
            let start = self.cycle.length;
            self.spend(self.clock().driving(hop, work.is_some()));
            if let Some(work) = work {
                self.treat(hop, work, start);
            }
            self.driven.push(hop);
            arrival = Some(hop);
        }
    }

    /// Takes on the material that a trip spreads, if any.
    fn load(&mut self, number: u32, depot: DepotId, drives: &[Drive]) {
        let (config, streets) = (self.config, self.streets);
        let method = |drive: &Drive| drive.work.and(streets.segment(drive.hop).duty).map(|duty| duty.method);
        let is_carried = |id: &MethodId| config.methods[*id].spreads() && self.truck.methods.contains(id);
        let materials: BTreeSet<_> = drives.iter().filter_map(method).filter(is_carried).collect();
        self.spend(if materials.is_empty() { Seconds(0.0) } else { config.vehicle.reload });
        let Some(&id) = materials.first() else { return };
        let (material, depot) = (&config.methods[id], &streets.map.depots[depot]);
        if materials.len() > 1 {
            self.breaks(Rule::TwoMaterials, format!("trip {number}"));
        }
        if !depot.methods.contains(&id) {
            self.breaks(Rule::Material, format!("{} has no {}", depot.name, material.name));
        }
        let (length, spread) = (
            |drive: &Drive| streets.segment(drive.hop).length,
            || drives.iter().filter(|drive| method(drive) == Some(id)),
        );
        let lane_length = |drive: &Drive| length(drive) * streets.driving(drive.hop).spread.lanes();
        let weight = |drive: &Drive| material.material(length(drive), streets.driving(drive.hop).spread);
        let (used, limit, unit) = match self.truck.capacity(material) {
            Capacity::Unlimited => return,
            Capacity::Treated(limit) => (spread().map(lane_length).sum::<Metres>().km(), limit.km(), "km"),
            Capacity::Driven(limit) => (drives.iter().map(length).sum::<Metres>().km(), limit.km(), "km"),
            Capacity::Weight(limit) => (spread().filter_map(weight).sum::<Tonnes>().0, limit.0, "t"),
        };
        if exceeds(used, limit) {
            self.breaks(Rule::Capacity, format!("trip {number} uses {used:.3} {unit} of {limit} {unit}"));
        }
    }

    fn turn(&mut self, arrival: Hop, exit: Hop, bans: &[&[NodeId]], medians: &mut MedianWatch) {
        let streets = self.streets;
        let is_barred = |exit: Hop| bans.iter().any(|&rest| rest == [exit.to]);
        let turns_round = streets.turn(arrival, exit) == Turn::Round;
        let mut time = self.clock().turning(arrival, exit, is_barred);
        let mut crosses_where_barred = false;
        if let Some(first) = medians.pass(streets, arrival, exit, time) {
            let is_easy = first.is_easy(streets, arrival, exit);
            time = time.max(self.clock().u_turn(first.arrival, is_easy) - first.time);
            crosses_where_barred = !is_easy && streets.bars_u_turns(first.arrival);
        }
        let faults = [
            (Rule::Barrier, streets.crosses_barrier(arrival, exit)),
            (Rule::Restriction, is_barred(exit)),
            (Rule::UTurn, crosses_where_barred || turns_round && !streets.may_turn_round(arrival, exit, is_barred)),
        ];
        for (rule, _) in faults.into_iter().filter(|&(_, is_broken)| is_broken) {
            let road = streets.map.labels[streets.segment(arrival).label].phrase();
            self.cycle.violations.push(Violation::new(rule, format!("on {road}")).near(streets.position(arrival.to)));
        }
        self.spend(time);
    }

    fn spend(&mut self, time: Seconds) {
        let time = self.pace.get(self.cycle.spans.len()).map_or(time, |&slowest| slowest.max(time));
        self.cycle.spans.push(time);
        self.cycle.length += time;
    }

    fn clock(&self) -> Clock<'_> {
        Clock { rules: &self.config.vehicle, truck: self.truck, streets: self.streets }
    }

    fn treat(&mut self, hop: Hop, Work { pass, method }: Work, start: Seconds) {
        let (config, map) = (self.config, self.streets.map);
        // A truck that ploughs on its way may state the material that it carries.
        let is_as_stated =
            |own: MethodId| Some(own) == method || self.truck.row.is_some() && !config.methods[own].spreads();
        if !self
            .streets
            .segment(hop)
            .duty
            .is_some_and(|duty| is_as_stated(duty.method) && self.truck.methods.contains(&duty.method))
        {
            let stated = method.map(|method| config.methods[method].name.clone());
            return self.breaks_on(Rule::WrongMethod, hop, stated.unwrap_or_default());
        }
        let is_open = |test: &dyn Fn(Duty) -> bool| {
            self.streets.overlaid(hop.segment).filter_map(|id| map.segments[id].duty).any(test)
        };
        let is_open_to_depot = is_open(&|duty| duty.depot.is_none_or(|tie| tie == self.home));
        if !is_open(&|duty| duty.vehicle.is_none_or(|tie| map.fleet.honours(self.id, tie))) {
            self.breaks_on(Rule::VehicleTie, hop, String::new());
        }
        if !is_open_to_depot {
            self.breaks_on(Rule::DepotTie, hop, format!("from {}", map.depots[self.home].name));
        }
        self.cycle.treatments.push(Treatment { hop, pass, start, end: self.cycle.length });
    }

    fn count_passes(&mut self) {
        let Some(limit) = self.config.vehicle.max_passes else { return };
        let mut driven = std::mem::take(&mut self.driven);
        driven.sort_unstable();
        for passes in driven.chunk_by(Hop::eq) {
            if passes.len() > limit as usize * self.streets.overlaid(passes[0].segment).count() {
                self.breaks_on(Rule::Passes, passes[0], format!("{} passes of {limit}", passes.len()));
            }
        }
    }

    fn breaks(&mut self, rule: Rule, detail: String) {
        self.cycle.violations.push(Violation::new(rule, detail));
    }

    fn breaks_on(&mut self, rule: Rule, hop: Hop, finding: String) {
        self.road_faults.add(self.streets.map, rule, None, hop.segment, finding);
    }
}
