//! Replaces the roads round a district by the quickest ways between its junctions and depots.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::solver::exact::{Piece, PieceEdge};

/// The same question on the maintained edges and some shortcuts. `None` if it has more than `most` edges or vertices.
pub fn district(piece: &Piece, most: usize) -> Option<Piece> {
    let maintained = || piece.edges.iter().filter(|edge| edge.treat.is_some());
    let mut kept = Vec::from_iter(maintained().flat_map(|edge| [edge.from, edge.to]).chain(piece.depots.clone()));
    kept.sort_unstable();
    kept.dedup();
    if kept.len() > most {
        return None;
    }
    let mut around = vec![Vec::new(); piece.vertex_count];
    for edge in &piece.edges {
        around[edge.from].push((edge.to, edge));
        around[edge.to].push((edge.from, edge));
    }
    let mut edges: Vec<_> = maintained().copied().collect();
    for &from in &kept {
        edges.extend(shortcuts(&around, &kept, from).into_iter().filter(|edge| from < edge.to));
    }
    let renumbered = |vertex: usize| kept.partition_point(|&other| other < vertex);
    for edge in &mut edges {
        (edge.from, edge.to) = (renumbered(edge.from), renumbered(edge.to));
    }
    let depots = piece.depots.iter().map(|&gate| renumbered(gate)).collect();
    (edges.len() <= most).then_some(Piece { vertex_count: kept.len(), edges, depots, ..*piece })
}

/// The quickest ways from one kept vertex to others, where they pass no third one and no maintained edge.
fn shortcuts(around: &[Vec<(usize, &PieceEdge)>], kept: &[usize], from: usize) -> Vec<PieceEdge> {
    let (mut found, mut is_settled) = (Vec::new(), vec![false; around.len()]);
    // Ties go to fewer edges. Otherwise two ways could each be dropped for the other, over an edge that takes no time.
    let mut queue = BinaryHeap::from([Reverse((0, 0, true, from))]);
    let mut direct_ways = 1;
    while direct_ways > 0
        && let Some(Reverse((time, hops, is_direct, vertex))) = queue.pop()
    {
        direct_ways -= usize::from(is_direct);
        if std::mem::replace(&mut is_settled[vertex], true) {
            continue;
        }
        let is_end = vertex != from && kept.binary_search(&vertex).is_ok();
        if is_end && is_direct {
            found.push(PieceEdge { from, to: vertex, deadhead: time, treat: None });
        }
        for &(far, edge) in around[vertex].iter().filter(|&&(far, _)| !is_settled[far]) {
            let is_direct = is_direct && !is_end && edge.treat.is_none();
            direct_ways += usize::from(is_direct);
            queue.push(Reverse((time + edge.deadhead, hops + 1, is_direct, far)));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;

    /// Between the ends of the maintained edges and the depots, by Floyd and Warshall.
    fn distances(piece: &Piece) -> Vec<u32> {
        let all = || 0..piece.vertex_count;
        let mut times = Vec::from_iter(all().map(|a| Vec::from_iter(all().map(|b| if a == b { 0 } else { u32::MAX }))));
        for edge in &piece.edges {
            let time = times[edge.from][edge.to].min(edge.deadhead as u32);
            (times[edge.from][edge.to], times[edge.to][edge.from]) = (time, time);
        }
        for (via, a, b) in all().flat_map(|via| all().flat_map(move |a| all().map(move |b| (via, a, b)))) {
            times[a][b] = times[a][b].min(times[a][via].saturating_add(times[via][b]));
        }
        let maintained = piece.edges.iter().filter(|edge| edge.treat.is_some());
        let ends = Vec::from_iter(maintained.flat_map(|edge| [edge.from, edge.to]).chain(piece.depots.clone()));
        ends.iter().flat_map(|&a| ends.iter().map(move |&b| (a, b))).map(|(a, b)| times[a][b]).collect()
    }

    #[test]
    fn a_district_keeps_every_time_between_its_junctions_and_depots() {
        let mut rng = Pcg64Mcg::seed_from_u64(1);
        for trial in 0..300 {
            let edge = |index: usize| {
                let [from, to, time] = [14, 14, 4].map(|end| rng.random_range(0..end));
                PieceEdge { from, to, deadhead: time as u64, treat: (index < 3).then_some(9) }
            };
            let edges = (0..22).map(edge).collect();
            let piece = Piece { vertex_count: 14, edges, depots: vec![0, 1], vehicles: 2, limit: 99, total: 99 };
            let small = district(&piece, 99).unwrap();
            assert!(small.vertex_count <= 8 && district(&piece, 1).is_none());
            assert_eq!(distances(&small), distances(&piece), "trial {trial}");
        }
    }
}
