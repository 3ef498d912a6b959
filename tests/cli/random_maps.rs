//! Any small map under any rules gets a plan that verifies, before and after an edit.
//!
//! `PLOWPLAN_SEEDS=100..500 cargo test random_maps` tries more of them.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU32, Ordering};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use serde_json::Value;

use crate::case::{Case, Plan};
use crate::map::{Map, Spot, Via, lattice, spots, straight};

const SIDE: i32 = 4;
const WEST: Spot = (-1, 0);
const EAST: Spot = (2 * SIDE - 1, 2 * SIDE - 3);
const NUMBERS: u32 = 5;
const SIGNS: [&str; 11] = [
    "highway=residential hgv=no",
    "highway=residential access=destination",
    "highway=residential hgv:forward=no",
    "highway=motorway",
    "maxweight=7.5",
    "maxweight:backward=7.5",
    "motor_vehicle:forward=no",
    "access=private",
    "lanes=4",
    "lanes:forward=2",
    "maxspeed=50",
];

fn pick<T: Copy>(rng: &mut Pcg64, choices: &[T]) -> T {
    *choices.choose(rng).unwrap()
}

/// Most of a grid of 2 km blocks.
fn map(rng: &mut Pcg64) -> Map {
    let mut map = Map::default().road(&[(0, 0), WEST]);
    for (x, y) in (0..SIDE * SIDE).map(|cell| (cell % SIDE * 2, cell / SIDE * 2)) {
        for (east, north, share) in [(1, 0, 0.8), (0, 1, 0.8), (1, 1, 0.15), (-1, 1, 0.15)] {
            if !rng.random_bool(share) {
                continue;
            }
            let line = [0, 1, 2].map(|km| (x + km * east, y + km * north));
            let kind = pick(rng, &["", "", "", "", "oneway=yes", "oneway=-1", "highway=residential", "bridge=yes"]);
            let sign = if rng.random_bool(0.25) { pick(rng, &SIGNS) } else { "" };
            let kind = if sign.contains("highway") && kind.contains("highway") { "" } else { kind };
            map = map.way(&line, &format!("ref={} {kind} {sign}", rng.random_range(0..NUMBERS)));
            if rng.random_bool(0.08) {
                let mark = pick(rng, &["barrier=bollard", "barrier=bollard", "highway=turning_circle", "ford=yes"]);
                map = map.node(line[rng.random_range(1..3)], mark);
            }
        }
    }
    let ends: Vec<[Spot; 2]> = map.ways.iter().map(|(line, _)| [line[0].0, line[line.len() - 1].0]).collect();
    let meeting = |rng: &mut Pcg64, spot| {
        let way = pick(rng, &Vec::from_iter((0..ends.len()).filter(|&way| ends[way].contains(&spot))));
        (way + 1, ends[way][usize::from(ends[way][0] == spot)])
    };
    for _ in 0..rng.random_range(0..8) {
        let via = rng.random_range(0..ends.len());
        let (from, kind) =
            (meeting(rng, ends[via][0]).0, pick(rng, &["no_left_turn", "no_u_turn", "only_straight_on"]));
        map = if rng.random_bool(0.5) {
            map.restriction(kind, from, Via::Node(ends[via][0]), via + 1)
        } else {
            map.restriction(kind, from, Via::Ways(vec![via + 1]), meeting(rng, ends[via][1]).0)
        };
    }
    // Whatever the restrictions and barriers do, each depot has these to drive on.
    let spurs = [[(-1, 1), WEST, (-1, -1)], [(EAST.0, EAST.1 + 1), EAST, (EAST.0, EAST.1 - 1)]];
    map.road(&spurs[0]).road(&spurs[1]).road(&[(2 * SIDE - 2, 2 * SIDE - 2), EAST])
}

fn row(rng: &mut Pcg64, number: u32) -> String {
    let (priority, method) = (rng.random_range(1..=3), pick(rng, &["salt", "salt", "salt", "grit", "plow"]));
    let (directions, depot) =
        (pick(rng, &["both", "both", "either"]), pick(rng, &["", "", "", "", "", "", "West", "East"]));
    let driving: [&[&str]; 4] = [
        &["", "", "", "2", "3", "lanes"],
        &["", "", "20", "maxspeed"],
        &["", "", "25", "90"],
        &["", "", "0", "200", "never"],
    ];
    let driving = driving.map(|cells| pick(rng, cells)).join(",");
    let (vehicle, spread) = (pick(rng, &["", "", "", "", "", "", "", "Small"]), pick(rng, &["", "", "7"]));
    let abreast = pick(rng, &["", "2"]);
    format!("primary,{number},{priority},{method},{directions},{depot},{driving},{vehicle},{spread},{abreast}")
}

fn table(rows: &[String]) -> String {
    let header = "highway,ref,priority,method,directions,depot,passes,treat_kmh,deadhead_kmh,u_turn_seconds,vehicle,spread_m,abreast";
    format!("{header}\nprimary,,3,salt,,,,,,,,,\n{}", rows.join("\n"))
}

fn rules(rng: &mut Pcg64, case: Case) -> Case {
    let choices: [(&str, &[&str]); _] = [
        ("format", &["", "2", "2"]),
        ("vehicle.weight_tonnes", &["", "26"]),
        ("vehicle.shift_hours", &["0.6", "1", "2", "4"]),
        ("vehicle.u_turn_seconds", &["0", "60", "300"]),
        ("vehicle.left_turn_seconds", &["", "20", "200"]),
        ("vehicle.right_turn_seconds", &["", "5", "100"]),
        ("vehicle.margin_percent", &["", "", "10"]),
        ("vehicle.reload_anywhere", &["", "true"]),
        ("goal.repeat", &["", "", "false"]),
        ("goal.border_seconds", &["", "120"]),
        ("vehicle.treat_kmh", &["30", "30", "30", "70"]),
        ("vehicle.same_vehicle", &["true", "true", "false"]),
        ("vehicle.shifts_per_cycle", &["1", "1", "2", "3"]),
        ("vehicle.max_passes", &["", "", "", "1", "2", "3"]),
        ("priorities.1", &["0.5", "1", "[0.6, 1.5]", "[1.5, 0.6]"]),
        ("priorities.2", &["2", "6"]),
        ("methods.salt.capacity_km", &["3", "15", "100"]),
        ("methods.grit.capacity_km", &["15", "30"]),
        ("methods.grit.capacity_counts", &["'treated'", "'driven'"]),
        ("fairness.complaint_seconds", &["0", "10", "120"]),
    ];
    choices.into_iter().fold(case, |case, (key, values)| match pick(rng, values) {
        "" => case,
        value => case.set(key, value),
    })
}

/// Half of the cases have a fleet table, and some of those the least waits for a goal.
fn with_fleet(rng: &mut Pcg64, case: Case) -> Case {
    if rng.random_bool(0.5) {
        return case;
    }
    let count = pick(rng, &["any", "any", "2", "6", "30"]);
    let mut row = |name: &str, count: &str, weight: &str| {
        let cells: [&[&str]; 6] = [
            &["", "", "", "West"],
            &["", "", "salt plow", "grit plow", "salt grit"],
            &["", "0.5", "3"],
            &["", "", "25"],
            &["", "", "1.5"],
            &["", "0.6", "2"],
        ];
        format!("{name},{count},{weight},{}\n", cells.map(|cells| pick(rng, cells)).join(","))
    };
    let rows = [row("Large", count, "26"), row("Small", "", "7"), row("Spare", "2", "")].concat();
    let case =
        case.fleet(&format!("name,count,weight_tonnes,depot,methods,load_tonnes,max_kmh,shift_hours,cost\n{rows}"));
    let case = case.set("methods.salt.grams_per_m2", 20).set("methods.grit.grams_per_m2", 40);
    if count != "any" && rng.random_bool(0.5) { case.set("goal.minimise", "'waits'") } else { case }
}

/// Whether a valid plan is below either bound of another for the same roads.
fn beats_a_bound(valid: &Plan, bounded: &Plan) -> bool {
    let is_below = |key| valid.summary[key].as_f64() < bounded.summary[format!("{key}_lower_bound")].as_f64();
    is_below("vehicles") || is_below("cycle_hours")
}

/// With the rows of its roads table.
fn random_case(rng: &mut Pcg64) -> (Case, Vec<String>) {
    let rows: Vec<_> = (0..NUMBERS).map(|number| row(rng, number)).collect();
    let [west, east] = [(); 2].map(|()| pick(rng, &["", "", "", "1", "3", "0"]));
    let depots = [
        ("West", WEST, "salt grit", if west == "0" { "" } else { west }),
        ("East", EAST, pick(rng, &["salt", "grit"]), east),
    ];
    let case = Case::new(&map(rng)).roads(&table(&rows)).depots(&depots);
    let case = rules(rng, case);
    (with_fleet(rng, case), rows)
}

/// What went wrong with this seed, if anything.
fn trial(seed: u64, compared: &AtomicU32) -> Option<String> {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let (case, mut rows) = random_case(rng);
    compared.fetch_add(1, Ordering::Relaxed);
    let fault = |case: &Case, when: &str, promise: &str| {
        let runs = [case.run_plan("--threads 1 --accept-loss"), case.run("verify plan.toml out")];
        let failed = runs.iter().find(|run| run.status != Some(0));
        let failed = failed.or(runs.first().filter(|run| run.stderr.contains("fault in plowplan")));
        let failed = failed.or(runs.first().filter(|run| !run.stdout.contains(promise)));
        let failed = failed.or_else(|| {
            let plan = case.published("out");
            runs.first().filter(|_| beats_a_bound(&plan, &plan))
        });
        failed.map(|run| format!("seed {seed}, {when}, in {}:\n{}{}", case.keep().display(), run.stdout, run.stderr))
    };
    fault(&case, "first plan", "").or_else(|| fault(&case, "same inputs", "No route has changed")).or_else(|| {
        rows[0] = row(rng, 0);
        fault(&case.roads(&table(&rows)), "after an edit", "")
    })
}

/// The km of each priority, the most urgent first, that are unserved or have a treatment by this vehicle.
fn km_lost(plan: &Plan, parked: &str) -> [u32; 3] {
    ["1", "2", "3"].map(|priority| {
        let is_parked =
            |step: &&Value| step["properties"]["action"] == "treat" && step["properties"]["vehicle"] == parked;
        let lines = plan.steps.iter().filter(is_parked).chain(&plan.unserved);
        let lines = lines.filter(|line| line["properties"]["priority"] == priority).map(spots);
        let hops =
            lines.flat_map(|line| Vec::from_iter(line.windows(2).map(|hop| (hop[0].min(hop[1]), hop[0].max(hop[1])))));
        let km = |(a, b): (Spot, Spot)| f64::from(a.0 - b.0).hypot(f64::from(a.1 - b.1));
        BTreeSet::from_iter(hops).into_iter().map(km).sum::<f64>().round() as u32
    })
}

/// A truck breaks down, and the fleet has no other.
fn breakdown_trial(seed: u64, compared: &AtomicU32) -> Option<String> {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let case = random_case(rng).0.set("goal.minimise", "'fleet'").set("priorities.2", 6);
    let case = case.fleet(&format!("name,count\nLarge,{}\nSmall,1", rng.random_range(1..5)));
    case.run_plan("--threads 1").exits(0);
    let live = case.published("out");
    let broken = *live.distinct("vehicle").choose(rng)?;
    case.run(&format!("what-if plan.toml --threads 1 --effort quick --out trial --without {broken}")).exits(0);
    compared.fetch_add(1, Ordering::Relaxed);
    let (lost, parked) = (km_lost(&case.published("trial"), ""), km_lost(&live, broken));
    (lost > parked)
        .then(|| format!("seed {seed}: {lost:?} km lost, {parked:?} by parking, in {}", case.keep().display()))
}

/// One road is tied to another truck of a full fleet, and the tie is then taken out again.
fn tie_trial(seed: u64, compared: &AtomicU32) -> Option<String> {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let case = rules(rng, Case::new(&lattice(4))).set("format", 2).set("vehicle.shift_hours", pick(rng, &["1", "1.5"]));
    let case = case.set("priorities.2", 6).set("vehicle.max_passes", 9).set("methods.salt.capacity_km", 100);
    let case = case.fleet(&format!("name,count\nT,{}", rng.random_range(3..7)));
    let (before, (x, y)) = (case.plan(), (rng.random_range(0..3) * 2, rng.random_range(0..4) * 2));
    let piece = [(x, y), (x + 1, y)];
    let owner = *before.treating(piece).first()?;
    let taker = *Vec::from_iter(before.distinct("vehicle").into_iter().filter(|name| *name != owner)).choose(rng)?;
    let plain = case.read("roads.csv");
    let case = case.roads(&format!(
        "highway,ref,from,to,priority,method,vehicle\nprimary,,,,2,salt,\n,{},{},{},,,{taker}",
        y + 1,
        x + 2,
        x + 4
    ));
    case.run_plan("--threads 1 --accept-loss").exits(0);
    let after = case.published("out");
    let hops = (0..6).flat_map(|along| {
        (0..4).flat_map(move |i| [[(along, 2 * i), (along + 1, 2 * i)], [(2 * i, along), (2 * i, along + 1)]])
    });
    let truck = |plan: &Plan, hop| plan.treating(hop).first().map(|name| name.to_string());
    let moved =
        hops.filter(|&hop| truck(&before, hop).zip(truck(&after, hop)).is_some_and(|(was, is)| was != is)).count();
    compared.fetch_add(1, Ordering::Relaxed);
    let fault = |what: String| Some(format!("seed {seed}: {what}, in {}", case.keep().display()));
    // The limit is three times the 2 km, and twice that where a road would otherwise be lost.
    if moved > 12 || after.treating(piece).iter().any(|name| *name != taker) {
        return fault(format!("the tie moved {moved} km, and gave its road to {:?}", after.treating(piece)));
    }
    case.write("roads.csv", plain);
    case.run_plan("--threads 1 --accept-loss").exits(0);
    (case.published("out").steps != before.steps).then(|| fault("the approved plan did not come back".to_owned()))?
}

/// A road may pass from one vehicle to another at any node, and the search tries that only where its name changes.
/// So a plan for a map with a name on every kilometre puts the bounds of the plain map to the test.
fn bound_trial(seed: u64, compared: &AtomicU32) -> Option<String> {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let (mut plain, mut named) = (Map::default(), Map::default());
    let ends = [(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(east, north)| {
        let km = rng.random_range(2..=12);
        (east * km, north * km)
    });
    for line in ends[..rng.random_range(3..=4)].iter().map(|&end| straight((0, 0), end)) {
        plain = plain.road(&line);
        for hop in line.windows(2) {
            named = named.way(hop, &format!("name={}:{}", hop[1].0, hop[1].1));
        }
    }
    let case = rules(rng, Case::new(&named)).set("vehicle.shift_hours", pick(rng, &["1", "1.2", "1.5"]));
    let case = with_fleet(rng, case).set("goal.minimise", "'fleet'");
    case.run_plan("--threads 1 --out rival").exits(0);
    case.write("map.osm", plain.xml());
    case.run_plan("--threads 1").exits(0);
    let (rival, ours) = (case.published("rival"), case.published("out"));
    let is_rival = case.run("verify plan.toml rival").status == Some(0) && rival.km()[2] == 0 && ours.km()[2] == 0;
    compared.fetch_add(is_rival.into(), Ordering::Relaxed);
    let is_beaten = is_rival && beats_a_bound(&rival, &ours);
    is_beaten.then(|| format!("seed {seed}: a valid plan beats the bound, in {}", case.keep().display()))
}

/// A trial counts each comparison that it gets to make, so that it cannot pass by making none.
fn try_seeds(trial: fn(u64, &AtomicU32) -> Option<String>) {
    let seeds = std::env::var("PLOWPLAN_SEEDS").unwrap_or("0..24".into());
    let (first, end) = seeds.split_once("..").unwrap();
    let (seeds, compared) = (first.parse::<u64>().unwrap()..end.parse().unwrap(), AtomicU32::new(0));
    let faults: Vec<_> = seeds.clone().into_par_iter().filter_map(|seed| trial(seed, &compared)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(8 * compared.into_inner() as usize >= seeds.count(), "too few seeds gave anything to compare");
}

#[test]
fn a_breakdown_is_no_worse_than_parking_the_truck() {
    try_seeds(breakdown_trial);
}

#[test]
fn a_tie_moves_little_and_can_be_undone() {
    try_seeds(tie_trial);
}

#[test]
fn every_plan_verifies() {
    try_seeds(trial);
}

#[test]
fn no_valid_plan_beats_the_bound() {
    try_seeds(bound_trial);
}
