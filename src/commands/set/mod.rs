//! The commands that edit the planner's own files. `set` gives the roads under some lines a priority, a method or a vehicle.

mod choices;
mod close;
mod config_file;
mod draft;
mod lock;
mod selection;
mod values;

use std::path::PathBuf;

pub use choices::choices;
pub use close::{Closing, close};
use config_file::NewTable;
use draft::Draft;
pub use lock::lock;
use selection::Selection;
pub use values::Values;

use crate::attributes::{self, Profiles, Underlay, with_selectors};
use crate::commands::stages::{configure, read_map};
use crate::input::config::Column::*;
use crate::input::config::{Column, Config};
use crate::input::tables::{Layout, TableReader, TextTable};
use crate::model::units::Metres;
use crate::model::{Diagnostic, Error, file_name};

const SELECTORS: &[Column] = with_selectors!(Wkt);
const LAYOUT: Layout = Layout {
    columns: with_selectors!(Wkt, Priority, Method, Depot, Vehicle),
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

/// Writes to a CSV file of `input.roads`. Where that cannot have its way, as against a layer or a workbook, it writes to
/// a table of exceptions, which it makes if there is none.
pub fn set(request: &Request) -> Result<Done, Error> {
    let mut config = configure(&request.config)?;
    let source = read_map(&config, None)?;
    let profiles = Profiles::new(&source, &config.highways);
    let selection = Selection::read(&config, &Underlay::new(&profiles), &request.lines)?;
    let input = config.input.clone();
    let write = |config: &Config, tables: &[PathBuf], new| {
        set_in(open_table(&TableReader { config }, tables, request)?, config, &profiles, &selection, request, new)
    };
    if request.table.is_some() {
        return write(&config, &Vec::from_iter(input.road_tables().cloned()), None);
    }
    let is_text = |path: &PathBuf| TextTable::open(&TableReader { config: &config }, path, &LAYOUT, SELECTORS).is_ok();
    match write(&config, &input.roads, None) {
        Err(Error::Input(_)) if input.exceptions.iter().any(is_text) => write(&config, &input.exceptions, None),
        Err(Error::Input(_)) if !input.road_tables().all(is_text) => {
            let new = NewTable::create(&config.path, "exceptions", "ref,name,from,to,priority,method")?;
            config.input.exceptions.push(new.path.clone());
            write(&config, std::slice::from_ref(&new.path.clone()), Some(new))
        }
        done => done,
    }
}

/// The table is replaced only once the new one has been read back and found to change just the selected roads.
fn set_in(
    mut table: TextTable,
    config: &Config,
    profiles: &Profiles,
    selection: &Selection,
    request: &Request,
    new: Option<NewTable>,
) -> Result<Done, Error> {
    let (values, selected) = (request.values.cells(config, &table)?, &selection.segments);
    let (bytes, lines) = table.edited(&profiles.edits_to_set(config, table.path, selected, &values)?)?;

    let draft = Draft::write(table.path, &bytes)?;
    let mut edited = config.clone();
    for path in edited.input.roads.iter_mut().chain(&mut edited.input.exceptions).filter(|path| *path == table.path) {
        draft.path().clone_into(path);
    }
    let needed: &[_] = if request.values.needs_method(config) { &[Method] } else { &[] };
    let lacking = profiles.prove_set([config, &edited], selected, &values, needed);
    if !lacking.map_err(|error| draft.explain(error))?.is_empty() {
        let message = "some of the selected roads have no method yet";
        return Err(Diagnostic::new(table.path, message, "Set a method together with the priority.").into());
    }
    let (_, findings) = attributes::attach(&edited, profiles.source).map_err(|error| draft.explain(error))?;
    let is_new =
        |warning: &Diagnostic| warning.file == table.path && lines.binary_search(&warning.line.unwrap_or(0)).is_ok();
    let mut warnings = selection.warnings.clone();
    warnings.extend(findings.warnings.into_iter().map(|warning| draft.of_table(warning)).filter(is_new));

    new.map(|new| new.adopt(&config.path)).transpose()?;
    let copy = (bytes != table.original).then(|| draft.replace(&table.original)).transpose()?;
    Ok(Done { length: selection.length(profiles.lines), table: table.path.to_owned(), lines, copy, warnings })
}

/// The table that is asked for, or else the CSV file that has the most of the columns to be set.
fn open_table<'a>(
    reader: &TableReader<'a>,
    tables: &'a [PathBuf],
    request: &Request,
) -> Result<TextTable<'a>, Diagnostic> {
    let config = reader.config;
    let is_asked_for = |path: &&PathBuf| {
        request.table.as_ref().is_none_or(|asked| {
            let real = path.canonicalize().ok();
            path.ends_with(asked) || real.is_some() && real == asked.canonicalize().ok()
        })
    };
    let tables = tables.iter().filter(is_asked_for);
    let lacking = |table: &TextTable| request.values.columns().filter(|&column| !table.has(column)).count();
    let opened = tables.map(|path| TextTable::open(reader, path, &LAYOUT, SELECTORS));
    opened.min_by_key(|table| table.as_ref().map_or(usize::MAX, lacking)).unwrap_or_else(|| {
        let names: Vec<_> = config.input.road_tables().map(|path| file_name(path)).collect();
        let asked = request.table.as_ref().unwrap_or(&config.path);
        Err(Diagnostic::new(asked, "input.roads lists no such table", format!("Use one of: {}.", names.join(", "))))
    })
}
