//! Applies the rules to each piece of each way, and decides how a vehicle may use it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::Tables;
use super::closures::Closures;
use super::pieces::{Piece, Pieces, Standing};
use super::profile::{Profile, Profiles};
use super::rules::{Explainer, Extent, Line, Referee, RuleId, RuleIndex, Rules, Verdict};
use super::stretch::Stretches;
use super::unread::UnreadValues;
use crate::input::config::Config;
use crate::input::source::{Access, SourceNode, TraitsId, Way};
use crate::model::ids::IdVec;
use crate::model::units::{Metres, Position};
use crate::model::{
    Closure, Diagnostic, Fleet, Label, LabelId, OrderId, Passage, Report, SizeSet, TrafficOrder, WarningKind, phrase_of,
};

/// How far a rule got. A greater one is further.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Nowhere,
    OutsideBoundary,
    InsideBoundary,
}

pub fn assign(
    config: &Config,
    profiles: &Profiles,
    Tables { rules, areas, fleet, .. }: &Tables,
    stretches: &Stretches,
    closures: &Closures,
    report: &mut Report,
) -> Pieces {
    let (index, dead_ends) = (RuleIndex::new(rules), rules.dead_ends(profiles));
    let mut reach = IdVec::<RuleId, _>::filled(Reach::Nowhere, rules.all.len());
    let mut assigner = Assigner {
        config,
        profiles,
        rules,
        fleet,
        orders: &closures.orders,
        referee: Referee::new(rules, &config.vehicle),
        pieces: Pieces::default(),
        labels: FxHashMap::default(),
        closed: BTreeMap::new(),
        unread: UnreadValues::default(),
    };
    for (way, road) in profiles.ways() {
        let placed = |(nodes, ends)| {
            (nodes, (areas.holding(ends), stretches.at(nodes), closures.at(nodes), dead_ends.holds(nodes)))
        };
        let segments: Vec<_> = profiles.lines.segments(way).map(placed).collect();
        if segments.is_empty() && road.in_network && !road.is_closed() {
            assigner.pieces.drivable_ways.push(way.id);
        }
        for run in segments.chunk_by(|(_, one), (_, other)| one == other) {
            let (_, (in_areas, on_stretches, orders, is_dead_end)) = &run[0];
            let mut matching = index.matching(way.id, road, in_areas, on_stretches, *is_dead_end);
            assigner.referee.drop_bare_features(road, &mut matching);
            let inside = areas.within_boundary(in_areas);
            for &id in &matching {
                reach[id] = reach[id].max(if inside { Reach::InsideBoundary } else { Reach::OutsideBoundary });
            }
            assigner.add_run(way, run.iter().map(|(nodes, _)| *nodes), &mut matching, orders, inside);
        }
    }

    let Assigner { referee, pieces, closed, unread, .. } = assigner;
    report.findings.warnings.extend(unread.warnings(config));
    report_unused(profiles, rules, stretches, &reach, report);
    referee.report(report);
    report
        .findings
        .warnings
        .extend(closed.into_iter().filter_map(|((line, closure), loss)| loss.warning(line, closure, profiles)));
    if pieces.all.iter().all(|piece| piece.duty.is_none()) {
        let file = config.input.roads.first().unwrap_or(&config.path);
        report.warn(Diagnostic::new(file, "no road is maintained", "Give some roads a priority and a method."));
    }
    pieces
}

/// What the map says of a road, the lines that set its duty, and the row with its note.
type LabelKey<'a> = (TraitsId, [Option<Line<'a>>; 3], Option<RuleId>);

struct Assigner<'a> {
    config: &'a Config,
    profiles: &'a Profiles<'a>,
    rules: &'a Rules<'a>,
    fleet: &'a Fleet,
    orders: &'a IdVec<OrderId, TrafficOrder>,
    referee: Referee<'a>,
    pieces: Pieces,
    labels: FxHashMap<LabelKey<'a>, LabelId>,
    closed: BTreeMap<(Line<'a>, Closure), Loss<'a>>,
    unread: UnreadValues<'a>,
}

impl<'a> Assigner<'a> {
    /// Adds a part of a way that the same rules match throughout.
    fn add_run(
        &mut self,
        way: &'a Way,
        run: impl Iterator<Item = [SourceNode; 2]> + Clone,
        matching: &mut [RuleId],
        orders: &[OrderId],
        inside_boundary: bool,
    ) {
        let road = self.profiles.of(way);
        let named_by_id = matching.iter().any(|&id| self.rules.all[id].selector.road.way.is_some());
        let closure = match road.access() {
            Access::ClosedInWinter => Some(Closure::Winter),
            Access::Private if !named_by_id => Some(Closure::Private),
            _ => orders.iter().copied().find(|&id| self.orders[id].closes()).map(Closure::Ordered),
        };
        let ends = |nodes: [SourceNode; 2]| nodes.map(|node| self.profiles.lines.position(node).unwrap_or_default());
        let place = run.clone().next().map(|nodes| ends(nodes)[0]).unwrap_or_default();
        let (mut verdict, mut wish) = (None, None);
        match closure {
            _ if !inside_boundary => {}
            None if matching.is_empty() => {}
            None => {
                let length = run.clone().map(ends).map(|[from, to]| from.chord(to)).sum();
                verdict = self.referee.decide(way.id, road, Extent { length, place }, matching);
            }
            Some(_) => wish = self.referee.wish(road, matching),
        }
        let standing = match closure {
            _ if !road.in_network && verdict.is_none() && wish.is_none() => Standing::Minor,
            None => Standing::Network,
            Some(closure) => Standing::Closed(closure),
        };
        if standing == Standing::Minor && !road.is_road {
            return;
        }

        let too_large = self.too_large(way, orders, verdict.is_some());
        let passage = match standing {
            Standing::Network => self.passage(way, too_large, verdict.is_some()),
            _ => road.traits.directions.map(|flows| if flows { Passage::Open } else { Passage::Barred }),
        };
        if standing == Standing::Network && passage.iter().any(|passage| passage.fits()) {
            self.pieces.drivable_ways.push(way.id);
        }
        let mut driving = Default::default();
        if standing == Standing::Network {
            driving = self.referee.driving(way.id, road, matching, verdict.map(|verdict| verdict.duty));
            let length = || run.clone().map(ends).map(|[from, to]| from.distance(to)).sum();
            self.unread.note(self.profiles.source, way, place, length);
        }
        let label = self.label(way, verdict.as_ref(), self.referee.note(road, matching));
        let (duty, tunnel) = (verdict.map(|verdict| verdict.duty), road.traits.tunnel);
        for nodes in run {
            if let (Some((wish, line)), Some(closure)) = (wish, closure) {
                let [from, to] = nodes.map(|node| self.profiles.lines.position(node).unwrap_or_default());
                let loss =
                    self.closed.entry((line, closure)).or_insert(Loss { length: Metres(0.0), example: way, place });
                loss.length += from.distance(to);
                self.pieces.wishes.push((self.pieces.all.len(), wish));
            }
            self.pieces.all.push(Piece {
                nodes,
                passage,
                too_large,
                driving,
                standing,
                duty,
                label,
                tunnel,
                named_by_id,
            });
        }
    }

    /// The sizes that a limit on the way, or on any of its nodes, keeps out of each direction.
    fn too_large(&self, way: &Way, orders: &[OrderId], is_maintained: bool) -> [SizeSet; 2] {
        let nodes = || self.profiles.lines.nodes(way).iter().filter_map(|&node| self.profiles.source.at(node));
        let nodes_admit = |size| size == Default::default() || nodes().all(|node| node.admits(size, is_maintained));
        let road = self.profiles.of(way).traits;
        let others_admit = |size| nodes_admit(size) && orders.iter().all(|&id| self.orders[id].limits.admit(size));
        [0, 1].map(|way| self.fleet.too_large(|size| road.admits(way, size, is_maintained) && others_admit(size)))
    }

    /// Of a way that is not closed, or that a `way` row has opened.
    fn passage(&self, way: &Way, too_large: [SizeSet; 2], is_maintained: bool) -> [Passage; 2] {
        let road = self.profiles.of(way);
        [0, 1].map(|direction| {
            let access = match road.traits.access[direction] {
                Access::Private if road.is_closed() => Access::Open,
                access => access,
            };
            if !road.traits.directions[direction] || access >= Access::Private {
                Passage::Barred
            } else if too_large[direction] == SizeSet::ALL {
                Passage::TooSmall
            } else if is_maintained {
                Passage::Open
            } else if road.traits.reversible {
                Passage::Restricted
            } else if access == Access::Restricted {
                Passage::restricted(self.config.exempt)
            } else {
                Passage::Open
            }
        })
    }

    fn label(&mut self, way: &Way, verdict: Option<&Verdict<'a>>, note: Option<RuleId>) -> LabelId {
        let (priority_line, method_line) = verdict.map(|verdict| (verdict.priority_line, verdict.method_line)).unzip();
        let vehicle_line = verdict.and_then(|verdict| verdict.vehicle_line);
        *self.labels.entry((way.traits, [priority_line, method_line, vehicle_line], note)).or_insert_with(|| {
            let Profile { traits, class, .. } = self.profiles.of(way);
            self.pieces.labels.push(Label {
                highway: (*class).to_owned(),
                number: traits.number.clone(),
                name: traits.name.clone(),
                roundabout: traits.roundabout,
                signposted: traits.signposted.clone(),
                exit: traits.exit.clone(),
                driver_note: note
                    .map(|id| Vec::from_iter(self.rules.all[id].notes.iter().map(String::as_str)).join("; ")),
                priority_line: priority_line.map(Line::into),
                method_line: method_line.map(Line::into),
                vehicle_line: vehicle_line.map(Line::into),
            })
        })
    }
}

/// The closed roads that one row would have had maintained.
struct Loss<'a> {
    length: Metres,
    example: &'a Way,
    place: Position,
}

impl Loss<'_> {
    fn warning(&self, line: Line, closure: Closure, profiles: &Profiles) -> Option<Diagnostic> {
        let remedy = match closure {
            Closure::Private => "To maintain such a road, add a way row for it. closed.geojson shows them all.",
            Closure::Winter => "If it is open, correct its tags in OpenStreetMap. closed.geojson shows them all.",
            Closure::Ordered(_) => return None,
        };
        let (km, why, way) = (self.length.km(), closure.explanation(), self.example.id);
        let traits = profiles.of(self.example).traits;
        let road = phrase_of(traits.number.as_deref(), traits.name.as_deref());
        let near = profiles.source.villages.whereabouts(self.place);
        let message = format!("{km:.2} km of road are left out as {why}, such as way {way}, {road} {near}");
        Some(line.diagnose(message, remedy).of_kind(WarningKind::Closed).concerning(self.length).at_place(self.place))
    }
}

fn report_unused(
    profiles: &Profiles,
    rules: &Rules,
    stretches: &Stretches,
    reach: &IdVec<RuleId, Reach>,
    report: &mut Report,
) {
    let mut explainer = Explainer::new(profiles, rules);
    for (id, rule) in rules.all.entries() {
        for row in &rule.rows {
            match reach[id] {
                Reach::InsideBoundary => {
                    report.findings.warnings.extend(stretches.doubt(id, row));
                    report.findings.warnings.extend(explainer.doubt(row, &rule.selector));
                }
                Reach::OutsideBoundary => report.warn(row.problem(
                    "the row matches roads outside the boundary only",
                    "Remove it, or check the boundary under [input].",
                )),
                Reach::Nowhere => {
                    let failure = stretches.failure(id, row, &mut explainer);
                    let why = failure.unwrap_or_else(|| explainer.explain(row, &rule.selector));
                    if stretches.lacks_chainage(id) {
                        report.refuse(why);
                    } else {
                        report.findings.unmatched_rows.push(why.of_kind(WarningKind::UnmatchedRow));
                    }
                }
            }
        }
    }
    report.findings.unmatched_rows.sort();
}
