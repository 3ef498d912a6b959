//! The colours that the QGIS project and the report share.

use crate::model::ids::{Id, IdVec, MethodId, PriorityId};
use crate::model::units::Position;
use crate::model::{Plan, VehicleId};
use crate::network::Network;
use crate::review::Status;

/// No other thing on a map is magenta.
pub const UNSERVED: &str = "#ff00c8";

pub const LATE: &str = "#d23232";

pub fn status(status: Status) -> &'static str {
    match status {
        Status::Treated => "#23964a",
        Status::Driven => "#1f77c4",
        Status::Unsure => "#f2b200",
        Status::Missed => UNSERVED,
    }
}

/// For things that come in turn, such as trucks or hours.
pub fn in_turn(index: usize) -> &'static str {
    VEHICLES[index % VEHICLES.len()]
}

const VEHICLES: [&str; 12] = [
    "#1f77c4", "#f07c12", "#23964a", "#7e4fc9", "#d23232", "#10a9b8", "#8c5a3c", "#c2a800", "#1f3478", "#86c232",
    "#55636e", "#74b9f5",
];

/// Czech decree 104/1997 draws the first three classes in red, blue and yellow.
pub fn priority(priority: PriorityId) -> &'static str {
    const COLOURS: [&str; 7] = ["#e01b24", "#1c5fd8", "#f2c200", "#23964a", "#7e4fc9", "#8c5a3c", "#55636e"];
    COLOURS[priority.index() % COLOURS.len()]
}

pub fn method(method: MethodId) -> &'static str {
    const COLOURS: [&str; 7] = ["#0f9aa8", "#e07b18", "#6a4fc0", "#5aa02c", "#b03a48", "#8c5a3c", "#55636e"];
    COLOURS[method.index() % COLOURS.len()]
}

/// A colour for each vehicle, unlike those of the vehicles that treat roads beside its own.
///
/// A vehicle takes the colour of its place in the fleet where it can, so that most keep theirs from night to night.
pub fn vehicles(network: &Network, plan: &Plan) -> IdVec<VehicleId, &'static str> {
    // Cells of a grid, in units of a position, and how bad one colour for two vehicles in a cell is: where roads meet,
    // within about half a kilometre as on a dual carriageway, and within about five.
    const NEARNESS: [(i32, u64); 3] = [(1, 1 << 32), (50_000, 1 << 16), (500_000, 1)];
    let mut visits = Vec::new();
    for (id, vehicle) in plan.vehicles.entries() {
        for step in vehicle.steps.iter().filter(|step| step.treats()) {
            let ends = [network.start(step.arc), network.end(step.arc)];
            visits.extend(ends.map(|vertex| (network.vertices[vertex].position, id)));
        }
    }
    let mut earlier_neighbours = IdVec::<VehicleId, _>::filled(Vec::new(), plan.vehicles.len());
    for (size, weight) in NEARNESS {
        let cell = |place: Position| (place.lon_e7.div_euclid(size), place.lat_e7.div_euclid(size));
        let mut visits: Vec<_> = visits.iter().map(|&(place, vehicle)| (cell(place), vehicle)).collect();
        visits.sort_unstable();
        visits.dedup();
        for sharers in visits.chunk_by(|a, b| a.0 == b.0) {
            for (index, &(_, vehicle)) in sharers.iter().enumerate() {
                earlier_neighbours[vehicle].extend(sharers[..index].iter().map(|&(_, earlier)| (earlier, weight)));
            }
        }
    }

    let mut chosen = IdVec::<VehicleId, usize>::default();
    for (vehicle, neighbours) in earlier_neighbours.entries() {
        let mut clashes = [0; VEHICLES.len()];
        for &(neighbour, weight) in neighbours {
            clashes[chosen[neighbour]] += weight;
        }
        let candidates = (0..VEHICLES.len()).map(|offset| (vehicle.index() + offset) % VEHICLES.len());
        chosen.push(candidates.min_by_key(|&colour| clashes[colour]).unwrap_or_default());
    }
    chosen.iter().map(|&colour| VEHICLES[colour]).collect()
}
