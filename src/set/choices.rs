//! What a dialog can offer, told without reading the map.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::values::NOT_MAINTAINED;
use super::{LAYOUT, SELECTORS, configure};
use crate::error::Error;
use crate::tables::{TableReader, TextTable};
use crate::text::Alphabet;

#[derive(Serialize)]
pub struct Choices {
    priorities: Vec<String>,
    methods: Vec<String>,
    /// The roads tables that can be written to.
    tables: Vec<String>,
}

pub fn choices(config: &Path) -> Result<Choices, Error> {
    let config = configure(config)?;
    let reader = TableReader { config: &config, alphabet: Alphabet::default() };
    let is_text = |path: &&PathBuf| TextTable::open(&reader, path, &LAYOUT, SELECTORS).is_ok();
    Ok(Choices {
        priorities: config.priorities.iter().map(|class| class.name.clone()).chain([NOT_MAINTAINED.into()]).collect(),
        methods: config.methods.iter().map(|method| method.name.clone()).collect(),
        tables: config.input.roads.iter().filter(is_text).map(|path| path.to_string_lossy().into_owned()).collect(),
    })
}
