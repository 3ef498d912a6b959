//! The times from and to the depots, which is nearly all that it takes to tell whether a road can be served.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::PlaceId;
use super::graph::{Explorer, LONGEST, Links};
use crate::model::ids::IdVec;
use crate::solver::quantities::Ticks;

type Trees = FxHashMap<PlaceId, IdVec<PlaceId, u32>>;

#[derive(Default)]
pub struct Doors {
    from_exits: Trees,
    to_entrances: Trees,
}

impl Doors {
    pub fn new((onward, exits): (&Links, &[PlaceId]), (backward, entrances): (&Links, &[PlaceId])) -> Self {
        Self { from_exits: trees(onward, exits), to_entrances: trees(backward, entrances) }
    }

    pub fn time(&self, onward: &Links, from: PlaceId, to: PlaceId) -> Ticks {
        let known = self.from_exits.get(&from).map(|times| times[to]);
        match known.or_else(|| self.to_entrances.get(&to).map(|times| times[from])) {
            Some(LONGEST) => Ticks::UNREACHABLE,
            Some(time) => Ticks(time.into()),
            None => search(onward, from, to),
        }
    }
}

fn trees(links: &Links, roots: &[PlaceId]) -> Trees {
    let tree = |&root: &PlaceId| {
        let (mut explorer, mut times) = (Explorer::new(links), IdVec::filled(LONGEST, links.places()));
        explorer.start([root]);
        while let Some((place, time)) = explorer.settle() {
            times[place] = time.0 as u32;
            explorer.pass(place);
        }
        (root, times)
    };
    roots.par_iter().map(tree).collect()
}

/// Dijkstra's search, in memory for just what it sees: the other drives are from one side of a road to the other.
fn search(links: &Links, from: PlaceId, to: PlaceId) -> Ticks {
    let (mut queue, mut settled) = (BinaryHeap::from([Reverse((Ticks::ZERO, from))]), FxHashSet::default());
    while let Some(Reverse((time, place))) = queue.pop() {
        if place == to {
            return time;
        }
        if settled.insert(place) {
            queue.extend(links.from(place).map(|(next, link)| Reverse((time + link, next))));
        }
    }
    Ticks::UNREACHABLE
}
