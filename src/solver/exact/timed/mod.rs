//! Routes under the full model of L, c, t and f, by a dynamic programme over the decomposition.
//!
//! This is the one programme behind Theorems 5, 8, 9, 13 and 14. Where the paper's state says at which times a
//! vehicle is inside a part, a `Trace` says only in which order and for how long, and how much may be driven in
//! between. One trace thus stands for all its shifts in time, and a trace that is no worse anywhere replaces another.

mod outside;
mod passes;
mod settle;
mod trace;
mod weave;

use std::rc::Rc;

use outside::Outside;
use trace::{Log, Trace};

use super::meter::{Decision, Meter, Stop};
use super::model::{Duty, Model};
use super::roads::Tour;
use super::sweep::{Part, Source, sweep};
use super::untimed;

/// A state is compared with at most this many others of its shape: dominance saves time, and is not needed for truth.
const MOST_RIVALS: usize = 100;
/// A table grows by this many states, at least, between two siftings.
const PILE: usize = 1 << 13;

/// A trace for each vehicle.
type State = Vec<Rc<Trace>>;

/// Tours for at most this many vehicles.
pub fn solve(model: &Model, duty: &Duty, vehicles: usize, meter: &mut Meter) -> Decision<Vec<Tour>> {
    let mut found = None;
    let mut accept = |tours| {
        found = Some(tours);
        None
    };
    deepen(model, duty, vehicles, None, &mut accept, meter)?;
    Ok(found)
}

/// The fairest tour of one vehicle, given a tour that is known to be valid.
pub fn fairest(model: &Model, duty: &Duty, mut best: Tour, meter: &mut Meter) -> Result<Tour, Stop> {
    let fewer = |tour: &Tour| model.unfairness(&tour.walk).checked_sub(1);
    if let Some(most) = fewer(&best) {
        let mut accept = |mut tours: Vec<Tour>| {
            best = tours.remove(0);
            fewer(&best)
        };
        deepen(model, duty, 1, Some(most), &mut accept, meter)?;
    }
    Ok(best)
}

/// Runs the programme with more and more waste allowed. `accept` takes each solution, and answers with the most
/// complaints that the next may have, or with `None` to stop.
fn deepen(
    model: &Model,
    duty: &Duty,
    vehicles: usize,
    mut most_complaints: Option<usize>,
    accept: &mut dyn FnMut(Vec<Tour>) -> Option<usize>,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let work = model.work(&duty.edges);
    let Some(slack) = model.max_length.saturating_mul(vehicles as u64).checked_sub(work) else { return Ok(()) };
    let fleets = untimed::fleets(&duty.depots, vehicles, model.max_length, meter)?;
    let step = 2 * model.roads.lengths.iter().copied().filter(|&length| length > 0).min().unwrap_or(1);
    let mut waste = 0;
    for depth in 1.. {
        let mut cut_short = false;
        for fleet in &fleets {
            let depots: Vec<usize> = fleet.iter().map(|vehicle| vehicle.depot).collect();
            let parts = sweep(&model.roads, depots[0]);
            let mut round = Round {
                model,
                duty,
                depots,
                total: work + waste,
                most_complaints,
                free_passes: depth,
                cut_short: false,
                log: Log::default(),
                held: 0,
            };
            if let Some(tours) = round.run(&parts, meter)? {
                most_complaints = accept(tours);
                if most_complaints.is_none() {
                    return Ok(());
                }
            }
            cut_short |= round.cut_short;
        }
        if waste == slack && !cut_short {
            break;
        }
        waste = waste.saturating_add(step.max(waste / 2)).min(slack).min(u64::MAX / 4);
    }
    Ok(())
}

/// One run of the dynamic programme.
struct Round<'a> {
    model: &'a Model,
    duty: &'a Duty,
    /// Each vehicle's depot.
    depots: Vec<usize>,
    /// The most that the whole fleet may drive.
    total: u64,
    /// `None` when complaints are not counted.
    most_complaints: Option<usize>,
    /// The most passes over an edge of no length, which `total` does not bound.
    free_passes: usize,
    /// Whether `free_passes` ruled anything out.
    cut_short: bool,
    log: Log,
    /// The bytes in the tables that wait to be joined.
    held: usize,
}

impl Round<'_> {
    fn run(&mut self, parts: &[Part], meter: &mut Meter) -> Decision<Vec<Tour>> {
        let mut tables: Vec<Vec<State>> = Vec::with_capacity(parts.len());
        for (index, part) in parts.iter().enumerate() {
            let table = match part.source {
                Source::Nothing => vec![vec![Rc::default(); self.depots.len()]],
                Source::Edge(edge) => self.edge_table(edge, &Outside::of(self, parts, index, meter)?, meter)?,
                Source::Join(left, right) => {
                    let sides = [left, right].map(|side| std::mem::take(&mut tables[side]));
                    let table = self.join(part, &sides, &Outside::of(self, parts, index, meter)?, meter)?;
                    self.held -= sides.iter().flatten().map(bytes).sum::<usize>();
                    table
                }
            };
            if table.is_empty() {
                return Ok(None);
            }
            self.held += table.iter().map(bytes).sum::<usize>();
            tables.push(table);
        }
        let best = tables.last().into_iter().flatten().min_by_key(|state| (state[0].complaints, length(state)));
        Ok(best.map(|state| state.iter().zip(&self.depots).map(|(trace, &at)| self.log.tour(trace, at)).collect()))
    }

    fn edge_table(&mut self, edge: usize, outside: &[Outside], meter: &mut Meter) -> Result<Vec<State>, Stop> {
        let owners = if self.duty.has(edge) { (0..self.depots.len()).map(Some).collect() } else { vec![None] };
        let mut table = Pile::default();
        for owner in owners {
            let mut choices = Vec::new();
            for (vehicle, outside) in outside.iter().enumerate() {
                choices.push(self.passes(edge, owner == Some(vehicle), outside, meter)?);
            }
            self.combine(&choices, &outside[0], &mut table, meter)?;
        }
        table.finish(meter)
    }

    fn join(
        &mut self,
        part: &Part,
        [left, right]: &[Vec<State>; 2],
        outside: &[Outside],
        meter: &mut Meter,
    ) -> Result<Vec<State>, Stop> {
        let mut table = Pile::default();
        for a in left {
            let room = self.total.saturating_sub(outside[0].work + length(a));
            for b in right.iter().take_while(|b| length(b) <= room) {
                let mut choices = Vec::new();
                for (vehicle, outside) in outside.iter().enumerate() {
                    let sides = [&*a[vehicle], &*b[vehicle]];
                    let others = length(a) + length(b) - sides[0].length - sides[1].length;
                    let limit = self.model.max_length.min(self.total.saturating_sub(others));
                    let mut traces = Vec::new();
                    let mut keep = |woven, meter: &mut Meter| {
                        traces.extend(self.settle(woven, part, outside).map(Rc::new));
                        meter.hold(self.held + traces.len() * traces.last().map_or(0, |trace| trace.bytes()))
                    };
                    weave::weave(sides, outside, limit, &mut keep, meter)?;
                    if traces.is_empty() {
                        break;
                    }
                    choices.push(traces);
                }
                if choices.len() == outside.len() {
                    self.combine(&choices, &outside[0], &mut table, meter)?;
                }
            }
        }
        table.finish(meter)
    }

    /// Adds each state that takes one of the choices of every vehicle, and leaves room for the work outside.
    fn combine(
        &self,
        choices: &[Vec<Rc<Trace>>],
        outside: &Outside,
        table: &mut Pile,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut stack: Vec<State> = vec![Vec::new()];
        while let Some(state) = stack.pop() {
            meter.spend(10)?;
            let Some(traces) = choices.get(state.len()) else {
                table.push(state, meter)?;
                meter.hold(self.held + table.bytes + self.log.bytes())?;
                continue;
            };
            let affordable = traces.iter().filter(|trace| length(&state) + trace.length + outside.work <= self.total);
            stack.extend(affordable.map(|trace| state.iter().chain([trace]).cloned().collect()));
        }
        Ok(())
    }
}

fn length(state: &State) -> u64 {
    state.iter().map(|trace| trace.length).sum()
}

fn bytes(state: &State) -> usize {
    state.iter().map(|trace| trace.bytes()).sum()
}

/// A table that is being filled, and is sifted of dominated states from time to time.
#[derive(Default)]
struct Pile {
    states: Vec<State>,
    bytes: usize,
    sifted: usize,
}

impl Pile {
    fn push(&mut self, state: State, meter: &mut Meter) -> Result<(), Stop> {
        self.bytes += bytes(&state);
        self.states.push(state);
        if self.states.len() > 2 * self.sifted + PILE { self.sift(meter) } else { Ok(()) }
    }

    /// The states, shortest first.
    fn finish(mut self, meter: &mut Meter) -> Result<Vec<State>, Stop> {
        self.sift(meter)?;
        self.states.sort_by_cached_key(length);
        Ok(self.states)
    }

    fn sift(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        self.states.sort_by_cached_key(|state| (trace::shape_hash(state), length(state), trace::full_hash(state)));
        let mut kept: Vec<State> = Vec::new();
        let (mut shape, mut first_of_shape) = (None, 0);
        for state in self.states.drain(..) {
            let hash = Some(trace::shape_hash(&state));
            if shape != hash {
                (shape, first_of_shape) = (hash, kept.len());
            }
            let rivals = &kept[first_of_shape..];
            meter.spend(20 + rivals.len().min(MOST_RIVALS))?;
            let beats = |rival: &State| rival.iter().zip(&state).all(|(a, b)| a.dominates(b));
            if !rivals.last().into_iter().chain(rivals.iter().take(MOST_RIVALS)).any(beats) {
                kept.push(state);
            }
        }
        *self = Self { bytes: kept.iter().map(bytes).sum(), sifted: kept.len(), states: kept };
        Ok(())
    }
}
