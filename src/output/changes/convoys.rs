//! What has become of each convoy.

use std::collections::BTreeSet;

use crate::model::Record;

pub fn fates(old: &Record, new: &Record) -> Vec<String> {
    let kept = new.convoys();
    let fate = |(name, members): (&str, Vec<usize>)| {
        let is_member = |name: &String| members.iter().any(|&member| old.vehicles[member].name == *name);
        let working = new.vehicles.iter().filter(|vehicle| is_member(&vehicle.name));
        let now = BTreeSet::from_iter(working.map(|vehicle| match &vehicle.convoy {
            Some(convoy) => format!("as {convoy}"),
            None => format!("with {} alone", vehicle.name),
        }));
        match now.is_empty() {
            true => format!("The convoy {name} no longer works."),
            false => format!("The convoy {name} goes on {}.", Vec::from_iter(now).join(", and ")),
        }
    };
    old.convoys().into_iter().filter(|(name, _)| !kept.contains_key(name)).map(fate).collect()
}
