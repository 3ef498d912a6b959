//! The files of a plan, read as their users read them.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use quick_xml::events::Event;
use serde_json::{Value, json};

use crate::case::Case;
use crate::harness::Sandbox;
use crate::map::{Map, lattice, straight};

fn properties(sandbox: &Sandbox, layer: &str) -> Vec<Value> {
    let collection = sandbox.json(&format!("out/{layer}.geojson"));
    collection["features"].as_array().unwrap().iter().map(|feature| feature["properties"].clone()).collect()
}

fn stems(dir: &Path, extension: &str) -> BTreeSet<String> {
    let paths = fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|found| found == extension));
    paths.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()).collect()
}

/// Panics where the XML is not well formed.
fn element_names(xml: &str) -> BTreeSet<String> {
    let (mut reader, mut names) = (quick_xml::Reader::from_str(xml), BTreeSet::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(element) => {
                assert!(element.attributes().all(|attribute| attribute.is_ok()));
                names.insert(element.name().as_ref().to_owned());
            }
            Event::Eof => return names,
            _ => {}
        }
    }
}

#[test]
fn a_road_says_which_lines_set_it_and_when_it_is_treated() {
    let case = Case::new(&Map::default().way(&straight((0, 0), (5, 0)), "ref=605"))
        .roads("highway,ref,priority,method\nprimary,,2,salt\n,605,1,");
    case.plan();
    let road = &properties(&case, "roads")[0];
    assert_eq!([&road["priority_source"], &road["method_source"]], ["roads.csv, line 3", "roads.csv, line 2"]);
    assert!(road["treated_at"].as_str().unwrap().contains("heading east 0:10"));
    assert!(road["treated_at"].as_str().unwrap().contains("heading west 0:21"));
    assert_eq!([&road["longest_wait_hours"], &road["wait_limit_hours"]], [&json!(0.517), &json!(3.0)]);
}

#[test]
fn the_summary_adds_up_by_method_and_by_depot() {
    let case = Case::new(&lattice(4).road(&[(9, 9), (9, 11)]))
        .roads("highway,ref,priority,method\nprimary,,2,salt\n,3,3,plow")
        .depots(&[("West", (0, 0), "salt", ""), ("East", (6, 6), "salt", "")])
        .set("vehicle.shift_hours", 1.5);
    let summary = case.plan().summary;
    for part in ["by_method", "by_depot"] {
        for key in ["vehicles", "driven_km", "deadhead_km", "maintained_km", "unserved_km", "complaints"] {
            let sum: f64 = summary[part].as_object().unwrap().values().map(|row| row[key].as_f64().unwrap()).sum();
            assert!((sum - summary[key].as_f64().unwrap()).abs() < 0.01, "{part} {key}");
        }
    }
    assert_eq!(summary["by_depot"]["East"]["unserved_km"], 2.0);
    assert_eq!(summary["complaints"], properties(&case, "complaints").len());
    assert!(case.read("out/report.html").contains("<b>2.0 km</b> cut off from every depot"));
}

#[test]
fn every_layer_has_a_style_and_a_table_even_when_empty() {
    for roads in ["primary,2,salt", "primary,none,"] {
        let case = Case::new(&lattice(3)).roads(&format!("highway,priority,method\n{roads}"));
        case.plan();
        let layers = stems(&case.path("out"), "geojson");
        assert_eq!((layers.len(), &layers), (12, &stems(&case.path("out"), "qml")));
        let package = rusqlite::Connection::open(case.path("out/plan.gpkg")).unwrap();
        for layer in layers {
            let rows: u32 = package.query_row(&format!("SELECT count(*) FROM {layer}"), [], |row| row.get(0)).unwrap();
            assert_eq!(rows as usize, properties(&case, &layer).len(), "{layer}");
            assert!(case.read("out/plan.qgs").contains(&format!("<datasource>./{layer}.geojson|")));
        }
    }
}

#[test]
fn vehicles_whose_roads_meet_differ_in_colour() {
    let case = Case::new(&lattice(9)).depots(&[("Mid", (8, 8), "salt", "")]).set("vehicle.shift_hours", 1.5);
    let plan = case.plan();
    assert!(plan.vehicles() > 12, "the palette must run out");
    let report = case.read("out/report.html");
    let data = report.split_once(r#"type="application/json">"#).unwrap().1.split_once("</script>").unwrap().0;
    let vehicles = serde_json::from_str::<Value>(data).unwrap()["vehicles"].as_array().unwrap().clone();
    let places = |vehicle: &Value| -> BTreeSet<_> {
        let steps = plan.steps.iter().filter(|step| step["properties"]["vehicle"] == vehicle["name"]);
        steps.filter(|step| step["properties"]["action"] == "treat").flat_map(crate::map::spots).collect()
    };
    for (index, a) in vehicles.iter().enumerate() {
        for b in vehicles[..index].iter().filter(|b| a["colour"] == b["colour"]) {
            assert!(places(a).is_disjoint(&places(b)), "{} and {}", a["name"], b["name"]);
        }
    }
}

#[test]
fn a_second_plan_shows_what_changed() {
    let case = Case::new(&Map::default().way(&[(0, 0), (2, 0)], "ref=1").way(&[(2, 0), (5, 0)], "ref=2"));
    case.plan();
    assert!(properties(&case, "changes").is_empty());
    assert!(!case.read("out/report.html").contains("Since the last plan"));

    let case = case.roads("highway,ref,priority,method\nprimary,,2,salt\n,2,none,");
    case.run_plan("--accept-loss").exits(0);
    let dropped =
        json!({"change": "dropped", "from_vehicle": "V001", "to_vehicle": null, "road": "road 2", "length_km": 3.0});
    assert_eq!(properties(&case, "changes"), [dropped]);
    let report = case.read("out/report.html");
    for words in ["Changed inputs: <b>roads.csv</b>", "<b>-6.0 km</b>", "1 new sheet"] {
        assert!(report.contains(words), "{words}");
    }
}

#[test]
fn hostile_names_stay_text() {
    let sandbox = Sandbox::new();
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/hostile-names")).unwrap() {
        let file = file.unwrap();
        fs::copy(file.path(), sandbox.path(file.file_name())).unwrap();
    }
    sandbox.run("plan plan.toml --effort quick").exits(0);
    let depot = r#"=../../"<script>alert(4)</script>"#;

    assert_eq!(stems(&sandbox.path("out/drivers"), "html"), BTreeSet::from(["V001".into(), "V002".into()]));
    for (page, own_scripts) in [("report.html", 2), ("drivers/V001.html", 0), ("drivers/V002.html", 0)] {
        let page = sandbox.read(&format!("out/{page}"));
        assert!(page.contains("=../../&quot;&lt;script&gt;alert(4)"));
        assert_eq!([page.matches("<script").count(), page.matches("</script").count()], [own_scripts; 2]);
        assert!(!page.contains("<img") && !page.contains("<!--"));
    }
    for xml in ["plan.qgs", "routes.qml", "drivers/V001.gpx"] {
        assert!(!element_names(&sandbox.read(&format!("out/{xml}"))).contains("script"), "{xml}");
    }
    for table in ["vehicles.csv", "timetable.csv"] {
        let text = sandbox.read(&format!("out/{table}"));
        assert!(text.starts_with("\u{feff}vehicle,") && text.ends_with("\r\n"));
        for row in csv::Reader::from_reader(text.as_bytes()).records().map(Result::unwrap) {
            assert_eq!(row[1], format!("'{depot}"));
            assert!(!row.iter().any(|cell| cell.starts_with('=')));
        }
    }
    let package = rusqlite::Connection::open(sandbox.path("out/plan.gpkg")).unwrap();
    assert_eq!(package.query_row("SELECT name FROM depots", [], |row| row.get::<_, String>(0)).unwrap(), depot);
    assert_eq!(properties(&sandbox, "depots")[0]["name"], depot);
}

#[test]
fn the_report_opens_with_the_regions_name_which_is_no_rule() {
    let case = Case::new(&lattice(2));
    let rules = case.plan().summary["rules_hash"].clone();
    assert!(case.read("out/report.html").contains("<h1>Map</h1>"));
    let case = case.set("name", "'Hill & <Dale>'");
    assert_eq!(case.plan().summary["rules_hash"], rules);
    let report = case.read("out/report.html");
    let parts = ["<h1>Hill &amp; &lt;Dale&gt;</h1>", "<h2>Map", "until priority 2 is done", "<h2>Needs attention"];
    assert!(parts.map(|part| report.find(part).unwrap()).is_sorted());
}

#[test]
fn a_plan_is_set_beside_todays_routes() {
    let case = Case::new(&lattice(2));
    let compares = |flags| {
        let run = case.run_plan(flags).exits(0);
        let is_in_report = case.read("out/report.html").contains("Beside today's routes");
        assert_eq!(run.stdout.contains("Today's routes take 1 vehicle"), is_in_report);
        is_in_report
    };
    assert!(!compares(""));
    case.run_plan("--today nowhere").exits(2).logs("nowhere: holds no routes to compare with");
    case.run("import plan.toml out/routes.geojson --by vehicle --out driven").exits(0);
    assert!(compares("--today driven") && !compares(""));
    std::fs::rename(case.path("driven"), case.path("today")).unwrap();
    assert!(compares(""));
}
