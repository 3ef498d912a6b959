//! The second pass: for each state, the Pareto front of the vehicles' costs.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::ops::Range;

use super::Round;
use super::states::{Span, Table};
use super::uses::Use;
use crate::solver::exact::meter::{Meter, Stop};
use crate::solver::exact::sweep::Source;

/// Candidates pile up to this many before the dominated ones are dropped.
const PILE: usize = 1 << 14;

pub enum Outcome<T> {
    Found(T),
    /// Nothing was found, but something was left out.
    Thinned,
    Exhausted,
}

#[derive(Clone, Copy)]
struct Point<const N: usize> {
    costs: [u64; N],
    waste: u64,
    /// The points of the two sides that add up to this one.
    sides: [u32; 2],
}

/// The fronts of all the states of one part.
struct Fronts<const N: usize> {
    points: Vec<Point<N>>,
    of_state: Vec<Range<usize>>,
}

/// Looks for the fleet's use of each edge, keeping an even sample of at most `longest_front` points for each state.
pub(super) fn search<const N: usize>(
    round: &Round,
    tables: &[Table<N>],
    longest_front: usize,
    meter: &mut Meter,
) -> Result<Outcome<Vec<[Use; N]>>, Stop> {
    let mut held: usize = tables.iter().map(Table::bytes).sum();
    let mut all: Vec<Fronts<N>> = Vec::with_capacity(tables.len());
    let mut thinned = false;
    let mut front = Vec::new();
    for (part, table) in round.parts.iter().zip(tables) {
        let Source::Join(left, right) = part.source else {
            let point = |span: &Span<N>| Point { costs: span.least, waste: span.waste, sides: [0; 2] };
            let of_state = (0..table.inside.len()).map(|state| state..state + 1).collect();
            all.push(Fronts { points: table.inside.iter().map(point).collect(), of_state });
            continue;
        };
        let mut fronts = Fronts { points: Vec::new(), of_state: vec![0..0; table.inside.len()] };
        for moves in table.moves.chunk_by(|a, b| a.state == b.state) {
            let state = moves[0].state as usize;
            let Some(outside) = &table.outside[state] else { continue };
            let mut pile = PILE;
            front.clear();
            for sides in moves.iter().map(|step| step.sides) {
                let rights = all[right].of_state[sides[1] as usize].clone();
                for a in all[left].of_state[sides[0] as usize].clone() {
                    meter.spend(1 + rights.len() / 2)?;
                    for b in rights.clone() {
                        let (p, q) = (&all[left].points[a], &all[right].points[b]);
                        let (costs, waste) = (from_fn(|v| p.costs[v] + q.costs[v]), p.waste + q.waste);
                        if Span::exactly(waste, costs).plus(outside).fits(round) {
                            front.push(Point { costs, waste, sides: [a as u32, b as u32] });
                        }
                    }
                    if front.len() > pile {
                        drop_dominated(&mut front, meter)?;
                        pile = pile.max(2 * front.len());
                        meter.hold(held + pile * size_of::<Point<N>>())?;
                    }
                }
            }
            drop_dominated(&mut front, meter)?;
            let start = fronts.points.len();
            thinned |= front.len() > longest_front;
            // Of each run of neighbours on the front, the one that wastes least, and is most even, stands for all.
            let runs = front.chunks(front.len().div_ceil(longest_front).max(1));
            let merit = |point: &&Point<N>| (point.waste, point.costs.into_iter().max());
            fronts.points.extend(runs.filter_map(|run| run.iter().min_by_key(merit)));
            fronts.of_state[state] = start..fronts.points.len();
            held += (fronts.points.len() - start) * size_of::<Point<N>>();
            meter.hold(held)?;
        }
        if fronts.points.is_empty() {
            return Ok(if thinned { Outcome::Thinned } else { Outcome::Exhausted });
        }
        all.push(fronts);
    }
    Ok(Outcome::Found(trace_back(round, tables, &all)))
}

/// The uses behind the least wasteful point of the whole graph.
fn trace_back<const N: usize>(round: &Round, tables: &[Table<N>], all: &[Fronts<N>]) -> Vec<[Use; N]> {
    let mut uses = vec![[Use::NONE; N]; round.terms.len()];
    let whole = all.len() - 1;
    let best = (0..all[whole].points.len()).min_by_key(|&point| all[whole].points[point].waste);
    let mut stack = Vec::from_iter(best.map(|point| (whole, point)));
    while let Some((part, point)) = stack.pop() {
        let [a, b] = all[part].points[point].sides;
        match round.parts[part].source {
            Source::Nothing => {}
            Source::Edge(edge) => uses[edge] = tables[part].uses[point],
            Source::Join(left, right) => stack.extend([(left, a as usize), (right, b as usize)]),
        }
    }
    uses
}

/// Sorts the points and drops each that an earlier one matches or beats for every vehicle.
fn drop_dominated<const N: usize>(points: &mut Vec<Point<N>>, meter: &mut Meter) -> Result<(), Stop> {
    meter.spend(points.len() * N)?;
    points.sort_unstable_by_key(|point| point.costs);
    points.dedup_by_key(|point| point.costs);
    match N {
        2 => points.dedup_by(|point, kept| kept.costs[1] <= point.costs[1]),
        3 => {
            // The least third cost so far at each second cost, falling.
            let mut stairs: BTreeMap<u64, u64> = BTreeMap::new();
            points.retain(|point| {
                let (second, third) = (point.costs[1], point.costs[2]);
                if stairs.range(..=second).next_back().is_some_and(|(_, &least)| least <= third) {
                    return false;
                }
                while let Some((&beaten, _)) = stairs.range(second..).next().filter(|&(_, &least)| least >= third) {
                    stairs.remove(&beaten);
                }
                stairs.insert(second, third);
                true
            });
        }
        _ => {
            // Only a point that wastes less can dominate.
            points.sort_by_key(|point| point.waste);
            let mut kept: Vec<Point<N>> = Vec::new();
            for point in points.iter() {
                let rivals = &kept[..kept.partition_point(|other| other.waste < point.waste)];
                meter.spend(rivals.len() / 4)?;
                if !rivals.iter().any(|other| other.costs.iter().zip(&point.costs).all(|(a, b)| a <= b)) {
                    kept.push(*point);
                }
            }
            *points = kept;
        }
    }
    Ok(())
}
