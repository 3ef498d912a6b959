//! `plowplan lock`

use std::path::PathBuf;

use super::Console;
use crate::commands::set::lock;
use crate::model::Error;

/// Keep some vehicles' routes as they are, by listing them in the config
#[derive(clap::Args)]
pub struct Args {
    /// The config
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// Vehicles of the plan beside it
    #[arg(required = true)]
    vehicles: Vec<String>,
    /// Take their locks off instead
    #[arg(long)]
    release: bool,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    match &lock(&args.config, &args.vehicles, args.release)?[..] {
        [] => console.print("No route is locked."),
        locked => console.print_lines([format!("Locked routes: {}.", locked.join(", "))]),
    }
}
