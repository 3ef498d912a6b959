//! `plowplan carp`.

use std::path::PathBuf;
use std::time::Instant;

use super::console::Console;
use super::values::SearchArgs;
use crate::model::Error;
use crate::solver::Effort;

/// Run the planner's search on a CARPLIB benchmark file, and print the routes as JSON
#[derive(clap::Args)]
pub struct Args {
    /// A capacitated arc routing instance, with Spanish or English keys
    file: PathBuf,
    #[command(flatten)]
    search: SearchArgs,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let deadline = args.search.time_limit.map(|limit| Instant::now() + limit.mul_f64(0.99));
    let options = args.search.options(Effort::Normal);
    let pool = crate::commands::thread_pool(args.search.threads)?;
    let answer = pool.install(|| crate::commands::carp::solve(&args.file, deadline, &options))?;
    console.print(serde_json::json!(answer))
}
