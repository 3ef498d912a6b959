//! The config's rules and the depots in the solver's units.

use super::places::Places;
use crate::attributes::RoadMap;
use crate::config::Config;
use crate::ids::IdVec;
use crate::network::{Network, Times};
use crate::solver::problem::{Depot, Goal, Method, Problem, Road, Rules, VehicleKind};
use crate::solver::quantities::{Load, Ticks};

/// The problem, as yet without jobs.
pub fn problem(config: &Config, map: &RoadMap, network: &Network, places: &Places) -> Problem {
    let vehicle = &config.vehicle;
    let depots = map.depots.entries().map(|(id, depot)| {
        let (exit, entrance) = places.doors(id);
        Depot {
            gate: network.gates[id],
            exit,
            entrance,
            methods: depot.methods.clone(),
            max_vehicles: depot.max_vehicles,
        }
    });
    let times = Times::new(config, network);
    let methods = config.methods.entries().map(|(id, method)| Method {
        reload: Ticks::spent(times.loading(id)),
        counts_driven: method.counts_driven && method.capacity.is_some(),
    });
    let kinds = config.kinds.iter().map(|kind| VehicleKind {
        method: kind.method,
        capacity: kind.capacity.map_or(Load::UNLIMITED, Load::allowed),
    });
    let rules = Rules {
        goal: Goal::FewestVehicles,
        shift: Ticks::allowed(times.shift()),
        shifts_per_cycle: vehicle.shifts_per_cycle,
        waits: config
            .priorities
            .ids()
            .map(|class| times.waits(class).into_iter().map(Ticks::allowed).collect())
            .collect(),
        slow_turn: Ticks::spent(times.slowest_turn()),
        u_turn_aversion: Ticks::spent(times.u_turn_aversion()),
        border: Ticks::allowed(config.goal.border),
        complaint: Ticks::allowed(config.fairness.complaint),
        max_passes: vehicle.max_passes,
    };
    Problem {
        travel: places.travel(),
        roads: network
            .roads
            .entries()
            .map(|(id, road)| Road {
                length: Load::spent(road.length),
                deadhead: places.deadhead(id.forward()).min(places.deadhead(id.forward().reversed())),
                one_way: road.one_way,
            })
            .collect(),
        depots: depots.collect(),
        methods: methods.collect(),
        kinds: kinds.collect(),
        junctions: Some(network.junctions()),
        rules,
        jobs: IdVec::default(),
    }
}
