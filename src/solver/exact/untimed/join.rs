//! Fills the table of a joined part from those of its two sides.

use std::array::from_fn;

use rustc_hash::FxHashMap;

use super::Round;
use super::pattern::{Pattern, Seam};
use super::states::{Move, Span, Table};
use crate::solver::exact::meter::{Meter, Stop};
use crate::solver::exact::roads::FAR;

const UNKNOWN: u32 = u32::MAX;
const IMPOSSIBLE: u32 = u32::MAX - 1;

pub(super) struct Joiner<'a, const N: usize> {
    round: &'a Round<'a>,
    seam: Seam,
    sides: [&'a Table<N>; 2],
    table: Table<N>,
    /// For each vehicle, the first one at the same depot, whose `joins` it shares.
    twin: Vec<usize>,
    /// For each vehicle and pair of patterns, the pattern of both together.
    joins: Vec<Vec<u32>>,
    pattern_places: FxHashMap<Pattern, u32>,
    held: usize,
}

impl<'a, const N: usize> Joiner<'a, N> {
    pub fn new(
        round: &'a Round,
        seam: Seam,
        sides: [&'a Table<N>; 2],
        table: Table<N>,
        held: usize,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let pairs = sides[0].patterns.len() * sides[1].patterns.len();
        let held = held + pairs * N * size_of::<u32>();
        meter.hold(held)?;
        meter.spend(pairs / 16)?;
        let first_at = |depot| round.fleet.iter().take_while(|other| other.depot != depot).count();
        let twin: Vec<usize> = round.fleet.iter().map(|vehicle| first_at(vehicle.depot)).collect();
        let joins = twin.iter().enumerate().map(|(v, &twin)| vec![UNKNOWN; if v == twin { pairs } else { 0 }]);
        let joins = joins.collect();
        Ok(Self { round, seam, sides, table, twin, joins, pattern_places: FxHashMap::default(), held })
    }

    pub fn join(mut self, meter: &mut Meter) -> Result<Table<N>, Stop> {
        let [left, right] = self.sides;
        let mut state_places: FxHashMap<[u32; N], u32> = FxHashMap::default();
        for &a in &left.kept {
            let left_span = &left.inside[a];
            let affordable =
                right.kept.partition_point(|&b| left_span.waste + right.inside[b].waste <= self.round.waste);
            let mut work = affordable;
            for &b in &right.kept[..affordable] {
                let Some(patterns) = self.join_states(&left.states[a], &right.states[b], &mut work) else { continue };
                let span = left_span.plus(&right.inside[b]);
                let is_closed = |v: usize| matches!(self.table.patterns[patterns[v] as usize], Pattern::Closed);
                let most = from_fn(|v| if is_closed(v) { span.most[v] } else { FAR });
                if !(Span { most, ..span }).fits(self.round) {
                    continue;
                }
                let state = *state_places.entry(patterns).or_insert_with(|| {
                    self.table.states.push(patterns);
                    self.table.inside.push(span);
                    self.table.states.len() as u32 - 1
                });
                let known = &mut self.table.inside[state as usize];
                *known = known.or(&span);
                self.table.moves.push(Move { state, sides: [a as u32, b as u32] });
                work += N;
            }
            meter.spend(work)?;
            meter.hold(self.held + self.table.bytes())?;
        }
        Ok(self.table)
    }

    fn join_states(&mut self, left: &[u32; N], right: &[u32; N], work: &mut usize) -> Option<[u32; N]> {
        let mut joined = [0; N];
        for (vehicle, &twin) in self.twin.iter().enumerate() {
            let [a, b] = [left[vehicle] as usize, right[vehicle] as usize];
            let known = &mut self.joins[twin][a * self.sides[1].patterns.len() + b];
            if *known == UNKNOWN {
                *work += 20;
                let patterns = [&self.sides[0].patterns[a], &self.sides[1].patterns[b]];
                let pattern = self.seam.join(patterns, self.round.fleet[twin].depot, self.table.depot_inside[twin]);
                *known = pattern.map_or(IMPOSSIBLE, |pattern| {
                    *self.pattern_places.entry(pattern).or_insert_with_key(|pattern| {
                        self.table.patterns.push(pattern.clone());
                        self.table.patterns.len() as u32 - 1
                    })
                });
            }
            if *known == IMPOSSIBLE {
                return None;
            }
            joined[vehicle] = *known;
        }
        Some(joined)
    }
}
