//! What OSM's tags mean for a lorry.

mod access;
mod conditions;
mod keys;
mod limits;
mod pace;
mod unread;

use keys::Form;
pub use keys::{Key, Tags, Topic};
pub use limits::dimension_of;
pub use unread::is_understood;

use super::{NodeTraits, RestrictionKind, RoadTraits, WinterService};
use crate::input::source::Milestone;
use crate::model::text::decimal;
use crate::model::units::{MILE, Metres, Position};
use crate::model::{Limits, Village};

/// The classes that are built for cars. Paths and building sites often carry a road's name or number too.
pub fn is_road_class(class: &str) -> bool {
    let main = class.strip_suffix("_link").unwrap_or(class);
    matches!(main, "motorway" | "trunk" | "primary" | "secondary" | "tertiary")
        || [
            "unclassified",
            "residential",
            "living_street",
            "service",
            "track",
            "road",
            "pedestrian",
            "busway",
            "escape",
            "raceway",
        ]
        .contains(&class)
}

pub fn is_class(class: &str) -> bool {
    is_road_class(class)
        || ["footway", "path", "cycleway", "bridleway", "steps", "construction", "proposed"].contains(&class)
}

pub fn road_traits(tags: &Tags) -> RoadTraits {
    let (unread, tags) = (unread::unread(tags), &tags.normalised());
    let class = tags.get(Topic::Highway).unwrap_or_default();
    let text = |key: Key| tags.get(key).map(str::trim).filter(|text| !text.is_empty()).map(String::from);
    let number_of = |topic| text(Key { form: Form::Number, ..Key::from(topic) });
    // A motorway's slip road has the number of its exit for a `ref`.
    let (number, exit) = match class {
        "motorway_link" => (None, number_of(Topic::Junction).or(text(Topic::Ref.into()))),
        _ => (text(Topic::Ref.into()), None),
    };
    let is_slip_road = class.ends_with("_link");
    let signposted = text(Topic::Destination.into()).or(number_of(Topic::Destination));
    let flow = access::flow(tags);
    RoadTraits {
        class: class.to_owned(),
        unread,
        is_area: tags.get(Topic::Area) == Some("yes"),
        number,
        name: text(Topic::Name.into()),
        other_names: other_names(tags),
        signposted: if is_slip_road { signposted } else { None },
        exit,
        roundabout: access::is_roundabout(tags),
        tunnel: tags.affirms(Topic::Tunnel),
        bridge: tags.affirms(Topic::Bridge),
        steep: tags.get(Topic::Incline).is_some_and(is_steep),
        directions: flow.directions,
        reversible: flow.reversible,
        access: [0, 1].map(|direction| access::of_road(tags, direction)),
        limits: [0, 1].map(|direction| limits::read(tags, direction, false)),
        destination_limits: [0, 1].map(|direction| limits::read(tags, direction, true)),
        lanes: [0, 1].map(|direction| pace::lanes(tags, direction, flow.directions)),
        speed_limits: [0, 1].map(|direction| pace::speed_limit(tags, direction)),
        winter_service: match tags.get(Topic::WinterService).or(tags.get(Topic::SnowPlowing)) {
            Some("yes") => Some(WinterService::Yes),
            Some("limited") => Some(WinterService::Limited),
            Some("no") => Some(WinterService::No),
            _ => None,
        },
    }
}

/// A mapper who gives a slope no figure has still found it worth noting.
fn is_steep(incline: &str) -> bool {
    const STEEP_PERCENT: f64 = 8.0;
    let percent = match incline.strip_suffix('°') {
        Some(degrees) => decimal(degrees.trim()).map(|degrees| 100.0 * degrees.to_radians().tan()),
        None => decimal(incline.trim_end_matches('%').trim()),
    };
    percent.map_or(matches!(incline, "up" | "down" | "steep" | "yes"), |percent| percent.abs() >= STEEP_PERCENT)
}

fn other_names(tags: &Tags) -> Vec<String> {
    let mut names = Vec::new();
    for (key, value) in tags.iter() {
        if matches!(key.topic, Topic::Name | Topic::AltName | Topic::OfficialName) {
            names.push(value);
            // Two languages stand in one name as `A / B`.
            names.extend(value.split([';', '/']));
        }
    }
    let mut names: Vec<_> = names.into_iter().map(str::trim).collect();
    names.retain(|&name| !name.is_empty() && Some(name) != tags.get(Topic::Name));
    names.sort_unstable();
    names.dedup();
    names.into_iter().map(String::from).collect()
}

/// `None` for a node that makes no difference to a vehicle.
pub fn node_traits(tags: &Tags) -> Option<NodeTraits> {
    let (unread, tags) = (unread::unread(tags), &tags.normalised());
    let kind = tags.get(Topic::Highway).unwrap_or_default();
    let traits = NodeTraits {
        unread,
        barrier: access::stops_vehicle(tags),
        restricted: access::restricts_road(tags),
        limits: limits::of_node(tags, false),
        destination_limits: limits::of_node(tags, true),
        turning_place: matches!(kind, "turning_circle" | "turning_loop" | "mini_roundabout"),
        mini_roundabout: kind == "mini_roundabout",
        exit: if kind == "motorway_junction" { tags.get(Topic::Ref).map(String::from) } else { None },
    };
    let has_limit = traits.limits != Limits::NONE;
    (traits.barrier || traits.restricted || has_limit || traits.turning_place || traits.exit.is_some())
        .then_some(traits)
}

/// What a turn restriction demands of a lorry. A plan runs at any hour, so a condition lifts nothing.
///
/// An error holds a value that is not understood.
pub fn restriction_kinds(tags: &Tags) -> Result<Vec<RestrictionKind>, String> {
    let tags = &tags.normalised();
    if tags.list(Topic::Except).any(|traffic| matches!(traffic, "hgv" | "motor_vehicle" | "motorcar" | "vehicle")) {
        return Ok(Vec::new());
    }
    let value = |form| tags.binding(Topic::Restriction, form, 0).map(|(_, value)| value);
    let conditional = conditions::clauses(value(Form::Conditional).unwrap_or_default()).map(|clause| clause.value);
    let (mut kinds, mut unread) = (Vec::new(), None);
    for value in value(Form::Plain).into_iter().chain(conditional) {
        match value.split(['_', ' ']).next() {
            _ if value.ends_with("on_red") || matches!(value, "none" | "give_way" | "stop") => {}
            Some("no") => kinds.push(RestrictionKind::No),
            Some("only") => kinds.push(RestrictionKind::Only),
            _ => unread = Some(value.to_owned()),
        }
    }
    kinds.sort_unstable();
    kinds.dedup();
    unread.filter(|_| kinds.is_empty()).map_or(Ok(kinds), Err)
}

pub fn milestone(tags: &Tags, position: Position) -> Option<Milestone> {
    let text = tags.get(Topic::Distance).or(tags.get(Topic::Pk))?.trim();
    let (number, unit) =
        text.strip_suffix("mi").map_or((text.trim_end_matches("km"), Metres(1000.0)), |miles| (miles, MILE));
    let metres = (unit * decimal(number)?).0.round() as i32;
    (tags.get(Topic::Highway)? == "milestone").then(|| Milestone {
        number: tags.get(Topic::Ref).map(String::from),
        metres,
        position,
    })
}

pub fn village(tags: &Tags, position: Position) -> Option<Village> {
    let is_settlement = matches!(tags.get(Topic::Place)?, "city" | "town" | "suburb" | "village" | "hamlet");
    let name = tags.get(Topic::Name)?.trim();
    (is_settlement && !name.is_empty()).then(|| Village { name: name.to_owned(), position })
}
