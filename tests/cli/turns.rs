//! One angle for the sheet, the count and the clock. These maps are in metres.

use crate::case::{Case, Plan};
use crate::map::{Map, Via};

const ONE_WAY: &str = "highway=primary oneway=yes";

fn timed(map: &Map) -> Case {
    Case::new(map).set("format", 2).set("vehicle.left_turn_seconds", 20).set("vehicle.right_turn_seconds", 5)
}

/// U-turns, left turns and right turns.
fn counts(plan: &Plan) -> [u64; 3] {
    ["u_turns", "left_turns", "right_turns"].map(|key| plan.summary[key].as_u64().unwrap())
}

fn turning_seconds(plan: &Plan) -> f64 {
    let minutes = |index: usize, key: &str| plan.steps[index]["properties"][key].as_f64().unwrap();
    (1..plan.steps.len()).map(|next| minutes(next, "start_minutes") - minutes(next - 1, "end_minutes")).sum::<f64>()
        * 60.0
}

#[test]
fn a_flared_turn_is_one_turn_for_the_sheet_the_count_and_the_clock() {
    let map =
        Map::in_metres().way(&[(0, 0), (500, 0), (504, 1), (505, 500), (0, 0)], ONE_WAY).street(&[(500, 0), (900, 0)]);
    let case = timed(&map);
    let plan = case.plan();
    assert_eq!(counts(&plan), [0, 1, 0]);
    assert!((turning_seconds(&plan) - 20.0).abs() < 1.5);
    assert_eq!(case.read("out/drivers/V001.html").matches("urn left").count(), 1);
}

/// Two carriageways so far apart, with a gap after 500 m and a loop 1 km further on. They are maintained up to the gap.
fn dual_carriageway(width: i32, u_turn: &str) -> Case {
    let map = Map::in_metres()
        .way(&[(0, 0), (500, 0)], ONE_WAY)
        .way(&[(500, width), (50, width), (0, 0)], ONE_WAY)
        .way(&[(500, 0), (1500, 0), (1500, width), (500, width)], "highway=secondary oneway=yes")
        .street(&[(500, 0), (500, width)]);
    timed(&map).roads(&format!("highway,priority,method,u_turn_seconds\nprimary,2,salt,{u_turn}"))
}

#[test]
fn crossing_a_median_is_a_u_turn() {
    for (u_turn, seconds) in [("100", 100.0), ("10", 40.0)] {
        let case = dual_carriageway(15, u_turn);
        let plan = case.plan();
        assert_eq!((counts(&plan), plan.km()), ([1, 0, 0], [1, 0, 0]));
        assert!((turning_seconds(&plan) - seconds).abs() < 1.5, "{}", turning_seconds(&plan));
        assert!(case.read("out/drivers/V001.html").contains("urn round through the median"));
    }
    assert_eq!(counts(&dual_carriageway(40, "never").plan()), [0, 2, 0]);
    assert_eq!(dual_carriageway(15, "never").plan().km(), [1, 2, 0]);
}

#[test]
fn the_checker_finds_a_median_that_may_not_be_crossed() {
    let case = dual_carriageway(15, "10");
    case.plan();
    let case = case.roads("highway,priority,method,u_turn_seconds\nprimary,2,salt,never");
    case.run("verify plan.toml out").exits(3).prints("a U-turn is made");
}

#[test]
fn a_kink_is_no_u_turn() {
    for kink in [&[(497, 1)][..], &[(488, 1), (489, 3)]] {
        let road = [&[(0, 0), (500, 0)], kink, &[(1000, 3), (500, 500), (0, 0)]].concat();
        let map = Map::in_metres()
            .way(&road, ONE_WAY)
            .way(&[(500, 0), (500, -300), (0, 0)], "highway=residential oneway=yes");
        let plan = timed(&map).roads("highway,priority,method,u_turn_seconds\nprimary,2,salt,never").plan();
        assert_eq!((plan.km()[2], counts(&plan)[0]), (0, 0), "{kink:?}");
    }
}

#[test]
fn the_only_way_on_binds_a_truck_that_may_not_take_it() {
    for ahead in ["highway=residential maxweight=3.5", "highway=residential access=private", "highway=service"] {
        let map = Map::default()
            .street(&[(0, 0), (1, 0)])
            .way(&[(1, 0), (2, 0)], ahead)
            .street(&[(1, 0), (1, 1)])
            .street(&[(0, 0), (0, 3), (1, 3), (1, 1)])
            .road(&[(1, 1), (2, 1)])
            .restriction("only_straight_on", 1, Via::Node((1, 0)), 2);
        let plan = Case::new(&map).plan();
        assert!(plan.km()[2] == 0 && !plan.drives(&[(0, 0), (1, 0), (1, 1)]), "{ahead}");
    }
}

#[test]
fn a_truck_does_not_leave_the_motorway_to_save_a_metre() {
    let map = Map::in_metres()
        .way(&[(0, 0), (100, 0)], ONE_WAY)
        .way(&[(100, 0), (1000, 0), (1500, 60), (2000, 0), (3000, 0)], "highway=motorway")
        .way(&[(1000, 0), (1500, -5), (2000, 0)], "highway=motorway_link oneway=yes")
        .way(&[(3000, 0), (3000, 900), (0, 0)], ONE_WAY);
    let case = Case::new(&map).roads("highway,priority,method\nprimary,2,salt");
    let lowest = |step: &serde_json::Value| {
        step["geometry"]["coordinates"].as_array().unwrap().iter().any(|at| at[1].as_f64() < Some(50.0))
    };
    assert!(!case.plan().steps.iter().any(lowest));
}

#[test]
fn a_roundabout_is_one_line_and_counts_the_roads_that_lead_away() {
    let ring = [(480, 0), (486, -14), (500, -20), (514, -14), (520, 0), (514, 14), (500, 20), (486, 14), (480, 0)];
    let map = Map::in_metres()
        .street(&[(0, 0), (480, 0)])
        .way(&ring, "highway=tertiary junction=roundabout")
        .street(&[(500, -20), (500, -300)])
        .way(&[(514, -14), (500, 0), (486, 14)], "highway=service")
        .street(&[(520, 0), (900, 0)])
        .road(&[(500, 20), (500, 1000)]);
    let case = timed(&map);
    assert_eq!(counts(&case.plan())[1], 0, "going round is no left turn");
    let sheet = case.read("out/drivers/V001.html").to_lowercase();
    assert!(
        sheet.contains("at the roundabout go left (3rd exit)")
            && sheet.contains("at the roundabout go right (1st exit)")
    );
    assert!(!sheet.contains("the roundabout heading") && !sheet.contains("enter the roundabout"));
}
