//! One trip as an array, and the ways to cut a closed walk out of it and splice that in elsewhere.
//!
//! Such a splice is the double bridge of Kanellakis and Papadimitriou: it reorders a trip and reverses none of it.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use crate::model::ids::IdVec;
use crate::solver::quantities::Ticks;
use crate::solver::workload::{AsDriven, StopId};

/// A splice needs two places that almost touch, so it looks at only so many near tasks.
const SPLICE_NEIGHBOURS: usize = 8;
/// The places at which a closed walk is tried for splicing back, so that a long one costs no more.
const SPLICES_TRIED: usize = 12;

/// A trip as an array that begins and ends with a depot. Leg `i` runs from stop `i` to the next.
#[derive(Default)]
pub struct Tour {
    stops: Vec<StopId>,
    /// Each stop's index; stale for stops that are not in the tour.
    indices: IdVec<StopId, u32>,
}

/// Stops `from + 1 ..= to` form a ring, which is opened after `opened` and put after `behind`.
#[derive(Clone, Copy)]
pub struct Splice {
    pub from: usize,
    pub to: usize,
    pub opened: usize,
    pub behind: usize,
}

impl Splice {
    /// The present index of the stop that it puts first in its span.
    pub fn new_first(&self) -> usize {
        match self.behind > self.to {
            true => self.to + 1,
            false if self.opened == self.to => self.from + 1,
            false => self.opened + 1,
        }
    }

    /// The indices of the stops that it moves.
    pub fn span(&self) -> std::ops::RangeInclusive<usize> {
        self.from.min(self.behind) + 1..=self.to.max(self.behind)
    }
}

impl Tour {
    pub fn load(&mut self, workload: &AsDriven, [start, end]: [StopId; 2], stops: impl Iterator<Item = StopId>) {
        if self.indices.is_empty() {
            self.indices = IdVec::filled(0, workload.stops.len());
        }
        self.stops.clear();
        self.stops.extend([start].into_iter().chain(stops).chain([end]));
        self.reindex(1..=self.stops.len() - 2);
    }

    fn reindex(&mut self, span: std::ops::RangeInclusive<usize>) {
        for index in span {
            self.indices[self.stops[index]] = index as u32;
        }
    }

    pub fn stops(&self) -> &[StopId] {
        &self.stops
    }

    pub fn inner(&self) -> &[StopId] {
        &self.stops[1..self.stops.len() - 1]
    }

    #[inline]
    pub fn join(&self, workload: &AsDriven, from: usize, to: usize) -> Ticks {
        workload.legs.time(self.stops[from], self.stops[to])
    }

    /// The indices of stops near the one at an index.
    #[inline]
    pub fn near<'t>(&'t self, workload: &'t AsDriven, index: usize) -> impl Iterator<Item = usize> + 't {
        let task = workload.stops[self.stops[index.clamp(1, self.stops.len() - 2)]].task;
        let tasks = [task].into_iter().chain(workload.near[task].iter().copied().take(SPLICE_NEIGHBOURS));
        let stops = tasks.flat_map(|task| workload.tasks[task].services());
        stops
            .map(|stop| (stop, self.indices[stop] as usize))
            .filter(|&(stop, at)| self.stops.get(at) == Some(&stop))
            .map(|(_, at)| at)
    }

    /// What exchanging the ends of two legs adds.
    #[inline]
    fn crossing(&self, workload: &AsDriven, a: usize, b: usize) -> Ticks {
        let join = |from, to| self.join(workload, from, to);
        join(a, b + 1) + join(b, a + 1) - join(a, a + 1) - join(b, b + 1)
    }

    /// Calls `found` with ways to splice back the ring between two legs, and the time that each adds in all.
    pub fn splices(
        &self,
        workload: &AsDriven,
        legs: [usize; 2],
        rng: &mut Pcg64Mcg,
        mut found: impl FnMut(Splice, Ticks),
    ) {
        let (from, to) = (legs[0].min(legs[1]), legs[0].max(legs[1]));
        let cut = self.crossing(workload, from, to);
        let join = |a, b| self.join(workload, a, b);
        let next = |leg: usize| {
            if leg == from {
                to + 1
            } else if leg == to {
                from + 1
            } else {
                leg + 1
            }
        };
        let in_ring = |leg: usize| from < leg && leg <= to;
        let mut try_leg = |leg: usize| {
            let (after, here) = (next(leg), join(leg, next(leg)));
            for start in self.near(workload, leg) {
                let other = if start == from + 1 {
                    to
                } else if start == to + 1 {
                    from
                } else {
                    start - 1
                };
                if in_ring(other) != in_ring(leg) && [leg.min(other), leg.max(other)] != [from, to] {
                    let added = cut + join(leg, start) + join(other, after) - here - join(other, start);
                    let (opened, behind) = if in_ring(leg) { (leg, other) } else { (other, leg) };
                    found(Splice { from, to, opened, behind }, added);
                }
            }
        };
        try_leg(to);
        try_leg(from);
        if cut <= Ticks::ZERO {
            // The shorter of the ring and the rest is the likelier to touch the other.
            let (ring, all) = (to - from, self.stops.len() - 1);
            let (start, count) = if 2 * ring <= all { (from + 1, ring) } else { (to + 1, all - ring) };
            for tried in 0..(count - 1).min(SPLICES_TRIED) {
                try_leg((start + if count <= SPLICES_TRIED { tried } else { rng.random_range(0..count - 1) }) % all);
            }
        }
    }

    pub fn apply(&mut self, splice: Splice) {
        let Splice { from, to, opened, behind } = splice;
        self.stops[from + 1..=to].rotate_left(opened - from);
        if behind > to {
            self.stops[from + 1..=behind].rotate_left(to - from);
        } else {
            self.stops[behind + 1..=to].rotate_right(to - from);
        }
        self.reindex(splice.span());
    }
}
