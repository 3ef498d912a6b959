//! Finds the rules for a road in a few look-ups, however many rules there are.

use rustc_hash::FxHashMap;

use super::{Feature, RoadSelector, RuleId, Rules};
use crate::attributes::areas::AreaId;
use crate::attributes::profile::Profile;

/// A rule is filed under the most telling thing that it asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Heading<'a> {
    Way(i64),
    Number(&'a str),
    Name(&'a str),
    Class(&'a str),
    Any,
}

impl<'a> Heading<'a> {
    fn of(road: &'a RoadSelector) -> Self {
        (road.way.map(Self::Way))
            .or(road.numbers.first().map(|number| Self::Number(number)))
            .or(road.name.as_deref().map(Self::Name))
            .or(road.class.as_deref().map(Self::Class))
            .unwrap_or(Self::Any)
    }
}

pub struct RuleIndex<'a> {
    rules: &'a Rules<'a>,
    filed: FxHashMap<(Option<AreaId>, Heading<'a>), Vec<RuleId>>,
}

impl<'a> RuleIndex<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let mut filed = FxHashMap::<_, Vec<_>>::default();
        for (id, rule) in rules.all.entries().filter(|(_, rule)| rule.selector.picks_whole_ways()) {
            filed.entry((rule.selector.area, Heading::of(&rule.selector.road))).or_default().push(id);
        }
        Self { rules, filed }
    }

    /// The rules that pick a piece of a way which lies in these areas and on these stretches.
    pub fn matching(
        &self,
        way: i64,
        road: &Profile,
        areas: &[AreaId],
        stretches: &[RuleId],
        is_dead_end: bool,
    ) -> Vec<RuleId> {
        let headings = [Heading::Way(way), Heading::Class(road.class), Heading::Any]
            .into_iter()
            .chain(road.class.strip_suffix("_link").map(Heading::Class))
            .chain(road.numbers.iter().map(|number| Heading::Number(number)))
            .chain(road.names.iter().map(|name| Heading::Name(name)));
        let mut found = stretches.to_vec();
        for heading in headings {
            for area in areas.iter().copied().map(Some).chain([None]) {
                found.extend(self.filed.get(&(area, heading)).into_iter().flatten());
            }
        }
        let selector = |id: &RuleId| &self.rules.all[*id].selector;
        found.retain(|id| selector(id).road.matches(way, road) && selector(id).area.is_none_or(|a| areas.contains(&a)));
        found.retain(|id| match selector(id).feature {
            Some(Feature::DeadEnd) => is_dead_end,
            Some(Feature::Bridge) => road.traits.bridge,
            Some(Feature::Steep) => road.traits.steep,
            None => true,
        });
        if !road.is_road && !found.iter().any(|id| selector(id).road.is_explicit()) {
            found.clear();
        }
        found
    }
}
