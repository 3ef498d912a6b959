//! The approved plan, the way back to it, levels, and what the map changed.

use crate::case::Case;
use crate::closures::bypass;
use crate::map::{Map, degrees, lattice, straight};

/// Work for about seven trucks, with none to spare.
fn district() -> Case {
    let case = Case::new(&lattice(6)).set("format", 2).set("vehicle.shift_hours", 1.75).set("nightly.keep_plans", 1);
    let case = case.depots(&[("West", (0, 0), "salt", ""), ("East", (10, 10), "salt", "")]).fleet("name,count\nT,any");
    let trucks = case.set("nightly.max_loss_percent", 100).set("input.closures", "'closures.csv'");
    trucks.write("closures.csv", "ref\n");
    let count = trucks.plan().vehicles();
    let case = trucks.fleet(&format!("name,count\nT,{count}"));
    case.plan();
    case
}

const ROADS: &str = "highway,ref,priority,method,vehicle\nprimary,,2,salt,";

#[test]
fn with_every_edit_undone_the_approved_plan_is_back_whole() {
    let case = district();
    let (approved, fleet) = (case.read("out/steps.geojson"), case.read("fleet.csv"));
    case.write("closures.csv", "ref,from,to\n5,4,8\n");
    case.run_plan("").exits(0).prints("Not as in the approved plan");
    let case = case.roads(&format!("{ROADS}\n,7,1,,")).fleet("name,count\nT,4");
    case.plan();
    let case = case.fleet(&fleet);
    case.write("closures.csv", "ref,last_day\n5,2020-01-01\n");
    case.plan();
    assert!(case.read("out/steps.geojson") != approved);

    let case = case.roads(ROADS);
    case.run_plan("").exits(0).prints("Back on their approved routes");
    assert!(case.read("out/steps.geojson") == approved);
    assert_eq!(case.json("out/summary.json")["displaced_vehicles"], serde_json::json!([]));
}

/// Two rings with a truck each, which is too far from the other to help.
fn two_rings() -> Case {
    let ring = |map: Map, x: i32, number: u32| {
        let map = map.way(&[(x, 0), (x + 2, 0), (x + 2, 2)], &format!("ref={number}"));
        map.way(&[(x + 2, 2), (x, 2), (x, 0)], &format!("ref={}", number + 1))
            .way(&[(x + 2, 0), (x + 3, 0)], "highway=residential")
    };
    let map = ring(ring(Map::default(), 0, 1), 60, 3).street(&[(0, 0), (30, -9), (60, 0)]);
    let case = Case::new(&map).set("vehicle.shift_hours", 1).set("input.closures", "'closures.csv'");
    case.write("closures.csv", "ref\n");
    case.depots(&[("West", (0, 0), "salt", ""), ("East", (60, 0), "salt", "")])
}

#[test]
fn a_route_comes_back_while_another_stays_displaced_and_the_report_says_why() {
    let case = two_rings();
    let approved = case.plan();
    let [west, east] = [0, 60].map(|x| approved.treating([(x, 0), (x + 2, 0)])[0]);
    case.write("closures.csv", "ref,reason\n1,Ice\n3,Flood\n");
    let both = case.plan();
    case.write("closures.csv", "ref,reason\n3,Flood\n");
    let one = case.plan();
    assert_eq!((&one.routes()[west], &one.routes()[east]), (&approved.routes()[west], &both.routes()[east]));
    let report = case.read("out/report.html");
    for words in
        ["road 3 is now closed until further notice (Flood)", "The same sheet as last time", "The approved sheet"]
    {
        assert!(report.contains(words), "{words}");
    }
}

#[test]
fn approve_makes_the_published_plan_the_one_to_return_to() {
    let case = district();
    let case = case.roads(&format!("{ROADS}\n,7,1,,"));
    case.plan();
    case.run("approve out").exits(0).prints("is approved");
    let approved = case.read("out/steps.geojson");
    case.run_plan("--fresh --seed 3").exits(0).logs("an earlier plan is approved");
    let fresh = case.read("out/steps.geojson");
    case.run_plan("").exits(0).prints("No route has changed");
    for closures in ["ref\n3\n", "ref\n"] {
        case.write("closures.csv", closures);
        case.plan();
    }
    assert!(case.read("out/steps.geojson") == approved && fresh != approved);
    case.run("approve nowhere").exits(2).logs("nowhere");
    assert!(!case.path("nowhere").exists());
}

#[test]
fn a_locked_route_does_not_go_back() {
    let case = two_rings();
    let west = case.plan().treating([(0, 0), (2, 0)])[0].to_owned();
    case.write("closures.csv", "ref\n1\n");
    let displaced = case.plan();
    case.run("lock plan.toml nobody").exits(2).logs("has no route");
    case.run(&format!("lock plan.toml {west}")).exits(0).prints(&west);
    case.write("closures.csv", "ref\n");
    assert_eq!(case.plan().km()[0], 32);
    assert_eq!(case.published("out").treating([(0, 0), (0, 2)]), displaced.treating([(0, 0), (0, 2)]));
    assert!(case.published("out").treating([(0, 0), (2, 0)]) != [west.as_str()]);
    case.run(&format!("lock plan.toml {west} --release")).exits(0).prints("No route is locked");
}

#[test]
fn a_level_starts_from_the_main_plan_and_has_its_own_folder() {
    let case = district().roads("highway,ref,priority,method\nprimary,,2,salt\n,3,3,\n,4,3,");
    let case = case
        .set("levels.frost.priorities.3", "'none'")
        .set("levels.frost.goal.repeat", false)
        .set("levels.snow.vehicle.treat_kmh", 20);
    case.run_plan("--fresh --every-level").exits(0).prints("Level frost").prints("out-snow");
    let (main, frost) = (case.published("out"), case.published("out-frost"));
    assert_eq!(
        (main.distinct("priority"), frost.summary["maintained_km"].as_f64().unwrap().round()),
        (vec!["2", "3"], 100.0)
    );
    let hops = straight((0, 0), (10, 0)).into_iter().chain(straight((10, 1), (10, 10))).collect::<Vec<_>>();
    let kept =
        hops.windows(2).filter(|hop| main.treating([hop[0], hop[1]]) == frost.treating([hop[0], hop[1]])).count();
    assert!(kept >= 12, "{kept} of 20 km keep their truck");

    case.run("verify plan.toml out-frost").exits(0);
    case.run_plan("--level frost").exits(0).prints("No route has changed");
    case.run("what-if plan.toml --level frost --set priorities.3=12 --effort quick --out trial")
        .exits(0)
        .prints("is now maintained");
    case.run_plan("--level frost --out out").exits(2).logs("holds the main plan");
    case.run_plan("--level frots").exits(2).logs("Did you mean frost?");
}

#[test]
fn a_slip_in_a_level_shows_in_the_main_check() {
    bypass().set("levels.snow.vehicle.treat_kph", 20).run("check plan.toml").exits(2).logs("line").logs("treat_kmh");
    let case = bypass();
    case.write("plan.toml", case.read("plan.toml") + "[levels.\"../up\"]\n");
    case.run("check plan.toml").exits(2).logs("cannot be a folder's");
}

#[test]
fn a_run_names_each_road_whose_duty_access_or_direction_the_map_has_changed() {
    let map = |tags: [&str; 3]| {
        let map =
            Map::default().way(&straight((0, 0), (6, 0)), "ref=1").way(&[(2, 0), (2, 1), (4, 1), (4, 0)], tags[0]);
        map.way(&[(6, 0), (6, 4)], tags[1]).way(&[(0, 0), (0, 1)], tags[2])
    };
    let case =
        Case::new(&map(["ref=2", "ref=3", "ref=4"])).roads("highway,priority,method\nprimary,2,salt\nsecondary,2,grit");
    case.plan();
    case.write("map.osm", map(["ref=2 oneway=yes", "ref=3 highway=secondary", "ref=4 maxweight=3.5"]).xml());
    let run = case
        .run_plan("--accept-loss")
        .exits(0)
        .prints("4.0 km of road 3 went from priority 2 by salt to priority 2 by grit");
    let run = run.prints("4.0 km of road 2 is now one-way").prints("1.0 km of road 4 is now too weak");
    assert!(!run.stdout.contains("road 1 ") && !case.run_plan("").exits(0).stdout.contains("Changed roads"));
    case.run("diff out/.plowplan/history/0001 out").exits(0).prints("road 2 is now one-way");
}

#[test]
fn sites_and_depots_are_ranked_and_no_difference_is_called_noise() {
    let case = Case::new(&Map::default().street(&straight((0, 0), (20, 0))).road(&straight((20, 0), (24, 0))));
    let site = |name: &str, x: i32| format!("{name},{},{}\n", degrees((x, 0))[0], degrees((x, 0))[1]);
    case.write(
        "sites.csv",
        ["name,lon,lat\n".to_owned(), site("Beside", 0), site("=Halfway", 10), site("Near", 20)].concat(),
    );
    case.plan();
    let live = case.snapshot();
    case.run("what-if plan.toml --sites sites.csv --effort quick --out sites").exits(0);
    let columns = |dir: &str| -> Vec<String> {
        let table = case.read(&format!("{dir}/ranking.csv"));
        table
            .lines()
            .skip(1)
            .map(|line| [1, 4, 7, 9].map(|cell| line.split(',').nth(cell).unwrap()).join(" "))
            .collect()
    };
    assert_eq!(columns("sites"), ["Near 0 -0.67 ", "'=Halfway 0 -0.34 ", "Beside 0 0 no more than noise"]);
    assert!(case.snapshot() == live && case.path("sites/ranking.qgs").exists());

    case.run("what-if plan.toml --each-depot --effort quick --out depots").exits(0);
    assert!(columns("depots")[0].starts_with("West 4 "));
}
