//! Lays settings from the command line over the text of a config.

use std::path::Path;

use toml::{Table, Value};

use super::levels;
use super::us_units::are_twins;
use crate::model::Diagnostic;
use crate::model::text::quoted;

/// Each setting is `KEY=VALUE`, with a dotted key. A value that is not TOML is taken as text.
pub fn apply(path: &Path, text: &str, settings: &[String], level: Option<&str>) -> Result<String, Diagnostic> {
    let remedy = "Write --set KEY=VALUE, such as vehicle.treat_kmh=30 or priorities.1=2.";
    let mut root: Table =
        text.parse().map_err(|error: toml::de::Error| Diagnostic::new(path, error.message(), "Correct the config."))?;
    for setting in settings {
        set(&mut root, setting, level)
            .ok_or_else(|| Diagnostic::new(path, format!("{} sets no key", quoted(setting)), remedy))?;
    }
    Ok(root.to_string())
}

fn set(root: &mut Table, setting: &str, level: Option<&str>) -> Option<()> {
    let (key, value) = setting.split_once('=')?;
    let mut path: Vec<_> = key.split('.').map(|part| part.trim().trim_matches('"').to_owned()).collect();
    if let [bare] = &path[..] {
        // A key that only one section has needs no more than its own name.
        let owners = root.iter().filter(|(_, section)| section.get(bare).is_some());
        if let [owner] = owners.map(|(name, _)| name).collect::<Vec<_>>()[..] {
            path.insert(0, owner.clone());
        }
    }
    // The level's own value would otherwise beat the setting.
    if let Some(level) = level.filter(|&level| root.get(levels::KEY).is_some_and(|levels| levels.get(level).is_some()))
    {
        path.splice(..0, [levels::KEY, level].map(String::from));
    }
    let (last, mut table) = (path.pop()?, root);
    for section in path {
        table = table.entry(section).or_insert_with(|| Table::new().into()).as_table_mut()?;
    }
    table.retain(|old, _| !are_twins(old, &last));
    table.insert(last, value.trim().parse().unwrap_or_else(|_| Value::from(value.trim())));
    Some(())
}
