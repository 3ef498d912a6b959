//! `plowplan plan`

use std::path::PathBuf;

use super::table::Table;
use super::values::{ConditionArgs, SearchArgs};
use super::{Console, diff};
use crate::commands::{self, Options, Planned};
use crate::model::Error;
use crate::model::language::Speech;
use crate::model::text::count;
use crate::{Effort, Totals};

/// Plan the routes and publish them, starting from the plan that the output folder holds
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the extract and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// The output folder [default: out beside the config, or out-NAME for a level]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    conditions: ConditionArgs,
    /// After the main plan, plan each level into a folder beside it
    #[arg(long, overrides_with = "level")]
    every_level: bool,
    /// How much work the search does; equal inputs, effort and seed give equal routes
    #[arg(long, default_value = "normal")]
    effort: Effort,
    #[command(flatten)]
    search: SearchArgs,
    /// Ignore the plan that the output folder holds
    #[arg(long)]
    fresh: bool,
    /// Publish nothing, and exit with status 3, if a road is unserved or a row matches nothing
    #[arg(long)]
    strict: bool,
    /// Publish even if far less road is maintained or served than in the last plan
    #[arg(long)]
    accept_loss: bool,
    /// Leave out the exact Roadnet(o) step on windows of the plan
    #[arg(long)]
    no_exact_pieces: bool,
    /// Stop unless the config's input.osm is this file; for a job that has just downloaded it
    #[arg(long, value_name = "FILE")]
    expect_extract: Option<PathBuf>,
    /// Warn of each road that this extract closes and the plan still drives; for a job that could not plan with it
    #[arg(long, value_name = "FILE")]
    newer_extract: Option<PathBuf>,
    /// Compare with the routes imported into this folder [default: today, beside the config, if it holds any]
    #[arg(long, value_name = "DIR")]
    today: Option<PathBuf>,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let options = Options {
        out: args.out,
        level: args.conditions.level,
        date: args.conditions.date,
        newer_extract: args.newer_extract,
        fresh: args.fresh,
        strict: args.strict,
        accept_loss: args.accept_loss,
        no_exact_pieces: args.no_exact_pieces,
        expect_extract: args.expect_extract,
        today: args.today,
        ..args.search.options(args.effort)
    };
    let plan = |options: &Options| {
        let planned = commands::plan_observed(&args.config, options, console)?;
        console.print(report(&planned)).map(|()| planned.folder)
    };
    let main = plan(&options)?;
    let levels = if args.every_level { commands::level_options(&args.config, &main, &options)? } else { Vec::new() };
    // One level that fails must not keep the others from being planned.
    let mut failure = Ok(());
    for level in &levels {
        console.print(format_args!("\nLevel {}", level.level.as_deref().unwrap_or_default()))?;
        if let Err(error) = plan(level) {
            std::mem::replace(&mut failure, Err(error)).unwrap_or_else(|earlier| console.fail(&earlier));
        }
    }
    failure
}

pub fn report(Planned { folder, summary, changes, approval, today, .. }: &Planned) -> String {
    let mut table = Table::new(["Method", "Vehicles", "Lower bound", "Treated km", "Deadhead km", "Unserved km"]);
    let mut add = |name: &str, totals: &Totals| {
        let fleet = [totals.vehicles, totals.vehicles_lower_bound.unwrap_or(0)].map(|count| count.to_string());
        let lengths = [totals.treated_km, totals.deadhead_km, totals.unserved_km].map(|km| format!("{km:.1}"));
        table.add(name, fleet.into_iter().chain(lengths));
    };
    for (name, t) in summary.by_method.iter().filter(|(_, totals)| totals.maintained_km > 0.0) {
        add(name, t);
    }
    add("Total", &summary.total);

    let mut lines = vec![table.to_string()];
    lines.extend(summary.proof.clone());
    if !summary.by_fleet_row.is_empty() {
        let rows =
            summary.by_fleet_row.iter().filter(|(_, used)| **used > 0).map(|(row, used)| format!("{used} × {row}"));
        let cost = summary.fleet_cost.map(|cost| format!(", at a cost of {cost}")).unwrap_or_default();
        lines.push(format!("Trucks: {}{cost}.", Vec::from_iter(rows).join(", ")));
    }
    if let Some(factor) = summary.wait_factor {
        lines.push(format!("With this fleet, no road waits more than {factor} times its priority's hours."));
    }
    if let Some(tonnes) = summary.total.material_tonnes {
        let cost = summary.total.material_cost.map(|cost| format!(", at a cost of {cost:.0}")).unwrap_or_default();
        lines.push(format!("One round takes {tonnes:.1} t of material{cost}."));
    }
    let room = if summary.by_fleet_row.is_empty() { "room for " } else { "" };
    for missing in &summary.missing_vehicles {
        let vehicles = count(missing.vehicles as usize, &format!("more {} vehicle", missing.method));
        lines.push(format!("{} needs {room}{vehicles}.", missing.depot));
    }
    if summary.broken_rules > 0 {
        lines
            .push(format!("The routes have {}: the report lists them.", count(summary.broken_rules as usize, "fault")));
    }
    for (file, percent) in &summary.matched_percent {
        lines.push(format!("{percent:.1}% of {file} lies on roads."));
    }
    if summary.total.unserved_km > 0.0 {
        let (km, share) = (
            summary.total.unserved_km,
            Speech::english().share(summary.total.unserved_km, summary.total.maintained_km),
        );
        lines.push(format!("{km:.2} km of road are unserved, {share} of the whole: the report says which, and why."));
    }
    if let Some((vehicles, hours)) = today.as_ref().and_then(|today| today.vehicles.zip(today.cycle_hours)) {
        let (vehicles, own) = (count(vehicles as usize, "vehicle"), &summary.total);
        lines.push(format!(
            "Today's routes take {vehicles} and {hours:.1} hours, and this plan {} and {:.1}.",
            own.vehicles, own.cycle_hours
        ));
    }
    lines.extend(changes.iter().flat_map(|changes| diff::headlines(changes, &summary.scores())));
    lines.extend(approval.iter().flat_map(diff::beside_approved));
    if summary.closed_km > 0.0 {
        lines.push(format!("Closures take out {:.2} km of maintained road.", summary.closed_km));
    }
    lines.push(format!("The plan is in {}: open report.html, or plan.qgs in QGIS.", folder.display()));
    lines.join("\n")
}
