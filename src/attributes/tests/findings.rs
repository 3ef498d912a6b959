//! What the planner is told.

use super::{Inputs, assert_says};

#[test]
fn a_row_that_matches_nothing_gets_a_suggestion() {
    let inputs = Inputs::new("a0 b0: ref=18019, name=Hlavní třída\nb0 c0: ref=0031");
    let rows =
        "primary,,,,3\n,III/18091,,,1\n,31,,,1\n,,Hlavni trda,,1\n,,,77,1\nprimry,,,,1\nprimary,0031,Hlavní třída,,1";
    let rows = rows.replace('\n', ",salt\n");
    assert_says(
        &inputs.roads(&format!("highway,ref,name,way,priority,method\n{rows},salt")).read().findings.unmatched_rows,
        &[
            "line 3: ref \"III/18091\" matches no road. Did you mean \"18019\"?",
            "The map has \"0031\": the spreadsheet may have dropped leading zeros",
            "Did you mean \"Hlavní třída\"?",
            "line 6: way \"77\" matches no road. Way ids leave the map",
            "Did you mean primary?",
            "must match every cell",
        ],
    );
}

#[test]
fn a_row_is_overruled_as_a_whole_or_in_one_value() {
    let roads = |rows| Inputs::new("a0 b0: ref=5").roads(&format!("highway,ref,priority,method\n{rows}")).read();
    assert_says(&roads("primary,,3,salt\n,5,1,plow").findings.warnings, &["line 2: the row is overruled everywhere"]);
    assert_says(
        &roads("primary,,3,salt\n,5,1,").findings.warnings,
        &["line 2: the row's priority is overruled on 0.07 of its 0.07 km"],
    );
}

#[test]
fn a_row_that_loses_most_of_its_roads_is_warned_of_and_one_that_loses_a_little_is_not() {
    let warnings = |rows: &str| {
        let inputs = Inputs::new("a0 b0: ref=5\nb0 z0: ref=7").roads(&format!("highway,ref,priority,method\n{rows}"));
        inputs.read().findings.warnings
    };
    assert_says(&warnings("primary,,3,salt\n,5,,plow"), &[]);
    assert_says(
        &warnings("primary,,3,salt\n,7,,plow"),
        &["method is overruled on 1.72 of its 1.79 km, for example by line 3"],
    );
    assert_says(&warnings("primary,,3,salt\n,7,3,salt"), &[]);
    assert_says(&warnings("primary,,none,\n,7,1,plow"), &[]);
}

#[test]
fn a_roundabout_without_a_number_is_one_gap() {
    let map = "a2 b2: ref=5\nd2 e2: ref=5\nc0 c1: ref=7\nc3 c4: ref=7\nb2 c1 d2 c3 b2: junction=roundabout";
    let read = Inputs::new(map).roads("ref,priority,method\n5,1,salt\n7,2,salt").read();
    assert_says(
        &read.findings.warnings,
        &["line 2: a gap of 265 m in \"5\" is not maintained: a roundabout near lon 15.001"],
    );
}

#[test]
fn a_gap_of_any_length_lies_inside_one_road() {
    let gaps = |map| Inputs::new(map).roads("ref,priority,method\n5,1,salt\n7,1,salt").read().findings.warnings.len();
    assert_eq!(gaps("a0 b0: ref=5\nb0 c0\nc0 d0: ref=5\nb0 b1: ref=7"), 1);
    assert_eq!(gaps("a0 b0: ref=5\nb0 c0\nc0 d0: ref=7"), 0);
    assert_eq!(gaps("a0 b0: ref=5\nb0 y0\ny0 z0: ref=5\na0 a1: ref=7"), 1);
    assert_eq!(gaps("a0 b0: ref=5\nb0 m3 y0: highway=service\ny0 z0: ref=5\na0 a1: ref=7"), 1);
    assert_eq!(gaps("a0 b0 c0 d0: ref=5\nb0 b1 c0\na0 a1: ref=7"), 0);
    // Where road 5 runs along road 7, the lane beside them is no gap. Nor is the way round between a road's two ends.
    assert_eq!(gaps("a0 b0: ref=5\nb0 m0: ref=7\nm0 n0: ref=5\nb0 g1 m0"), 0);
    assert_eq!(gaps("b0 m0: ref=5\nb0 a0 a1 n1 n0 m0\ng5 h5: ref=7"), 0);
}

#[test]
fn a_named_road_has_a_gap_where_its_class_changes() {
    let map = "a0 b0: name=High Street\nb0 b9 y9 y0: name=High Street, highway=residential\ny0 z0: name=High Street";
    assert_says(&Inputs::new(map).read().findings.warnings, &["a gap of 3.65 km in \"High Street\""]);
}

#[test]
fn a_road_that_goes_on_beyond_a_way_row_is_pointed_out() {
    let inputs = |rows: &str| {
        let map = "a0 b0: name=Hill Road\nb0 k0: name=Hill Road\nk0 z0: name=Hill Road\nz0 z1";
        Inputs::new(map).roads(&format!("way,priority,method\n{rows}")).read().findings.warnings
    };
    assert_says(&inputs("1,1,salt"), &["line 2: \"Hill Road\" goes on, unmaintained, for 1.72 km beyond"]);
    assert_says(&inputs("1,1,salt\n2,none,"), &[]);
}

#[test]
fn a_number_that_may_have_lost_its_zeros_is_pointed_out() {
    let warnings = |rows: &str| {
        Inputs::new("a0 b0: ref=31\nb0 c0: ref=0031")
            .roads(&format!("ref,priority,method\n{rows}"))
            .read()
            .findings
            .warnings
    };
    assert_says(&warnings("31,1,salt"), &["line 2: the map has both 31 and 0031"]);
    assert_says(&warnings("31,1,salt\n0031,none,"), &[]);
}

#[test]
fn an_extract_without_node_tags_is_pointed_out() {
    let map = "<osm><node id='1' lon='15' lat='50'/><node id='2' lon='15.1' lat='50'/>\
        <way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='primary'/></way></osm>";
    let warnings = Inputs::new("").file("map.osm", map).read().findings.warnings;
    assert_says(&warnings, &["no node in the extract has tags, so barriers"]);
}

#[test]
fn every_problem_comes_at_once_with_its_cell() {
    let depots = "name,lon,lat,materials,vehicles\nWest,50,115,slat,two\nwest,15,50,,\nEast,-742000,-1043000,,";
    let roads =
        "highway,way,priority,method,directions,depot\nprimary,,7,plwo,eihter,Esat\n,1.23E+08,1,salt\ntrunk,,1,salt";
    Inputs::new("a0 b0").file("depots.csv", depots).roads(roads).is_refused(&[
        "depots.csv, line 2: lon \"50\" and lat \"115\" are out of range. They look swapped",
        "the material \"slat\" is not known. Did you mean salt?",
        "vehicles \"two\" is not a count",
        "line 3: the depot \"west\" is also on line 2",
        "state the national grid with crs",
        "roads.csv, line 2: depot \"Esat\" is not known. Did you mean East?",
        "Did you mean either?",
        "method \"plwo\" is not known. Did you mean plow?",
        "priority \"7\" is not known. Use one of: 1, 2, 3, none.",
        "line 3: way \"1.23E+08\" was rounded",
        "line 4: highway \"trunk\" matches no road",
    ]);
}

#[test]
fn a_header_that_is_nearly_ours_is_pointed_out() {
    let roads = |table| Inputs::new("a0 b0").roads(table);
    let read = roads("highway,priority,method,direction,km,note\nprimary,1,salt,either,1,").read();
    assert_says(&read.findings.warnings, &["line 1: the column \"direction\" is ignored. Did you mean directions?"]);
    roads("Title\nhighwya,priority\nprimary,1").is_refused(&["\"highwya\" is ignored. Did you mean highway?"]);
    roads("highway,priority,Priority\nprimary,1,2").is_refused(&["two columns are headed priority"]);
}

#[test]
fn an_area_that_loses_most_of_its_roads_is_warned_of() {
    let reserve = r#"{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "Reserve"},
        "geometry": {"type": "Polygon", "coordinates": [[[14, 49], [16, 49], [16, 51], [14, 51], [14, 49]]]}}]}"#;
    let inputs = Inputs::new("a0 b0: ref=5\nb0 e0: ref=7").file("areas.geojson", reserve);
    let inputs = inputs.config("input.areas = 'areas.geojson'");
    let read = inputs.roads("ref,area,priority,method\n5,,1,\n7,,1,salt\n,Reserve,,plow").read();
    assert_says(&read.findings.warnings, &["line 4: the row's method is overruled on 0.2"]);
}
