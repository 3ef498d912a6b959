//! `plowplan completions`

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Console};
use crate::model::Error;

/// Print the completion script for a shell
#[derive(clap::Args)]
pub struct Args {
    /// The shell that will load the script
    shell: Shell,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "plowplan", &mut script);
    console.print(String::from_utf8_lossy(&script).trim_end())
}
