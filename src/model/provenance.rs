//! What a plan was made from, and how.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Record;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Provenance {
    /// The version of plowplan.
    pub version: String,
    pub command: Option<Origin>,
    /// The same for plans whose routes are the same.
    pub plan_id: String,
    /// The day, in UTC, on which these routes were first published.
    pub plan_date: String,
    /// It is the first of its line: fresh, or made from an import or from another level's plan.
    pub is_first: bool,
    pub level: Option<String>,
    /// The day whose closures hold, where the run was given one.
    pub date: Option<String>,
    pub inputs: Vec<InputFile>,
    /// When the extract was taken, where it says so.
    pub extract_date: Option<String>,
    pub seed: u64,
    pub effort: String,
    pub time_limit_seconds: Option<f64>,
    /// The stages in the order in which they ran.
    pub stages: Vec<StageTime>,
}

/// The command that made a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    Plan,
    WhatIf,
    Import,
}

impl Provenance {
    /// A night that changes no route leaves the date on the sheets as it was, and so does a return to the approved plan.
    pub fn stamp<'p>(&mut self, record: &Record, earlier: impl IntoIterator<Item = &'p Self>) {
        let mut digest = Sha256::new();
        for vehicle in &record.vehicles {
            digest.update(format!("{:?}", [&vehicle.name, &vehicle.depot]));
            for step in &vehicle.steps {
                digest.update([step.shift as u8, step.trip as u8, step.pass.unwrap_or(0)]);
                for position in &step.line {
                    digest.update([position.lon_e7.to_le_bytes(), position.lat_e7.to_le_bytes()].as_flattened());
                }
            }
        }
        self.plan_id = digest.finalize()[..3].iter().map(|byte| format!("{byte:02X}")).collect();
        self.plan_date = match earlier.into_iter().find(|earlier| earlier.plan_id == self.plan_id) {
            Some(earlier) => earlier.plan_date.clone(),
            None => jiff::Timestamp::now().strftime("%Y-%m-%d").to_string(),
        };
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct InputFile {
    /// The file's name, without its folder.
    pub file: String,
    pub sha256: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StageTime {
    pub stage: String,
    pub seconds: f64,
}
