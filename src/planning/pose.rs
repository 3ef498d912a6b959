//! The config's rules and the depots in the solver's units.

use super::places::Places;
use crate::attributes::RoadMap;
use crate::config::Config;
use crate::ids::IdVec;
use crate::network::Network;
use crate::solver::problem::{Depot, Goal, Method, Problem, Road, Rules};
use crate::solver::quantities::{Load, Ticks};

/// The problem, as yet without jobs.
pub fn problem(config: &Config, map: &RoadMap, network: &Network, places: &Places) -> Problem {
    let vehicle = &config.vehicle;
    let depots = map.depots.entries().map(|(id, depot)| {
        let (exit, entrance) = places.doors(id);
        Depot { exit, entrance, methods: depot.methods.clone(), max_vehicles: depot.max_vehicles }
    });
    let methods = config.methods.iter().map(|method| Method {
        capacity: method.capacity.map_or(Load::UNLIMITED, Load::allowed),
        reload: method.capacity.map_or(Ticks::ZERO, |_| Ticks::spent(vehicle.reload)),
        counts_driven: method.counts_driven && method.capacity.is_some(),
    });
    let rules = Rules {
        goal: Goal::FewestVehicles,
        shift: Ticks::allowed(vehicle.shift),
        shifts_per_cycle: vehicle.shifts_per_cycle,
        waits: config
            .priorities
            .iter()
            .map(|class| class.waits.iter().copied().map(Ticks::allowed).collect())
            .collect(),
        u_turn: Ticks::spent(vehicle.u_turn),
        max_passes: vehicle.max_passes,
    };
    Problem {
        travel: places.travel(),
        roads: network
            .roads
            .entries()
            .map(|(id, road)| Road { length: Load::spent(road.length), deadhead: places.deadhead(id.forward()) })
            .collect(),
        depots: depots.collect(),
        methods: methods.collect(),
        rules,
        jobs: IdVec::default(),
    }
}
