//! Small changes to `plan.toml`, which keep its comments and its layout.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use toml_edit::{Array, DocumentMut, Item, Value, table};

use super::draft::Draft;
use crate::model::{Diagnostic, Error, file_name};

/// Edits the texts of a key, which is made if need be.
pub fn set_list(config: &Path, section: &str, key: &str, edit: impl FnOnce(&mut Vec<String>)) -> Result<(), Error> {
    let original = fs::read(config).map_err(|error| Diagnostic::unreadable(config, &error))?;
    let refusal = || {
        Diagnostic::new(
            config,
            format!("{section}.{key} cannot be written to it"),
            "Save it as UTF-8, or set the key yourself.",
        )
    };
    let text = str::from_utf8(&original).map_err(|_| refusal())?;
    let mut document: DocumentMut = text.parse().map_err(|_| refusal())?;
    let keys = document.entry(section).or_insert_with(table).as_table_like_mut().ok_or_else(refusal)?;
    let old = keys.get(key).and_then(Item::as_value);
    let items = old.map(|value| value.as_array().map_or(vec![value], |list| list.iter().collect())).unwrap_or_default();
    let word = |value: &Value| value.as_str().map(String::from).or(value.as_integer().map(|number| number.to_string()));
    let mut list = Vec::from_iter(items.into_iter().filter_map(word));
    edit(&mut list);
    let mut value = Value::from(Array::from_iter(list));
    *value.decor_mut() = old.map(|old| old.decor().clone()).unwrap_or_default();
    *keys.entry(key).or_insert(Item::None) = Item::Value(value);
    let edited = if text.contains("\r\n") {
        document.to_string().replace("\r\n", "\n").replace('\n', "\r\n")
    } else {
        document.to_string()
    };
    Draft::write(config, edited.as_bytes())?.replace(&original).map(drop)
}

/// An empty table beside a config that has none of its kind. It is removed again unless it is adopted.
pub struct NewTable {
    pub path: PathBuf,
    key: &'static str,
    is_adopted: bool,
}

impl NewTable {
    /// `key` is the one under `[input]`, and the file's name.
    pub fn create(config: &Path, key: &'static str, header: &str) -> Result<Self, Error> {
        let path = config.with_file_name(format!("{key}.csv"));
        if path.symlink_metadata().is_ok() {
            let remedy = format!("Name it with {key} under [input], or move it away.");
            return Err(Diagnostic::new(path, "the config does not name this table", remedy).into());
        }
        let mut file = File::create_new(&path).map_err(Error::writing(&path))?;
        let table = Self { path, key, is_adopted: false };
        // The mark makes Excel read it as UTF-8.
        write!(file, "\u{feff}{header}\r\n").map_err(Error::writing(&table.path))?;
        Ok(table)
    }

    pub fn adopt(mut self, config: &Path) -> Result<(), Error> {
        set_list(config, "input", self.key, |tables| tables.push(file_name(&self.path)))?;
        self.is_adopted = true;
        Ok(())
    }
}

impl Drop for NewTable {
    fn drop(&mut self) {
        if !self.is_adopted {
            let _ = fs::remove_file(&self.path);
        }
    }
}
