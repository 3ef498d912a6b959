//! Compares words whatever their spelling.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Letters and digits alone, in lower case and without accents.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect();
    }
    let mut folded = String::with_capacity(text.len());
    for letter in text.nfkd().flat_map(char::to_lowercase).filter(|&c| c.is_alphanumeric() && !is_combining_mark(c)) {
        // Unicode does not take these apart.
        match letter {
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            _ => folded.push(letter),
        }
    }
    folded
}

/// Like [`fold`], but numbers that are written apart stay apart: `Zone 1.1` is `zone 1-1`, and not `Zone 11`.
pub fn loose_key(text: &str) -> String {
    let mut key = String::with_capacity(text.len());
    for word in text.split(|c: char| !c.is_alphanumeric()).map(fold) {
        if key.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            key.push('/');
        }
        key.push_str(&word);
    }
    key
}

/// Equal only for what is surely one name. Case does not count, nor whether its words are parted by spaces, hyphens or
/// underscores. Accents, punctuation and signs do.
pub fn name_key(name: &str) -> String {
    let name: String = name.trim().nfkc().flat_map(char::to_lowercase).collect();
    let mut key = String::with_capacity(name.len());
    let mut gap = String::new();
    for c in name.chars() {
        if c.is_whitespace() || matches!(c, '_' | '-' | '\u{2010}'..='\u{2015}') {
            gap.push(c);
            continue;
        }
        let is_minus = c.is_numeric() && (gap.ends_with(" -") || key.is_empty() && gap == "-");
        let parts_words = !gap.is_empty() && c.is_alphabetic() && key.ends_with(char::is_alphabetic);
        let parts_numbers = !gap.is_empty() && c.is_numeric() && key.ends_with(char::is_numeric);
        if is_minus {
            key.push('-');
        } else if parts_words || parts_numbers {
            key.push(' ');
        }
        gap.clear();
        key.push(c);
    }
    // A gap at the end parts nothing: it is the sign of `A-`.
    key + gap.trim()
}

/// A finite number with a decimal point or a decimal comma.
pub fn decimal(text: &str) -> Option<f64> {
    text.trim()
        .nfkc()
        .collect::<String>()
        .replace(',', ".")
        .replace('−', "-")
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

/// Some programs save a column of whole numbers as `605.0`.
pub fn without_decimals(text: &str) -> &str {
    let whole = [".0", ",0", ".00", ",00"].iter().find_map(|decimals| text.strip_suffix(decimals));
    whole.filter(|digits| !digits.contains(char::is_alphabetic)).unwrap_or(text)
}

/// The same for `2`, `2.0` and `II`, and for any other word the same as [`loose_key`].
pub fn class_key(text: &str) -> String {
    const ROMAN: [&str; 12] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];
    if let Some(number) = decimal(text) {
        return number.to_string();
    }
    let word = text.trim_matches(|c: char| !c.is_alphanumeric());
    match ROMAN.iter().position(|numeral| *numeral == fold(word)) {
        Some(index) if word.chars().all(char::is_alphanumeric) => (index + 1).to_string(),
        _ => loose_key(text),
    }
}

/// How many keystrokes apart two words are, if that is few enough for one to be a slip for the other.
pub fn slip(a: &str, b: &str) -> Option<usize> {
    let (shorter, longer) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let extra = longer.len() - shorter.len();
    if shorter.len() >= 4 && (longer.starts_with(shorter) || longer.ends_with(shorter)) {
        return Some(extra);
    }
    let allowed = longer.len().min(30) / 3;
    (extra <= allowed).then(|| strsim::osa_distance(a, b)).filter(|&distance| distance <= allowed)
}

/// A user's text in a message: in quotes, on one line and not too long.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let shown: String = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(SHOWN).is_some() { "…" } else { "" })
}
