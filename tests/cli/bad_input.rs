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

#[test]
fn faults_in_the_config_the_tables_and_a_depots_place_take_one_round() {
    let depots = [("West", (0, 0), "slat", ""), ("Lost", (40, 40), "salt", "")];
    let case = Case::new(&lattice(2)).roads("highway,priority,method\nprimary,7,salt").depots(&depots);
    let case = case.fleet("name,count\nTatra,many");
    let check = |case: &Case| {
        let run = case.run("check plan.toml").exits(2).logs("roads.csv, line 2").logs("fleet.csv, line 2");
        run.logs("depots.csv, line 2").logs("depots.csv, line 3: depot Lost is")
    };
    check(&case);
    check(&case.set("vehicle.treat_kmh", -1)).logs("vehicle.treat_kmh");
}

/// Road 5 has gaps of 1, 2 and 3 km, the last by the village of Lhota, and road 9 is cut off.
fn road_with_gaps() -> Case {
    let ends = [0, 1, 2, 3, 5, 6, 9, 10];
    let part = |map: Map, (index, pair): (usize, &[i32])| {
        map.way(&[(pair[0], 0), (pair[1], 0)], ["ref=5", "ref=5 highway=residential"][index % 2])
    };
    let map = ends.windows(2).enumerate().fold(Map::default(), part).way(&[(0, 9), (1, 9)], "ref=9");
    Case::new(&map.node((6, 0), "place=village name=Lhota"))
}

#[test]
fn warnings_of_one_kind_are_grouped_unless_each_is_asked_for() {
    let case = road_with_gaps();
    let run =
        case.run("check plan.toml").exits(0).logs("3 gaps in maintained roads, 6.00 km in all").logs("near Lhota");
    assert!(run.stderr.matches("a gap of").count() == 2 && !run.stderr.contains("line 2"), "{}", run.stderr);
    run.prints("1.0 km will be unserved, 20.0% of the whole");
    assert_eq!(case.run("check plan.toml --all-warnings").stderr.matches("line 2: a gap of").count(), 3);

    let log = case.run("check plan.toml --log-format json").stderr;
    let entries = log.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let gaps = entries.filter(|entry| entry["kind"] == "gap" && entry["lon"].is_f64() && entry["line"] == 2);
    assert_eq!(gaps.map(|gap| gap["length_km"].as_f64().unwrap().round()).sum::<f64>(), 6.0);

    case.run_plan("").exits(0).prints("1.00 km of road are unserved, 20.0% of the whole");
    assert!(case.read("out/report.html").contains("3 gaps in maintained roads, 6.00 km in all"));
}

#[test]
fn a_check_writes_its_findings_as_layers_and_never_over_a_plan() {
    let case = road_with_gaps();
    case.run("check plan.toml --out found").exits(0).prints("check.qgs");
    let features = |layer| case.json(&format!("found/{layer}.geojson"))["features"].as_array().unwrap().clone();
    assert_eq!(features("warnings").iter().filter(|warning| warning["properties"]["kind"] == "gap").count(), 3);
    assert_eq!(features("unserved")[0]["properties"]["reason_code"], "cut_off");
    assert!(case.read("found/check.qgs").contains("./warnings.geojson"));
    case.run_plan("").exits(0);
    case.run("check plan.toml --out out").exits(2);
}

#[test]
fn a_line_under_the_fleet_table_is_no_truck() {
    let check = |table| Case::new(&lattice(2)).fleet(table).run("check plan.toml").exits(2);
    check("name,cost\nTatra,2\n=====").logs("fleet.csv, line 3").logs("no letter or digit");
    check("name,cost\nTatra,\"1,200.5\"").logs("mark between thousands");
}
