//! What the review of a storm hands over.

use std::collections::BTreeSet;
use std::path::PathBuf;

use jiff::tz::TimeZone;

use super::outcome::Stages;
use super::text::zoned;
use crate::model::language::{Speech, say};
use crate::model::units::Seconds;
use crate::review::{Review, Stretch};

#[derive(Clone, Copy)]
pub struct Reviewed<'a> {
    pub stages: Stages<'a>,
    pub review: &'a Review,
    pub zone: &'a TimeZone,
    pub logs: &'a [PathBuf],
}

impl Reviewed<'_> {
    /// As `2027-01-12T03:15:00+01:00`.
    pub fn stamp(self, time: Seconds) -> String {
        zoned(time, self.zone).strftime("%Y-%m-%dT%H:%M:%S%:z").to_string()
    }

    /// As `03:15`, and after its date unless that is the storm's first.
    pub fn clock(self, time: Seconds, speech: &Speech) -> String {
        let (then, start) = (zoned(time, self.zone), zoned(self.review.start, self.zone));
        let clock = format!("{:02}:{:02}", then.hour(), then.minute());
        if then.date() == start.date() { clock } else { format!("{} {clock}", say!(speech, "day", day = then.date())) }
    }

    pub fn hour_begins(self, hour: usize) -> Seconds {
        self.review.start + Seconds(3600.0 * hour as f64)
    }

    /// Those that give a stretch its status, each once.
    pub fn vehicles(self, stretch: &Stretch) -> String {
        let trucks = BTreeSet::from_iter(stretch.best_passings().map(|passing| passing.truck));
        Vec::from_iter(trucks.into_iter().map(|truck| self.review.trucks[truck].name.as_str())).join(", ")
    }
}
