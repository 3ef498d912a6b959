//! Which roads a row picks, and which row wins.

use super::{Inputs, assert_says};
use crate::model::ids::DepotId;

pub const AREAS: &str = r#"{"type": "FeatureCollection", "features": [
  {"type": "Feature", "properties": {"fid": 1, "Name": "Zóna"}, "geometry": {"type": "MultiPolygon", "coordinates": [[
    [[15.0009, 49.9], [15.0041, 49.9], [15.0041, 50.1], [15.0009, 50.1], [15.0009, 49.9]],
    [[15.002, 49.99], [15.003, 49.99], [15.003, 50.01], [15.002, 50.01], [15.002, 49.99]]]]}}]}"#;

#[test]
fn numbers_as_planners_write_them() {
    for (on_map, in_row, matches) in [
        ("605", "II/605", true),
        ("605", "ii 605", true),
        ("605", "605.0", true),
        ("18019", "III / 18019", true),
        ("20;27", "I/27", true),
        ("20; 27", "27;20", true),
        ("I/18", "18", true),
        ("D5", "d-5", true),
        ("0031", "\"=\"\"0031\"\"\"", true),
        ("0031", "'0031", true),
        ("0031", "31", false),
        ("D5", "5", false),
        ("I 5", "5", false),
        ("20", "20;27", false),
    ] {
        let read =
            Inputs::new(&format!("a0 b0: ref={on_map}")).roads(&format!("ref,priority,method\n{in_row},1,salt")).read();
        assert_eq!(read.with("1") == "a0-b0", matches, "{in_row} on {on_map}");
    }
}

#[test]
fn names_whatever_their_case_accents_and_spacing() {
    let inputs = Inputs::new("a0 b0: name=Třída 1. máje\nb0 c0: name=Große Straße\nc0 d0: name=Třída");
    let read = inputs.roads("name,priority,method\nTRIDA  1.MAJE,1,salt\ngrossestrasse,1,salt").read();
    assert_eq!(read.with("1"), "a0-b0 b0-c0");
}

#[test]
fn an_exit_number_or_a_namesake_path_is_not_the_road() {
    let map = "a0 b0: ref=5, name=Elm\nb0 c0: highway=motorway_link, ref=5\nb0 b1: highway=footway, name=Elm
               b1 b2: highway=service, name=Elm\nb2 b3: highway=cycleway, name=Elm";
    let read =
        Inputs::new(map).roads("highway,ref,name,priority,method\n,5,,1,salt\n,,Elm,2,salt\ncycleway,,,3,").read();
    assert_eq!([read.with("1"), read.with("2"), read.with("none")], ["a0-b0", "b1-b2 b2-b3", "b0-c0"]);
}

#[test]
fn a_class_covers_its_links_unless_a_row_names_them() {
    let inputs = Inputs::new("a0 b0\nb0 c0: highway=primary_link");
    assert_eq!(inputs.read().with("3"), "a0-b0 b0-c0");
    assert_eq!(inputs.roads("highway,priority,method\nPrimary Link,none,\nprimary,3,salt").read().with("3"), "a0-b0");
}

#[test]
fn the_most_specific_row_wins_in_any_order() {
    let ranked = [",,,,15.001 50,15.002 50", ",,1,,,", "primary,5,,,,", ",5,,,,", ",,,zona,,", "primary,,,,,"];
    for (winner, loser) in ranked.iter().zip(&ranked[1..]) {
        let winner = winner.replace(",,,,15", ",5,,,15");
        for rows in [format!("{winner},3,salt\n{loser},1,plow"), format!("{loser},1,plow\n{winner},3,salt")] {
            let inputs = Inputs::new("b0 c0: ref=5").config("input.areas = 'areas.json'").file("areas.json", AREAS);
            let read = inputs.roads(&format!("highway,ref,way,area,from,to,priority,method\n{rows}")).read();
            assert_eq!(read.with("3 salt"), "b0-c0", "{rows}");
        }
    }
}

#[test]
fn each_value_comes_from_its_own_row_and_file() {
    let inputs = Inputs::new("a0 b0: ref=5\nb0 c0").config("input.roads = ['roads.csv', 'methods.csv']");
    let inputs = inputs.roads("highway,ref,priority,depot\nprimary,,3,\n,5,1,EAST");
    let read = inputs.file("methods.csv", "highway;method;directions\n\nprimary;wet grit;either").read();
    assert_eq!([read.with("1 wet-grit"), read.with("3 wet-grit")], ["a0-b0", "b0-c0"]);
    let (duty, label) = (read.map.segments.first().unwrap().duty.unwrap(), read.map.labels.last().unwrap());
    assert_eq!((duty.either, duty.depot), (true, Some(DepotId(0))));
    let lines = [&label.priority_line, &label.method_line].map(|line| line.as_ref().map(|at| (&*at.file, at.line)));
    assert_eq!(lines, [Some(("roads.csv", 3)), Some(("methods.csv", 3))]);
}

#[test]
fn among_equals_the_more_urgent_wins_with_its_method() {
    let roads = |rows| Inputs::new("a0 b0: ref=20;27").roads(&format!("ref,priority,method\n{rows}")).read();
    let read = roads("20,2,plow\n27,1,salt");
    assert_eq!(read.with("1 salt"), "a0-b0");
    assert_says(&read.findings.warnings, &["line 2: line 3 is just as specific", "line 2: the row is overruled"]);
    assert_eq!(roads("20,2,salt\n27,2,plow").with("2 plow"), "a0-b0");
    assert_eq!(roads("20,none,\n27,3,salt").with("3 salt"), "a0-b0");
}

#[test]
fn rows_that_contradict_each_other_or_give_no_method_are_refused() {
    let roads = |rows| Inputs::new("a0 b0: ref=605").roads(&format!("ref,priority,method\n{rows}"));
    roads("605,1,salt\n605,I,salt\nII/605,2,salt").is_refused(&["line 4: priority \"2\" contradicts line 2"]);
    roads("605,1,").is_refused(&["line 2: the row gives a priority to road \"605\" (way 1), and no row gives"]);
    roads(",1,salt").is_refused(&["line 2: the row picks no road"]);
}

#[test]
fn an_area_cuts_a_road_and_may_have_holes() {
    let inputs = Inputs::new("a0 b0 c0 d0 e0 f0").config("input.areas = 'areas.json'").file("areas.json", AREAS);
    let inputs = inputs.roads("highway,area,priority,method\nprimary,,3,salt\n,ZONA,,plow");
    assert_eq!(inputs.read().with("3 plow"), "b0-c0 d0-e0");
    inputs.roads("area,priority,method\nzone,1,salt").is_refused(&["area \"zone\" is not known. Did you mean Zóna?"]);
}

#[test]
fn roads_outside_the_boundary_are_driven_and_not_maintained() {
    for config in ["input.boundary = 'areas.json'", "input.areas = 'areas.json'\ninput.boundary = 'zona'"] {
        let inputs = Inputs::new("a0 b0 c0\na0 a1: ref=9").config(config).file("areas.json", AREAS);
        let read = inputs.roads("highway,ref,priority,method\nprimary,,3,salt\n,9,1,salt").read();
        assert_eq!([read.with("3"), read.with("none")], ["b0-c0", "a0-a1 a0-b0"]);
        assert_says(&read.findings.warnings, &["line 3: the row matches roads outside the boundary only"]);
    }
}

#[test]
fn polygons_in_a_national_grid_are_refused() {
    let inputs = Inputs::new("a0 b0").config("input.boundary = 'areas.json'");
    inputs.file("areas.json", AREAS.replace("15.0041", "-742000")).is_refused(&["not WGS 84"]);
}

#[test]
fn a_name_matches_in_its_other_forms() {
    let map = "a0 b0: name=Linden Street / Via dei Tigli\nb0 c0: name=X, name:it=Via dei Tigli\n\
        c0 d0: alt_name=Old Road;Via dei Tigli\nd0 e0: official_name=Via dei Tigli\ne0 f0: name:etymology=Via dei Tigli";
    let read = Inputs::new(map).roads("name,priority,method\nvia dei tigli,1,salt").read();
    assert_eq!(read.with("1 salt"), "a0-b0 b0-c0 c0-d0 d0-e0");
}
