//! Bad input gets status 2 and a message that names the file, and the last plan stays as it was.

use std::fs;

use crate::case::Case;
use crate::map::{degrees, lattice};

/// Plans, then damages one file in each of these ways: its new content, and what the message must hold.
#[track_caller]
fn refuses(file: &str, damage: impl Fn(String) -> Vec<(Vec<u8>, &'static str)>) {
    let case = Case::new(&lattice(2));
    case.run_plan("").exits(0);
    let published = case.snapshot();
    for (content, message) in damage(case.read(file)) {
        case.write(file, content);
        case.run("check plan.toml").exits(2).logs(file).logs(message);
        let run = case.run_plan("").exits(2).logs(file).logs(message);
        assert!(run.stdout.is_empty() && case.snapshot() == published, "{message}");
    }
}

#[test]
fn a_damaged_extract() {
    refuses("map.osm", |xml| {
        let deleted = xml.replace("<way id='1'", "<way id='1' version='2' visible='false'");
        vec![
            (Vec::new(), "empty"),
            (xml[..xml.len() / 2].into(), "ownload"),
            (b"\0\0\0\x0d\x0a\x09OSMHeader\x18\x7f and then noise".into(), "ownload"),
            (b"<!DOCTYPE html><html><body>404 Not Found</body></html>".into(), "HTML page"),
            (deleted.into(), "history"),
        ]
    });
}

#[test]
fn an_unknown_method_or_priority() {
    refuses("roads.csv", |table| {
        let with = |old, new| table.replace(old, new).into();
        vec![(with("salt", "slat"), "line 2"), (with("salt", "slat"), "salt"), (with(",2,", ",7,"), "line 2")]
    });
}

#[test]
fn a_negative_speed_or_an_unknown_key() {
    refuses("plan.toml", |config| {
        let with = |old, new| config.replace(old, new).into();
        vec![(with("= 30", "= -30"), "line 3"), (with("shift_hours", "shift_huors"), "shift_hours")]
    });
}

#[test]
fn a_depot_far_away_or_with_lon_and_lat_swapped() {
    let table = |[lon, lat]: [f64; 2]| format!("name,lon,lat,materials\nWest,{lon},{lat},salt\n").into();
    let [lon, lat] = degrees((0, 0));
    refuses("depots.csv", |_| vec![(table(degrees((-50, 0))), "line 2"), (table([lat, lon]), "swapped")]);
}

#[test]
fn a_missing_file_leaves_no_output_folder() {
    for file in ["map.osm", "roads.csv", "depots.csv", "plan.toml"] {
        let case = Case::new(&lattice(2));
        fs::remove_file(case.path(file)).unwrap();
        case.run_plan("").exits(2).logs(file);
        assert!(!case.path("out").exists(), "{file}");
    }
}

#[test]
fn faults_in_several_files_are_reported_at_once() {
    let case = Case::new(&lattice(2)).set("vehicle.treat_kmh", -1).roads("highway,priority,method\nprimary,2,slat");
    case.run("check plan.toml").exits(2).logs("treat_kmh").logs("slat");
}

#[test]
fn bad_flags() {
    let case = Case::new(&lattice(2));
    for flags in ["--time-limit 0", "--time-limit nan", "--time-limit=-1", "--threads 0", "--seed x", "--out plan.toml"]
    {
        case.run_plan(flags).exits(2);
    }
}
