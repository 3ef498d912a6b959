//! How hard to search.

use super::problem::Problem;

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

    /// This effort and each lesser one, the least first.
    pub(super) fn and_lesser(self) -> &'static [Self] {
        &[Self::Quick, Self::Normal, Self::Thorough][..=self as usize]
    }

    /// For a problem of this size.
    pub(super) fn work(self, problem: &Problem) -> u64 {
        const REGION_JOBS: f64 = 1500.0;
        const REGION_SHIFTS: f64 = 80.0;
        /// What two cores do in about a minute.
        const REGION_WORK: f64 = 2.5e9;
        let factor = match self {
            Self::Quick => 0.1,
            Self::Normal => 1.0,
            Self::Thorough => 5.0,
        };
        // A district has far fewer plans to try than a region, and a country is many regions that need less each.
        let district = (problem.jobs.len() as f64 / REGION_JOBS).powf(1.5).clamp(0.002, 1.0);
        let treating: f64 =
            problem.jobs.iter().flat_map(|job| &job.needs).map(|need| need[0].least_time().float()).sum();
        let regions = (treating / problem.rules.shift.float() / REGION_SHIFTS).max(1.0);
        // A town's many stops fit the caches less well, so each step of work takes longer.
        let town = (REGION_JOBS * regions / problem.jobs.len().max(1) as f64).powf(0.25).min(1.0);
        (factor * REGION_WORK * district * town * regions.powf(0.7)) as u64
    }
}
