//! The words that a cell may hold, in ours or in an authority's own terms.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::input::config::{Column, Config};
use crate::input::tables::Row;
use crate::model::ids::{DepotId, IdVec, MethodId};
use crate::model::text::{Words, did_you_mean, fold, loose_key, name_key, quoted};
use crate::model::{Depot, Diagnostic, Report};

/// A word means what it spells. Failing that, it means what it loosely spells, if that is only one thing.
pub struct Vocabulary<T> {
    /// Makes the loose spellings of one word equal.
    loose_key: fn(&str) -> String,
    by_name: FxHashMap<String, T>,
    by_loose_key: FxHashMap<String, Vec<Word<T>>>,
    words: Vec<String>,
    /// For those that hold a `*`.
    own: Words,
}

struct Word<T> {
    spelling: String,
    meaning: T,
}

impl<T> Default for Vocabulary<T> {
    fn default() -> Self {
        Self {
            loose_key,
            by_name: FxHashMap::default(),
            by_loose_key: FxHashMap::default(),
            words: Vec::new(),
            own: Words::default(),
        }
    }
}

impl<T: Copy + PartialEq> Vocabulary<T> {
    /// Adds the words of `[words]` that stand for one of `ours`.
    pub fn new<'a>(
        config: &Config,
        loose_key: fn(&str) -> String,
        ours: impl IntoIterator<Item = (&'a str, T)>,
    ) -> Self {
        let mut vocabulary = Self { loose_key, ..Self::default() };
        for (word, meaning) in ours {
            vocabulary.add(word, meaning);
        }
        let own: Vec<_> = config.words.pairs().filter_map(|(own, our)| Some((own, vocabulary.meaning(our)?))).collect();
        for (word, meaning) in own {
            vocabulary.add(word, meaning);
        }
        Self { own: config.words.clone(), ..vocabulary }
    }

    /// Replaces what the same name meant before.
    pub fn add(&mut self, word: &str, meaning: T) {
        let name = name_key(word);
        let alike = self.by_loose_key.entry((self.loose_key)(word)).or_default();
        if self.by_name.insert(name.clone(), meaning).is_some() {
            alike.retain(|other| name_key(&other.spelling) != name);
        }
        alike.push(Word { spelling: word.to_owned(), meaning });
        self.words.push(word.to_owned());
    }

    pub fn meaning(&self, word: &str) -> Option<T> {
        self.spelt(word).or_else(|| self.own.meanings(word).into_iter().find_map(|our| self.spelt(our)))
    }

    /// What a cell means that means nothing else.
    pub fn fallback(&self) -> Option<T> {
        self.own.fallback().into_iter().find_map(|our| self.spelt(our))
    }

    fn spelt(&self, word: &str) -> Option<T> {
        if let Some(&meaning) = self.by_name.get(&name_key(word)) {
            return Some(meaning);
        }
        let (first, others) = self.alike(word).split_first()?;
        others.iter().all(|other| other.meaning == first.meaning).then_some(first.meaning)
    }

    /// `None` for an empty cell.
    pub fn read(&self, row: &Row, column: Column) -> Result<Option<T>, Diagnostic> {
        let Some(word) = row.get(column) else { return Ok(None) };
        match row.look_up(column, |word| self.meaning(word)).or_else(|| self.fallback()) {
            None => Err(row.bad_cell(column, "is not known", self.suggest(word))),
            meaning => Ok(meaning),
        }
    }

    /// Each meaning in a cell of words between spaces or punctuation, sorted and once. `noun` is what they are.
    pub fn read_list(&self, row: &Row, column: Column, noun: &str, report: &mut Report) -> Vec<T>
    where
        T: Ord,
    {
        /// A name may itself have this many words.
        const MAX_NAME_WORDS: usize = 8;
        let cell = row.get(column).unwrap_or_default();
        // Only the whole cell has the punctuation that tells some names apart.
        if let Some(meaning) = self.meaning(cell) {
            return vec![meaning];
        }
        let words: Vec<_> = cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let (mut rest, mut found) = (words.as_slice(), BTreeSet::new());
        while let [word, after @ ..] = rest {
            let mut lengths = (1..=rest.len().min(MAX_NAME_WORDS)).rev();
            if let Some((length, meaning)) = lengths.find_map(|n| Some((n, self.meaning(&rest[..n].join(" "))?))) {
                found.insert(meaning);
                rest = &rest[length..];
                continue;
            }
            if !["and", "none"].contains(&fold(word).as_str()) {
                report.refuse(row.problem(format!("the {noun} {} is not known", quoted(word)), self.suggest(word)));
            }
            rest = after;
        }
        Vec::from_iter(found)
    }

    /// The remedy for a word that has no meaning.
    pub fn suggest(&self, word: &str) -> String {
        match self.alike(word) {
            [one, .., other] => {
                format!("It could be {} or {}: spell it exactly.", quoted(&one.spelling), quoted(&other.spelling))
            }
            _ => did_you_mean(word, &self.words.iter().map(String::as_str).collect::<Vec<_>>()),
        }
    }

    fn alike(&self, word: &str) -> &[Word<T>] {
        self.by_loose_key.get(&(self.loose_key)(word)).map_or(&[], Vec::as_slice)
    }
}

/// Also in the words that drivers' sheets use, unless the config gives those another meaning.
pub fn methods(config: &Config) -> Vocabulary<MethodId> {
    let names = config.methods.entries().map(|(id, method)| (method.name.as_str(), id));
    let mut methods = Vocabulary::new(config, loose_key, names);
    for (everyday, name) in [("salt", "chemical"), ("grit", "inert"), ("plough", "plow")] {
        if let (None, Some(method)) = (methods.meaning(everyday), methods.meaning(name)) {
            methods.add(everyday, method);
        }
    }
    methods
}

pub fn depots(config: &Config, depots: &IdVec<DepotId, Depot>) -> Vocabulary<DepotId> {
    Vocabulary::new(config, loose_key, depots.entries().map(|(id, depot)| (depot.name.as_str(), id)))
}
