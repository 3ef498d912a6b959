//! Joins two traces of one vehicle: every way to shuffle their stretches together that their limits allow.

use super::outside::Outside;
use super::trace::{Trace, Wait};
use crate::solver::exact::meter::{Meter, Stop};

/// A trace with more stretches than this is far beyond what can be enumerated.
pub const MOST_STRETCHES: usize = 500;

type Keep<'a> = &'a mut dyn FnMut(Trace, &mut Meter) -> Result<(), Stop>;

/// Calls `keep` with each shuffle that can be completed to a walk of at most `limit`, as far as `outside` can tell.
pub fn weave(sides: [&Trace; 2], outside: &Outside, limit: u64, keep: Keep, meter: &mut Meter) -> Result<(), Stop> {
    if sides[0].stretches.len() + sides[1].stretches.len() > MOST_STRETCHES {
        return Err(Stop::Size);
    }
    meter.spend(10)?;
    let Some(spare) = limit.checked_sub(sides[0].length + sides[1].length) else { return Ok(()) };
    let doors = [outside.doors.clone(), outside.doors.clone()];
    let mut loom = Loom { sides, outside, spare, keep, meter, order: Vec::new(), marks: Default::default(), doors };
    loom.extend(outside.depot, Clock::default())
}

/// The least that has been driven so far.
#[derive(Clone, Copy, Default)]
struct Clock {
    /// Outside both sides.
    holes: u64,
    /// In each side.
    inside: [u64; 2],
}

impl Clock {
    fn outside(&self, side: usize) -> u64 {
        self.holes + self.inside[1 - side]
    }
}

struct Loom<'a, 'b> {
    sides: [&'a Trace; 2],
    outside: &'a Outside,
    /// The most that may be driven outside both sides.
    spare: u64,
    keep: Keep<'b>,
    meter: &'a mut Meter,
    /// The side of each stretch placed so far.
    order: Vec<usize>,
    /// For each side's placed stretches, the clock at its start and its place in `order`.
    marks: [Vec<(Clock, usize)>; 2],
    /// How often each vertex may still be left, and entered, over edges outside.
    doors: [Vec<usize>; 2],
}

impl Loom<'_, '_> {
    fn extend(&mut self, at: usize, clock: Clock) -> Result<(), Stop> {
        self.meter.spend(3)?;
        let next = [0, 1].map(|side| self.sides[side].stretches.get(self.marks[side].len()));
        if next.iter().all(Option::is_none) {
            if let Some(clock) = self.cross(at, self.outside.depot, clock) {
                self.meter.spend(40 + 4 * self.order.len())?;
                let woven = self.woven(clock);
                (self.keep)(woven, self.meter)?;
            }
            return Ok(());
        }
        for (side, stretch) in next.into_iter().enumerate() {
            let Some(stretch) = stretch else { continue };
            let Some(mut clock) = self.cross(at, stretch.from.vertex, clock) else { continue };
            let doors = [at, stretch.from.vertex].map(|vertex| self.outside.place(vertex));
            let used = usize::from(at != stretch.from.vertex);
            for (left, door) in self.doors.iter_mut().zip(doors) {
                left[door] -= used;
            }
            self.marks[side].push((clock, self.order.len()));
            self.order.push(side);
            clock.inside[side] += stretch.length;
            self.extend(stretch.to.vertex, clock)?;
            self.order.pop();
            self.marks[side].pop();
            for (left, door) in self.doors.iter_mut().zip(doors) {
                left[door] += used;
            }
        }
        Ok(())
    }

    /// The clock after going from one vertex to another outside, if that can be done and breaks no limit.
    fn cross(&self, from: usize, to: usize, mut clock: Clock) -> Option<Clock> {
        let has_doors = || self.doors[0][self.outside.place(from)] > 0 && self.doors[1][self.outside.place(to)] > 0;
        if from != to {
            clock.holes += self.outside.distance(from, to);
        }
        let in_time = |side: usize| {
            let waits = &self.sides[side].waits;
            waits.iter().all(|wait| self.waited(side, wait, clock, |clock| clock.outside(side)) <= wait.room)
        };
        (clock.holes <= self.spare && (from == to || has_doors()) && in_time(0) && in_time(1)).then_some(clock)
    }

    /// How far `reading` has advanced so far during a wait.
    fn waited(&self, side: usize, wait: &Wait, now: Clock, reading: impl Fn(&Clock) -> u64) -> u64 {
        let at = |stretch: usize| reading(self.marks[side].get(stretch).map_or(&now, |mark| &mark.0));
        if wait.from < wait.to { at(wait.to) - at(wait.from) } else { reading(&now) - at(wait.from) + at(wait.to) }
    }

    fn woven(&self, end: Clock) -> Trace {
        let [left, right] = self.sides;
        let mut next = [left.stretches.iter(), right.stretches.iter()];
        let mut stretches = Vec::with_capacity(self.order.len());
        stretches.extend(self.order.iter().filter_map(|&side| next[side].next()));
        let mut waits = Vec::with_capacity(left.waits.len() + right.waits.len());
        for side in 0..2 {
            waits.extend(self.sides[side].waits.iter().map(|wait| Wait {
                from: self.marks[side][wait.from].1,
                to: self.marks[side][wait.to].1,
                room: wait.room - self.waited(side, wait, end, |clock| clock.inside[1 - side]),
            }));
        }
        Trace {
            stretches,
            waits,
            length: left.length + right.length,
            complaints: left.complaints + right.complaints,
            counted: [&left.counted[..], &right.counted].concat(),
        }
    }
}
