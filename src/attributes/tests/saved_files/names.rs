//! Names that look alike stay apart, and loose spellings of one name still find it.

use serde_json::json;

use super::books::{xlsx, zipped};
use super::{Inputs, assert_says};
use crate::model::ids::MethodId;

/// A road from `a0` to `d0`, and an area over each of its first segments.
fn with_areas(names: &[&str]) -> Inputs {
    let feature = |(index, name): (usize, &&str)| {
        let [west, east] = [index, index + 1].map(|step| 15.0 + step as f64 / 1000.0);
        let ring = [[west, 49.9], [east, 49.9], [east, 50.1], [west, 50.1], [west, 49.9]];
        json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let areas = json!({"type": "FeatureCollection", "features": Vec::from_iter(names.iter().enumerate().map(feature))});
    Inputs::new("a0 b0 c0 d0").config("input.areas = 'areas.json'").file("areas.json", areas.to_string())
}

fn picking(names: &[&str], cell: &str) -> Inputs {
    with_areas(names).roads(&format!("area;priority;method\n{cell};1;salt"))
}

#[test]
fn areas_with_like_names_stay_apart() {
    for names in [
        ["Zone 1.1", "Zone 11"],
        ["1.12", "11.2"],
        ["Zone 1-1", "Zone 11"],
        ["Zone 1", "Zone -1"],
        ["I.II", "II.I"],
        ["A+", "A-"],
        ["Lazy", "Lázy"],
    ] {
        assert_eq!(names.map(|name| picking(&names, name).read().with("1")), ["a0-b0", "b0-c0"], "{names:?}");
    }
}

#[test]
fn polygons_of_one_name_are_one_area_and_a_doubt_is_reported() {
    let read = picking(&["North-East 1", "north east1", "NORTH_EAST  1"], "northeast 1").read();
    assert_eq!((read.with("1").as_str(), read.findings.warnings.len()), ("a0-b0 b0-c0 c0-d0", 0));
    let warnings = picking(&["Zóna", "Zona", "Zona"], "Zona").read().findings.warnings;
    assert_says(&warnings, &["\"Zóna\" and \"Zona\" are two areas"]);
}

#[test]
fn a_loose_spelling_finds_an_area_only_if_it_can_mean_no_other() {
    for cell in ["zona 1.1", "ZÓNA1-1", "Zóna 1,1"] {
        assert_eq!(picking(&["Zóna 1.1", "Zóna 11"], cell).read().with("1"), "a0-b0", "{cell}");
    }
    picking(&["Zone 1.1"], "Zone 11").is_refused(&["is not known. Did you mean Zone 1.1?"]);
    picking(&["A+", "A-"], "A").is_refused(&["It could be \"A+\" or \"A-\""]);

    let inputs = picking(&["Zone 1.1", "Zone 11"], "1.1");
    let words = "input.areas = 'areas.json'\nwords = { '11' = 'Zone 11', '1.1' = 'Zone 1.1' }";
    assert_eq!(inputs.config(words).read().with("1"), "a0-b0");

    let inputs = with_areas(&["Zone 11", "Zone 1.1"]).config("input.areas = 'areas.json'\ninput.boundary = 'zone 1.1'");
    assert_eq!(inputs.read().with("3"), "b0-c0");
}

#[test]
fn a_formatted_number_finds_an_area_as_it_is_shown_or_else_as_it_is_stored() {
    let book = zipped(&xlsx(&["area,priority,method\n1.1|0.00|1.10,1,salt\n7|00|07,2,salt"]));
    let read = with_areas(&["1.1", "1.10", "7"]).file("roads.csv", book).read();
    assert_eq!([read.with("1"), read.with("2")], ["b0-c0", "c0-d0"]);
}

#[test]
fn priorities_and_methods() {
    let config =
        "priorities = { 'P1.1' = 3, P11 = 6, 2 = 9, 12 = 9 }\nmethods = { 'mix 1.1'.capacity_km = 9, plow = {} }";
    let inputs = |values: &str| {
        let inputs = Inputs::new("a0 b0").config(config).file("depots.csv", "name,lon,lat,materials\nWest,15,50,");
        inputs.roads(&format!("highway,priority,method\nprimary,{values}"))
    };
    assert_eq!(inputs("p 1.1,MIX 1-1").read().with("P1.1 mix 1.1"), "a0-b0");
    assert_eq!(inputs("p11,plow").read().with("P11 plow"), "a0-b0");
    inputs("1-2,mix 11").is_refused(&["method \"mix 11\" is not known", "priority \"1-2\" is not known"]);
    inputs("I.I,plow").is_refused(&["priority \"I.I\" is not known"]);
}

#[test]
fn materials() {
    let config = "methods = { salt = {}, 1.capacity_km = 9, 2.capacity_km = 9, 12.capacity_km = 9 }";
    let inputs = Inputs::new("a0 b0").config(config).file("depots.csv", "name,lon,lat,materials\nWest,15,50,1 2");
    let read = inputs.read();
    let name = |&id: &MethodId| read.config.methods[id].name.as_str();
    assert_eq!(read.map.depots.first().unwrap().methods.iter().map(name).collect::<Vec<_>>(), ["1", "2", "salt"]);
}

#[test]
fn depots() {
    let inputs = |names: &[&str], cell: &str| {
        let rows: String = names.iter().map(|name| format!("{name},15,50,salt\n")).collect();
        let inputs = Inputs::new("a0 b0").file("depots.csv", format!("name,lon,lat,materials\n{rows}"));
        inputs.roads(&format!("highway,priority,method,depot\nprimary,1,salt,{cell}"))
    };
    let names = ["1.12", "11.2", "Yard 1-1", "Yard 11", "Plzeň"];
    for (cell, name) in names.iter().zip(names).chain([(&"yard 1 1", "Yard 1-1"), (&"PLZEN", "Plzeň")]) {
        let map = inputs(&names, cell).read().map;
        let depot = map.segments.first().unwrap().duty.unwrap().depot.unwrap();
        assert_eq!(map.depots[depot].name, name);
    }
    inputs(&["Yard 11"], "Yard 1-1").is_refused(&["depot \"Yard 1-1\" is not known"]);
    inputs(&["North Yard", "north-yard"], "").is_refused(&["is also on line 2"]);
}
