//! The command line. Each subcommand is one file, with its `Args` and its `run`.

mod approve;
mod carp;
mod check;
mod close;
mod completions;
mod console;
mod decompose;
mod diff;
mod exact;
mod import;
mod init;
mod lock;
mod man;
mod network;
mod plan;
mod restore;
mod review;
mod set;
mod signals;
mod table;
mod values;
mod verify;
mod warnings;
mod what_if;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::console::{Console, LogFormat};
use crate::model::Error;
use crate::model::text::escape_controls;

/// Plans winter road maintenance: the fewest vehicles that treat every road in time, with the route of each
#[derive(Parser)]
#[command(name = "plowplan", version, after_long_help = EXIT_STATUSES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// How progress, warnings and errors are written to standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "text", display_order = 100)]
    log_format: LogFormat,
    /// List each warning and each unserved road, and not a few of each kind
    #[arg(long, global = true, display_order = 101)]
    all_warnings: bool,
}

const EXIT_STATUSES: &str = "Exit status: 0 done; 1 could not finish (disk, lock); 2 bad input or usage; \
    3 verify found a broken rule, or --strict met an unserved road or a row that matches nothing.";

#[derive(Subcommand)]
enum Command {
    Init(init::Args),
    Plan(plan::Args),
    WhatIf(what_if::Args),
    Import(import::Args),
    Review(review::Args),
    Check(check::Args),
    Set(set::Args),
    Close(close::Args),
    Lock(lock::Args),
    Approve(approve::Args),
    Network(network::Args),
    Verify(verify::Args),
    Diff(diff::Args),
    Restore(restore::Args),
    Carp(carp::Args),
    Decompose(decompose::Args),
    Exact(exact::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    fn run(self, console: &Console) -> Result<(), Error> {
        match self {
            Self::Init(args) => init::run(args, console),
            Self::Plan(args) => plan::run(args, console),
            Self::WhatIf(args) => what_if::run(args, console),
            Self::Import(args) => import::run(args, console),
            Self::Review(args) => review::run(args, console),
            Self::Check(args) => check::run(args, console),
            Self::Set(args) => set::run(args, console),
            Self::Close(args) => close::run(args, console),
            Self::Lock(args) => lock::run(args, console),
            Self::Approve(args) => approve::run(args, console),
            Self::Network(args) => network::run(args, console),
            Self::Verify(args) => verify::run(args, console),
            Self::Diff(args) => diff::run(args, console),
            Self::Restore(args) => restore::run(args, console),
            Self::Carp(args) => carp::run(args, console),
            Self::Decompose(args) => decompose::run(args, console),
            Self::Exact(args) => exact::run(args, console),
            Self::Completions(args) => completions::run(args, console),
            Self::Man(args) => man::run(args, console),
        }
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    signals::install();
    let cli = parse_arguments();
    let console = Console::new(cli.log_format, cli.all_warnings);
    match cli.command.run(&console) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            console.fail(&error);
            ExitCode::from(exit_status(&error))
        }
    }
}

/// Clap writes its own errors and quotes arguments in them, so it is given escaped ones to complain about.
fn parse_arguments() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let escaped = std::env::args_os().map(|argument| escape_controls(&argument.to_string_lossy()).into_owned());
        Cli::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}

fn exit_status(error: &Error) -> u8 {
    match error {
        Error::Write { .. } | Error::Busy(_) | Error::Threads(_) | Error::InvalidPlan(_) => 1,
        Error::Input(_) => 2,
        Error::Rejected(_) => 3,
    }
}
