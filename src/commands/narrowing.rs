//! Lets a convoy that has lost a truck, and finds no other, treat its roads fewer lanes at a time.

use rustc_hash::FxHashSet;

use super::stages::Inputs;
use crate::model::text::count;
use crate::model::units::Metres;
use crate::model::{Diagnostic, Record, Segment, hops, place};

/// Lowers `abreast` on all roads of each live convoy that has lost a truck and, in the trial, some of its lanes.
/// Returns a warning for each.
pub fn narrow_convoys(Inputs { config, map, .. }: &mut Inputs, live: &Record, trial: &Record) -> Vec<Diagnostic> {
    let unserved: FxHashSet<_> = trial.unserved.iter().flat_map(|line| hops(line)).map(place).collect();
    let mut warnings = Vec::new();
    for (name, members) in live.convoys() {
        let vehicles = || members.iter().map(|&member| &live.vehicles[member]);
        let left = vehicles().filter(|vehicle| !map.fleet.withdrawn.contains(&vehicle.name)).count() as u8;
        let steps = vehicles().flat_map(|vehicle| &vehicle.steps).filter(|step| step.treats());
        let own: FxHashSet<_> = steps.flat_map(|step| step.hops()).map(place).collect();
        let ends = |segment: &Segment| (map.nodes[segment.from].position, map.nodes[segment.to].position);
        let mut too_wide = Vec::from_iter(map.segments.iter_mut());
        too_wide.retain(|segment| segment.driving[0].abreast > left && own.contains(&ends(segment)));
        if left == 0
            || usize::from(left) == members.len()
            || !too_wide.iter().any(|segment| unserved.contains(&ends(segment)))
        {
            continue;
        }
        let km = too_wide.iter().map(|segment| segment.length).sum::<Metres>().km();
        for driving in too_wide.into_iter().flat_map(|segment| &mut segment.driving) {
            driving.abreast = left;
        }
        let message = format!(
            "the convoy {name} finds no other truck, so {km:.1} km are treated {} at a time",
            count(left.into(), "lane")
        );
        let remedy = format!("To have that in the live plan, write {left} under abreast for those roads.");
        warnings.push(Diagnostic::new(&config.path, message, remedy));
    }
    warnings
}
