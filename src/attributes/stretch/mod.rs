//! Stretches: the part of a road between two crossing roads or two points.

mod ends;
mod rewrite;
mod streets;
mod trace;

use ends::{EndFault, Road};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use streets::Streets;

use super::profile::Profiles;
use super::rules::{End, Explainer, RuleId, Rules};
use crate::input::config::Column;
use crate::input::source::SourceNode;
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
    /// Ends whose crossing road meets the road in more than one place.
    ambiguous: FxHashMap<RuleId, End>,
}

enum Failure {
    End(End, EndFault),
    SamePlace,
    Broken,
}

struct Found {
    segments: Vec<[SourceNode; 2]>,
    ambiguous: Option<End>,
}

impl Stretches {
    pub fn locate(profiles: &Profiles, rules: &Rules) -> Self {
        let wanted: Vec<_> = (rules.all.entries())
            .filter_map(|(id, rule)| Some((id, &rule.selector.road, rule.selector.stretch.as_ref()?)))
            .collect();
        let mut stretches = Self::default();
        if wanted.is_empty() {
            return stretches;
        }
        let streets = Streets::new(profiles);
        // Rules are sorted, so those on one road stand together.
        let by_road =
            wanted.par_chunk_by(|a, b| a.1 == b.1).filter_map(|group| Some((group, Road::new(&streets, group[0].1)?)));
        let results: Vec<_> = by_road
            .flat_map_iter(|(group, road)| group.iter().map(move |&(id, _, ends)| (id, find(&road, ends))))
            .collect();
        for (id, result) in results {
            match result {
                Ok(found) => {
                    for nodes in found.segments {
                        stretches.rules_at.entry(nodes).or_default().push(id);
                    }
                    stretches.ambiguous.extend(found.ambiguous.map(|end| (id, end)));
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
        let column = column_of(self.ambiguous.get(&rule)?, row);
        let fault = "meets the road more than once, and the shortest stretch was taken";
        Some(row.bad_cell(column, fault, "If you mean another, give the end as a point."))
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
    let traced = trace::between(road, &located[0].nodes, &located[1].nodes).ok_or(Failure::Broken)?;
    if traced.segments.is_empty() {
        return Err(Failure::SamePlace);
    }
    let ambiguous =
        (0..2).find(|&side| located[side].meetings.iter().any(|at| at.distance(traced.ends[side]) > SAME_PLACE));
    Ok(Found { segments: traced.segments, ambiguous: ambiguous.map(|side| ends[side].clone()) })
}
