//! `plowplan import`

use std::path::PathBuf;

use super::{Console, plan};
use crate::Effort;
use crate::commands::Options;
use crate::commands::import::{Request, import};
use crate::model::Error;

/// Write today's routes as an output folder, with the rules that they break
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the map and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// Layers of lines or polygons, or GPX files
    #[arg(required = true)]
    routes: Vec<PathBuf>,
    /// The column that names each route [default: a GPX track's name, or else the file's]
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,
    /// The column that numbers each route's lines in driving order
    #[arg(long, value_name = "COLUMN")]
    order: Option<String>,
    /// The column that says which of those lines are only driven
    #[arg(long, value_name = "COLUMN", requires = "order")]
    action: Option<String>,
    /// The output folder
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// How much work goes into ordering each route that has no order
    #[arg(long, default_value = "quick")]
    effort: Effort,
    /// Worker threads; the routes do not depend on them [default: one for each core]
    #[arg(long, value_name = "N", value_parser = super::values::threads)]
    threads: Option<usize>,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let request = Request { files: args.routes, by: args.by, order: args.order, action: args.action };
    let options = Options { effort: args.effort, threads: args.threads, ..Options::default() };
    console.print(plan::report(&import(&args.config, &request, &args.out, &options, console)?))
}
