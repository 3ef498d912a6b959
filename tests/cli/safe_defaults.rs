//! What holds where the planner says nothing.

use serde_json::json;

use crate::case::Case;
use crate::harness::Sandbox;
use crate::layers::{layer, line};
use crate::map::{Map, straight};

fn beyond(tags: &str) -> Case {
    Case::new(&Map::default().road(&[(0, 0), (1, 0)]).way(&[(1, 0), (3, 0)], &format!("highway=primary {tags}")))
}

#[test]
fn a_truck_of_no_stated_size_is_a_usual_lorry() {
    for (tags, key) in [("maxheight=3.3", "height_m"), ("maxweight=16", "weight_tonnes"), ("maxwidth=2.5", "width_m")] {
        assert_eq!(beyond(tags).plan().reasons(), ["too_small"], "{tags}");
        assert_eq!(beyond(tags).set(&format!("vehicle.{key}"), "'any'").plan().km(), [6, 0, 0], "{tags}");
        assert_eq!(beyond(tags).fleet(&format!("name,{key}\nT,Any")).plan().km(), [6, 0, 0], "{tags}");
    }
    assert_eq!(beyond("maxheight=3.4 maxweight=18 maxwidth=2.55 maxlength=5").plan().km(), [6, 0, 0]);
}

#[test]
fn a_truck_weighs_no_less_than_its_load() {
    let case = beyond("maxweight=19").set("methods.salt.grams_per_m2", 20).fleet("name,methods,load_tonnes\nT,salt,20");
    assert_eq!(case.plan().reasons(), ["too_small"]);
}

#[test]
fn one_pass_over_a_two_way_road_takes_two_lanes_of_salt() {
    let map = Map::default().road(&straight((0, 0), (10, 0)));
    let case = |spread: &str| {
        let roads = format!("highway,priority,method,directions,spread_m\nprimary,2,salt,either,{spread}");
        Case::new(&map).set("format", 2).set("methods.salt.grams_per_m2", 20).roads(&roads)
    };
    let tonnes = |case: Case| (100.0 * case.plan().summary["material_tonnes"].as_f64().unwrap()).round();
    assert_eq!((tonnes(case("")), tonnes(case("5"))), (140.0, 100.0));
    assert_eq!(case("").set("methods.salt.capacity_km", 15).plan().last("trip"), 2);
    assert_eq!(case("5").set("methods.salt.capacity_km", 15).plan().last("trip"), 1);
}

#[test]
fn the_wish_to_keep_off_residential_streets_costs_no_road() {
    // The round trip takes 45 minutes, of which 40 are on the street.
    let map = Map::default().way(&[(0, 0), (20, 0)], "highway=residential").road(&[(20, 0), (21, 0)]);
    let case = Case::new(&map).roads("highway,priority,method\nprimary,2,plow").set("vehicle.shift_hours", 0.752);
    assert_eq!(case.plan().km(), [2, 40, 0]);
}

/// A triangle of main roads with a speed limit of 30 and a bridge of 12, at a longitude and latitude.
fn started_at([lon, lat]: [f64; 2]) -> Sandbox {
    let corners = [[lon, lat], [lon + 0.02, lat], [lon, lat + 0.02]];
    let side = |index: usize| {
        let geometry = json!({"type": "LineString", "coordinates": [corners[index], corners[(index + 1) % 3]]});
        let properties = json!({"CLASS": "primary", "SPEED": 30, "CLEAR": if index == 1 { 11 } else { 0 }});
        json!({"type": "Feature", "properties": properties, "geometry": geometry})
    };
    let sandbox = Sandbox::new();
    sandbox.write("streets.geojson", layer(&[0, 1, 2].map(side))).run("init streets.geojson").exits(0);
    sandbox
}

#[test]
fn init_goes_by_the_side_and_the_units_of_the_country() {
    let (czechia, england, ohio, ontario) = ([15.0, 50.0], [-2.0, 53.0], [-83.0, 40.0], [-81.0, 43.0]);
    for (place, across, unit) in
        [(czechia, "left", "km/h"), (england, "right", "mph"), (ohio, "left", "mph"), (ontario, "left", "km/h")]
    {
        let sandbox = started_at(place);
        let config: toml::Table = sandbox.read("plan.toml").parse().unwrap();
        assert_eq!(config["vehicle"][&format!("{across}_turn_seconds")].as_integer(), Some(20), "{place:?}");
        assert_eq!(config["centreline"]["speed_unit"].as_str(), Some(unit), "{place:?}");

        sandbox.write("plan.toml", sandbox.read("plan.toml") + "maxheight = 'CLEAR'\n");
        sandbox.write("roads.csv", "highway,priority,method,treat_kmh\nprimary,3,plow,maxspeed\n");
        sandbox.run("plan plan.toml --effort quick").exits(0);
        let summary = sandbox.json("out/summary.json");
        assert_eq!(summary["unserved_km"].as_f64() > Some(0.0), place == ohio, "11 ft is too low, and 11 m is not");
        let steps = sandbox.json("out/steps.geojson");
        let step = steps["features"]
            .as_array()
            .unwrap()
            .iter()
            .map(|step| &step["properties"])
            .find(|step| step["action"] == "treat");
        let number = |key: &str| step.unwrap()[key].as_f64().unwrap();
        let kmh = 60.0 * number("length_km") / (number("end_minutes") - number("start_minutes"));
        assert!((kmh - if unit == "mph" { 48.3 } else { 30.0 }).abs() < 0.5, "{kmh} km/h at {place:?}");
    }
}

#[test]
fn the_turns_across_the_traffic_are_counted() {
    let map =
        Map::default().way(&[(0, 0), (1, 0), (1, 1), (0, 0)], "highway=primary oneway=yes").road(&[(1, 0), (2, 0)]);
    let case = Case::new(&map).roads("way,priority,method\n1,2,salt");
    assert_eq!(case.plan().summary["turns_across_traffic"], 1);
    assert_eq!(case.set("fairness.driving_side", "'left'").plan().summary["turns_across_traffic"], 0);
}

#[test]
fn a_restricted_road_is_opened_for_the_truck_that_needs_it() {
    let map = Map::default()
        .way(&[(0, 0), (1, 0), (2, 0)], "highway=residential maxheight=3")
        .way(&[(0, 0), (1, 1), (2, 0)], "highway=residential hgv=destination")
        .road(&[(2, 0), (3, 0)]);
    assert_eq!(Case::new(&map).fleet("name,methods,height_m\nSalter,salt,3.5\nMini,plow,2.2").plan().km()[2], 0);
    assert!(
        !Case::new(&map)
            .fleet("name,methods,height_m\nLarge,salt,3.5\nSmall,salt,2.2")
            .plan()
            .drives(&[(0, 0), (1, 1)])
    );
}

#[test]
fn lines_that_share_a_vertex_join_there_on_one_level() {
    let case = |level: i32| {
        let lines =
            [line(&[(0, 0), (1, 0), (2, 0)], json!({"Z": 0})), line(&[(1, -1), (1, 0), (1, 1)], json!({"Z": level}))];
        let case = Case::new(&Map::default()).roads("highway,priority,method\nunclassified,2,salt");
        case.write("streets.geojson", layer(&lines));
        case.set("input", "{ centreline = 'streets.geojson', roads = 'roads.csv', depots = 'depots.csv' }")
            .set("centreline.levels", "'Z'")
    };
    assert_eq!((case(0).plan().km(), case(1).plan().km()), ([8, 0, 0], [4, 0, 2]));
}
