//! Reads typed values from TOML, and notes each problem with its line instead of stopping at the first.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use jiff::civil::Time;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::us_units::{Scale, are_twins, us_twin};
use crate::input::encoding;
use crate::model::text::{self, did_you_mean, quoted};
use crate::model::units::Seconds;
use crate::model::{Diagnostic, Error};

const MAX_CONFIG_MB: u64 = 1;

pub struct Document {
    path: PathBuf,
    text: String,
    /// That its encoding was guessed.
    pub doubt: Option<Diagnostic>,
    line_ends: Vec<usize>,
    /// The text is no longer the file's, so its lines mean nothing to the user.
    is_rewritten: bool,
    problems: RefCell<Vec<Diagnostic>>,
}

impl Document {
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let bytes = encoding::read_file(path, MAX_CONFIG_MB)?;
        let decoded = encoding::decode(&bytes, stated_encoding(&String::from_utf8_lossy(&bytes)));
        // Text pasted from a web page brings no-break spaces, which TOML does not allow.
        Ok(Self::new(path, decoded.text.replace('\u{a0}', " "), decoded.doubt(path)))
    }

    fn new(path: &Path, text: String, doubt: Option<Diagnostic>) -> Self {
        let line_ends = text.match_indices('\n').map(|end| end.0).collect();
        Self { path: path.to_owned(), text, doubt, line_ends, is_rewritten: false, problems: RefCell::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn rewritten(&self, text: String) -> Self {
        Self { is_rewritten: true, ..Self::new(&self.path, text, self.doubt.clone()) }
    }

    pub fn root(&self) -> Result<Section<'_>, Error> {
        let (table, errors) = DeTable::parse_recoverable(&self.text);
        let mut problems: Vec<_> = errors.iter().map(|error| self.syntax_problem(error)).collect();
        problems.sort_by_key(|problem| problem.line);
        problems.dedup_by_key(|problem| problem.line);
        problems.truncate(20);
        if !problems.is_empty() {
            return Err(Error::Input(problems));
        }
        Ok(Section::new(self, String::new(), None, table.into_inner()))
    }

    pub fn into_problems(self) -> Vec<Diagnostic> {
        let mut problems = self.problems.into_inner();
        // Each level meets the problems of the main config again.
        let mut seen = BTreeSet::new();
        problems.retain(|problem| seen.insert(problem.clone()));
        problems.sort_by_key(|problem| problem.line);
        for problem in problems.iter_mut().filter(|_| self.is_rewritten) {
            (problem.line, problem.message) = (None, format!("with --set, {}", problem.message));
        }
        problems
    }

    fn line(&self, span: &Range<usize>) -> u64 {
        1 + self.line_ends.partition_point(|&end| end < span.start) as u64
    }

    fn syntax_problem(&self, error: &toml::de::Error) -> Diagnostic {
        let line = self.line(&error.span().unwrap_or_default());
        let start = (line as usize).checked_sub(2).map_or(0, |before| self.line_ends[before] + 1);
        let source = self.text[start..].lines().next().unwrap_or_default().trim();
        let (key, value) = source.split_once('=').unwrap_or((source, ""));
        let remedy = if source.contains(['“', '”', '„', '‘', '’']) {
            "Use straight quotes (\") in place of curly ones."
        } else if value.contains('\\') {
            "Write a path with / in place of \\, or between single quotes."
        } else if value.contains(',') && text::decimal(value.split('#').next().unwrap_or_default()).is_some() {
            "Write a decimal point in place of the comma."
        } else if error.message().contains("duplicate") {
            "Keep one of the two."
        } else if !value.is_empty() && (!key.is_ascii() || key.trim().contains(' ')) {
            "Put a key with accents or spaces between quotes."
        } else {
            "Write each setting as key = value, with text between quotes and numbers without units."
        };
        let message = format!("{} is not valid TOML: {}", quoted(source), error.message().replace('\n', ", "));
        Diagnostic::new(&self.path, message, remedy).at_line(line)
    }
}

/// `input.encoding` holds for the config too.
fn stated_encoding(text: &str) -> Option<&'static Encoding> {
    let (root, _) = DeTable::parse_recoverable(text);
    let label = root.get_ref().get("input")?.get_ref().get("encoding")?.get_ref().as_str()?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

/// A table of the document. When dropped, it reports the keys that nobody asked for and those that were missed.
pub struct Section<'a> {
    document: &'a Document,
    name: String,
    line: Option<u64>,
    unread: DeTable<'a>,
    known: Vec<String>,
    missing: Vec<(&'static str, &'static str)>,
}

impl<'a> Section<'a> {
    fn new(document: &'a Document, name: String, line: Option<u64>, unread: DeTable<'a>) -> Self {
        Self { document, name, line, unread, known: Vec::new(), missing: Vec::new() }
    }

    /// A key in a metric unit may also be given by its US twin.
    pub fn optional(&mut self, key: &'static str) -> Option<Entry<'a>> {
        let mut take = |key: &str| {
            self.known.push(key.to_owned());
            self.unread.remove(key).map(|value| self.entry(key, value))
        };
        let (metric, us) = (take(key), us_twin(key).and_then(|(twin, scale)| Some(Entry { scale, ..take(&twin)? })));
        if let (Some(_), Some(us)) = (&metric, &us) {
            us.refuse::<()>(&format!("stands beside {key}"), "Keep one of the two.");
        }
        metric.or(us)
    }

    /// `example` shows how to add the key.
    pub fn required(&mut self, key: &'static str, example: &'static str) -> Option<Entry<'a>> {
        let entry = self.optional(key);
        if entry.is_none() {
            self.missing.push((key, example));
        }
        entry
    }

    /// Every entry of a section whose keys are the user's own.
    pub fn entries(mut self) -> Vec<Entry<'a>> {
        let unread = std::mem::take(&mut self.unread);
        unread.into_iter().map(|(key, value)| self.entry(key.get_ref(), value)).collect()
    }

    /// Reads on as if the keys of another section stood here, in place of those of the same names.
    pub fn overlay(&mut self, other: &Entry<'a>) {
        if let Some(mut section) = other.section() {
            merge(&mut self.unread, std::mem::take(&mut section.unread));
        }
    }

    /// Every setting but those under the keys `except`, as sorted lines that ignore comments and the spelling of numbers.
    pub fn settings(&self, except: &[&str]) -> Vec<String> {
        let mut lines = Vec::new();
        for (key, value) in self.unread.iter().filter(|(key, _)| !except.contains(&key.get_ref().as_ref())) {
            flatten(key.get_ref(), value.get_ref(), &mut lines);
        }
        lines.sort();
        lines
    }

    fn entry(&self, key: &str, value: Spanned<DeValue<'a>>) -> Entry<'a> {
        let name = if self.name.is_empty() { key.to_owned() } else { format!("{}.{key}", self.name) };
        Entry { document: self.document, key: key.to_owned(), name, value, scale: Scale::METRIC }
    }
}

fn merge<'a>(table: &mut DeTable<'a>, changes: DeTable<'a>) {
    for (key, value) in changes {
        if let Some(twin) = table.keys().find(|old| are_twins(old.get_ref(), key.get_ref())).cloned() {
            table.remove(twin.get_ref().as_ref());
        }
        match (table.get_mut(key.get_ref().as_ref()).map(Spanned::get_mut), value.get_ref()) {
            (Some(DeValue::Table(old)), DeValue::Table(new)) => merge(old, new.clone()),
            _ => _ = table.insert(key, value),
        }
    }
}

fn flatten(name: &str, value: &DeValue, lines: &mut Vec<String>) {
    match value {
        DeValue::Table(table) => {
            for (key, value) in table {
                flatten(&format!("{name}.{}", key.get_ref()), value.get_ref(), lines);
            }
        }
        DeValue::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                flatten(&format!("{name}.{index}"), item.get_ref(), lines);
            }
        }
        DeValue::Datetime(time) => lines.push(format!("{name} = {time}")),
        DeValue::Boolean(flag) => lines.push(format!("{name} = {flag}")),
        _ => match number_in(value) {
            Some(number) => lines.push(format!("{name} = {number}")),
            None => lines.push(format!("{name} = {}", value.as_str().unwrap_or_default())),
        },
    }
}

fn number_in(value: &DeValue) -> Option<f64> {
    match value {
        DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|n| n as f64),
        DeValue::Float(float) => float.as_str().parse().ok(),
        DeValue::String(text) => text.trim().parse().ok(),
        _ => None,
    }
}

impl Drop for Section<'_> {
    fn drop(&mut self) {
        let Document { path, problems, .. } = self.document;
        let place = if self.name.is_empty() { "the config".into() } else { format!("[{}]", self.name) };
        let known = Vec::from_iter(self.known.iter().map(String::as_str));
        for key in self.unread.keys() {
            // A misspelt key is one problem, not two.
            let meant = text::nearest(key.get_ref(), known.iter().copied());
            self.missing.retain(|missing| Some(missing.0) != meant);
            let message = format!("{place} has the unknown key {}", quoted(key.get_ref()));
            let problem = Diagnostic::new(path, message, did_you_mean(key.get_ref(), &known));
            problems.borrow_mut().push(problem.at_line(self.document.line(&key.span())));
        }
        for (key, example) in &self.missing {
            let problem = Diagnostic::new(path, format!("{place} lacks {key}"), format!("Add it, such as {example}."));
            problems.borrow_mut().push(Diagnostic { line: self.line, ..problem });
        }
    }
}

/// A key and its value. Each reader reports a value of the wrong kind and returns `None`.
pub struct Entry<'a> {
    document: &'a Document,
    pub key: String,
    name: String,
    value: Spanned<DeValue<'a>>,
    pub scale: Scale,
}

impl<'a> Entry<'a> {
    /// Reports that the value `fault`s, as in "is not a number".
    pub fn refuse<T>(&self, fault: &str, remedy: impl Into<String>) -> Option<T> {
        let written = self.document.text.get(self.value.span()).and_then(|text| text.lines().next());
        let message = match written {
            Some(written) if !self.value.get_ref().is_table() => format!("{} = {written:.60} {fault}", self.name),
            _ => format!("[{}] {fault}", self.name),
        };
        let problem = Diagnostic::new(&self.document.path, message, remedy);
        self.document.problems.borrow_mut().push(problem.at_line(self.document.line(&self.value.span())));
        None
    }

    pub fn section(&self) -> Option<Section<'a>> {
        let Some(table) = self.value.get_ref().as_table() else {
            return self.refuse("is not a section", format!("Write [{}] on a line of its own.", self.name));
        };
        let line = self.document.line(&self.value.span());
        Some(Section::new(self.document, self.name.clone(), Some(line), table.clone()))
    }

    /// The items of a list, or the value itself.
    pub fn items(&self) -> Vec<Self> {
        let values = self.value.get_ref().as_array().map_or(std::slice::from_ref(&self.value), |list| list.as_ref());
        let item = |value| Self {
            document: self.document,
            key: self.key.clone(),
            name: self.name.clone(),
            value,
            scale: self.scale,
        };
        values.iter().cloned().map(item).collect()
    }

    /// Like [`Self::items`], where an empty list makes no sense.
    pub fn some_items(&self) -> Vec<Self> {
        let items = self.items();
        if items.is_empty() {
            self.refuse::<()>("is empty", "Give at least one value.");
        }
        items
    }

    pub fn number(&self, range: RangeInclusive<f64>) -> Option<f64> {
        let Some(number) = number_in(self.value.get_ref()).map(|number| self.scale.to_metric(number)) else {
            return self.refuse("is not a number", "Write it without quotes or units.");
        };
        if range.contains(&number) {
            Some(number)
        } else {
            self.refuse("is out of range", {
                let [least, most] = [range.start(), range.end()].map(|&end| self.scale.to_own(end));
                format!("Use a number from {least} to {most}.")
            })
        }
    }

    pub fn count(&self, range: RangeInclusive<u32>) -> Option<u32> {
        let number = self.number(f64::from(*range.start())..=f64::from(*range.end()))?;
        if number.fract() == 0.0 { Some(number as u32) } else { self.refuse("is a fraction", "Use a whole number.") }
    }

    /// Since midnight. `None`, with no report, for a value that does not look like a time.
    pub fn time_of_day(&self) -> Option<Seconds> {
        let text = match self.value.get_ref() {
            DeValue::Datetime(time) => time.to_string(),
            value => value.as_str().filter(|text| text.contains(':'))?.trim().to_uppercase(),
        };
        let read = ["%H:%M", "%H:%M:%S", "%I:%M %p"].iter().find_map(|form| Time::strptime(form, &text).ok());
        let time = read.or_else(|| self.refuse("is not a time of day", "Write one such as \"06:30\"."));
        Some(Seconds(time.unwrap_or_default().duration_since(Time::midnight()).as_secs_f64()))
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.value.get_ref().as_str().is_some_and(|text| text::fold(text) == word)
    }

    pub fn flag(&self) -> Option<bool> {
        self.value.get_ref().as_bool().or_else(|| self.refuse("is not true or false", "Write one, without quotes."))
    }

    /// A whole number counts as text, as it may name a priority or a vehicle.
    pub fn text(&self) -> Option<String> {
        match self.value.get_ref() {
            DeValue::String(text) if text.trim().is_empty() => self.refuse("is empty", "Fill it in or remove it."),
            DeValue::String(text) => Some(text.trim().to_owned()),
            DeValue::Integer(whole) => Some(whole.as_str().to_owned()),
            _ => self.refuse("is not text", "Write one value between quotes."),
        }
    }

    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Option<T> {
        let word = self.text()?;
        let chosen = choices.iter().find(|choice| text::fold(choice.0) == text::fold(&word));
        chosen.map(|choice| choice.1).or_else(|| {
            self.refuse("is not known", did_you_mean(&word, &choices.iter().map(|c| c.0).collect::<Vec<_>>()))
        })
    }

    /// Relative to the config. A config written on Windows works elsewhere too.
    pub fn path(&self) -> Option<PathBuf> {
        let written = self.text()?;
        if written.contains(char::is_control) {
            return self.refuse("holds a control character", "Write the path with / in place of \\.");
        }
        Some(self.document.path.parent().unwrap_or(Path::new("")).join(written.replace('\\', "/")))
    }
}
