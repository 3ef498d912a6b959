//! A first config and tables for an extract, which plan as they stand.

mod centreline;
mod depots;
mod guess;
mod sheet;

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use centreline::{Guess, toml_text};
use guess::Guesses;
pub use sheet::Dialect;

use crate::attributes::Profiles;
use crate::config::DEFAULT_HIGHWAYS;
use crate::error::{Diagnostic, Error};
use crate::layer::{self, Crs, Hints};
use crate::source::{self, SourceRoads, osm};
use crate::text::Alphabet;
use crate::units::Metres;

const TEMPLATE: &str = include_str!("../../config/czech.toml");
const TEMPLATE_MAP: &str = "osm = \"region.osm.pbf\"";

/// What was written.
pub struct Starter {
    /// The config, the roads and the depots.
    pub files: [PathBuf; 3],
    pub maintained: Metres,
    pub depots: usize,
    /// What was made of a centreline's columns, in sentences.
    pub guesses: Vec<String>,
}

/// Writes all three files or none, and never over one that exists.
pub fn write(extract_path: &Path, dir: &Path, dialect: Dialect, crs: Option<&str>) -> Result<Starter, Error> {
    let files = ["plan.toml", "roads.csv", "depots.csv"].map(|name| dir.join(name));
    let in_the_way = files.iter().filter(|path| path.symlink_metadata().is_ok());
    let remedy = "Move it away, or choose another folder with --dir.";
    let refuse = |path| Diagnostic::new(path, "the file already exists, so nothing was written", remedy);
    let problems: Vec<_> = in_the_way.map(refuse).collect();
    if !problems.is_empty() {
        return Err(Error::Input(problems));
    }

    let (extract, columns) = read_map(extract_path, crs)?;
    let profiles = Profiles::new(&extract, &DEFAULT_HIGHWAYS);
    let guesses = Guesses::new(&profiles);
    let suggested = depots::suggest(&profiles, &guesses);
    if suggested.sites.is_empty() {
        let message = "it has no road on which a vehicle can drive out and back";
        return Err(Diagnostic::new(extract_path, message, "Use an extract of a larger area.").into());
    }

    let folder = Path::new(".").join(dir);
    fs::create_dir_all(&folder).map_err(Error::writing(dir))?;
    let key = if columns.is_some() { "centreline" } else { "osm" };
    let stated = crs.map(|crs| format!("\ncrs = {}", toml_text(crs))).unwrap_or_default();
    let mut config = TEMPLATE
        .replace(TEMPLATE_MAP, &format!("{key} = {}{stated}", toml::Value::from(path_from(&folder, extract_path)?)));
    config.extend(columns.as_ref().map(Guess::config));
    create_all(&files, [config.into_bytes(), guesses.table(dialect), suggested.table(dialect)])?;
    Ok(Starter {
        files,
        maintained: suggested.maintained,
        depots: suggested.sites.len(),
        guesses: columns.iter().flat_map(Guess::account).collect(),
    })
}

fn read_map(path: &Path, crs: Option<&str>) -> Result<(SourceRoads, Option<Guess>), Error> {
    if !layer::is_layer(path) {
        return Ok((osm::read(path, None)?, None));
    }
    let refuse = |why| Diagnostic::new(path, why, "Give --crs a code such as EPSG:27700.");
    let crs = crs.map(Crs::stated).transpose().map_err(refuse)?;
    let layer = layer::read(path, Hints { crs: crs.as_ref(), encoding: None, alphabet: &Alphabet::default() })?;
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

fn create_all(files: &[PathBuf; 3], contents: [Vec<u8>; 3]) -> Result<(), Error> {
    let mut created = Vec::new();
    let result = files.iter().zip(contents).try_for_each(|(path, content)| {
        let mut file = File::create_new(path).map_err(Error::writing(path))?;
        created.push(path);
        file.write_all(&content).map_err(Error::writing(path))
    });
    // Files left by a failure would block the next try.
    if result.is_err() {
        for path in created {
            let _ = fs::remove_file(path);
        }
    }
    result
}
