//! `plowplan set`

use std::path::PathBuf;

use clap::ArgGroup;

use super::Console;
use crate::commands::set::{self, Done, Request, Values};
use crate::model::Error;

/// Give the roads under some lines a priority, a method or a vehicle, by rows in your own table
#[derive(clap::Args)]
#[command(group(ArgGroup::new("values").multiple(true).requires("lines")))]
pub struct Args {
    /// The config, which names the map and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// A layer of lines, such as the roads selected in QGIS
    #[arg(required_unless_present = "choices", requires = "values")]
    lines: Option<PathBuf>,
    /// A priority of the config, or none for roads that are not maintained
    #[arg(long, group = "values")]
    priority: Option<String>,
    /// A method of the config
    #[arg(long, group = "values")]
    method: Option<String>,
    /// The only vehicle that may treat them
    #[arg(long, group = "values")]
    vehicle: Option<String>,
    /// The CSV file of input.roads or input.exceptions to write to [default: the first that will do]
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,
    /// Change nothing, and print the priorities, methods, vehicles and tables to choose from, as JSON
    #[arg(long, conflicts_with_all = ["lines", "values", "table"])]
    choices: bool,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let Args { config, lines, priority, method, vehicle, table, choices: _ } = args;
    let Some(lines) = lines else { return console.print(serde_json::json!(set::choices(&config)?)) };
    console.begin("attach", "Finding the roads and their rows");
    let request = Request { config, lines, values: Values { priority, method, vehicle }, table };
    report("Set", set::set(&request)?, console)
}

/// `verb` says what was done to the roads.
pub fn report(verb: &str, Done { length, table, lines, copy, warnings }: Done, console: &Console) -> Result<(), Error> {
    for warning in &warnings {
        console.warn(warning);
    }
    let (km, table) = (length.km(), table.display());
    let Some(copy) = copy else {
        return console.print_lines([format!("{table} already says this of the {km:.2} km.")]);
    };
    let numbers: Vec<_> = lines.iter().map(u64::to_string).collect();
    let rows = match &numbers[..] {
        many if many.len() > 10 => format!("{} lines", many.len()),
        [one] => format!("line {one}"),
        several => format!("lines {}", several.join(", ")),
    };
    console.print_lines([
        format!("{verb} {km:.2} km of road, in {rows} of {table}."),
        format!("The table as it was is kept as {}.", copy.display()),
        "Plan again to see the routes.".to_owned(),
    ])
}
