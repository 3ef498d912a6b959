//! `plowplan check`

use std::path::PathBuf;

use super::Console;
use super::table::Table;
use crate::Error;
use crate::pipeline::{self, Survey};
use crate::text::count;
use crate::units::Metres;

/// Read and match every input and report on it, without planning
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the extract and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let survey = pipeline::survey(&args.config, console)?;
    let mut lines = vec!["Maintained km".to_owned()];
    lines.extend(lengths(&survey).to_string().split('\n').map(str::to_owned));
    lines.extend(survey.shares.iter().map(|(file, share)| {
        format!("{:.1}% of the {:.1} km in {file} lies on roads.", share.percent(), share.length.km())
    }));
    if survey.omissions.is_empty() {
        lines.push("Every maintained road is within reach of a depot.".to_owned());
    } else {
        let length: Metres = survey.omissions.iter().map(|omission| omission.length).sum();
        lines.push(format!("{:.1} km will be unserved:", length.km()));
        lines.extend(survey.omissions.iter().map(|omission| format!("  {omission}")));
    }
    let (rows, warnings) = (count(survey.unmatched_rows, "unmatched row"), count(survey.warnings, "other warning"));
    lines.push(format!("The inputs can be planned, with {rows} and {warnings}."));
    console.print_lines(lines)
}

fn lengths(survey: &Survey) -> Table {
    let mut table =
        Table::new(["Priority"].into_iter().chain(survey.methods.iter().map(String::as_str)).chain(["Total"]));
    let mut add = |name: &str, by_method: &[Metres]| {
        let total = by_method.iter().copied().sum();
        table.add(name, by_method.iter().chain([&total]).map(|length| format!("{:.1}", length.km())));
    };
    for (name, by_method) in &survey.priorities {
        add(name, by_method);
    }
    let column = |method: usize| survey.priorities.iter().map(|(_, by_method)| by_method[method]).sum();
    add("Total", &(0..survey.methods.len()).map(column).collect::<Vec<_>>());
    table
}
