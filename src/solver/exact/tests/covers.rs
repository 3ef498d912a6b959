//! Pieces and graph cutting, against the enumeration of how often each edge is driven.

use std::collections::BTreeSet;

use rand::RngExt;

use super::brute_force::{assignments, closed_walk, reached};
use super::generators::{Edges, multigraph, seeded};
use crate::exact::{Limits, Piece, PieceEdge, Verdict, cut_graph};

/// The least total cost of a piece.
fn cheapest(piece: &Piece, edges: &Edges) -> Option<u64> {
    let mut tour_costs = vec![None; 1 << edges.len()];
    // A choice is 0, 1 or 2 deadhead drives, or treating with 0 or 1.
    for choices in assignments(edges.len(), 5) {
        let cost = |(edge, &choice): (&PieceEdge, &usize)| {
            Some(edge.deadhead * (choice as u64 % 3) + if choice < 3 { 0 } else { edge.treat? })
        };
        let Some(cost) = piece.edges.iter().zip(&choices).map(cost).sum::<Option<u64>>() else { continue };
        let drives: Vec<usize> = choices.iter().map(|&choice| if choice < 3 { choice } else { choice - 1 }).collect();
        if cost <= piece.limit && piece.depots.iter().any(|&depot| closed_walk(edges, &drives, depot).is_some()) {
            let share: usize = (0..edges.len()).filter(|&edge| choices[edge] >= 3).map(|edge| 1 << edge).sum();
            tour_costs[share] = tour_costs[share].into_iter().chain([cost]).min();
        }
    }
    let maintained: Vec<usize> = (0..edges.len()).filter(|&edge| piece.edges[edge].treat.is_some()).collect();
    let total = |owners: Vec<usize>| {
        let share =
            |v| maintained.iter().zip(&owners).filter(|pair| *pair.1 == v).map(|pair| 1 << pair.0).sum::<usize>();
        (0..piece.vehicles).map(|vehicle| tour_costs[share(vehicle)]).sum::<Option<u64>>()
    };
    assignments(maintained.len(), piece.vehicles).filter_map(total).min().filter(|&least| least <= piece.total)
}

#[test]
fn a_piece_has_tours_just_when_brute_force_finds_any() {
    let mut verdicts = BTreeSet::new();
    for mut rng in seeded(300) {
        let vertex_count = rng.random_range(3..=6);
        let edges = multigraph(&mut rng, vertex_count, 7 - vertex_count, (0, 6));
        let edge = |&(from, to, deadhead): &(usize, usize, u64)| {
            let treat = rng.random_bool(0.8).then(|| 2 * deadhead + rng.random_range(0..=5));
            PieceEdge { from, to, deadhead, treat }
        };
        let piece_edges: Vec<PieceEdge> = edges.iter().map(edge).collect();
        let work: u64 = piece_edges.iter().filter_map(|edge| edge.treat).sum();
        let vehicles = rng.random_range(1..=4);
        let piece = Piece {
            vertex_count,
            edges: piece_edges,
            depots: (0..rng.random_range(1..=2)).map(|_| rng.random_range(0..vertex_count)).collect(),
            vehicles,
            limit: work / vehicles as u64 + rng.random_range(0..=20),
            total: if rng.random_bool(0.4) { work + rng.random_range(0..=20) } else { u64::MAX },
        };
        let has_tours = match piece.solve(u64::MAX) {
            Verdict::Yes(tours) => {
                for tour in &tours {
                    let end = tour.walk.iter().fold(tour.depot, |at, drive| {
                        let (from, to, _) = edges[drive.edge];
                        assert_eq!(at, if drive.forward { from } else { to });
                        from + to - at
                    });
                    let driven: u64 = tour.walk.iter().map(|drive| piece.edges[drive.edge].deadhead).sum();
                    let extra = |&edge: &usize| piece.edges[edge].treat.unwrap() - 2 * piece.edges[edge].deadhead;
                    let cost = driven + tour.maintains.iter().map(extra).sum::<u64>();
                    assert!(end == tour.depot && piece.depots.contains(&end) && cost <= piece.limit);
                }
                true
            }
            Verdict::No => false,
            Verdict::Undecided => panic!("undecided: {piece:?}"),
        };
        assert_eq!(has_tours, cheapest(&piece, &edges).is_some(), "{piece:?}");
        assert!(!has_tours || piece.solve(10) == Verdict::Undecided);
        verdicts.insert((vehicles, has_tours));
    }
    assert_eq!(verdicts.len(), 8);
}

#[test]
fn cuts_trees_and_graphs() {
    let mut verdicts = BTreeSet::new();
    for (index, mut rng) in seeded(300).enumerate() {
        let edges = multigraph(&mut rng, 8 - index % 3, index % 3, (1, 4));
        let whole: u64 = edges.iter().map(|edge| edge.2).sum();
        let sizes: Vec<u64> = (0..rng.random_range(1..=4)).map(|_| rng.random_range(0..=whole * 3 / 4)).collect();
        let fits = |subgraph: &[usize], size: u64| {
            let chosen: Edges = subgraph.iter().map(|&edge| edges[edge]).collect();
            let reached = reached(&chosen, 0);
            chosen.iter().all(|edge| reached.contains(&edge.0)) && chosen.iter().map(|edge| edge.2).sum::<u64>() <= size
        };
        let members = |mask: usize| (0..edges.len()).filter(|edge| mask >> edge & 1 == 1).collect::<Vec<_>>();
        let covered = sizes.iter().fold(BTreeSet::from([0]), |covered, &size| {
            let masks = (0..1 << edges.len()).filter(|&mask| fits(&members(mask), size));
            masks.flat_map(|mask| covered.iter().map(move |done| done | mask)).collect()
        });
        let is_possible = covered.contains(&((1 << edges.len()) - 1));
        match cut_graph(&edges, 0, &sizes, Limits::default()).unwrap() {
            Verdict::Yes(subgraphs) => {
                assert!(subgraphs.iter().zip(&sizes).all(|(subgraph, &size)| fits(subgraph, size)));
                assert_eq!(subgraphs.iter().flatten().collect::<BTreeSet<_>>().len(), edges.len());
            }
            other => assert!(other == Verdict::No && !is_possible, "{sizes:?} on {edges:?}"),
        }
        verdicts.insert(is_possible);
    }
    assert_eq!(verdicts.len(), 2);
}
