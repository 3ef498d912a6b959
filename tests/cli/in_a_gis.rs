//! The output folder after a GIS has worked on it.

use std::fs;

use rusqlite::Connection;
use rusqlite::config::DbConfig;
use serde_json::{Value, json};

use crate::case::Case;
use crate::history::{change_the_plan, two_vehicles};
use crate::map::{Map, degrees, spots, straight};

fn edit_features(case: &Case, layer: &str, edit: impl Fn(&mut Value)) {
    let mut collection = case.json(layer);
    for feature in collection["features"].as_array_mut().unwrap() {
        edit(feature);
    }
    case.write(layer, collection.to_string());
}

/// Gives each position a height, and makes each hop a part of its own.
fn split_with_heights(feature: &mut Value) {
    let positions = feature["geometry"]["coordinates"].as_array().unwrap();
    let positions: Vec<_> = positions.iter().map(|position| json!([position[0], position[1], 312.5])).collect();
    feature["geometry"] = json!({"type": "MultiLineString", "coordinates": Vec::from_iter(positions.windows(2))});
}

#[test]
fn heights_parts_and_other_types_of_field_are_the_same_plan() {
    let case = Case::new(&Map::default().road(&[(0, 0), (2, 0), (4, 0)]).road(&[(0, 5), (1, 5), (2, 5)]));
    assert_eq!(case.plan().km(), [8, 0, 2]);
    let published = case.read("out/steps.geojson");
    edit_features(&case, "out/unserved.geojson", split_with_heights);
    edit_features(&case, "out/steps.geojson", |step| {
        split_with_heights(step);
        step["properties"]["seq"] = step["properties"]["seq"].as_f64().into();
        step["properties"]["trip"] = step["properties"]["trip"].to_string().into();
    });
    case.write("out/steps.geojson", format!("\u{feff}{}", case.read("out/steps.geojson")));
    case.run("verify plan.toml out").exits(0).logs("steps.geojson: has been saved again");
    case.run_plan("").exits(0).prints("No route has changed");
    assert_eq!(case.read("out/steps.geojson"), published);
}

#[test]
fn parts_that_do_not_meet_are_a_gap() {
    let case = two_vehicles();
    edit_features(&case, "out/steps.geojson", |step| {
        split_with_heights(step);
        step["geometry"]["coordinates"].as_array_mut().unwrap().reverse();
    });
    case.run("verify plan.toml out").exits(3).prints("has a gap");
}

#[test]
fn a_step_that_is_no_line_on_the_globe_is_bad_input() {
    let case = two_vehicles();
    for (geometry, problem) in [
        (json!({"type": "Point", "coordinates": [15, 50]}), "a Point stands where a line must be"),
        (json!({"type": "MultiLineString", "coordinates": []}), "two or more positions"),
        (json!({"type": "LineString", "coordinates": [[15, 50], [15]]}), "longitude and latitude"),
        (json!({"type": "LineString", "coordinates": [[5e5, 55e5], [6e5, 55e5]]}), "EPSG:4326"),
        (Value::Null, "null"),
    ] {
        edit_features(&case, "out/steps.geojson", |step| step["geometry"] = geometry.clone());
        case.run("verify plan.toml out").exits(2).logs("steps.geojson").logs(problem);
    }
}

#[test]
fn an_edit_in_the_write_ahead_log_is_kept_and_spares_the_next_package() {
    let case = two_vehicles();
    let first_cell = |path: &str, query: &str| -> String {
        Connection::open(case.path(path)).unwrap().query_row(query, [], |row| row.get(0)).unwrap()
    };
    // A copy made while the editor is at work is what a crash leaves behind.
    fs::copy(case.path("out/plan.gpkg"), case.path("open.gpkg")).unwrap();
    let editor = Connection::open(case.path("open.gpkg")).unwrap();
    // The index's triggers call functions that a GIS has, and bare SQLite lacks.
    editor.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false).unwrap();
    editor.execute_batch("PRAGMA journal_mode = WAL; UPDATE routes SET depot = 'Mine'").unwrap();
    for suffix in ["", "-wal", "-shm"] {
        // Windows keeps others from reading the index, which SQLite can rebuild.
        let content =
            if suffix == "-shm" { Vec::new() } else { fs::read(case.path(format!("open.gpkg{suffix}"))).unwrap() };
        case.write(&format!("out/plan.gpkg{suffix}"), content);
    }

    case.write("roads.csv", "highway,priority,method\nprimary,2,grit\n");
    case.run_plan("").exits(0).logs("plan.gpkg: may have been edited");
    assert!(!case.snapshot().keys().any(|name| name.starts_with("plan.gpkg-")));
    assert_eq!(first_cell("out/plan.gpkg", "PRAGMA integrity_check"), "ok");
    assert_eq!(first_cell("out/plan.gpkg", "SELECT depot || ' ' || method FROM routes"), "West grit");
    assert_eq!(first_cell("out/.plowplan/edited/0001/plan.gpkg", "SELECT depot FROM routes"), "Mine");
    case.run("restore out").exits(0).logs("plan.gpkg: has been saved again");
}

#[test]
fn a_saved_project_is_no_damage_and_its_kept_copy_finds_the_layers() {
    let case = two_vehicles();
    case.write("out/plan.qgs", case.read("out/plan.qgs").replace("Winter maintenance", "My map"));
    case.run("verify plan.toml out").exits(0).logs("plan.qgs: has been saved again");

    let case = change_the_plan(case);
    let kept = case.read("out/.plowplan/edited/0001/plan.qgs");
    let files = kept.split("<datasource>").skip(1).filter(|rest| !rest.starts_with("type=xyz"));
    let sources: Vec<_> = files.map(|rest| rest.split('|').next().unwrap()).collect();
    assert!(kept.contains("My map") && !sources.is_empty());
    assert!(sources.iter().all(|source| case.path("out/.plowplan/edited/0001").join(source).is_file()), "{sources:?}");
    case.run("restore out").exits(0).logs("restored as it was saved");
}

#[test]
fn the_spatial_index_finds_the_steps_of_one_place() {
    let case = Case::new(&Map::default().road(&[(0, 0), (2, 0)]).way(&[(2, 0), (2, 2), (4, 2)], "name=Far"));
    case.plan();
    let package = Connection::open(case.path("out/plan.gpkg")).unwrap();
    let query = "SELECT group_concat(name) FROM steps JOIN rtree_steps_geom ON id = fid WHERE maxx > ?1 AND maxy > ?2";
    let found: String = package.query_row(query, degrees((3, 1)), |row| row.get(0)).unwrap();
    assert!(found.split(',').all(|name| name == "Far") && found.contains(','), "{found}");
}

#[test]
fn the_network_s_streets_run_from_junction_to_junction_with_dead_ends() {
    let map = Map::default().road(&straight((0, 0), (4, 0))).street(&straight((2, 0), (2, 3)));
    let case = Case::new(&map);
    case.run("network plan.toml --out net").exits(0);
    let layer = case.json("net/streets.geojson");
    let street = |street: &Value| (spots(street).len(), street["properties"]["priority"].is_string());
    let mut streets: Vec<_> = layer["features"].as_array().unwrap().iter().map(street).collect();
    streets.sort_unstable();
    assert_eq!(streets, [(3, true), (3, true), (4, false)]);
}
