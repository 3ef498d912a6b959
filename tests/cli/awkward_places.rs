//! Places where a map is easily misread, each with its right answer. Lengths are treated, deadhead and unserved km.

use crate::case::Case;
use crate::map::{Map, Via, straight};

fn main_road() -> Map {
    Map::default().road(&[(0, 0), (2, 0), (4, 0)])
}

#[test]
fn a_maintained_island_is_cut_off() {
    let plan = Case::new(&main_road().road(&[(0, 3), (3, 3)])).plan();
    assert_eq!((plan.vehicles(), plan.km(), plan.reasons()), (1, [8, 0, 3], vec!["cut_off"]));
}

#[test]
fn a_depot_beside_a_one_way_stub_works_from_the_road() {
    let map = main_road().way(&[(2, 0), (2, 1)], "oneway=yes");
    let plan = Case::new(&map).depots(&[("Stub", (2, 1), "salt", "")]).plan();
    assert_eq!((plan.km(), plan.reasons()), ([8, 0, 1], vec!["no_way_back"]));
    assert_eq!(plan.routes().values().next().unwrap()[0], (2, 0));
}

#[test]
fn no_line_bridges_a_missing_node() {
    let plan = Case::new(&Map::default().road(&straight((0, 0), (7, 0))).without_node((3, 0))).plan();
    assert_eq!((plan.km(), plan.reasons()), ([4, 0, 3], vec!["cut_off"]));
}

#[test]
fn a_circular_junction_is_one_way() {
    let ring = [(0, 0), (4, 0), (4, 3), (0, 0)];
    let plan = Case::new(&Map::default().way(&ring, "junction=circular")).plan();
    assert_eq!((plan.km(), plan.drives(&ring)), ([12, 0, 0], true));
}

#[test]
fn oneway_minus_one_runs_against_its_nodes() {
    let plan = Case::new(&Map::default().way(&[(0, 0), (4, 0), (4, 3), (0, 0)], "oneway=-1")).plan();
    assert_eq!((plan.km(), plan.drives(&[(0, 0), (4, 3), (4, 0), (0, 0)])), ([12, 0, 0], true));
}

#[test]
fn parallel_roads_and_a_loop_are_all_served() {
    let map = main_road().road(&[(0, 0), (0, 3), (4, 0)]).road(&[(4, 0), (8, 0), (8, 3), (4, 0)]);
    let plan = Case::new(&map).plan();
    assert_eq!((plan.vehicles(), plan.km()), (1, [2 * (4 + 8 + 12), 0, 0]));
}

#[test]
fn a_bridge_on_the_very_spot_of_a_node_below_is_no_junction() {
    let bridge = || main_road().way(&[(2, -1), (2, 0), (2, 1)], "bridge=yes");
    let plan = Case::new(&bridge()).plan();
    assert_eq!((plan.km(), plan.reasons()), ([8, 0, 2], vec!["cut_off"]));
    let plan = Case::new(&bridge().street(&[(4, 0), (4, 1), (2, 1)])).plan();
    assert_eq!(plan.km(), [12, 6, 0]);
}

#[test]
fn each_value_of_a_ref_matches() {
    let map = Map::default().way(&[(0, 0), (3, 0)], "ref=20;27").way(&[(3, 0), (9, 0)], "ref=270");
    for number in [20, 27] {
        assert_eq!(Case::new(&map).roads(&format!("ref,priority,method\n{number},2,salt")).plan().km(), [6, 0, 0]);
    }
}

#[test]
fn a_private_gate_and_a_bollard_stop_a_vehicle_and_a_plain_gate_does_not() {
    for (tags, km) in
        [("barrier=gate access=private", [4, 0, 2]), ("barrier=bollard", [4, 0, 2]), ("barrier=gate", [8, 0, 0])]
    {
        assert_eq!(Case::new(&main_road().node((2, 0), tags)).plan().km(), km, "{tags}");
    }
}

/// A street (ways 1 to 3) runs 5 km east, and the maintained road (way 4) leaves it northwards at 3 km.
fn side_road() -> Map {
    let street = Map::default().street(&[(0, 0), (1, 0)]).street(&[(1, 0), (3, 0)]).street(&[(3, 0), (5, 0)]);
    street.road(&[(3, 0), (3, 1)])
}

#[test]
fn restrictions_send_the_vehicle_on_to_the_dead_end() {
    assert_eq!(Case::new(&side_road()).plan().km(), [2, 6, 0]);
    let restrictions = [
        ("no_left_turn", 2, Via::Node((3, 0)), 4),
        ("only_straight_on", 2, Via::Node((3, 0)), 3),
        ("no_left_turn", 1, Via::Ways(vec![2]), 4),
        ("only_straight_on", 1, Via::Ways(vec![2]), 3),
    ];
    for (kind, from, via, to) in restrictions {
        let plan = Case::new(&side_road().restriction(kind, from, via, to)).plan();
        assert_eq!(
            (plan.km(), plan.drives(&[(3, 0), (5, 0), (3, 0), (3, 1)])),
            ([2, 10, 0], true),
            "{kind} from {from}"
        );
    }
}

#[test]
fn a_road_longer_than_a_load_is_cut_and_driven_to_its_end() {
    let plan = Case::new(&Map::default().road(&straight((0, 0), (12, 0)))).set("methods.salt.capacity_km", 13).plan();
    assert_eq!((plan.vehicles(), plan.last("trip"), plan.km()), (1, 2, [24, 24, 0]));
}

#[test]
fn the_hairpin_of_a_dual_road_costs_a_u_turn() {
    let map = Map::default().way(&[(0, 0), (10, 0), (0, 1), (0, 0)], "oneway=yes").street(&[(10, 0), (11, 0)]);
    // 10 minutes to load, 42 to treat and 5 to turn.
    assert_eq!(Case::new(&map).set("vehicle.u_turn_seconds", 300).plan().minutes(), 57);
}

#[test]
fn two_ways_drawn_over_each_other_are_both_served() {
    let map = main_road().way(&[(0, 0), (2, 0), (4, 0)], "bridge=yes");
    assert_eq!(Case::new(&map).plan().km(), [16, 0, 0]);
}

#[test]
fn nothing_maintained_is_a_plan_of_no_vehicles() {
    let plan = Case::new(&main_road()).roads("highway,priority,method\nprimary,none,").plan();
    assert_eq!((plan.vehicles(), plan.km(), plan.steps.len()), (0, [0, 0, 0], 0));
}
