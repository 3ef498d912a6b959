//! Counts work, time and memory, so that every algorithm can give up cleanly.

use std::time::{Duration, Instant};

/// The clock is read once in this much work.
const CLOCK_INTERVAL: u64 = 20_000;

/// When to stop and answer "undecided".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// The longest that one call may take.
    pub time: Option<Duration>,
    /// About the most that its tables may hold.
    pub memory_bytes: usize,
}

impl Default for Limits {
    /// No limit on time, and 1 GiB.
    fn default() -> Self {
        Self { time: None, memory_bytes: 1 << 30 }
    }
}

/// Why an algorithm gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It used its share of work, and may succeed with more.
    Work,
    Time,
    /// Its tables would not fit, however long it had.
    Size,
}

/// `Some` is a yes with its evidence, and `None` a proven no.
pub type Decision<T> = Result<Option<T>, Stop>;

/// A unit of work is about one pair of states looked at.
pub struct Meter {
    spent: u64,
    allowed: u64,
    next_clock_reading: u64,
    deadline: Option<Instant>,
    memory_bytes: usize,
}

impl Meter {
    pub fn new(limits: Limits) -> Self {
        let deadline = limits.time.and_then(|time| Instant::now().checked_add(time));
        Self { spent: 0, allowed: u64::MAX, next_clock_reading: 0, deadline, memory_bytes: limits.memory_bytes }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.spent += work as u64;
        if self.spent >= self.next_clock_reading {
            if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return Err(Stop::Time);
            }
            self.next_clock_reading = self.spent + CLOCK_INTERVAL;
        }
        if self.spent > self.allowed { Err(Stop::Work) } else { Ok(()) }
    }

    /// Checks that tables of this size fit, with room for a growing vector's spare half.
    pub fn hold(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.memory_bytes / 2 { Err(Stop::Size) } else { Ok(()) }
    }

    /// Runs `task` with at most this much of the work that is left.
    pub fn within<T>(&mut self, work: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let allowed = self.allowed;
        self.allowed = allowed.min(self.spent.saturating_add(work));
        let result = task(self);
        self.allowed = allowed;
        result
    }

    pub fn work_left(&self) -> u64 {
        self.allowed.saturating_sub(self.spent)
    }
}
