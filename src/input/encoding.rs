//! Turns the bytes of a small file into text.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1252};
use rustc_hash::FxHashSet;

use crate::model::Diagnostic;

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

/// The letters beyond ASCII that are in use in a region. They tell code pages apart where a file is too short to.
#[derive(Default)]
pub struct Alphabet(FxHashSet<char>);

impl Alphabet {
    pub fn of<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        Self(texts.into_iter().flat_map(Self::letters).collect())
    }

    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars().filter(|c| !c.is_ascii() && c.is_alphabetic()).flat_map(char::to_lowercase)
    }

    fn recognises(&self, text: &str) -> usize {
        Self::letters(text).filter(|letter| self.0.contains(letter)).count()
    }
}

pub struct Decoded {
    /// With `\n` for every kind of line end.
    pub text: String,
    /// The code page, if it had to be guessed.
    pub guessed: Option<&'static Encoding>,
}

/// Unicode is recognised. Anything else is read in the `stated` code page, or else in the likeliest.
pub fn decode(bytes: &[u8], stated: Option<&'static Encoding>, alphabet: &Alphabet) -> Decoded {
    let unicode = unicode_form(bytes);
    let known = unicode.or(stated);
    let encoding = known.unwrap_or_else(|| guess_code_page(bytes, alphabet));
    let text = if unicode.is_some() { encoding.decode(bytes).0 } else { decode_legacy(bytes, encoding) };
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    Decoded { text: with_plain_line_ends(text), guessed: known.is_none().then_some(encoding) }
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

/// A file that is mostly UTF-8 has had lines added by an older program, and only those are in the code page.
fn decode_legacy<'a>(bytes: &'a [u8], code_page: &'static Encoding) -> Cow<'a, str> {
    let lines = || bytes.split_inclusive(|&byte| byte == b'\n');
    let accented = || lines().filter(|line| !line.is_ascii());
    if 2 * accented().filter(|line| str::from_utf8(line).is_ok()).count() < accented().count() {
        return code_page.decode(bytes).0;
    }
    lines()
        .map(|line| str::from_utf8(line).map_or_else(|_| code_page.decode(line).0, Cow::from))
        .collect::<String>()
        .into()
}

/// What a word that was read in a `guessed` code page would be in the two usual ones.
pub fn other_readings(word: &str, guessed: &'static Encoding) -> [String; 2] {
    [WINDOWS_1250, WINDOWS_1252].map(|other| other.decode(&guessed.encode(word).0).0.into_owned())
}

fn unicode_form(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => Some(encoding),
        None if 4 * zeros(1) > start.len() => Some(UTF_16LE),
        None if 4 * zeros(0) > start.len() => Some(UTF_16BE),
        None => str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

fn guess_code_page(bytes: &[u8], alphabet: &Alphabet) -> &'static Encoding {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(1 << 16).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    // Of equals the last wins, which is the detector's.
    let candidates = [WINDOWS_1252, WINDOWS_1250, detector.guess(None, Utf8Detection::Deny)];
    candidates.into_iter().max_by_key(|encoding| alphabet.recognises(&encoding.decode(&sample).0)).unwrap_or(UTF_8)
}
