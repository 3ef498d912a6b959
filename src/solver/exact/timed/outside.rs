//! What the edges outside a part can and must do for one vehicle. Everything here only prunes.

use super::Round;
use super::trace::Stretch;
use crate::solver::exact::meter::{Meter, Stop};
use crate::solver::exact::sweep::{Part, edges_inside};

pub struct Outside {
    pub depot: usize,
    /// The length, both ways, of the edges outside that the fleet must maintain.
    pub work: u64,
    /// The part's boundary, its finished vertices and the depot.
    vertices: Vec<usize>,
    /// Between each two of `vertices`, over edges outside.
    distances: Vec<Vec<u64>>,
    /// How often the edges outside let a vehicle leave each of `vertices`, or enter it.
    pub doors: Vec<usize>,
    /// From the depot to each of `vertices`, over any edges.
    from_depot: Vec<u64>,
    max_trip: u64,
    /// The longest that the vehicle can stay away from the urgent edges outside.
    longest_stretch: u64,
}

impl Outside {
    /// One for each vehicle.
    pub(super) fn of(round: &Round, parts: &[Part], part: usize, meter: &mut Meter) -> Result<Vec<Self>, Stop> {
        let (model, roads) = (round.model, &round.model.roads);
        let inside = edges_inside(parts, part, roads.ends.len());
        let duties: Vec<usize> = round.duty.edges.iter().copied().filter(|&edge| !inside[edge]).collect();
        let patience = |&edge: &usize| model.longest_gap(edge).saturating_sub(roads.lengths[edge]);
        let longest_stretch = if round.depots.len() == 1 { duties.iter().map(patience).min() } else { None };
        let for_vehicle = |&depot: &usize| {
            let mut vertices = [&parts[part].boundary[..], &parts[part].finished, &[depot]].concat();
            vertices.sort_unstable();
            vertices.dedup();
            meter.spend((vertices.len() + 1) * roads.search_work())?;
            let pick = |all: Vec<u64>| vertices.iter().map(|&vertex| all[vertex]).collect::<Vec<_>>();
            let doors = |&vertex: &usize| {
                let outer = roads.around[vertex].iter().filter(|&&edge| !inside[edge]);
                outer.fold(0, |sum: usize, &edge| sum.saturating_add(model.max_passes[edge]))
            };
            Ok(Self {
                depot,
                work: model.work(&duties),
                distances: vertices.iter().map(|&from| pick(roads.distances(from, |edge| !inside[edge]))).collect(),
                doors: vertices.iter().map(doors).collect(),
                from_depot: pick(roads.distances(depot, |_| true)),
                max_trip: model.max_trip,
                longest_stretch: longest_stretch.unwrap_or(u64::MAX),
                vertices,
            })
        };
        round.depots.iter().map(for_vehicle).collect()
    }

    /// The place of a vertex in `doors`.
    pub fn place(&self, vertex: usize) -> usize {
        self.vertices.partition_point(|&other| other < vertex)
    }

    /// The least that is driven between leaving the part at one vertex and entering it at another.
    pub fn distance(&self, from: usize, to: usize) -> u64 {
        self.distances[self.place(from)][self.place(to)]
    }

    /// Whether the stretch can lie within a trip, and between two treatments of the edges outside.
    pub fn allows(&self, stretch: &Stretch) -> bool {
        let [there, back] = [stretch.from, stretch.to].map(|end| self.from_depot[self.place(end.vertex)]);
        there + stretch.length + back <= self.max_trip && stretch.length <= self.longest_stretch
    }
}
