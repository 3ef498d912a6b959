//! Who drives something else than the approved plan says, and why.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::compare::drives_alike;
use super::roads::{RoadChange, road_changes};
use crate::input::published::Published;
use crate::model::language::{Phrase, phrase};
use crate::model::{Hop, Record, RecordedStep, RecordedVehicle, RoadStates, place};

/// A plan beside the approved one.
#[derive(Clone, Debug)]
pub struct Approval {
    pub plan_id: String,
    pub plan_date: String,
    /// In order of name.
    pub departures: Vec<Departure>,
    /// The vehicles that the last plan had on other routes, and this one has on their approved ones again.
    pub returned: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Departure {
    pub vehicle: String,
    /// Otherwise it has an approved route, and none today.
    pub is_working: bool,
    /// Sentences without their full stops. Never empty.
    pub reasons: Vec<Phrase>,
    /// The segments of its approved route.
    pub approved_hops: FxHashSet<Hop>,
}

impl Approval {
    pub fn of(approved: &Published, earlier: Option<&Record>, record: &Record, roads: &RoadStates) -> Self {
        let groups = Group::all(&approved.record, record);
        let changes = approved.roads.iter().filter(|_| !groups.is_empty()).flat_map(|old| road_changes(old, roads));
        let changes = Vec::from_iter(changes);
        let has_other_rules = approved.record.rules_hash.split('-').next() != record.rules_hash.split('-').next();
        let mut departures = Vec::new();
        for group in &groups {
            for (&name, &[was, is]) in &group.vehicles {
                let own = driven([was, is].into_iter().flatten());
                let mut reasons =
                    Vec::from_iter(changes.iter().filter(|it| it.touches(&own)).map(RoadChange::sentence));
                if is.is_none() {
                    reasons.insert(0, phrase!("why-absent"));
                } else if reasons.is_empty() {
                    reasons.push(group.reason_for(name, has_other_rules));
                }
                departures.push(Departure {
                    vehicle: name.to_owned(),
                    is_working: is.is_some(),
                    reasons,
                    approved_hops: driven(was),
                });
            }
        }
        departures.sort_by(|a, b| a.vehicle.cmp(&b.vehicle));
        let displaced_before = earlier.iter().flat_map(|earlier| differing(&approved.record, earlier));
        let is_back =
            |(name, [was, _]): &(&str, Versions)| was.is_some() && departures.iter().all(|it| it.vehicle != *name);
        Self {
            plan_id: approved.provenance.plan_id.clone(),
            plan_date: approved.provenance.plan_date.clone(),
            returned: displaced_before.filter(is_back).map(|(name, _)| name.to_owned()).collect(),
            departures,
        }
    }
}

/// A vehicle in the approved plan, and in another.
pub type Versions<'a> = [Option<&'a RecordedVehicle>; 2];

/// The vehicles whose routes differ between two plans.
pub fn differing<'a>(approved: &'a Record, other: &'a Record) -> BTreeMap<&'a str, Versions<'a>> {
    let mut vehicles = BTreeMap::<_, Versions>::new();
    for (side, plan) in [approved, other].into_iter().enumerate() {
        for vehicle in &plan.vehicles {
            vehicles.entry(vehicle.name.as_str()).or_default()[side] = Some(vehicle);
        }
    }
    vehicles.retain(|_, [was, is]| !was.zip(*is).is_some_and(|(was, is)| drives_alike(was, is)));
    vehicles
}

/// Vehicles that have exchanged roads, so that they can go back to their approved routes only together.
#[derive(Default)]
pub struct Group<'a> {
    pub vehicles: BTreeMap<&'a str, Versions<'a>>,
}

impl<'a> Group<'a> {
    pub fn all(approved: &'a Record, other: &'a Record) -> Vec<Self> {
        let vehicles = differing(approved, other);
        let (mut sets, mut first_owners) = (UnionFind::new(vehicles.len()), FxHashMap::default());
        for (index, versions) in vehicles.values().enumerate() {
            let steps = versions.iter().flatten().flat_map(|vehicle| &vehicle.steps);
            for hop in steps.filter(|step| step.treats()).flat_map(RecordedStep::hops) {
                sets.union(index, *first_owners.entry(place(hop)).or_insert(index));
            }
        }
        let mut groups = BTreeMap::<_, Self>::new();
        for (index, (name, versions)) in vehicles.into_iter().enumerate() {
            groups.entry(sets.find(index)).or_default().vehicles.insert(name, versions);
        }
        groups.into_values().collect()
    }

    /// Whether one of the changes lies on one of its routes, in either plan.
    pub fn is_touched_by(&self, changes: &[RoadChange]) -> bool {
        let own = driven(self.vehicles.values().flatten().flatten().copied());
        changes.iter().any(|change| change.touches(&own))
    }

    /// Whether some vehicle works in only one of the plans.
    pub fn has_other_vehicles(&self) -> bool {
        self.vehicles.values().flatten().any(Option::is_none)
    }

    /// For a vehicle none of whose own roads has changed.
    fn reason_for(&self, name: &str, has_other_rules: bool) -> Phrase {
        const MOST_NAMES: usize = 4;
        let absent = Vec::from_iter(self.vehicles.iter().filter(|(_, [_, is])| is.is_none()).map(|(name, _)| *name));
        let others = Vec::from_iter(self.vehicles.keys().copied().filter(|other| *other != name));
        match (absent.len(), others.len()) {
            _ if has_other_rules => phrase!("why-rules"),
            (1..=MOST_NAMES, _) => phrase!("why-helps", vehicles = absent.join(", ")),
            (_, 1..=MOST_NAMES) => phrase!("why-exchanged", vehicles = others.join(", ")),
            (_, 0) => phrase!("why-nearby"),
            _ => phrase!("why-neighbours"),
        }
    }
}

fn driven<'a>(vehicles: impl IntoIterator<Item = &'a RecordedVehicle>) -> FxHashSet<Hop> {
    vehicles.into_iter().flat_map(|vehicle| &vehicle.steps).flat_map(RecordedStep::hops).map(place).collect()
}

impl RoadChange {
    pub fn touches(&self, hops: &FxHashSet<Hop>) -> bool {
        self.hops.iter().any(|hop| hops.contains(hop))
    }
}
