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
            "\u{feff}highway,ref,name,from,to,priority,method,directions,vehicle,treat_kmh,deadhead_kmh,u_turn_seconds,passes,km",
            "primary,,,,,1,chemical,,,30,50,180,lanes,4.0",
            "tertiary,,,,,3,inert,,,,,,,5.0",
            "residential,,,,,none,plow,,,20,30,,,3.0",
            "tertiary,1802,,,,none,plow,,,,,,,2.0",
            "residential,\t=1+1,,,,3,plow,,,,,,,1.0",
            ",27,,,,,,,,,,,,4.0",
            ",\t0031,,,,,,,,,,,,3.0",
            ",1802,,,,,,,,,,,,2.0",
            ",\t=1+1,,,,,,,,,,,,1.0",
        ]
    );
    assert!(sandbox.read("depots.csv").contains("SUGGESTED"));
}

#[test]
fn an_edit_of_a_class_reaches_its_numbered_roads() {
    let sandbox = with_extract();
    sandbox.run("init maps/region.osm").exits(0);
    sandbox.write("roads.csv", sandbox.read("roads.csv").replace("primary,,,,,1,chemical", "primary,,,,,2,plow"));
    let run = sandbox.run("check plan.toml").exits(0).prints("0 other warnings");
    let second = run.stdout.lines().find(|line| line.starts_with("2 ")).unwrap();
    assert_eq!(Vec::from_iter(second.split_whitespace()), ["2", "0.0", "0.0", "4.0", "4.0"]);
}

#[test]
fn numbers_that_share_a_road_or_pass_through_a_village_cause_no_warning() {
    let map = Map::default()
        .way(&straight((0, 0), (3, 0)), "ref=1;2")
        .way(&straight((3, 0), (4, 0)), "highway=residential ref=1;2")
        .way(&straight((4, 0), (7, 0)), "ref=1")
        .way(&straight((4, 0), (4, 5)), "highway=tertiary ref=2")
        .street(&straight((1, 0), (1, 2)));
    let sandbox = Sandbox::new();
    sandbox.write("map.osm", map.xml()).run("init map.osm").exits(0).prints("maintains 12 km");
    sandbox.run("check plan.toml").exits(0).prints("0 unmatched rows and 0 other warnings");
}

#[test]
fn the_three_decisions_are_put_and_roundabouts_tell_the_driving_side() {
    let anticlockwise = [(2, 0), (3, -1), (4, 0), (3, 1), (2, 0)];
    let clockwise = Vec::from_iter(anticlockwise.into_iter().rev());
    for (ring, tags, said, side) in [
        (&anticlockwise[..], "junction=roundabout", "keeps right, to judge by 1 roundabout", "right"),
        (&clockwise, "junction=roundabout", "keeps left, to judge by 1 roundabout", "left"),
        (&anticlockwise, "junction=roundabout oneway=-1", "keeps left", "left"),
        (&clockwise, "", "where the map lies", "right"),
    ] {
        let (map, sandbox) =
            (Map::default().way(&straight((0, 0), (2, 0)), "maxweight=12").way(ring, tags), Sandbox::new());
        let run = sandbox.write("map.osm", map.xml()).run("init map.osm").exits(0);
        let config = sandbox.read("plan.toml");
        for text in [said, "One pass or two?", "on 2.0 km"] {
            assert!(run.stdout.contains(text) && config.contains(text), "no {text:?} in:\n{}", run.stdout);
        }
        assert_eq!(config.parse::<toml::Table>().unwrap()["fairness"]["driving_side"].as_str(), Some(side));
    }
}

#[test]
fn your_own_depots_take_the_place_of_suggestions() {
    let sandbox = with_extract();
    sandbox.run("init maps/region.osm --dir new --depots yards.csv").exits(2).logs("yards.csv: no such file");
    sandbox.write("yards.csv", "name,lon,lat,materials\nOld Mill,15,50,salt grit\n");
    sandbox.run("init maps/region.osm --dir new --depots yards.csv").exits(0);
    sandbox.run("plan new/plan.toml --effort quick --strict").exits(0);
    assert!(sandbox.read("new/out/routes.geojson").contains("Old Mill") && !sandbox.path("new/depots.csv").exists());
    sandbox.write("depots.csv", "dvůr,lon,lat,materials\nOld Mill,15,50,salt\n");
    sandbox.run("init maps/region.osm --depots depots.csv").exits(0).logs("no column for name").logs("[columns]");
}

#[test]
fn the_files_plan_as_they_stand_wherever_they_are() {
    for flags in ["--dir here", "--dir maps", "--dir far/away --semicolons"] {
        let (sandbox, dir) = (with_extract(), flags.split(' ').nth(1).unwrap());
        sandbox.run(&format!("init maps/region.osm {flags}")).exits(0);
        let run = sandbox.run(&format!("plan {dir}/plan.toml --strict --effort quick")).exits(0);
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        assert!(sandbox.path(format!("{dir}/out/drivers/Truck-1.html")).is_file());
        assert_eq!(sandbox.json(&format!("{dir}/out/summary.json"))["treated_km"].as_f64().unwrap().round(), 16.0);
    }
}

#[test]
fn every_commented_setting_is_a_real_one() {
    let sandbox = with_extract();
    sandbox.run("init maps/region.osm").exits(0);
    // The least waits are sought for a fleet of a given size.
    sandbox.write("fleet.csv", sandbox.read("fleet.csv").replace(",any,", ",3,"));
    sandbox.write("closures.csv", "ref,last_day\n").write("exceptions.csv", "ref,priority\n");
    sandbox.write("posts.csv", "ref,km,lon,lat\n");
    let config = sandbox.write("turning.csv", "lon,lat\n15,50\n").read("plan.toml");
    let is_setting = |line: &&str| line.contains(" = ") && !line.contains(".geojson") || line.starts_with('[');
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
