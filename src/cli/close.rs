//! `plowplan close`

use std::path::PathBuf;

use jiff::civil::Date;

use super::values::date;
use super::{Console, set};
use crate::commands::set::{Closing, close};
use crate::model::Error;

/// Close the roads under some lines, by rows in the table of closures
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the map and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// A layer of lines, such as the roads selected in QGIS
    lines: PathBuf,
    /// The first day on which they are closed [default: today]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = date)]
    first_day: Option<Date>,
    /// The last such day [default: until further notice]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = date)]
    last_day: Option<Date>,
    /// What the drivers' sheets give as the reason
    #[arg(long)]
    reason: Option<String>,
}

pub fn run(Args { config, lines, first_day, last_day, reason }: Args, console: &Console) -> Result<(), Error> {
    console.begin("attach", "Finding the roads");
    set::report("Closed", close(&Closing { config, lines, first_day, last_day, reason })?, console)
}
