//! The words of a sheet.

use super::junction::{Manoeuvre, Side};
use super::landmark;
use super::legs::Leg;
use crate::output::export::outcome::Stages;
use crate::output::export::text::{compass, ordinal};

/// What a driver calls the work. Methods may have any name, so an unknown one simply treats.
pub fn verb(method: &str) -> &'static str {
    match method.to_lowercase().as_str() {
        "chemical" | "salt" => "salt",
        "inert" | "grit" => "grit",
        "sand" => "sand",
        "plow" | "plough" => "plough",
        _ => "treat",
    }
}

pub fn way(stages: Stages, depot: &str, previous: Option<&Leg>, leg: &Leg) -> String {
    let (network, arc) = (stages.network, leg.steps[0].arc);
    let (start, label) = (&network.vertices[network.start(arc)], stages.label(arc.road()));
    let heading = compass(start.position, stages.network.glance(arc));
    let stays = previous.is_some_and(|previous| previous.road.shared_with(leg.road).is_some());
    let road = |word: &str| leg.road.title().map(|title| format!(" {word} {title}")).unwrap_or_default();
    let towards = label.signposted.as_ref().map(|places| format!(" towards {}", places.replace(';', ", ")));
    let onto = match (leg.road.title(), towards) {
        (None, None) => format!(" heading {heading}"),
        (_, towards) => road(if stays { "to stay on" } else { "onto" }) + towards.as_deref().unwrap_or_default(),
    };
    let at = |otherwise: &str| {
        landmark::place(stages, arc, leg.road).map_or(otherwise.to_owned(), |place| format!(" at {place}"))
    };
    match leg.manoeuvre {
        Manoeuvre::LeaveDepot => format!("leave {depot} heading {heading}{}", road("on")),
        Manoeuvre::Continue if stays || leg.road.title().is_none() => format!("continue{}{}", road("on"), at("")),
        Manoeuvre::Continue => format!("continue{onto}"),
        Manoeuvre::Keep(side) => format!("keep {}{onto}", word(side)),
        Manoeuvre::Exit(side) => match stages.map.exit_numbers.get(&start.node).or(label.exit.as_ref()) {
            Some(number) => format!("take exit {number} to the {}{onto}", word(side)),
            None => format!("take the exit to the {}{onto}", word(side)),
        },
        Manoeuvre::Turn(side) => format!("turn {}{onto}", word(side)),
        Manoeuvre::TurnSharp(side) => format!("turn sharp {}{onto}", word(side)),
        Manoeuvre::TurnRound => {
            format!("turn round{}{}", road(if stays { "on" } else { "onto" }), at(" where your stretch ends"))
        }
        Manoeuvre::CrossMedian => format!("turn round through the median{}", road(if stays { "on" } else { "onto" })),
        Manoeuvre::EnterRoundabout if leg.circles(network) => "go all round the roundabout".to_owned(),
        Manoeuvre::EnterRoundabout => "enter the roundabout".to_owned(),
        Manoeuvre::LeaveRoundabout => format!("leave the roundabout heading {heading}{}", road("on")),
        Manoeuvre::MiniRoundabout(angle) => format!("at the mini-roundabout go {}{}", direction(angle), road("onto")),
        Manoeuvre::CrossRoundabout { angle, exit } => {
            format!("at the roundabout go {} ({} exit){}", direction(angle), ordinal(exit), road("onto"))
        }
    }
}

fn direction(angle: f64) -> &'static str {
    match angle.abs() {
        ..45.0 => "straight ahead",
        ..150.0 => word(Side::of(angle)),
        _ => "back",
    }
}

fn word(side: Side) -> &'static str {
    match side {
        Side::Left => "left",
        Side::Right => "right",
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
pub fn briefly(manoeuvre: Manoeuvre) -> Option<String> {
    match manoeuvre {
        Manoeuvre::LeaveDepot | Manoeuvre::Continue | Manoeuvre::EnterRoundabout => None,
        Manoeuvre::Keep(side) | Manoeuvre::Exit(side) => Some(format!("keep {}", word(side))),
        Manoeuvre::Turn(side) | Manoeuvre::TurnSharp(side) => Some(word(side).to_owned()),
        Manoeuvre::TurnRound | Manoeuvre::CrossMedian => Some("turn round".to_owned()),
        Manoeuvre::LeaveRoundabout => Some("leave the roundabout".to_owned()),
        Manoeuvre::MiniRoundabout(angle) | Manoeuvre::CrossRoundabout { angle, .. } => {
            Some(format!("{} at the roundabout", direction(angle)))
        }
    }
}

/// Which lane a leg treats, where its road has several passes.
pub fn lane(stages: Stages, leg: &Leg) -> Option<String> {
    let has_lanes = leg.steps.iter().any(|step| step.treats() && stages.network.driving(step.arc).passes > 1);
    match leg.pass()? {
        1 => has_lanes.then(|| "the kerb lane".to_owned()),
        pass => Some(format!("the {} lane from the kerb", ordinal(pass.into()))),
    }
}
