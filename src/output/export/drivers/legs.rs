//! Cuts a trip into legs: the stretches that a driver covers without needing to be told anything.

use super::junction::{Manoeuvre, exits_along, manoeuvre};
use super::road_name::RoadName;
use crate::model::Step;
use crate::model::ids::MethodId;
use crate::model::units::Metres;
use crate::network::Network;
use crate::output::export::figures::length;
use crate::output::export::outcome::Stages;

/// A stretch shorter than this is over before its name is read.
const GLIMPSE: Metres = Metres(60.0);

pub struct Leg<'a> {
    pub manoeuvre: Manoeuvre,
    /// Never empty. All make one pass or none does, except on a roundabout, where no driver switches for a few metres.
    pub steps: &'a [Step],
    pub road: RoadName<'a>,
    /// Its manoeuvre is part of the one before: the way out of a roundabout or a median.
    pub is_told: bool,
}

impl Leg<'_> {
    pub fn treats(&self) -> bool {
        self.steps.iter().any(|step| step.treats())
    }

    /// The pass that it ends on.
    pub fn pass(&self) -> Option<u8> {
        self.steps.iter().rev().find_map(|step| step.pass)
    }

    /// What it ends on treating by.
    pub fn method(&self) -> Option<MethodId> {
        self.steps.iter().rev().find(|step| step.treats()).map(|step| step.method)
    }

    /// Whether it comes back to where it began.
    pub fn circles(&self, network: &Network) -> bool {
        self.steps.iter().any(|step| network.end(step.arc) == network.start(self.steps[0].arc))
    }
}

pub fn legs<'a>(stages: Stages<'a>, trip: &'a [Step]) -> Vec<Leg<'a>> {
    let name = |step: &Step| RoadName::of(stages.label(step.arc.road()));
    let mut legs: Vec<Leg> = Vec::new();
    let turns = stages.network.turns(&Vec::from_iter(trip.iter().map(|step| step.arc)));
    for (index, step) in trip.iter().enumerate() {
        let mut leg =
            Leg { manoeuvre: Manoeuvre::LeaveDepot, steps: &trip[index..=index], road: name(step), is_told: false };
        if let Some((before, last)) = trip[..index].last().zip(legs.last_mut()) {
            leg.manoeuvre = manoeuvre(stages, before.arc, step.arc, turns[index]);
            if let Some(whole) = completed(stages, &trip[..=index], last, &leg) {
                (last.manoeuvre, last.road) = (whole, leg.road);
                (leg.manoeuvre, leg.is_told) = (Manoeuvre::Continue, true);
            }
        }
        while let Some(joined) = legs.last().and_then(|last| join(stages, &trip[..=index], last, &leg)) {
            legs.pop();
            leg = joined;
        }
        legs.push(leg);
    }
    legs
}

/// Groups legs into lines of a sheet: a few short ones in a row go with the one that they lead to.
pub fn lines<'l, 'a>(network: &Network, mut legs: &'l [Leg<'a>]) -> Vec<&'l [Leg<'a>]> {
    const MOST_SHORT_LEGS: usize = 5;
    let mut lines = Vec::new();
    while !legs.is_empty() {
        let short = legs.iter().take(MOST_SHORT_LEGS).take_while(|leg| length(network, leg.steps) < GLIMPSE).count();
        let mut end = short + 1;
        // A manoeuvre in two parts stays on one line.
        while legs.get(end).is_some_and(|leg| leg.is_told) {
            end += 1;
        }
        lines.extend(legs.split_off(..end.min(legs.len())));
    }
    lines
}

/// The last two legs of the drive so far as one, if a driver needs no word between them.
fn join<'a>(stages: Stages, drive: &'a [Step], first: &Leg<'a>, second: &Leg<'a>) -> Option<Leg<'a>> {
    let network = stages.network;
    if (first.pass(), first.method()) != (second.pass(), second.method())
        && !(first.road.roundabout && second.road.roundabout)
    {
        return None;
    }
    if second.manoeuvre != Manoeuvre::Continue || note_begins(stages, first.steps.last(), &second.steps[0]).is_some() {
        return None;
    }
    // A bridge or a slip road with a name of its own is left out, and the road beyond it is named.
    let beyond = (second.is_told || length(network, first.steps) < GLIMPSE).then_some(second.road);
    let steps = &drive[drive.len() - first.steps.len() - second.steps.len()..];
    Some(Leg { steps, road: first.road.shared_with(second.road).or(beyond)?, ..*first })
}

/// The whole manoeuvre that the last leg began, if the newest step of the drive completes it.
fn completed(stages: Stages, drive: &[Step], last: &Leg, newest: &Leg) -> Option<Manoeuvre> {
    let network = stages.network;
    match (last.manoeuvre, newest.manoeuvre) {
        (Manoeuvre::EnterRoundabout, Manoeuvre::LeaveRoundabout) if !last.circles(network) => {
            let heading = |arc| network.vertices[network.start(arc)].position.heading(network.glance(arc));
            let entry = drive[..drive.len() - last.steps.len() - 1].last()?;
            let angle = heading(newest.steps[0].arc) - heading(entry.arc.reversed());
            let exit = last.steps.iter().map(|step| exits_along(stages, step.arc)).sum::<usize>().max(1);
            Some(Manoeuvre::CrossRoundabout { angle: angle.rem_euclid(360.0) - 180.0, exit })
        }
        (Manoeuvre::CrossMedian, _) => {
            let arcs = Vec::from_iter(drive[drive.len() - last.steps.len() - 2..].iter().map(|step| step.arc));
            network.median_ending(&arcs).and(Some(Manoeuvre::CrossMedian))
        }
        _ => None,
    }
}

/// The planner's note on a step's road, unless the step before had it too.
pub fn note_begins<'a>(stages: Stages<'a>, before: Option<&Step>, step: &Step) -> Option<&'a str> {
    let note = |step: &Step| stages.label(step.arc.road()).driver_note.as_deref();
    note(step).filter(|&own| before.and_then(note) != Some(own))
}
