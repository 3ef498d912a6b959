//! Follows a trip's lines over the map's nodes.
//!
//! A bridge's node may lie on the very spot of a node below, so a position alone does not name a node. Of the
//! connected readings of a line, the one that breaks the fewest rules is taken.

use super::streets::{Hop, Streets, Turn};
use super::{Rule, Violation};
use crate::input::config::Config;
use crate::model::ids::MethodId;
use crate::model::units::Position;
use crate::model::{NodeId, RecordedStep, hops, place};

#[derive(Clone, Copy)]
pub struct Drive {
    pub hop: Hop,
    pub work: Option<Work>,
}

#[derive(Clone, Copy)]
pub struct Work {
    pub pass: u8,
    /// As the step states it.
    pub method: Option<MethodId>,
}

/// A way to have driven the line so far.
#[derive(Clone, Copy)]
struct Reading {
    drive: Drive,
    before: Option<usize>,
    /// Broken rules, then slow turns.
    doubts: (u32, u32),
}

pub struct Tracer<'a> {
    pub streets: &'a Streets<'a>,
    pub config: &'a Config,
    /// Where the trip should begin and end.
    pub gates: [NodeId; 2],
}

impl Tracer<'_> {
    /// The trip's drives. Where it breaks off, `violations` says so and the drives go on after the break.
    pub fn trace(&self, trip: &[RecordedStep], violations: &mut Vec<Violation>) -> Vec<Drive> {
        let (mut drives, mut readings) = (Vec::new(), Vec::new());
        // The readings that reach the last position are those from here on.
        let mut latest = 0;
        let mut last: Option<Position> = None;
        for step in trip {
            let fault = |rule, place| Violation::new(rule, format!("trip {}", step.trip)).near(place);
            let work = step.pass.map(|pass| Work { pass, method: self.config.method_named(&step.method) });
            for (from, to) in step.hops() {
                let end = readings.len();
                let jumps = last.is_some_and(|last| last != from);
                if !jumps {
                    self.extend(&mut readings, latest, to, work);
                }
                latest = end;
                if readings.len() == end {
                    self.conclude(&readings, &mut drives);
                    readings = self.begin(from, to, work);
                    latest = 0;
                    let was_on_road = last.is_none() || end > 0;
                    if readings.is_empty() && was_on_road {
                        violations.push(self.off_road(from, to).unwrap_or_else(|| fault(Rule::OffRoad, from)));
                    } else if jumps || end > 0 {
                        violations.push(fault(Rule::Gap, from));
                    }
                }
                last = Some(to);
            }
        }
        self.conclude(&readings, &mut drives);
        drives
    }

    /// Says why, where the road is in the map and closed.
    fn off_road(&self, from: Position, to: Position) -> Option<Violation> {
        let map = self.streets.map;
        let road = map.closed.iter().find(|road| hops(&road.line).any(|hop| place(hop) == place((from, to))))?;
        let detail = format!("{} is {}", map.labels[road.label].phrase(), map.why_closed(road));
        Some(Violation::new(Rule::Closed, detail).near(from))
    }

    fn begin(&self, from: Position, to: Position, work: Option<Work>) -> Vec<Reading> {
        let reading = |hop: Hop| {
            let drive = Drive { hop, work };
            Reading { drive, before: None, doubts: (self.faults(drive) + u32::from(hop.from != self.gates[0]), 0) }
        };
        self.streets.hops_between(from, to).map(reading).collect()
    }

    fn extend(&self, readings: &mut Vec<Reading>, latest: usize, to: Position, work: Option<Work>) {
        let end = readings.len();
        for before in latest..end {
            let Reading { drive: Drive { hop: arrival, .. }, doubts: (faults, slow_turns), .. } = readings[before];
            for hop in self.streets.hops_towards(arrival.to, to) {
                let drive = Drive { hop, work };
                let faults = faults + self.faults(drive) + u32::from(self.streets.is_illegal_turn(arrival, hop));
                let doubts = (faults, slow_turns + u32::from(self.streets.turn(arrival, hop) == Turn::Round));
                let reading = Reading { drive, before: Some(before), doubts };
                match readings[end..].iter_mut().find(|rival| rival.drive.hop == hop) {
                    Some(rival) if doubts < rival.doubts => *rival = reading,
                    Some(_) => {}
                    None => readings.push(reading),
                }
            }
        }
    }

    /// Appends the best of the readings that got furthest.
    fn conclude(&self, readings: &[Reading], drives: &mut Vec<Drive>) {
        let Some(last) = readings.last() else { return };
        let end = self.streets.position(last.drive.hop.to);
        let furthest = readings.iter().rev().take_while(|reading| self.streets.position(reading.drive.hop.to) == end);
        let best = furthest.min_by_key(|r| (r.doubts.0 + u32::from(r.drive.hop.to != self.gates[1]), r.doubts.1));
        let first = drives.len();
        drives.extend(std::iter::successors(best, |r| r.before.map(|i| &readings[i])).map(|reading| reading.drive));
        drives[first..].reverse();
    }

    fn faults(&self, drive: Drive) -> u32 {
        let method = self.streets.segment(drive.hop).duty.map(|duty| duty.method);
        u32::from(!self.streets.is_legal(drive.hop)) + u32::from(drive.work.is_some_and(|work| work.method != method))
    }
}
