//! What a dialog can offer, told without reading the map.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::values::NOT_MAINTAINED;
use super::{LAYOUT, SELECTORS};
use crate::commands::default_folder;
use crate::commands::stages::configure;
use crate::input::config::Column;
use crate::input::layer;
use crate::input::tables::{Layout, Row, TableReader, TextTable};
use crate::model::text::natural_key;
use crate::model::{Error, Report};

const FLEET: Layout =
    Layout { columns: &[Column::Name, Column::Count], needs: &[&[Column::Name]], example: "name", as_layer: None };

#[derive(Serialize)]
pub struct Choices {
    priorities: Vec<String>,
    methods: Vec<String>,
    vehicles: Vec<String>,
    /// The roads tables that can be written to.
    tables: Vec<String>,
    levels: Vec<String>,
    locked: Vec<String>,
}

pub fn choices(config: &Path) -> Result<Choices, Error> {
    let config = configure(config)?;
    let reader = TableReader { config: &config };
    let is_text = |path: &&PathBuf| TextTable::open(&reader, path, &LAYOUT, SELECTORS).is_ok();
    Ok(Choices {
        priorities: config.priorities.iter().map(|class| class.name.clone()).chain([NOT_MAINTAINED.into()]).collect(),
        levels: config.levels.clone(),
        locked: config.nightly.locked.clone(),
        methods: config.methods.iter().map(|method| method.name.clone()).collect(),
        vehicles: if config.own_headers.contains(&Column::Vehicle) { Vec::new() } else { vehicles(&reader) },
        tables: config.input.road_tables().filter(is_text).map(|path| path.to_string_lossy().into_owned()).collect(),
    })
}

/// The fleet's single trucks, and the numbered ones of the plan beside the config. `check` tells of a faulty table.
fn vehicles(reader: &TableReader) -> Vec<String> {
    let config = reader.config;
    let rows = config.input.fleet.iter().filter_map(|path| reader.read(path, &FLEET, &mut Report::default())).flatten();
    let is_single = |row: &Row| row.get(Column::Count).is_none_or(|count| count == "1");
    let mut names: BTreeSet<_> =
        rows.filter(is_single).filter_map(|row| row.get(Column::Name).map(String::from)).collect();
    if let Ok(routes) = layer::read(&default_folder(&config.path).join("routes.geojson"), reader.hints())
        && let Some(column) = routes.find_column("vehicle")
    {
        names.extend(routes.features.iter().map(|route| route.value(column).to_owned()));
    }
    let mut names = Vec::from_iter(names);
    names.sort_by_cached_key(|name| natural_key(name));
    names
}
