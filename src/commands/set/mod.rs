//! Gives the roads under some lines a priority, a method or a vehicle, by rows in the planner's own table.

mod choices;
mod draft;
mod values;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use choices::choices;
use draft::Draft;
pub use values::Values;

use crate::attributes::{self, Profiles};
use crate::commands::stages::{configure, read_map};
use crate::input::config::Column;
use crate::input::config::Column::*;
use crate::input::layer::{self, Geometry};
use crate::input::source::WaySegment;
use crate::input::tables::{Layout, TableReader, TextTable};
use crate::model::units::Metres;
use crate::model::{Diagnostic, Error, file_name};

const SELECTORS: &[Column] = &[Highway, Ref, Name, Way, Area, From, To, FromLon, FromLat, ToLon, ToLat];
const LAYOUT: Layout = Layout {
    columns: &[
        Highway, Ref, Name, Way, Area, From, To, FromLon, FromLat, ToLon, ToLat, Priority, Method, Depot, Vehicle,
    ],
    needs: &[&[Highway, Ref, Name, Way, Area], &[Priority, Method]],
    example: "highway,ref,priority,method",
    as_layer: None,
};

pub struct Request {
    pub config: PathBuf,
    pub lines: PathBuf,
    pub values: Values,
    pub table: Option<PathBuf>,
}

pub struct Done {
    pub length: Metres,
    pub table: PathBuf,
    /// The lines of the table that were written.
    pub lines: Vec<u64>,
    /// Of the table as it was. `None` if it already said all this, and was left alone.
    pub copy: Option<PathBuf>,
    pub warnings: Vec<Diagnostic>,
}

/// The table is replaced only once the new one has been read back and found to change just the selected roads.
pub fn set(request: &Request) -> Result<Done, Error> {
    let config = configure(&request.config)?;
    let source = read_map(&config, None)?;
    let profiles = Profiles::new(&source, &config.highways);
    let reader = TableReader { config: &config };

    let mut table = open_table(&reader, request)?;
    let values = request.values.cells(&config, &table)?;
    let (selected, mut warnings) = select(&reader, &profiles, &request.lines)?;
    let (bytes, lines) = table.edited(&profiles.edits_to_set(&config, table.path, &selected, &values)?)?;

    let draft = Draft::write(table.path, &bytes)?;
    let mut edited = config.clone();
    for path in edited.input.roads.iter_mut().filter(|path| *path == table.path) {
        draft.path().clone_into(path);
    }
    let needed: &[_] = if request.values.needs_method(&config) { &[Method] } else { &[] };
    let lacking = profiles.prove_set([&config, &edited], &selected, &values, needed);
    if !lacking.map_err(|error| draft.explain(error))?.is_empty() {
        let message = "some of the selected roads have no method yet";
        return Err(Diagnostic::new(table.path, message, "Set a method together with the priority.").into());
    }
    let (_, findings) = attributes::attach(&edited, &source).map_err(|error| draft.explain(error))?;
    let is_new =
        |warning: &Diagnostic| warning.file == table.path && lines.binary_search(&warning.line.unwrap_or(0)).is_ok();
    warnings.extend(findings.warnings.into_iter().map(|warning| draft.of_table(warning)).filter(is_new));

    let copy = (bytes != table.original).then(|| draft.replace(&table.original)).transpose()?;
    let length = selected.iter().map(|&segment| Metres::along(&source.lines.ends(segment))).sum();
    Ok(Done { length, table: table.path.to_owned(), lines, copy, warnings })
}

/// The table that is asked for, or else the CSV file that has the most of the columns to be set.
fn open_table<'a>(reader: &TableReader<'a>, request: &Request) -> Result<TextTable<'a>, Diagnostic> {
    let config = reader.config;
    let is_asked_for = |path: &&PathBuf| {
        request.table.as_ref().is_none_or(|asked| {
            let real = path.canonicalize().ok();
            path.ends_with(asked) || real.is_some() && real == asked.canonicalize().ok()
        })
    };
    let tables = config.input.roads.iter().filter(is_asked_for);
    let lacking = |table: &TextTable| request.values.columns().filter(|&column| !table.has(column)).count();
    let opened = tables.map(|path| TextTable::open(reader, path, &LAYOUT, SELECTORS));
    opened.min_by_key(|table| table.as_ref().map_or(usize::MAX, lacking)).unwrap_or_else(|| {
        let names: Vec<_> = config.input.roads.iter().map(|path| file_name(path)).collect();
        let asked = request.table.as_ref().unwrap_or(&config.path);
        Err(Diagnostic::new(asked, "input.roads lists no such table", format!("Use one of: {}.", names.join(", "))))
    })
}

fn select(
    reader: &TableReader,
    profiles: &Profiles,
    path: &Path,
) -> Result<(BTreeSet<WaySegment>, Vec<Diagnostic>), Diagnostic> {
    let mut layer = layer::read(path, reader.hints())?;
    layer.keep(Geometry::Line)?;
    let lines: Vec<_> = layer.features.iter().flat_map(|feature| &feature.shape.lines).map(Vec::as_slice).collect();
    let (selected, share) = profiles.under(&lines);
    if selected.is_empty() {
        return Err(Diagnostic::new(path, "none of the lines lies on a road", "Select roads of this plan's map."));
    }
    if share.astray > Metres(0.0) {
        let message = format!("{:.2} km of the lines lie on no road, and are left out", share.astray.km());
        layer.warnings.push(Diagnostic::new(path, message, "If a road is missing, correct the map."));
    }
    Ok((selected, layer.warnings))
}
