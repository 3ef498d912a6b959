//! `plowplan review`

use std::path::PathBuf;

use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::Console;
use super::table::Table;
use crate::commands::review::{Request, review};
use crate::input::config::{self, Conditions};
use crate::model::Error;
use crate::model::text::{count, whole};

/// Lay trucks' GPS logs on the roads, and say what was done
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the map and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// Tables or layers of points with vehicle, time, lon and lat, or GPX files
    #[arg(required = true, value_name = "LOG")]
    logs: Vec<PathBuf>,
    /// The plan that the trucks were to drive
    #[arg(long, value_name = "DIR")]
    plan: Option<PathBuf>,
    /// The output folder
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Of times that name none, and of the report, such as Europe/Prague [default: input.time_zone]
    #[arg(long, value_name = "ZONE", value_parser = time_zone, allow_hyphen_values = true)]
    time_zone: Option<TimeZone>,
    /// When the storm began, such as "2027-01-12 03:00" [default: when the first truck drives off]
    #[arg(long, value_name = "TIME")]
    from: Option<String>,
    /// Leave out the fixes after this time
    #[arg(long, value_name = "TIME")]
    until: Option<String>,
    /// The level whose roads and waits count [default: that of --plan]
    #[arg(long, value_name = "NAME")]
    level: Option<String>,
    /// The day whose closures hold [default: that of the first fix]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = super::values::date)]
    date: Option<Date>,
    /// Worker threads; the result does not depend on them [default: one for each core]
    #[arg(long, value_name = "N", value_parser = super::values::threads)]
    threads: Option<usize>,
}

fn time_zone(text: &str) -> Result<TimeZone, &'static str> {
    config::time_zone(text).ok_or(config::TIME_ZONE_REMEDY)
}

pub fn run(
    Args { config, logs, plan, out, time_zone, from, until, level, date, threads }: Args,
    console: &Console,
) -> Result<(), Error> {
    let conditions = Conditions { level, date, ..Conditions::default() };
    let summary = review(&config, &Request { logs, plan, conditions, time_zone, from, until, threads }, &out, console)?;
    let mut table = Table::new(["Priority", "Treated km", "Driven km", "Unsure km", "Missed km", "Late km"]);
    for (name, km) in
        summary.by_priority.iter().map(|(name, km)| (name.as_str(), km)).chain([("Total", &summary.maintained)])
    {
        table.add(
            name,
            [km.treated_km, km.driven_km, km.unsure_km, km.missed_km, km.late_km].map(|km| format!("{km:.1}")),
        );
    }
    console.print(format_args!(
        "{table}\nEach direction counts. {} drove {:.1} km, and {} of {} fixes lie on roads.\n\
         The review is in {}: open report.html, or review.qgs in QGIS.",
        count(summary.by_vehicle.len(), "vehicle"),
        summary.driven_km,
        whole(summary.matched_fixes as u64),
        whole(summary.fixes as u64),
        out.display()
    ))
}
