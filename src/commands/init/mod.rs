//! A first config and tables for an extract, which plan as they stand.

mod centreline;
mod decisions;
mod depots;
mod fleet;
mod guess;
mod language;
mod sheet;

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use centreline::{Guess, toml_text};
use decisions::Decisions;
use guess::Guesses;
pub use sheet::Dialect;

use crate::attributes::{self, Profiles};
use crate::input::config::{self, DEFAULT_HIGHWAYS};
use crate::input::layer::{self, Crs, Hints};
use crate::input::source::{self, SourceRoads, osm};
use crate::input::tables::read_layer;
use crate::model::language::Units;
use crate::model::{Diagnostic, Error, is_layer, is_table};

const TEMPLATE: &str = include_str!("../../../config/czech.toml");
const TEMPLATE_MAP: &str = "osm = \"region.osm.pbf\"";
const TEMPLATE_NAME: &str = "name = \"Region\"";
const TEMPLATE_ROADS: &str = "roads = \"roads.csv\"";
const TEMPLATE_DEPOTS: &str = "depots = \"depots.csv\"";
const CONFIG: &str = "plan.toml";
const ROADS: &str = "roads.csv";
const DEPOTS: &str = "depots.csv";

pub struct Request {
    pub map: PathBuf,
    pub dir: PathBuf,
    pub dialect: Dialect,
    pub language: Option<String>,
    pub units: Units,
    pub crs: Option<String>,
    /// The planner's own table or layer, in place of suggestions.
    pub depots: Option<PathBuf>,
}

/// What was written.
pub struct Starter {
    pub config: PathBuf,
    /// A sentence on each file.
    pub files: Vec<String>,
    /// What was made of a centreline's columns, in sentences.
    pub guesses: Vec<String>,
    pub decisions: Vec<String>,
    /// What is wrong with the planner's own depots, which only the new config can mend.
    pub warnings: Vec<Diagnostic>,
}

struct NewFile {
    path: PathBuf,
    content: Vec<u8>,
    account: String,
}

/// Writes all the files or none, and never over one that exists.
pub fn write(request: &Request) -> Result<Starter, Error> {
    let Request { map, dir, dialect, language, units, crs, depots } = request;
    check_paths(request)?;
    let (extract, columns) = read_map(map, crs.as_deref())?;
    let profiles = Profiles::new(&extract, &DEFAULT_HIGHWAYS);
    let guesses = Guesses::new(&profiles);
    let suggested = depots::suggest(&profiles, &guesses);
    if suggested.sites.is_empty() {
        let message = "it has no road on which a vehicle can drive out and back";
        return Err(Diagnostic::new(map, message, "Use an extract of a larger area.").into());
    }

    let folder = Path::new(".").join(dir);
    fs::create_dir_all(&folder).map_err(Error::writing(dir))?;
    let named = |file| path_from(&folder, file).map(|path| toml::Value::from(path).to_string());
    let key = if columns.is_some() { "centreline" } else { "osm" };
    let stated = crs.as_ref().map(|crs| format!("\ncrs = {}", toml_text(crs))).unwrap_or_default();
    let decisions = Decisions::new(&profiles, &guesses);
    let mut config = language::put_into(&decisions.put_into(&fleet::named_in(TEMPLATE)), language.as_deref(), *units);
    if let Some(own) = depots {
        config = config.replacen(TEMPLATE_DEPOTS, &format!("depots = {}", named(own)?), 1);
    }
    config = config.replacen(TEMPLATE_MAP, &format!("{key} = {}{stated}", named(map)?), 1);
    config = config.replacen(TEMPLATE_NAME, &format!("name = {}", toml_text(&config::region_name(map))), 1);
    let priority = columns.as_ref().and_then(|guess| guess.priority.as_ref());
    if let Some(column) = priority {
        config = config.replacen(TEMPLATE_ROADS, &format!("roads = [\"{ROADS}\", {}]", named(map)?), 1);
        config = config.replacen("[columns]\n", &format!("[columns]\n{} = \"priority\"\n", toml_text(column)), 1);
    }
    config.extend(columns.as_ref().map(Guess::config));

    let file = |name, content, account: &str| NewFile { path: dir.join(name), content, account: account.to_owned() };
    let km = suggested.maintained.km();
    let account = match priority {
        Some(_) => "the methods, and the priorities that the layer leaves empty".to_owned(),
        None => format!("a first guess, which maintains {km:.0} km"),
    };
    let mut files = vec![
        file(CONFIG, config.into_bytes(), "the rules. Put in your own shifts, speeds and loads"),
        file(ROADS, guesses.table(*dialect), &account),
        file(fleet::FILE, fleet::table(*dialect, *units), "any number of like trucks, until you list your own"),
    ];
    if depots.is_none() {
        let account = format!("{} suggested, to be replaced with your own", suggested.sites.len());
        files.push(file(DEPOTS, suggested.table(*dialect), &account));
    }
    create_all(&files)?;
    let config = dir.join(CONFIG);
    Ok(Starter {
        files: files.iter().map(|file| format!("Wrote {}: {}.", file.path.display(), file.account)).collect(),
        guesses: columns.iter().flat_map(Guess::account).collect(),
        decisions: decisions.lines().iter().map(|line| language::in_units(line, *units)).collect(),
        warnings: attributes::table_problems(&config::load(&config, &Default::default())?.0),
        config,
    })
}

fn check_paths(Request { dir, depots, .. }: &Request) -> Result<(), Error> {
    let names = [CONFIG, ROADS, fleet::FILE].into_iter().chain(depots.is_none().then_some(DEPOTS));
    let in_the_way = names.map(|name| dir.join(name)).filter(|path| path.symlink_metadata().is_ok());
    let remedy = "Move it away, or choose another folder with --dir.";
    let refuse = |path| Diagnostic::new(path, "the file already exists, so nothing was written", remedy);
    let own = depots.iter().flat_map(|path| layer::files_of(path).into_iter().next());
    let unreadable = own.filter_map(|file| Some(Diagnostic::unreadable(&file, &File::open(&file).err()?)));
    let problems: Vec<_> = in_the_way.map(refuse).chain(unreadable).collect();
    if problems.is_empty() { Ok(()) } else { Err(Error::Input(problems)) }
}

fn read_map(path: &Path, crs: Option<&str>) -> Result<(SourceRoads, Option<Guess>), Error> {
    if !is_layer(path) && !is_table(path) {
        return Ok((osm::read(path, None)?, None));
    }
    let refuse = |why| Diagnostic::new(path, why, "Give --crs a code such as EPSG:27700.");
    let crs = crs.map(Crs::stated).transpose().map_err(refuse)?;
    let layer = read_layer(path, Hints { crs: crs.as_ref(), encoding: None })?;
    let guess = Guess::new(&layer);
    Ok((source::centreline::roads(layer, &guess.reading, &guess.words).map_err(Error::Input)?, Some(guess)))
}

/// Relative if the file is in the folder or close by, so that they can be moved together.
fn path_from(folder: &Path, file: &Path) -> Result<String, Error> {
    // The file's own name stays, as it may be a link that a nightly download moves.
    let holder = Path::new(".").join(file).with_file_name("");
    let holder = holder.canonicalize().map_err(|error| Diagnostic::unreadable(file, &error))?;
    let absolute = holder.join(file.file_name().unwrap_or_default());
    let folder = folder.canonicalize().map_err(Error::writing(folder))?;
    let mut bases = folder.ancestors().take(2).zip(["", ".."]);
    let relative = bases.find_map(|(base, up)| Some(Path::new(up).join(absolute.strip_prefix(base).ok()?)));
    let unwritable =
        |_| Diagnostic::new(file, "its path is not Unicode, so no config can name it", "Rename it.").into();
    relative.unwrap_or(absolute).into_os_string().into_string().map_err(unwritable)
}

fn create_all(files: &[NewFile]) -> Result<(), Error> {
    let mut created = Vec::new();
    let result = files.iter().try_for_each(|NewFile { path, content, .. }| {
        let mut file = File::create_new(path).map_err(Error::writing(path))?;
        created.push(path);
        file.write_all(content).map_err(Error::writing(path))
    });
    // Files left by a failure would block the next try.
    if result.is_err() {
        for path in created {
            let _ = fs::remove_file(path);
        }
    }
    result
}
