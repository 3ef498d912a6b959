//! Numbers the passes so that the kerb comes last: a plough pushes the snow of each lane into the next.
//!
//! Passes over the same arcs differ only in name, so this changes no time and breaks no rule.

use std::collections::BTreeMap;

use crate::model::Vehicle;
use crate::model::ids::{ArcId, RoadId};
use crate::network::{Network, Road};

/// Between vehicles only on a fresh start, or one changed route would alter the sheets of others.
pub fn number_passes(network: &Network, vehicles: &mut [Vehicle], between_vehicles: bool) {
    if between_vehicles {
        // A vehicle can hand over a whole pass, if the other pass has the same directions.
        let kind = |_, arc: ArcId, pass: u8| {
            let has_pass = arc.road().arcs().map(|arc| network.driving(arc).passes >= pass);
            (arc.road(), has_pass)
        };
        renumber(network, vehicles, kind);
    }
    let kind = |vehicle: usize, arc: ArcId, pass: u8| {
        let is_either = network.roads[arc.road()].directions_needed() == 1;
        let group: (RoadId, _) = (arc.road(), if is_either { None } else { Some(arc.direction()) });
        (vehicle, group, is_either && pass > network.driving(arc.reversed()).passes.min(network.driving(arc).passes))
    };
    renumber(network, vehicles, kind);
}

/// Among the passes of each kind, hands out their numbers again from the highest, in order of time.
fn renumber<K: Ord + Copy>(network: &Network, vehicles: &mut [Vehicle], kind: impl Fn(usize, ArcId, u8) -> K) {
    let is_in_turn = |road: &Road| road.passes() > 1 && road.abreast() == 1;
    let mut starts = BTreeMap::<K, BTreeMap<u8, f64>>::new();
    for (index, vehicle) in vehicles.iter().enumerate() {
        for step in vehicle.steps.iter().filter(|step| is_in_turn(&network.roads[step.arc.road()])) {
            if let Some(pass) = step.pass {
                let first = starts.entry(kind(index, step.arc, pass)).or_default().entry(pass).or_insert(step.start.0);
                *first = first.min(step.start.0);
            }
        }
    }
    let mut numbers = BTreeMap::new();
    for (kind, starts) in starts {
        let mut by_time: Vec<_> = starts.keys().copied().collect();
        by_time.sort_by(|a, b| starts[a].total_cmp(&starts[b]));
        numbers.extend(by_time.into_iter().zip(starts.into_keys().rev()).map(|(old, new)| ((kind, old), new)));
    }
    for (index, vehicle) in vehicles.iter_mut().enumerate() {
        for step in &mut vehicle.steps {
            step.pass =
                step.pass.map(|pass| numbers.get(&(kind(index, step.arc, pass), pass)).copied().unwrap_or(pass));
        }
    }
}
