//! `plan`: the stages in a line, from the extract to the published files.

use std::path::Path;

use super::finish::{Finished, Planned, checked, earlier_plan, solve};
use super::guards::{self, LossGuard};
use super::journal::{Journal, Observer, Stage};
use super::live;
use super::options::Options;
use super::stages::{self, Inputs, Layout, thread_pool};
use crate::input::published::Published;
use crate::model::{Diagnostic, Error, Origin};
use crate::output::publish::{Content, OutputFolder};
use crate::verify::{Violation, illegal_drives};

/// Plans the roads that a `plan.toml` describes and publishes the plan, as `plowplan plan` does.
///
/// # Errors
///
/// [`Error::Input`] lists the problems found in the inputs. After any error, the last plan stays published.
pub fn plan(config: impl AsRef<Path>, options: &Options) -> Result<Planned, Error> {
    plan_observed(config.as_ref(), options, &())
}

pub fn plan_observed(config: &Path, options: &Options, observer: &dyn Observer) -> Result<Planned, Error> {
    let journal = Journal::start(observer);
    thread_pool(options.threads)?.install(|| plan_and_publish(config, options, journal))
}

fn plan_and_publish(config: &Path, options: &Options, mut journal: Journal) -> Result<Planned, Error> {
    let out = options.out.clone().unwrap_or_else(|| live::default_folder(config));
    let config = stages::configure(config)?;
    guards::against_other_extract(&config, options)?;
    guards::against_missing_today(options)?;
    let mut folder = OutputFolder::open(&out)?;
    folder.ensure_room(Content::Plan, &Published::FILES)?;

    let inputs = Inputs::read(config, Some(&folder.cache()?), &mut journal)?;
    let Inputs { config, map, .. } = &inputs;
    guards::against_unlimited_fleet(&inputs)?;
    let loss_guard = LossGuard::new(&inputs, &out, options);
    loss_guard.check_maintained()?;
    let layout = Layout::of(&inputs, &mut journal)?;
    let network = &layout.network;

    journal.begin(Stage::Solve);
    let earlier = earlier_plan(&out, options, &mut journal);
    let start = if options.fresh { None } else { earlier.as_ref().map(|earlier| &earlier.record) };
    if let Some(start) = start {
        journal.warn(illegal_drives(config, map, network, start).iter().map(|fault| mending(&out, fault)));
    }
    let formulation = layout.formulate(config, map, start);
    if options.strict {
        guards::strictly(&inputs, journal.findings(), network, formulation.unserved())?;
    }
    // What is beyond reach is known before the search. What the depots have no room for is known only after it.
    loss_guard.check_served(network, formulation.unserved())?;
    journal.warn(formulation.fleet_warnings());
    let plan = solve(formulation, &layout.request(options, journal.started()), &mut journal);
    if options.strict {
        guards::strictly(&inputs, journal.findings(), network, &plan.unserved)?;
    }
    loss_guard.check_served(network, &plan.unserved)?;

    journal.begin(Stage::Check);
    let record = checked(&inputs, &layout, &plan)?;
    Finished { inputs: &inputs, layout: &layout, plan: &plan, record, earlier, origin: Origin::Plan }.publish(
        &mut folder,
        out,
        options,
        journal,
    )
}

fn mending(out: &Path, fault: &Violation) -> Diagnostic {
    let message = format!("the last plan may no longer be driven as it is: {fault}");
    Diagnostic::new(out.join(Published::STEPS), message, "This run mends that route, so give its driver the new sheet.")
}
