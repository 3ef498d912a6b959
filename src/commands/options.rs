//! What a caller may choose about a run.

use std::path::PathBuf;
use std::time::Duration;

use jiff::civil::Date;

use crate::input::config::Conditions;
use crate::solver::{Effort, Parameters};

/// How [`plan`](crate::plan()) runs. Start from the default, which is what `plowplan plan` does with no flags.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The output folder. `None` is `out` beside the config.
    pub out: Option<PathBuf>,
    /// The level of the config to plan. Its folder is `out-NAME`, unless `out` names another.
    pub level: Option<String>,
    /// The day whose closures hold. `None` is today.
    pub date: Option<Date>,
    /// How much work the search does. Equal inputs, earlier plan, effort and seed give equal routes.
    pub effort: Effort,
    /// Bounds the whole run by the clock instead, so that the routes may differ from run to run.
    pub time_limit: Option<Duration>,
    /// Another seed gives another search.
    pub seed: u64,
    /// `None` is a thread for each core. The routes do not depend on it.
    pub threads: Option<usize>,
    /// Ignore the plan that the output folder holds.
    pub fresh: bool,
    /// Refuse to publish if a road is unserved or a row matches nothing.
    pub strict: bool,
    /// Publish even if far less road is maintained or served than in the last plan.
    pub accept_loss: bool,
    /// Leave out the exact Roadnet(o) step on groups of neighbouring vehicles.
    pub no_exact_pieces: bool,
    /// Refuse to plan unless the config's `input.osm` is this file.
    pub expect_extract: Option<PathBuf>,
    /// The folder of the routes to compare with. `None` is `today` beside the config, if it holds imported routes.
    pub today: Option<PathBuf>,
    /// An extract that could not be planned with. The run warns of each road that it closes and the plan still drives.
    pub newer_extract: Option<PathBuf>,
    /// The folder of the main plan, from which a level starts. `None` is `out` beside the config.
    pub(crate) main: Option<PathBuf>,
    pub(crate) parameters: Parameters,
}

impl Options {
    pub(super) fn conditions(&self) -> Conditions {
        Conditions { level: self.level.clone(), date: self.date, settings: Vec::new() }
    }
}
