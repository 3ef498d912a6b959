//! Which roads have changed their duty, access or direction since a plan was made.

use std::collections::BTreeMap;

use crate::model::language::{Phrase, phrase};
use crate::model::units::Metres;
use crate::model::{Hop, RoadState, RoadStates};

/// A road that is redrawn seems to go and to come. It has changed only if its length has, by more than this.
const REDRAWN: Metres = Metres(30.0);

#[derive(Clone, Debug, PartialEq)]
pub struct RoadChange {
    /// What people call the road.
    pub road: Phrase,
    /// What follows its name in a sentence.
    pub what: Phrase,
    /// A drive over it may have become illegal.
    pub hinders: bool,
    pub length: Metres,
    /// Each with its lesser end first.
    pub hops: Vec<Hop>,
}

impl RoadChange {
    pub fn sentence(&self) -> Phrase {
        phrase!("change", length = self.length, road = &self.road, what = &self.what)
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
            None if let Some(duty) = &was.duty => redrawn.entry((&was.road, duty)).or_default()[0].push(hop),
            None => {}
        }
    }
    for (hop, is) in new.iter() {
        if let Some(duty) = is.duty.as_ref().filter(|_| old.at(hop).is_none()) {
            redrawn.entry((&is.road, duty)).or_default()[1].push(hop);
        }
    }
    let length = |hops: &[Hop]| hops.iter().map(|&(from, to)| from.distance(to)).sum::<Metres>();
    let change = |((road, what, hinders), hops): ((&Phrase, _, _), Vec<Hop>)| RoadChange {
        road: road.clone(),
        what,
        hinders,
        length: length(&hops),
        hops,
    };
    let mut changes = Vec::from_iter(changed.into_iter().map(change));
    for ((road, duty), [gone, come]) in redrawn {
        let (net, what, hops) = match length(&come) - length(&gone) {
            gain if gain.0 > 0.0 => (gain, phrase!("change-maintained", duty = duty), come),
            gain => (gain * -1.0, phrase!("change-gone"), gone),
        };
        changes.extend((net > REDRAWN).then(|| RoadChange { length: net, ..change(((road, what, false), hops)) }));
    }
    changes.sort_by(|a, b| b.length.0.total_cmp(&a.length.0));
    changes
}

fn hinders(was: &RoadState, is: &RoadState) -> bool {
    let loses_a_direction = was.flows.zip(is.flows).is_some_and(|(was, is)| was[0] && !is[0] || was[1] && !is[1]);
    loses_a_direction || is.hindrance.is_some() && is.hindrance != was.hindrance
}

/// A new name alone is no change.
fn describe(was: &RoadState, is: &RoadState) -> Option<Phrase> {
    let mut parts = Vec::new();
    if was.hindrance != is.hindrance {
        parts.push(is.hindrance.as_ref().map_or(phrase!("change-open"), |why| phrase!("change-hindered", why = why)));
    }
    match (&was.duty, &is.duty) {
        (Some(was), Some(is)) if was != is => parts.push(phrase!("change-duty", was = was, is = is)),
        (None, Some(is)) => parts.push(phrase!("change-maintained", duty = is)),
        (Some(_), None) => parts.push(phrase!("change-unmaintained")),
        _ => {}
    }
    if let Some((flowed, flows)) = was.flows.zip(is.flows) {
        if was.tie != is.tie {
            parts.push(is.tie.as_ref().map_or(phrase!("change-untied"), |to| phrase!("change-tied", to = to)));
        }
        match (flowed, flows) {
            _ if flowed == flows => {}
            (_, [true, true]) => parts.push(phrase!("change-two-way")),
            ([true, true], _) => parts.push(phrase!("change-one-way")),
            _ => parts.push(phrase!("change-reversed")),
        }
        if parts.is_empty() && was.details != is.details {
            parts.push(phrase!("change-details"));
        }
    }
    parts.into_iter().reduce(|first, second| phrase!("change-both", first = first, second = second))
}
