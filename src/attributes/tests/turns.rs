//! Turn restrictions, and the order of roads at a junction.

use super::{Inputs, assert_says};

/// Way 1 comes from the west to b1, and ways 2 and 3 go on to d1. Ways 4, 5 and 6 leave northwards from each node.
const ROADS: &str =
    "a1 b1: ref=5\nb1 c1: ref=5\nc1 d1\nb1 b2: name=Mill Lane\nc1 c2\nd1 d2\nb1 b0\nd1 d0: highway=path";

fn banned(restriction: &str) -> Vec<String> {
    let read = Inputs::new(&format!("{ROADS}\n{restriction}")).read();
    read.map.banned.iter().map(|run| read.squares(run)).collect()
}

#[test]
fn via_a_node() {
    assert_eq!(banned("1 > b1 > 4: restriction=no_left_turn"), ["a1 b1 b2"]);
    assert_eq!(banned("1 > b1 > 1: restriction=no_u_turn"), ["a1 b1 a1"]);
    assert_eq!(banned("1 > b1 > 2: restriction=only_straight_on"), ["a1 b1 a1", "a1 b1 b0", "a1 b1 b2"]);
    assert_eq!(banned("1 2 > b1 > 4: restriction=no_entry"), ["a1 b1 b2", "c1 b1 b2"]);
}

#[test]
fn via_ways_in_any_order() {
    assert_eq!(banned("4 > 2 3 > 6: restriction=no_u_turn"), ["b2 b1 c1 d1 d2"]);
    assert_eq!(banned("4 > 3 2 > 6: restriction=no_u_turn"), ["b2 b1 c1 d1 d2"]);
    assert_eq!(
        banned("1 > 2 > 5: restriction=only_left_turn"),
        ["a1 b1 a1", "a1 b1 b0", "a1 b1 b2", "a1 b1 c1 b1", "a1 b1 c1 d1"]
    );
}

#[test]
fn the_only_turn_allowed_may_leave_the_extract() {
    let runs = banned("b1 a2?\n1 > b1 > 9: restriction=only_left_turn");
    assert_eq!(runs, ["a1 b1 a1", "a1 b1 b0", "a1 b1 b2", "a1 b1 c1"]);
}

#[test]
fn exceptions_count_only_for_lorries() {
    assert!(banned("1 > b1 > 4: restriction=no_left_turn, except=psv;hgv").is_empty());
    assert_eq!(banned("1 > b1 > 4: restriction=no_left_turn, except=bicycle;motorcycle").len(), 1);
    assert_eq!(banned("1 > b1 > 4: restriction:hgv=no_left_turn").len(), 1);
}

#[test]
fn restrictions_bind_in_their_other_forms_and_at_any_hour() {
    for tags in [
        "restriction:motor_vehicle=no_left_turn",
        "restriction:conditional=no_left_turn @ (Mo-Fr 07:00-09:00; Sa 08:00-10:00)",
        "restriction:hgv:conditional=no_left_turn @ (22:00-06:00)",
        "restriction=no_left_turn, restriction:conditional=none @ (Su)",
        "type=restriction:motor_vehicle, restriction=no_left_turn",
    ] {
        assert_eq!(banned(&format!("1 > b1 > 4: {tags}")), ["a1 b1 b2"], "{tags}");
    }
    assert!(banned("1 > b1 > 4: restriction:bus=no_left_turn").is_empty());
}

#[test]
fn too_many_restrictions_via_ways_are_refused() {
    let relations = "4 > 2 3 > 6: restriction=no_u_turn\n".repeat(25_001);
    Inputs::new(&format!("{ROADS}\n{relations}"))
        .is_refused(&["25,001 turn restrictions via ways, and the limit is 25,000"]);
}

#[test]
fn broken_restrictions_are_counted_and_ignored() {
    let members = ["1 > b1 > 99", "8 > d1 > 3", "1 > b1 > 5", "1 > 3 > 6", "1 > > 2"];
    let relations = members.map(|members| format!("{members}: restriction=only_straight_on")).join("\n");
    let read = Inputs::new(&format!("{ROADS}\n{relations}")).read();
    assert!(read.map.banned.is_empty());
    assert_says(&read.findings.warnings, &["unjoined member: 5"]);
}

fn ordered(rows: &str, config: &str) -> Inputs {
    let config = format!("fairness.junction_order = 'order.csv'\n{config}");
    Inputs::new(ROADS).config(&config).file("order.csv", format!("lon,lat,order\n{rows}"))
}

#[test]
fn a_junction_is_ordered_by_number_name_and_compass() {
    for (order, config, expected) in [
        ("mill lane > 5 west > S > I/5 east", "", "b2 a1 b0 c1"),
        ("west > north", "", "a1 b2 b0 c1"),
        ("west", "fairness.driving_side = 'left'", "a1 b2 c1 b0"),
    ] {
        let read = ordered(&format!("15.0011,50.001,{order}"), config).read();
        assert_eq!(read.squares(&read.map.junction_orders[0].neighbours), expected, "{order}");
    }
}

#[test]
fn an_order_that_does_not_fit_the_map_is_reported() {
    let read = ordered("15.001,50.001,5 > north\n15.1,50,north", "").read();
    assert_says(&read.findings.unmatched_rows, &["5 west", "no junction within 50 m"]);
    ordered("15.001,50.001,north\n15.001,50.001,south", "").is_refused(&["line 3: line 2 orders the same junction"]);
}
