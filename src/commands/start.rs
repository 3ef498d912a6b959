//! The plans that a run of `plan` starts from and is compared with.

use std::path::Path;

use super::finish::earlier_plan;
use super::journal::Journal;
use super::{Options, live};
use crate::input::config::Config;
use crate::input::published::Published;
use crate::model::{Diagnostic, Error, Record};
use crate::output::publish::OutputFolder;

pub struct Start {
    /// The plan that the folder holds.
    pub earlier: Option<Published>,
    pub approved: Option<Published>,
    /// For a level that has no plan of its own to go on from.
    main: Option<Record>,
    goes_on: bool,
    /// The new plan begins a line, and so is the approved one unless another has been marked.
    pub is_first: bool,
}

impl Start {
    pub fn read(
        config: &Config,
        folder: &OutputFolder,
        out: &Path,
        options: &Options,
        journal: &mut Journal,
    ) -> Result<Self, Error> {
        let earlier = earlier_plan(out, options, journal);
        let live = earlier.as_ref().filter(|_| !options.fresh);
        // Only a plan that says how it found the roads can be returned to.
        let can_be_approved = |plan: &&Published| !plan.scores.imported && plan.roads.is_some();
        if live.filter(can_be_approved).is_some_and(|live| live.provenance.is_first || folder.approved().is_none()) {
            folder.approve_by_default()?;
        }
        let is_first = live.is_none_or(|live| live.scores.imported) || folder.approved().is_none();
        let approved =
            folder.approved().filter(|_| !is_first || folder.has_marked_plan()).map(|dir| Published::read(&dir));
        let remedy = "No run can return to the approved plan. Run `plowplan approve` to have another.".to_owned();
        let approved =
            approved.and_then(|read| read.map_err(|problem| journal.warn([Diagnostic { remedy, ..problem }])).ok());
        if is_first && approved.is_some() {
            let remedy = "To keep this plan, run `plowplan approve` on the folder.";
            journal.warn([Diagnostic::new(out, "an earlier plan is approved, and later runs return to it", remedy)]);
        }
        let main = options.main.clone().unwrap_or_else(|| live::default_folder(&config.path));
        let main =
            (config.level.is_some() && live.is_none() && main != out).then(|| earlier_plan(&main, options, journal));
        Ok(Self { goes_on: live.is_some(), main: main.flatten().map(|main| main.record), earlier, approved, is_first })
    }

    /// The plan in the folder, unless the run is to ignore it.
    pub fn live(&self) -> Option<&Published> {
        self.earlier.as_ref().filter(|_| self.goes_on)
    }

    pub fn record(&self) -> Option<&Record> {
        self.live().map(|live| &live.record).or(self.main.as_ref())
    }
}
