//! `plowplan init`

use std::path::PathBuf;

use super::Console;
use crate::Error;
use crate::init::{self, Dialect, Starter};

/// Write a config and two tables for a map, ready to plan and to edit
#[derive(clap::Args)]
pub struct Args {
    /// An OpenStreetMap extract: .osm.pbf, .osm, .osm.gz or .osm.bz2. Or a centreline: .gpkg, .shp, .zip or .geojson
    #[arg(value_name = "MAP")]
    extract: PathBuf,
    /// The coordinate system of a centreline that names none, such as EPSG:27700
    #[arg(long)]
    crs: Option<String>,
    /// Where to write plan.toml, roads.csv and depots.csv [default: the current folder]
    #[arg(long)]
    dir: Option<PathBuf>,
    /// Write semicolons and decimal commas, as Excel expects in most of Europe
    #[arg(long)]
    semicolons: bool,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let dialect = if args.semicolons { Dialect::Semicolons } else { Dialect::Commas };
    let Starter { files, maintained, depots, guesses } =
        init::write(&args.extract, &args.dir.unwrap_or_default(), dialect, args.crs.as_deref())?;
    if !guesses.is_empty() {
        console.print_lines(guesses)?;
    }
    let [config, roads, sites] = files.each_ref().map(|path| path.display());
    console.print(format_args!(
        "Wrote {config}: the rules. Put in your own shifts, speeds and loads.\n\
         Wrote {roads}: a first guess, which maintains {:.0} km.\n\
         Wrote {sites}: {depots} suggested, to be replaced with your own.\n\
         Next: plowplan plan {config}",
        maintained.km()
    ))
}
