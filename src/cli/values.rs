//! Flags and values that several subcommands take.

use std::time::Duration;

use clap::ValueEnum;
use clap::builder::PossibleValue;
use jiff::civil::Date;

use crate::input::config::Conditions;
use crate::input::tables::read_date;
use crate::solver::Parameters;
use crate::{Effort, Options};

#[derive(clap::Args)]
pub struct SearchArgs {
    /// Bound the whole run by the clock, not by work; the routes may then differ from run to run
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Another seed gives another search
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Worker threads; the routes do not depend on them [default: one for each core]
    #[arg(long, value_name = "N", value_parser = threads)]
    pub threads: Option<usize>,
    /// For experiments: parameters of the search, such as 'neighbours = 8, without = ["chains"]'
    #[arg(long, value_name = "ENTRIES", hide_short_help = true)]
    pub tune: Option<Parameters>,
}

#[derive(clap::Args)]
pub struct ConditionArgs {
    /// One of the config's levels, in place of the main plan
    #[arg(long, value_name = "NAME")]
    pub level: Option<String>,
    /// The day whose closures hold [default: today]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = date)]
    pub date: Option<Date>,
}

impl From<ConditionArgs> for Conditions {
    fn from(ConditionArgs { level, date }: ConditionArgs) -> Self {
        Self { level, date, settings: Vec::new() }
    }
}

pub fn date(text: &str) -> Result<Date, String> {
    read_date(text).map_err(|fault| format!("it {fault}: write year-month-day, such as 2027-01-31"))
}

impl SearchArgs {
    pub fn options(&self, effort: Effort) -> Options {
        Options {
            effort,
            time_limit: self.time_limit,
            seed: self.seed,
            threads: self.threads,
            parameters: self.tune.clone().unwrap_or_default(),
            ..Options::default()
        }
    }
}

impl ValueEnum for Effort {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Quick, Self::Normal, Self::Thorough]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let help = match self {
            Self::Quick => "A tenth of the normal work",
            Self::Normal => "About a minute for a region on two cores",
            Self::Thorough => "Five times the normal work",
        };
        Some(PossibleValue::new(self.name()).help(help))
    }
}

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

pub fn threads(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(count @ 1..=MAX_THREADS) => Ok(count),
        _ => Err(format!("give a whole number from 1 to {MAX_THREADS}")),
    }
}
