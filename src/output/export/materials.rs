//! The material that one round takes, and where it is loaded.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::Outcome;
use super::text::round;
use crate::model::units::Tonnes;

/// What one depot gives out of one material, so that every pass over every road is made once.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Material {
    /// The depot's name.
    pub depot: String,
    /// The method's name.
    pub method: String,
    /// Its weight.
    pub tonnes: f64,
    /// Where the method has a `cost_per_tonne`.
    pub cost: Option<f64>,
}

/// Only methods with a rate have any. A cycle may treat an urgent road several times, and the first counts.
pub fn materials(outcome: &Outcome) -> Vec<Material> {
    let Outcome { config, map, network, plan, .. } = outcome;
    let (mut made, mut totals) = (FxHashSet::default(), BTreeMap::<_, Tonnes>::new());
    for step in plan.vehicles.iter().flat_map(|vehicle| &vehicle.steps).filter(|step| step.treats()) {
        let road = step.arc.road();
        let lane = if network.roads[road].directions_needed() == 1 { road.forward() } else { step.arc };
        if let Some(tonnes) = outcome.stages().material(step).filter(|_| made.insert((lane, step.pass))) {
            *totals.entry((step.from_depot, step.method)).or_default() += tonnes;
        }
    }
    let material = |((depot, method), Tonnes(tonnes))| Material {
        depot: map.depots[depot].name.clone(),
        method: config.methods[method].name.clone(),
        tonnes: round(tonnes, 3),
        cost: config.methods[method].cost_per_tonne.map(|price| round(price * tonnes, 2)),
    };
    totals.into_iter().map(material).collect()
}
