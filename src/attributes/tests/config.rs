//! `plan.toml`.

use super::{CONFIG, Inputs};

fn with(lines: &str) -> Inputs {
    Inputs::new("a0 b0").config(lines)
}

#[test]
fn absurd_values_are_refused() {
    for value in ["nan", "inf", "-1", "1e300", "0", "169", "\"six\"", "true", "[6]", "99999999999999999999"] {
        with(&format!("vehicle.shift_hours = {value}"))
            .is_refused(&[&format!("line 10: vehicle.shift_hours = {value} is")]);
    }
    with("vehicle.shifts_per_cycle = 15\nvehicle.max_passes = 1.5").is_refused(&["from 1 to 14", "whole number"]);
    with("priorities = { 1 = [], I = 2, none = 3 }").is_refused(&["told from 1", "other than none", "is empty"]);
    with("methods = {}\ninput.roads = []").is_refused(&["[methods] is empty", "input.roads = [] is empty"]);
}

#[test]
fn every_problem_is_reported_and_a_misspelt_key_only_once() {
    let config = CONFIG.replace("shift_hours", "shift_hour").replace("vehicle.treat_kmh = 25", "fairnes.x = 1");
    with("").file("plan.toml", config.replace("plow = {}", "plow.capacity_counts = 'drive'")).is_refused(&[
        "line 4: [vehicle] has the unknown key \"shift_hour\". Did you mean shift_hours?",
        "[vehicle] lacks treat_kmh",
        "line 5: the config has the unknown key \"fairnes\". Did you mean fairness?",
        "Did you mean driven?",
    ]);
}

#[test]
fn slips_of_syntax_get_their_own_remedy() {
    with("input.osm = \"C:\\Users\\map.osm\"").is_refused(&["single quotes"]);
    with("input.osm = \"maps\\new.osm\"").is_refused(&["in place of \\"]);
    with("input.osm = „map.osm“").is_refused(&["straight quotes"]);
    with("vehicle.shift_hours = 7,5").is_refused(&["decimal point"]);
    with("[columns]\npořadí = \"priority\"").is_refused(&["key with accents"]);
}

#[test]
fn priorities_are_ordered_by_urgency_and_defaults_are_filled_in() {
    let config = with("priorities = { 10 = 6, 3 = 6, bus = [1, 4] }").read().config;
    assert_eq!(config.priorities.iter().map(|class| &*class.name).collect::<Vec<_>>(), ["bus", "3", "10"]);
    assert_eq!((config.fairness.complaint.0, config.nightly.change_threshold.minutes()), (10.0, 15.0));
    assert_eq!((config.nightly.keep_plans, config.nightly.max_loss_share), (5, 0.1));
}

#[test]
fn only_listed_or_maintained_classes_are_driven() {
    let inputs = Inputs::new("a0 b0\nb0 c0: highway=service\nc0 d0: highway=residential");
    assert_eq!(inputs.read().drivable(), "a0-b0 c0-d0");
    assert_eq!(inputs.config("network.highways = ['service']").read().drivable(), "a0-b0 b0-c0");
}

#[test]
fn a_region_is_named_after_its_map() {
    let name = |file: &str| crate::input::config::region_name(std::path::Path::new(file));
    let files = ["maps/isle-of-man-latest.osm.pbf", "åland_260131.osm", "streets.gpkg|roads", ".osm"];
    assert_eq!(files.map(name), ["Isle of Man", "Åland", "Streets", "Region"]);
}
