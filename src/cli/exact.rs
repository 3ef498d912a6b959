//! `plowplan exact`

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value, json};

use super::Console;
use crate::exact::{self, Answer, Goal, Instance, Invalid, Limits, Route, Verdict};
use crate::model::{Diagnostic, Error};

/// Solve an abstract instance exactly: the fewest vehicles, or a proof that a fleet is too small
#[derive(clap::Args)]
pub struct Args {
    /// The instance, as JSON
    instance: PathBuf,
    /// Ask whether this many vehicles are enough, in place of how few are
    #[arg(long, value_name = "O")]
    vehicles: Option<usize>,
    /// Find the one-vehicle route with the least unfairness index
    #[arg(long)]
    fairest: bool,
    /// Answer null after this long
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = super::values::seconds)]
    time_limit: Duration,
    /// Answer null rather than let the tables grow beyond about this size
    #[arg(long, value_name = "MEGABYTES", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..))]
    memory_limit: u32,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let goal = match (args.fairest, args.vehicles) {
        (true, None | Some(1)) => Goal::Fairest,
        (true, Some(_)) => {
            let message = "--fairest finds the route of one vehicle";
            return Err(Diagnostic::new(&args.instance, message, "Leave out --vehicles.").into());
        }
        (false, vehicles) => vehicles.map_or(Goal::Fewest, Goal::AtMost),
    };
    let instance = read(&args.instance)?;
    let memory_bytes = (args.memory_limit as usize).saturating_mul(1 << 20);
    let answer = exact::solve(&instance, goal, Limits { time: Some(args.time_limit), memory_bytes })
        .map_err(|invalid| Diagnostic::new(&args.instance, invalid.to_string(), remedy(&invalid)))?;
    if answer.verdict == Verdict::Undecided {
        console.note("Undecided within the limits. A higher --time-limit or --memory-limit may settle it.");
    }
    console.print(to_json(&answer, goal))
}

fn read(path: &Path) -> Result<Instance, Diagnostic> {
    let text = std::fs::read_to_string(path).map_err(|error| Diagnostic::unreadable(path, &error))?;
    let text = text.trim_start_matches('\u{feff}');
    serde_json::from_str(text).map_err(|error| {
        let full = error.to_string();
        let problem = full.rsplit_once(" at line ").map_or(&*full, |parts| parts.0);
        let remedy = "Give one JSON object with edges, depots and max_length, and every number whole and not negative.";
        Diagnostic::new(path, format!("{problem}, at column {}", error.column()), remedy).at_line(error.line() as u64)
    })
}

fn remedy(invalid: &Invalid) -> &'static str {
    match invalid {
        Invalid::StrayDepot(_) => "Put the depot at the `from` or `to` of an edge.",
        Invalid::NoGaps(_) => "Give at least one gap, or leave the priority out of max_gap.",
        Invalid::TooLong | Invalid::UnevenNecklace => "Measure in a larger unit.",
    }
}

fn to_json(answer: &Answer, goal: Goal) -> Value {
    let route = |route: &Route| {
        let walk: Vec<usize> = route.walk.iter().map(|drive| drive.edge).collect();
        json!({ "depot": route.depot, "method": route.method, "maintains": route.maintains, "walk": walk })
    };
    let (feasible, routes) = match &answer.verdict {
        Verdict::Yes(routes) => (Some(true), Some(routes)),
        Verdict::No => (Some(false), None),
        Verdict::Undecided => (None, None),
    };
    let mut output = json!({
        "feasible": feasible,
        "vehicles": routes.map(Vec::len),
        "routes": routes.into_iter().flatten().map(route).collect::<Vec<_>>(),
        "algorithm": feasible.map(|_| answer.algorithm.to_string()),
    });
    if goal == Goal::Fairest {
        output["unfairness"] = answer.unfairness.into();
    }
    output
}
