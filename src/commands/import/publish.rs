//! Publishes the routes that are driven today, whatever rules they break.

use std::path::Path;

use super::matched::Matched;
use super::{Request, lay, read, review};
use crate::commands::finish::{Finished, Planned, earlier_plan};
use crate::commands::journal::{Journal, Observer, Stage};
use crate::commands::stages::{self, Inputs, Layout, thread_pool};
use crate::commands::{Options, live};
use crate::input::published::Published;
use crate::model::{Breach, Error, Origin, Record};
use crate::output::publish::{Content, OutputFolder};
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
        live::protect(&config.path, out, None)?;
        let (drawn, warnings) = read(&config, request)?;
        journal.warn(warnings);
        let mut folder = OutputFolder::open(out)?;
        folder.ensure_room(Content::Plan, &Published::FILES)?;
        let mut inputs = Inputs::read(config, Some(&folder.cache()?), &mut journal)?;
        journal.begin(Stage::Import);
        let matched = Matched::new(&inputs.config, &mut inputs.map, &drawn);
        let layout = Layout::of(&inputs, &mut journal)?;

        journal.begin(Stage::Solve);
        let (routes, warnings) = lay(&inputs.config, &inputs.map, &layout.network, &drawn, matched);
        journal.warn(warnings);
        let mut plan = layout
            .formulate(&inputs.config, &inputs.map, None)
            .import(&routes, &layout.request(options, journal.started()));
        let warnings = review(&inputs.config, &mut inputs.map, &layout.network, &routes, &plan)?;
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
        let earlier = earlier_plan(out, options, &mut journal);
        Finished {
            inputs: &inputs,
            layout: &layout,
            plan: &plan,
            record,
            earlier,
            approved: None,
            origin: Origin::Import,
            is_first: false,
        }
        .publish(&mut folder, out.to_owned(), options, journal)
    })
}
