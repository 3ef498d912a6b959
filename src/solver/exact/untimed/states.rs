//! The first pass: which patterns a fleet can have on each boundary, with bounds on the lengths that go with them.

use std::array::from_fn;

use rustc_hash::FxHashMap;

use super::Round;
use super::pattern::{Pattern, Seam};
use super::uses::Use;
use crate::solver::exact::meter::{Decision, Meter, Stop};
use crate::solver::exact::roads::FAR;
use crate::solver::exact::sweep::Source;

/// Bounds on what a fleet drives in some set of edges.
#[derive(Clone, Copy, Debug)]
pub struct Span<const N: usize> {
    /// The least that the fleet wastes.
    pub waste: u64,
    pub least: [u64; N],
    pub most: [u64; N],
}

impl<const N: usize> Span<N> {
    pub fn exactly(waste: u64, costs: [u64; N]) -> Self {
        Self { waste, least: costs, most: costs }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self {
            waste: self.waste + other.waste,
            least: from_fn(|v| self.least[v] + other.least[v]),
            most: from_fn(|v| self.most[v] + other.most[v]),
        }
    }

    fn or(&self, other: &Self) -> Self {
        Self {
            waste: self.waste.min(other.waste),
            least: from_fn(|v| self.least[v].min(other.least[v])),
            most: from_fn(|v| self.most[v].max(other.most[v])),
        }
    }

    /// Whether a solution can lie within these bounds on the whole graph.
    pub(super) fn fits(&self, round: &Round) -> bool {
        let mut room = 0;
        for ((vehicle, least), most) in round.fleet.iter().zip(self.least).zip(self.most) {
            if least > vehicle.limit {
                return false;
            }
            room += most.min(vehicle.limit);
        }
        self.waste <= round.waste && room >= round.work + self.waste
    }
}

/// A state of a joined part, and a state of each side that together give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    pub state: u32,
    pub sides: [u32; 2],
}

/// The states of one part.
#[derive(Default)]
pub struct Table<const N: usize> {
    pub inside: Vec<Span<N>>,
    /// Bounds on the rest of the graph, for each state that can be part of a solution.
    pub outside: Vec<Option<Span<N>>>,
    /// For a join, the moves that can be part of a solution, by state.
    pub moves: Vec<Move>,
    /// For an edge, what each state stands for.
    pub uses: Vec<[Use; N]>,
    /// For each state, each vehicle's place in `patterns`.
    states: Vec<[u32; N]>,
    patterns: Vec<Pattern>,
    depot_inside: Vec<bool>,
}

impl<const N: usize> Table<N> {
    pub fn bytes(&self) -> usize {
        // A state has two spans, and its patterns both here and in an index.
        self.inside.len() * (2 * size_of::<Span<N>>() + 12 * N + 16)
            + self.moves.len() * size_of::<Move>()
            + self.patterns.len() * 400
    }
}

/// A table for each part, unless the patterns alone rule a solution out.
pub(super) fn tables<const N: usize>(round: &Round, meter: &mut Meter) -> Decision<Vec<Table<N>>> {
    let mut tables: Vec<Table<N>> = Vec::with_capacity(round.parts.len());
    let mut held = 0;
    for part in round.parts {
        meter.spend(30)?;
        let table = match part.source {
            Source::Nothing => leaf(vec![Pattern::Open(Vec::new())], vec![([0; N], Span::exactly(0, [0; N]))]),
            Source::Edge(edge) => of_edge(round, edge, meter)?,
            Source::Join(left, right) => {
                let seam = Seam::new(part, [&round.parts[left], &round.parts[right]]);
                let sides = [&tables[left], &tables[right]];
                let inside = |(v, vehicle): (usize, &super::Vehicle)| {
                    sides.iter().any(|side| side.depot_inside[v]) || part.finished.contains(&vehicle.depot)
                };
                let depot_inside = round.fleet.iter().enumerate().map(inside).collect();
                let table = Table { depot_inside, ..Table::default() };
                Joiner::new(round, seam, sides, table, held, meter)?.join(meter)?
            }
        };
        if table.inside.is_empty() {
            return Ok(None);
        }
        held += table.bytes();
        tables.push(table);
    }
    bound_outside(round, &mut tables, meter)?;
    Ok(Some(tables))
}

fn leaf<const N: usize>(patterns: Vec<Pattern>, states: Vec<([u32; N], Span<N>)>) -> Table<N> {
    let (states, inside) = states.into_iter().unzip();
    Table { states, inside, patterns, depot_inside: vec![false; N], ..Table::default() }
}

fn of_edge<const N: usize>(round: &Round, edge: usize, meter: &mut Meter) -> Result<Table<N>, Stop> {
    let uses = round.uses::<N>(edge, meter)?;
    let patterns = [0, 1, 2].map(|deadheads| Pattern::of_edge(Use { treats: 0, deadheads }));
    let place = |one: Use| if one.is_odd() { 1 } else { u32::from(one.drives()) };
    let span = |all: &[Use; N]| Span::exactly(round.waste_of(edge, all), all.map(|one| round.cost_of(edge, one)));
    let states = uses.iter().map(|all| (all.map(place), span(all))).collect();
    Ok(Table { uses, ..leaf(patterns.into(), states) })
}

/// Goes down from the whole graph, and drops each move that no solution can use.
fn bound_outside<const N: usize>(round: &Round, tables: &mut [Table<N>], meter: &mut Meter) -> Result<(), Stop> {
    tables.iter_mut().for_each(|table| table.outside = vec![None; table.inside.len()]);
    if let Some(whole) = tables.last_mut() {
        whole.outside.fill(Some(Span::exactly(0, [0; N])));
    }
    for (index, part) in round.parts.iter().enumerate().rev() {
        let Source::Join(left, right) = part.source else { continue };
        let [table, left, right] = tables.get_disjoint_mut([index, left, right]).expect("a join has two sides");
        meter.spend(table.moves.len())?;
        table.moves.retain(|&Move { state, sides }| {
            let Some(outside) = &table.outside[state as usize] else { return false };
            let [a, b] = sides.map(|side| side as usize);
            let round_left = outside.plus(&right.inside[b]);
            let fits = round_left.plus(&left.inside[a]).fits(round);
            if fits {
                let round_right = outside.plus(&left.inside[a]);
                for (known, new) in [(&mut left.outside[a], round_left), (&mut right.outside[b], round_right)] {
                    *known = Some(known.map_or(new, |known| known.or(&new)));
                }
            }
            fits
        });
        table.moves.sort_unstable();
        table.moves.shrink_to_fit();
    }
    Ok(())
}

const UNKNOWN: u32 = u32::MAX;
const IMPOSSIBLE: u32 = u32::MAX - 1;

struct Joiner<'a, const N: usize> {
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
    fn new(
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

    fn join(mut self, meter: &mut Meter) -> Result<Table<N>, Stop> {
        let [left, right] = self.sides;
        let mut thrifty_first: Vec<usize> = (0..right.inside.len()).collect();
        thrifty_first.sort_by_key(|&b| right.inside[b].waste);
        let mut state_places: FxHashMap<[u32; N], u32> = FxHashMap::default();
        for (a, left_span) in left.inside.iter().enumerate() {
            let affordable =
                thrifty_first.partition_point(|&b| left_span.waste + right.inside[b].waste <= self.round.waste);
            let mut work = affordable;
            for &b in &thrifty_first[..affordable] {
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
