//! Parsers for values that several subcommands take.

use std::time::Duration;

/// Far beyond any real run, and small enough to add to the clock.
const MAX_SECONDS: f64 = 1e8;
const MAX_THREADS: usize = 1024;

/// For `--time-limit`.
pub fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(MAX_SECONDS))),
        _ => Err("give a number of seconds above 0, such as 60 or 2.5".into()),
    }
}

/// For `--threads`.
pub fn threads(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(count @ 1..=MAX_THREADS) => Ok(count),
        _ => Err(format!("give a whole number from 1 to {MAX_THREADS}")),
    }
}
