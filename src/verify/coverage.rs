//! Whether each maintained road is treated in time, in each direction, or else listed as unserved.

use super::replay::{Cycle, Treatment};
use super::streets::Streets;
use super::violation::RoadFaults;
use super::{Rule, Violation, exceeds, wait_factor, with_margin};
use crate::input::config::Config;
use crate::model::ids::IdVec;
use crate::model::units::Seconds;
use crate::model::{Passage, Record, Segment, SegmentId, hops};

/// One pass over one direction of a segment. Where either direction will do, all counts as forward.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Need {
    segment: SegmentId,
    pass: u8,
    backward: bool,
}

/// What one vehicle does for one need.
struct Service {
    need: Need,
    vehicle: usize,
    /// Of its treatments, in the terms of the waits.
    times: Vec<Seconds>,
    /// The first wait that is too long, and its limit.
    overdue: Option<(Seconds, Seconds)>,
}

struct Fault<'a> {
    rule: Rule,
    service: Option<&'a Service>,
    finding: String,
}

pub fn check(config: &Config, streets: &Streets, record: &Record, cycles: &[Cycle]) -> Vec<Violation> {
    let (map, factor) = (streets.map, wait_factor(config, record));
    let mut services: Vec<_> = cycles
        .iter()
        .enumerate()
        .flat_map(|(vehicle, cycle)| services(config, streets, vehicle, cycle, factor))
        .collect();
    services.sort_by_key(|service| service.need.segment);
    let mut listed = IdVec::<SegmentId, bool>::filled(false, map.segments.len());
    for (from, to) in record.unserved.iter().flat_map(|line| hops(line)) {
        for hop in streets.hops_between(from, to) {
            listed[hop.segment] = true;
        }
    }

    let mut faults = RoadFaults::default();
    let mut by_segment = services.chunk_by(|a, b| a.need.segment == b.need.segment).peekable();
    for (id, segment) in map.segments.entries().filter(|(_, segment)| segment.duty.is_some()) {
        let services = by_segment.next_if(|services| services[0].need.segment == id).unwrap_or_default();
        // An overlaid segment may be credited with its twin's treatments, or be listed in its place.
        if listed[id] && (services.is_empty() || streets.overlaid(id).count() > 1) {
            continue;
        }
        let fault = if services.is_empty() {
            Some(Fault { rule: Rule::Forgotten, service: None, finding: String::new() })
        } else if listed[id] {
            Some(Fault { rule: Rule::ListedYetTreated, service: services.first(), finding: String::new() })
        } else {
            (1..=segment.driving[0].passes.max(segment.driving[1].passes))
                .find_map(|pass| check_pass(config, record, segment, pass, services))
                .or_else(|| check_abreast(record, segment, services))
        };
        if let Some(Fault { rule, service, finding }) = fault {
            faults.add(map, rule, service.map(|service| record.vehicles[service.vehicle].name.as_str()), id, finding);
        }
    }
    faults.into_violations(map).collect()
}

fn check_pass<'a>(
    config: &Config,
    record: &Record,
    segment: &Segment,
    pass: u8,
    services: &'a [Service],
) -> Option<Fault<'a>> {
    let of_pass: Vec<_> = services.iter().filter(|service| service.need.pass == pass).collect();
    let meeting =
        |backward: bool| of_pass.iter().copied().filter(|service| service.need.backward == backward).collect();
    let needs: Vec<Vec<&Service>> = directions(segment, pass).map(meeting).collect();
    let in_time = |need: &[&Service], vehicle| need.iter().any(|s| s.vehicle == vehicle && s.overdue.is_none());
    let is_one_vehicles = || of_pass.iter().any(|service| needs.iter().all(|need| in_time(need, service.vehicle)));
    if needs.iter().any(Vec::is_empty) {
        let (rule, finding) = match pass {
            1 if !of_pass.is_empty() => (Rule::Direction, String::new()),
            _ => (Rule::MissingPass, format!("pass {pass}")),
        };
        Some(Fault { rule, service: services.first(), finding })
    } else if let Some(late) = needs.iter().find(|need| need.iter().all(|service| service.overdue.is_some())) {
        let (wait, limit) = late[0].overdue.unwrap_or_default();
        let finding = format!("{:.4} h of {} h{}", wait.hours(), limit.hours() as f32, with_margin(&config.vehicle));
        Some(Fault { rule: Rule::Wait, service: Some(late[0]), finding })
    } else if config.vehicle.same_vehicle && needs.len() > 1 && !is_one_vehicles() {
        let other = of_pass.iter().find(|service| service.vehicle != of_pass[0].vehicle);
        let finding = other.map(|other| format!("with {}", record.vehicles[other.vehicle].name));
        Some(Fault { rule: Rule::SameVehicle, service: Some(of_pass[0]), finding: finding.unwrap_or_default() })
    } else {
        None
    }
}

/// Each treatment goes with one of the next lane towards the kerb, unless its own lane is the first of a team's.
fn check_abreast<'a>(record: &Record, segment: &Segment, services: &'a [Service]) -> Option<Fault<'a>> {
    let convoy = |service: &Service| record.vehicles[service.vehicle].convoy.as_ref();
    let is_alone = |service: &&Service| {
        let beside = Need { pass: service.need.pass - 1, ..service.need };
        let goes_with =
            |other: &Service| other.need == beside && convoy(other) == convoy(service) && other.times == service.times;
        !beside.pass.is_multiple_of(segment.driving[0].abreast)
            && (convoy(service).is_none() || !services.iter().any(goes_with))
    };
    let service = services.iter().find(is_alone)?;
    Some(Fault { rule: Rule::Abreast, service: Some(service), finding: format!("pass {}", service.need.pass) })
}

/// The values of `Need::backward` that a pass over the segment has.
fn directions(segment: &Segment, pass: u8) -> impl Iterator<Item = bool> {
    let either = segment.duty.is_some_and(|duty| duty.either);
    let [forward, backward] =
        [0, 1].map(|way| segment.passage[way] != Passage::Barred && segment.driving[way].passes >= pass);
    [(forward || either && backward).then_some(false), (!either && backward).then_some(true)].into_iter().flatten()
}

fn services(config: &Config, streets: &Streets, vehicle: usize, cycle: &Cycle, factor: f64) -> Vec<Service> {
    let mut starts = Vec::with_capacity(cycle.treatments.len());
    for &Treatment { hop, pass, start, end } in &cycle.treatments {
        let method = streets.segment(hop).duty.map(|duty| duty.method);
        for id in streets.overlaid(hop.segment) {
            let segment = &streets.map.segments[id];
            let is_against = streets.position(hop.from) != streets.position(segment.from);
            if let Some(duty) = segment.duty
                && Some(duty.method) == method
                && pass <= segment.driving[usize::from(is_against)].passes
            {
                starts.push((
                    (Need { segment: id, pass, backward: is_against && !duty.either }, duty.priority),
                    if config.goal.repeats { start } else { end },
                ));
            }
        }
    }
    // In one round these are the ends. Stable, so each need's treatments stay in order of time.
    starts.sort_by_key(|&(need, _)| need);
    let service = |starts: &[((Need, _), Seconds)]| {
        let ((need, priority), first) = starts[0];
        let (limits, repeats) = (config.waits(priority), config.goal.repeats);
        let mut waits =
            starts[..if repeats { starts.len() } else { 1 }].iter().enumerate().map(|(number, &(_, start))| {
                let next = starts.get(number + 1).map_or(first + cycle.length, |&(_, next)| next);
                let wait = if repeats { next - start } else { first };
                (wait * config.vehicle.margin, limits[number.min(limits.len() - 1)] * factor)
            });
        Service {
            need,
            vehicle,
            times: starts.iter().map(|&(_, time)| time).collect(),
            overdue: waits.find(|(wait, limit)| exceeds(wait.0, limit.0)),
        }
    };
    starts.chunk_by(|a, b| a.0 == b.0).map(service).collect()
}
