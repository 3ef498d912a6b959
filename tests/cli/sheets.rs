//! What drivers are told. Each map allows only one best route.

use crate::case::Case;
use crate::map::{Map, degrees, straight};

/// The time and the words of each line of the timetable.
pub fn instructions(case: &Case) -> Vec<String> {
    case.plan();
    let text = case.read("out/timetable.csv");
    let rows = csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap);
    rows.map(|row| format!("{} {}", &row[6], &row[8])).collect()
}

#[test]
fn a_road_takes_one_line_whatever_its_junctions_and_names() {
    let map = Map::default()
        .way(&straight((0, 0), (2, 0)), "ref=605 name=High")
        .way(&straight((2, 0), (5, 0)), "ref=605 name=Low")
        .street(&[(1, 0), (1, 1)]);
    let case = Case::new(&map);
    assert_eq!(
        instructions(&case),
        [
            "0:00 load at West",
            "0:10 leave West heading east on 605, salt for 5.0 km",
            "0:21 turn round on 605 at the end, salt for 5.0 km",
            "0:31 finish at West",
        ]
    );
    assert_eq!(case.read("out/drivers/V001.html").matches("<li ").count(), 4);
}

#[test]
fn turns_are_told_by_side_and_by_road() {
    let map = Map::default()
        .way(&[(0, 0), (2, 0)], "highway=residential name=Yard oneway=yes")
        .way(&[(2, 0), (2, 2)], "ref=1 oneway=yes")
        .way(&[(2, 2), (4, 2), (4, 4), (0, 4)], "ref=2 oneway=yes")
        .way(&[(0, 4), (0, 0)], "oneway=yes")
        .street(&[(2, 0), (3, 0)])
        .street(&[(2, 2), (2, 3)])
        .street(&[(0, 4), (-1, 4)]);
    assert_eq!(
        instructions(&Case::new(&map).roads("highway,priority,method\nprimary,2,plow")),
        [
            "0:00 leave West heading east on Yard, drive for 2.0 km",
            "0:02 turn left onto 1, plough for 2.0 km",
            "0:06 turn right onto 2, plough for 8.0 km",
            "0:22 turn left heading south, plough for 4.0 km",
            "0:30 finish at West",
        ]
    );
}

#[test]
fn passing_through_a_roundabout_is_one_line() {
    let map = Map::default()
        .way(&[(0, 0), (2, 0)], "ref=1")
        .way(&[(2, 0), (3, -1), (4, 0), (3, 1), (2, 0)], "junction=roundabout")
        .way(&[(3, 1), (3, 3)], "ref=2");
    let lines = instructions(&Case::new(&map));
    assert_eq!(lines[2], "0:14 at the roundabout go left (1st exit) onto 2, salt for 6.2 km");
    assert_eq!(lines[4], "0:31 at the roundabout go right (1st exit) onto 1, salt for 3.4 km");
}

#[test]
fn each_trip_has_its_reload_and_its_page_on_one_track() {
    let map = Map::default().road(&straight((0, 0), (3, 0))).road(&straight((0, 0), (0, 3)));
    let case = Case::new(&map).set("methods.salt.capacity_km", 7);
    assert!(instructions(&case).contains(&"0:23 reload at West".to_owned()));
    assert_eq!(case.read("out/drivers/V001.html").matches("<section>").count(), 2);
    let track = case.read("out/drivers/V001.gpx");
    assert_eq!((track.matches("<trkseg>").count(), track.matches("<trkpt ").count()), (1, 13));
}

#[test]
fn spellings_and_short_bridges_do_not_break_a_line() {
    let map = Map::default()
        .way(&[(0, 0), (1, 0)], "name=Mill-Hill")
        .way(&[(1, 0), (2, 0)], "name=Millhill")
        .way(&[(2, 0), (3, 0)], "name=Bridge")
        .way(&[(3, 0), (4, 0)], "name=Mill-Hill");
    let case = Case::new(&map);
    let ([east, _], [bridge, _]) = (degrees((3, 0)), degrees((2, 0)));
    case.write("map.osm", map.xml().replace(&east.to_string(), &(bridge + 0.0003).to_string()));
    assert_eq!(instructions(&case)[1], "0:10 leave West heading east on Mill-Hill, salt for 4.0 km");
}

#[test]
fn a_sheet_names_its_plan_the_priority_and_what_follows() {
    let case = Case::new(&Map::default().street(&[(0, 0), (1, 0)]).road(&[(1, 0), (3, 0)]));
    let made = case.plan().summary["provenance"].clone();
    let (id, date) = (made["plan_id"].as_str().unwrap(), made["plan_date"].as_str().unwrap());
    let sheet = case.read("out/drivers/V001.html");
    for words in [&format!("Plan {id} of {date}"), "<mark>2</mark>", "the cycle starts again at once"] {
        assert!(sheet.contains(words), "{words}");
    }
    let ([lon, lat], track) = (degrees((1, 0)), case.read("out/drivers/V001.gpx"));
    for name in ["1 start salt", "1 stop"] {
        assert!(track.contains(&format!(r#"<wpt lat="{lat}" lon="{lon}"><name>{name}</name>"#)), "{track}");
    }
}

#[test]
fn a_staggered_crossing_is_one_line_with_an_inset() {
    let map = Map::default()
        .way(&[(0, 0), (2, 0)], "name=West")
        .way(&[(2, -2), (2, 0), (2, 1), (2, 3)], "highway=residential name=Cross")
        .way(&[(2, 1), (4, 1)], "name=East");
    let case = Case::new(&map);
    case.write("map.osm", map.xml().replace(&degrees((2, 1))[1].to_string(), "50.0002"));
    let lines = instructions(&case);
    assert!(lines[2].contains("turn left onto Cross, then turn right onto East"), "{lines:#?}");
    assert_eq!(case.read("out/drivers/V001.html").matches("class=\"inset\"").count(), 2);
}
