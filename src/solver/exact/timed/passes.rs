//! The traces of a single edge: every order of drives over its two directions.

use std::rc::Rc;

use super::Round;
use super::outside::Outside;
use super::trace::{End, Entry, Stretch, Trace, Wait};
use super::weave::MOST_STRETCHES;
use crate::solver::exact::meter::{Meter, Stop};
use crate::solver::exact::roads::Drive;

/// A drive's direction, and the earliest that it can start.
type Pass = (bool, u64);

impl Round<'_> {
    pub(super) fn passes(
        &mut self,
        edge: usize,
        treats: bool,
        outside: &Outside,
        meter: &mut Meter,
    ) -> Result<Vec<Rc<Trace>>, Stop> {
        let (model, roads) = (self.model, &self.model.roads);
        let length = roads.lengths[edge];
        let limit = model.max_length.min(self.total);
        let affordable = self.total.saturating_sub(outside.work);
        let stretches = [false, true].map(|forward| self.stretch(Drive { edge, forward }, treats));
        let mut traces = Vec::new();
        let mut held = self.held;
        let mut stack: Vec<Vec<Pass>> = vec![Vec::new()];
        while let Some(passes) = stack.pop() {
            meter.spend(20 + 5 * passes.len())?;
            let (at, now) = passes.last().map_or((outside.depot, 0), |&(forward, start)| {
                (stretches[usize::from(forward)].to.vertex, start + length)
            });
            let both_ways = [false, true].iter().all(|&way| passes.iter().any(|pass| pass.0 == way));
            if (both_ways || !treats) && now + outside.distance(at, outside.depot) <= limit {
                let trace = self.trace(edge, treats, &passes, &stretches);
                held += trace.as_ref().map_or(0, Trace::bytes);
                meter.hold(held)?;
                traces.extend(trace.map(Rc::new));
            }
            for (forward, stretch) in [false, true].into_iter().zip(&stretches) {
                let start = now + outside.distance(at, stretch.from.vertex);
                let mut earlier = passes.iter().filter(|pass| pass.0 == forward);
                let count = earlier.clone().count();
                let late =
                    earlier.next_back().is_some_and(|pass| treats && start - pass.1 > model.gap(edge, count - 1));
                let fits = start + length <= limit && (passes.len() as u64 + 1) * length <= affordable;
                if late || !fits || count >= model.max_passes[edge] || !outside.allows(stretch) {
                    continue;
                }
                if length == 0 && count >= self.free_passes {
                    self.cut_short = true;
                } else if passes.len() == MOST_STRETCHES {
                    return Err(Stop::Size);
                } else {
                    stack.push([&passes[..], &[(forward, start)]].concat());
                }
            }
        }
        Ok(traces)
    }

    fn stretch(&mut self, drive: Drive, treats: bool) -> Stretch {
        let edge = self.most_complaints.map(|_| drive.edge as u32);
        let [from, to] = self.model.roads.course(drive).map(|vertex| End { vertex, edge });
        let drives = self.log.add(Entry::Drive { drive, treats });
        Stretch { from, to, length: self.model.roads.lengths[drive.edge], needed: treats, drives }
    }

    /// The trace of these passes, unless they alone break a gap.
    fn trace(&self, edge: usize, treats: bool, passes: &[Pass], stretches: &[Stretch; 2]) -> Option<Trace> {
        let length = self.model.roads.lengths[edge];
        let mut trace = Trace { length: passes.len() as u64 * length, ..Trace::default() };
        trace.stretches = passes.iter().map(|pass| stretches[usize::from(pass.0)]).collect();
        let treated: &[bool] = if treats { &[false, true] } else { &[] };
        for &forward in treated {
            let places: Vec<usize> = (0..passes.len()).filter(|&place| passes[place].0 == forward).collect();
            if !self.model.is_urgent(edge) {
                for &place in places[1..].iter() {
                    trace.stretches[place].needed = false;
                }
                continue;
            }
            for (pass, &from) in places.iter().enumerate() {
                let mut wait = Wait { from, to: places[(pass + 1) % places.len()], room: 0 };
                wait.room = self.model.gap(edge, pass).checked_sub(wait.span(passes.len()) as u64 * length)?;
                trace.waits.push(wait);
            }
        }
        Some(trace)
    }
}
