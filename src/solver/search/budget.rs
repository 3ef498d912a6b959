//! How much searching is allowed: counted in work, which repeats exactly, or by the clock.

use std::time::{Duration, Instant};

use rayon::prelude::*;

/// What one core does in a second, roughly.
const WORK_A_SECOND: f64 = 2.5e7;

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

    /// For one thread. On the clock this is an estimate.
    pub fn work(self) -> f64 {
        match self {
            Self::Work(work) => work as f64,
            Self::Time(length, _) => length.as_secs_f64() * WORK_A_SECOND,
        }
    }

    /// How many searches to keep going at once. Counted work must not depend on the machine.
    pub fn width(self) -> usize {
        match self {
            Self::Work(_) => 2,
            Self::Time(..) => rayon::current_num_threads(),
        }
    }

    /// Does each job in parallel with its share of this allowance. The shares add up to 1.
    pub fn share_out<J: Sync, R: Send>(self, jobs: &[(J, f64)], work: impl Fn(&J, Self) -> R + Sync) -> Vec<R> {
        let mut order: Vec<_> = jobs.iter().map(|job| job.1).enumerate().collect();
        order.sort_by(|a, b| b.1.total_cmp(&a.1));
        if let Self::Time(..) = self {
            stretch_to_fill(&mut order, self.width());
        }
        // The bridge hands out jobs in order, longest first, which keeps the threads equally busy.
        let run = |(index, share): (usize, f64)| (index, work(&jobs[index].0, self.times(share)));
        let mut results: Vec<_> = order.into_iter().par_bridge().map(run).collect();
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

/// Turns shares of the work, largest first, into shares of the clock at which all threads finish together.
fn stretch_to_fill(shares: &mut Vec<(usize, f64)>, threads: usize) {
    struct Slot {
        job: usize,
        share: f64,
        thread: usize,
        start: f64,
    }

    let mut loads = vec![0.0f64; threads];
    let mut slots = Vec::new();
    for &(job, share) in shares.iter() {
        let thread = (0..threads).min_by(|&a, &b| loads[a].total_cmp(&loads[b])).unwrap_or(0);
        slots.push(Slot { job, share, thread, start: loads[thread] });
        loads[thread] += share;
    }
    slots.sort_by(|a, b| (a.start / loads[a.thread]).total_cmp(&(b.start / loads[b.thread])));
    *shares = slots.into_iter().map(|slot| (slot.job, slot.share / loads[slot.thread])).collect();
}

/// Measures one search against its allowance.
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
            Allowance::Time(_, deadline) if Instant::now() >= deadline => f64::INFINITY,
            Allowance::Time(length, _) => self.began.elapsed().as_secs_f64() / length.as_secs_f64().max(1e-9),
        }
    }

    pub fn left(&self, work: u64) -> Allowance {
        self.allowance.times((1.0 - self.progress(work)).max(0.0))
    }
}

/// How far a search has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// From 0 to 1. A search that has settled ends sooner.
    pub share: f64,
    /// Of the best plan so far.
    pub vehicles: usize,
}

/// Deals the whole run's allowance to one round after another, and reports how far the run has come.
pub struct Budget<'a> {
    whole: Allowance,
    spent: f64,
    /// See `keep_back`.
    kept: f64,
    vehicles: usize,
    report: &'a dyn Fn(Progress),
}

impl<'a> Budget<'a> {
    pub fn new(whole: Allowance, report: &'a dyn Fn(Progress)) -> Self {
        let whole = match whole {
            Allowance::Time(length, deadline) => Allowance::until(deadline.min(Instant::now() + length)),
            work => work,
        };
        Self { whole, spent: 0.0, kept: 0.0, vehicles: 0, report }
    }

    /// For the next report.
    pub fn note(&mut self, vehicles: usize) {
        self.vehicles = vehicles;
    }

    /// A share that was taken, and not used.
    pub fn give_back(&mut self, share: f64) {
        self.spent -= share;
    }

    /// From now on the clock runs out this share early. Otherwise many short rounds, each overrunning a little, would
    /// leave nothing for the steps that follow them.
    pub fn keep_back(&mut self, share: f64) {
        self.kept = share;
    }

    fn deadline(&self) -> Option<Instant> {
        match self.whole {
            Allowance::Work(_) => None,
            Allowance::Time(length, end) => end.checked_sub(length.mul_f64(self.kept)).or(Some(end)),
        }
    }

    /// Whether the clock has run out, so that getting a round ready would only overrun it. Counted work never does.
    pub fn is_over(&self) -> bool {
        self.deadline().is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn share_left(&self) -> f64 {
        1.0 - self.spent
    }

    /// A share of the whole. On the clock, what earlier rounds overran or left is spread over all that remain.
    pub fn take(&mut self, share: f64) -> Allowance {
        (self.report)(Progress { share: self.spent.min(1.0), vehicles: self.vehicles });
        let share_left = (self.share_left() - self.kept).max(share);
        self.spent += share;
        match self.deadline() {
            None => self.whole.times(share),
            Some(deadline) => Allowance::until(deadline).times(share / share_left),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_round_gets_the_time_that_is_kept_back_and_the_last_phase_gets_all_of_it() {
        let hour = Duration::from_secs(3600);
        let end = Instant::now() + 10 * hour;
        let mut budget = Budget::new(Allowance::until(end), &|_| {});
        let hours_before_the_end = |allowance| match allowance {
            Allowance::Time(_, deadline) => (end - deadline).div_duration_f64(hour).round(),
            Allowance::Work(_) => unreachable!("the budget goes by the clock"),
        };

        budget.keep_back(0.2);
        assert_eq!(hours_before_the_end(budget.take(0.8)), 2.0);
        budget.keep_back(1.0);
        assert!(budget.is_over());
        budget.keep_back(0.0);
        assert!(!budget.is_over());
        assert_eq!(hours_before_the_end(budget.take(0.2)), 0.0);
    }
}
