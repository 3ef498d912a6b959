//! `cab/`: guidance on a phone, as static files that work without signal once they have loaded.

mod data;
mod page;

use std::path::Path;

use serde::Serialize;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::heading::Driver;
use crate::model::Error;
use crate::output::export::Outcome;
use crate::output::export::text::{file_stem, printable, script_json};

const FOLDER: &str = "cab";
pub const ROUTES: &str = "cab/routes";

/// A vehicle in the list that a driver picks from.
#[derive(Serialize)]
pub struct Choice {
    name: String,
    about: String,
    /// From the cab's folder.
    file: String,
    /// A phone takes up a drive again only on the very same route.
    version: String,
}

pub fn write_route(dir: &Path, driver: &Driver) -> Result<Choice, Error> {
    let Driver { outcome, vehicle, .. } = driver;
    let (file, script) =
        (format!("routes/{}.js", file_stem(&vehicle.name)), assignment("plowplanRoute", &data::route(driver)));
    write_file(dir, &file, &script)?;
    let about = format!("{} · {}", outcome.map.depots[vehicle.depot].name, outcome.stages().methods_of(vehicle));
    let way = vehicle.steps.iter().flat_map(|step| outcome.network.line(step.arc));
    let version = digest(way.flat_map(|place| [place.lon_e7, place.lat_e7].map(i32::to_le_bytes)));
    Ok(Choice { name: vehicle.name.clone(), about, file, version })
}

pub fn write(dir: &Path, outcome: &Outcome, choices: &[Choice]) -> Result<(), Error> {
    let title = outcome.config.title();
    let icon = json!({ "src": "icon.svg", "sizes": "any", "type": "image/svg+xml" });
    let manifest = json!({ "name": title, "start_url": "index.html", "display": "standalone", "icons": [icon] });
    let files = [
        ("index.html", printable(page::page(outcome, choices))),
        ("roads.js", assignment("plowplanRoads", &data::roads(outcome.stages()))),
        ("manifest.json", manifest.to_string()),
        ("icon.svg", include_str!("icon.svg").to_owned()),
    ];
    files.iter().try_for_each(|(name, text)| write_file(dir, name, text))?;

    // A browser takes a new plan only when the worker's own bytes differ.
    let names = files.iter().map(|(name, _)| *name).chain(choices.iter().map(|choice| &*choice.file));
    let read = |name| std::fs::read(dir.join(FOLDER).join(name)).map_err(Error::writing(dir));
    let version = digest(names.clone().map(read).collect::<Result<Vec<_>, _>>()?);
    let kept = assignment("plowplanKept", &json!({ "version": version, "files": Vec::from_iter(names) }));
    write_file(dir, "worker.js", &(kept + include_str!("worker.js")))
}

/// Data comes as a script, which a page can load even from a folder with no server.
fn assignment(name: &str, data: &impl Serialize) -> String {
    format!("self.{name} = {};\n", script_json(data))
}

fn write_file(dir: &Path, name: &str, text: &str) -> Result<(), Error> {
    let path = dir.join(FOLDER).join(name);
    std::fs::write(&path, text).map_err(Error::writing(&path))
}

fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let sum = parts.into_iter().fold(Sha256::new(), Sha256::chain_update).finalize();
    sum[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}
