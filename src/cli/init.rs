//! `plowplan init`

use std::path::PathBuf;

use super::Console;
use crate::commands::init::{self, Dialect, Request, Starter};
use crate::model::Error;
use crate::model::language::{Catalogue, Units};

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
    /// The language of what drivers and directors read: en, en-US, cs, de or fr [default: en, or en-US with US units]
    #[arg(long, value_name = "TAG", value_parser = shipped)]
    language: Option<String>,
    /// The units of the config, the tables and what is printed
    #[arg(long, default_value = "metric", value_parser = ["metric", "us"])]
    units: String,
    /// Write semicolons and decimal commas, as Excel expects in most of Europe
    #[arg(long)]
    semicolons: bool,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let Args { extract, crs, dir, depots, language, units, semicolons } = args;
    let units = if units == "us" { Units::Us } else { Units::Metric };
    let dialect = if semicolons { Dialect::Semicolons } else { Dialect::Commas };
    let request = Request { map: extract, dir: dir.unwrap_or_default(), dialect, language, units, crs, depots };
    let Starter { config, files, guesses, decisions, warnings } = init::write(&request)?;
    for warning in &warnings {
        console.warn(warning);
    }
    let (gap, next) = (vec![String::new()], vec![format!("Next: plowplan plan {}", config.display())]);
    console.print_lines([guesses, files, gap.clone(), decisions, gap, next].concat())
}

fn shipped(tag: &str) -> Result<String, String> {
    Catalogue::shipped(tag)
        .map(|catalogue| catalogue.tag)
        .ok_or_else(|| format!("use one of {}", Catalogue::tags().join(", ")))
}
