//! Deadhead times between stops, behind a cache whose size grows in step with the network.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::StopId;
use crate::model::ids::{ArcId, Id, IdVec};
use crate::solver::problem::{Problem, ProfileId, Service};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::travel::{PlaceId, Travel};

const TIME_BITS: u32 = 24;
const NO_WAY: u32 = (1 << TIME_BITS) - 1;
const ROW_BITS: u32 = 10;
/// One cache line, without which a column's slots would all compete for the same few lines of the processor's cache.
const PADDING: usize = 16;

#[derive(Clone, Copy)]
struct Doors {
    entry: PlaceId,
    lead: Ticks,
    exit: PlaceId,
}

pub struct Legs<'a> {
    problem: &'a Problem,
    travel: &'a Travel,
    doors: IdVec<StopId, Doors>,
    /// A row for each stop. The low bits of the destination pick the slot, which holds its high bits and the time.
    /// Near stops have near ids, so they seldom compete. Threads can only ever write the same truth, so they share it.
    slots: Vec<AtomicU32>,
    row_bits: u32,
    lengths: IdVec<StopId, Mutex<FxHashMap<StopId, Load>>>,
}

impl<'a> Legs<'a> {
    pub fn new(problem: &'a Problem, profile: ProfileId, services: &[&Service]) -> Self {
        let services = services.iter().map(|s| Doors { entry: s.entry, lead: s.paces[profile].lead, exit: s.exit });
        let depots = problem.depots.iter().map(|d| Doors { entry: d.entrance, lead: Ticks::ZERO, exit: d.exit });
        let doors: IdVec<_, _> = services.chain(depots).collect();
        let id_bits = doors.len().next_power_of_two().ilog2();
        // Many profiles share the memory of a few.
        let widest = ROW_BITS + u32::from(id_bits <= 12) - (problem.travels.len() / 2).max(1).ilog2();
        let row_bits = id_bits.min(widest).max(id_bits.saturating_sub(31 - TIME_BITS));
        Self {
            problem,
            travel: &problem.travels[profile],
            lengths: doors.iter().map(|_| Mutex::default()).collect(),
            slots: (0..doors.len() * ((1 << row_bits) + PADDING)).map(|_| AtomicU32::new(0)).collect(),
            doors,
            row_bits,
        }
    }

    #[inline(always)]
    pub fn time(&self, from: StopId, to: StopId) -> Ticks {
        let slot =
            &self.slots[from.index() * ((1 << self.row_bits) + PADDING) + (to.index() & ((1 << self.row_bits) - 1))];
        let tag = ((to.0 >> self.row_bits) + 1) << TIME_BITS;
        let time = slot.load(Relaxed) ^ tag;
        if time < NO_WAY { Ticks(time.into()) } else { self.look_up(from, to, slot, tag) }
    }

    #[cold]
    fn look_up(&self, from: StopId, to: StopId, slot: &AtomicU32, tag: u32) -> Ticks {
        if slot.load(Relaxed) == tag | NO_WAY {
            return Ticks::UNREACHABLE;
        }
        let time = if from == to { Ticks::ZERO } else { self.travel.time(self.doors[from].exit, self.doors[to].entry) };
        if time == Ticks::UNREACHABLE {
            slot.store(tag | NO_WAY, Relaxed);
            return time;
        }
        let time = time.over(self.doors[to].lead);
        if time.0 < i64::from(NO_WAY) {
            slot.store(tag | time.0 as u32, Relaxed);
        }
        time
    }

    /// What a leg uses of a capacity that counts all driving.
    pub fn length(&self, from: StopId, to: StopId) -> Load {
        if from == to {
            return Load::ZERO;
        }
        let mut known = self.lengths[from].lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() == 1 << ROW_BITS {
            known.clear();
        }
        *known.entry(to).or_insert_with(|| self.arcs(from, to).map(|arc| self.problem.road_lengths[arc.road()]).sum())
    }

    pub fn arcs(&self, from: StopId, to: StopId) -> impl Iterator<Item = ArcId> {
        self.travel.deadhead(self.doors[from].exit, self.doors[to].entry)
    }
}
