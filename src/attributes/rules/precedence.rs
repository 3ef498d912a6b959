//! Decides between the rules that meet on a road, and remembers what the planner should hear about.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::overruling::{Extent, Overruling};
use super::{Line, Rule, RuleId, Rules, Setting, Upkeep};
use crate::attributes::pieces::Wish;
use crate::attributes::profile::Profile;
use crate::input::config::Column;
use crate::model::ids::IdVec;
use crate::model::text::quoted;
use crate::model::{Diagnostic, Driving, Duty, Report, Spread, VehicleRules, WarningKind, fold_features};

/// A duty, with the lines that set its priority, its method and its vehicle.
#[derive(Clone, Copy)]
pub struct Verdict<'a> {
    pub duty: Duty,
    pub priority_line: Line<'a>,
    pub method_line: Line<'a>,
    pub vehicle_line: Option<Line<'a>>,
}

pub struct Referee<'a> {
    rules: &'a Rules<'a>,
    usual: &'a VehicleRules,
    /// Whether some road has a value that the rule asks for.
    obeyed: IdVec<RuleId, bool>,
    overruled_by: IdVec<RuleId, Option<Line<'a>>>,
    overruling: Overruling<'a>,
    /// Lines that lose to one of their own rank, with the first such winner and road.
    ties: BTreeMap<Line<'a>, (Line<'a>, String)>,
    /// Lines that give a priority to a road without a method, with one such road.
    without_method: BTreeMap<Line<'a>, String>,
}

impl<'a> Referee<'a> {
    pub fn new(rules: &'a Rules, usual: &'a VehicleRules) -> Self {
        Self {
            rules,
            usual,
            obeyed: IdVec::filled(false, rules.all.len()),
            overruled_by: IdVec::filled(None, rules.all.len()),
            overruling: Overruling::default(),
            ties: BTreeMap::new(),
            without_method: BTreeMap::new(),
        }
    }

    /// `None` for a road that is not maintained.
    pub fn decide(&mut self, way: i64, road: &Profile, extent: Extent, matching: &mut [RuleId]) -> Option<Verdict<'a>> {
        self.sort(road, matching);
        let priority = self.first(way, road, matching, |rule| rule.priority)?;
        self.weigh(Column::Priority, matching, |rule| rule.priority, priority, extent);
        let Upkeep::Class(class) = priority.value else { return None };
        let Some(method) = self.first(way, road, matching, |rule| rule.method) else {
            self.without_method.entry(priority.line).or_insert_with(|| describe(way, road));
            return None;
        };
        self.weigh(Column::Method, matching, |rule| rule.method, method, extent);
        let either = self.most_cautious(way, road, matching, |rule| rule.either, |either| !either);
        if let Some(either) = either {
            self.weigh(Column::Directions, matching, |rule| rule.either, either, extent);
        }
        let either = either.is_some_and(|set| set.value);
        let depot = self.first(way, road, matching, |rule| rule.depot).map(|set| set.value);
        let (vehicle, vehicle_line) =
            self.first(way, road, matching, |rule| rule.vehicle).map(|set| (set.value, set.line)).unzip();
        let duty = Duty { priority: class, method: method.value, either, depot, vehicle };
        Some(Verdict { duty, priority_line: priority.line, method_line: method.line, vehicle_line })
    }

    /// For each direction. A road that is only driven has no passes and no speed of treating.
    pub fn driving(&mut self, way: i64, road: &Profile, matching: &mut [RuleId], duty: Option<Duty>) -> [Driving; 2] {
        self.sort(road, matching);
        let (traits, usual) = (road.traits, self.usual);
        let treating = if duty.is_some() { &*matching } else { &[] };
        let passes = self.most_cautious(
            way,
            road,
            treating,
            |rule| rule.passes,
            |count| count.on(traits, 0) + count.on(traits, 1),
        );
        let passes = [0, 1].map(|direction| passes.map_or(1, |set| set.value.on(traits, direction)));
        let abreast = self.most_cautious(way, road, treating, |rule| rule.abreast, |trucks| trucks);
        let abreast = abreast.map_or(1, |set| set.value.min(passes[0].max(passes[1])));
        let treat =
            self.most_cautious(way, road, treating, |rule| rule.treat, |pace| pace.caution(traits, usual.treat_speed));
        let deadhead = self.most_cautious(
            way,
            road,
            matching,
            |rule| rule.deadhead,
            |pace| pace.caution(traits, usual.deadhead_speed),
        );
        let u_turn = self.most_cautious(way, road, matching, |rule| rule.u_turn, |u_turn| u_turn);
        let spread = self.most_cautious(way, road, treating, |rule| rule.spread, |width| width);
        let covers_both = duty.is_some_and(|duty| duty.either) && traits.directions == [true; 2];
        let spread =
            spread.map_or(if covers_both { Spread::TwoLanes } else { Spread::Lane }, |set| Spread::Own(set.value));
        [0, 1].map(|direction| Driving {
            spread,
            treat: treat.and_then(|set| set.value.on(traits, direction)),
            deadhead: deadhead.and_then(|set| set.value.on(traits, direction)),
            u_turn: u_turn.map(|set| set.value),
            passes: passes[direction],
            abreast,
        })
    }

    /// The most specific rule that has words for the driver.
    pub fn note(&self, road: &Profile, matching: &mut [RuleId]) -> Option<RuleId> {
        let has_note = |id: &RuleId| !self.rules.all[*id].notes.is_empty();
        if matching.iter().any(has_note) {
            self.sort(road, matching);
        }
        matching.iter().copied().find(has_note)
    }

    /// A row for every bridge, say, is meant for those that are maintained. It takes in no road by itself.
    pub fn drop_bare_features(&self, road: &Profile, matching: &mut Vec<RuleId>) {
        let is_bare = |&id: &RuleId| self.rules.all[id].selector.is_feature_alone();
        if matching.iter().any(is_bare) {
            let mut others = Vec::from_iter(matching.iter().copied().filter(|id| !is_bare(id)));
            if self.wish(road, &mut others).is_none() {
                *matching = others;
            }
        }
    }

    /// What the rows would have done on a closed road, and the line that gives it a priority.
    pub fn wish(&self, road: &Profile, matching: &mut [RuleId]) -> Option<(Wish, Line<'a>)> {
        self.sort(road, matching);
        let setting = matching.iter().find_map(|&id| self.rules.all[id].priority)?;
        let Upkeep::Class(priority) = setting.value else { return None };
        let method = matching.iter().find_map(|&id| self.rules.all[id].method).map(|setting| setting.value);
        Some((Wish { priority, method }, setting.line))
    }

    /// The most specific first, then the most urgent, then by the method's name.
    fn sort(&self, road: &Profile, matching: &mut [RuleId]) {
        matching.sort_by_cached_key(|&id| {
            let rule = &self.rules.all[id];
            let (priority, method) = (rule.priority.map(|set| set.value), rule.method.map(|set| set.value));
            (Reverse(rule.selector.rank(road)), priority.is_none(), priority, method.is_none(), method, id)
        });
    }

    fn weigh<T: PartialEq>(
        &mut self,
        column: Column,
        matching: &[RuleId],
        setting: impl Fn(&Rule<'a>) -> Option<Setting<'a, T>>,
        won: Setting<'a, T>,
        extent: Extent,
    ) {
        let offers = matching.iter().filter_map(|&id| Some((id, setting(&self.rules.all[id])?)));
        self.overruling.note(column, offers, won, extent);
    }

    /// The value of the first rule that has one.
    fn first<T: Copy + PartialEq>(
        &mut self,
        way: i64,
        road: &Profile,
        sorted: &[RuleId],
        setting: impl Fn(&Rule<'a>) -> Option<Setting<'a, T>>,
    ) -> Option<Setting<'a, T>> {
        self.most_cautious(way, road, sorted, setting, |_| ())
    }

    /// Of the most specific rules that have a value, the first with the greatest `caution`.
    fn most_cautious<T: Copy + PartialEq, C: Ord>(
        &mut self,
        way: i64,
        road: &Profile,
        sorted: &[RuleId],
        setting: impl Fn(&Rule<'a>) -> Option<Setting<'a, T>>,
        caution: impl Fn(T) -> C,
    ) -> Option<Setting<'a, T>> {
        let rules = &self.rules.all;
        let offers = sorted.iter().filter_map(|&id| Some((id, setting(&rules[id])?)));
        let (winner, won) =
            offers.clone().min_by_key(|&(id, offer)| Reverse((rules[id].selector.rank(road), caution(offer.value))))?;
        for (id, offer) in offers {
            if offer.value == won.value {
                self.obeyed[id] = true;
                continue;
            }
            self.overruled_by[id].get_or_insert(won.line);
            if rules[id].selector.rank(road) == rules[winner].selector.rank(road) {
                self.ties.entry(offer.line).or_insert_with(|| (won.line, describe(way, road)));
            }
        }
        Some(won)
    }

    pub fn report(self, report: &mut Report) {
        if self.rules.incomplete {
            return;
        }
        let mut problems = Vec::new();
        for (line, road) in self.without_method {
            let message = format!("the row gives a priority to {road}, and no row gives that road a method");
            problems.push(line.diagnose(message, "Fill in the method here, or in a row for the road's class."));
        }
        fold_features(&mut problems);
        report.problems.append(&mut problems);
        for (loser, (winner, road)) in self.ties {
            let message =
                format!("{} is just as specific and disagrees on {road}, where it wins", winner.seen_from(loser));
            let remedy = "To decide otherwise, add a row for the part that they share.";
            report.warn(loser.diagnose(message, remedy).of_kind(WarningKind::Tie));
        }
        for (id, rule) in self.rules.all.entries() {
            let mut warning = self.overruling.warning(id, rule);
            if let Some(winner) = self.overruled_by[id].filter(|_| !self.obeyed[id]) {
                let line = Line::of(&rule.rows[0]);
                let message = format!("the row is overruled everywhere, for example by {}", winner.seen_from(line));
                let everywhere = line.diagnose(message, "Remove it, or change the rows that overrule it.");
                let (millimetres, place) = warning.map_or((None, None), |mostly| (mostly.millimetres, mostly.place));
                warning = Some(Diagnostic { millimetres, place, ..everywhere });
            }
            report.findings.warnings.extend(warning.map(|warning| warning.of_kind(WarningKind::Overruled)));
        }
    }
}

fn describe(way: i64, road: &Profile) -> String {
    match road.traits.number.as_ref().or(road.traits.name.as_ref()) {
        Some(called) => format!("road {} (way {way})", quoted(called)),
        None => format!("way {way}"),
    }
}
