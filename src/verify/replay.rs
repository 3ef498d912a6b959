//! Drives one vehicle's cycle against the clock.

use super::clock::Clock;
use super::streets::{Hop, Streets, Turn};
use super::trace::{Drive, Tracer};
use super::violation::RoadFaults;
use super::{Rule, Violation, exceeds, with_margin};
use crate::attributes::{NodeId, Passage};
use crate::config::Config;
use crate::ids::{DepotId, MethodId};
use crate::plan::{RecordedStep, RecordedVehicle};
use crate::units::{Metres, Seconds};

#[derive(Default)]
pub struct Cycle {
    pub length: Seconds,
    /// In order of time.
    pub treatments: Vec<Treatment>,
    pub violations: Vec<Violation>,
}

#[derive(Clone, Copy)]
pub struct Treatment {
    pub hop: Hop,
    pub pass: u8,
    pub start: Seconds,
}

pub fn replay(config: &Config, streets: &Streets, vehicle: &RecordedVehicle) -> Cycle {
    let depot = streets.map.depots.entries().find(|(_, depot)| depot.name == vehicle.depot);
    let method = config.methods.entries().find(|(_, method)| method.name == vehicle.method);
    let mut cycle = if let (Some((depot, _)), Some((method, _))) = (depot, method) {
        let gate = streets.gate(depot);
        let (cycle, road_faults, driven) = Default::default();
        Driver { config, streets, depot, gate, method, cycle, road_faults, driven }.drive_cycle(vehicle)
    } else {
        let name = if depot.is_none() { &vehicle.depot } else { &vehicle.method };
        Cycle { violations: vec![Violation::new(Rule::UnknownName, name.clone())], ..Cycle::default() }
    };
    cycle.violations = cycle.violations.into_iter().map(|violation| violation.by(&vehicle.name)).collect();
    cycle
}

struct Driver<'a> {
    config: &'a Config,
    streets: &'a Streets<'a>,
    depot: DepotId,
    gate: NodeId,
    method: MethodId,
    cycle: Cycle,
    road_faults: RoadFaults<'a>,
    driven: Vec<Hop>,
}

impl Driver<'_> {
    fn drive_cycle(mut self, vehicle: &RecordedVehicle) -> Cycle {
        let rules = &self.config.vehicle;
        if !self.streets.map.depots[self.depot].methods.contains(&self.method) {
            self.breaks(Rule::Material, format!("{} has no {}", vehicle.depot, vehicle.method));
        }
        let shifts = vehicle.steps.chunk_by(|a, b| a.shift == b.shift);
        let count = shifts.clone().count();
        if count > rules.shifts_per_cycle as usize {
            self.breaks(Rule::ShiftCount, format!("{count}, where shifts_per_cycle is {}", rules.shifts_per_cycle));
        }
        for shift in shifts {
            let start = self.cycle.length;
            for trip in shift.chunk_by(|a, b| a.trip == b.trip) {
                self.drive_trip(trip);
            }
            let taken = (self.cycle.length - start) * rules.margin;
            if exceeds(taken.0, rules.shift.0) {
                let (number, hours, limit) = (shift[0].shift, taken.hours(), rules.shift.hours());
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

    fn drive_trip(&mut self, trip: &[RecordedStep]) {
        let (rules, method, number) = (&self.config.vehicle, &self.config.methods[self.method], trip[0].trip);
        let tracer = Tracer { streets: self.streets, gate: self.gate, method: self.method };
        let drives = tracer.trace(trip, &mut self.cycle.violations);
        let ends = [drives.first().map(|drive| drive.hop.from), drives.last().map(|drive| drive.hop.to)];
        if let Some(stray) = ends.into_iter().flatten().find(|&end| end != self.gate) {
            let violation = Violation::new(Rule::DepotReturn, format!("trip {number}"));
            self.cycle.violations.push(violation.near(self.streets.position(stray)));
        }
        if method.capacity.is_some() {
            self.cycle.length += rules.reload;
        }
        let mut used = Metres(0.0);
        // What remains of each forbidden run of nodes that the vehicle has entered.
        let mut bans: Vec<&[NodeId]> = Vec::new();
        let mut arrival: Option<Hop> = None;
        for Drive { hop, pass } in drives {
            match arrival.filter(|arrival| arrival.to == hop.from) {
                Some(arrival) => self.turn(arrival, hop, &bans),
                None => bans.clear(),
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
            if let Some(pass) = pass {
                self.treat(hop, pass);
            }
            let length = self.streets.segment(hop).length;
            self.cycle.length += self.clock().driving(hop, pass.is_some());
            if pass.is_some() || method.counts_driven {
                used += length;
            }
            self.driven.push(hop);
            arrival = Some(hop);
        }
        if let Some(capacity) = method.capacity.filter(|capacity| exceeds(used.0, capacity.0)) {
            self.breaks(Rule::Capacity, format!("trip {number} uses {:.3} km of {} km", used.km(), capacity.km()));
        }
    }

    fn turn(&mut self, arrival: Hop, exit: Hop, bans: &[&[NodeId]]) {
        let streets = self.streets;
        let is_barred = |exit: Hop| bans.iter().any(|&rest| rest == [exit.to]);
        let turns_round = streets.turn(arrival, exit) == Turn::Round;
        let faults = [
            (Rule::Barrier, streets.crosses_barrier(arrival, exit)),
            (Rule::Restriction, is_barred(exit)),
            (Rule::UTurn, turns_round && !streets.may_turn_round(arrival, exit, is_barred)),
        ];
        for (rule, _) in faults.into_iter().filter(|&(_, is_broken)| is_broken) {
            let road = streets.map.labels[streets.segment(arrival).label].phrase();
            self.cycle.violations.push(Violation::new(rule, format!("on {road}")).near(streets.position(arrival.to)));
        }
        self.cycle.length += self.clock().turning(arrival, exit, is_barred);
    }

    fn clock(&self) -> Clock<'_> {
        Clock { rules: &self.config.vehicle, streets: self.streets }
    }

    fn treat(&mut self, hop: Hop, pass: u8) {
        if self.streets.segment(hop).duty.is_none_or(|duty| duty.method != self.method) {
            return self.breaks_on(Rule::WrongMethod, hop, self.config.methods[self.method].name.clone());
        }
        let is_open_to_depot = |segment| {
            self.streets.map.segments[segment].duty.is_some_and(|duty| duty.depot.is_none_or(|tie| tie == self.depot))
        };
        if !self.streets.overlaid(hop.segment).any(is_open_to_depot) {
            self.breaks_on(Rule::DepotTie, hop, format!("from {}", self.streets.map.depots[self.depot].name));
        }
        self.cycle.treatments.push(Treatment { hop, pass, start: self.cycle.length });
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
