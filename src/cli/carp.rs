//! `plowplan carp`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::console::Console;
use super::values;
use crate::Error;

/// Run the planner's search on a CARPLIB benchmark file, and print the routes as JSON
#[derive(clap::Args)]
pub struct Args {
    /// A capacitated arc routing instance, with Spanish or English keys
    file: PathBuf,
    /// Search for this long, instead of for a fixed amount of work
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    time_limit: Option<Duration>,
    /// Another seed gives another search
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    threads: Option<usize>,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let deadline = args.time_limit.map(|limit| Instant::now() + limit.mul_f64(0.99));
    let pool = crate::pipeline::thread_pool(args.threads)?;
    let answer = pool.install(|| crate::carp::solve(&args.file, deadline, args.seed))?;
    console.print(serde_json::json!(answer))
}
