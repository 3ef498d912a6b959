//! `plowplan what-if`

use std::path::PathBuf;

use super::table::Table;
use super::values::{ConditionArgs, SearchArgs};
use super::{Console, plan};
use crate::Effort;
use crate::commands::{self, Question};
use crate::input::config::Conditions;
use crate::model::Error;
use crate::output::export::{FleetSize, Ranking};

/// Plan a change, starting from the live plan and leaving it alone, and print the difference
#[derive(clap::Args)]
pub struct Args {
    /// The config, which names the extract and the tables
    #[arg(value_name = "PLAN.toml")]
    config: PathBuf,
    /// Do without this depot, vehicle or row of the fleet table; may be repeated. Where two share a name, write depot:NAME or vehicle:NAME
    #[arg(long, value_name = "NAME")]
    without: Vec<String>,
    /// Change a key of the config, such as vehicle.treat_kmh=30 or priorities.1=2; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
    /// Try each of these numbers of trucks, and plot the waits against them
    #[arg(long, value_name = "FROM..TO[:STEP]", value_parser = sizes)]
    fleet_sizes: Option<Sizes>,
    /// Rank each place of this table or layer as a new depot
    #[arg(long, value_name = "FILE", conflicts_with_all = ["fleet_sizes", "each_depot"])]
    sites: Option<PathBuf>,
    /// Rank the loss of each depot
    #[arg(long, conflicts_with = "fleet_sizes")]
    each_depot: bool,
    #[command(flatten)]
    conditions: ConditionArgs,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The folder of the live plan [default: out, beside the config]
    #[arg(long, value_name = "DIR")]
    live: Option<PathBuf>,
    /// How much work the search does
    #[arg(long, default_value = "normal")]
    effort: Effort,
    #[command(flatten)]
    search: SearchArgs,
}

#[derive(Clone)]
struct Sizes(Vec<u32>);

fn sizes(text: &str) -> Result<Sizes, String> {
    const MOST_SIZES: usize = 100;
    let read = || {
        let (range, step) = text.split_once(':').unwrap_or((text, "1"));
        let (from, to) = range.split_once("..").or(range.split_once('-')).unwrap_or((range, range));
        let [from, to, step] =
            [from, to, step].map(|part| part.trim().parse::<u32>().ok().filter(|&number| number > 0));
        let sizes: Vec<_> = (from?..=to?).step_by(step? as usize).take(MOST_SIZES + 1).collect();
        (1..=MOST_SIZES).contains(&sizes.len()).then_some(Sizes(sizes))
    };
    read().ok_or_else(|| format!("give a rising range of at most {MOST_SIZES} sizes, such as 10..20 or 80..100:5"))
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let Args { config, without, settings, fleet_sizes, sites, each_depot, conditions, out, live, effort, search } =
        args;
    let live =
        live.unwrap_or_else(|| commands::level_folder(&commands::default_folder(&config), conditions.level.as_deref()));
    let question =
        Question { live, config, out, without, sites, conditions: Conditions { settings, ..conditions.into() } };
    let options = search.options(effort);
    if each_depot || question.sites.is_some() {
        let table = ranking_table(&commands::rank_depots(&question, &options, console)?);
        let page = question.out.join("ranking.html");
        return console.print(format!("{table}\nThe map is in {}, and the figures in ranking.csv.", page.display()));
    }
    match fleet_sizes {
        None => console.print(plan::report(&commands::what_if(&question, &options, console)?)),
        Some(Sizes(sizes)) => {
            let table = table(&commands::fleet_sizes(&question, &sizes, &options, console)?);
            console.print(format!("{table}\nThe plot is in {}.", question.out.join("waits.html").display()))
        }
    }
}

fn table(sizes: &[FleetSize]) -> Table {
    let mut table = Table::new(["Trucks", "Wait factor", "Hours", "Unserved km"]);
    for FleetSize { trucks, summary } in sizes {
        let factor = format!("{:.3}", summary.wait_factor.unwrap_or(1.0));
        let totals = [summary.total.cycle_hours, summary.total.unserved_km].map(|figure| format!("{figure:.1}"));
        table.add(&trucks.to_string(), [factor].into_iter().chain(totals));
    }
    table
}

fn ranking_table(ranking: &Ranking) -> Table {
    let mut table = Table::new([
        if ranking.adds { "With" } else { "Without" },
        "Unserved km",
        "Vehicles",
        "Hours",
        "Noise",
        "Note",
    ]);
    for row in &ranking.rows {
        let [km, hours] = [row.change.unserved_km(), row.change.time.hours()]
            .map(|it| format!("{:+.1}", (10.0 * it).round() / 10.0 + 0.0));
        let noise = format!("{:.1}", row.noise.time.hours());
        table.add(&row.name, [km, format!("{:+}", row.change.vehicles), hours, noise, row.note().to_owned()]);
    }
    table
}
