//! Complaints at a crossroads, whose order the network gives.

use crate::model::{ComplaintKind, Residents};
use crate::network::sketch::Sketch;

const SOUTH: (i32, i32) = (0, -1);
const EAST: (i32, i32) = (1, 0);
const NORTH: (i32, i32) = (0, 1);
const WEST: (i32, i32) = (-1, 0);

/// The complaints of a tour of a crossroads from the south, each as the arm that makes it.
fn tour(arms: &[(i32, i32)]) -> Vec<((i32, i32), ComplaintKind)> {
    let network = Sketch::default().road(&[WEST, (0, 0), EAST]).road(&[NORTH, (0, 0), SOUTH]).network();
    let out =
        |arm| network.arcs().find(|&arc| network.vertices[network.end(arc)].position == Sketch::position(arm)).unwrap();
    let visits = arms.iter().flat_map(|&arm| [out(arm), out(arm).reversed()]);
    let arcs: Vec<_> = [out(SOUTH).reversed()].into_iter().chain(visits).chain([out(SOUTH)]).collect();
    let junctions = network.junctions();
    let (mut residents, mut found) = (Residents::new(&junctions), Vec::new());
    residents.begin(arcs.iter().copied());
    for &arc in &arcs {
        let (foreseen, before) = (residents.foresee(&[], Some(arc)), found.len());
        residents.drive(arc, true, |road, kind| {
            found.push((*arms.iter().find(|&&arm| out(arm).road() == road).unwrap(), kind))
        });
        assert_eq!(found.len() - before, foreseen);
    }
    found
}

#[test]
fn always_turning_right_is_fair_and_other_vehicles_roads_do_not_count() {
    assert_eq!(tour(&[EAST, NORTH, WEST]), []);
    assert_eq!(tour(&[NORTH, WEST]), []);
}

#[test]
fn a_road_passed_over_complains_once_of_each_kind() {
    use ComplaintKind::{Backward, Forward};
    assert_eq!(tour(&[NORTH, WEST, EAST]), [(EAST, Forward), (EAST, Backward)]);
    assert_eq!(tour(&[WEST, NORTH, EAST]), [(EAST, Forward), (NORTH, Backward), (EAST, Backward)]);
}
