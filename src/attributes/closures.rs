//! The table of closures and temporary limits: which are in force, and on which segments.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::areas::Areas;
use super::numbers;
use super::profile::Profiles;
use super::rules::{Explainer, Rule, RuleId, Rules, SelectorReader, with_selectors};
use super::stretch::{Posts, Stretches};
use super::underlay::Underlay;
use crate::input::config::Column::*;
use crate::input::config::SIZES;
use crate::input::layer::Geometry;
use crate::input::source::{SourceNode, WaySegment};
use crate::input::tables::{Layout, Patience, Row, TableReader};
use crate::model::ids::IdVec;
use crate::model::language::{Phrase, phrase};
use crate::model::units::{Metres, Position};
use crate::model::{Diagnostic, Limits, OrderId, Report, TrafficOrder, WarningKind, called, place};

pub const LAYOUT: Layout = Layout {
    columns: with_selectors!(Lon, Lat, FirstDay, LastDay, Reason, WeightTonnes, HeightM, WidthM),
    needs: &[&[Highway, Ref, Name, Way, Area, Lon]],
    example: "ref,from,to,first_day,last_day,reason",
    as_layer: Some((
        &[Geometry::Line, Geometry::Point],
        &Layout {
            columns: &[FirstDay, LastDay, Reason, WeightTonnes, HeightM, WidthM],
            needs: &[],
            example: "",
            as_layer: None,
        },
    )),
};

/// The rows whose last day has not passed. Each has a rule, whose selector is empty if the row gives a place instead.
pub struct ClosureRows<'a> {
    rules: Rules<'a>,
    orders: IdVec<RuleId, (TrafficOrder, Vec<Position>)>,
    day: Date,
}

#[derive(Default)]
pub struct Closures {
    /// Those that close before those that limit, and the longest lasting first.
    pub orders: IdVec<OrderId, TrafficOrder>,
    at: FxHashMap<[SourceNode; 2], Vec<OrderId>>,
}

impl Closures {
    pub fn at(&self, [a, b]: [SourceNode; 2]) -> &[OrderId] {
        self.at.get(&[a.min(b), a.max(b)]).map_or(&[], Vec::as_slice)
    }
}

impl<'a> ClosureRows<'a> {
    pub fn read(reader: &TableReader<'a>, areas: &Areas, report: &mut Report) -> Self {
        let (config, patience) = (reader.config, Patience::new(report));
        let selectors = SelectorReader::new(config, areas);
        let rows: Vec<_> = config.input.closures.iter().filter_map(|path| reader.read(path, &LAYOUT, report)).collect();
        let mut all = Self {
            rules: Rules { all: IdVec::default(), incomplete: false },
            orders: IdVec::default(),
            day: config.day(),
        };
        for row in rows.into_iter().flatten() {
            if patience.has_run_out(row.file, row.line, report) {
                break;
            }
            let Some(order) =
                report.accept(order(&row)).filter(|order| order.last_day.is_none_or(|last| last >= all.day))
            else {
                continue;
            };
            let picked = match &row.shape {
                Some(shape) => Ok(Some((Default::default(), shape.points.clone()))),
                None if row.get(Lon).or(row.get(Lat)).is_some() => {
                    row.position(Lon, Lat).map(|at| Some((Default::default(), vec![at])))
                }
                None => selectors.read(&row).map(|selector| Some((selector?, Vec::new()))),
            };
            if let Some((selector, points)) = report.accept(picked).flatten() {
                all.rules.all.push(Rule { selector, rows: vec![row], ..Rule::default() });
                all.orders.push((order, points));
            }
        }
        all
    }

    /// A closure in force that matches no road is a problem, since trucks would drive there. A later one gets a warning.
    pub fn locate(&self, profiles: &Profiles, areas: &Areas, posts: &Posts, report: &mut Report) -> Closures {
        if self.orders.is_empty() {
            return Closures::default();
        }
        let stretches = Stretches::locate(profiles, &self.rules, posts);
        let mut picks = IdVec::<RuleId, _>::filled(BTreeSet::new(), self.orders.len());
        for (segment, matching) in stretches.picks(profiles, &self.rules, areas) {
            for id in matching {
                picks[id].insert(segment);
            }
        }
        let (mut underlay, mut explainer, mut found) = (None, Explainer::new(profiles, &self.rules), Vec::new());
        for (id, Rule { selector, rows, .. }) in self.rules.all.entries() {
            let (row, (order, points)) = (&rows[0], &self.orders[id]);
            let is_drawn = *selector == Default::default();
            if is_drawn {
                picks[id] = drawn(underlay.get_or_insert_with(|| Underlay::new(profiles)), row, points, report);
            }
            let is_in_force = order.first_day.is_none_or(|first| first <= self.day);
            if picks[id].is_empty() {
                let why = match is_drawn {
                    true => {
                        row.problem("the closure matches no road", "Draw it on the road, or correct its coordinates.")
                    }
                    false => {
                        stretches.failure(id, row, &mut explainer).unwrap_or_else(|| explainer.explain(row, selector))
                    }
                };
                if is_in_force {
                    report.refuse(Diagnostic {
                        message: format!("{}, and trucks would drive there", why.message),
                        ..why
                    });
                } else {
                    report.findings.unmatched_rows.push(why.of_kind(WarningKind::UnmatchedRow));
                }
            } else if is_in_force {
                report
                    .findings
                    .warnings
                    .extend(stretches.doubt(id, row).into_iter().chain(explainer.doubt(row, selector)));
                let hops = BTreeSet::from_iter(picks[id].iter().map(|&at| place(profiles.lines.ends(at).into())));
                found.push((
                    id,
                    TrafficOrder { roads: describe(profiles, &picks[id]), hops: Vec::from_iter(hops), ..order.clone() },
                ));
            }
        }
        found.sort_by_cached_key(|(_, it)| {
            (!it.closes(), std::cmp::Reverse(it.last_day.unwrap_or(Date::MAX)), it.terms(), it.hops.clone())
        });
        let mut closures = Closures::default();
        for (rule, order) in found {
            let id = closures.orders.push(order);
            for segment in &picks[rule] {
                closures.at.entry(segment.nodes).or_default().push(id);
            }
        }
        closures
    }
}

fn order(row: &Row) -> Result<TrafficOrder, Diagnostic> {
    let (first_day, last_day) = (row.date(FirstDay)?, row.date(LastDay)?);
    if first_day.zip(last_day).is_some_and(|(first, last)| last < first) {
        return Err(row.bad_cell(LastDay, &format!("is before {}", row.cite(FirstDay)), "Correct one of them."));
    }
    let mut limits = Limits::NONE;
    for (column, dimension, range) in SIZES {
        if let Some(limit) = numbers::within(row, column, range)? {
            limits.lower_to(dimension, limit);
        }
    }
    Ok(TrafficOrder {
        reason: row.get(Reason).map(String::from),
        first_day,
        last_day,
        limits,
        roads: Phrase::default(),
        hops: Vec::new(),
    })
}

/// Empty if one of its points lies on no road.
fn drawn(underlay: &Underlay, row: &Row, points: &[Position], report: &mut Report) -> BTreeSet<WaySegment> {
    let lines = Vec::from_iter(row.shape.iter().flat_map(|shape| &shape.lines).map(Vec::as_slice));
    let (mut segments, share) = underlay.under(&lines);
    if share.astray > Metres(0.0) && !segments.is_empty() {
        let message = format!("{:.2} km of the closure lie on no road", share.astray.km());
        report.warn(
            row.problem(message, "Check in closed.geojson that all is closed that should be.").concerning(share.astray),
        );
    }
    for near in points.iter().map(|&point| underlay.at(point)) {
        if near.is_empty() {
            return BTreeSet::new();
        }
        segments.extend(near);
    }
    segments
}

/// Such as `road 605 near Vejprnice`, by the road of which most is closed.
fn describe(profiles: &Profiles, segments: &BTreeSet<WaySegment>) -> Phrase {
    let mut roads = BTreeMap::<_, Vec<_>>::new();
    for (way, ends) in segments.iter().filter_map(|&at| Some((profiles.lines.way(at.way)?, profiles.lines.ends(at)))) {
        let traits = profiles.of(way).traits;
        roads.entry(called(traits.number.as_deref(), traits.name.as_deref())).or_default().push(place(ends.into()));
    }
    let has_others = roads.len() > 1;
    let longest =
        roads.into_iter().max_by_key(|(_, hops)| hops.iter().map(|(a, b)| a.chord(*b).millimetres()).sum::<u64>());
    let Some((road, mut hops)) = longest else { return Phrase::default() };
    hops.sort_unstable();
    let roads = if has_others { phrase!("road-and-others", road = road) } else { road };
    let near = profiles.source.villages.near(hops[hops.len() / 2].0);
    near.into_iter().fold(roads, |roads, village| phrase!("road-near", roads = roads, village = village))
}
