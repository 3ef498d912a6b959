//! Orders one vehicle's drives into a closed walk.

use super::uses::Use;
use crate::solver::exact::roads::{Drive, Roads, Tour};

/// The tour that makes these uses, which must be connected to the depot and even at every vertex.
pub fn tour(roads: &Roads, depot: usize, uses: &[Use]) -> Tour {
    let mut leaving: Vec<Vec<Drive>> = vec![Vec::new(); roads.around.len()];
    let mut add = |drive: Drive| leaving[roads.course(drive)[0]].push(drive);
    for edge in (0..uses.len()).rev().filter(|&edge| uses[edge].drives() >= 2) {
        for forward in [false, true] {
            add(Drive { edge, forward });
        }
    }
    // The single drives form cycles, and following each cycle gives them their directions.
    let mut single: Vec<bool> = uses.iter().map(|one| one.is_odd()).collect();
    for mut at in 0..roads.around.len() {
        while let Some(&edge) = roads.around[at].iter().find(|&&edge| single[edge]) {
            single[edge] = false;
            let drive = roads.leave(at, edge);
            add(drive);
            at = roads.course(drive)[1];
        }
    }
    // Hierholzer's algorithm.
    let (mut walk, mut pending) = (Vec::new(), Vec::new());
    loop {
        let at = pending.last().map_or(depot, |&drive| roads.course(drive)[1]);
        match leaving[at].pop() {
            Some(drive) => pending.push(drive),
            None if pending.is_empty() => break,
            None => walk.extend(pending.pop()),
        }
    }
    walk.reverse();
    Tour { depot, maintains: (0..uses.len()).filter(|&edge| uses[edge].treats == 2).collect(), walk }
}
