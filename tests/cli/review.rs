//! Reviews of storms whose truth is known.

use serde_json::Value;

use crate::case::Case;
use crate::map::{Map, Spot, degrees, spots, straight};

/// Road 1 runs 8 km east from the depot, and road 2 goes north from its middle.
fn district() -> Case {
    let map = Map::default().way(&straight((0, 0), (8, 0)), "highway=primary ref=1");
    Case::new(&map.way(&straight((4, 0), (4, 2)), "highway=primary ref=2")).set("format", 2)
}

/// Seconds after 03:00, and a place.
type Fix = (u32, [f64; 2]);

/// A fix every 15 s of a drive through some spots. A kilometre takes so many of them.
fn drive(start: u32, way: &[Spot], fixes_a_km: u32) -> Vec<Fix> {
    let mut places = Vec::new();
    for hop in way.windows(2) {
        let (from, to) = (degrees(hop[0]), degrees(hop[1]));
        let count = fixes_a_km * (hop[0].0.abs_diff(hop[1].0) + hop[0].1.abs_diff(hop[1].1));
        let place = |step| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * f64::from(step) / f64::from(count));
        places.extend((0..count).map(place));
    }
    (start..).step_by(15).zip(places.into_iter().chain(way.last().map(|&spot| degrees(spot)))).collect()
}

fn clock(second: u32) -> String {
    format!("{:02}:{:02}:{:02}", 3 + second / 3600, second / 60 % 60, second % 60)
}

fn rows(vehicle: &str, fixes: &[Fix], more: impl Fn(u32) -> &'static str) -> String {
    let row = |&(second, [lon, lat]): &Fix| {
        format!("{vehicle},2027-01-12T{}+01:00,{lon},{lat}{}\n", clock(second), more(second))
    };
    fixes.iter().map(row).collect()
}

fn gpx(fixes: &[Fix]) -> String {
    let point = |&(second, [lon, lat]): &Fix| {
        format!("<trkpt lon='{lon}' lat='{lat}'><time>2027-01-12T{}+01:00</time></trkpt>", clock(second))
    };
    format!("<gpx><trk><name>7</name><trkseg>{}</trkseg></trk></gpx>", String::from_iter(fixes.iter().map(point)))
}

fn review(case: &Case, log: &str, flags: &str) -> Vec<Value> {
    case.write("log.csv", log).run(&format!("review plan.toml log.csv --out review {flags}")).exits(0);
    case.json("review/coverage.geojson")["features"].as_array().unwrap().clone()
}

fn on(coverage: &[Value], hop: [Spot; 2]) -> &Value {
    &coverage.iter().find(|feature| spots(feature).windows(2).any(|own| own == hop)).unwrap()["properties"]
}

#[test]
fn each_direction_says_when_it_was_passed_and_by_whom() {
    let case = district();
    let events = |second| match second {
        0 => ",  Start Moving   Spreader On ",
        480 => ",Spreader Off",
        _ => ",",
    };
    let first = rows("7", &drive(0, &[(0, 0), (6, 0)], 8), events);
    let second = rows("8", &drive(7 * 3600, &[(4, 0), (4, 2)], 8), |_| ",Plow Down");
    let coverage = review(&case, &format!("truck,time,lon,lat,activity\n{first}{second}"), "");
    let status = |hop| on(&coverage, hop)["status"].as_str().unwrap();
    let hops = [[(1, 0), (2, 0)], [(5, 0), (6, 0)], [(6, 0), (7, 0)], [(2, 0), (1, 0)], [(4, 1), (4, 2)]];
    assert_eq!(hops.map(status), ["treated", "driven", "missed", "missed", "treated"]);
    let (early, late) = (on(&coverage, hops[0]), on(&coverage, hops[4]));
    assert_eq!([&early["vehicles"], &early["first_at"], &late["vehicles"]], ["7", "2027-01-12T03:05:00+01:00", "8"]);
    assert_eq!([&early["late"], &late["late"]], [false, true]);
    let summary = case.json("review/summary.json");
    let km = ["treated_km", "driven_km", "missed_km", "late_km"]
        .map(|key| summary["by_priority"]["2"][key].as_f64().unwrap().round());
    assert_eq!((km, summary["by_vehicle"]["7"]["driven_km"].as_f64().unwrap().round()), ([6.0, 2.0, 12.0, 2.0], 6.0));
}

#[test]
fn a_log_gives_one_review_however_it_was_saved() {
    let (case, fixes) = (district(), drive(0, &[(0, 0), (4, 0), (4, 2), (4, 0)], 8));
    let clean = review(&case, &format!("vehicle,time,lon,lat\n{}", rows("7", &fixes, |_| "")), "");
    assert_eq!(on(&clean, [(4, 2), (4, 1)])["status"], "driven");
    let row = |&(second, [lon, lat]): &Fix| format!(" 7.0 ;12.1.2027;{};{lat};{lon}\r\n", clock(second)).repeat(2);
    let saved = format!(
        "Truck name;Date;Time;Latitude;Longitude\r\n7;12.1.2027;03:00:07;0;0\r\n{}",
        String::from_iter(fixes.iter().rev().map(row))
    );
    assert_eq!(review(&case, &saved, "--time-zone Europe/Prague"), clean);
    case.run("review plan.toml log.csv --out review").exits(2).logs("log.csv, line 2").logs("names no time zone");
    case.write("log.gpx", gpx(&fixes)).run("review plan.toml log.gpx --out review --time-zone +01:00").exits(0);
    assert_eq!(case.json("review/coverage.geojson")["features"], Value::from(clean));
}

#[test]
fn a_log_that_cannot_be_used_says_why() {
    let (case, fixes) = (district(), drive(0, &[(0, 0), (4, 0)], 8));
    let sound = format!("vehicle,time,lon,lat\n{}", rows("7", &fixes, |_| ""));
    let by_the_minute = Vec::from_iter(fixes.iter().map(|&(second, place)| (second / 60 * 60, place)));
    for (log, cause) in [
        (sound.replace(",15", ",25"), "from another place"),
        (sound.replace("lon,lat", "lat,lon"), "look swapped"),
        (sound.replace("time", "speed"), "no column for time"),
        (sound.replacen("2027", "2017", 1), "over the limit of 31 days"),
        (format!("vehicle,time,lon,lat\n{}", rows("7", &by_the_minute, |_| "")), "lost their seconds"),
    ] {
        case.write("log.csv", log).run("review plan.toml log.csv --out review").exits(2).logs("log.csv").logs(cause);
    }
    case.plan();
    case.run("review plan.toml out/drivers/V001.gpx --out review").exits(2).logs("has no times");
    case.write("log.csv", sound).run("review plan.toml log.csv --out out").exits(2).logs("holds the live plan");
}

#[test]
fn no_road_is_claimed_through_a_long_silence() {
    let mut fixes = drive(0, &[(0, 0), (8, 0)], 8);
    fixes.drain(17..48);
    let coverage = review(&district(), &format!("vehicle,time,lon,lat\n{}", rows("7", &fixes, |_| "")), "");
    assert_eq!(on(&coverage, [(4, 0), (5, 0)])["status"], "unsure");
}

#[test]
fn measured_speeds_replace_the_guessed_ones_and_show_which_route_would_be_late() {
    let case = district().roads("highway,priority,method,treat_kmh\nprimary,2,salt,30").set("priorities.2", 1.2);
    let planned = case.plan().minutes();
    let fixes = drive(0, &[(0, 0), (8, 0), (0, 0)], 16);
    review(&case, &format!("vehicle,time,lon,lat,working\n{}", rows("v001", &fixes, |_| ",yes")), "--plan out");
    assert!(case.read("review/speeds.csv").contains("\nprimary,15.0,,"));
    let route = &case.json("review/summary.json")["routes"][0];
    assert_eq!(["done_km", "not_done_km"].map(|key| route[key].as_f64().unwrap().round()), [16.0, 4.0]);
    assert_eq!([&route["would_be_late"], &route["would_overrun_shift"]], [true, false]);
    let case = case.set("priorities.2", 6).set("input.roads", "['roads.csv', 'review/speeds.csv']");
    assert_eq!(case.plan().minutes(), planned + 40);
}

#[test]
fn a_recorded_track_is_imported_as_one_drive_however_rare_or_restless_its_fixes() {
    let (case, way) = (district(), [(0, 0), (4, 0), (4, 2), (4, 0), (0, 0)]);
    let rare = Vec::from_iter(drive(0, &way, 8).into_iter().step_by(4));
    let scatter =
        (0..600).map(|second| (second, [15.0 + 1e-4 * f64::from(second % 3), 50.0 + 1e-4 * f64::from(second % 2)]));
    let restless = Vec::from_iter(scatter.chain(drive(600, &way, 8)));
    let route = "<gpx><rte><name>7</name><rtept lon='15' lat='50'/><rtept lon='15.05' lat='50'/></rte>";
    for file in [gpx(&rare), gpx(&restless), gpx(&rare).replace("<gpx>", route)] {
        case.write("track.gpx", file).run("import plan.toml track.gpx --out today").exits(0);
        assert_eq!(case.published("today").km(), [12, 0, 4]);
    }
}
