//! `plan`: the stages in a line, from the extract to the published files.

use std::path::Path;

use super::finish::{Finished, Planned, checked};
use super::guards::{self, LossGuard};
use super::journal::{Journal, Observer, Stage};
use super::options::Options;
use super::stages::{self, Inputs, Layout, thread_pool};
use super::start::Start;
use super::way_back::{Race, WayBack};
use super::{live, newer_map};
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

/// The options for each level of a config, which is published beside the main plan's folder.
pub fn level_options(config: &Path, main: &Path, options: &Options) -> Result<Vec<Options>, Error> {
    let for_level = |level: String| Options {
        out: Some(live::level_folder(main, Some(&level))),
        level: Some(level),
        main: Some(main.to_owned()),
        ..options.clone()
    };
    Ok(stages::configure(config)?.levels.into_iter().map(for_level).collect())
}

fn plan_and_publish(config: &Path, options: &Options, mut journal: Journal) -> Result<Planned, Error> {
    let config = stages::configure_for(config, &options.conditions())?;
    let usual = || live::level_folder(&live::default_folder(&config.path), config.level.as_deref());
    let out = options.out.clone().unwrap_or_else(usual);
    guards::against_other_level(&config, &out, options)?;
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
    let start = Start::read(config, &folder, &out, options, &mut journal)?;
    let parked = start.live().map(|live| loss_guard.parked_length(&live.record)).unwrap_or_default();
    if let Some(live) = start.live() {
        journal.warn(illegal_drives(config, map, network, &live.record).iter().map(|fault| mending(&out, fault)));
    }
    let way_back = start.approved.as_ref().zip(start.live());
    let way_back = way_back
        .and_then(|(approved, live)| Some((&approved.record, WayBack::find(&inputs, &layout, approved, live)?)));
    let formulation = match &way_back {
        Some((approved, WayBack::Whole)) => layout.formulate(config, map, Some(approved)),
        _ => layout.formulate(config, map, start.record()),
    };
    if options.strict {
        guards::strictly(&inputs, journal.findings(), network, formulation.unserved())?;
    }
    // What is beyond reach is known before the search. What the depots have no room for is known only after it.
    loss_guard.check_served(network, formulation.unserved(), parked)?;
    journal.warn(formulation.fleet_warnings());
    let (request, progress) = (&layout.request(options, journal.started()), &|search| journal.advance(search));
    let (plan, warnings) = match &way_back {
        Some((approved, WayBack::Part { start, vehicles_left })) => {
            Race { inputs: &inputs, layout: &layout, approved, request }.run(
                formulation,
                start,
                *vehicles_left,
                progress,
            )
        }
        _ => formulation.solve(request, progress),
    };
    journal.warn(warnings);
    if options.strict {
        guards::strictly(&inputs, journal.findings(), network, &plan.unserved)?;
    }
    loss_guard.check_served(network, &plan.unserved, parked)?;

    journal.begin(Stage::Check);
    let record = checked(&inputs, &layout, &plan)?;
    if let Some(extract) = &options.newer_extract {
        journal.warn(newer_map::closed_roads(config, extract, layout.road_states(&inputs), &record));
    }
    let Start { earlier, approved, is_first, .. } = start;
    Finished {
        inputs: &inputs,
        layout: &layout,
        plan: &plan,
        record,
        earlier,
        approved,
        origin: Origin::Plan,
        is_first,
    }
    .publish(&mut folder, out, options, journal)
}

fn mending(out: &Path, fault: &Violation) -> Diagnostic {
    let message = format!("the last plan may no longer be driven as it is: {fault}");
    Diagnostic::new(out.join(Published::STEPS), message, "This run mends that route, so give its driver the new sheet.")
}
