//! `plowplan check`

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::Console;
use super::table::Table;
use super::values::ConditionArgs;
use crate::commands::{self, Omission, Survey};
use crate::model::Error;
use crate::model::language::Speech;
use crate::model::text::count;
use crate::model::units::Metres;

/// Up to so many are listed one by one.
const FEW_OMISSIONS: usize = 4;

/// Read and match every input and report on it, without planning
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the extract and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// Write the warnings and the roads that will be unserved to this folder, as layers with a QGIS project
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    conditions: ConditionArgs,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let survey = commands::survey(&args.config, &args.conditions.into(), args.out.as_deref(), console)?;
    let mut lines = vec!["Maintained km".to_owned()];
    lines.extend(lengths(&survey).to_string().split_terminator('\n').map(str::to_owned));
    lines.extend(survey.shares.iter().map(|(file, share)| {
        format!("{:.1}% of the {:.1} km in {file} lies on roads.", share.percent(), share.length.km())
    }));
    lines.extend(survey.closures.iter().map(|closure| format!("{closure}.")));
    if survey.omissions.is_empty() {
        lines.push("Every maintained road is within reach of a depot.".to_owned());
    } else {
        let length: Metres = survey.omissions.iter().map(|omission| omission.length).sum();
        let maintained: Metres = survey.priorities.iter().flat_map(|(_, by_method)| by_method).copied().sum();
        lines.push(format!(
            "{:.1} km will be unserved, {} of the whole:",
            length.km(),
            Speech::english().share(length.0, maintained.0)
        ));
        if console.lists_everything || survey.omissions.len() <= FEW_OMISSIONS {
            lines.extend(survey.omissions.iter().map(|omission| format!("  {omission}")));
        } else {
            lines.extend(by_reason(&survey.omissions));
        }
    }
    let (rows, warnings) = (count(survey.unmatched_rows, "unmatched row"), count(survey.warnings, "other warning"));
    lines.push(format!("The inputs can be planned, with {rows} and {warnings}."));
    lines.extend(args.out.map(|out| format!("The layers are in {}: open check.qgs in QGIS.", out.display())));
    console.print_lines(lines)
}

/// A line for each reason, with its longest road.
fn by_reason(omissions: &[Omission]) -> impl Iterator<Item = String> {
    let mut reasons = BTreeMap::new();
    for omission in omissions {
        reasons.entry(omission.reason).or_insert((Metres(0.0), omission)).0 += omission.length;
    }
    reasons.into_iter().map(|(reason, (length, longest))| {
        format!("  {:.2} km: {}, such as {}", length.km(), reason.explanation(), longest.stretch())
    })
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
