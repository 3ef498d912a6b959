//! Which values of a tag mean something, and how a road is taken where one does not.

use super::conditions::clauses;
use super::keys::{Form, Key, Tags, Topic, values};
use super::{access, limits, pace};
use crate::input::source::Unread;

/// `tags` are as the map spells them.
pub fn unread(tags: &Tags) -> Vec<Unread> {
    let unread = |(key, value): (Key, &str)| {
        let consequence = consequence(key, &value.trim().to_lowercase())?;
        Some(Unread { tag: key.topic.name(), value: value.to_owned(), consequence })
    };
    tags.iter().filter_map(unread).collect()
}

/// `value` is in lower case.
pub fn is_understood(key: Key, value: &str) -> bool {
    consequence(key, value).is_none()
}

fn consequence(key: Key, value: &str) -> Option<&'static str> {
    let is_plain = key.form == Form::Plain;
    let (is_understood, consequence) = match key.topic {
        topic if let Some(dimension) = limits::dimension_of(topic) => {
            let limits =
                if key.form == Form::Conditional { clauses(value).map(|it| it.value).collect() } else { vec![value] };
            let is_read = !limits.is_empty() && limits.iter().all(|limit| limits::is_understood(limit, dimension));
            (is_read, if limits.is_empty() { "it is ignored" } else { "the road is taken as too small for a truck" })
        }
        topic if access::is_access_topic(topic) || access::may_close(key) => {
            (access::is_understood(key, value), "the road is driven only where it must be")
        }
        Topic::Oneway if is_plain => (access::directions(value).is_some(), "it is ignored"),
        Topic::Lanes if is_plain => {
            (values(value).all(|count| pace::lane_count(count).is_some()), "one lane is assumed")
        }
        Topic::MaxSpeed if is_plain => (pace::is_speed_limit(value), "the config's speed holds"),
        Topic::WinterService | Topic::SnowPlowing if is_plain => {
            (matches!(value, "yes" | "no" | "limited"), "it is ignored")
        }
        _ => return None,
    };
    (!is_understood).then_some(consequence)
}
