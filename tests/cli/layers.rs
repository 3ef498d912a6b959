//! An authority's own layers, and the routes that it drives today.

use std::fs;

use serde_json::{Value, json};

use crate::case::Case;
use crate::harness::Sandbox;
use crate::map::{Map, Spot, degrees};

/// A line that is drawn 6 m to the north of its spots.
pub fn line(spots: &[Spot], properties: Value) -> Value {
    let points: Vec<_> = spots.iter().map(|&spot| [degrees(spot)[0], degrees(spot)[1] + 0.000_054]).collect();
    json!({"type": "Feature", "properties": properties, "geometry": {"type": "LineString", "coordinates": points}})
}

pub fn layer(features: &[Value]) -> String {
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

fn doubts(sandbox: &Sandbox, dir: &str) -> Vec<String> {
    let features = sandbox.json(&format!("{dir}/doubts.geojson"))["features"].as_array().unwrap().clone();
    let mut codes: Vec<_> =
        features.iter().map(|doubt| doubt["properties"]["reason_code"].as_str().unwrap().to_owned()).collect();
    codes.dedup();
    codes
}

/// Arms of 4 km to the east, 3 to the north and 2 to the west.
fn star() -> Case {
    Case::new(&Map::default().road(&[(0, 0), (2, 0), (4, 0)]).road(&[(0, 0), (0, 3)]).road(&[(0, 0), (-2, 0)]))
}

fn town() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["plan.toml", "streets.geojson", "depots.geojson", "routes.geojson"] {
        sandbox.write(name, fs::read(format!("{}/samples/town/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap());
    }
    sandbox
}

#[test]
fn a_line_picks_the_road_under_it_and_beats_a_class() {
    let case = star().set("input.roads", "['roads.csv', 'lines.geojson']");
    let none = json!({"priority": "none", "name": "Any other column is ignored"});
    case.write(
        "lines.geojson",
        layer(&[line(&[(2, 0), (0, 0), (-2, 0)], none.clone()), line(&[(9, 9), (9, 13)], none)]),
    );
    case.run("check plan.toml")
        .exits(0)
        .prints("50.0% of the 8.0 km in lines.geojson")
        .logs("feature 2: the line matches no road");
    assert_eq!(case.plan().km(), [10, 4, 0]);
    assert_eq!(doubts(&case, "out"), ["unmatched"]);
}

#[test]
fn a_published_geopackage_serves_as_a_layer_and_lists_its_tables() {
    let case = star();
    case.plan();
    fs::copy(case.path("out/plan.gpkg"), case.path("own.gpkg")).unwrap();
    let case = case.set("input.roads", "'own.gpkg'");
    case.run("check plan.toml").exits(2).logs("FILE|LAYER").logs("\"roads\"");
    let case = case.set("input.roads", "'own.gpkg|depots'");
    case.run("check plan.toml").exits(2).logs("no line, only points");
    assert_eq!(case.set("input.roads", "'own.gpkg|roads'").plan().km(), [18, 0, 0]);
}

#[test]
fn a_depots_table_may_be_in_a_stated_grid() {
    let case = star();
    case.write("depots.csv", "name,x,y,materials\nWest,500000,5538631,salt\n")
        .run("check plan.toml")
        .exits(2)
        .logs("crs");
    assert_eq!(case.set("input.crs", "'EPSG:25833'").plan().km(), [18, 0, 0]);
}

#[test]
fn a_centreline_plans_and_credits_nobody_else() {
    let town = town();
    town.run("plan plan.toml --effort quick --strict").exits(0);
    town.run("verify plan.toml out").exits(0);
    assert_eq!(town.json("out/summary.json")["treated_km"].as_f64().unwrap().round(), 48.0);
    for name in ["summary.json", "steps.geojson", "report.html", "plan.qgs", "drivers/V001.html", "drivers/V001.gpx"] {
        assert!(!town.read(&format!("out/{name}")).contains("OpenStreetMap"), "{name}");
    }
    town.write("plan.toml", town.read("plan.toml").replace("\"STREET\"", "\"ROAD\""));
    town.run("check plan.toml").exits(2).logs("no column \"ROAD\"").logs("\"STREET\"");
}

#[test]
fn init_guesses_a_centreline_s_columns() {
    let town = town();
    town.run("init streets.geojson --dir new")
        .exits(0)
        .prints("highway = \"CLASS\"")
        .prints("\"Local\" is residential")
        .prints("ACT");
    town.run("plan new/plan.toml --effort quick --strict").exits(0);
}

#[test]
fn near_misses_and_cut_off_parts_are_shown() {
    let case = star();
    let mut stray = line(&[(1, 0), (1, 1)], json!({}));
    stray["geometry"]["coordinates"][0][1] = json!(50.0001);
    case.write("streets.geojson", layer(&[line(&[(0, 0), (3, 0)], json!({})), stray]));
    case.write("plan.toml", case.read("plan.toml").replace("osm = \"map.osm\"", "centreline = \"streets.geojson\""));
    let case = case.roads("highway,priority,method\nunclassified,2,salt");
    assert_eq!(
        (case.plan().km(), doubts(&case, "out")),
        ([6, 0, 1], vec!["cut_off".to_owned(), "near_miss".to_owned()])
    );
    assert_eq!(case.set("centreline.snap_m", 6).plan().km(), [8, 0, 0]);
}

#[test]
fn imported_routes_are_marked_compared_and_mended_under_their_names() {
    let case = star().set("vehicle.shift_hours", 0.6);
    let (long, short) = (json!({"route": "Hill/East 1"}), json!({"route": "Short"}));
    case.write("today.geojson", layer(&[line(&[(4, 0), (0, 0), (0, 3)], long), line(&[(0, 0), (0, 3)], short)]));
    case.run("import plan.toml today.geojson --by truck --out out").exits(2).logs("\"route\"");
    case.run("import plan.toml today.geojson --by route --out out").exits(0).logs("3.00 km of road is covered twice");
    let today = case.published("out");
    assert_eq!((today.vehicles(), today.km(), today.reasons()), (2, [20, 0, 2], vec!["no_route"]));
    assert_eq!(case.json("out/routes.geojson")["features"][0]["properties"]["broken_rules"], "a shift is too long");
    assert!(case.read("out/drivers/Hill~2fEast~201.html").contains("not valid"));
    case.run("import plan.toml today.geojson --by route --out today").exits(0);

    let mended = case.plan();
    assert_eq!((Vec::from_iter(mended.routes().into_keys()), mended.km()), (vec!["Hill/East 1", "Short"], [18, 0, 0]));
    assert!(case.read("out/report.html").contains("Beside today"));
    case.run("diff today out")
        .exits(0)
        .prints("Broken rules: 1 -> 0")
        .prints("Borders")
        .prints("Longest wait at priority 2");
}

#[test]
fn a_given_order_is_kept_and_its_gaps_are_closed() {
    let case = star();
    let part = |spots: &[Spot], order: u32| line(spots, json!({"route": "A", "n": order}));
    // The way back from the north is missing, and that from the east is drawn backwards.
    case.write(
        "today.geojson",
        layer(&[
            part(&[(0, 0), (4, 0)], 10),
            part(&[(0, 0), (4, 0)], 11),
            part(&[(0, 0), (-2, 0), (0, 0)], 12),
            part(&[(0, 0), (0, 3)], 2),
        ]),
    );
    case.run("import plan.toml today.geojson --by route --order n --out out").exits(0);
    assert_eq!(
        case.published("out").routes()["A"],
        [(0, 0), (0, 3), (0, 0), (2, 0), (4, 0), (2, 0), (0, 0), (-2, 0), (0, 0)]
    );

    let points =
        [(0, 0), (3, 0), (4, 0)].map(|spot| format!("<trkpt lon='{}' lat='{}'/>", degrees(spot)[0], degrees(spot)[1]));
    case.write(
        "track.gpx",
        format!("<gpx><trk><name>B &amp; C</name><trkseg>{}</trkseg></trk></gpx>", points.concat()),
    );
    case.run("import plan.toml track.gpx --out track").exits(0);
    assert_eq!(case.published("track").routes()["B & C"], [(0, 0), (2, 0), (4, 0), (2, 0), (0, 0)]);
}

#[test]
fn a_polygon_is_a_territory_named_by_its_file() {
    let (case, ring) = (star(), [(1, -1), (5, -1), (5, 1), (1, 1), (1, -1)].map(degrees));
    case.write("east.geojson", json!({"type": "Polygon", "coordinates": [ring]}).to_string());
    case.run("import plan.toml east.geojson --out out").exits(0);
    let today = case.published("out");
    assert_eq!((today.treating([(2, 0), (4, 0)]), today.km()), (vec!["east"], [8, 0, 5]));
}

#[test]
fn init_takes_the_full_name_and_the_priority_and_lists_what_it_cannot_place() {
    let streets = [("SALINA", "Major", "High"), ("ERIE", "Minor", "4"), ("OAK", "A41", "2"), ("ELM", "Minor", "")];
    let feature = |(row, (name, class, priority)): (usize, (&str, &str, &str))| {
        let line = [row, row + 1].map(|at| [15.0 + 0.01 * at as f64, 50.0]);
        let properties = serde_json::json!({ "NAME": name, "STREET": format!("S {name} ST"), "CLASS": class, "Snow_Priority": priority });
        serde_json::json!({ "type": "Feature", "properties": properties, "geometry": { "type": "LineString", "coordinates": line } })
    };
    let (folder, features) =
        (crate::harness::Sandbox::new(), Vec::from_iter(streets.into_iter().enumerate().map(feature)));
    folder
        .write("streets.geojson", serde_json::json!({ "type": "FeatureCollection", "features": features }).to_string());
    folder.run("init streets.geojson").exits(0).prints("Could not place \"A41\"").prints("Could not place \"4\"");
    assert!(folder.read("plan.toml").contains("\n# \"A41\" = \"unclassified\""));
    folder.run("plan plan.toml --effort quick").exits(0);
    let roads = folder.json("out/roads.geojson");
    let road = |it: &serde_json::Value| {
        ["name", "highway", "priority"].map(|key| it["properties"][key].as_str().unwrap()).join(" ")
    };
    let roads = std::collections::BTreeSet::from_iter(roads["features"].as_array().unwrap().iter().map(road));
    assert_eq!(Vec::from_iter(roads), ["S ERIE ST residential 3", "S OAK ST unclassified 2", "S SALINA ST primary 1"]);
}
