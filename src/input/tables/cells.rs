//! What a cell holds, and a compact store for many of them.

use unicode_normalization::UnicodeNormalization;

use crate::model::text::is_bidi_control;

/// A filled cell. Its text is [`clean`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell<'a> {
    Text(&'a str),
    /// A number whose format adds to it, such as 31 shown as `0031`.
    Formatted {
        stored: &'a str,
        shown: &'a str,
    },
    /// A formula that was saved without its result.
    Uncalculated,
}

impl<'a> Cell<'a> {
    pub fn shown(self) -> &'a str {
        match self {
            Self::Text(shown) | Self::Formatted { shown, .. } => shown,
            Self::Uncalculated => "",
        }
    }

    pub fn stored(self) -> &'a str {
        match self {
            Self::Text(stored) | Self::Formatted { stored, .. } => stored,
            Self::Uncalculated => "",
        }
    }

    pub fn text_bytes(self) -> usize {
        match self {
            Self::Formatted { stored, shown } => stored.len() + shown.len(),
            _ => self.shown().len(),
        }
    }
}

/// Cells, each under a key such as its column. They share one string, as a string each would take eight times the room.
#[derive(Clone, PartialEq, Eq)]
pub struct Cells<K> {
    text: String,
    ends: Vec<(K, u32)>,
}

/// Parts the stored from the shown text. Clean text holds no control character.
const DIVIDER: char = '\x1f';

impl<K> Default for Cells<K> {
    fn default() -> Self {
        Self { text: String::new(), ends: Vec::new() }
    }
}

impl<K: Copy> Cells<K> {
    pub fn push(&mut self, key: K, cell: Cell) {
        match cell {
            Cell::Text(text) => self.text.push_str(text),
            Cell::Formatted { stored, shown } => {
                self.text.push_str(stored);
                self.text.push(DIVIDER);
                self.text.push_str(shown);
            }
            Cell::Uncalculated => self.text.push(DIVIDER),
        }
        self.ends.push((key, self.text.len() as u32));
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn nth(&self, index: usize) -> Option<(K, Cell<'_>)> {
        let &(key, end) = self.ends.get(index)?;
        let start = if index == 0 { 0 } else { self.ends[index - 1].1 };
        let text = &self.text[start as usize..end as usize];
        let cell = match text.split_once(DIVIDER) {
            None => Cell::Text(text),
            Some(("", "")) => Cell::Uncalculated,
            Some((stored, shown)) => Cell::Formatted { stored, shown },
        };
        Some((key, cell))
    }

    pub fn get(&self, key: K) -> Option<Cell<'_>>
    where
        K: PartialEq,
    {
        let index = self.ends.iter().position(|&(other, _)| other == key)?;
        self.nth(index).map(|(_, cell)| cell)
    }

    pub fn iter(&self) -> impl Iterator<Item = (K, Cell<'_>)> {
        (0..self.len()).filter_map(|index| self.nth(index))
    }
}

/// A cell without what the eye cannot see, and without the marks that make a spreadsheet keep it as text.
pub fn clean(cell: &str) -> String {
    let is_invisible =
        |c: char| is_bidi_control(c) || matches!(c, '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}');
    let visible: String =
        if cell.is_ascii() { cell.into() } else { cell.nfc().filter(|&c| !is_invisible(c)).collect() };
    let cell = visible.trim();
    let cell = ["=\"", "\""].iter().find_map(|open| cell.strip_prefix(open)?.strip_suffix('"')).unwrap_or(cell);
    let cell = cell.strip_prefix('\'').filter(|rest| rest.starts_with(|c: char| !c.is_alphabetic())).unwrap_or(cell);
    let mut cleaned = String::with_capacity(cell.len());
    for word in cell.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
        if !cleaned.is_empty() {
            cleaned.push(' ');
        }
        cleaned.push_str(word);
    }
    cleaned
}

/// Puts a tab before text that a spreadsheet would turn into a formula, a date or another number. [`clean`] drops it.
pub fn as_text(text: &str) -> String {
    let is_plain_number = text.len() < 12 && !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
    // Three letters and a number could be a date.
    let letters = text.chars().take_while(|c| c.is_alphabetic()).count();
    let is_plain_word = letters > 0 && (letters < 3 || !text.contains(char::is_numeric));
    if is_plain_number || is_plain_word { text.to_owned() } else { format!("\t{text}") }
}
