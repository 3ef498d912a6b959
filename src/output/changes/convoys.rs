//! What has become of each convoy.

use std::collections::BTreeSet;

use crate::model::Record;
use crate::model::language::{Phrase, phrase};

pub fn fates(old: &Record, new: &Record) -> Vec<Phrase> {
    let kept = new.convoys();
    let fate = |(name, members): (&str, Vec<usize>)| {
        let is_member = |name: &String| members.iter().any(|&member| old.vehicles[member].name == *name);
        let working = new.vehicles.iter().filter(|vehicle| is_member(&vehicle.name));
        let now = BTreeSet::from_iter(working.map(|vehicle| match &vehicle.convoy {
            Some(convoy) => phrase!("convoy-as", convoy = convoy),
            None => phrase!("convoy-alone", vehicle = &vehicle.name),
        }));
        match now.is_empty() {
            true => phrase!("convoy-stops", convoy = name),
            false => phrase!("convoy-goes-on", convoy = name, how = Vec::from_iter(now)),
        }
    };
    old.convoys().into_iter().filter(|(name, _)| !kept.contains_key(name)).map(fate).collect()
}
