//! `plowplan approve`

use std::path::PathBuf;

use super::Console;
use crate::input::published::Published;
use crate::model::Error;
use crate::model::text::count;
use crate::output::publish::OutputFolder;

/// Make the published plan the one that later runs return to
#[derive(clap::Args)]
pub struct Args {
    /// The output folder
    dir: PathBuf,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let folder = OutputFolder::open(&args.dir)?;
    let Published { record, provenance, .. } = Published::read(&args.dir)?;
    folder.mark_approved()?;
    let (id, vehicles) = (provenance.plan_id, count(record.vehicles.len(), "vehicle"));
    console
        .print(format_args!("Plan {id}, of {vehicles}, is approved. Later runs return to its routes where they can."))
}
