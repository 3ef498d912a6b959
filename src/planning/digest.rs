//! A digest of what the steps of a published plan do not show, by which the next run tells whether it changed.

use std::fmt::Display;

use sha2::{Digest, Sha256};

use super::Planner;
use crate::plan::Record;
use crate::solver::ByMethod;
use crate::solver::workload::{TaskId, Workload};

impl Planner<'_> {
    /// The digests of the rules and of the tasks left out, joined by a hyphen.
    pub(super) fn rules_hash(&self, workloads: &ByMethod<Workload>, left_out: &ByMethod<Vec<TaskId>>) -> String {
        format!("{}-{}", self.rules_digest(), self.left_out_digest(workloads, left_out))
    }

    /// Changes with every rule and depot that could let a smaller fleet do the same roads.
    pub(super) fn rules_digest(&self) -> String {
        let config = self.config;
        let mut lines = config.rule_settings.clone();
        lines.extend(self.map.depots.iter().map(|depot| {
            let stocks = spaced(config.methods.ids().map(|method| depot.methods.contains(&method)));
            let (place, room) = (spaced([depot.position.lon_e7, depot.position.lat_e7]), spaced(depot.max_vehicles));
            format!("{} {place} {stocks} {room}", depot.name)
        }));
        format!("{}{}", Record::DIGEST_OF_CONFIG, digest(&lines))
    }

    /// Changes with the duty of any road that a vehicle could serve and none does.
    pub(super) fn left_out_digest(&self, workloads: &ByMethod<Workload>, left_out: &ByMethod<Vec<TaskId>>) -> String {
        let roads = super::roads_of(workloads, left_out).map(|road| &self.network.roads[road]);
        let mut lines: Vec<_> = roads
            .filter_map(|road| road.duty)
            .map(|duty| {
                spaced(
                    [duty.priority.0, duty.method.0, duty.either.into()]
                        .into_iter()
                        .chain(duty.depot.map(|depot| depot.0)),
                )
            })
            .collect();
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
