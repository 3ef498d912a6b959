//! How hard to search.

use std::time::Instant;

use super::problem::Problem;
use super::search::Allowance;

/// How much work goes into the search. The amount grows with the network, and does not depend on the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// A tenth of the normal work.
    Quick,
    /// About a minute for a region on two cores.
    #[default]
    Normal,
    /// Five times the normal work.
    Thorough,
}

impl Effort {
    /// Its word on the command line and in `summary.json`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Quick => "quick",
            Self::Normal => "normal",
            Self::Thorough => "thorough",
        }
    }

    /// The time until the deadline, if there is one, and otherwise the work for a problem of this size.
    pub(super) fn allowance(self, problem: &Problem, deadline: Option<Instant>) -> Allowance {
        const REGION_JOBS: f64 = 1500.0;
        const REGION_SHIFTS: f64 = 80.0;
        /// What two cores do in about a minute.
        const REGION_WORK: f64 = 3.5e9;
        let factor = match self {
            Self::Quick => 0.1,
            Self::Normal => 1.0,
            Self::Thorough => 5.0,
        };
        // A district has far fewer plans to try than a region, and a country is many regions that need less each.
        let district = (problem.jobs.len() as f64 / REGION_JOBS).powf(1.5).clamp(0.002, 1.0);
        let treating: f64 =
            problem.jobs.iter().flat_map(|job| &job.needs).map(|need| need[0].least_time().float()).sum();
        let regions = (treating / problem.rules.shift.float() / REGION_SHIFTS).powf(0.7).max(1.0);
        let work = factor * REGION_WORK * district * regions;
        deadline.map_or(Allowance::Work(work as u64), Allowance::until)
    }
}
