//! Follows each depot's own driveway to the network.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree, RTreeObject};
use rustc_hash::FxHashSet;

use super::assemble::Origins;
use super::pieces::{Piece, Standing, WholeMap};
use crate::model::ids::{DepotId, IdVec};
use crate::model::units::Metres;
use crate::model::{Depot, NodeId};

/// A way further than this from a depot is not its own.
const YARD_RADIUS: Metres = Metres(100.0);
const LONGEST_DRIVEWAY: Metres = Metres(2000.0);

/// A depot has a driveway if the way nearest to it is not part of the network. Motorways and tunnels do not count.
pub fn find(depots: &[Depot], whole: &WholeMap, origins: &Origins) -> IdVec<DepotId, Vec<NodeId>> {
    let yards = depots.iter().enumerate().map(|(index, depot)| GeomWithData::new(depot.position.on_sphere(), index));
    let yards = RTree::bulk_load(yards.collect());
    let mut nearest = vec![None::<(f64, &Piece)>; depots.len()];
    let is_in_reach = |piece: &&Piece| !piece.tunnel && !whole.label(piece).highway.starts_with("motorway");
    for piece in whole.pieces.all.iter().filter(is_in_reach) {
        let [from, to] = piece.nodes.map(|node| whole.position(node).on_sphere());
        if from == to {
            continue;
        }
        let line = Line::new(from, to);
        let reach = line.length_2().sqrt() / 2.0 + YARD_RADIUS.0;
        for yard in yards.locate_within_distance(rstar::Envelope::center(&line.envelope()), reach * reach) {
            // Where a driveway starts at the road, both are equally near, and the road wins.
            let away =
                line.distance_2(yard.geom()).sqrt() + if piece.standing == Standing::Network { 0.0 } else { 1.0 };
            if away <= YARD_RADIUS.0 && nearest[yard.data].is_none_or(|(least, _)| away < least) {
                nearest[yard.data] = Some((away, piece));
            }
        }
    }
    let ends_of = |(depot, nearest): (&Depot, Option<(f64, &Piece)>)| match nearest {
        Some((_, piece)) if piece.standing != Standing::Network => ends(depot, piece, whole, origins),
        _ => Vec::new(),
    };
    depots.iter().zip(nearest).map(ends_of).collect()
}

/// The nodes of the network that ways outside it lead to from a depot, the nearest first.
fn ends(depot: &Depot, first: &Piece, whole: &WholeMap, origins: &Origins) -> Vec<NodeId> {
    let entry = |length: Metres, node| Reverse((length.millimetres(), whole.position(node), node));
    let mut queue: BinaryHeap<_> =
        first.nodes.map(|node| entry(depot.position.distance(whole.position(node)), node)).into();
    let (mut seen, mut ends) = (FxHashSet::default(), Vec::new());
    while let Some(Reverse((millimetres, _, node))) = queue.pop() {
        if millimetres > LONGEST_DRIVEWAY.millimetres() || !seen.insert(node) {
            continue;
        }
        ends.extend(origins.node(node));
        for spur in whole.at(node).filter(|spur| spur.piece.standing != Standing::Network) {
            queue.push(entry(Metres(millimetres as f64 / 1000.0) + whole.length(spur.piece), spur.to));
        }
    }
    ends
}
