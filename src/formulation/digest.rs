//! A digest of what the steps of a published plan do not show, by which the next run tells whether it changed.

use std::fmt::Display;

use sha2::{Digest, Sha256};

use super::Formulation;
use crate::input::config::Config;
use crate::model::{Duty, RoadMap, Truck};
use crate::solver::problem::JobId;

/// Changes with every rule, depot and truck that could let a smaller fleet do the same roads.
pub(super) fn rules_digest(config: &Config, map: &RoadMap) -> String {
    let mut lines = config.rule_settings.clone();
    lines.extend(map.depots.iter().map(|depot| {
        let stocks = spaced(config.methods.ids().map(|method| depot.methods.contains(&method)));
        let (place, room) = (spaced([depot.position.lon_e7, depot.position.lat_e7]), spaced(depot.max_vehicles));
        format!("{} {place} {stocks} {room}", depot.name)
    }));
    let listed = map.fleet.trucks.iter().filter_map(|truck| Some((truck, truck.row.as_ref()?)));
    // A truck that a road is tied to has an entry of its own, which is no change to the fleet.
    let mut rows: Vec<_> = listed
        .filter(|(truck, row)| truck.name.as_ref().is_none_or(|name| *name == row.name))
        .map(|(truck, row)| {
            let Truck { depot, methods, load, max_speed, shift, size, cost, .. } = truck;
            let is_available = map.fleet.available().any(|(_, other)| other.row == truck.row);
            format!("{} {:?}", row.name, (row.count, is_available, depot, methods, load, max_speed, shift, size, cost))
        })
        .collect();
    lines.append(&mut rows);
    digest(&lines)
}

impl Formulation<'_> {
    /// The digests of the rules and of the jobs left out, joined by a hyphen.
    pub(super) fn rules_hash(&self, left_out: &[JobId]) -> String {
        format!("{}-{}", rules_digest(self.config, self.map), self.left_out_digest(left_out))
    }

    /// Changes with the duty of any road that a vehicle could serve and none does.
    pub(super) fn left_out_digest(&self, left_out: &[JobId]) -> String {
        let line = |duty: Duty| {
            let tie = duty.depot.map(|depot| depot.0);
            spaced(
                [duty.priority.0, duty.method.0, duty.either.into()]
                    .into_iter()
                    .chain(tie)
                    .chain(duty.vehicle.map(|truck| truck.0)),
            )
        };
        let mut lines: Vec<_> =
            self.roads_of(left_out).filter_map(|road| self.network.roads[road].duty).map(line).collect();
        lines.sort();
        digest(&lines)
    }
}

fn spaced(words: impl IntoIterator<Item: Display>) -> String {
    words.into_iter().map(|word| word.to_string()).collect::<Vec<_>>().join(" ")
}

fn digest(lines: &[String]) -> String {
    Sha256::digest(lines.join("\n"))[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}
