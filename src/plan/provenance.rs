//! What a plan was made from, and how.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Provenance {
    /// The version of plowplan.
    pub version: String,
    pub inputs: Vec<InputFile>,
    /// When the extract was taken, where it says so.
    pub extract_date: Option<String>,
    pub seed: u64,
    pub effort: String,
    pub time_limit_seconds: Option<f64>,
    /// The stages in the order in which they ran.
    pub stages: Vec<StageTime>,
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
