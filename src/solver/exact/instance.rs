//! The paper's model of a road network, as it is written in JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, de};
use serde_json::Value;

/// The most that all edges together may measure, which keeps every sum within 64 bits.
pub(super) const MOST_TOTAL_LENGTH: u64 = 1 << 50;

/// A road network with its external parameters (Definitions 2 and 10), in whole units of length.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Instance {
    /// The roads, all of which are maintained. The order round a vertex is the order of its edges here.
    pub edges: Vec<Edge>,
    /// Where vehicles may be based.
    pub depots: Vec<Depot>,
    /// The paper's L: the longest route.
    pub max_length: u64,
    /// The paper's cL: the most that is driven between two visits to the vehicle's own depot.
    pub max_trip: Option<u64>,
    /// For a priority, the paper's t·L: the most that is driven from the start of a vehicle's first drive over a
    /// direction to the start of the next, then from the second, and so on round the cycle. The last one repeats.
    #[serde(default, deserialize_with = "gaps")]
    pub max_gap: BTreeMap<String, Vec<u64>>,
    /// A test's known answer, which the solver ignores.
    pub expected: Option<Value>,
}

/// A two-way road.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Edge {
    /// The name of one end.
    #[serde(deserialize_with = "name")]
    pub from: String,
    /// The name of the other end.
    #[serde(deserialize_with = "name")]
    pub to: String,
    /// Its length.
    pub length: u64,
    /// Its key in `max_gap`. A priority that is not there has no limit.
    #[serde(default, deserialize_with = "name")]
    pub priority: String,
    /// The material that it needs.
    pub method: String,
    /// The paper's f: the most drives over each direction by one vehicle.
    pub max_passes: Option<usize>,
}

/// A vertex at which any number of vehicles may be based.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Depot {
    /// The name of the vertex.
    #[serde(deserialize_with = "name")]
    pub at: String,
    /// The methods that it stocks.
    pub materials: Vec<String>,
}

/// Why a question makes no sense.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Invalid {
    /// A depot, or the root of a cutting, is at a vertex that no edge has.
    #[error("no edge ends at the depot {0:?}")]
    StrayDepot(String),
    /// This priority's list of gaps is empty.
    #[error("the list of gaps for priority {0:?} is empty")]
    NoGaps(String),
    /// The lengths add up to more than 2⁵⁰.
    #[error("the lengths add up to more than {MOST_TOTAL_LENGTH}")]
    TooLong,
    /// There are no thieves, or the beads of some colour cannot be shared equally among them.
    #[error("the beads of each colour must divide equally among at least one thief")]
    UnevenNecklace,
}

fn name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    match Value::deserialize(deserializer)? {
        Value::String(text) => Ok(text),
        Value::Number(number) => Ok(number.to_string()),
        other => Err(de::Error::custom(format!("expected a name or a number, found {other}"))),
    }
}

fn gaps<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<String, Vec<u64>>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a gap in whole units, or a list of them")]
    enum Gaps {
        One(u64),
        List(Vec<u64>),
    }
    let listed = |(priority, gaps)| match gaps {
        Gaps::One(gap) => (priority, vec![gap]),
        Gaps::List(gaps) => (priority, gaps),
    };
    Ok(Option::<BTreeMap<String, Gaps>>::deserialize(deserializer)?.into_iter().flatten().map(listed).collect())
}
