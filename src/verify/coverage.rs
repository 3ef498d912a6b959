//! Whether each maintained road is treated in time, in each direction, or else listed as unserved.

use super::replay::Cycle;
use super::streets::Streets;
use super::violation::RoadFaults;
use super::{Rule, Violation, exceeds};
use crate::attributes::{Passage, Segment, SegmentId};
use crate::config::Config;
use crate::ids::IdVec;
use crate::plan::{Record, hops};
use crate::units::Seconds;

/// What one vehicle does for one direction of a segment. Where either will do, all counts as forward.
struct Service {
    segment: SegmentId,
    backward: bool,
    vehicle: usize,
    /// The first wait that is too long, and its limit.
    overdue: Option<(Seconds, Seconds)>,
}

pub fn check(config: &Config, streets: &Streets, record: &Record, cycles: &[Cycle]) -> Vec<Violation> {
    let map = streets.map;
    let mut services: Vec<_> =
        cycles.iter().enumerate().flat_map(|(vehicle, cycle)| services(config, streets, vehicle, cycle)).collect();
    services.sort_by_key(|service| service.segment);
    let mut listed = IdVec::<SegmentId, bool>::filled(false, map.segments.len());
    for (from, to) in record.unserved.iter().flat_map(|line| hops(line)) {
        for hop in streets.hops_between(from, to) {
            listed[hop.segment] = true;
        }
    }

    let mut faults = RoadFaults::default();
    let mut by_segment = services.chunk_by(|a, b| a.segment == b.segment).peekable();
    for (id, segment) in map.segments.entries().filter(|(_, segment)| segment.duty.is_some()) {
        let mut report = |rule, service: Option<&Service>, finding| {
            faults.add(map, rule, service.map(|service| record.vehicles[service.vehicle].name.as_str()), id, finding);
        };
        let services = by_segment.next_if(|services| services[0].segment == id).unwrap_or_default();
        // An overlaid segment may be credited with its twin's treatments, or be listed in its place.
        if listed[id] && (services.is_empty() || streets.overlaid(id).count() > 1) {
            continue;
        }
        let needs: Vec<Vec<&Service>> =
            directions(segment).map(|backward| services.iter().filter(|s| s.backward == backward).collect()).collect();
        let in_time = |need: &[&Service], vehicle| need.iter().any(|s| s.vehicle == vehicle && s.overdue.is_none());
        if services.is_empty() {
            report(Rule::Forgotten, None, String::new());
        } else if listed[id] {
            report(Rule::ListedYetTreated, services.first(), String::new());
        } else if needs.iter().any(Vec::is_empty) {
            report(Rule::Direction, services.first(), String::new());
        } else if let Some(late) = needs.iter().find(|need| need.iter().all(|service| service.overdue.is_some())) {
            let (wait, limit) = late[0].overdue.unwrap_or_default();
            report(Rule::Wait, Some(late[0]), format!("{:.4} h of {} h", wait.hours(), limit.hours()));
        } else if config.vehicle.same_vehicle
            && !services.iter().any(|service| needs.iter().all(|need| in_time(need, service.vehicle)))
        {
            let other = services.iter().find(|service| service.vehicle != services[0].vehicle);
            let finding = other.map(|other| format!("with {}", record.vehicles[other.vehicle].name));
            report(Rule::SameVehicle, services.first(), finding.unwrap_or_default());
        }
    }
    faults.into_violations(map).collect()
}

/// The values of `Service::backward` that the segment needs.
fn directions(segment: &Segment) -> impl Iterator<Item = bool> {
    let either = segment.duty.is_some_and(|duty| duty.either);
    let [forward, backward] = segment.passage.map(|passage| passage != Passage::Barred);
    [(either || forward).then_some(false), (!either && backward).then_some(true)].into_iter().flatten()
}

fn services(config: &Config, streets: &Streets, vehicle: usize, cycle: &Cycle) -> Vec<Service> {
    let mut starts = Vec::with_capacity(cycle.treatments.len());
    for &(hop, start) in &cycle.treatments {
        let method = streets.segment(hop).duty.map(|duty| duty.method);
        for id in streets.overlaid(hop.segment) {
            let segment = &streets.map.segments[id];
            if let Some(duty) = segment.duty.filter(|duty| Some(duty.method) == method) {
                let backward = !duty.either && streets.position(hop.from) != streets.position(segment.from);
                starts.push(((id, backward, duty.priority), start));
            }
        }
    }
    // Stable, so each direction's treatments stay in order of time.
    starts.sort_by_key(|&(direction, _)| direction);
    let service = |starts: &[((_, _, _), Seconds)]| {
        let ((segment, backward, priority), first) = starts[0];
        let limits = &config.priorities[priority].waits;
        let mut waits = starts.iter().enumerate().map(|(pass, &(_, start))| {
            let next = starts.get(pass + 1).map_or(first + cycle.length, |&(_, next)| next);
            (next - start, limits[pass.min(limits.len() - 1)])
        });
        Service { segment, backward, vehicle, overdue: waits.find(|(wait, limit)| exceeds(wait.0, limit.0)) }
    };
    starts.chunk_by(|a, b| a.0 == b.0).map(service).collect()
}
