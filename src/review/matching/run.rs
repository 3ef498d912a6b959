//! An unbroken drive over the roads, with its times.

use std::ops::RangeInclusive;

use super::ground::{Ground, Place};
use super::viterbi::{Stop, Way};
use super::waypoints::Waypoint;
use crate::model::ids::ArcId;
use crate::model::units::Seconds;

/// Its lengths are in metres.
#[derive(Clone, Debug)]
pub struct Run {
    pub visits: Vec<Visit>,
    /// Never empty.
    pub marks: Vec<Mark>,
}

/// A drive over an arc, or over a part of it.
#[derive(Clone, Debug)]
pub struct Visit {
    pub arc: ArcId,
    /// From the arc's start.
    pub from: f64,
    pub to: f64,
    /// How far into its run it begins.
    pub along: f64,
    /// Those that the truck is on its way to meanwhile.
    pub waypoints: RangeInclusive<usize>,
    /// No other way fits the fixes about as well.
    pub is_sure: bool,
}

/// How far into a run a waypoint is.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub waypoint: usize,
    pub along: f64,
}

impl Visit {
    pub fn length(&self) -> f64 {
        self.to - self.from
    }
}

impl Run {
    pub fn all(ground: &Ground, stops: &[Stop]) -> Vec<Self> {
        let mut runs = Vec::<Self>::new();
        for &Stop { waypoint, place, ref way } in stops {
            let Some(place) = place else { continue };
            match (way, runs.last_mut()) {
                (Some(way), Some(run)) => run.extend(ground, way, place, waypoint),
                _ => {
                    let mut run = Self { visits: Vec::new(), marks: vec![Mark { waypoint, along: 0.0 }] };
                    run.enter(place, waypoint);
                    runs.push(run);
                }
            }
        }
        runs
    }

    fn extend(&mut self, ground: &Ground, way: &Way, place: Place, waypoint: usize) {
        if let Some(last) = self.visits.last().filter(|_| way.turns_round) {
            self.enter(ground.turned_round(Place { arc: last.arc, offset: last.to }), waypoint);
        }
        for &arc in &way.arcs {
            self.reach(|last| ground.length(last), waypoint);
            self.enter(Place { arc, offset: 0.0 }, waypoint);
        }
        self.reach(|_| place.offset, waypoint);
        self.marks.push(Mark { waypoint, along: self.length() });
    }

    fn enter(&mut self, Place { arc, offset }: Place, waypoint: usize) {
        self.visits.push(Visit {
            arc,
            from: offset,
            to: offset,
            along: self.length(),
            waypoints: waypoint..=waypoint,
            is_sure: true,
        });
    }

    /// Goes on along the last arc, and never back.
    fn reach(&mut self, offset: impl Fn(ArcId) -> f64, waypoint: usize) {
        if let Some(last) = self.visits.last_mut() {
            (last.to, last.waypoints) = (last.to.max(offset(last.arc)), *last.waypoints.start()..=waypoint);
        }
    }

    pub fn length(&self) -> f64 {
        self.visits.last().map_or(0.0, |last| last.along + last.length())
    }

    /// Those that overlap a part of the run.
    pub fn visits_between(&self, from: f64, to: f64) -> &[Visit] {
        let first = self.visits.partition_point(|visit| visit.along + visit.length() <= from);
        &self.visits[first..self.visits.partition_point(|visit| visit.along < to).max(first)]
    }

    /// When the truck was so far into the run, at an even speed between two waypoints.
    pub fn time_at(&self, waypoints: &[Waypoint], along: f64) -> Seconds {
        let next = self.marks.partition_point(|mark| mark.along < along).min(self.marks.len() - 1);
        let (from, to) = (self.marks[next.saturating_sub(1)], self.marks[next]);
        let (left, arrived) = (waypoints[from.waypoint].left, waypoints[to.waypoint].arrived);
        left + (arrived - left) * ((along - from.along) / (to.along - from.along).max(1e-9)).clamp(0.0, 1.0)
    }
}
