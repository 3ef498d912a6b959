//! The messages of one language, in Fluent's syntax, with English for any that it lacks.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};
use unic_langid::LanguageIdentifier;

use crate::model::text::{did_you_mean, quoted};

const ENGLISH: &str = include_str!("../../../locales/en.ftl");
/// A later one overrides an earlier one of the same language.
const SHIPPED: [(&str, &str); 5] = [
    ("en", ENGLISH),
    ("en-US", include_str!("../../../locales/en-US.ftl")),
    ("cs", include_str!("../../../locales/cs.ftl")),
    ("de", include_str!("../../../locales/de.ftl")),
    ("fr", include_str!("../../../locales/fr.ftl")),
];
/// The message by which a file says which language it is in.
const LANGUAGE: &str = "language";

#[derive(Clone)]
pub struct Catalogue {
    pub tag: String,
    /// The first that has a message gives it. Each has the plural rules of its own language.
    bundles: Arc<[FluentBundle<FluentResource>; 2]>,
}

/// What is wrong with a line of an authority's own catalogue.
pub struct Flaw {
    pub line: u64,
    pub message: String,
    pub remedy: String,
    /// Otherwise the catalogue can be used all the same.
    pub is_fatal: bool,
}

impl Catalogue {
    pub fn tags() -> [&'static str; SHIPPED.len()] {
        SHIPPED.map(|(tag, _)| tag)
    }

    pub fn english() -> Self {
        Self::of("en".parse().unwrap_or_default(), None)
    }

    /// For a tag such as `de` or `de-AT`, if its language is shipped.
    pub fn shipped(tag: &str) -> Option<Self> {
        let language: LanguageIdentifier = tag.parse().ok()?;
        Self::tags().contains(&language.language.as_str()).then(|| Self::of(language, None))
    }

    /// Lays a file over the shipped catalogue of its language. It names that in a message, or else by its own name.
    pub fn own(text: &str, file_stem: &str) -> (Self, Vec<Flaw>) {
        let text = text.replace("\r\n", "\n");
        let flaw = |line, message, remedy, is_fatal| Flaw { line, message, remedy, is_fatal };
        let (resource, errors) =
            FluentResource::try_new(text.clone()).map_or_else(|both| both, |sound| (sound, Vec::new()));
        let syntax = errors.iter().map(|error| {
            let line = 1 + text.bytes().take(error.pos.start).filter(|&byte| byte == b'\n').count() as u64;
            let remedy = "Write name = text, and indent any further line of the text.".to_owned();
            flaw(line, format!("the line is not valid Fluent: {}", error.kind.to_string().to_lowercase()), remedy, true)
        });
        let mut flaws = Vec::from_iter(syntax);

        let stated = entries(&text).find(|(_, id, _)| *id == LANGUAGE);
        let tag = stated.as_ref().map_or(file_stem, |(.., body)| body.trim());
        let language =
            tag.parse().ok().filter(|tag: &LanguageIdentifier| tag.language.as_str().len() == 2 || stated.is_some());
        if let (None, Some((line, ..))) = (&language, &stated) {
            flaws.push(flaw(
                *line,
                format!("{} is not a language tag", quoted(tag)),
                "Write one such as pl.".to_owned(),
                true,
            ));
        }
        let catalogue = Self::of(language.unwrap_or_else(|| "en".parse().unwrap_or_default()), Some(resource));
        let known = Vec::from_iter(entries(ENGLISH).map(|(_, id, _)| id));
        for (line, id, body) in entries(&text) {
            let allowed = Vec::from_iter(variables_of(id));
            if !known.contains(&id) {
                flaws.push(flaw(
                    line,
                    format!("the message {} is never used", quoted(id)),
                    did_you_mean(id, &known),
                    false,
                ));
            } else if let Some(variable) = variables(&body).find(|variable| !allowed.contains(variable)) {
                let message = format!("the message {id} has no value named {}", quoted(variable));
                flaws.push(flaw(line, message, did_you_mean(variable, &allowed), true));
            } else if flaws.is_empty()
                && format(&catalogue.bundles[0], id, &allowed.iter().map(|&name| (name, 1)).collect()).is_none()
            {
                let message = format!("the message {id} refers to something that is not there");
                flaws.push(flaw(line, message, "Check each name between { and }.".to_owned(), true));
            }
        }
        (catalogue, flaws)
    }

    fn of(language: LanguageIdentifier, own: Option<FluentResource>) -> Self {
        let bundle = |language: LanguageIdentifier, own: Option<FluentResource>| {
            let tags = [language.language.to_string(), language.to_string()];
            let sources = SHIPPED.iter().filter(|(tag, _)| tags.iter().any(|own| own == tag));
            let mut bundle = FluentBundle::new_concurrent(vec![language]);
            // The marks would show in spreadsheets, and no shipped language runs from right to left.
            bundle.set_use_isolating(false);
            for resource in sources.filter_map(|(_, text)| FluentResource::try_new((*text).to_owned()).ok()).chain(own)
            {
                bundle.add_resource_overriding(resource);
            }
            bundle
        };
        let english = bundle("en".parse().unwrap_or_default(), None);
        Self { tag: language.to_string(), bundles: Arc::new([bundle(language, own), english]) }
    }

    /// `None` for a message that not even English has.
    pub fn format(&self, id: &str, values: &FluentArgs) -> Option<String> {
        self.bundles.iter().find_map(|bundle| format(bundle, id, values))
    }
}

impl fmt::Debug for Catalogue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.tag)
    }
}

fn format(bundle: &FluentBundle<FluentResource>, id: &str, values: &FluentArgs) -> Option<String> {
    let mut errors = Vec::new();
    let text = bundle.format_pattern(bundle.get_message(id)?.value()?, Some(values), &mut errors);
    errors.is_empty().then(|| text.into_owned())
}

/// Each message's line, name and text.
fn entries(source: &str) -> impl Iterator<Item = (u64, &str, String)> {
    (0..).zip(source.lines()).filter_map(move |(index, line)| {
        let (id, first) = line.split_once('=').filter(|_| line.starts_with(char::is_alphabetic))?;
        let rest = source.lines().skip(index + 1).take_while(|line| line.starts_with([' ', '}']));
        Some((index as u64 + 1, id.trim(), rest.fold(first.to_owned(), |text, line| text + line)))
    })
}

fn variables(text: &str) -> impl Iterator<Item = &str> {
    let placeables = text.split('{').skip(1).filter_map(|rest| rest.trim_start().strip_prefix('$'));
    placeables.filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
}

/// Those that the English message uses, and the two names of units that every message gets.
fn variables_of(id: &str) -> BTreeSet<&'static str> {
    let mut lines = ENGLISH.lines().skip_while(|line| line.split_once(" =").is_none_or(|(own, _)| own != id));
    let own = lines.next().into_iter().chain(lines.take_while(|line| line.starts_with([' ', '}'])));
    own.flat_map(variables).chain(["km", "t"]).collect()
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn ids(source: &str) -> BTreeSet<&str> {
        entries(source).map(|(_, id, _)| id).collect()
    }

    #[test]
    fn each_shipped_catalogue_is_sound_and_each_language_whole() {
        for (tag, source) in SHIPPED {
            let flaws = Catalogue::own(source, tag).1;
            assert_eq!(Vec::from_iter(flaws.iter().map(|flaw| (flaw.line, &flaw.message))), [], "{tag}");
            let lacking = &ids(ENGLISH) - &ids(source);
            assert!(tag.contains('-') || lacking.is_empty(), "{tag} lacks {lacking:?}");
        }
    }

    fn sources(dir: &Path) -> String {
        let read =
            |path: &Path| if path.is_dir() { sources(path) } else { std::fs::read_to_string(path).unwrap_or_default() };
        dir.read_dir().unwrap().map(|entry| read(&entry.unwrap().path())).collect()
    }

    #[test]
    fn the_program_uses_every_message_and_no_other() {
        let code = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
        // The names of fields in QGIS are looked up by the field.
        let is_used = |id: &&str| code.contains(&format!("\"{id}\"")) || id.starts_with("field-");
        assert_eq!(Vec::from_iter(ids(ENGLISH).into_iter().filter(|id| !is_used(id))), [""; 0]);
        let calls = ["phrase!(", "say!(", ".word("].into_iter().flat_map(|call| code.split(call).skip(1));
        let named = calls.filter_map(|rest| {
            rest.split_once('"')
                .filter(|(before, _)| before.chars().all(|c| c.is_alphanumeric() || " ,.\n".contains(c)))
        });
        let named = BTreeSet::from_iter(named.filter_map(|(_, rest)| Some(rest.split_once('"')?.0)));
        assert!(named.len() > 100);
        assert_eq!(
            Vec::from_iter(named.iter().filter(|id| !id.contains(' ') && !ids(ENGLISH).contains(*id))),
            [&""; 0]
        );
    }
}
