//! Nothing illegal, nothing silently lost, nothing falsely proven.

use crate::case::Case;
use crate::map::{Map, Spot, degrees, straight};

const SHORT_CUT: [Spot; 3] = [(1, 0), (2, 0), (3, 0)];

/// The maintained road lies beyond a short cut of 2 km and a detour of 6.
fn two_ways(short_cut: &str) -> Map {
    Map::default()
        .street(&[(0, 0), (1, 0)])
        .way(&SHORT_CUT, &format!("highway=residential {short_cut}"))
        .street(&[(1, 0), (1, 2), (3, 2), (3, 0)])
        .road(&[(3, 0), (5, 0)])
}

fn lorry(map: &Map) -> Case {
    Case::new(map).set("format", 2).set("vehicle.weight_tonnes", 26).set("vehicle.height_m", 3.6)
}

#[test]
fn a_lorry_takes_no_short_cut_that_is_not_for_it() {
    assert_eq!(lorry(&two_ways("")).plan().km(), [4, 6, 0]);
    for tags in ["hgv=no", "motor_vehicle=agricultural", "maxweight:hgv=3.5", "access:conditional=no~@~winter"] {
        assert_eq!(lorry(&two_ways(tags)).plan().km(), [4, 14, 0], "{tags}");
    }
    assert_eq!(lorry(&two_ways("").node((2, 0), "maxheight=3.2")).plan().km(), [4, 14, 0]);
    for tags in ["motor_vehicle:forward=no", "hgv:forward=no", "maxweight:forward=12"] {
        let plan = lorry(&two_ways(tags)).plan();
        assert!(!plan.drives(&SHORT_CUT) && plan.km() == [4, 10, 0], "{tags}");
    }
}

#[test]
fn short_cuts_are_taken_only_on_request_in_any_format() {
    let case = Case::new(&two_ways("hgv=no"));
    assert_eq!(case.plan().km(), [4, 14, 0]);
    let case = case.set("network.exempt", true);
    case.run_plan("--fresh").exits(0).logs("the routes drive 4.00 km on restricted roads");
    let case = case.set("network.exempt", false);
    case.run("verify plan.toml out").exits(3).prints("a restricted road is taken as a short cut");
}

#[test]
fn one_restricted_road_is_opened_where_there_is_no_other_way() {
    let map = Map::default()
        .street(&[(0, 0), (1, 0)])
        .way(&SHORT_CUT, "highway=residential hgv=no name=Lane")
        .way(&[(1, 0), (1, 2), (7, 2), (7, 0)], "highway=residential access=destination")
        .road(&straight((3, 0), (5, 0)))
        .way(&[(5, 0), (6, 0)], "highway=residential ford=yes")
        .road(&[(6, 0), (7, 0)]);
    let case = lorry(&map);
    case.run("check plan.toml").exits(0).logs("3.00 km of restricted road may be driven").logs("such as Lane");
    assert_eq!(case.plan().km(), [6, 8, 0]);
}

#[test]
fn a_maintained_road_that_is_too_small_is_unserved() {
    for limit in ["maxweight=7.5", "maxheight:backward=3"] {
        let case = lorry(&Map::default().road(&[(0, 0), (1, 0)]).way(&[(1, 0), (4, 0)], limit));
        let plan = case.plan();
        assert_eq!((plan.km(), plan.reasons()), ([2, 0, 3], vec!["too_small"]), "{limit}");
        case.run_plan("--strict").exits(3).logs("too weak, low or narrow");
    }
}

#[test]
fn private_and_seasonal_roads_have_a_layer_of_their_own() {
    let map = Map::default()
        .road(&[(0, 0), (1, 0)])
        .way(&straight((1, 0), (4, 0)), "access=private")
        .way(&[(1, 0), (1, 2)], "seasonal=summer")
        .way(&[(1, 0), (1, -2)], "highway=residential access=private");
    let case = Case::new(&map);
    case.run_plan("--strict").exits(0);
    let closed = case.json("out/closed.geojson");
    let features = closed["features"].as_array().unwrap().iter().map(|road| &road["properties"]);
    let found: Vec<_> =
        features.map(|road| format!("{} {:.0}", road["reason_code"], road["length_km"].as_f64().unwrap())).collect();
    assert_eq!(found, ["\"closed_for_winter\" 2", "\"private\" 3"]);
}

#[test]
fn a_way_without_a_number_has_those_of_its_routes() {
    let map = Map::default()
        .way(&[(0, 0), (1, 0)], "ref=10")
        .road(&[(1, 0), (3, 0)])
        .way(&[(3, 0), (7, 0)], "ref=11")
        .route("10", &[1, 2, 3])
        .route("E~50", &[2]);
    assert_eq!(Case::new(&map).roads("ref,priority,method\n10,1,salt").plan().km()[0], 6);
    assert_eq!(Case::new(&map).roads("ref,priority,method\nE50,1,salt").plan().km()[0], 4);
}

#[test]
fn nobody_turns_round_on_a_motorway_while_there_is_a_way_on() {
    let map = Map::default()
        .street(&[(0, 0), (1, 0)])
        .way(&[(1, 0), (3, 0)], "highway=motorway oneway=no ref=1")
        .way(&[(3, 0), (9, 0)], "highway=motorway oneway=no")
        .way(&[(3, 0), (4, -1), (4, 1), (3, 0)], "highway=motorway_link oneway=yes");
    let plan = Case::new(&map).roads("ref,priority,method\n1,1,salt").plan();
    assert!(plan.drives(&[(3, 0), (4, -1), (4, 1), (3, 0), (1, 0)]));

    let case = Case::new(&map).roads("ref,priority,method\n1,1,salt");
    case.write("map.osm", map.xml().replace("v='motorway'", "v='trunk'"));
    assert!(case.plan().drives(&[(1, 0), (3, 0), (1, 0)]));
    case.write("map.osm", map.xml());
    case.run("verify plan.toml out")
        .exits(3)
        .prints("a U-turn is made in the middle of a road or on one that allows none");
}

#[test]
fn a_kink_is_no_u_turn() {
    let map = Map::default()
        .way(&[(0, 0), (2, 0), (9, 9), (4, 0)], "highway=motorway")
        .way(&[(2, 0), (3, -2)], "highway=motorway_link oneway=yes")
        .way(&[(4, 0), (4, -2), (3, -2), (0, -2), (0, 0)], "highway=residential oneway=yes");
    let case = Case::new(&map).roads("highway,priority,method\nmotorway,1,salt\nmotorway_link,none,");
    // The node after the junction lies 14 m behind it.
    let ([lon, lat], [far_lon, far_lat]) = (degrees((2, 0)), degrees((9, 9)));
    let kink = format!("lon='{}' lat='{}'", lon - 0.0002, lat + 0.00001);
    case.write("map.osm", map.xml().replace(&format!("lon='{far_lon}' lat='{far_lat}'"), &kink));
    let plan = case.plan();
    assert_eq!((plan.km(), plan.minutes()), ([4, 8, 0], 26));
    assert_eq!(case.json("out/routes.geojson")["features"][0]["properties"]["u_turns"], 0);
    assert!(!case.read("out/timetable.csv").contains("turn round"));
}

#[test]
fn a_vehicle_may_turn_round_at_a_turning_circle() {
    let map =
        || Map::default().street(&[(0, 0), (1, 0)]).road(&[(1, 0), (2, 0)]).way(&straight((2, 0), (6, 0)), "ref=9");
    let case = |map: Map| Case::new(&map).set("methods.salt.capacity_km", 7);
    assert!(!case(map()).plan().drives(&[(2, 0), (3, 0), (2, 0)]));
    assert!(case(map().node((3, 0), "highway=turning_circle")).plan().drives(&[(2, 0), (3, 0), (2, 0)]));
}

#[test]
fn a_depot_sits_at_the_end_of_its_driveway_and_never_on_a_motorway_or_in_a_tunnel() {
    let map = |near: &str| {
        Map::default().way(&[(-3, 0), (0, 0), (3, 0)], near).road(&[(3, 0), (3, 2), (1, 2), (0, 1), (-3, 2), (-3, 0)])
    };
    let start = |map: Map| Case::new(&map).plan().routes()["V001"][0];
    assert_eq!(start(map("highway=residential")), (0, 0));
    assert_eq!(start(map("highway=motorway")), (0, 1));
    assert_eq!(start(map("highway=residential tunnel=yes")), (0, 1));

    let yard =
        Map::default().road(&[(-1, 0), (-1, 1), (1, 1)]).way(&[(0, 0), (1, 1)], "highway=service access=private");
    assert_eq!(start(yard), (1, 1));
}

#[test]
fn a_lighter_vehicle_is_a_change_of_the_rules() {
    let map = Map::default()
        .way(&[(0, 0), (2, 0)], "highway=residential maxweight=10")
        .street(&[(0, 0), (0, 30), (2, 30), (2, 0)])
        .road(&[(2, 0), (32, 0)])
        .road(&[(2, 0), (2, -30)]);
    let case = lorry(&map).roads("highway,priority,method\nprimary,3,plow");
    assert_eq!(case.plan().vehicles(), 2);
    assert_eq!(case.set("vehicle.weight_tonnes", 7).plan().vehicles(), 1);
}

#[test]
fn a_proof_allows_for_a_road_that_two_vehicles_share() {
    let arms = || Map::default().road(&[(0, 0), (50, 0)]).road(&[(0, 0), (-50, 0)]);
    let named = arms().road(&[(0, 0), (0, 20)]).way(&[(0, 20), (0, 40)], "name=Upper");
    let case = Case::new(&named).roads("highway,priority,method\nprimary,3,plow");
    case.run_plan("--out two").exits(0);
    assert_eq!(case.published("two").vehicles(), 2);

    case.write("map.osm", arms().road(&[(0, 0), (0, 20), (0, 40)]).xml());
    case.run("verify plan.toml two").exits(0);
    assert_eq!(case.plan().summary["vehicles_lower_bound"], 2);
}
