//! How hard to search.

use std::time::Instant;

use super::problem::Problem;
use super::search::Allowance;

/// How much work goes into the search. The amount grows with the network, and does not depend on the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Effort {
    /// A tenth of the normal work
    Quick,
    /// About a minute for a region on two cores
    #[default]
    Normal,
    /// Five times the normal work
    Thorough,
}

impl Effort {
    /// The time until the deadline, if there is one, and otherwise the work for a problem of this size.
    pub(crate) fn allowance(self, problem: &Problem, deadline: Option<Instant>) -> Allowance {
        const NORMAL_WORK_PER_JOB: f64 = 3e6;
        let factor = super::tune("WORK", 1.0)
            * match self {
                Self::Quick => 0.1,
                Self::Normal => 1.0,
                Self::Thorough => 5.0,
            };
        let jobs = problem.jobs.len() as f64;
        // A handful of roads has few plans to try.
        let work = factor * NORMAL_WORK_PER_JOB * jobs * (jobs / 300.0).clamp(0.02, 1.0);
        deadline.map_or(Allowance::Work(work as u64), Allowance::until)
    }
}
