//! Turns, speeds, passes, borders and the margin, on maps whose best plan is plain to see.

use crate::case::{Case, Plan};
use crate::map::{Map, degrees, spots, straight};
use crate::sheets::instructions;

/// Primary roads are ploughed, and one more column has this header and this cell.
fn ploughed(map: &Map, header: &str, cell: &str) -> Case {
    Case::new(map).set("format", 2).roads(&format!("highway,priority,method,{header}\nprimary,2,plow,{cell}"))
}

fn count(plan: &Plan, key: &str) -> u64 {
    plan.summary[key].as_u64().unwrap()
}

/// A ring of 8 km, to be driven once, with a side street at each corner.
fn block() -> Case {
    let map = Map::default()
        .road(&[(0, 0), (1, 0), (1, 2), (-1, 2), (-1, 0), (0, 0)])
        .street(&[(1, 0), (2, 0)])
        .street(&[(1, 2), (2, 2)])
        .street(&[(-1, 2), (-2, 2)])
        .street(&[(-1, 0), (-2, 0)]);
    ploughed(&map, "directions", "either")
}

#[test]
fn a_block_is_circled_by_the_quicker_turns() {
    for (left, right, left_turns) in [(60, 15, 0), (15, 60, 4)] {
        let plan = block().set("vehicle.left_turn_seconds", left).set("vehicle.right_turn_seconds", right).plan();
        assert_eq!((count(&plan, "left_turns"), plan.minutes()), (left_turns, 17));
    }
}

/// A road of 4 km that ends at a triangle of streets, 12 km round.
fn lollipop() -> Map {
    Map::default().road(&[(0, 0), (4, 0)]).street(&[(4, 0), (6, 0), (8, 0), (8, 3), (4, 0)])
}

#[test]
fn a_vehicle_goes_round_where_turning_is_slow_or_barred() {
    for (u_turn, deadhead, u_turns) in [("180", 0, 1), ("900", 12, 0), ("never", 12, 0)] {
        let plan = ploughed(&lollipop(), "u_turn_seconds", u_turn).plan();
        assert_eq!((plan.km(), count(&plan, "u_turns")), ([8, deadhead, 0], u_turns), "{u_turn}");
    }
}

#[test]
fn a_dead_end_allows_a_turn_at_the_config_s_time() {
    let plan = ploughed(&Map::default().road(&[(0, 0), (4, 0)]), "u_turn_seconds", "never").plan();
    assert_eq!((plan.km(), plan.minutes()), ([8, 0, 0], 17));
}

#[test]
fn a_listed_turning_place_saves_the_way_round() {
    let case = ploughed(&lollipop(), "u_turn_seconds", "never").set("input.turning_places", "'turning.csv'");
    let [lon, lat] = degrees((6, 0));
    case.write("turning.csv", format!("lon,lat\n{lon},{lat}\n"));
    assert_eq!(case.plan().km(), [8, 4, 0]);
}

#[test]
fn speeds_come_from_a_row_or_from_the_map() {
    let map = |tags| Map::default().street(&[(0, 0), (5, 0)]).way(&[(5, 0), (15, 0)], tags);
    let minutes = |tags, treat, deadhead| {
        let rows = format!(
            "highway,priority,method,treat_kmh,deadhead_kmh\nprimary,2,plow,{treat},\nresidential,,,,{deadhead}"
        );
        Case::new(&map(tags)).set("format", 2).roads(&rows).plan().minutes()
    };
    assert_eq!(minutes("", "", ""), 51);
    assert_eq!(minutes("", "20", "30"), 81);
    assert_eq!(minutes("maxspeed=40", "maxspeed", ""), 41);
    assert_eq!(minutes("maxspeed=signals", "maxspeed", ""), 51);
}

#[test]
fn an_older_sheet_keeps_its_own_columns() {
    let rows = "highway,priority,method,passes,treat_kmh\nprimary,2,plow,ask the foreman,5";
    let case = Case::new(&Map::default().road(&[(0, 0), (4, 0)])).roads(rows);
    case.run("check plan.toml").exits(0).logs("format = 2");
    assert_eq!((case.plan().km(), case.plan().minutes()), ([8, 0, 0], 17));
}

#[test]
fn a_cell_that_is_no_speed_count_or_time_is_refused_with_its_line() {
    let cells =
        [("treat_kmh", "fast"), ("deadhead_kmh", "0"), ("passes", "1.5"), ("passes", "0"), ("u_turn_seconds", "-1")];
    for (header, cell) in cells {
        let run = ploughed(&lollipop(), header, cell).run("check plan.toml").exits(2).logs(header);
        assert!(run.stderr.contains("roads.csv:2") || run.stderr.contains("line 2"), "{}", run.stderr);
    }
}

#[test]
fn each_lane_has_its_pass_and_the_kerb_comes_last() {
    let case =
        ploughed(&Map::default().way(&[(0, 0), (4, 0)], "lanes=3 lanes:forward=2 lanes:backward=1"), "passes", "lanes");
    let plan = case.plan();
    let outward = plan.steps.iter().filter(|step| spots(step)[0] == (0, 0));
    let passes: Vec<_> = outward.map(|step| step["properties"]["pass"].as_u64()).collect();
    assert_eq!((plan.km(), passes), ([12, 4, 0], vec![Some(2), Some(1)]));
    let sheet = instructions(&case).join("\n");
    assert!(sheet.contains("plough the 2nd lane from the kerb") && sheet.contains("plough the kerb lane"), "{sheet}");

    // The same drives do not make a third pass.
    case.write("roads.csv", "highway,priority,method,passes\nprimary,2,plow,3\n");
    case.run("verify plan.toml out").exits(3).prints("passes");
}

#[test]
fn a_margin_keeps_time_in_hand() {
    // Each arm takes 29 minutes, less one for turning in the depot.
    let map = Map::default().road(&[(0, 0), (7, 0)]).road(&[(0, 0), (0, 7)]);
    let case = ploughed(&map, "note", "").set("vehicle.shift_hours", 1);
    assert_eq!(case.plan().vehicles(), 1);
    let case = case.set("vehicle.margin_percent", 5);
    case.run("verify plan.toml out").exits(3);
    let plan = case.plan();
    assert_eq!((plan.vehicles(), plan.minutes()), (2, 58));
}

#[test]
fn borders_are_counted_and_cost_time() {
    let case = || Case::new(&crate::map::lattice(4)).set("vehicle.shift_hours", 1.5);
    let (free, priced) = (case().plan(), case().set("goal.border_seconds", 600).plan());
    for plan in [&free, &priced] {
        let mut visits: Vec<_> = plan
            .steps
            .iter()
            .filter(|step| step["properties"]["action"] == "treat")
            .flat_map(|step| {
                spots(step).into_iter().map(|spot| (spot, step["properties"]["vehicle"].as_str().unwrap()))
            })
            .collect();
        visits.sort_unstable();
        visits.dedup();
        let borders = visits.windows(2).filter(|pair| pair[0].0 == pair[1].0).count();
        assert_eq!(count(plan, "borders"), borders as u64);
    }
    assert!(priced.vehicles() == free.vehicles() && count(&priced, "borders") < count(&free, "borders"));
}

#[test]
fn a_lane_is_treated_the_first_time_that_it_is_driven() {
    let map = Map::default().road(&straight((0, 0), (2, 0))).road(&[(2, 3), (2, 0), (2, -3)]);
    let plan = Case::new(&map).set("methods.salt.capacity_km", 11).plan();
    let outward = plan.steps.iter().filter(|step| spots(step)[0] == (0, 0));
    let actions: Vec<_> = outward.map(|step| step["properties"]["action"].as_str().unwrap()).collect();
    assert_eq!(actions, ["treat", "deadhead"]);
}

#[test]
fn urgent_roads_come_first_where_the_order_is_free() {
    let map = Map::default().way(&[(0, 0), (3, 0)], "ref=1").way(&[(0, 0), (0, 3)], "ref=2");
    for (urgent, end) in [(1, (3, 0)), (2, (0, 3))] {
        let plan =
            Case::new(&map).roads(&format!("highway,ref,priority,method\nprimary,,2,plow\n,{urgent},1,plow")).plan();
        assert_eq!(plan.routes()["V001"][1], end);
    }
}

#[test]
fn deadhead_shuns_a_residential_street_that_saves_nothing() {
    for side in [1, -1] {
        let map = Map::default()
            .street(&[(0, 0), (2, side), (4, 0)])
            .way(&[(0, 0), (2, -side), (4, 0)], "highway=tertiary")
            .road(&[(4, 0), (6, 0)]);
        assert!(!ploughed(&map, "note", "").plan().routes()["V001"].contains(&(2, side)));
    }
}
