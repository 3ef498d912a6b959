//! Forgets the vertices that a join has finished: counts their complaints and glues the stretches that meet there.

use super::Round;
use super::outside::Outside;
use super::trace::{Entry, Stretch, Trace};
use crate::solver::exact::sweep::Part;

impl Round<'_> {
    /// The trace on the part's own boundary, unless no best solution can have it.
    pub(super) fn settle(&mut self, mut trace: Trace, part: &Part, outside: &Outside) -> Option<Trace> {
        if let Some(most) = self.most_complaints {
            self.count_complaints(&mut trace, part);
            if trace.complaints > most {
                return None;
            }
        }
        let mut glued: Vec<Stretch> = Vec::with_capacity(trace.stretches.len());
        let mut new_places = Vec::with_capacity(trace.stretches.len());
        for stretch in &trace.stretches {
            let at = stretch.from.vertex;
            match glued.last_mut() {
                Some(last) if at != outside.depot && part.finished.contains(&at) => {
                    last.to = stretch.to;
                    last.length += stretch.length;
                    last.needed |= stretch.needed;
                    last.drives = self.log.add(Entry::Both(last.drives, stretch.drives));
                }
                _ => glued.push(*stretch),
            }
            new_places.push(glued.len() - 1);
        }
        // Leaving out a round trip that treats nothing in need breaks no rule and draws no complaint.
        let is_idle = |s: &Stretch| s.from.vertex == s.to.vertex && !s.needed && s.length > 0;
        if glued.iter().any(|stretch| is_idle(stretch) || !outside.allows(stretch)) {
            return None;
        }
        trace.stretches = glued;
        trace.waits.retain_mut(|wait| {
            let within_one_stretch = wait.from < wait.to && new_places[wait.from] == new_places[wait.to];
            (wait.from, wait.to) = (new_places[wait.from], new_places[wait.to]);
            !within_one_stretch && wait.room < self.model.max_length - trace.length
        });
        drop_implied_waits(&mut trace);
        (self.depots.len() > 1 || trace.room() >= outside.work).then_some(trace)
    }

    fn count_complaints(&self, trace: &mut Trace, part: &Part) {
        for &vertex in &part.finished {
            let mut driven = Vec::new();
            let mut arrival = None;
            for stretch in &mut trace.stretches {
                if let Some(departure) = stretch.from.edge.take_if(|_| stretch.from.vertex == vertex) {
                    driven.push(departure as usize);
                    let passed = arrival.map(|arrival| self.model.passed_over(vertex, arrival, departure as usize));
                    for complaint in passed.into_iter().flatten() {
                        if !driven.contains(&complaint.edge) && !trace.counted.contains(&complaint) {
                            trace.counted.push(complaint);
                            trace.complaints += 1;
                        }
                    }
                }
                arrival = stretch.to.edge.take_if(|_| stretch.to.vertex == vertex).map(|edge| edge as usize);
                driven.extend(arrival);
            }
        }
        let ends = &self.model.roads.ends;
        trace.counted.retain(|complaint| ends[complaint.edge].iter().any(|end| part.boundary.contains(end)));
        trace.counted.sort_unstable();
    }
}

fn drop_implied_waits(trace: &mut Trace) {
    let count = trace.stretches.len();
    trace.waits.sort_unstable_by_key(|wait| (wait.room, count - wait.span(count), wait.from));
    let mut kept = 0;
    for index in 0..trace.waits.len() {
        let wait = trace.waits[index];
        if !trace.waits[..kept].iter().any(|stricter| stricter.implies(&wait, count)) {
            trace.waits[kept] = wait;
            kept += 1;
        }
    }
    trace.waits.truncate(kept);
}
