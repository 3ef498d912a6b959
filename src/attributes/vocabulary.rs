//! The words that a cell may hold, in ours or in an authority's own terms.

use rustc_hash::FxHashMap;

use super::table::Row;
use crate::config::{Column, Config};
use crate::error::Diagnostic;
use crate::ids::MethodId;
use crate::text::{did_you_mean, fold};

pub struct Vocabulary<'a, T> {
    /// Makes the spellings of one word equal.
    key: fn(&str) -> String,
    meanings: FxHashMap<String, T>,
    words: Vec<&'a str>,
}

impl<'a, T: Copy> Vocabulary<'a, T> {
    /// Adds the words of `[words]` that stand for one of `ours`.
    pub fn new(config: &'a Config, key: fn(&str) -> String, ours: impl IntoIterator<Item = (&'a str, T)>) -> Self {
        let mut entries: Vec<_> = ours.into_iter().collect();
        let ours: FxHashMap<_, _> = entries.iter().map(|&(word, meaning)| (key(word), meaning)).collect();
        entries.extend(config.words.iter().filter_map(|(own, our)| Some((own.as_str(), *ours.get(&key(our))?))));
        let meanings = entries.iter().map(|&(word, meaning)| (key(word), meaning)).collect();
        Self { key, meanings, words: entries.into_iter().map(|entry| entry.0).collect() }
    }

    pub fn meaning(&self, word: &str) -> Option<T> {
        self.meanings.get(&(self.key)(word)).copied()
    }

    /// `None` for an empty cell.
    pub fn read(&self, row: &Row, column: Column) -> Result<Option<T>, Diagnostic> {
        let unknown = |word| row.bad_cell(column, "is not known", self.suggest(word));
        row.get(column).map(|word| self.meaning(word).ok_or_else(|| unknown(word))).transpose()
    }

    pub fn suggest(&self, word: &str) -> String {
        did_you_mean(word, &self.words)
    }
}

pub fn methods(config: &Config) -> Vocabulary<'_, MethodId> {
    Vocabulary::new(config, fold, config.methods.entries().map(|(id, method)| (method.name.as_str(), id)))
}
