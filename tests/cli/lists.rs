//! An authority's own lists: chainage, exceptions, KML and WKT.

use std::io::Write;

use crate::case::{Case, Plan};
use crate::map::{Map, Spot, degrees, straight};

fn road() -> Map {
    Map::default().way(&straight((0, 0), (20, 0)), "ref=605")
}

/// The first and the last kilometre east of the depot that is treated.
fn treated(plan: &Plan) -> [i32; 2] {
    let mut east = (0..20).filter(|&x| !plan.treating([(x, 0), (x + 1, 0)]).is_empty());
    let first = east.next().unwrap();
    [first, east.next_back().unwrap_or(first) + 1]
}

fn listed(map: &Map, header: &str, row: &str) -> Case {
    Case::new(map).roads(&format!("ref;{header};priority;method\nII/605;{row};2;salt"))
}

fn with_posts(case: Case, posts: &[(f64, i32)]) -> Case {
    let row = |&(km, x): &(f64, i32)| format!("605,{km},{},{}\n", degrees((x, 0))[0], degrees((x, 0))[1]);
    case.write("posts.csv", format!("ref,km,lon,lat\n{}", String::from_iter(posts.iter().map(row))));
    case.set("input.chainage", "'posts.csv'")
}

fn points(line: &[Spot], between: &str, apart: &str) -> String {
    Vec::from_iter(line.iter().map(|&spot| degrees(spot).map(|part| part.to_string()).join(between))).join(apart)
}

#[test]
fn chainage_is_found_between_known_points_and_beyond_them_in_either_direction() {
    for (posts, header, row, expected) in [
        (&[(10.0, 0), (30.0, 20)][..], "from_km;to_km", "12,100;19", [2, 9]),
        (&[(30.0, 0), (10.0, 20)], "od km;do km", "12+000;19+000", [11, 18]),
        (&[(15.0, 5), (18.0, 8), (22.0, 12)], "from;to", "km 11;km 27", [1, 17]),
        (&[(0.0, 0), (22.0, 20)], "from_km;to_km", "11;22", [10, 20]),
        (&[(0.0, 0), (20.0, 20)], "from_miles;to_miles", "5;10", [8, 16]),
    ] {
        assert_eq!(treated(&with_posts(listed(&road(), header, row), posts).plan()), expected, "{row}");
    }
}

#[test]
fn chainage_comes_from_milestones_and_from_measures_in_any_unit() {
    let map = road()
        .node((3, 0), "highway=milestone distance=13")
        .node((15, 0), "highway=milestone distance=25.0~km ref=605");
    assert_eq!(treated(&listed(&map, "from_km;to_km", "14;19").plan()), [4, 9]);
    for per_km in [1.0, 1000.0, 1.0 / 1.609344] {
        let vertex = |x: i32| format!("{} {}", points(&[(x, 0)], " ", ""), per_km * f64::from(x + 10));
        let case = listed(&road(), "from_km;to_km", "14;19").set("input.chainage", "'measured.csv'");
        case.write(
            "measured.csv",
            format!("ref,WKT\n605,\"LINESTRING M ({}, {}, {})\"\n", vertex(0), vertex(7), vertex(20)),
        );
        assert_eq!(treated(&case.plan()), [4, 9]);
    }
}

#[test]
fn chainage_that_is_unknown_or_does_not_fit_is_never_guessed() {
    let case = listed(&road(), "from_km;to_km", "12;19");
    case.run_plan("").exits(2).logs("roads.csv, line 2").logs("chainage under [input]");
    let case = with_posts(case, &[(10.0, 0), (20.0, 20)]);
    case.run_plan("").exits(2).logs("is not as long as its chainage says");
    with_posts(case, &[(0.0, 5), (10.0, 15)])
        .run_plan("")
        .exits(0)
        .logs("ends in the map 4.0 km before the stretch does");
}

#[test]
fn the_planners_own_length_is_checked() {
    listed(&road(), "length_km", "17,5")
        .run("check plan.toml")
        .exits(0)
        .logs("its length as 17.50 km, and picks 20.00 km");
    listed(&road(), "length_km", "18,5").run("check plan.toml").exits(0).prints("0 other warnings");
}

fn kml(placemarks: &[(&str, &[Spot])]) -> String {
    let placemark = |(about, line): &(&str, &[Spot])| {
        format!(
            "<Placemark>{about}<LineString><coordinates>\n{},0\n</coordinates></LineString></Placemark>",
            points(line, ",", ",0 ")
        )
    };
    format!(
        "<?xml version='1.0'?><kml><Document><Folder><name>Salt</name>{}</Folder></Document></kml>",
        String::from_iter(placemarks.iter().map(placemark))
    )
}

#[test]
fn kml_kmz_and_wkt_pick_the_roads_under_their_lines() {
    let table = "<description><![CDATA[<table><tr><th colspan=2>Road</th></tr><tr><td>Priority</td><td><b>1</b></td></tr>\
        <tr><td>Method</td><td>salt&nbsp;</td></tr></table>]]></description>";
    let data = "<ExtendedData><Data name='priority'><value>2</value></Data><SchemaData><SimpleData name='METHOD'>salt\
        </SimpleData></SchemaData></ExtendedData>";
    let (west, east) = (straight((2, 0), (5, 0)), straight((5, 0), (9, 0)));
    let text = kml(&[(table, &west), (data, &east)]);
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("doc.kml", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(text.as_bytes()).unwrap();
    let wkt = format!(
        "WKT,ref,priority,method\n\"LINESTRING ({})\",605,1,salt\n\"MultiLineString (({}))\",,2,salt\n",
        points(&west, " ", ","),
        points(&east, " ", ",")
    );
    let files = [
        ("list.kml|Salt", text.into_bytes()),
        ("list.kmz", zip.finish().unwrap().into_inner()),
        ("list.csv", wkt.into_bytes()),
    ];
    for (name, bytes) in files {
        let case = Case::new(&road()).set("input.roads", format!("'{name}'"));
        case.write(name.split('|').next().unwrap(), &bytes);
        let plan = case.plan();
        assert_eq!(
            (treated(&plan), plan.summary["longest_wait_hours"].as_object().unwrap().len()),
            ([2, 9], 2),
            "{name}"
        );
        case.run(&format!("import plan.toml {name} --by priority --out today")).exits(0);
        assert_eq!(case.published("today").distinct("vehicle"), ["1", "2"]);
    }
}

#[test]
fn wkt_that_is_cut_short_is_refused() {
    let case = Case::new(&road()).roads("wkt,priority,method\n\"LINESTRING (15 50, 15.1 50, 15.\",1,salt");
    case.run("check plan.toml").exits(2).logs("line 2").logs("not valid WKT");
}

#[test]
fn an_exception_beats_a_layer_and_set_writes_one() {
    let data = "<ExtendedData><Data name='priority'><value>3</value></Data><Data name='method'><value>salt</value></Data></ExtendedData>";
    let case = Case::new(&road().way(&[(4, 0), (4, 1)], "name=Hill")).set("input.roads", "'list.kml'");
    case.write("list.kml", kml(&[(data, &straight((0, 0), (8, 0))), (data, &[(4, 0), (4, 1)])]));
    case.write("hill.kml", kml(&[("", &[(4, 0), (4, 1)])]));
    case.run("set plan.toml hill.kml --priority 9").exits(2);
    assert!(!case.path("exceptions.csv").exists());
    for priority in ["2", "1"] {
        case.run(&format!("set plan.toml hill.kml --priority {priority}")).exits(0).prints("line 2 of exceptions.csv");
        let plan = case.plan();
        let hill = plan.steps.iter().find(|step| step["properties"]["name"] == "Hill").unwrap();
        assert_eq!((&hill["properties"]["priority"], plan.distinct("priority").len()), (&priority.into(), 2));
    }
}
