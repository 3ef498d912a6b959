//! The quickest drive between any two places, turn costs included.

mod doors;
mod graph;
mod hierarchy;
mod labels;

use doors::Doors;
pub use graph::{Explorer, Links};
use hierarchy::Hierarchy;
use labels::Labels;

use super::quantities::Ticks;
use crate::model::ids::{ArcId, IdVec, id};

id!(
    /// A vertex of the graph that vehicles move on: on a map, an arc just driven or a depot's door.
    PlaceId
);

pub struct Travel {
    pub onward: Links,
    pub backward: Links,
    /// The arc driven to arrive at each place, if any.
    pub arcs: IdVec<PlaceId, Option<ArcId>>,
    index: Index,
}

enum Index {
    Doors(Doors),
    Labels(Labels),
}

impl Travel {
    /// Each question takes a search, until it is indexed.
    pub fn new(arcs: IdVec<PlaceId, Option<ArcId>>, links: &[(PlaceId, PlaceId, Ticks)]) -> Self {
        let onward = Links::new(arcs.len(), links.iter().copied());
        let backward = Links::new(arcs.len(), links.iter().map(|&(from, to, time)| (to, from, time)));
        Self { onward, backward, arcs, index: Index::Doors(Doors::default()) }
    }

    /// Makes drives from and to the depots quick to ask about, in memory that grows in step with the map.
    pub fn index_doors(&mut self, exits: &[PlaceId], entrances: &[PlaceId]) {
        self.index = Index::Doors(Doors::new((&self.onward, exits), (&self.backward, entrances)));
    }

    /// Makes every drive quick to ask about. `levels` gives the depth of the highest separator that holds each place.
    pub fn label(&mut self, levels: &IdVec<PlaceId, u32>) {
        if !matches!(self.index, Index::Labels(_)) {
            self.index = Index::Labels(Labels::new(&Hierarchy::new(&self.onward, levels)));
        }
    }

    fn quickest(&self, from: PlaceId, to: PlaceId) -> Ticks {
        match &self.index {
            Index::Labels(labels) => labels.time(from, to),
            Index::Doors(doors) => doors.time(&self.onward, from, to),
        }
    }

    /// From an arc to itself, that is once round the block.
    pub fn time(&self, from: PlaceId, to: PlaceId) -> Ticks {
        if !self.is_round_the_block(from, to) {
            return self.quickest(from, to);
        }
        let ways = self.onward.from(from).map(|(next, time)| time + self.quickest(next, to));
        ways.fold(Ticks::UNREACHABLE, Ticks::min)
    }

    fn is_round_the_block(&self, from: PlaceId, to: PlaceId) -> bool {
        from == to && self.arcs[from].is_some()
    }

    /// The arcs driven from a place to the start of a service or to a depot's entrance.
    pub fn deadhead(&self, from: PlaceId, to: PlaceId) -> impl Iterator<Item = ArcId> {
        let mut path = self.path(from, to);
        path.pop();
        path.into_iter().filter_map(|place| self.arcs[place])
    }

    /// The places of a quickest drive, without `from` and with `to`. Empty if there is none.
    pub fn path(&self, from: PlaceId, to: PlaceId) -> Vec<PlaceId> {
        let (mut path, mut at, mut left) = (Vec::new(), from, self.time(from, to));
        while at != to || path.is_empty() && self.is_round_the_block(from, to) {
            let on_the_way = |&(next, time): &(PlaceId, Ticks)| time + self.quickest(next, to) == left;
            let Some((next, time)) = self.onward.from(at).find(on_the_way) else { return Vec::new() };
            path.push(next);
            (at, left) = (next, left - time);
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;

    #[test]
    fn times_and_paths_match_floyd_warshall_for_any_hub_order() {
        const N: usize = 24;
        let mut rng = Pcg64Mcg::seed_from_u64(1);
        for _ in 0..60 {
            let mut place = || PlaceId(rng.random_range(0..N as u32));
            let links: Vec<_> = (0..50).map(|i| (place(), place(), Ticks(1 + i % 7))).collect();
            let levels = (0..N).map(|_| rng.random_range(0..9)).collect();
            let [mut travel, mut unlabelled] = [0, 1].map(|_| Travel::new(IdVec::filled(None, N), &links));
            travel.label(&levels);
            unlabelled.index_doors(&[PlaceId(0)], &[PlaceId(1)]);
            for (from, to) in travel.arcs.ids().flat_map(|from| travel.arcs.ids().map(move |to| (from, to))) {
                assert_eq!(unlabelled.time(from, to), travel.time(from, to));
            }
            let hubs: Vec<_> = travel.arcs.ids().collect();

            let mut best = [[Ticks::UNREACHABLE; N]; N];
            for (v, row) in best.iter_mut().enumerate() {
                row[v] = Ticks::ZERO;
            }
            for &(a, b, time) in &links {
                best[a.0 as usize][b.0 as usize] = time.min(best[a.0 as usize][b.0 as usize]);
            }
            for (via, a, b) in (0..N * N * N).map(|i| (i / (N * N), i / N % N, i % N)) {
                best[a][b] = best[a][b].min(best[a][via] + best[via][b]);
            }
            for (&a, &b) in hubs.iter().flat_map(|a| hubs.iter().map(move |b| (a, b))) {
                let expected = best[a.0 as usize][b.0 as usize];
                assert_eq!(travel.time(a, b), expected);
                let stops = [vec![a], travel.path(a, b)].concat();
                let link = |hop: &[PlaceId]| links.iter().filter(|l| [l.0, l.1] == hop).map(|l| l.2).min().unwrap();
                let driven: Ticks = stops.windows(2).map(link).sum();
                assert_eq!(driven, if expected == Ticks::UNREACHABLE { Ticks::ZERO } else { expected });
            }
        }
    }
}
