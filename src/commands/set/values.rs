//! What the selected roads are to get, in the words of the planner's table.

use crate::attributes::vocabulary::{self, Vocabulary};
use crate::input::config::{Column, Config};
use crate::input::tables::TextTable;
use crate::model::text::{class_key, name_key, quoted};
use crate::model::{Diagnostic, is_usable_name};

pub const NOT_MAINTAINED: &str = "none";

/// As they were typed. `None` leaves a value as it is.
pub struct Values {
    pub priority: Option<String>,
    pub method: Option<String>,
    pub vehicle: Option<String>,
}

impl Values {
    pub fn columns(&self) -> impl Iterator<Item = Column> {
        let all =
            [(Column::Priority, &self.priority), (Column::Method, &self.method), (Column::Vehicle, &self.vehicle)];
        all.into_iter().filter(|(_, value)| value.is_some()).map(|(column, _)| column)
    }

    pub fn needs_method(&self, config: &Config) -> bool {
        self.priority.as_ref().is_some_and(|word| priorities(config).meaning(word) != Some(NOT_MAINTAINED))
    }

    pub fn cells(&self, config: &Config, table: &TextTable) -> Result<Vec<(Column, String)>, Diagnostic> {
        let mut cells = Vec::new();
        if let Some(word) = &self.priority {
            cells.push(spell(config, table, Column::Priority, word, &priorities(config), |name| name)?);
        }
        if let Some(word) = &self.method {
            let name = |id| config.methods[id].name.as_str();
            cells.push(spell(config, table, Column::Method, word, &vocabulary::methods(config), name)?);
        }
        if let Some(name) = &self.vehicle {
            cells.push((Column::Vehicle, vehicle(config, name)?));
        }
        Ok(cells)
    }
}

/// Whether the fleet has it shows when the edited table is read back.
fn vehicle(config: &Config, name: &str) -> Result<String, Diagnostic> {
    if config.own_headers.contains(&Column::Vehicle) {
        let remedy = "Put format = 2 on its first line.";
        return Err(Diagnostic::new(&config.path, "this config's tables have no vehicle column", remedy));
    }
    if !is_usable_name(name.trim()) {
        let message = format!("{} cannot be a vehicle's name", quoted(name));
        return Err(Diagnostic::new(&config.path, message, "Name a vehicle of the fleet."));
    }
    Ok(name.trim().to_owned())
}

fn priorities(config: &Config) -> Vocabulary<&str> {
    let names = config.priorities.iter().map(|class| class.name.as_str()).chain([NOT_MAINTAINED]);
    Vocabulary::new(config, class_key, names.map(|name| (name, name)))
}

/// The word that the table already uses for this meaning, or else that of `[words]`, or else the config's name.
fn spell<'a, T: Copy + PartialEq>(
    config: &'a Config,
    table: &'a TextTable,
    column: Column,
    word: &str,
    vocabulary: &Vocabulary<T>,
    name: impl Fn(T) -> &'a str,
) -> Result<(Column, String), Diagnostic> {
    let unknown = format!("{} {} is not known", column.name(), quoted(word));
    let meaning =
        vocabulary.meaning(word).ok_or_else(|| Diagnostic::new(&config.path, unknown, vocabulary.suggest(word)))?;
    let own_words = || config.words.pairs().map(|(own, _)| own).filter(|own| !own.contains('*'));
    // A cell that only fits a pattern may say much else.
    let is_plain =
        |cell: &&str| config.words.meanings(cell).is_empty() || own_words().any(|own| name_key(own) == name_key(cell));
    let mut spellings = table.cells(column).filter(is_plain).chain(own_words());
    let spelling = spellings.find(|spelling| vocabulary.meaning(spelling) == Some(meaning));
    Ok((column, spelling.unwrap_or(name(meaning)).to_owned()))
}
