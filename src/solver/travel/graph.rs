//! Links between places, and Dijkstra's search over them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::PlaceId;
use crate::model::ids::{Id, IdVec};
use crate::solver::quantities::Ticks;

/// Times are stored in 32 bits; a drive longer than this (about four months) counts as impossible.
pub const LONGEST: u32 = u32::MAX / 4;

pub struct Links {
    starts: Vec<u32>,
    ends: Vec<(PlaceId, u32)>,
}

impl Links {
    pub fn new(places: usize, links: impl Iterator<Item = (PlaceId, PlaceId, Ticks)>) -> Self {
        let mut links: Vec<_> = links.filter(|link| link.2.0 < i64::from(LONGEST)).collect();
        links.sort();
        let starts = (0..=places).map(|place| links.partition_point(|link| link.0.index() < place) as u32).collect();
        Self { starts, ends: links.into_iter().map(|(_, to, time)| (to, time.0 as u32)).collect() }
    }

    pub fn places(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn from(&self, place: PlaceId) -> impl Iterator<Item = (PlaceId, Ticks)> {
        let ends = &self.ends[self.starts[place.index()] as usize..self.starts[place.index() + 1] as usize];
        ends.iter().map(|&(to, time)| (to, Ticks(time.into())))
    }

    /// For each place, up to `most` of the sources that reach it within a time, the nearest first.
    pub fn nearest<S: Copy + Ord>(
        &self,
        sources: &[(S, PlaceId)],
        most: usize,
        within: Ticks,
    ) -> IdVec<PlaceId, Vec<S>> {
        let mut found = IdVec::<PlaceId, Vec<S>>::filled(Vec::new(), self.places());
        let mut queue: BinaryHeap<_> = sources.iter().map(|&(source, at)| Reverse((Ticks::ZERO, at, source))).collect();
        let is_wanted = |known: &[S], source: S| known.len() < most && !known.contains(&source);
        while let Some(Reverse((time, place, source))) = queue.pop() {
            if is_wanted(&found[place], source) {
                found[place].push(source);
                // A service begins one link before its entry, so the last link may run over.
                let onward = self.from(place).filter(|&(next, _)| time <= within && is_wanted(&found[next], source));
                queue.extend(onward.map(|(next, link)| Reverse((time + link, next, source))));
            }
        }
        found
    }
}

/// A search that the caller steers, place by place. It reuses its memory, so a small search is cheap on a large graph.
pub struct Explorer<'a> {
    links: &'a Links,
    times: IdVec<PlaceId, u32>,
    seen: Vec<PlaceId>,
    /// Time in the high half and place in the low.
    queue: BinaryHeap<Reverse<u64>>,
}

impl<'a> Explorer<'a> {
    pub fn new(links: &'a Links) -> Self {
        Self { links, times: IdVec::filled(LONGEST, links.places()), seen: Vec::new(), queue: BinaryHeap::new() }
    }

    pub fn start(&mut self, sources: impl IntoIterator<Item = PlaceId>) {
        for place in self.seen.drain(..) {
            self.times[place] = LONGEST;
        }
        self.queue.clear();
        for source in sources {
            self.offer(source, 0);
        }
    }

    fn offer(&mut self, place: PlaceId, time: u32) {
        if time < self.times[place] {
            self.times[place] = time;
            self.seen.push(place);
            self.queue.push(Reverse(u64::from(time) << 32 | u64::from(place.0)));
        }
    }

    /// The nearest place not yet settled.
    pub fn settle(&mut self) -> Option<(PlaceId, Ticks)> {
        loop {
            let Reverse(entry) = self.queue.pop()?;
            let (place, time) = (PlaceId(entry as u32), (entry >> 32) as u32);
            if time == self.times[place] {
                return Some((place, Ticks(time.into())));
            }
        }
    }

    /// Lets the search go on past a settled place.
    pub fn pass(&mut self, place: PlaceId) {
        let (links, time) = (self.links, self.times[place]);
        for (next, link) in links.from(place) {
            self.offer(next, time + link.0 as u32);
        }
    }
}
