//! Which item may follow which, in trips that are to cost less than the known ones.
//!
//! The cheapest pairing of ends with beginnings is a bound, and its prices say what each link wastes against it. The
//! known trips cost little more than the bound, so few links waste little enough. A pairing may close rings, so a
//! second bound, which may not, is laid on top.

use super::ascent::{Edge, ascend};
use super::{Call, Leg, Patience, Role, Window};
use crate::solver::assignment::Assignment;
use crate::solver::quantities::Ticks;

pub struct Links {
    /// For each item, by their excess.
    pub from: Vec<Vec<Link>>,
    /// No trips cost less.
    pub bound: Ticks,
    /// Trips cost the bound, their links' waste and their borders. The last two must come to less than this.
    pub slack: Ticks,
    /// The same for their links' excess and their borders.
    pub leeway: Ticks,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub calls: [Call; 2],
    pub time: Ticks,
    pub waste: Ticks,
    /// At least this much is added to the second bound.
    pub excess: Ticks,
}

impl Links {
    /// There must be trips that cost `ceiling`.
    pub fn within(
        window: &Window,
        leg: &dyn Fn(Call, Call) -> Option<Leg>,
        ceiling: Ticks,
        patience: Patience,
    ) -> Self {
        let all_but = |role| Vec::from_iter((0..window.items.len()).filter(|&item| window.items[item].role != role));
        let (rows, columns) = (all_but(Role::End), all_but(Role::Start));
        let calls =
            |item: usize| (0..window.items[item].ways.len() as u8).map(move |way| Call { item: item as u8, way });
        let (mut from, mut pairing) = (vec![Vec::new(); window.items.len()], Assignment::default());
        for &item in &rows {
            for (column, &next) in columns.iter().enumerate().filter(|&(_, &next)| next != item) {
                let pairs = calls(item).flat_map(|a| calls(next).map(move |b| [a, b]));
                let pairs = pairs.filter(|&[a, b]| window.way(a).trip == window.way(b).trip);
                let link = |calls @ [a, b]: [Call; 2]| {
                    leg(a, b).map(|leg| Link { calls, time: leg.time, waste: leg.cost, excess: Ticks::ZERO })
                };
                let before = from[item].len();
                from[item].extend(pairs.filter_map(link));
                if let Some(least) = from[item][before..].iter().map(|link| link.waste).min() {
                    pairing.add_edge(column, least.0);
                }
            }
            pairing.end_row();
        }
        pairing.solve();

        let mut prices = vec![Ticks::ZERO; window.items.len()];
        for (column, &item) in columns.iter().enumerate() {
            prices[item] = Ticks(pairing.potential(column));
        }
        let mut bound: Ticks = prices.iter().copied().sum();
        for links in &mut from {
            let priced = |link: &Link| link.waste - prices[usize::from(link.calls[1].item)];
            let least = links.iter().map(priced).min().unwrap_or_default();
            bound += least;
            for link in links {
                link.waste = priced(link) - least;
            }
        }
        let slack = ceiling - bound;
        let next = |link: &Link| usize::from(link.calls[1].item);
        let mut edges = Vec::new();
        for (item, links) in from.iter_mut().enumerate() {
            links.retain(|link| link.waste < slack);
            for ways in links.chunk_by_mut(|a, b| next(a) == next(b)) {
                let least = ways.iter().map(|link| link.waste).min().unwrap_or_default();
                edges.push(Edge { from: item, to: next(&ways[0]), cost: least.0 });
                for link in ways {
                    link.excess = link.waste - least;
                }
            }
        }
        let is_followed: Vec<_> = window.items.iter().map(|item| item.role != Role::End).collect();
        let ascent = ascend(edges, &is_followed, slack.0, patience);
        let leeway = slack - Ticks(ascent.bound);
        for (item, links) in from.iter_mut().enumerate() {
            links.retain_mut(|link| {
                let edge = ascent.edges.binary_search_by_key(&(item, next(link)), |edge| (edge.from, edge.to));
                link.excess += edge.map_or(leeway, |edge| Ticks(ascent.edges[edge].cost));
                link.excess < leeway
            });
            links.sort_by_key(|link| link.excess);
        }
        Self { from, bound, slack, leeway }
    }
}
