//! Checks a published plan against the inputs as they are now.

use std::path::Path;

use super::journal::{Journal, Observer, Stage};
use super::live;
use super::stages::{self, Inputs};
use crate::input::config::Conditions;
use crate::input::published::Published;
use crate::model::{Error, Record};
use crate::verify::{self, Violation};

/// The plan, and each rule that it breaks.
pub fn verify(
    config: &Path,
    dir: &Path,
    given: Conditions,
    observer: &dyn Observer,
) -> Result<(Record, Vec<Violation>), Error> {
    let mut journal = Journal::start(observer);
    let config = stages::configure_for(config, &live::conditions_of(dir, given))?;
    let record = Published::read(dir)?.record;
    let inputs = Inputs::read(config, None, &mut journal)?;
    let network = inputs.network(&mut journal)?;

    journal.begin(Stage::Check);
    let violations = verify::faults(&inputs.config, &inputs.map, &network, &record);
    Ok((record, violations))
}
