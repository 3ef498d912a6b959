//! The config's rules and the depots in the solver's units.

use super::places::Places;
use crate::attributes::RoadMap;
use crate::config::Config;
use crate::ids::IdVec;
use crate::solver::problem::{Depot, Goal, Method, Problem, Rules};
use crate::solver::quantities::{Load, Ticks};
use crate::units::Metres;

/// The problem, as yet without jobs.
pub fn problem(config: &Config, map: &RoadMap, places: &Places) -> Problem {
    let vehicle = &config.vehicle;
    let depots = map.depots.entries().map(|(id, depot)| {
        let (exit, entrance) = places.doors(id);
        Depot { exit, entrance, methods: depot.methods.clone(), max_vehicles: depot.max_vehicles }
    });
    // Deadhead is known by its time, so the seconds of a U-turn count as if driven: never too little.
    let far = Metres(1e6);
    let load_per_tick = Load::spent(far).float() / Ticks::allowed(vehicle.deadhead_speed.time_for(far)).float();
    let methods = config.methods.iter().map(|method| Method {
        capacity: method.capacity.map_or(Load::UNLIMITED, Load::allowed),
        reload: method.capacity.map_or(Ticks::ZERO, |_| Ticks::spent(vehicle.reload)),
        deadhead_load: if method.counts_driven && method.capacity.is_some() { load_per_tick } else { 0.0 },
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
        max_passes: vehicle.max_passes,
    };
    Problem {
        travel: places.travel(),
        depots: depots.collect(),
        methods: methods.collect(),
        rules,
        jobs: IdVec::default(),
    }
}
