//! Bad input gets status 2 and a message that names the file, and the last plan stays as it was.

use std::fs;

use serde_json::Value;

use crate::case::Case;
use crate::map::{Map, degrees, lattice};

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

#[test]
fn control_characters_stay_off_the_terminal() {
    // Clears the screen, by its short and its long form, and turns the text round.
    const ESCAPED: &str = r"\u009b2J\u001b[2J\u202e";
    let map = Map::default().road(&[(0, 0), (1, 0)]).way(&[(1, 0), (2, 0)], "ref=5").way(&[(4, 4), (5, 4)], "name=X");
    let case = Case::new(&map).set("priorities.9", 24);
    case.write("map.osm", map.xml().replace("'X'", "'X&#x9b;2J&#x1b;[2J&#x202e;&#10;error: forged'"));
    case.write("plan.toml", case.read("plan.toml").replace("9 = 24", &format!("\"P{ESCAPED}\" = 24")));
    let is_harmless = |text: &str| text.chars().all(|c| c == '\n' || !c.is_control() && c != '\u{202e}');
    let run = |arguments: &str| {
        let run = case.run(arguments);
        assert!(is_harmless(&run.stdout) && is_harmless(&run.stderr), "{arguments}: {run:?}");
        run
    };

    let check = run("check plan.toml").exits(0).prints(&format!("P{ESCAPED}")).prints(&format!("X{ESCAPED}"));
    assert!(!format!("{}{}", check.stdout, check.stderr).contains("\nerror: forged"));
    run("plan plan.toml --effort quick --out old").exits(0);
    run("plan plan.toml --effort quick").exits(0);
    for file in ["old/steps.geojson", "old/routes.geojson"] {
        case.write(file, case.read(file).replace("\"V0", &format!("\"{ESCAPED}V0")));
    }
    run("diff old out").exits(0).prints(ESCAPED);
    run("verify plan.toml old");

    run("plan plan.toml --effort \u{202e}\u{9b}").exits(2).logs(r"\u202e\u009b");
    run("check \u{1b}[2J.toml").exits(2).logs(r"\u001b[2J.toml");
    let log: Value =
        serde_json::from_str(run("check \u{9b}.toml --log-format json").stderr.lines().last().unwrap()).unwrap();
    assert_eq!(log["file"], "\u{9b}.toml");
}
