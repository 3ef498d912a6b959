//! The fleet table, tonnes, stores, one round and a given fleet, on maps small enough to work out.

use serde_json::json;

use crate::case::Case;
use crate::map::{Map, straight};

/// Arms east, north and west of the depot, numbered 1 to 3.
fn star(km: [i32; 3]) -> Map {
    let ends = [(km[0], 0), (0, km[1]), (-km[2], 0)];
    (1..).zip(ends).fold(Map::default(), |map, (number, end)| map.way(&straight((0, 0), end), &format!("ref={number}")))
}

fn with_rates(case: Case) -> Case {
    let case = case.set("format", 2).set("methods.salt.grams_per_m2", 20).set("methods.salt.cost_per_tonne", 100);
    case.set("methods.grit.grams_per_m2", 50)
}

#[test]
fn one_truck_salts_on_one_trip_grits_on_the_next_and_ploughs_on_either() {
    let case = Case::new(&star([5, 5, 5])).roads("ref,priority,method\n1,2,salt\n2,2,grit\n3,2,plow");
    assert_eq!(case.plan().vehicles(), 3);
    let case = case.fleet("name,methods\nŠkoda 1,\"salt, grit, plough\"");
    let plan = case.plan();
    // 30 km, two loads and three U-turns.
    assert_eq!((plan.vehicles(), plan.minutes(), plan.km()), (1, 83, [30, 0, 0]));
    assert_eq!((plan.distinct("vehicle"), plan.distinct("fleet_row")), (vec!["Škoda 1"], vec!["Škoda 1"]));
    assert_eq!(plan.summary["by_method"]["grit"]["treated_km"].as_f64().unwrap().round(), 10.0);
    let timetable = case.read("out/timetable.csv");
    for words in ["load salt at West", "load grit at West", "plough for 5.0 km"] {
        assert!(timetable.contains(words), "no {words} in {timetable}");
    }
}

#[test]
fn a_weak_bridge_is_closed_only_to_the_heavy_truck() {
    let map = Map::default().road(&[(0, 0), (5, 0)]).way(&[(5, 0), (6, 0)], "maxweight=7.5").road(&[(6, 0), (8, 0)]);
    let case = Case::new(&map.road(&[(0, 0), (-30, 0)]));
    let case = case.fleet("name,weight_tonnes,shift_hours\nBig,26,\nSmall,7,1");
    let plan = case.plan();
    assert_eq!((plan.treating([(6, 0), (8, 0)]), plan.treating([(0, 0), (-30, 0)])), (vec!["Small"], vec!["Big"]));

    // Alone, the heavy one turns round before the bridge.
    let case = case.fleet("name,weight_tonnes,methods\nBig,26,salt\nSmall,7,plow");
    case.run_plan("--fresh").exits(0);
    case.run("verify plan.toml out").exits(0);
    assert_eq!(case.published("out").km(), [70, 0, 3]);
}

#[test]
fn a_top_speed_and_a_shift_are_the_trucks_own() {
    let case = Case::new(&Map::default().road(&[(0, 0), (10, 0)])).fleet("name,max_kmh\nTractor,20");
    assert_eq!(case.plan().minutes(), 71);
    let case = case.fleet("name,max_kmh,shift_hours\nTractor,20,1");
    case.run("verify plan.toml out").exits(3).prints("a shift is too long");
    case.run("check plan.toml").exits(0).prints("too far from a depot for a shift");
}

#[test]
fn tonnes_follow_from_rates_and_widths_and_decide_the_trips() {
    let roads = "ref,priority,method,spread_m\n1,2,salt,7\n2,2,salt,\n3,2,grit,";
    let case = with_rates(Case::new(&star([10, 10, 2])).roads(roads)).fleet("name,load_tonnes\nTatra,3");
    let plan = case.plan();
    // 20 km at 7 m and 20 km at 3.5 m take 4.2 t of salt, which is two loads. 4 km take 0.7 t of grit.
    assert_eq!(plan.last("trip"), 3);
    let tonnes = |value: &serde_json::Value| (10.0 * value.as_f64().unwrap()).round() / 10.0;
    assert_eq!(tonnes(&plan.summary["by_method"]["salt"]["material_tonnes"]), 4.2);
    assert_eq!(tonnes(&plan.summary["by_depot"]["West"]["material_tonnes"]), 4.9);
    assert_eq!(plan.summary["material_cost"].as_f64().unwrap().round(), 420.0);
    assert_eq!(case.read("out/loads.csv").lines().count(), 4);
    assert!(case.read("out/drivers/Tatra.html").contains("t of grit at West"));
    case.fleet("name,load_tonnes\nTatra,1").run("verify plan.toml out").exits(3).prints("t of 1 t");
}

#[test]
fn a_truck_reloads_at_a_store_that_houses_none() {
    let case = Case::new(&Map::default().road(&straight((0, 0), (20, 0)))).set("methods.salt.capacity_km", 20.1);
    let case = case.depots(&[("West", (0, 0), "salt", ""), ("Store", (20, 0), "salt", "0")]);
    assert!(case.plan().km()[1] >= 20);
    let case = case.set("vehicle.reload_anywhere", true);
    case.run("plan plan.toml --fresh").exits(0);
    case.run("verify plan.toml out").exits(0);
    let plan = case.published("out");
    assert_eq!(
        (plan.km(), plan.depots(), plan.distinct("from_depot")),
        ([40, 0, 0], vec!["West"], vec!["Store", "West"])
    );
    case.run_plan("").exits(0).prints("No route has changed");
    let case = case.set("vehicle.reload_anywhere", false);
    case.run("verify plan.toml out").exits(3).prints("a trip starts at another depot");
}

#[test]
fn a_truck_whose_home_has_no_salt_fetches_it_first() {
    let case = Case::new(&Map::default().road(&[(0, 0), (3, 0), (9, 0)])).set("vehicle.reload_anywhere", true);
    let plan = case.depots(&[("West", (0, 0), "grit", ""), ("Store", (3, 0), "salt", "0")]).plan();
    assert_eq!((plan.vehicles(), plan.km()[0], plan.km()[2]), (1, 18, 0));
    assert_eq!(plan.steps[0]["properties"]["action"], "deadhead");
}

#[test]
fn in_one_round_each_priority_is_done_by_its_deadline() {
    let case = Case::new(&star([10, 20, 20])).roads("ref,priority,method\n1,1,salt\n2,2,salt\n3,2,salt");
    let case = case.set("priorities.1", 1).set("methods.salt.capacity_km", 200);
    assert_eq!(case.plan().vehicles(), 2);
    let case = case.set("goal.repeat", false);
    let plan = case.plan();
    assert_eq!((plan.vehicles(), plan.km()), (1, [100, 0, 0]));
    assert_eq!(plan.summary["done_hours"]["1"], 0.85);
    case.set("priorities.1", 0.84).run("verify plan.toml out").exits(3).prints("a road waits too long");
}

#[test]
fn a_road_goes_to_the_vehicle_that_its_row_names() {
    let roads = |name: &str| format!("ref,priority,method,vehicle\n1,2,salt,{name}\n2,2,salt,\n3,2,salt,");
    let case = Case::new(&star([5, 5, 5])).set("format", 2).roads(&roads("Novák"));
    assert_eq!(case.plan().distinct("vehicle"), ["Novák"]);
    let case = case.fleet("name,count,methods\nIveco,4,salt\nUnimog,,plow").roads(&roads("iveco-3"));
    assert_eq!(case.plan().distinct("vehicle"), ["Iveco-3"]);
    let case = case.roads(&roads("Iveco-2"));
    case.run("verify plan.toml out").exits(3).prints("a vehicle that it is not tied to");

    let case = case.roads(&roads("Unimog"));
    case.run_plan("--fresh")
        .exits(0)
        .logs("roads.csv, line 2: 5.00 km")
        .logs("Unimog, which does not have the method salt");
    assert_eq!(case.published("out").reasons(), ["tied_vehicle"]);
    case.roads(&roads("Iveco-5"))
        .run_plan("")
        .exits(2)
        .logs("roads.csv, line 2: vehicle \"Iveco-5\" is not in the fleet");
}

#[test]
fn a_fleet_that_cannot_work_is_named_by_its_row() {
    let case = Case::new(&star([5, 5, 5]));
    let table = "name,count,depot,methods,load_tonnes,available\nA,,Wets,,,\nB,few,,,,\nC,,,sand,,\nD,,,salt,7,\na,,,,,\nE,,,,,soon";
    let case = case.fleet(table);
    let run = case.run("check plan.toml").exits(2).logs("line 2: depot \"Wets\" is not known. Did you mean");
    let run = run.logs("line 3: count \"few\"").logs("line 4: the method \"sand\"").logs("line 7: available");
    run.logs("line 5: load_tonnes \"7\" cannot be turned into km of salt")
        .logs("line 6: the truck \"a\" is also on line 2");

    let case = case.fleet("name,methods,available\nA,plow,\nB,salt,no");
    case.run_plan("").exits(0).logs("roads.csv, line 2: 15.00 km of the row's roads are unserved: no available truck");
    assert_eq!(case.published("out").reasons(), ["no_vehicle"]);
    let case = case.fleet("name,count\nA,any").set("goal.minimise", "'waits'");
    case.run_plan("").exits(2).logs("fleet.csv, line 2").logs("Give this row a count");
}

#[test]
fn verify_counts_the_trucks_and_knows_their_homes() {
    let case = Case::new(&star([20, 20, 20])).set("priorities.2", 2).fleet("name,count\nT,3");
    let case = case.depots(&[("West", (0, 0), "salt", ""), ("East", (20, 0), "grit", "")]);
    assert_eq!(case.plan().summary["by_fleet_row"], json!({ "T": 3 }));
    let case = case.fleet("name,count\nT,2");
    case.run("verify plan.toml out").exits(3).prints("3 of T, where 2 may work");
    let case = case.fleet("name,count,depot\nT,3,East");
    case.run("verify plan.toml out").exits(3).prints("does not work from its own depot");
    case.fleet("name,count\nU,3").run("verify plan.toml out").exits(3).prints("is not in the inputs: T-1");
}

#[test]
fn no_less_urgent_road_is_served_in_place_of_a_more_urgent_one() {
    let map = star([30, 30, 30]).way(&straight((0, 0), (0, -30)), "ref=4");
    let case = Case::new(&map).roads("ref,priority,method\n1,1,plow\n2,2,plow\n3,1,plow\n4,2,plow");
    let plan = case.fleet("name,count\nT,2").plan();
    assert!(plan.unserved.iter().all(|road| road["properties"]["priority"] == "2"));
    assert_eq!(plan.km()[2], 60);
}

#[test]
fn too_few_trucks_serve_everything_later_until_their_shifts_are_full() {
    let case = Case::new(&star([30, 30, 30])).roads("ref,priority,method\n1,1,plow\n2,1,plow\n3,2,plow");
    let case = case.set("goal.minimise", "'waits'").set("vehicle.u_turn_seconds", 0).set("vehicle.shift_hours", 6.1);
    let case = case.fleet("name\nOnly");
    let plan = case.plan();
    assert_eq!(plan.km()[2], 0);
    assert!((plan.summary["wait_factor"].as_f64().unwrap() - 2.0).abs() < 0.01);
    case.run_plan("").exits(0).prints("No route has changed");

    let case = case.set("vehicle.shift_hours", 5);
    case.run_plan("--accept-loss").exits(0);
    case.run("verify plan.toml out").exits(0);
    let plan = case.published("out");
    assert_eq!((plan.km()[2], &plan.unserved[0]["properties"]["priority"]), (30, &json!("2")));
}

#[test]
fn the_readmes_sample_needs_one_truck() {
    let case = Case::new(&Map::default());
    let sample = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("samples/finland/plan.toml");
    assert!(case.command("plan --out out").arg(sample).output().unwrap().status.success());
    assert_eq!(case.published("out").vehicles(), 1);
}
