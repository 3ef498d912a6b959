//! The roads as a plan found them, by place and in words, so that a later run can say what has changed.

use serde::{Deserialize, Serialize};

use super::Hop;
use super::language::Phrase;

/// It is stored with each plan. A change to its fields needs another name for the file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct RoadStates {
    pub states: Vec<RoadState>,
    /// Sorted, each with its lesser end first and the index of its state.
    pub segments: Vec<(Hop, u32)>,
}

impl RoadStates {
    pub const FILE: &str = ".plowplan/roads-1.bin";

    pub fn iter(&self) -> impl Iterator<Item = (Hop, &RoadState)> {
        self.segments.iter().filter_map(|&(hop, state)| Some((hop, self.states.get(state as usize)?)))
    }

    pub fn at(&self, hop: Hop) -> Option<&RoadState> {
        let index = self.segments.binary_search_by_key(&hop, |&(hop, _)| hop).ok()?;
        self.states.get(self.segments[index].1 as usize)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RoadState {
    /// What people call it.
    pub road: Phrase,
    /// Such as `priority 1, chemical`.
    pub duty: Option<Phrase>,
    /// The vehicle or the depot that it is tied to.
    pub tie: Option<String>,
    /// What keeps trucks out, as it would follow "is". `None` on an open road.
    pub hindrance: Option<Phrase>,
    /// Whether traffic flows from the lesser end, and back. A closed road does not say.
    pub flows: Option<[bool; 2]>,
    /// Its speeds, passes and barred turns. Only whether two are equal matters.
    pub details: String,
}
