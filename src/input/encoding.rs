//! Turns the bytes of a small file into text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use crate::model::Diagnostic;
use crate::model::text::quoted;

pub fn read_file(path: &Path, limit_mb: u64) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take((limit_mb << 20) + 1).read_to_end(&mut bytes))
        .map_err(|error| Diagnostic::unreadable(path, &error))?;
    if bytes.len() as u64 > limit_mb << 20 {
        let message = format!("the file is larger than the limit of {limit_mb} MB");
        return Err(Diagnostic::new(path, message, "Check that this is the right file."));
    }
    Ok(bytes)
}

pub struct Decoded {
    /// With `\n` for every kind of line end.
    pub text: String,
    pub encoding: &'static Encoding,
    pub is_guessed: bool,
}

/// One encoding is stated for all of a planner's files, so it holds only for those that are not Unicode.
pub fn decode(bytes: &[u8], stated: Option<&'static Encoding>) -> Decoded {
    let unicode = Encoding::for_bom(bytes).map(|(marked, _)| marked).or(str::from_utf8(bytes).is_ok().then_some(UTF_8));
    let known = unicode.or(stated);
    let encoding = known.unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(None, Utf8Detection::Deny)
    });
    // DOS programs end a file with Ctrl-Z.
    let text = encoding.decode(bytes).0;
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    Decoded { text: with_plain_line_ends(text), encoding, is_guessed: known.is_none() }
}

impl Decoded {
    /// Shows a word of the file as it was read, if its encoding had to be guessed.
    pub fn doubt(&self, path: &Path) -> Option<Diagnostic> {
        let mut words = self.text.split(|c: char| c.is_ascii() && !c.is_alphabetic());
        let example = quoted(self.is_guessed.then(|| words.find(|word| !word.is_ascii()))??);
        let message = format!("the file is not UTF-8, and was read as {}, which gives {example}", self.encoding.name());
        let remedy = "If that is misspelt, save the file as UTF-8, or set encoding under [input].";
        Some(Diagnostic::new(path, message, remedy))
    }
}

fn with_plain_line_ends(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((line, after)) = rest.split_once('\r') {
        plain.push_str(line);
        plain.push('\n');
        // A Windows line end that was converted once more has two returns.
        rest = after.strip_prefix('\n').or(after.strip_prefix("\r\n")).unwrap_or(after);
    }
    plain + rest
}
