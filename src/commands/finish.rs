//! The stages from the solver on, which several commands share.

use std::path::{Path, PathBuf};

use super::journal::{Journal, Stage};
use super::options::Options;
use super::stages::{Inputs, Layout};
use crate::formulation::Formulation;
use crate::input::published::Published;
use crate::model::{Diagnostic, Error, Origin, Plan, Provenance, Record, Scores};
use crate::output::changes::{Approval, Changes};
use crate::output::export::{self, Outcome, Summary};
use crate::output::publish::{Content, OutputFolder};
use crate::solver::Request;
use crate::verify::faults_in_routes;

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
    pub(crate) approval: Option<Approval>,
    pub(crate) today: Option<Scores>,
}

pub fn solve(formulation: Formulation, request: &Request, journal: &mut Journal) -> Plan {
    let (plan, warnings) = formulation.solve(request, &|search| journal.advance(search));
    journal.warn(warnings);
    plan
}

/// The plan as it will be published, if it passes the replay.
pub fn checked(
    Inputs { config, map, .. }: &Inputs,
    Layout { network, .. }: &Layout,
    plan: &Plan,
) -> Result<Record, Error> {
    let record = Record::of(config, map, network, plan);
    let violations = faults_in_routes(config, map, network, &record);
    if violations.is_empty() {
        Ok(record)
    } else {
        Err(Error::InvalidPlan(violations.iter().map(ToString::to_string).collect()))
    }
}

/// A plan that has been replayed.
pub struct Finished<'a> {
    pub inputs: &'a Inputs,
    pub layout: &'a Layout,
    pub plan: &'a Plan,
    pub record: Record,
    pub earlier: Option<Published>,
    pub approved: Option<Published>,
    pub origin: Origin,
    pub is_first: bool,
}

impl Finished<'_> {
    pub fn publish(
        self,
        folder: &mut OutputFolder,
        out: PathBuf,
        options: &Options,
        mut journal: Journal,
    ) -> Result<Planned, Error> {
        let Self { inputs, layout, plan, record, earlier, approved, origin, is_first } = self;
        let (config, roads) = (&inputs.config, layout.road_states(inputs));
        let mut provenance = Provenance { command: Some(origin), is_first, ..inputs.provenance(options) };
        provenance.stamp(&record, earlier.iter().chain(&approved).map(|plan| &plan.provenance));
        let today = todays_routes(&config.path, options, earlier.as_ref()).filter(|_| !plan.is_imported);
        let last = earlier.as_ref().map(|earlier| &earlier.record);
        let approval = approved.as_ref().map(|approved| Approval::of(approved, last, &record, roads));
        let changes = earlier.map(|earlier| Changes::between(&earlier, &record, &provenance, Some(roads)));
        let roads = roads.concerning([&record].into_iter().chain(approved.as_ref().map(|approved| &approved.record)));
        drop((record, approved));

        journal.begin(Stage::Export);
        provenance.stages = journal.times();
        let outcome = Outcome {
            changes: changes.as_ref(),
            approval: approval.as_ref(),
            today: today.as_ref(),
            ..layout.outcome(inputs, plan, journal.findings(), &provenance)
        };
        let (summary, warnings) = folder
            .publish(Content::Plan, config.nightly.keep_plans, |dir| export::write_plan(dir, &outcome, &roads))?;
        journal.warn(warnings);
        Ok(Planned { folder: out, summary, warnings: journal.into_warnings(), changes, approval, today })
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

pub fn earlier_plan(out: &Path, options: &Options, journal: &mut Journal) -> Option<Published> {
    match Published::exists(out).then(|| Published::read(out))? {
        Ok(published) => return Some(published),
        Err(_) if options.fresh => {}
        Err(problem) => {
            let remedy = "This run makes a fresh start, so every driver may need a new sheet.".to_owned();
            journal.warn([Diagnostic { remedy, ..problem }]);
        }
    }
    None
}
