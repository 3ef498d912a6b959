//! `plowplan set`

use std::fs;

use serde_json::{Value, json};

use crate::case::Case;
use crate::harness::Run;
use crate::map::{Map, Spot, degrees, spots, straight};

/// Road 27 runs east, and is crossed by three streets.
fn town() -> Case {
    let map = Map::default()
        .way(&straight((0, 0), (6, 0)), "ref=27")
        .way(&straight((1, 0), (1, 2)), "highway=residential name=Žižkova")
        .way(&straight((3, -1), (3, 1)), "highway=residential name=Mill~Lane")
        .way(&straight((5, 0), (5, 2)), "highway=residential name==SUM(A1)")
        .street(&straight((6, 0), (6, 2)));
    Case::new(&map)
}

fn set(case: &Case, lines: &[Vec<Spot>], flags: &str) -> Run {
    let feature = |line: &Vec<Spot>| {
        let coordinates: Vec<_> = line.iter().copied().map(degrees).collect();
        json!({"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": coordinates}})
    };
    let layer = json!({"type": "FeatureCollection", "features": Vec::from_iter(lines.iter().map(feature))});
    case.write("lines.geojson", layer.to_string()).run(&format!("set plan.toml lines.geojson {flags}"))
}

/// The priority of each kilometre of road 27, as a plan has it.
fn priorities_along_27(case: &Case) -> String {
    let run = case.run_plan("--fresh --accept-loss").exits(0);
    // Line 2 is the row for the class, which selections may well overrule.
    assert!(!run.stderr.replace("roads.csv, line 2:", "").contains("roads.csv"), "{}", run.stderr);
    let roads = case.json("out/roads.geojson");
    let priority = |east| {
        let holds = |road: &&Value| [(east, 0), (east + 1, 0)].iter().all(|spot| spots(road).contains(spot));
        let road = roads["features"].as_array().unwrap().iter().find(holds);
        road.map_or("-", |road| road["properties"]["priority"].as_str().unwrap())
    };
    (0..6).map(priority).collect()
}

#[test]
fn a_whole_road_needs_no_stretch_and_its_row_is_replaced() {
    let case = town();
    let before = case.read("roads.csv");
    set(&case, &[straight((3, -1), (3, 1))], "--priority 3 --method plow")
        .exits(0)
        .prints("2.00 km of road, in line 3");
    assert_eq!(case.read("roads.csv"), "highway,priority,method,name\nprimary,2,salt,\n,3,plow,Mill Lane\n");
    assert_eq!(case.read("copies/0001-roads.csv"), before);
    set(&case, &[straight((3, 1), (3, -1))], "--priority 1").exits(0).prints("0002-roads.csv");
    assert_eq!(case.read("roads.csv"), "highway,priority,method,name\nprimary,2,salt,\n,1,plow,Mill Lane\n");
    set(&case, &[straight((3, 1), (3, -1))], "--priority 1").exits(0).prints("already says");
    assert_eq!(fs::read_dir(case.path("copies")).unwrap().count(), 2);
}

#[test]
fn a_part_ends_at_crossing_roads_or_points_and_no_row_names_a_way() {
    let case = town();
    set(&case, &[straight((1, 0), (3, 0))], "--priority 1").exits(0);
    assert!(case.read("roads.csv").ends_with(",1,,27,Žižkova,Mill Lane\n"), "{}", case.read("roads.csv"));
    set(&case, &[straight((6, 0), (6, 1))], "--priority 3 --method grit").exits(0);
    let table = case.read("roads.csv");
    assert!(table.starts_with("highway,priority,method,ref,from,to\n") && table.contains("residential,3,grit,,\t15."));
    assert_eq!(priorities_along_27(&case), "211222");
    assert_eq!(case.published("out").km()[0], 14);
}

#[test]
fn a_later_selection_wins_over_the_stretches_before_it() {
    let case = town();
    for (from, to, priority, expected) in
        [(0, 5, "1", "111112"), (2, 3, "3", "113112"), (1, 4, "2", "122212"), (0, 6, "3", "333333")]
    {
        set(&case, &[straight((from, 0), (to, 0))], &format!("--priority {priority}")).exits(0);
        assert_eq!(priorities_along_27(&case), expected, "{}", case.read("roads.csv"));
    }
}

#[test]
fn a_line_from_another_survey_is_laid_on_the_map() {
    let case = town();
    set(&case, &[vec![(1, 0), (4, 0)], vec![(0, 5), (1, 5)]], "--priority 1").exits(0).logs("1.00 km of the lines");
    assert_eq!(priorities_along_27(&case), "211122");
    set(&case, &[vec![(0, 5), (1, 5)]], "--priority 1").exits(2).logs("none of the lines lies on a road");
}

#[test]
fn one_carriageway_is_set_without_the_other() {
    let map = Map::default()
        .way(&[(0, 0), (1, 1), (2, 0)], "ref=5 oneway=yes")
        .way(&[(2, 0), (1, -1), (0, 0)], "ref=5 oneway=yes")
        .way(&[(2, 0), (3, 0)], "ref=5");
    let case = Case::new(&map);
    set(&case, &[vec![(0, 0), (1, 1), (2, 0)]], "--method grit").exits(0);
    let plan = case.plan();
    let km = |method: &str| plan.summary["by_method"][method]["treated_km"].as_f64().unwrap().round();
    assert_eq!([km("grit"), km("salt")], [3.0, 5.0]);
}

#[test]
fn a_roundabout_is_set_whole_or_not_at_all() {
    let ring = vec![(2, 0), (3, -1), (4, 0), (3, 1), (2, 0)];
    let case = Case::new(&Map::default().road(&straight((0, 0), (2, 0))).way(&ring, "junction=roundabout"));
    set(&case, &[ring[..2].to_vec()], "--priority 1").exits(2).logs("It is a roundabout: select all of it");
    set(&case, &[ring], "--priority 1").exits(0).prints("5.66 km");
}

#[test]
fn the_table_stays_as_its_owner_saved_it() {
    let case = town()
        .set("columns", r#"{ "třída" = "highway", "pořadí" = "priority", "čím" = "method", "ulice" = "name" }"#)
        .set("words", r#"{ "sůl" = "salt", "písek" = "grit" }"#);
    let before = "Zimní plán\r\n\r\ntřída;pořadí;čím;poznámka\r\nprimary;II;sůl;\"a;\r\nb\"\r\nCelkem;;;6\r\n";
    let after = "Zimní plán\r\n\r\ntřída;pořadí;čím;poznámka;ulice\r\nprimary;II;sůl;\"a;\r\nb\";\r\n\
        ;II;písek;;Žižkova\r\nCelkem;;;6;\r\n";
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| encoding_rs::WINDOWS_1250.encode(text).0.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    for encode in encodings {
        case.write("roads.csv", encode(before));
        set(&case, &[straight((1, 0), (1, 2))], "--priority 2 --method grit").exits(0).prints("line 6");
        assert_eq!(fs::read(case.path("roads.csv")).unwrap(), encode(after));
    }
}

#[test]
fn a_row_without_values_is_filled_and_a_name_stays_text() {
    let case = town().roads("highway,ref,priority,method,note\nprimary,,2,salt,\n,27,,,mine");
    set(&case, &[straight((0, 0), (6, 0)), straight((5, 0), (5, 2))], "--priority 1 --method salt").exits(0);
    let expected = "highway,ref,priority,method,note,name\nprimary,,2,salt,,\n,27,1,salt,mine,\n,,1,salt,,\t=SUM(A1)\n";
    assert_eq!(case.read("roads.csv"), expected);
}

#[test]
fn of_several_tables_the_one_with_the_column_is_written() {
    let case = town().roads("highway,priority\nprimary,2").set("input.roads", r#"["roads.csv", "methods.csv"]"#);
    case.write("methods.csv", "ref,method\n27,salt\n");
    let choices = case.run("set plan.toml --choices").exits(0).json();
    assert_eq!(choices["priorities"], json!(["1", "2", "3", "none"]));
    assert_eq!(choices["tables"], json!(["roads.csv", "methods.csv"]));
    set(&case, &[straight((0, 0), (6, 0))], "--method grit").exits(0);
    assert_eq!(case.read("methods.csv"), "ref,method\n27,grit\n");
    set(&case, &[straight((0, 0), (2, 0))], "--method plow --table methods.csv").exits(0);
    set(&case, &[straight((1, 0), (3, 0))], "--method salt --table roads.csv").exits(2).logs("methods.csv, line 3");
    set(&case, &[straight((1, 0), (3, 0))], "--method salt --table other.csv").exits(2).logs("roads.csv, methods.csv");
}

#[test]
fn a_road_is_tied_to_a_vehicle_of_the_fleet() {
    let (case, part) = (town(), [straight((0, 0), (1, 0))]);
    set(&case, &part, "--vehicle Small").exits(2).logs("format = 2");
    let case = case.set("format", 2).set("input.fleet", "'fleet.csv'");
    case.write("fleet.csv", "name,count,cost\nSmall,,5\nLarge,any,1\n");
    case.plan();
    assert_eq!(case.run("set plan.toml --choices").json()["vehicles"], json!(["Large-1", "Small"]));
    set(&case, &part, "--vehicle Smal").exits(2).logs("roads.csv").logs("Did you mean Small?");
    set(&case, &part, "--vehicle Small").exits(0);
    assert_eq!(case.plan().treating([(0, 0), (1, 0)]), ["Small"]);
}

#[test]
fn a_refusal_says_why_and_changes_nothing() {
    let (case, street) = (town(), [straight((1, 0), (1, 2))]);
    let before = case.read("roads.csv");
    set(&case, &street, "").exits(2).logs("--priority");
    set(&case, &street, "--method plwo").exits(2).logs("Did you mean plow?");
    set(&case, &street, "--priority 1").exits(2).logs("Set a method together with the priority");
    for (lock, program) in [(".~lock.roads.csv#", "open in LibreOffice"), ("~$roads.csv", "open in Excel")] {
        case.write(lock, "");
        set(&case, &street, "--priority 1 --method plow").exits(1).logs(program).logs("Close it");
        fs::remove_file(case.path(lock)).unwrap();
    }
    let case = case.set("input.encoding", "'koi8-r'");
    set(&case, &street, "--priority 1 --method plow").exits(2).logs("cannot spell \"Žižkova\"");
    assert_eq!(case.read("roads.csv"), before);
    assert_eq!(fs::read_dir(case.path("")).unwrap().count(), 5);

    case.write("roads.csv", b"PK\x03\x04");
    set(&case, &street, "--priority none --table roads.csv").exits(2).logs("this table is a workbook");
    let case = case.set("input.roads", "'lines.geojson'");
    set(&case, &street, "--priority none --table lines.geojson").exits(2).logs("this table is a layer");
}
