//! `plowplan restore`

use std::num::NonZero;
use std::path::PathBuf;

use super::Console;
use crate::model::text::count;
use crate::model::{Diagnostic, Error};
use crate::output::publish::OutputFolder;

/// Publish an earlier plan again, from those that the output folder keeps
#[derive(clap::Args)]
pub struct Args {
    /// The output folder
    dir: PathBuf,
    /// How many plans to go back
    #[arg(long, value_name = "N", default_value = "1")]
    back: NonZero<usize>,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let mut folder = OutputFolder::open(&args.dir)?;
    let history = folder.history();
    let Some(earlier) = history.get(args.back.get() - 1) else {
        let message = format!("keeps {}", count(history.len(), "earlier plan"));
        return Err(Diagnostic::new(&args.dir, message, "Name an output folder that goes back this far.").into());
    };
    for warning in folder.restore(earlier)? {
        console.warn(&warning);
    }
    console
        .print(format_args!("The plan of {} is published again. To undo this, restore once more.", earlier.display()))
}
