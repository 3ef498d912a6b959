//! The stages in a line: extract, roads with their duties, network, decomposition, plan, files.

mod guards;
mod import;
mod journal;
mod options;
mod stages;
mod survey;
mod verify;
mod what_if;

use std::path::{Path, PathBuf};

use rayon::{ThreadPool, ThreadPoolBuilder};

use self::guards::LossGuard;
pub use self::import::import;
pub use self::journal::Observer;
use self::journal::{Journal, Stage};
pub use self::options::Options;
use self::stages::{Inputs, Layout};
pub use self::stages::{configure, read_map};
pub use self::survey::{Omission, Survey, survey};
pub use self::verify::verify;
pub use self::what_if::{Question, fleet_sizes, what_if};
use crate::export::{self, Outcome, Summary};
use crate::formulation::{Formulation, renew_digest};
use crate::plan::{Changes, Plan, Published, Record, Scores};
use crate::publish::{Content, OutputFolder};
use crate::solver::Request;
use crate::verify::{Violation, faults_in_routes, illegal_drives};
use crate::{Diagnostic, Error};

/// A plan that has been published.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Planned {
    /// Where its files are.
    pub folder: PathBuf,
    /// Its figures.
    pub summary: Summary,
    /// What the planner should look at, such as rows that match no road.
    pub warnings: Vec<Diagnostic>,
    pub(crate) changes: Option<Changes>,
    pub(crate) today: Option<Scores>,
}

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
    let out = options.out.clone().unwrap_or_else(|| config.with_file_name("out"));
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
    let earlier = earlier_plan(&out, &inputs, options, &mut journal);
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
    let plan = solve(formulation, &layout.request(options, journal.started()), false, &mut journal);
    if options.strict {
        guards::strictly(&inputs, journal.findings(), network, &plan.unserved)?;
    }
    loss_guard.check_served(network, &plan.unserved)?;

    journal.begin(Stage::Check);
    let record = checked(&inputs, &layout, &plan)?;
    Finished { inputs: &inputs, layout: &layout, plan: &plan, record, earlier }.publish(
        &mut folder,
        out,
        options,
        journal,
    )
}

fn solve(formulation: Formulation, request: &Request, is_trial: bool, journal: &mut Journal) -> Plan {
    let (plan, warnings) = formulation.solve(request, is_trial, &|search| journal.advance(search));
    journal.warn(warnings);
    plan
}

/// The plan as it will be published, if it passes the replay.
fn checked(Inputs { config, map, .. }: &Inputs, Layout { network, .. }: &Layout, plan: &Plan) -> Result<Record, Error> {
    let record = Record::of(config, map, network, plan);
    let violations = faults_in_routes(config, map, network, &record);
    if violations.is_empty() {
        Ok(record)
    } else {
        Err(Error::InvalidPlan(violations.iter().map(ToString::to_string).collect()))
    }
}

/// A plan that has been replayed.
struct Finished<'a> {
    inputs: &'a Inputs,
    layout: &'a Layout,
    plan: &'a Plan,
    record: Record,
    earlier: Option<Published>,
}

impl Finished<'_> {
    fn publish(
        self,
        folder: &mut OutputFolder,
        out: PathBuf,
        options: &Options,
        mut journal: Journal,
    ) -> Result<Planned, Error> {
        let Self { inputs, layout: Layout { network, planar, decomposition }, plan, record, earlier } = self;
        let Inputs { config, map, .. } = inputs;
        let mut provenance = inputs.provenance(options);
        provenance.stamp(&record, earlier.as_ref().map(|earlier| &earlier.provenance));
        let today = todays_routes(&config.path, options, earlier.as_ref()).filter(|_| !plan.is_imported);
        let changes = earlier.map(|earlier| Changes::between(&earlier, &record, &provenance));
        drop(record);

        journal.begin(Stage::Export);
        provenance.stages = journal.times();
        let (findings, provenance) = (journal.findings(), &provenance);
        let outcome = Outcome {
            config,
            map,
            network,
            planar,
            decomposition,
            plan,
            findings,
            changes: changes.as_ref(),
            today: today.as_ref(),
            provenance,
        };
        let (summary, warnings) =
            folder.publish(Content::Plan, config.nightly.keep_plans, |dir| export::write_plan(dir, &outcome))?;
        journal.warn(warnings);
        Ok(Planned { folder: out, summary, warnings: journal.into_warnings(), changes, today })
    }
}

/// The plan that was asked for, or else an import: the one that this run starts from, or the one beside the config.
fn todays_routes(config: &Path, options: &Options, earlier: Option<&Published>) -> Option<Scores> {
    if let Some(dir) = &options.today {
        return Scores::read(dir).ok();
    }
    let beside = Scores::read(&config.with_file_name("today")).ok();
    earlier.map(|earlier| earlier.scores.clone()).into_iter().chain(beside).find(|scores| scores.imported)
}

fn earlier_plan(out: &Path, inputs: &Inputs, options: &Options, journal: &mut Journal) -> Option<Published> {
    match Published::exists(out).then(|| Published::read(out))? {
        Ok(mut published) => {
            if inputs.has_rule_files_of(&published.provenance) {
                renew_digest(&mut published.record, &inputs.config, &inputs.map);
            }
            return Some(published);
        }
        Err(_) if options.fresh => {}
        Err(problem) => {
            let remedy = "This run makes a fresh start, so every driver may need a new sheet.".to_owned();
            journal.warn([Diagnostic { remedy, ..problem }]);
        }
    }
    None
}

fn mending(out: &Path, fault: &Violation) -> Diagnostic {
    let message = format!("the last plan may no longer be driven as it is: {fault}");
    Diagnostic::new(out.join(Published::STEPS), message, "This run mends that route, so give its driver the new sheet.")
}

/// The sizes of the stages before the solver.
pub struct NetworkSizes {
    pub segments: usize,
    pub roads: usize,
    pub vertices: usize,
    pub crossings: usize,
    pub width: usize,
}

/// Stops after the decomposition and publishes the layers of the stages so far.
pub fn publish_network(config: &Path, out: &Path, observer: &dyn Observer) -> Result<NetworkSizes, Error> {
    let mut journal = Journal::start(observer);
    let config = stages::configure(config)?;
    let mut folder = OutputFolder::open(out)?;
    folder.ensure_room(Content::Network, &[])?;
    let inputs = Inputs::read(config, None, &mut journal)?;
    let layout = Layout::of(&inputs, &mut journal)?;
    let Layout { network, planar, decomposition } = &layout;

    journal.begin(Stage::Export);
    let write = |dir: &Path| export::write_network(dir, layout.stages(&inputs));
    let ((), warnings) = folder.publish(Content::Network, inputs.config.nightly.keep_plans, write)?;
    journal.warn(warnings);
    Ok(NetworkSizes {
        segments: inputs.map.segments.len(),
        roads: network.roads.len(),
        vertices: network.vertices.len(),
        crossings: planar.crossings.len(),
        width: decomposition.width(),
    })
}

/// `None` gives a thread for each core.
pub fn thread_pool(threads: Option<usize>) -> Result<ThreadPool, Error> {
    ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .build()
        .map_err(|error| Error::Threads(error.to_string()))
}
