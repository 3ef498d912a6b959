//! Directions are written from the whole map, as the driver sees it.

use crate::case::Case;
use crate::map::Map;
use crate::sheets::instructions;

#[track_caller]
fn assert_told(case: &Case, words: &str) {
    let lines = instructions(case);
    assert!(lines.iter().any(|line| line.contains(words)), "no {words:?} in {lines:#?}");
}

/// Beyond the exit at (20, 0) the motorway leaves the map, so no route can take it.
fn motorway(exit_tags: &str, side: i32) -> Case {
    let map = Map::default()
        .way(&[(0, 0), (1, 0)], "highway=residential")
        .way(&[(1, 0), (20, 0), (40, 0)], "highway=motorway ref=D5 name=Ring")
        .way(&[(20, 0), (30, side)], "highway=motorway_link oneway=yes name=Ring destination=Eastham;Weston")
        .way(&[(30, side), (30, 5 * side), (0, 5 * side), (0, 0)], "ref=10 oneway=yes")
        .node((20, 0), exit_tags);
    Case::new(&map)
}

#[test]
fn an_exit_has_its_number_its_side_and_its_signs() {
    let numbered = "highway=motorway_junction ref=14";
    assert_told(&motorway(numbered, -1), "take exit 14 to the right to stay on Ring towards Eastham, Weston");
    assert_told(&motorway("", 1), "take the exit to the left");
}

#[test]
fn a_turn_before_a_road_that_no_route_may_take_is_a_turn() {
    for ahead in ["maxweight=3.5", "access=private", "seasonal=summer", "hgv=no", "highway=track"] {
        let class = if ahead.contains("highway") { "" } else { "highway=residential" };
        let map = Map::default()
            .way(&[(0, 0), (1, 0)], "highway=residential name=Yard")
            .way(&[(1, 0), (3, 0)], &format!("{class} {ahead}"))
            .way(&[(1, 0), (1, 2)], "name=Long");
        assert_told(&Case::new(&map).set("format", 2).set("vehicle.weight_tonnes", 26), "turn left onto Long");
    }
}

#[test]
fn a_road_that_bends_away_from_a_closed_one_is_a_turn_too() {
    let map = Map::default().way(&[(0, 0), (1, 0), (1, 2)], "name=Long").way(&[(1, 0), (3, 0)], "access=private");
    assert_told(&Case::new(&map), "turn left to stay on Long");
}

#[test]
fn a_mini_roundabout_is_named() {
    let map = Map::default()
        .way(&[(0, 0), (1, 0), (2, 0)], "highway=residential name=Yard")
        .way(&[(1, 0), (1, -2)], "name=Long")
        .node((1, 0), "highway=mini_roundabout");
    assert_told(&Case::new(&map), "at the mini-roundabout go right onto Long");
}

#[test]
fn the_exits_of_a_roundabout_count_roads_that_no_route_takes() {
    let map = Map::default()
        .way(&[(0, 0), (2, 0)], "ref=1")
        .way(&[(2, 0), (3, -1), (4, 0), (3, 1), (2, 0)], "junction=roundabout")
        .way(&[(3, -1), (3, -3)], "access=private")
        .way(&[(6, 0), (4, 0)], "highway=residential oneway=yes")
        .way(&[(3, 1), (3, 3)], "ref=2");
    assert_told(&Case::new(&map), "at the roundabout go left (2nd exit) onto 2");
}
