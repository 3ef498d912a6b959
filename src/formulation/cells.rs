//! Squares of the map, by which the solver tells whether two roads belong to one territory.

use std::collections::BTreeMap;

use crate::model::ids::{Id, IdVec};
use crate::model::units::{Metres, Position};
use crate::network::Network;
use crate::solver::problem::{CellId, Job};

/// Roads that end in the same cell or in touching ones are one territory. That reaches about 300 m.
const SIDE: Metres = Metres(140.0);
const DEGREE: Metres = Metres(111_200.0);

/// Gives each job its cells. Returns each cell with those that it touches, itself among them.
pub fn mark_cells(network: &Network, jobs: &mut [Job]) -> IdVec<CellId, Vec<CellId>> {
    let latitude = network.gates.first().map_or(0.0, |&gate| network.vertices[gate].position.lat().round());
    let square = |at: Position| {
        [at.lon() * latitude.to_radians().cos(), at.lat()].map(|degrees| (degrees * DEGREE.0 / SIDE.0).floor() as i32)
    };
    let mut ids = BTreeMap::new();
    for job in jobs {
        let ends = job.arcs().iter().flat_map(|&arc| [network.start(arc), network.end(arc)]);
        let id = |end| {
            let next = CellId::new(ids.len());
            *ids.entry(square(network.vertices[end].position)).or_insert(next)
        };
        let mut cells = Vec::from_iter(ends.map(id));
        cells.dedup();
        job.cells = cells;
    }
    let mut around = IdVec::filled(Vec::new(), ids.len());
    for (&[x, y], &id) in &ids {
        around[id] = (x - 1..=x + 1).flat_map(|x| ids.range([x, y - 1]..=[x, y + 1])).map(|(_, &near)| near).collect();
    }
    around
}
