//! Cuts a trip into legs: the stretches that a driver covers without needing to be told anything.

use crate::attributes::Label;
use crate::export::figures::length;
use crate::export::outcome::Stages;
use crate::export::text::road_title;
use crate::network::{LaneId, Network};
use crate::plan::Step;
use crate::text::fold;
use crate::units::{Metres, Position, turn_angle};

/// Less than this many degrees is straight on.
const BEND: f64 = 35.0;

/// A stretch shorter than this is over before its name is read.
const GLIMPSE: Metres = Metres(60.0);

pub struct Leg<'a> {
    pub manoeuvre: Manoeuvre,
    /// Never empty. All treat or none does, except on a roundabout, where no driver switches for a few metres.
    pub steps: &'a [Step],
    pub road: RoadName<'a>,
}

impl Leg<'_> {
    pub fn treats(&self) -> bool {
        self.steps.iter().any(|step| step.treats)
    }

    /// Whether it comes back to where it began.
    pub fn circles(&self, network: &Network) -> bool {
        self.steps.iter().any(|step| network.end(step.lane) == network.start(self.steps[0].lane))
    }
}

/// How a leg begins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Manoeuvre {
    LeaveDepot,
    Continue,
    Keep(Side),
    Turn(Side),
    TurnSharp(Side),
    TurnRound,
    EnterRoundabout,
    LeaveRoundabout,
    /// In at one road and out at another, which lies this many degrees to the left.
    CrossRoundabout(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn of(angle: f64) -> Self {
        if angle > 0.0 { Self::Left } else { Self::Right }
    }
}

/// The number and name that hold for a whole leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RoadName<'a> {
    number: Option<&'a str>,
    name: Option<&'a str>,
    pub roundabout: bool,
}

impl<'a> RoadName<'a> {
    pub fn of(label: &'a Label) -> Self {
        Self { number: label.number.as_deref(), name: label.name.as_deref(), roundabout: label.roundabout }
    }

    pub fn title(self) -> Option<String> {
        road_title(self.number, self.name)
    }

    /// What two stretches have in common, if a driver would take them for one road.
    pub fn shared_with(self, other: Self) -> Option<Self> {
        let shared = Self {
            number: self.number.filter(|_| self.number == other.number),
            // Mappers spell one name with and without hyphens, capitals and accents.
            name: self.name.filter(|&name| other.name.is_some_and(|other| name == other || fold(name) == fold(other))),
            ..self
        };
        let same = self.roundabout || self == other || shared.number.or(shared.name).is_some();
        (self.roundabout == other.roundabout && same).then_some(shared)
    }
}

pub fn legs<'a>(stages: Stages<'a>, trip: &'a [Step]) -> Vec<Leg<'a>> {
    let name = |step: &Step| RoadName::of(stages.label(step.lane.road()));
    let mut legs: Vec<Leg> = Vec::new();
    for (index, step) in trip.iter().enumerate() {
        let manoeuvre = match trip[..index].last() {
            None => Manoeuvre::LeaveDepot,
            Some(before) => match (name(before).roundabout, name(step).roundabout) {
                (false, true) => Manoeuvre::EnterRoundabout,
                (true, false) => Manoeuvre::LeaveRoundabout,
                (true, true) => Manoeuvre::Continue,
                _ if stages.network.turns_round(before.lane, step.lane) => Manoeuvre::TurnRound,
                _ => steer(stages, before.lane, step.lane),
            },
        };
        let mut leg = Leg { manoeuvre, steps: &trip[index..=index], road: name(step) };
        while let Some(joined) = legs.last().and_then(|last| join(stages.network, &trip[..=index], last, &leg)) {
            legs.pop();
            leg = joined;
        }
        legs.push(leg);
    }
    legs
}

/// The last two legs of the drive so far as one, if a driver needs no word between them.
fn join<'a>(network: &Network, drive: &'a [Step], first: &Leg<'a>, second: &Leg<'a>) -> Option<Leg<'a>> {
    if first.treats() != second.treats() && !(first.road.roundabout && second.road.roundabout) {
        return None;
    }
    let (before, steps) = drive.split_at(drive.len() - first.steps.len() - second.steps.len());
    let (manoeuvre, road) = match (first.manoeuvre, second.manoeuvre) {
        (manoeuvre, Manoeuvre::Continue) => {
            // A bridge or a slip road with a name of its own is left out, and the road beyond it is named.
            let beyond = (length(network, first.steps) < GLIMPSE).then_some(second.road);
            (manoeuvre, first.road.shared_with(second.road).or(beyond)?)
        }
        (Manoeuvre::EnterRoundabout, Manoeuvre::LeaveRoundabout) if !first.circles(network) => {
            let heading = |lane| network.vertices[network.start(lane)].position.heading(glance(network, lane));
            let angle = heading(second.steps[0].lane) - heading(before.last()?.lane.reversed());
            (Manoeuvre::CrossRoundabout(angle.rem_euclid(360.0) - 180.0), second.road)
        }
        _ => return None,
    };
    Some(Leg { manoeuvre, steps, road })
}

/// What it takes to get from one lane into the next, given the other ways on.
fn steer(stages: Stages, from: LaneId, to: LaneId) -> Manoeuvre {
    let network = stages.network;
    let via = &network.vertices[network.end(from)];
    let angle_to = |lane| turn_angle(glance(network, from.reversed()), via.position, glance(network, lane));
    let angle = angle_to(to);
    let others =
        via.exits.iter().copied().filter(|&lane| lane != to && lane != from.reversed() && network.is_legal(lane));
    let name = |lane: LaneId| RoadName::of(stages.label(lane.road()));
    let follows_signs = |lane| name(from).shared_with(name(lane)).is_some_and(|road| road.title().is_some());
    // A road that the driver could take for the way on: about as straight, and not ruled out by its name.
    let rival = others
        .filter(|&lane| follows_signs(lane) || !follows_signs(to))
        .map(angle_to)
        .filter(|other| other.abs() < angle.abs() + 20.0)
        .min_by(|a, b| a.abs().total_cmp(&b.abs()));
    let plain_bend = if follows_signs(to) { 2.0 * BEND } else { BEND };
    match (angle.abs(), rival) {
        _ if !via.junction => Manoeuvre::Continue,
        (..BEND, Some(other)) => Manoeuvre::Keep(Side::of(angle - other)),
        (sharpness, None) if sharpness < plain_bend => Manoeuvre::Continue,
        (..135.0, _) => Manoeuvre::Turn(Side::of(angle)),
        _ => Manoeuvre::TurnSharp(Side::of(angle)),
    }
}

/// A node far enough along a lane to show where it leads, past any kink at the junction.
pub fn glance(network: &Network, lane: LaneId) -> Position {
    const FAR_ENOUGH: Metres = Metres(15.0);
    let road = &network.roads[lane.road()];
    let start = network.vertices[network.start(lane)].position;
    let mut nodes = network.line(lane).skip(1);
    nodes.find(|&node| start.distance(node) >= FAR_ENOUGH).unwrap_or_else(|| {
        if road.from == road.to { road.line[road.line.len() / 2] } else { network.vertices[network.end(lane)].position }
    })
}
