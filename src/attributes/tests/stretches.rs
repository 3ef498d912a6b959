//! A road from one place to another.

use super::{Attached, Inputs, assert_says};

const SIDE_ROADS: &str = "b1 b0: ref=7\ne1 e0: name=Mill Lane";

fn stretch(map: &str, ends: &str) -> Attached {
    Inputs::new(map).roads(&format!("ref,from,to,priority,method\n5,,,3,salt\n5,{ends},1,")).read()
}

#[test]
fn between_crossing_roads_or_points_in_either_order() {
    let map = format!("a1 b1 c1: ref=5\nf1 e1 d1 c1: ref=5\nb0 c0 d0 e0\n{SIDE_ROADS}");
    for ends in ["I/7,mill lane", "Mill Lane,7", "15.0011 50.0012,\"15.004, 50.001\"", "7,\"15,0039; 50,001\""] {
        let read = stretch(&map, ends);
        assert_eq!([read.with("1"), read.with("3")], ["b1-c1 c1-d1 d1-e1", "a1-b1 e1-f1"], "{ends}");
    }
    let columns = "ref,from_lon,from_lat,to_lon,to_lat,priority,method\n5,15,50.001,15.001,50.001,1,salt";
    assert_eq!(Inputs::new(&map).roads(columns).read().with("1"), "a1-b1");
}

#[test]
fn stretches_end_to_end_give_one_road_several_priorities() {
    let inputs = Inputs::new(&format!("a1 b1 e1 f1: ref=5\nf1 f0: ref=8\n{SIDE_ROADS}"));
    let read = inputs.roads("ref,from,to,priority,method\n5,7,Mill Lane,1,salt\n5,Mill Lane,8,2,plow").read();
    assert_eq!([read.with("1 salt"), read.with("2 plow")], ["b1-e1", "e1-f1"]);
    assert_says(&read.findings.warnings, &[]);
}

#[test]
fn both_carriageways_are_taken_where_a_side_road_joins_only_one() {
    let map = "b0 b1 b2 b3 b4: ref=5, oneway=yes\nb4' b3' b2' b1' b0': ref=5, oneway=yes\na1 b1: ref=7\nb3' c3: ref=8";
    assert_eq!(stretch(map, "7,8").with("1"), "b1>b2 b2>b1 b2>b3 b3>b2");
}

#[test]
fn a_one_way_street_is_not_followed_round_the_block() {
    let map = format!("a1 b1 e1 f1 f3 a3 a1: ref=5, oneway=yes\n{SIDE_ROADS}");
    assert_eq!(stretch(&map, "7,Mill Lane").with("1"), "b1>e1");
}

#[test]
fn the_road_is_followed_where_it_loses_its_number() {
    let map = format!("a1 b1 c1: ref=5\nc1 d1: ref=1\nd1 e1 f1: ref=5\n{SIDE_ROADS}");
    assert_eq!(stretch(&map, "7,Mill Lane").with("1"), "b1-c1 d1-e1");
}

#[test]
fn a_roundabout_on_the_way_is_taken_whole() {
    let map = format!("a1 b1 c1: ref=5\nc1 d0 d1 c2 c1: ref=5, junction=roundabout\nd1 e1: ref=5\n{SIDE_ROADS}");
    assert_eq!(stretch(&map, "7,Mill Lane").with("1"), "b1-c1 c1>d0 c2>c1 d0>d1 d1-e1 d1>c2");
}

#[test]
fn a_bridge_or_a_road_that_ends_close_by_is_an_end_too() {
    assert_eq!(stretch("a1 b1 c1 e1 f1: ref=5\nb0 b2: ref=7\ne2 e5: ref=8", "7,8").with("1"), "b1-c1 c1-e1");
}

#[test]
fn a_road_that_crosses_twice() {
    let map = "a1 b1 c1 r1 s1: ref=5\nb1 b3 r3 r1: ref=7\nc1 c0: ref=8";
    let read = stretch(map, "7,8");
    assert_eq!(read.with("1"), "b1-c1");
    assert_says(&read.findings.warnings, &["from \"7\" meets the road more than once"]);
    assert_eq!(stretch(map, "7,7").with("1"), "b1-c1 c1-r1");
}

#[test]
fn a_stretch_that_cannot_be_found_says_why() {
    let map = format!("a1 b1 e1: ref=5\nx1 y1: ref=5\ny1 y0: ref=8\na8 b8: ref=9\n{SIDE_ROADS}");
    for (ends, why) in [
        ("7,Mil Lane", "to \"Mil Lane\" matches no road. Did you mean \"Mill Lane\"?"),
        ("9,7", "from \"9\" does not meet"),
        ("7,50.001 15.004", "swapped"),
        ("7,15.001 50.001", "one node"),
        ("7,8", "does not run from one end"),
    ] {
        assert_says(&stretch(&map, ends).findings.unmatched_rows, &[why]);
    }
    Inputs::new(&map).roads("ref,from,to,priority\n5,7,,1\n,7,8,1").is_refused(&["only one end", "on no road"]);
}

#[test]
fn a_stretch_may_end_at_a_village_that_the_road_passes() {
    let villages = "d3: place=village, name=Horní Lhota\nc2: place=hamlet, name=Mill Lane\nz9: place=island, name=Rock";
    let map = format!("a1 b1 c1 d1 e1 f1: ref=5\n{SIDE_ROADS}\n{villages}\nzZ: place=town, name=Far");
    assert_eq!(stretch(&map, "7,horni lhota").with("1"), "b1-c1 c1-d1");
    assert_eq!(stretch(&map, "7,Mill Lane").with("1"), "b1-c1 c1-d1 d1-e1");
    assert_says(&stretch(&map, "7,Rock").findings.unmatched_rows, &["matches no road"]);
    assert_says(&stretch(&map, "7,Far").findings.unmatched_rows, &["a village that the row's road does not pass"]);
}
