//! An extract as it was read. It depends on the file alone, so no setting makes a cached copy stale.

use std::collections::BTreeMap;
use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::input::source::tags::{self, Tags};
use crate::input::source::{Lines, Members, SourceNode, SourceRoads, TurnRestriction};
use crate::model::ids::Id;
use crate::model::text::{count, quoted};
use crate::model::{Diagnostic, Village, Villages};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Extract {
    /// Of the file, in hexadecimal.
    pub sha256: String,
    pub date: Option<String>,
    /// Every way with a `highway` tag.
    pub lines: Lines,
    /// By the ways' `traits`.
    pub tag_sets: Vec<Tags>,
    /// Sorted. Only the nodes whose tags may matter.
    pub node_tags: Vec<(SourceNode, Tags)>,
    /// Whether any node in the file has any tag.
    pub has_node_tags: bool,
    pub restrictions: Vec<(Tags, Members)>,
    /// Sorted.
    pub villages: Vec<Village>,
}

impl Extract {
    pub fn interpret(self, path: &Path) -> SourceRoads {
        let mut restrictions = Vec::new();
        for (tags, members) in &self.restrictions {
            for kind in tags::restriction_kinds(tags) {
                restrictions.push(TurnRestriction { kind, members: members.clone() });
            }
        }
        let node_traits = self.node_tags.iter().filter_map(|(node, tags)| Some((*node, tags::node_traits(tags)?)));
        SourceRoads {
            traits: self.tag_sets.par_iter().map(tags::road_traits).collect::<Vec<_>>().into(),
            node_traits: node_traits.collect(),
            restrictions,
            warnings: self.untagged_nodes(path).into_iter().chain(self.unknown_one_ways(path)).collect(),
            lines: self.lines,
            villages: Villages::new(self.villages),
            sha256: self.sha256,
            date: self.date,
            doubts: Vec::new(),
        }
    }

    fn untagged_nodes(&self, path: &Path) -> Option<Diagnostic> {
        let message = "no node in the extract has tags, so barriers, limits at nodes and turning places are unknown";
        let remedy = "If it comes from Overpass, ask for `out body` in place of `out skel`.";
        (!self.has_node_tags).then(|| Diagnostic::new(path, message, remedy))
    }

    fn unknown_one_ways(&self, path: &Path) -> Option<Diagnostic> {
        const MOST_VALUES: usize = 5;
        let values: Vec<_> = self.tag_sets.iter().map(tags::unknown_one_way).collect();
        let mut ways_by_value = BTreeMap::<&str, Vec<i64>>::new();
        for way in &self.lines.ways {
            if let Some(value) = values[way.traits.index()] {
                ways_by_value.entry(value).or_default().push(way.id);
            }
        }
        let total: usize = ways_by_value.values().map(Vec::len).sum();
        let example = |(value, ways): (&&str, &Vec<i64>)| format!("{} on way {}", quoted(value), ways[0]);
        let examples: Vec<_> = ways_by_value.iter().take(MOST_VALUES).map(example).collect();
        let message = format!(
            "the oneway tag of {} is not understood, and is ignored: {}",
            count(total, "way"),
            examples.join(", ")
        );
        (total > 0).then(|| Diagnostic::new(path, message, "Correct it to yes, -1 or no in the map."))
    }
}
