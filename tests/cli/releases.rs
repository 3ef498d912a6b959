//! Folders that released builds published. The README beside each archive in `tests/cases` says how it was made.

use std::fs::{self, File};

use zip::ZipArchive;

use crate::harness::{Run, Sandbox};

fn unpacked() -> Sandbox {
    unpack("first-release")
}

fn unpack(release: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let archive = File::open(format!("{}/tests/cases/{release}/published.zip", env!("CARGO_MANIFEST_DIR"))).unwrap();
    ZipArchive::new(archive).unwrap().extract(sandbox.path("")).unwrap();
    sandbox
}

/// No file is taken for edited, damaged or unreadable.
#[track_caller]
fn finds_the_folder_sound(run: Run) -> Run {
    let run = run.exits(0);
    assert!(!run.stderr.contains("warning: out") && !run.stderr.contains("no manifest"), "{}", run.stderr);
    run
}

#[test]
fn its_plan_verifies_with_its_manifest() {
    let folder = unpacked();
    finds_the_folder_sound(folder.run("verify plan.toml out")).prints("2 vehicles keeps every rule");
    fs::remove_file(folder.path("out/drivers/V001.html")).unwrap();
    folder.run("verify plan.toml out").exits(3).prints("drivers/V001.html is missing");
}

#[test]
fn its_plan_is_the_start_of_the_next() {
    let folder = unpacked();
    finds_the_folder_sound(folder.run("plan plan.toml --effort quick")).prints("No route has changed");
    finds_the_folder_sound(folder.run("verify plan.toml out"));
}

#[test]
fn its_plan_guards_against_loss() {
    let folder = unpacked();
    folder.write("depots.csv", "name,lon,lat,materials,vehicles\nYard,15,50,salt,1\n");
    folder.run("plan plan.toml --effort quick").exits(2).logs("served roads fell");
}

#[test]
fn its_plans_are_restored_to_the_byte() {
    let folder = unpacked();
    let files = |dir: &str| {
        ["steps.geojson", "plan.gpkg", "drivers/V001.html"].map(|name| fs::read(folder.path(dir).join(name)).unwrap())
    };
    let (latest, earlier) = (files("out"), files("out/.plowplan/history/0001"));
    folder.write("roads.csv", "highway,priority,method\nprimary,1,plow\nsecondary,1,plow\n");
    finds_the_folder_sound(folder.run("plan plan.toml --effort quick"));
    finds_the_folder_sound(folder.run("restore out --back 2"));
    assert!(files("out") == earlier);
    finds_the_folder_sound(folder.run("restore out --back 2"));
    assert!(files("out") == latest);
}

#[test]
fn a_route_that_breaks_a_corrected_rule_is_mended_alone_and_says_why() {
    let folder = unpacked();
    // Version 0.1.0 read no limit on a node.
    let low = "<node id='4' lon='15.02' lat='50.01'><tag k='maxheight' v='3'/></node>";
    folder.write("map.osm", folder.read("map.osm").replace("<node id='4' lon='15.02' lat='50.01'/>", low));
    folder.write("plan.toml", folder.read("plan.toml").replace("[vehicle]", "[vehicle]\nheight_m = 3.6"));
    let track = || folder.read("out/drivers/V001.gpx").split_once("<trkseg>").unwrap().1.to_owned();
    let before = track();
    let run = folder.run("plan plan.toml --effort quick --accept-loss").exits(0);
    run.logs("V002: the vehicle is too heavy or too large for a road").logs("This run mends that route");
    assert_eq!(track(), before);
}

#[test]
fn a_plan_of_format_2_verifies_and_stays_as_it_is() {
    let folder = unpack("second-release");
    finds_the_folder_sound(folder.run("verify plan.toml out")).prints("keeps every rule");
    folder.run("what-if plan.toml --without Tatra-1 --live out/.plowplan/history/0001 --out out").exits(2);
    finds_the_folder_sound(folder.run("plan plan.toml --effort quick")).prints("No route has changed");
}

#[test]
fn a_plan_of_format_2_is_restored_told_what_it_now_breaks_and_mended() {
    let folder = unpack("second-release");
    let earlier = folder.read("out/.plowplan/history/0001/steps.geojson");
    finds_the_folder_sound(folder.run("restore out"));
    assert_eq!(folder.read("out/steps.geojson"), earlier);
    folder.write("fleet.csv", folder.read("fleet-before.csv"));
    folder.run("verify plan.toml out").exits(3).prints("too heavy or too large for a road").prints("Low Lane");
    folder.run("plan plan.toml --effort quick").exits(0).logs("This run mends that route");
    finds_the_folder_sound(folder.run("verify plan.toml out"));
}
