use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;
use crate::model::Share;

/// Metres east and north of a point on the equator.
fn at(east: f64, north: f64) -> Position {
    Position::from_degrees(east / 111_195.0, north / 111_195.0)
}

const SIDE: u32 = 8;

fn corner(node: u32) -> [f64; 2] {
    [node % SIDE, node / SIDE].map(|blocks| 60.0 * f64::from(blocks))
}

fn edge(nodes: [u32; 2], ends: [Position; 2]) -> Edge {
    Edge { nodes, ends, directions: [true; 2], is_minor: false, identity: Identity::None }
}

fn grid() -> Graph {
    let east = (0..SIDE * SIDE).filter(|node| node % SIDE + 1 < SIDE).map(|node| [node, node + 1]);
    let pairs = east.chain((0..SIDE * (SIDE - 1)).map(|node| [node, node + SIDE]));
    Graph::new(pairs.map(|nodes| edge(nodes, nodes.map(corner).map(|[east, north]| at(east, north)))).collect())
}

#[test]
fn a_shaken_line_finds_its_own_streets_and_no_side_street() {
    let (graph, mut rng) = (grid(), Pcg64Mcg::seed_from_u64(1));
    for _ in 0..200 {
        let mut nodes = vec![rng.random_range(0..2) + SIDE * rng.random_range(0..2)];
        for _ in 0..rng.random_range(1..7) {
            nodes.push(nodes[nodes.len() - 1] + if rng.random() { 1 } else { SIDE });
        }
        let mut shaken = |node: &u32| {
            at(corner(*node)[0] + rng.random_range(-5.6..5.6), corner(*node)[1] + rng.random_range(-5.6..5.6))
        };
        let laid = graph.lay(&nodes.iter().map(&mut shaken).collect::<Vec<_>>(), false);
        let found: Vec<_> = laid.hops.iter().map(|&hop| [graph.start(hop), graph.end(hop)]).collect();
        assert_eq!(found, Vec::from_iter(nodes.windows(2).map(|pair| [pair[0], pair[1]])));
        assert!(laid.astray.is_empty());
    }
}

#[test]
fn what_lies_on_no_road_is_astray() {
    let line = [at(120.0, 0.0), at(0.0, 0.0), at(-300.0, 0.0)];
    let (laid, mut share) = (grid().lay(&line, false), Share::default());
    share.add(&line, &laid.astray);
    assert_eq!(laid.hops.len(), 2);
    assert!((share.astray.0 - 300.0).abs() < 25.0, "{share:?}");
}

#[test]
fn a_line_down_the_middle_takes_both_carriageways_as_far_as_it_goes() {
    let carriageway = |first: u32, north: f64| {
        (0..4).map(move |step| Edge {
            directions: [north < 0.0, north > 0.0],
            identity: Identity::of("trunk", Some("5"), None, false),
            ..edge([first + step, first + step + 1], [step, step + 1].map(|step| at(100.0 * f64::from(step), north)))
        })
    };
    let graph = Graph::new(carriageway(0, -12.0).chain(carriageway(10, 12.0)).collect());
    let mut edges: BTreeSet<_> =
        graph.lay(&[at(0.0, 1.0), at(200.0, 1.0)], false).hops.iter().map(|hop| hop.edge).collect();
    edges.extend(graph.twins(|edge| edges.contains(&edge)).iter().map(|twins| twins.0));
    assert_eq!(edges, [0, 1, 4, 5].map(EdgeId).into());
}
