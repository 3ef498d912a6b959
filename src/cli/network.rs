//! `plowplan network`

use std::path::PathBuf;

use super::Console;
use crate::commands::{self, NetworkSizes};
use crate::model::Error;

/// Stop after the tree decomposition and write the stages so far as map layers
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the extract and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// The folder for the layers
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let NetworkSizes { segments, roads, vertices, crossings, width } =
        commands::publish_network(&args.config, &args.out, console)?;
    console.print(format_args!(
        "Segments   {segments}\nRoads      {roads}\nVertices   {vertices}\nCrossings  {crossings}\n\
         Width      {width}\n\nThe layers are in {}.",
        args.out.display()
    ))
}
