//! The words by which a layer of routes says whether a line is treated or only driven.

use std::collections::BTreeMap;
use std::path::Path;

use crate::attributes::vocabulary::{self, Vocabulary};
use crate::input::config::Config;
use crate::input::layer::Feature;
use crate::model::Diagnostic;
use crate::model::ids::MethodId;
use crate::model::text::{count, loose_key, quoted};
use crate::model::units::Metres;

const TREATING: [&str; 12] =
    ["treat", "yes", "true", "1", "salt", "salting", "grit", "gritting", "sand", "sanding", "plowing", "ploughing"];
const DEADHEAD: [&str; 9] = ["deadhead", "travel", "transit", "drive", "no", "false", "0", "none", "no activity"];

pub struct Actions {
    words: Vocabulary<bool>,
    methods: Vocabulary<MethodId>,
    /// The number of features with each, and their length.
    unknown: BTreeMap<String, (usize, Metres)>,
}

impl Actions {
    pub fn new(config: &Config) -> Self {
        let words = TREATING.map(|word| (word, true)).into_iter().chain(DEADHEAD.map(|word| (word, false)));
        let words = Vocabulary::new(config, loose_key, words);
        Self { words, methods: vocabulary::methods(config), unknown: BTreeMap::new() }
    }

    /// `None` for a blank cell, and for a word that is not known.
    pub fn treats(&mut self, cell: &str, feature: &Feature) -> Option<bool> {
        if cell.is_empty() {
            return None;
        }
        let treats = self.words.meaning(cell).or(self.methods.meaning(cell).map(|_| true)).or(self.words.fallback());
        if treats.is_none() {
            let (features, length) = self.unknown.entry(cell.to_owned()).or_default();
            (*features, *length) = (*features + 1, *length + feature.shape.length());
        }
        treats
    }

    pub fn all_known(&self, path: &Path) -> Result<(), Diagnostic> {
        const SHOWN: usize = 30;
        let describe = |(word, &(features, length)): (&String, &(usize, Metres))| {
            format!("{} ({}, {:.2} km)", quoted(word), count(features, "feature"), length.km())
        };
        let listed: Vec<_> = self.unknown.iter().take(SHOWN).map(describe).collect();
        let message =
            format!("--action has {} of unknown meaning: {}", count(self.unknown.len(), "word"), listed.join(", "));
        let remedy = "Give each its meaning under [words], as \"treat\" or \"deadhead\".";
        if listed.is_empty() { Ok(()) } else { Err(Diagnostic::new(path, message, remedy)) }
    }
}
