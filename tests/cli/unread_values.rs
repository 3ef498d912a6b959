//! A value is understood, or it is named and read with caution.

use serde_json::{Value, json};

use crate::case::Case;
use crate::layers::{layer, line};
use crate::map::Map;

/// A road of 1 km, and beyond it one of 2 km with a value in the column that stands for a tag.
fn centreline(tag: &str, value: impl Into<Value>) -> Case {
    let lines = [
        line(&[(0, 0), (1, 0)], json!({"X": null, "USE": "y"})),
        line(&[(1, 0), (3, 0)], json!({"X": value.into(), "USE": ""})),
    ];
    let case = Case::new(&Map::default()).roads("highway,priority,method\nunclassified,2,salt");
    case.write("streets.geojson", layer(&lines));
    case.set("input", "{ centreline = 'streets.geojson', roads = 'roads.csv', depots = 'depots.csv' }")
        .set(&format!("centreline.{tag}"), "'X'")
}

fn tagged(tags: &str) -> Case {
    Case::new(&Map::default().road(&[(0, 0), (1, 0)]).way(&[(1, 0), (3, 0)], &format!("highway=primary {tags}")))
}

#[test]
fn a_limit_is_read_as_people_write_it() {
    for (value, unserved) in [
        ("2.8M", 2),
        ("9 FT 6 IN", 2),
        ("2,8 metres", 2),
        ("9'-6\"", 2),
        ("14 FT", 0),
        ("N/A", 0),
        ("0.0", 0),
        ("None", 0),
    ] {
        let case = centreline("maxheight", value);
        assert!(!case.run("check plan.toml").exits(0).stderr.contains("not understood"), "{value}");
        assert_eq!(case.plan().km()[2], unserved, "{value}");
    }
}

#[test]
fn a_limit_that_is_not_understood_keeps_trucks_out() {
    for (tag, value) in [("maxheight", "low bridge"), ("maxheight", "280"), ("maxweight", "7500")] {
        let case = centreline(tag, value);
        case.run_plan("").exits(0).logs(&format!("{tag} \"{value}\" is not understood on 1 line of 2.00 km"));
        assert_eq!(case.published("out").reasons(), ["too_small"]);
    }
    assert_eq!(centreline("maxheight", "open sky").set("words", "{ 'open sky' = 'none' }").plan().km(), [6, 0, 0]);
    assert_eq!(tagged("maxweight=heavy").plan().reasons(), ["too_small"]);
}

#[test]
fn every_value_that_is_not_understood_is_named_with_its_length() {
    for tag in ["access", "hgv", "oneway", "lanes", "maxspeed", "seasonal", "winter_service", "maxwidth"] {
        let message = format!("{tag} \"Odd\" is not understood on 1 way of 2.00 km");
        tagged(&format!("{tag}=Odd")).run("check plan.toml").exits(0).logs(&message);
    }
    tagged("access:conditional=no~@~1.11.-30.4.").run("check plan.toml").logs("is not understood on 1 way");
    for tag in ["highway", "tunnel", "junction", "access"] {
        centreline(tag, "Odd")
            .run("check plan.toml")
            .logs(&format!("{tag} \"Odd\" is not understood on 1 line of 2.00 km"));
    }
}

#[test]
fn a_layer_s_words_for_private_and_for_no_are_understood() {
    assert_eq!(centreline("access", "Private Road").plan().km(), [2, 0, 0]);
    assert_eq!(centreline("oneway", false).plan().km(), [6, 0, 0]);
    assert_eq!(centreline("junction", "N").plan().km(), [6, 0, 0]);
}

#[test]
fn lines_left_out_for_a_blank_cell_are_counted() {
    let case = centreline("name", "Hill").set("centreline.only", "{ USE = 'y' }");
    case.run("check plan.toml").exits(0).logs("leaves out 1 line of 2.00 km where \"USE\" is blank");
}

#[test]
fn a_road_is_closed_for_the_winter_if_it_is_closed_all_january() {
    for (tag, treated) in [
        ("motor_vehicle:conditional=no~@~(Dec~31-Jan~01)", 6),
        ("motor_vehicle:conditional=no~@~(Jan~15-Mar~01)", 6),
        ("motor_vehicle:conditional=no~@~(Dec~1-Jan~15,Jan~16-Mar~1)", 2),
        ("motorcar:conditional=no~@~(Nov-Apr)", 2),
        ("access:conditional=private~@~(Nov-Apr)", 2),
    ] {
        assert_eq!(tagged(tag).plan().km()[0], treated, "{tag}");
    }
}

#[test]
fn a_note_in_the_fleet_table_is_no_truck() {
    for table in ["name,count\nTatra,1\nSpare trucks,", "name\nTatra\nUpdated on 3 November\n"] {
        tagged("").fleet(table).run("check plan.toml").exits(2).logs("fleet.csv, line 3").logs("may be a note");
    }
    tagged("").fleet("name\nTatra\nOld Liaz\n").run("check plan.toml").exits(0);
}

#[test]
fn a_size_under_another_header_is_read_or_warned_of() {
    assert_eq!(tagged("maxweight=20").fleet("name,weight (t)\nT,26").plan().reasons(), ["too_small"]);
    let run = tagged("").fleet("name,GVW,max height\nT,26,3.8").run("check plan.toml");
    run.logs("\"GVW\" is ignored. Did you mean weight_tonnes?")
        .logs("\"max height\" is ignored. Did you mean height_m?");
}

#[test]
fn a_stretch_by_distance_does_not_become_the_whole_road() {
    let case = tagged("ref=605").roads("ref,Od km,Do km,priority,method\n605,0.5,1,2,salt");
    case.run("check plan.toml").exits(2).logs("roads.csv, line 2").logs("given by chainage");
    let case = case.roads("ref,Fra km,Til km,priority,method\n605,0.5,1,2,salt");
    case.run("check plan.toml").exits(0).logs("each row picks all of its road");
}

#[test]
fn a_lone_star_stands_for_every_other_word() {
    let case = tagged("")
        .roads("way,priority,method\n1,2,Salt north\n2,2,Other")
        .set("words", "{ 'Salt*' = 'salt', '*' = 'plow' }");
    let summary = case.plan().summary;
    assert_eq!(
        ["salt", "plow"].map(|method| summary["by_method"][method]["treated_km"].as_f64().unwrap().round()),
        [2.0, 4.0]
    );
}

#[test]
fn an_action_is_not_guessed_from_its_first_letters() {
    let case = tagged("");
    let step = |spots, order: u32, action: &str| line(spots, json!({"R": "A", "N": order, "DO": action}));
    case.write(
        "routes.geojson",
        layer(&[step(&[(0, 0), (1, 0), (3, 0)], 1, "Normal salting"), step(&[(3, 0), (1, 0), (0, 0)], 2, "Blade up")]),
    );
    let import = "import plan.toml routes.geojson --by R --order N --action DO --threads 1 --out today";
    case.run(import).exits(2).logs("\"Blade up\" (1 feature, 3.00 km), \"Normal salting\"");
    let case = case.set("words", "{ 'Normal salting' = 'treat', 'Blade up' = 'deadhead' }");
    case.run(import).exits(0);
    assert_eq!(
        (case.published("today").km(), case.published("today").treating([(0, 0), (1, 0)])),
        ([3, 3, 0], vec!["A"])
    );
}

#[test]
fn unnamed_roads_are_not_spoken_of_as_one() {
    let map = Map::default().road(&[(0, 0), (1, 0)]).road(&[(5, 0), (6, 0)]).road(&[(5, 2), (7, 2)]);
    let run = Case::new(&map).run("check plan.toml").exits(0);
    assert!([run.stdout, run.stderr].concat().contains("3.00 km of 2 unnamed roads"));
}
