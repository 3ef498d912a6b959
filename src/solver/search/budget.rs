//! How much searching is allowed: counted in work, which repeats exactly, or by the clock.

use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug)]
pub enum Allowance {
    Work(u64),
    /// A length of time, and a moment that is never passed.
    Time(Duration, Instant),
}

impl Allowance {
    pub fn until(deadline: Instant) -> Self {
        Self::Time(deadline.saturating_duration_since(Instant::now()), deadline)
    }

    pub fn times(self, factor: f64) -> Self {
        match self {
            Self::Work(work) => Self::Work((work as f64 * factor) as u64),
            Self::Time(length, deadline) => Self::Time(length.mul_f64(factor.max(0.0)), deadline),
        }
    }
}

pub struct Meter {
    allowance: Allowance,
    began: Instant,
    work_before: u64,
}

impl Meter {
    pub fn start(allowance: Allowance, work: u64) -> Self {
        Self { allowance, began: Instant::now(), work_before: work }
    }

    /// The share used so far; 1 or more when it is all gone.
    pub fn progress(&self, work: u64) -> f64 {
        match self.allowance {
            Allowance::Work(allowed) => (work - self.work_before + 1) as f64 / (allowed + 1) as f64,
            Allowance::Time(..) if self.is_out_of_time() => 2.0,
            Allowance::Time(length, _) => self.began.elapsed().as_secs_f64() / length.as_secs_f64().max(1e-9),
        }
    }

    pub fn is_out_of_time(&self) -> bool {
        matches!(self.allowance, Allowance::Time(_, deadline) if Instant::now() >= deadline)
    }

    pub fn left(&self, work: u64) -> Allowance {
        self.allowance.times(1.0 - self.progress(work))
    }
}
