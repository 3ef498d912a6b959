//! Stretches: the part of a road between two crossing roads, points or chainages.

mod chainage;
mod ends;
mod posts;
mod rewrite;
mod streets;
mod trace;

use std::collections::BTreeSet;

use chainage::ChainageFault;
use ends::{EndFault, Road};
pub use posts::Posts;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use streets::Streets;

use super::areas::Areas;
use super::profile::Profiles;
use super::rules::{End, Explainer, RuleId, RuleIndex, Rules};
use crate::input::config::Column;
use crate::input::source::{SourceNode, WaySegment};
use crate::input::tables::Row;
use crate::model::Diagnostic;
use crate::model::units::Metres;

/// Two meetings with one crossing road are different places if they are further apart than this.
const SAME_PLACE: Metres = Metres(500.0);

#[derive(Default)]
pub struct Stretches {
    /// By a segment's nodes, the lower first.
    rules_at: FxHashMap<[SourceNode; 2], Vec<RuleId>>,
    failures: FxHashMap<RuleId, Failure>,
    doubts: FxHashMap<RuleId, Doubt>,
}

enum Doubt {
    /// The crossing road meets the road in more than one place.
    Ambiguous(End),
    /// The road ends in the map before the stretch does.
    Short(Metres),
}

enum Failure {
    End(End, EndFault),
    SamePlace,
    Broken,
    BeyondTheMap,
}

struct Found {
    segments: Vec<[SourceNode; 2]>,
    doubt: Option<Doubt>,
}

impl Stretches {
    pub fn locate(profiles: &Profiles, rules: &Rules, posts: &Posts) -> Self {
        let wanted: Vec<_> = (rules.all.entries())
            .filter_map(|(id, rule)| Some((id, &rule.selector.road, rule.selector.stretch.as_ref()?)))
            .collect();
        let mut stretches = Self::default();
        if wanted.is_empty() {
            return stretches;
        }
        let streets = Streets::new(profiles);
        // Rules are sorted, so those on one road stand together.
        let by_road = wanted.par_chunk_by(|a, b| a.1 == b.1).filter_map(|group| {
            let road = Road::new(&streets, group[0].1)?;
            let is_measured = group.iter().flat_map(|(.., ends)| *ends).any(|end| matches!(end, End::Measure(_)));
            Some((group, if is_measured { road.with_posts(posts) } else { road }))
        });
        let results: Vec<_> = by_road
            .flat_map_iter(|(group, road)| group.iter().map(move |&(id, _, ends)| (id, find(&road, ends))))
            .collect();
        for (id, result) in results {
            match result {
                Ok(found) => {
                    for nodes in found.segments {
                        stretches.rules_at.entry(nodes).or_default().push(id);
                    }
                    stretches.doubts.extend(found.doubt.map(|doubt| (id, doubt)));
                }
                Err(failure) => _ = stretches.failures.insert(id, failure),
            }
        }
        stretches
    }

    /// Has a rule pick a segment, as a stretch does.
    pub fn add(&mut self, [a, b]: [SourceNode; 2], rule: RuleId) {
        let rules = self.rules_at.entry([a.min(b), a.max(b)]).or_default();
        if rules.last() != Some(&rule) {
            rules.push(rule);
        }
    }

    pub fn at(&self, [a, b]: [SourceNode; 2]) -> &[RuleId] {
        self.rules_at.get(&[a.min(b), a.max(b)]).map_or(&[], Vec::as_slice)
    }

    /// Each segment that some of the rules pick, with those rules.
    pub fn picks(&self, profiles: &Profiles, rules: &Rules, areas: &Areas) -> Vec<(WaySegment, Vec<RuleId>)> {
        let (index, dead_ends, mut picks) = (RuleIndex::new(rules), rules.dead_ends(profiles), Vec::new());
        for (way, road) in profiles.ways() {
            for (nodes, ends) in profiles.lines.segments(way) {
                let matching =
                    index.matching(way.id, road, &areas.holding(ends), self.at(nodes), dead_ends.holds(nodes));
                picks.extend((!matching.is_empty()).then(|| (WaySegment::new(way, nodes), matching)));
            }
        }
        picks
    }

    /// The row's road is in the map, and nothing says where on it the stretch lies. To plan without the row would be wrong.
    pub fn lacks_chainage(&self, rule: RuleId) -> bool {
        matches!(self.failures.get(&rule), Some(Failure::End(_, EndFault::Chainage(_))))
    }

    /// Why the stretch was not found on its road.
    pub fn failure(&self, rule: RuleId, row: &Row, explainer: &mut Explainer) -> Option<Diagnostic> {
        const USE_POINT: &str = "Name a road that it does meet, or give the end as a point.";
        Some(match self.failures.get(&rule)? {
            Failure::End(end, EndFault::UnknownRoad) => {
                let column = column_of(end, row);
                row.bad_cell(column, "matches no road", explainer.suggest_road(row.get(column).unwrap_or_default()))
            }
            Failure::End(end, EndFault::NeverMeets) => {
                row.bad_cell(column_of(end, row), "does not meet the row's road, so the row matches no road", USE_POINT)
            }
            Failure::End(end, EndFault::FarVillage) => row.bad_cell(
                column_of(end, row),
                "is a village that the row's road does not pass, so the row matches no road",
                "Name a nearer village or a crossing road, or give the end as a point.",
            ),
            Failure::End(_, EndFault::Far { point, swapped }) => row.problem(
                format!(
                    "the point {}, {} is not on the row's road, so the row matches no road",
                    point.lon(),
                    point.lat()
                ),
                if *swapped { "It looks swapped: put longitude first." } else { "Check it against the map." },
            ),
            Failure::End(_, EndFault::Chainage(ChainageFault::TooFewPosts)) => row.problem(
                "the stretch is given by chainage, and that of its road is not known",
                "Name a table of ref, km, lon and lat with chainage under [input], and give it two points of this road. \
                A layer of lines with measures will do too.",
            ),
            Failure::End(_, EndFault::Chainage(ChainageFault::Disagreement(posts))) => {
                let [one, other] = posts.map(|post| format!("km {} at {}", f64::from(post.metres) / 1000.0, post.position));
                row.problem(
                    format!("the road from {one} to {other} is not as long as its chainage says"),
                    "Correct these known points in the table of input.chainage, or add some between them.",
                )
            }
            Failure::BeyondTheMap => row.problem(
                "the road ends in the map before the stretch begins, so the row matches no road",
                "Check the chainage and its unit, and that the extract covers the road.",
            ),
            Failure::SamePlace => row.problem(
                "both ends of the stretch fall on one node of the map, so the row matches no road",
                "Move the ends apart. Roads are cut only at their OSM nodes.",
            ),
            Failure::Broken => row.problem(
                "the road does not run from one end of the stretch to the other, so the row matches no road",
                "Give each part of the road a row of its own.",
            ),
        })
    }

    pub fn doubt(&self, rule: RuleId, row: &Row) -> Option<Diagnostic> {
        Some(match self.doubts.get(&rule)? {
            Doubt::Ambiguous(end) => row.bad_cell(
                column_of(end, row),
                "meets the road more than once, and the shortest stretch was taken",
                "If you mean another, give the end as a point.",
            ),
            Doubt::Short(by) => row.problem(
                format!("the road ends in the map {:.1} km before the stretch does", by.km()),
                "Check the chainage, and that the extract covers the road.",
            ),
        })
    }
}

fn column_of(end: &End, row: &Row) -> Column {
    let from = row.get(Column::From).map(End::crossing);
    if from.as_ref() == Some(end) { Column::From } else { Column::To }
}

fn find(road: &Road, ends: &[End; 2]) -> Result<Found, Failure> {
    let locate = |end: &End| road.locate(end).map_err(|fault| Failure::End(end.clone(), fault));
    let mut located = [locate(&ends[0])?, locate(&ends[1])?];
    // From a road to itself: a crescent, or a loop through a village.
    if ends[0] == ends[1] {
        located = road.split(&located[0], SAME_PLACE).ok_or(Failure::SamePlace)?;
    }
    let via = if let [End::Measure(from), End::Measure(to)] = *ends {
        chainage::waypoints(road, [from, to])
    } else {
        Vec::new()
    };
    let via = Vec::from_iter(via.into_iter().map(|place| road.located(vec![place])));
    let stops = Vec::from_iter([&located[0]].into_iter().chain(&via).chain([&located[1]]));
    let legs = stops.windows(2).map(|leg| trace::between(road, &leg[0].nodes, &leg[1].nodes).ok_or(Failure::Broken));
    let legs = legs.collect::<Result<Vec<_>, _>>()?;
    let segments = Vec::from_iter(BTreeSet::from_iter(legs.iter().flat_map(|leg| &leg.segments).copied()));
    let short_by = located.iter().filter_map(|end| end.short_by).reduce(|one, other| one + other);
    if segments.is_empty() {
        return Err(if short_by.is_some() { Failure::BeyondTheMap } else { Failure::SamePlace });
    }
    let reached = [legs[0].ends[0], legs[legs.len() - 1].ends[1]];
    let is_ambiguous = |&side: &usize| {
        matches!(ends[side], End::Crossing { .. })
            && located[side].meetings.iter().any(|at| at.distance(reached[side]) > SAME_PLACE)
    };
    let ambiguous = (0..2).find(is_ambiguous).map(|side| Doubt::Ambiguous(ends[side].clone()));
    Ok(Found { segments, doubt: ambiguous.or(short_by.map(Doubt::Short)) })
}
