//! Who may use a road or pass a barrier, and in which direction.

use super::conditions::{clauses, holds_in_winter, is_readable};
use super::keys::{Form, Key, Tags, Topic, Traffic, values};
use super::limits;
use crate::input::source::Access;
use crate::model::Dimension;

/// From the most specific.
pub const ACCESS_TOPICS: [Topic; 4] = [Topic::Hgv, Topic::MotorVehicle, Topic::Vehicle, Topic::Access];

pub fn of_road(tags: &Tags, direction: usize) -> Access {
    let by_rule = by_rule(tags, direction).unwrap_or(Access::Open);
    let cars = tags.binding(Topic::Motorcar, Form::Plain, direction).map(|(_, value)| meaning(value));
    let is_unfit = cars.is_some_and(|cars| cars != Access::Open)
        || tags.get(Topic::WinterService) == Some("no")
        || tags.get(Topic::SnowPlowing) == Some("no")
        || tags.iter().any(|(key, value)| may_close(key) && !is_understood(key, value))
        || tags.affirms(Topic::Ford)
        || tags.affirms(Topic::IceRoad);
    if is_closed_in_winter(tags, direction) {
        Access::ClosedInWinter
    } else if is_unfit {
        by_rule.max(Access::Restricted)
    } else {
        by_rule
    }
}

/// What the most specific access tag says, if there is any.
fn by_rule(tags: &Tags, direction: usize) -> Option<Access> {
    let mut said = ACCESS_TOPICS.into_iter().filter_map(|topic| tags.binding(topic, Form::Plain, direction));
    let (key, value) = said.next()?;
    if value == "no" && (key.topic == Topic::Hgv || key.traffic == Traffic::Hgv) {
        // A ban on lorries keeps through traffic out, and is not meant for the road's own plough.
        let others = said.next().map_or(Access::Open, |(_, value)| meaning(value));
        return Some(others.max(Access::Restricted));
    }
    Some(meaning(value))
}

/// Of several values, such as `private;delivery`, the most open counts.
fn meaning(value: &str) -> Access {
    values(value).map(|word| word_meaning(word).unwrap_or(Access::Restricted)).min().unwrap_or(Access::Open)
}

fn word_meaning(word: &str) -> Option<Access> {
    const FOR_SOME: &str = "destination delivery agricultural forestry customers permit psv bus taxi emergency military \
        residents employees disabled discouraged restricted limited local unsuitable variable use_sidepath dismount";
    match word {
        "yes" | "permissive" | "designated" | "official" | "public" | "unknown" => Some(Access::Open),
        "no" | "private" => Some(Access::Private),
        _ => FOR_SOME.split(' ').any(|known| known == word).then_some(Access::Restricted),
    }
}

const OTHER_SEASONS: [&str; 6] = ["spring", "summer", "autumn", "fall", "dry_season", "wet_season"];

pub fn is_access_topic(topic: Topic) -> bool {
    ACCESS_TOPICS.contains(&topic) || topic == Topic::Motorcar
}

/// Whether such a tag can close a road for the winter. If it cannot be read, the road is no short cut.
pub fn may_close(key: Key) -> bool {
    key.topic == Topic::Seasonal || is_access_topic(key.topic) && key.form == Form::Conditional
}

/// Of an access tag or `seasonal`.
pub fn is_understood(key: Key, value: &str) -> bool {
    let is_season = |word| OTHER_SEASONS.contains(&word) || matches!(word, "winter" | "yes" | "no");
    match key.form {
        _ if key.topic == Topic::Seasonal => values(value).all(is_season),
        Form::Conditional => {
            value.contains('@') && clauses(value).all(|clause| !clause.closes() || is_readable(clause.condition))
        }
        _ => values(value).all(|word| word_meaning(word).is_some()),
    }
}

fn is_closed_in_winter(tags: &Tags, direction: usize) -> bool {
    let mut seasons = tags.list(Topic::Seasonal);
    if seasons.clone().any(|season| OTHER_SEASONS.contains(&season)) && seasons.all(|season| season != "winter") {
        return true;
    }
    let topics = ACCESS_TOPICS.into_iter().chain([Topic::Motorcar]);
    let conditionals = topics.filter_map(|topic| tags.binding(topic, Form::Conditional, direction));
    let mut clauses = conditionals.flat_map(|(_, value)| clauses(value));
    clauses.any(|clause| clause.closes() && holds_in_winter(clause.condition))
}

/// Whether a node stops a vehicle, whatever its size.
pub fn stops_vehicle(tags: &Tags) -> bool {
    if !tags.affirms(Topic::Barrier) {
        return false;
    }
    // A node has no direction of its own, so a tag for either one counts.
    let access = by_rule(tags, 0).max(by_rule(tags, 1));
    if tags.get(Topic::Locked) == Some("yes") || is_closed_in_winter(tags, 0) || access == Some(Access::Private) {
        return true;
    }
    let says_who_may_pass = access.is_some() && tags.get(Topic::Hgv) != Some("no");
    !says_who_may_pass && !lets_lorries_through(tags)
}

fn lets_lorries_through(tags: &Tags) -> bool {
    /// A bar below this is there to keep lorries out.
    const LOWEST_LORRY_M: f64 = 3.0;
    match tags.get(Topic::Barrier).unwrap_or_default() {
        "gate" | "lift_gate" | "swing_gate" | "sliding_gate" | "sliding_beam" | "bump_gate" | "hampshire_gate"
        | "toll_booth" | "cattle_grid" | "border_control" | "checkpoint" | "entrance" | "sally_port" | "arch"
        | "coupure" => true,
        "kerb" => {
            matches!(tags.get(Topic::Kerb), Some("lowered" | "flush" | "no"))
                || tags.get(Topic::Highway) == Some("crossing")
        }
        "height_restrictor" => {
            (LOWEST_LORRY_M..f64::INFINITY).contains(&limits::of_node(tags, false).get(Dimension::Height))
        }
        _ => false,
    }
}

/// Whether a node makes its road unfit for through traffic.
pub fn restricts_road(tags: &Tags) -> bool {
    tags.affirms(Topic::Ford) || tags.affirms(Topic::Barrier) && by_rule(tags, 0) == Some(Access::Restricted)
}

pub fn is_roundabout(tags: &Tags) -> bool {
    matches!(tags.get(Topic::Junction), Some("roundabout" | "circular"))
}

/// Which way the traffic runs.
pub struct Flow {
    pub directions: [bool; 2],
    pub reversible: bool,
}

pub fn directions(one_way: &str) -> Option<[bool; 2]> {
    match one_way {
        "yes" | "true" | "1" => Some([true, false]),
        "-1" | "reverse" => Some([false, true]),
        "no" | "false" | "0" | "alternating" | "reversible" => Some([true, true]),
        _ => None,
    }
}

pub fn flow(tags: &Tags) -> Flow {
    let value = tags.binding(Topic::Oneway, Form::Plain, 0).map(|(_, value)| value);
    let is_one_way_by_kind = is_roundabout(tags) || tags.get(Topic::Highway) == Some("motorway");
    Flow {
        directions: value.and_then(directions).unwrap_or([true, !is_one_way_by_kind]),
        reversible: value == Some("reversible"),
    }
}
