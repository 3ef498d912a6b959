//! `plowplan man`

use std::io;

use clap::{Arg, CommandFactory};
use clap_mangen::Man;

use super::{Cli, Console};
use crate::model::Error;

/// Print the manual page, in roff
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args, console: &Console) -> Result<(), Error> {
    console.print(page().expect("writing to memory cannot fail").trim_end())
}

/// One page for the whole program, so that there is one file to install.
fn page() -> io::Result<String> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let (man, mut page) = (Man::new(program.clone()), Vec::new());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned() + ".SH COMMANDS\n";
    for command in program.get_subcommands() {
        let is_common = |arg: &Arg| arg.is_global_set() || arg.get_id() == "help";
        let command = command.clone().mut_args(|arg| if is_common(&arg) { arg.hide(true) } else { arg });
        let (man, mut part) = (Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut part)?;
        man.render_description_section(&mut part)?;
        man.render_options_section(&mut part)?;
        page += &format!(".SS {}\n", command.get_name());
        for line in String::from_utf8_lossy(&part).lines() {
            page += if line.starts_with(".SH") { ".PP" } else { line };
            page.push('\n');
        }
    }
    let statuses = super::EXIT_STATUSES.trim_start_matches("Exit status: ").replace('-', "\\-");
    Ok(format!("{page}.SH EXIT STATUS\n{statuses}"))
}
