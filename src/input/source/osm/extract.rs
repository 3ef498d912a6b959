//! An extract as it was read. It depends on the file alone, so no setting makes a cached copy stale.

use std::collections::BTreeMap;
use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::input::source::tags::{self, Tags};
use crate::input::source::{Lines, Members, Milestone, SourceNode, SourceRoads, TurnRestriction};
use crate::model::text::{count, quoted};
use crate::model::{Diagnostic, Village, Villages, WarningKind};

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
    pub milestones: Vec<Milestone>,
}

impl Extract {
    pub fn interpret(self, path: &Path) -> SourceRoads {
        let (mut restrictions, mut unread) = (Vec::new(), BTreeMap::<_, usize>::new());
        for (tags, members) in &self.restrictions {
            match tags::restriction_kinds(tags) {
                Ok(kinds) => restrictions
                    .extend(kinds.into_iter().map(|kind| TurnRestriction { kind, members: members.clone() })),
                Err(value) => *unread.entry(value).or_default() += 1,
            }
        }
        let unread = unread.into_iter().map(|(value, number)| {
            let relations = count(number, "relation");
            let message = format!("restriction {} is not understood on {relations}, so it is ignored", quoted(&value));
            Diagnostic::new(path, message, "Correct it in the map.").of_kind(WarningKind::Unread)
        });
        let node_traits = self.node_tags.iter().filter_map(|(node, tags)| Some((*node, tags::node_traits(tags)?)));
        SourceRoads {
            traits: self.tag_sets.par_iter().map(tags::road_traits).collect::<Vec<_>>().into(),
            node_traits: node_traits.collect(),
            restrictions,
            warnings: self.untagged_nodes(path).into_iter().chain(unread).collect(),
            lines: self.lines,
            villages: Villages::new(self.villages),
            milestones: self.milestones,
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
}
