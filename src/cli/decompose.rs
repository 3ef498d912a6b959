//! `plowplan decompose`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Console;
use crate::decomposition::{Budget, decompose, pace};
use crate::model::Error;

/// Print a tree decomposition of a graph, both in the formats of the PACE challenge
#[derive(clap::Args)]
pub struct Args {
    /// The graph, as a .gr file
    graph: PathBuf,
    /// Look for a smaller width for this long. Without it, the result is quick and always the same
    #[arg(long, value_name = "SECONDS", value_parser = super::values::seconds)]
    time_limit: Option<Duration>,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let started = Instant::now();
    let graph = pace::read(&args.graph)?;
    // Printing takes about as long as reading did.
    let budget = args.time_limit.map_or(Budget::Quick, |time| Budget::Time(time.saturating_sub(3 * started.elapsed())));
    let tree = decompose(&graph, budget);
    console.print(pace::Td(&tree))?;
    console.note(format_args!("Width {}, in {} bags", tree.width(), tree.bags().len()));
    Ok(())
}
