//! Publishes the routes that are driven today, whatever rules they break.

use std::path::Path;

use super::journal::{Journal, Observer, Stage};
use super::stages::{self, Inputs, Layout};
use super::{Finished, Options, Planned, earlier_plan, thread_pool};
use crate::Error;
use crate::import::{self, Request};
use crate::plan::{Breach, Published, Record};
use crate::publish::{Content, OutputFolder};
use crate::verify::{Violation, faults_in_routes};

pub fn import(
    config: &Path,
    request: &Request,
    out: &Path,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Planned, Error> {
    let mut journal = Journal::start(observer);
    thread_pool(options.threads)?.install(|| {
        let config = stages::configure(config)?;
        let (drawn, warnings) = import::read(&config, request)?;
        journal.warn(warnings);
        let mut folder = OutputFolder::open(out)?;
        folder.ensure_room(Content::Plan, &Published::FILES)?;
        let mut inputs = Inputs::read(config, Some(&folder.cache()?), &mut journal)?;
        let layout = Layout::of(&inputs, &mut journal)?;

        journal.begin(Stage::Import);
        let (routes, warnings) = import::lay(&inputs.config, &mut inputs.map, &layout.network, &drawn);
        journal.warn(warnings);
        let mut plan =
            layout.formulate(&inputs.config, &inputs.map, None).import(&routes, options.effort, options.seed);
        let warnings = import::review(&inputs.config, &mut inputs.map, &layout.network, &routes, &plan)?;
        journal.warn(warnings);

        journal.begin(Stage::Check);
        let record = Record::of(&inputs.config, &inputs.map, &layout.network, &plan);
        let violations = faults_in_routes(&inputs.config, &inputs.map, &layout.network, &record);
        let breach = |violation: &Violation| Breach {
            vehicle: violation.vehicle.clone(),
            rule: violation.rule.breach(),
            text: violation.to_string(),
        };
        plan.breaches = violations.iter().map(breach).collect();
        let earlier = earlier_plan(out, &inputs, options, &mut journal);
        Finished { inputs: &inputs, layout: &layout, plan: &plan, record, earlier }.publish(
            &mut folder,
            out.to_owned(),
            options,
            journal,
        )
    })
}
