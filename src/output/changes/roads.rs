//! Which roads have changed their duty, access or direction since a plan was made.

use std::collections::BTreeMap;
use std::fmt;

use crate::model::units::Metres;
use crate::model::{Hop, RoadState, RoadStates};

/// A road that is redrawn seems to go and to come. It has changed only if its length has, by more than this.
const REDRAWN: Metres = Metres(30.0);

#[derive(Clone, Debug, PartialEq)]
pub struct RoadChange {
    /// What people call the road.
    pub road: String,
    /// What follows its name in a sentence.
    pub what: String,
    /// A drive over it may have become illegal.
    pub hinders: bool,
    pub length: Metres,
    /// Each with its lesser end first.
    pub hops: Vec<Hop>,
}

impl fmt::Display for RoadChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.2} km of {} {}", self.length.km(), self.road, self.what)
    }
}

/// The longest first.
pub fn road_changes(old: &RoadStates, new: &RoadStates) -> Vec<RoadChange> {
    let (mut changed, mut redrawn) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, [Vec<Hop>; 2]>::new());
    for (hop, was) in old.iter() {
        match new.at(hop) {
            Some(is) => {
                if let Some(what) = describe(was, is) {
                    changed.entry((&is.road, what, hinders(was, is))).or_default().push(hop);
                }
            }
            None => was.duty.iter().for_each(|duty| redrawn.entry((&was.road, duty)).or_default()[0].push(hop)),
        }
    }
    for (hop, is) in new.iter() {
        if let Some(duty) = is.duty.as_ref().filter(|_| old.at(hop).is_none()) {
            redrawn.entry((&is.road, duty)).or_default()[1].push(hop);
        }
    }
    let length = |hops: &[Hop]| hops.iter().map(|&(from, to)| from.distance(to)).sum::<Metres>();
    let change = |((road, what, hinders), hops): ((&String, _, _), Vec<Hop>)| RoadChange {
        road: road.clone(),
        what,
        hinders,
        length: length(&hops),
        hops,
    };
    let mut changes = Vec::from_iter(changed.into_iter().map(change));
    for ((road, duty), [gone, come]) in redrawn {
        let (net, what, hops) = match length(&come) - length(&gone) {
            gain if gain.0 > 0.0 => (gain, newly_maintained(duty), come),
            gain => (gain * -1.0, "is no longer maintained, or no longer in the map".to_owned(), gone),
        };
        changes.extend((net > REDRAWN).then(|| RoadChange { length: net, ..change(((road, what, false), hops)) }));
    }
    changes.sort_by(|a, b| b.length.0.total_cmp(&a.length.0));
    changes
}

fn newly_maintained(duty: &str) -> String {
    format!("is now maintained, at {duty}")
}

fn hinders(was: &RoadState, is: &RoadState) -> bool {
    let loses_a_direction = was.flows.zip(is.flows).is_some_and(|(was, is)| was[0] && !is[0] || was[1] && !is[1]);
    loses_a_direction || is.hindrance.is_some() && is.hindrance != was.hindrance
}

/// A new name alone is no change.
fn describe(was: &RoadState, is: &RoadState) -> Option<String> {
    let mut parts = Vec::new();
    if was.hindrance != is.hindrance {
        parts.push(is.hindrance.as_ref().map_or("is open again".to_owned(), |why| format!("is now {why}")));
    }
    match (&was.duty, &is.duty) {
        (Some(was), Some(is)) if was != is => parts.push(format!("went from {was} to {is}")),
        (None, Some(is)) => parts.push(newly_maintained(is)),
        (Some(_), None) => parts.push("is no longer maintained".to_owned()),
        _ => {}
    }
    if let Some((flowed, flows)) = was.flows.zip(is.flows) {
        if was.tie != is.tie {
            parts.push(is.tie.as_ref().map_or("is no longer tied".to_owned(), |to| format!("is now tied to {to}")));
        }
        match (flowed, flows) {
            _ if flowed == flows => {}
            (_, [true, true]) => parts.push("is now two-way".to_owned()),
            ([true, true], _) => parts.push("is now one-way".to_owned()),
            _ => parts.push("is now one-way in the other direction".to_owned()),
        }
        if parts.is_empty() && was.details != is.details {
            parts.push("has other speeds, passes or turns".to_owned());
        }
    }
    (!parts.is_empty()).then(|| parts.join(", and "))
}
