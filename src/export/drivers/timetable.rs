//! A vehicle's cycle as plain instructions.

use super::junction::{Manoeuvre, Side, branches, glance};
use super::legs::{Leg, legs};
use super::road_name::RoadName;
use crate::export::figures::{length, shifts, trips};
use crate::export::outcome::Stages;
use crate::export::text::{compass, distance};
use crate::ids::ArcId;
use crate::plan::{Step, Vehicle};
use crate::units::{Metres, Position, Seconds};

pub struct Instruction {
    pub shift: u32,
    pub trip: u32,
    /// From 1, through the cycle.
    pub number: usize,
    /// Since the start of the shift.
    pub time: Seconds,
    pub place: Position,
    pub activity: Activity,
    pub arrow: char,
    /// Such as "turn left onto 605".
    pub way: String,
    /// Such as "salt for 7.3 km". Empty in the depot.
    pub work: String,
    pub length: Metres,
    pub treated: Metres,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Load,
    Treat,
    Deadhead,
    Finish,
}

impl Activity {
    pub fn word(self) -> &'static str {
        match self {
            Self::Load => "load",
            Self::Treat => "treat",
            Self::Deadhead => "deadhead",
            Self::Finish => "finish",
        }
    }
}

impl Instruction {
    pub fn sentence(&self) -> String {
        if self.work.is_empty() { self.way.clone() } else { format!("{}, {}", self.way, self.work) }
    }
}

pub fn timetable(stages: Stages, vehicle: &Vehicle) -> Vec<Instruction> {
    let (network, method) = (stages.network, stages.config.method_of(vehicle.kind));
    let depot = &stages.map.depots[vehicle.depot].name;
    let start_of = |step: &Step| network.vertices[network.start(step.arc)].position;
    let mut lines = Vec::new();
    let mut now = Seconds(0.0);
    for shift in shifts(&vehicle.steps) {
        let began = now;
        let in_depot = |trip: &Step, time: Seconds, activity, way| Instruction {
            shift: trip.shift,
            trip: trip.trip,
            number: 0,
            time: time - began,
            place: start_of(&shift[0]),
            activity,
            arrow: '■',
            way,
            work: String::new(),
            length: Metres(0.0),
            treated: Metres(0.0),
        };
        for trip in trips(shift) {
            if method.capacity.is_some() {
                let load = if trip[0].trip == shift[0].trip { "load" } else { "reload" };
                lines.push(in_depot(&trip[0], now, Activity::Load, format!("{load} at {depot}")));
            }
            let mut previous = None;
            for leg in legs(stages, trip) {
                let treated = length(network, leg.steps.iter().filter(|step| step.treats));
                let (first, length) = (&leg.steps[0], length(network, leg.steps));
                let (activity, verb) =
                    if leg.treats() { (Activity::Treat, verb(&method.name)) } else { (Activity::Deadhead, "drive") };
                let way = way(stages, depot, previous.as_ref(), &leg);
                lines.push(Instruction {
                    place: start_of(first),
                    arrow: arrow(leg.manoeuvre),
                    work: format!("{verb} for {}", distance(length)),
                    length,
                    treated,
                    ..in_depot(first, first.start, activity, way)
                });
                previous = Some(leg);
            }
            now = trip[trip.len() - 1].end;
        }
        lines.push(in_depot(&shift[shift.len() - 1], now, Activity::Finish, format!("finish at {depot}")));
    }
    (1..).zip(lines).map(|(number, line)| Instruction { number, ..line }).collect()
}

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

fn way(stages: Stages, depot: &str, previous: Option<&Leg>, leg: &Leg) -> String {
    let (network, arc) = (stages.network, leg.steps[0].arc);
    let (start, label) = (&network.vertices[network.start(arc)], stages.label(arc.road()));
    let heading = compass(start.position, glance(stages, arc));
    let stays = previous.is_some_and(|previous| previous.road.shared_with(leg.road).is_some());
    let road = |word: &str| leg.road.title().map(|title| format!(" {word} {title}")).unwrap_or_default();
    let towards = label.signposted.as_ref().map(|places| format!(" towards {}", places.replace(';', ", ")));
    let onto = match (leg.road.title(), towards) {
        (None, None) => format!(" heading {heading}"),
        (_, towards) => road(if stays { "to stay on" } else { "onto" }) + towards.as_deref().unwrap_or_default(),
    };
    let at =
        |otherwise: &str| landmark(stages, arc, leg.road).map_or(otherwise.to_owned(), |place| format!(" at {place}"));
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

fn ordinal(number: usize) -> String {
    let ending = match number % 10 {
        _ if number % 100 / 10 == 1 => "th",
        1 => "st",
        2 => "nd",
        3 => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

/// How a driver recognises the place where an arc starts.
fn landmark(stages: Stages, arc: ArcId, road: RoadName) -> Option<String> {
    let node = stages.network.vertices[stages.network.start(arc)].node;
    let (place, roads) = (stages.map.nodes[node], branches(stages.map, node).count());
    let names = branches(stages.map, node).map(|branch| RoadName::of(branch.label));
    let other_road = names.filter(|name| name.shared_with(road).is_none()).find_map(RoadName::title);
    match other_road {
        _ if place.barrier => Some("the barrier".to_owned()),
        _ if place.mini_roundabout => Some("the mini-roundabout".to_owned()),
        Some(title) if roads > 2 => Some(format!("the junction with {title}")),
        Some(title) => Some(format!("the start of {title}")),
        None if roads == 1 => Some("the end".to_owned()),
        None if place.turning_place => Some("the turning place".to_owned()),
        None => (roads > 2).then(|| "the junction".to_owned()),
    }
}

fn word(side: Side) -> &'static str {
    match side {
        Side::Left => "left",
        Side::Right => "right",
    }
}

fn arrow(manoeuvre: Manoeuvre) -> char {
    match manoeuvre {
        Manoeuvre::LeaveDepot | Manoeuvre::Continue => '↑',
        Manoeuvre::Keep(Side::Left) | Manoeuvre::Exit(Side::Left) => '↖',
        Manoeuvre::Keep(Side::Right) | Manoeuvre::Exit(Side::Right) => '↗',
        Manoeuvre::Turn(Side::Left) => '←',
        Manoeuvre::Turn(Side::Right) => '→',
        Manoeuvre::TurnSharp(Side::Left) => '↙',
        Manoeuvre::TurnSharp(Side::Right) => '↘',
        Manoeuvre::TurnRound => '↶',
        Manoeuvre::EnterRoundabout
        | Manoeuvre::LeaveRoundabout
        | Manoeuvre::MiniRoundabout(_)
        | Manoeuvre::CrossRoundabout { .. } => '○',
    }
}
