//! The output folder under interruption, rivalry and loss. Faults at each step are injected in the library's tests.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::case::Case;
use crate::map::{Map, lattice};

/// Starts a run that would take minutes, and waits until it logs this.
fn run_until(case: &Case, flags: &str, logged: &str) -> Child {
    let mut command = case.command(&format!("plan plan.toml --fresh --threads 1 {flags}"));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    assert!(BufReader::new(child.stderr.take().unwrap()).lines().any(|line| line.unwrap().contains(logged)));
    child
}

fn planned_district() -> Case {
    let case = Case::new(&lattice(6)).set("vehicle.shift_hours", 2);
    case.run_plan("").exits(0);
    case
}

#[test]
#[cfg(unix)]
fn a_second_run_stops_at_once_and_a_signal_leaves_the_last_plan() {
    let case = planned_district();
    let published = case.snapshot();
    for (signal, status) in [("INT", Some(130)), ("TERM", Some(143)), ("KILL", None)] {
        let mut first = run_until(&case, "--time-limit 100", "Planning routes");
        let second = case.run_plan("");
        Command::new("sh").args(["-c", &format!("kill -{signal} {}", first.id())]).status().unwrap();
        assert_eq!(first.wait().unwrap().code(), status);
        second.exits(1).logs("another run");
        assert!(case.snapshot() == published);
    }
    case.run_plan("").exits(0);
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_is_status_1_and_leaves_the_last_plan() {
    let case = planned_district();
    let published = case.snapshot();
    let script = "ulimit -f 16 && exec \"$0\" plan plan.toml --effort quick";
    let mut shell = Command::new("sh");
    let output =
        shell.args(["-c", script, env!("CARGO_BIN_EXE_plowplan")]).current_dir(case.path("")).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{output:?}");
    assert!(case.snapshot() == published);
    case.run_plan("").exits(0);
}

#[test]
fn a_run_killed_while_it_writes_leaves_a_whole_plan() {
    let case = planned_district();
    for delay in [0, 5, 15, 40] {
        let mut child = run_until(&case, &format!("--time-limit 0.01 --seed {delay}"), "Writing the files");
        std::thread::sleep(std::time::Duration::from_millis(delay));
        child.kill().unwrap();
        child.wait().unwrap();
        case.run("verify plan.toml out").exits(0);
        let plan = case.published("out");
        assert_eq!(plan.vehicles(), plan.routes().len() as u64);
    }
    case.run_plan("").exits(0);
}

#[test]
fn the_output_may_share_a_folder_with_the_inputs() {
    let case = Case::new(&lattice(2));
    let inputs = ["plan.toml", "map.osm", "roads.csv", "depots.csv"];
    let before = inputs.map(|name| case.read(name));
    case.write("report.html", "the planner's own");
    case.run_plan("--out .").exits(2).logs("report.html: is in the way");
    fs::rename(case.path("report.html"), case.path("mine.html")).unwrap();
    case.run_plan("--out .").exits(0);
    case.run_plan("--out .").exits(0);
    assert_eq!((inputs.map(|name| case.read(name)), case.read("mine.html")), (before, "the planner's own".into()));
}

#[test]
fn a_great_loss_of_roads_is_published_only_on_request() {
    let half = Map::default().road(&[(0, 0), (5, 0)]);
    let case = Case::new(&Map::default().road(&[(0, 0), (5, 0), (10, 0)]));
    case.run_plan("").exits(0);
    let published = case.snapshot();
    case.write("map.osm", half.xml());
    case.run_plan("").exits(2).logs("fell from 10.0 km in the last plan to 5.0 km").logs("--accept-loss");
    assert!(case.snapshot() == published);
    case.run_plan("--accept-loss").exits(0);

    case.run("restore out").exits(0);
    assert!(case.snapshot() == published);
    case.run("restore out --back 3").exits(2).logs("keeps 2 earlier plans");
    case.set("nightly.max_loss_percent", 60).run_plan("").exits(0);
}

#[test]
fn a_gate_that_cuts_the_depot_off_is_a_great_loss_too() {
    let road = || Map::default().road(&[(0, 0), (1, 0), (10, 0)]);
    for (flag, has_summary) in [("--accept-loss", true), ("--fresh", true), ("--accept-loss", false)] {
        let case = Case::new(&road());
        case.run_plan("").exits(0);
        if !has_summary {
            fs::remove_file(case.path("out/summary.json")).unwrap();
        }
        let published = case.snapshot();
        case.write("map.osm", road().node((1, 0), "barrier=gate access=private").xml());
        let refusal = case.run_plan("").exits(2).logs("served roads fell from 10.0 km in the last plan to 1.0 km");
        refusal.logs("left out is 9.00 km").logs("--accept-loss");
        assert!(case.snapshot() == published);
        case.run_plan(flag).exits(0);
        // What was unserved already is no new loss.
        assert_eq!(case.plan().km()[2], 9);
    }
}

#[test]
fn a_loss_that_shows_only_after_the_search_is_not_published() {
    let arms = Map::default().road(&[(0, 0), (10, 0)]).road(&[(0, 0), (0, 10)]);
    let case = Case::new(&arms).set("vehicle.shift_hours", 1);
    assert_eq!(case.plan().vehicles(), 2);
    let published = case.snapshot();
    let case = case.depots(&[("West", (0, 0), "salt", "1")]);
    case.run_plan("").exits(2).logs("served roads fell from 20.0 km in the last plan to 10.0 km");
    assert!(case.snapshot() == published);
    case.set("nightly.max_loss_percent", 60).run_plan("").exits(0);
}

#[test]
fn a_job_can_insist_on_the_extract_that_it_downloaded() {
    let case = Case::new(&lattice(2));
    case.write("download/map.osm", case.read("map.osm"));
    case.run_plan("--expect-extract download/map.osm").exits(2).logs("input.osm is map.osm, not the expected");
    assert!(!case.path("out").exists());
    case.run_plan("--expect-extract download/../map.osm").exits(0);
}

#[test]
fn a_damaged_cache_is_rebuilt() {
    let case = Case::new(&lattice(2));
    case.run_plan("").exits(0);
    let cache = fs::read_dir(case.path("out/.plowplan/cache")).unwrap().next().unwrap().unwrap().path();
    let sound = fs::read(&cache).unwrap();
    fs::write(&cache, &sound[..sound.len() / 2]).unwrap();
    case.run_plan("").exits(0).prints("No route has changed");
    assert_eq!(fs::read(&cache).unwrap(), sound);
}
