//! What the rest of the graph must know of one vehicle's walk inside a part.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHasher;

use crate::solver::exact::model::Complaint;
use crate::solver::exact::roads::{Drive, Tour};

/// Where a stretch starts or ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct End {
    pub vertex: usize,
    /// The stretch's edge there, while complaints at the vertex are still to be counted.
    pub edge: Option<u32>,
}

/// A piece of the walk from one visit to the boundary or the depot to the next.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub from: End,
    pub to: End,
    pub length: u64,
    /// Whether it holds a treatment that the walk may need.
    pub needed: bool,
    /// Its entry in the `Log`.
    pub drives: usize,
}

/// A limit on what is driven outside the part from the end of one stretch to the start of another. Unless `to` is
/// after `from`, it runs round the end of the cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wait {
    pub from: usize,
    pub to: usize,
    pub room: u64,
}

impl Wait {
    /// How many of the holes between `count` stretches it spans.
    pub fn span(&self, count: usize) -> usize {
        if self.from < self.to { self.to - self.from } else { self.to + count - self.from }
    }

    /// How many holes it spans from the one after this stretch on: 0 if it does not span that one.
    pub fn span_from(&self, stretch: usize, count: usize) -> usize {
        let offset = if stretch < self.from { stretch + count - self.from } else { stretch - self.from };
        self.span(count).saturating_sub(offset)
    }

    pub fn implies(&self, other: &Self, count: usize) -> bool {
        self.room <= other.room && (self.from == self.to || self.span_from(other.from, count) >= other.span(count))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// In the order of the walk.
    pub stretches: Vec<Stretch>,
    pub waits: Vec<Wait>,
    pub length: u64,
    pub complaints: usize,
    /// The complaints that are counted, and that their edge could make again at its other end. Sorted.
    pub counted: Vec<Complaint>,
}

impl Trace {
    /// Whether whatever completes `other` also completes this trace, and no worse.
    pub fn dominates(&self, other: &Self) -> bool {
        let count = self.stretches.len();
        let no_longer = |(a, b): (&Stretch, &Stretch)| a.length <= b.length && a.from == b.from && a.to == b.to;
        count == other.stretches.len()
            && self.complaints <= other.complaints
            && self.stretches.iter().zip(&other.stretches).all(no_longer)
            && self.waits.iter().all(|wait| other.waits.iter().any(|stricter| stricter.implies(wait, count)))
            && self.counted == other.counted
    }

    /// The most that the waits let the vehicle drive outside the part, or more.
    pub fn room(&self) -> u64 {
        let count = self.stretches.len();
        let cheapest_cover = |first: &Wait| {
            // The least room of any waits that together span so many holes, from the first one's on.
            let mut room = vec![u64::MAX; count + 1];
            room[0] = 0;
            for covered in 0..count {
                for wait in &self.waits {
                    let reach = count.min(covered + wait.span_from((first.from + covered) % count, count));
                    room[reach] = room[reach].min(room[covered].saturating_add(wait.room));
                }
            }
            room[count]
        };
        self.waits.iter().filter(|wait| wait.to <= wait.from).map(cheapest_cover).min().unwrap_or(u64::MAX)
    }

    pub fn bytes(&self) -> usize {
        200 + self.stretches.capacity() * size_of::<Stretch>() + self.waits.capacity() * size_of::<Wait>()
    }
}

/// Equal for states of which one may dominate the other.
pub fn shape_hash(state: &[Rc<Trace>]) -> u64 {
    let mut hasher = FxHasher::default();
    for trace in state {
        for stretch in trace.stretches.iter() {
            (stretch.from, stretch.to).hash(&mut hasher);
        }
        (trace.stretches.len(), &trace.counted).hash(&mut hasher);
    }
    hasher.finish()
}

/// Equal for states of one shape that are interchangeable.
pub fn full_hash(state: &[Rc<Trace>]) -> u64 {
    let mut hasher = FxHasher::default();
    for trace in state {
        for stretch in trace.stretches.iter() {
            stretch.length.hash(&mut hasher);
        }
        (trace.complaints, &trace.waits).hash(&mut hasher);
    }
    hasher.finish()
}

/// The drives behind every stretch, shared between them.
#[derive(Default)]
pub struct Log(Vec<Entry>);

pub enum Entry {
    Drive { drive: Drive, treats: bool },
    Both(usize, usize),
}

impl Log {
    pub fn add(&mut self, entry: Entry) -> usize {
        self.0.push(entry);
        self.0.len() - 1
    }

    pub fn bytes(&self) -> usize {
        self.0.len() * size_of::<Entry>()
    }

    /// The tour behind a trace of the whole graph.
    pub fn tour(&self, trace: &Trace, depot: usize) -> Tour {
        let mut tour = Tour { depot, maintains: Vec::new(), walk: Vec::new() };
        let mut stack: Vec<usize> = trace.stretches.iter().rev().map(|stretch| stretch.drives).collect();
        while let Some(entry) = stack.pop() {
            match self.0[entry] {
                Entry::Both(first, second) => stack.extend([second, first]),
                Entry::Drive { drive, treats } => {
                    tour.walk.push(drive);
                    tour.maintains.extend(treats.then_some(drive.edge));
                }
            }
        }
        tour.maintains.sort_unstable();
        tour.maintains.dedup();
        tour
    }
}
