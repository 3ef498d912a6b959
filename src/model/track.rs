//! What a truck's receiver has logged.

use super::units::{Position, Seconds};

#[derive(Clone, Debug, Default)]
pub struct Track {
    pub vehicle: String,
    /// In order of time, no two at once.
    pub fixes: Vec<Fix>,
    /// Each time from which the truck works, or does not. Before the first, nothing is known.
    pub switches: Vec<(Seconds, bool)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    /// Since 1970 began, in UTC.
    pub time: Seconds,
    pub position: Position,
}

impl Track {
    /// Whether its spreader or its plough is on, if the log says.
    pub fn works_at(&self, time: Seconds) -> Option<bool> {
        self.switches[..self.switches.partition_point(|&(from, _)| from <= time)].last().map(|&(_, works)| works)
    }
}
