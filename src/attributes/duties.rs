//! Applies the rules to each piece of each way, and keeps the pieces that can be driven.

use std::collections::BTreeMap;

use geo::Coord;

use super::access::Closure;
use super::areas::Areas;
use super::profile::{Profile, Profiles, road_numbers};
use super::rules::{Explainer, Line, Referee, RuleId, RuleIndex, Rules};
use super::stretch::Stretches;
use super::{Duty, Label, LabelId, Report};
use crate::config::Config;
use crate::error::Diagnostic;
use crate::ids::IdVec;
use crate::osm::{Key, OsmNode};
use crate::units::{Metres, Position};

/// Two consecutive nodes of a drivable way.
pub struct Piece {
    pub nodes: [OsmNode; 2],
    pub directions: [bool; 2],
    pub duty: Option<Duty>,
    /// The same label may stand under several ids.
    pub label: LabelId,
}

#[derive(Default)]
pub struct Pieces {
    pub all: Vec<Piece>,
    /// Sorted. A way that is clipped down to one node is among them, as it may be part of a turn restriction.
    pub drivable_ways: Vec<i64>,
    pub labels: IdVec<LabelId, Label>,
}

/// How far a rule got. A greater one is further.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Nowhere,
    OutsideBoundary,
    InsideBoundary,
}

pub fn assign(config: &Config, profiles: &Profiles, rules: &Rules, areas: &Areas, report: &mut Report) -> Pieces {
    let stretches = Stretches::locate(profiles, rules);
    let index = RuleIndex::new(rules);
    let mut referee = Referee::new(rules);
    let mut reach = IdVec::<RuleId, _>::filled(Reach::Nowhere, rules.all.len());
    let mut closed = BTreeMap::<(Line, Closure), (Metres, i64)>::new();
    let mut pieces = Pieces::default();

    for (way, road) in profiles.ways() {
        let placed = |(nodes, ends)| (nodes, ends, (areas.at(midpoint(ends)), stretches.at(nodes)));
        let segments: Vec<_> = profiles.extract.segments(way).map(placed).collect();
        if segments.is_empty() && road.in_network && road.closure.is_none() {
            pieces.drivable_ways.push(way.id);
        }
        for run in segments.chunk_by(|a, b| a.2 == b.2) {
            let (in_areas, on_stretches) = &run[0].2;
            let mut matching = index.matching(way.id, road, in_areas, on_stretches);
            let inside = areas.within_boundary(in_areas);
            for &id in &matching {
                reach[id] = reach[id].max(if inside { Reach::InsideBoundary } else { Reach::OutsideBoundary });
            }
            let named_by_id = matching.iter().any(|&id| rules.all[id].selector.road.way.is_some());
            let closure = road.closure.filter(|&closure| !(named_by_id && closure == Closure::Access));
            if let Some(closure) = closure {
                if let Some(line) = referee.asking_for(road, &mut matching).filter(|_| inside) {
                    closed.entry((line, closure)).or_insert((Metres(0.0), way.id)).0 +=
                        run.iter().map(|(_, [a, b], _)| a.distance(*b)).sum();
                }
                continue;
            }
            let verdict = if inside { referee.decide(way.id, road, &mut matching) } else { None };
            if verdict.is_some() || road.in_network {
                pieces.drivable_ways.push(way.id);
                let label = pieces.labels.push(label(road, verdict.map(|verdict| verdict.1)));
                let (directions, duty) = (road.directions, verdict.map(|verdict| verdict.0));
                pieces.all.extend(run.iter().map(|&(nodes, ..)| Piece { nodes, directions, duty, label }));
            }
        }
    }

    report_unused(profiles, rules, &stretches, &reach, report);
    referee.report(report);
    report.findings.warnings.extend(closed.into_iter().map(closed_warning));
    if pieces.all.iter().all(|piece| piece.duty.is_none()) {
        let file = config.input.roads.first().unwrap_or(&config.path);
        report.warn(Diagnostic::new(file, "no road is maintained", "Give some roads a priority and a method."));
    }
    pieces
}

fn midpoint([a, b]: [Position; 2]) -> Coord {
    (a.point().0 + b.point().0) / 2.0
}

fn label(road: &Profile, lines: Option<[Line; 2]>) -> Label {
    Label {
        highway: road.class.to_owned(),
        number: road_numbers(road.tags).next().and(road.tags.get(Key::Ref)).map(String::from),
        name: road.tags.get(Key::Name).map(String::from),
        roundabout: road.roundabout,
        priority_line: lines.map(|lines| lines[0].into()),
        method_line: lines.map(|lines| lines[1].into()),
    }
}

fn report_unused(
    profiles: &Profiles,
    rules: &Rules,
    stretches: &Stretches,
    reach: &IdVec<RuleId, Reach>,
    report: &mut Report,
) {
    let mut explainer = None;
    for (id, rule) in rules.all.entries() {
        for row in &rule.rows {
            match reach[id] {
                Reach::InsideBoundary => report.findings.warnings.extend(stretches.doubt(id, row)),
                Reach::OutsideBoundary => report.warn(row.problem(
                    "the row matches roads outside the boundary only",
                    "Remove it, or check the boundary under [input].",
                )),
                Reach::Nowhere => {
                    let explainer = explainer.get_or_insert_with(|| Explainer::new(profiles));
                    let failure = stretches.failure(id, row, explainer);
                    let why = failure.unwrap_or_else(|| explainer.explain(row, &rule.selector));
                    report.findings.unmatched_rows.push(why);
                }
            }
        }
    }
    report.findings.unmatched_rows.sort();
}

fn closed_warning(((line, closure), (length, way)): ((Line, Closure), (Metres, i64))) -> Diagnostic {
    let (why, remedy) = match closure {
        Closure::Access => ("private or closed to motor vehicles", "To maintain such a road, add a way row for it."),
        Closure::Winter => ("closed for the winter", "If it is open, correct its tags in OpenStreetMap."),
        Closure::Size => ("too low, narrow or weak for the vehicle", "Plan such roads apart, with a smaller vehicle."),
    };
    line.diagnose(format!("{:.2} km of the row's roads are left out as {why}, such as way {way}", length.km()), remedy)
}
