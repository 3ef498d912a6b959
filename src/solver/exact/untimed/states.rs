//! The first pass: which patterns a fleet can have on each boundary, with bounds on the lengths that go with them.

use std::array::from_fn;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Round;
use super::join::Joiner;
use super::pattern::{Pattern, Seam};
use super::uses::Use;
use crate::solver::exact::meter::{Meter, Stop};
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

    pub fn or(&self, other: &Self) -> Self {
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
    /// The states within the beam, least waste first.
    pub kept: Vec<usize>,
    /// Bounds on the rest of the graph, for each state that can be part of a solution.
    pub outside: Vec<Option<Span<N>>>,
    /// For a join, the moves that can be part of a solution, by state.
    pub moves: Vec<Move>,
    /// For an edge, what each state stands for.
    pub uses: Vec<[Use; N]>,
    /// For each state, each vehicle's place in `patterns`.
    pub states: Vec<[u32; N]>,
    pub patterns: Vec<Pattern>,
    pub depot_inside: Vec<bool>,
}

impl<const N: usize> Table<N> {
    /// Keeps the states that waste least and ask least of the rest of the graph.
    fn keep_best(&mut self, beam: usize) {
        self.kept = (0..self.inside.len()).collect();
        if self.kept.len() > beam {
            let demands: Vec<usize> = self.patterns.iter().map(Pattern::demands).collect();
            let vehicles = self.depot_inside.len();
            let demand = |state: usize| self.states[state][..vehicles].iter().map(|&p| demands[p as usize]).sum();
            // Adding the two places needs no rate of exchange between them.
            let mut places = vec![0; self.kept.len()];
            let measures: [&dyn Fn(usize) -> usize; 2] = [&demand, &|state| self.inside[state].waste as usize];
            for measure in measures {
                let mut values: Vec<usize> = self.kept.iter().map(|&state| measure(state)).collect();
                values.sort_unstable();
                for (state, place) in places.iter_mut().enumerate() {
                    let own = measure(state);
                    *place += values.partition_point(|&value| value < own);
                }
            }
            self.kept.sort_by_key(|&state| (places[state], FxBuildHasher.hash_one(state)));
            let mut is_kept = vec![false; self.kept.len()];
            self.kept.truncate(beam);
            for &state in self.kept.iter() {
                is_kept[state] = true;
            }
            self.moves.retain(|step| is_kept[step.state as usize]);
            self.moves.shrink_to_fit();
        }
        self.kept.sort_by_key(|&state| self.inside[state].waste);
    }

    pub fn bytes(&self) -> usize {
        // A state has two spans, and its patterns both here and in an index.
        self.inside.len() * (2 * size_of::<Span<N>>() + 12 * N + 16)
            + self.moves.len() * size_of::<Move>()
            + self.patterns.len() * 400
    }
}

/// A table for each part, up to the first that is empty.
pub(super) fn tables<const N: usize>(round: &Round, meter: &mut Meter) -> Result<Vec<Table<N>>, Stop> {
    let mut tables: Vec<Table<N>> = Vec::with_capacity(round.parts.len());
    let mut held = 0;
    for part in round.parts {
        meter.spend(30)?;
        let mut table = match part.source {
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
        table.keep_best(if matches!(part.source, Source::Edge(_)) { usize::MAX } else { round.beam });
        let is_empty = table.kept.is_empty();
        held += table.bytes();
        tables.push(table);
        if is_empty {
            return Ok(tables);
        }
    }
    bound_outside(round, &mut tables, meter)?;
    Ok(tables)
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
    for table in tables.iter_mut() {
        table.outside = vec![None; table.inside.len()];
    }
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
