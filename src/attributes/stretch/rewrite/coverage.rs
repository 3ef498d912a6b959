//! Which rows pick each segment of the map, and which of them decide a column there.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::attributes::profile::{Profile, Profiles};
use crate::attributes::rules::{Rule, RuleId, Rules};
use crate::attributes::stretch::Stretches;
use crate::attributes::{Tables, drawn};
use crate::input::config::{Column, Config};
use crate::input::source::WaySegment;
use crate::input::tables::Row;
use crate::model::ids::IdVec;
use crate::model::{Error, Report};

pub struct Coverage<'a> {
    pub rules: Rules<'a>,
    rules_on: FxHashMap<WaySegment, Vec<RuleId>>,
    picks: IdVec<RuleId, Vec<WaySegment>>,
}

impl<'a> Coverage<'a> {
    pub fn new(config: &'a Config, profiles: &Profiles) -> Result<Self, Error> {
        let mut report = Report::default();
        let Tables { rules, areas, posts, .. } = Tables::read(config, profiles.source, &mut report);
        if !report.problems.is_empty() {
            return Err(Error::Input(report.into_problems()));
        }
        let mut stretches = Stretches::locate(profiles, &rules, &posts);
        drawn::locate(profiles, &rules, &mut stretches);
        let rules_on = stretches.picks(profiles, &rules, &areas);
        let mut picks = IdVec::filled(Vec::new(), rules.all.len());
        for (segment, rule) in
            rules_on.iter().flat_map(|(segment, rules)| rules.iter().map(move |&rule| (*segment, rule)))
        {
            picks[rule].push(segment);
        }
        Ok(Self { rules, rules_on: FxHashMap::from_iter(rules_on), picks })
    }

    pub fn rules_on(&self, segment: WaySegment) -> &[RuleId] {
        self.rules_on.get(&segment).map_or(&[], Vec::as_slice)
    }

    pub fn picked_by(&self, rule: RuleId) -> BTreeSet<WaySegment> {
        self.picks[rule].iter().copied().collect()
    }

    /// The most specific rows that fill the column.
    pub fn deciding(&self, segment: WaySegment, road: &Profile, column: Column) -> Vec<&Row<'a>> {
        let filling = |rule: &&Rule| rule.rows.iter().any(|row| row.get(column).is_some());
        let rules = self.rules_on(segment).iter().map(|&id| &self.rules.all[id]).filter(filling);
        let top = rules.clone().map(|rule| rule.selector.rank(road)).max();
        let deciding = rules.filter(|rule| Some(rule.selector.rank(road)) == top);
        deciding.flat_map(|rule| &rule.rows).filter(|row| row.get(column).is_some()).collect()
    }
}
