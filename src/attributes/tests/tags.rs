//! What OSM's tags mean.

use super::{Inputs, assert_says};
use crate::model::Passage;
use crate::model::Passage::*;

fn is_open(tags: &str, config: &str) -> bool {
    Inputs::new(&format!("a0 b0\nb0 c0: {tags}")).config(config).read().drivable().contains("c0")
}

#[test]
fn one_ways() {
    for (tags, expected) in [
        ("oneway=yes", "a0>b0"),
        ("oneway=true", "a0>b0"),
        ("oneway=1", "a0>b0"),
        ("oneway=-1", "b0>a0"),
        ("oneway=reverse", "b0>a0"),
        ("junction=roundabout", "a0>b0"),
        ("junction=circular", "a0>b0"),
        ("highway=motorway", "a0>b0"),
        ("highway=motorway, oneway=no", "a0-b0"),
        ("highway=motorway_link", "a0-b0"),
        ("oneway=alternating", "a0-b0"),
        ("oneway:hgv=yes", "a0>b0"),
        ("oneway=yes, oneway:hgv=no", "a0-b0"),
        ("oneway=no, oneway:motor_vehicle=-1", "b0>a0"),
        ("oneway=yes, oneway:bicycle=no", "a0>b0"),
        ("motor_vehicle:forward=no", "b0>a0"),
        ("access=no, vehicle:forward=yes", "a0>b0"),
        ("vehicle:backward:conditional=no @ winter", "a0>b0"),
    ] {
        assert_eq!(Inputs::new(&format!("a0 b0: {tags}")).read().drivable(), expected, "{tags}");
    }
}

#[test]
fn a_one_way_that_is_not_understood_is_named() {
    let read = Inputs::new("a0 b0: oneway=T\nb0 c0: oneway=T\nc0 d0: oneway=no").read();
    assert_says(&read.findings.warnings, &["oneway \"T\" is not understood on 2 ways of 0.14 km, such as way 1"]);
}

/// Of an unmaintained road, along it and against it.
fn passage(tags: &str, config: &str) -> [Passage; 2] {
    let map = Inputs::new(&format!("a0 b0\nb0 c0 d0: highway=residential, {tags}")).config(config).read().map;
    map.segments.last().unwrap().passage
}

#[test]
fn restricted_roads_are_short_cuts_only_for_the_exempt() {
    for tags in [
        "hgv=no",
        "access:hgv=no",
        "motorcar=no",
        "access=destination",
        "motor_vehicle=agricultural;forestry",
        "access=no, hgv=delivery",
        "vehicle=private;psv",
        "winter_service=no",
        "ford=yes",
        "ice_road=yes",
        "surface=gravel\nc0: ford=yes",
        "surface=gravel\nc0: barrier=gate, access=destination",
    ] {
        assert_eq!(passage(tags, "format = 2"), [Restricted; 2], "{tags}");
        assert_eq!(passage(tags, "format = 2\nnetwork.exempt = true"), [Exempt; 2], "{tags}");
        assert_eq!(passage(tags, ""), [Restricted; 2], "{tags}");
    }
    assert_eq!(passage("hgv:backward=no", "format = 2"), [Open, Restricted]);
    assert_eq!(passage("access=destination, hgv=designated", "format = 2"), [Open; 2]);
    assert_eq!(passage("oneway=reversible", "network.exempt = true"), [Restricted; 2]);
}

#[test]
fn the_most_specific_limit_binds() {
    let lorry = "vehicle.weight_tonnes = 26\nvehicle.axle_tonnes = 11\nvehicle.length_m = 10\nvehicle.height_m = 3.6";
    for (tags, expected) in [
        ("maxweight:hgv=3.5", [TooSmall; 2]),
        ("maxweightrating:hgv=12", [TooSmall; 2]),
        ("maxweight=3.5, maxweight:hgv=40", [Open; 2]),
        ("maxweight=3.5, maxweight:hgv=none", [Open; 2]),
        ("maxweight:backward=7.5", [Open, TooSmall]),
        ("maxweight=7.5, maxweight:hgv:forward=30", [Open, TooSmall]),
        ("maxweight:bus=7.5", [Open; 2]),
        ("maxaxleload=8", [TooSmall; 2]),
        ("maxlength=9 m", [TooSmall; 2]),
        ("maxheight=4, maxheight:physical=3.5", [TooSmall; 2]),
        ("maxweight:conditional=12 @ (Dec-Mar)", [TooSmall; 2]),
        ("maxweight:conditional=12 @ (Apr-May)", [Open; 2]),
        ("vehicle:conditional=no @ (weight>7.5)", [TooSmall; 2]),
        ("maxweight=7.5, maxweight:conditional=none @ destination", [TooSmall; 2]),
        ("surface=gravel\nc0: maxheight=3.2", [TooSmall; 2]),
        ("surface=gravel\nc0: barrier=height_restrictor, maxheight=4", [Open; 2]),
    ] {
        assert_eq!(passage(tags, lorry), expected, "{tags}");
    }
}

#[test]
fn a_limit_lifted_for_the_destination_leaves_a_maintained_road_open() {
    let lorry = "vehicle.weight_tonnes = 26";
    assert!(is_open("maxweight=7.5, maxweight:conditional=none @ destination", lorry));
    assert!(is_open("maxweight:hgv=7.5, maxweight:hgv:conditional=none @ (delivery; destination)", lorry));
    assert!(!is_open("maxweight=7.5, maxweight:conditional=12 @ destination", lorry));
    assert!(!is_open("maxweight=7.5, maxweight:conditional=none @ agricultural", lorry));
}

#[test]
fn the_first_access_key_present_decides() {
    for tags in [
        "access=private",
        "vehicle=no, access=yes",
        "motor_vehicle=no, vehicle=yes",
        "area=yes",
        "hgv=private",
        "hgv=no, access=no",
    ] {
        assert!(!is_open(tags, ""), "{tags}");
    }
    for tags in ["access=no, motor_vehicle=yes", "access=private, vehicle=destination", "hgv=no", "access=no, hgv=yes"]
    {
        assert!(is_open(tags, ""), "{tags}");
    }
}

#[test]
fn a_way_row_opens_a_private_road_but_not_a_winter_closure() {
    let inputs = Inputs::new("a0 b0: access=private\nb0 c0: access=private\nc0 d0: seasonal=summer");
    let read = inputs.roads("highway,way,priority,method\nprimary,,3,salt\n,1,,\n,3,1,").read();
    assert_eq!(read.with("3 salt"), "a0-b0");
    assert_eq!(read.drivable(), "a0-b0");
    assert_says(&read.findings.warnings, &["line 2: 0.07 km of road are left out as private", "winter"]);
}

#[test]
fn winter_closures() {
    for tags in [
        "seasonal=summer",
        "motor_vehicle:conditional=no @ winter",
        "hgv:conditional=no @ (snow)",
        "access:conditional=no @ (Nov-Apr AND snow)",
        "access:conditional=no @ (1 November - 30 April)",
        "seasonal=spring;summer;autumn",
        "access:conditional=no @ (Nov-Apr)",
        "motor_vehicle:conditional=no @ Oct 15 - May 1",
        "vehicle:conditional=destination @ (Sa;Su); no @ (Jan-Mar,Nov-Dec)",
    ] {
        assert!(!is_open(tags, ""), "{tags}");
    }
    for tags in [
        "seasonal=yes",
        "seasonal=autumn;winter",
        "access:conditional=no @ (Feb-Apr)",
        "access:conditional=no @ (2019 Nov-2020 Apr)",
        "access:conditional=no @ (Nov-Apr 22:00-06:00)",
        "access:conditional=no @ (May-Sep AND snow)",
        "access:conditional=destination @ (Nov-Apr)",
        "bicycle:conditional=no @ (Nov-Apr)",
    ] {
        assert!(is_open(tags, ""), "{tags}");
    }
}

#[test]
fn limits_close_a_road_to_a_vehicle_that_exceeds_them() {
    let lorry = "vehicle.weight_tonnes = 18\nvehicle.height_m = 3.5\nvehicle.width_m = 3";
    let any = "vehicle.weight_tonnes = 'any'\nvehicle.height_m = 'any'\nvehicle.width_m = 'any'";
    for tags in [
        "maxweight=7.5",
        "maxweight=12 t",
        "maxweight=19 st",
        "maxweight=17500 kg",
        "maxweight=39000 lbs",
        "maxheight=3,4",
        "maxheight=11'5\"",
        "maxheight:physical=3.2 m",
        "maxwidth=9 ft",
    ] {
        assert!(!is_open(tags, lorry) && is_open(tags, any), "{tags}");
    }
    for tags in ["maxweight=18", "maxweight=20 st", "maxweight=40,000 lbs", "maxheight=11'6\"", "maxheight=default"] {
        assert!(is_open(tags, lorry), "{tags}");
    }
}

#[test]
fn barriers() {
    for (tags, stops) in [
        ("barrier=bollard", true),
        ("barrier=bollard, motor_vehicle=yes", false),
        ("barrier=gate", false),
        ("barrier=gate, access=private", true),
        ("barrier=gate, access:conditional=no @ (Dec-Mar)", true),
        ("barrier=height_restrictor, maxheight=2", true),
        ("barrier=height_restrictor, maxheight=4.2", false),
        ("barrier=chain", true),
        ("barrier=yes", true),
        ("barrier=bollard, hgv=no", true),
        ("barrier=lift_gate, locked=yes", true),
        ("barrier=gate, hgv=private, access=yes", true),
        ("barrier=cattle_grid", false),
        ("barrier=kerb", true),
        ("barrier=kerb, kerb=flush", false),
        ("access=private", false),
    ] {
        let map = Inputs::new(&format!("a0 b0 c0\nb0: {tags}")).config("vehicle.height_m = 3").read().map;
        assert_eq!(map.nodes.iter().map(|node| node.barrier).collect::<Vec<_>>(), [false, stops, false], "{tags}");
    }
}

#[test]
fn twin_ways_are_one_road_with_both_directions_and_the_more_urgent_duty() {
    let inputs = Inputs::new("a0 b0: oneway=yes\nb0 a0: oneway=yes, highway=trunk");
    let read = inputs.roads("highway,priority,method\nprimary,3,salt\ntrunk,1,plow").read();
    assert_eq!((read.with("1 plow").as_str(), read.map.segments.len()), ("a0-b0", 1));
}

#[test]
fn nodes_on_one_spot_are_one_only_where_a_road_joins_them() {
    assert_eq!(Inputs::new("a0 b0 b0' c0").read().map.nodes.len(), 3);
    assert_eq!(Inputs::new("a0 b0\nb0' c0\nb0 b0': highway=footway").read().map.nodes.len(), 4);
}

#[test]
fn a_clipped_way_keeps_its_runs() {
    assert_eq!(Inputs::new("a0 b0 c0? d0 e0 f0? g0").read().drivable(), "a0-b0 d0-e0");
}

#[test]
fn the_map_owes_nothing_to_ids_or_to_the_direction_of_drawing() {
    let map = |ways| format!("{:?}", Inputs::new(ways).read().map);
    assert_eq!(map("a1 b1 c1: ref=1\nb0 b1' b2: ref=2"), map("b2 b1 b0: ref=2\nc1 b1': ref=1\na1 b1': ref=1"));
}
