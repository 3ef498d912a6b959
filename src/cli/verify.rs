//! `plowplan verify`

use std::path::PathBuf;

use super::Console;
use crate::text::count;
use crate::{Diagnostic, Error, pipeline};

/// Replay a published plan against the inputs and list each rule that it breaks
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the extract and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// The folder that holds the plan
    dir: PathBuf,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let (record, violations) = pipeline::verify(&args.config, &args.dir, console)?;
    if violations.is_empty() {
        return console
            .print(format_args!("The plan of {} keeps every rule.", count(record.vehicles.len(), "vehicle")));
    }
    console.print(violations.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))?;
    let message = format!("the plan has {}", count(violations.len(), "fault"));
    Err(Error::Rejected(vec![Diagnostic::new(args.dir, message, "Run `plowplan plan` on this folder to repair it.")]))
}
