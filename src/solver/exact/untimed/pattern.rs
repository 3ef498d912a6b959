//! What the rest of the graph must know of one vehicle's drives inside a part.

use petgraph::unionfind::UnionFind;

use super::uses::Use;
use crate::solver::exact::sweep::Part;

/// A boundary vertex that the vehicle touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Touch {
    /// The first place on the boundary to which its drives connect this one.
    group: usize,
    odd: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// For each boundary vertex, whether and how the vehicle touches it.
    Open(Vec<Option<Touch>>),
    /// The vehicle's whole tour lies inside the part.
    Closed,
}

impl Pattern {
    pub fn of_edge(one: Use) -> Self {
        Self::Open(vec![(one != Use::NONE).then_some(Touch { group: 0, odd: one.is_odd() }); 2])
    }

    /// A measure of what the rest of the graph must do for it: link up its groups, and even out its odd vertices.
    pub fn demands(&self) -> usize {
        let Self::Open(touches) = self else { return 2 };
        let demand = |(place, touch): (usize, &Option<Touch>)| {
            touch.map_or(0, |touch| usize::from(touch.group == place) + usize::from(touch.odd))
        };
        touches.iter().enumerate().map(demand).sum()
    }

    fn is_absent(&self) -> bool {
        matches!(self, Self::Open(touches) if touches.iter().all(Option::is_none))
    }
}

/// How the boundaries of two parts lie in the part that joins them.
pub struct Seam {
    /// The new boundary's vertices and then the finished ones.
    vertices: Vec<usize>,
    boundary_size: usize,
    /// For each side, the places of its boundary among `vertices`.
    places: [Vec<usize>; 2],
}

impl Seam {
    pub fn new(part: &Part, sides: [&Part; 2]) -> Self {
        let vertices = [&part.boundary[..], &part.finished].concat();
        let place = |vertex: &usize| vertices.iter().position(|other| other == vertex);
        let places = sides.map(|side| side.boundary.iter().filter_map(place).collect());
        Self { vertices, boundary_size: part.boundary.len(), places }
    }

    /// The pattern of both sides together, if a tour can have it. `depot_inside` says whether the joined part has
    /// all the depot's edges.
    pub fn join(&self, sides: [&Pattern; 2], depot: usize, depot_inside: bool) -> Option<Pattern> {
        let [Pattern::Open(left), Pattern::Open(right)] = sides else {
            return sides.iter().any(|side| side.is_absent()).then_some(Pattern::Closed);
        };
        let size = self.vertices.len();
        let mut groups = UnionFind::<usize>::new(size);
        let mut odd: Vec<Option<bool>> =
            self.vertices.iter().map(|&vertex| (depot_inside && vertex == depot).then_some(false)).collect();
        for (touches, places) in [left, right].into_iter().zip(&self.places) {
            for (touch, &place) in touches.iter().zip(places) {
                if let Some(touch) = touch {
                    odd[place] = Some(odd[place].unwrap_or(false) ^ touch.odd);
                    groups.union(place, places[touch.group]);
                }
            }
        }
        if odd[self.boundary_size..].contains(&Some(true)) {
            return None;
        }
        let first_of = |place: usize| (0..place).find(|&other| groups.equiv(other, place)).unwrap_or(place);
        let mut firsts = (0..size).filter(|&place| odd[place].is_some() && first_of(place) == place);
        if firsts.clone().any(|first| first >= self.boundary_size) {
            // A group that nothing outside can reach must be the whole tour.
            return (depot_inside && firsts.nth(1).is_none()).then_some(Pattern::Closed);
        }
        let touch = |place: usize| odd[place].map(|odd| Touch { group: first_of(place), odd });
        Some(Pattern::Open((0..self.boundary_size).map(touch).collect()))
    }
}
