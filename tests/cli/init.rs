//! `plowplan init`, and the samples that ship with the program.

use std::fs;
use std::path::Path;

use crate::harness::Sandbox;
use crate::map::{Map, straight};

fn with_extract() -> Sandbox {
    let map = Map::default()
        .way(&straight((0, 0), (4, 0)), "ref=27")
        .way(&straight((4, 0), (4, 3)), "highway=tertiary ref=0031")
        .way(&straight((0, 0), (0, 2)), "highway=tertiary ref=1802 winter_service=no")
        .way(&straight((2, 0), (2, 1)), "highway=residential ref==1+1 winter_service=yes")
        .street(&straight((1, 0), (1, 2)));
    let sandbox = Sandbox::new();
    sandbox.write("maps/region.osm", map.xml());
    sandbox
}

#[test]
fn each_class_and_number_gets_a_row_that_a_spreadsheet_keeps() {
    let sandbox = with_extract();
    sandbox.run("init maps/region.osm").exits(0).prints("maintains 8 km").prints("plowplan plan plan.toml");
    let table = sandbox.read("roads.csv");
    let rows: Vec<_> = table.lines().map(|row| row.rsplit_once(',').unwrap().0).collect();
    assert_eq!(
        rows,
        [
            "\u{feff}highway,ref,name,from,to,priority,method,treat_kmh,deadhead_kmh,u_turn_seconds,passes,km",
            "primary,,,,,1,chemical,30,50,180,lanes,4.0",
            "tertiary,,,,,3,inert,,,,,5.0",
            "residential,,,,,none,,20,30,,,3.0",
            ",27,,,,1,chemical,,,,,4.0",
            ",\t0031,,,,3,inert,,,,,3.0",
            ",1802,,,,none,,,,,,2.0",
            ",\t=1+1,,,,3,plow,,,,,1.0",
        ]
    );
    assert!(sandbox.read("depots.csv").contains("SUGGESTED"));
}

#[test]
fn the_files_plan_as_they_stand_wherever_they_are() {
    for flags in ["--dir here", "--dir maps", "--dir far/away --semicolons"] {
        let (sandbox, dir) = (with_extract(), flags.split(' ').nth(1).unwrap());
        sandbox.run(&format!("init maps/region.osm {flags}")).exits(0);
        let run = sandbox.run(&format!("plan {dir}/plan.toml --strict --effort quick")).exits(0);
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        assert_eq!(sandbox.json(&format!("{dir}/out/summary.json"))["treated_km"].as_f64().unwrap().round(), 16.0);
    }
}

#[test]
fn every_commented_setting_is_a_real_one() {
    let sandbox = with_extract();
    sandbox.run("init maps/region.osm").exits(0);
    let config = sandbox.write("turning.csv", "lon,lat\n15,50\n").read("plan.toml");
    let is_setting = |line: &&str| line.contains(" = ") && !line.contains(".geojson");
    let lines = config.lines().map(|line| line.strip_prefix("# ").filter(is_setting).unwrap_or(line));
    sandbox.write("plan.toml", lines.collect::<Vec<_>>().join("\n")).run("check plan.toml").exits(0);
}

#[test]
fn nothing_is_overwritten_or_half_written() {
    let sandbox = with_extract();
    sandbox.write("depots.csv", "mine").run("init maps/region.osm").exits(2).logs("depots.csv");
    assert!(sandbox.read("depots.csv") == "mine" && !sandbox.path("plan.toml").exists());
    sandbox.run("init missing.osm --dir new").exits(2).logs("missing.osm");
    assert!(!sandbox.path("new").exists());
}

#[test]
fn the_samples_check_without_a_warning() {
    for sample in ["finland", "district"] {
        let sandbox = Sandbox::new();
        let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(sample)).unwrap();
        for file in files.map(Result::unwrap).filter(|file| file.path().is_file()) {
            fs::copy(file.path(), sandbox.path(file.file_name())).unwrap();
        }
        sandbox.run("check plan.toml").exits(0).prints("0 unmatched rows and 0 other warnings");
    }
}
