//! `plowplan init`

use std::path::PathBuf;

use super::Console;
use crate::commands::init::{self, Dialect, Request, Starter};
use crate::model::Error;

/// Write a config and tables for a map, ready to plan and to edit
#[derive(clap::Args)]
pub struct Args {
    /// An OpenStreetMap extract: .osm.pbf, .osm, .osm.gz or .osm.bz2. Or a centreline: .gpkg, .shp, .zip or .geojson
    #[arg(value_name = "MAP")]
    extract: PathBuf,
    /// The coordinate system of a centreline that names none, such as EPSG:27700
    #[arg(long)]
    crs: Option<String>,
    /// Where to write plan.toml and the tables [default: the current folder]
    #[arg(long)]
    dir: Option<PathBuf>,
    /// Your own table or layer of depots [default: suggest some in depots.csv]
    #[arg(long, value_name = "FILE")]
    depots: Option<PathBuf>,
    /// Write semicolons and decimal commas, as Excel expects in most of Europe
    #[arg(long)]
    semicolons: bool,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let Args { extract, crs, dir, depots, semicolons } = args;
    let dialect = if semicolons { Dialect::Semicolons } else { Dialect::Commas };
    let request = Request { map: extract, dir: dir.unwrap_or_default(), dialect, crs, depots };
    let Starter { config, files, guesses, decisions, warnings } = init::write(&request)?;
    for warning in &warnings {
        console.warn(warning);
    }
    let (gap, next) = (vec![String::new()], vec![format!("Next: plowplan plan {}", config.display())]);
    console.print_lines([guesses, files, gap.clone(), decisions, gap, next].concat())
}
