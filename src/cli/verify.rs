//! `plowplan verify`

use std::path::{Path, PathBuf};

use super::Console;
use super::values::ConditionArgs;
use crate::commands;
use crate::input::published::Published;
use crate::model::text::count;
use crate::model::{Diagnostic, Error, Record};
use crate::output::publish::{self, Difference, FileState};

/// Replay a published plan against the inputs and list each rule that it breaks and each file that is amiss
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the extract and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// The folder that holds the plan
    dir: PathBuf,
    #[command(flatten)]
    conditions: ConditionArgs,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let (record, violations) = commands::verify(&args.config, &args.dir, args.conditions.into(), console)?;
    let mut faults: Vec<_> = violations.iter().map(ToString::to_string).collect();
    faults.extend(file_faults(&args.dir, &record, console));
    if faults.is_empty() {
        return console
            .print(format_args!("The plan of {} keeps every rule.", count(record.vehicles.len(), "vehicle")));
    }
    console.print(faults.join("\n"))?;
    let message = format!("the plan has {}", count(faults.len(), "fault"));
    Err(Error::Rejected(vec![Diagnostic::new(args.dir, message, "Run `plowplan plan` on this folder to repair it.")]))
}

/// The replay vouches for the sheets only if they are the ones that were written from the replayed routes.
fn file_faults(dir: &Path, record: &Record, console: &Console) -> Vec<String> {
    let Some(differences) = publish::differences(dir) else {
        console.note("The folder has no manifest, so only its routes are checked, and not its sheets");
        return Vec::new();
    };
    let mut faults = Vec::new();
    for Difference { name, state } in differences {
        let was_replayed = [Published::STEPS, Published::UNSERVED].contains(&name.as_str());
        let warn = |remedy| console.warn(&Diagnostic::new(dir.join(&name), FileState::SavedAgain.words(), remedy));
        match state {
            FileState::SavedAgain => warn("Its content is not checked."),
            FileState::Changed if name == Published::STEPS && !Published::routes_agree(dir, record) => {
                faults.push(format!("{name} has other routes than {} and the sheets", Published::ROUTES));
            }
            FileState::Changed if was_replayed => warn("It is checked as it is now. Plan again to renew the sheets."),
            FileState::Changed | FileState::Missing => faults.push(format!("{name} {}", state.words())),
        }
    }
    faults
}
