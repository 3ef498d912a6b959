//! Checks a published plan against the inputs as they are now.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::journal::{Journal, Observer, Stage};
use super::stages::{self, Inputs, Layout};
use crate::Error;
use crate::plan::{self, Published, Record, Rule, Violation, hops, place, road_phrase};

/// The plan, and each rule that it breaks.
pub fn verify(config: &Path, dir: &Path, observer: &dyn Observer) -> Result<(Record, Vec<Violation>), Error> {
    let mut journal = Journal::start(observer);
    let config = stages::configure(config)?;
    let record = Published::read(dir)?.record;
    let inputs = Inputs::read(config, None, &mut journal)?;
    let layout = Layout::of(&inputs, &mut journal)?;

    journal.begin(Stage::Check);
    let mut violations = plan::check(&inputs.config, &inputs.map, &stages::gates(&layout.network), &record);
    if !record.unserved.is_empty() {
        violations.extend(needless_omissions(inputs, &layout, &record));
    }
    Ok((record, violations))
}

/// The roads listed as unserved that one more vehicle, at a depot with room for it, could treat.
fn needless_omissions(Inputs { config, mut map, .. }: Inputs, layout: &Layout, record: &Record) -> Vec<Violation> {
    for depot in map.depots.iter_mut() {
        if depot.max_vehicles.is_some_and(|room| record.fleet_at(&depot.name) >= room as usize) {
            depot.methods.clear();
        }
    }
    let roads = &layout.network.roads;
    let beyond_help: FxHashSet<_> =
        layout.planner(&config, &map, None).unserved().iter().map(|left| left.road).collect();
    let mut listed: FxHashSet<_> = record.unserved.iter().flat_map(|line| hops(line)).map(place).collect();
    // Whatever lies on the very line of a road beyond help is listed with it.
    for hop in beyond_help.iter().flat_map(|&road| hops(&roads[road].line)) {
        listed.remove(&place(hop));
    }
    let servable = roads.iter().filter(|road| road.duty.is_some());
    let violations = servable.filter_map(|road| {
        let hop = hops(&road.line).find(|&hop| listed.contains(&place(hop)))?;
        Some(Violation::new(Rule::Servable, road_phrase(&map.labels[road.label])).near(hop.0))
    });
    violations.collect()
}
