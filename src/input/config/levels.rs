//! Levels: other plans from the same inputs, each with some keys of the config changed.

use std::path::Path;

use super::section::Section;
use crate::model::Diagnostic;
use crate::model::text::{did_you_mean, quoted};

pub const KEY: &str = "levels";

/// Lays a level's keys over the others, and returns the names of all levels.
pub fn apply(path: &Path, root: &mut Section, wanted: Option<&str>) -> Result<Vec<String>, Diagnostic> {
    const LONGEST_NAME: usize = 40;
    let mut names = Vec::<String>::new();
    let levels = root.optional(KEY).and_then(|entry| entry.section()).map(Section::entries);
    for level in levels.unwrap_or_default() {
        // A name becomes part of a folder's, on systems that ignore case too.
        let name = &level.key;
        let is_plain = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
        if !is_plain || !(1..=LONGEST_NAME).contains(&name.len()) {
            let remedy = format!("Use up to {LONGEST_NAME} letters, digits, hyphens and underscores.");
            level.refuse::<()>("has a name that cannot be a folder's", remedy);
        } else if let Some(twin) = names.iter().find(|other| other.to_lowercase() == name.to_lowercase()) {
            level.refuse::<()>(&format!("would share its folder with {twin}"), "Rename one of them.");
        } else {
            if wanted == Some(name) {
                root.overlay(&level);
            }
            names.push(name.clone());
        }
    }
    let Some(unknown) = wanted.filter(|wanted| !names.iter().any(|name| name == wanted)) else { return Ok(names) };
    let remedy = match names.is_empty() {
        true => "Add a section such as [levels.frost], with the keys that differ.".to_owned(),
        false => did_you_mean(unknown, &Vec::from_iter(names.iter().map(String::as_str))),
    };
    Err(Diagnostic::new(path, format!("the config has no level {}", quoted(unknown)), remedy))
}
