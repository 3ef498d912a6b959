//! A digest of what the steps of a published plan do not show, by which the next run tells whether it changed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use sha2::{Digest, Sha256};

use super::Formulation;
use crate::input::config::Config;
use crate::model::{Duty, RoadMap, Truck};
use crate::solver::problem::JobId;

/// Changes with every rule, depot and kind of truck that could let a smaller fleet do the same roads.
fn rules_digest(config: &Config, map: &RoadMap) -> String {
    let mut lines = config.rule_settings.clone();
    lines.extend(map.depots.iter().map(|depot| {
        let stocks = spaced(config.methods.ids().map(|method| depot.methods.contains(&method)));
        format!("{} {} {stocks}", depot.name, spaced([depot.position.lon_e7, depot.position.lat_e7]))
    }));
    // A truck that a road is tied to has an entry of its own, which is no change to the fleet.
    let listed = map.fleet.trucks.iter().filter(|truck| truck.row.is_some());
    let kinds = listed.map(|Truck { depot, methods, load, max_speed, shift, size, cost, .. }| {
        format!("{:?}", (depot, methods, load, max_speed, shift, size, cost))
    });
    lines.extend(kinds.collect::<BTreeSet<_>>());
    digest(&lines)
}

/// Changes with the number of trucks, and the room for them.
fn quotas_digest(map: &RoadMap) -> String {
    let mut counts = BTreeMap::new();
    for (truck, row) in map.fleet.trucks.iter().filter_map(|truck| Some((truck, truck.row.as_ref()?))) {
        let count = counts.entry(&row.name).or_insert(Some(0));
        *count = count.zip(truck.count).map(|(known, more)| known + more);
    }
    let room: Vec<_> = map.depots.iter().map(|depot| depot.max_vehicles).collect();
    digest(&[format!("{:?}", (counts, room, map.fleet.most_vehicles, &map.fleet.withdrawn))])
}

/// How the `rules_hash` of a plan for these inputs begins: the digests of the rules, and of the quotas.
pub fn input_digests(config: &Config, map: &RoadMap) -> [String; 2] {
    [rules_digest(config, map), quotas_digest(map)]
}

impl Formulation<'_> {
    /// The digests of the rules, of the quotas and of the jobs left out.
    pub(super) fn digests(&self, left_out: &[JobId]) -> [String; 3] {
        let [rules, quotas] = input_digests(self.config, self.map);
        [rules, quotas, self.left_out_digest(left_out)]
    }

    /// Changes with the duty of any road that a vehicle could serve and none does.
    fn left_out_digest(&self, left_out: &[JobId]) -> String {
        let line = |duty: Duty| {
            let tie = duty.depot.map(|depot| depot.0);
            spaced(
                [duty.priority.0, duty.method.0, duty.either.into()]
                    .into_iter()
                    .chain(tie)
                    .chain(duty.vehicle.map(|truck| truck.0)),
            )
        };
        // The same roads may be cut into other jobs by the next run.
        let roads: BTreeSet<_> = self.roads_of(left_out).collect();
        let mut lines: Vec<_> = roads.into_iter().filter_map(|road| self.network.roads[road].duty).map(line).collect();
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
