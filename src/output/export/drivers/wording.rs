//! The phrase for each manoeuvre.

use super::junction::{Manoeuvre, Side};
use super::landmark;
use super::legs::Leg;
use crate::model::language::{Phrase, phrase};
use crate::output::export::outcome::Stages;
use crate::output::export::text::compass;

pub fn way(stages: Stages, depot: &str, previous: Option<&Leg>, leg: &Leg) -> Phrase {
    let (network, arc) = (stages.network, leg.steps[0].arc);
    let (start, label) = (&network.vertices[network.start(arc)], stages.label(arc.road()));
    let heading = phrase!("compass", point = compass(start.position, stages.network.glance(arc)));
    let stays = previous.is_some_and(|previous| previous.road.shared_with(leg.road).is_some());
    let (title, signposted) = (leg.road.title(), label.signposted.as_ref().map(|places| places.replace(';', ", ")));
    let form = match (&title, &signposted) {
        (Some(_), _) if stays => "stay",
        (Some(_), _) => "onto",
        (None, Some(_)) => "bare",
        (None, None) => "heading",
    };
    let onto = |mut way: Phrase| {
        let values =
            [("form", form.into()), ("road", title.clone().unwrap_or_default().into()), ("heading", (&heading).into())];
        way.values.extend(values.map(|(name, value)| (name.into(), value)));
        way
    };
    let by_the_signs =
        |way| signposted.iter().fold(onto(way), |way, places| phrase!("towards", way = way, places = places));
    match leg.manoeuvre {
        Manoeuvre::LeaveDepot => onto(phrase!("leave-depot", depot = depot)),
        Manoeuvre::Continue if stays || title.is_none() => {
            let way = onto(phrase!("continue"));
            landmark::at_place(stages, arc, leg.road, &way).unwrap_or(way)
        }
        Manoeuvre::Continue => by_the_signs(phrase!("continue")),
        Manoeuvre::Keep(side) => by_the_signs(phrase!("keep", side = word(side))),
        Manoeuvre::Exit(side) => by_the_signs(match stages.map.exit_numbers.get(&start.node).or(label.exit.as_ref()) {
            Some(number) => phrase!("numbered-exit", number = number, side = word(side)),
            None => phrase!("exit", side = word(side)),
        }),
        Manoeuvre::Turn(side) => by_the_signs(phrase!("turn", side = word(side))),
        Manoeuvre::TurnSharp(side) => by_the_signs(phrase!("turn", side = phrase!("sharp", side = word(side)))),
        Manoeuvre::TurnRound => {
            let way = onto(phrase!("turn-round"));
            landmark::at_place(stages, arc, leg.road, &way).unwrap_or(phrase!("at-end-of-stretch", way = way))
        }
        Manoeuvre::CrossMedian => onto(phrase!("cross-median")),
        Manoeuvre::EnterRoundabout if leg.circles(network) => phrase!("circle-roundabout"),
        Manoeuvre::EnterRoundabout => phrase!("enter-roundabout"),
        Manoeuvre::LeaveRoundabout => onto(phrase!("leave-roundabout")),
        Manoeuvre::MiniRoundabout(angle) => onto(phrase!("mini-roundabout", direction = direction(angle))),
        Manoeuvre::CrossRoundabout { angle, exit } => {
            onto(phrase!("roundabout", direction = direction(angle), exit = phrase!("ordinal", n = exit)))
        }
    }
}

fn direction(angle: f64) -> Phrase {
    match angle.abs() {
        ..45.0 => phrase!("straight-ahead"),
        ..150.0 => word(Side::of(angle)),
        _ => phrase!("back"),
    }
}

fn word(side: Side) -> Phrase {
    match side {
        Side::Left => phrase!("left"),
        Side::Right => phrase!("right"),
    }
}

pub fn arrow(manoeuvre: Manoeuvre) -> char {
    match manoeuvre {
        Manoeuvre::LeaveDepot | Manoeuvre::Continue => '↑',
        Manoeuvre::Keep(Side::Left) | Manoeuvre::Exit(Side::Left) => '↖',
        Manoeuvre::Keep(Side::Right) | Manoeuvre::Exit(Side::Right) => '↗',
        Manoeuvre::Turn(Side::Left) => '←',
        Manoeuvre::Turn(Side::Right) => '→',
        Manoeuvre::TurnSharp(Side::Left) => '↙',
        Manoeuvre::TurnSharp(Side::Right) => '↘',
        Manoeuvre::TurnRound | Manoeuvre::CrossMedian => '↶',
        Manoeuvre::EnterRoundabout
        | Manoeuvre::LeaveRoundabout
        | Manoeuvre::MiniRoundabout(_)
        | Manoeuvre::CrossRoundabout { .. } => '○',
    }
}

/// For a manoeuvre in the middle of a small junction, where there is no time to read a name.
pub fn briefly(manoeuvre: Manoeuvre) -> Option<Phrase> {
    match manoeuvre {
        Manoeuvre::LeaveDepot | Manoeuvre::Continue | Manoeuvre::EnterRoundabout => None,
        Manoeuvre::Keep(side) | Manoeuvre::Exit(side) => Some(phrase!("brief-keep", side = word(side))),
        Manoeuvre::Turn(side) | Manoeuvre::TurnSharp(side) => Some(word(side)),
        Manoeuvre::TurnRound | Manoeuvre::CrossMedian => Some(phrase!("brief-turn-round")),
        Manoeuvre::LeaveRoundabout => Some(phrase!("brief-leave-roundabout")),
        Manoeuvre::MiniRoundabout(angle) | Manoeuvre::CrossRoundabout { angle, .. } => {
            Some(phrase!("brief-roundabout", direction = direction(angle)))
        }
    }
}

/// Which lane a leg treats, where its road has several passes.
pub fn lane(stages: Stages, leg: &Leg) -> Option<Phrase> {
    let has_lanes = leg.steps.iter().any(|step| step.treats() && stages.network.driving(step.arc).passes > 1);
    match leg.pass()? {
        1 => has_lanes.then(|| phrase!("kerb-lane")),
        pass => Some(phrase!("outer-lane", ordinal = phrase!("ordinal", n = u32::from(pass)))),
    }
}
