//! An authority's own words, and ours that they stand for.

use rustc_hash::FxHashMap;

use super::name_key;

/// A word may stand for several of ours, such as a priority and a method. A `*` in it stands for any text.
#[derive(Clone, Debug, Default)]
pub struct Words {
    pairs: Vec<(String, String)>,
    by_key: FxHashMap<String, Vec<usize>>,
    /// The most telling first.
    patterns: Vec<usize>,
}

impl Words {
    pub fn new(pairs: Vec<(String, String)>) -> Self {
        let mut by_key = FxHashMap::<_, Vec<_>>::default();
        for (index, (own, _)) in pairs.iter().enumerate() {
            by_key.entry(name_key(own)).or_default().push(index);
        }
        let is_pattern = |own: &str| own.contains('*') && own.contains(char::is_alphanumeric);
        let mut patterns: Vec<_> = (0..pairs.len()).filter(|&index| is_pattern(&pairs[index].0)).collect();
        patterns.sort_by_key(|&index| std::cmp::Reverse(pairs[index].0.len()));
        Self { pairs, by_key, patterns }
    }

    /// Each own word with one of ours.
    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pairs.iter().map(|(own, our)| (own.as_str(), our.as_str()))
    }

    /// What a lone `*` stands for: any cell that means nothing else.
    pub fn fallback(&self) -> Vec<&str> {
        self.meanings("*")
    }

    /// What a cell stands for, by its whole text and then by patterns.
    pub fn meanings(&self, cell: &str) -> Vec<&str> {
        let exact = self.by_key.get(&name_key(cell)).into_iter().flatten();
        let alike =
            self.patterns.iter().filter(|&&index| fits(&self.pairs[index].0.to_lowercase(), &cell.to_lowercase()));
        exact.chain(alike).map(|&index| self.pairs[index].1.as_str()).collect()
    }
}

fn fits(pattern: &str, cell: &str) -> bool {
    let parts: Vec<_> = pattern.split('*').collect();
    let [first, middle @ .., last] = &parts[..] else { return pattern == cell };
    let rest = cell.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    middle.iter().fold(rest, |rest, part| Some(rest?.split_once(part)?.1)).is_some()
}
