//! Closes the roads under some lines, by rows in the table of closures.

use std::collections::BTreeSet;
use std::path::PathBuf;

use jiff::civil::Date;

use super::config_file::NewTable;
use super::draft::Draft;
use super::{Done, SELECTORS, Selection};
use crate::attributes::{self, Profiles, Underlay, closures};
use crate::commands::stages::{configure, read_map};
use crate::input::config::Column::*;
use crate::input::tables::{Edit, TableReader, TextTable};
use crate::model::Error;
use crate::model::units::Position;

/// A spreadsheet cuts a cell with more short.
const POINTS_A_CELL: usize = 500;

pub struct Closing {
    pub config: PathBuf,
    pub lines: PathBuf,
    /// `None` is today.
    pub first_day: Option<Date>,
    pub last_day: Option<Date>,
    pub reason: Option<String>,
}

/// Each line gets a row with its geometry, as no words can tell one carriageway from the other.
pub fn close(closing: &Closing) -> Result<Done, Error> {
    let mut config = configure(&closing.config)?;
    let source = read_map(&config, None)?;
    let profiles = Profiles::new(&source, &config.highways);
    let underlay = Underlay::new(&profiles);
    let selection = Selection::read(&config, &underlay, &closing.lines)?;

    let is_text =
        |path: &&PathBuf| TextTable::open(&TableReader { config: &config }, path, &closures::LAYOUT, SELECTORS).is_ok();
    let existing = config.input.closures.iter().find(is_text).cloned();
    let header = "ref,name,from,to,first_day,last_day,reason,wkt";
    let new = existing.is_none().then(|| NewTable::create(&config.path, "closures", header)).transpose()?;
    let path = existing.or(new.as_ref().map(|new| new.path.clone())).unwrap_or_default();
    config.input.closures.retain(|other| *other != path);

    let days = [(FirstDay, Some(closing.first_day.unwrap_or(config.day()))), (LastDay, closing.last_day)];
    let terms = days
        .map(|(column, day)| (column, day.map(|day| day.to_string())))
        .into_iter()
        .chain([(Reason, closing.reason.clone())]);
    let terms = Vec::from_iter(terms.map(|(column, text)| (column, text.unwrap_or_default())));
    let row = |line: Vec<Position>| {
        let traits = profiles.of(source.lines.way(underlay.under(&[&line]).0.first()?.way)?).traits;
        let names = [(Ref, traits.number.clone()), (Name, traits.name.clone())].into_iter();
        let values = names.filter_map(|(column, text)| Some((column, text?))).chain(terms.clone()).collect();
        Some(Edit::Row { selectors: vec![(Wkt, wkt(&line))], values })
    };
    let edits = Vec::from_iter(distinct_pieces(&selection.lines).into_iter().filter_map(row));
    let mut table = TextTable::open(&TableReader { config: &config }, &path, &closures::LAYOUT, &[Wkt])?;
    let (bytes, lines) = table.edited(&edits)?;
    let (original, draft) = (table.original, Draft::write(&path, &bytes)?);

    config.input.closures.push(draft.path().to_owned());
    attributes::attach(&config, &source).map_err(|error| draft.explain(error))?;
    new.map(|new| new.adopt(&config.path)).transpose()?;
    let copy = (bytes != original).then(|| draft.replace(&original)).transpose()?;
    Ok(Done { length: selection.length(&source.lines), table: path.clone(), lines, copy, warnings: selection.warnings })
}

/// A vehicle's steps have each road in both directions.
fn distinct_pieces(lines: &[Vec<Position>]) -> BTreeSet<Vec<Position>> {
    let mut pieces = BTreeSet::new();
    for line in lines {
        let line = line.clone().min(line.iter().rev().copied().collect());
        let starts = (0..line.len() - 1).step_by(POINTS_A_CELL);
        pieces.extend(starts.map(|start| line[start..line.len().min(start + POINTS_A_CELL + 1)].to_vec()));
    }
    pieces
}

fn wkt(line: &[Position]) -> String {
    let points = Vec::from_iter(line.iter().map(|point| format!("{} {}", point.lon(), point.lat())));
    format!("LINESTRING ({})", points.join(", "))
}
