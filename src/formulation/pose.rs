//! The config's rules and the depots in the solver's units.

use rayon::prelude::*;

use super::places::Places;
use crate::input::config::Config;
use crate::model::ids::IdVec;
use crate::model::units::Metres;
use crate::model::{Fleet, RoadMap};
use crate::network::{Network, Times};
use crate::solver::problem::{Depot, Goal, Method, Problem, Rules, ShapeRules};
use crate::solver::quantities::{Load, Ticks};

/// The problem, as yet without jobs.
pub fn problem(config: &Config, map: &RoadMap, fleet: &Fleet, network: &Network, places: &Places) -> Problem {
    let vehicle = &config.vehicle;
    let depots = map.depots.entries().map(|(id, depot)| {
        let (exit, entrance) = places.doors(id);
        Depot { exit, entrance, methods: depot.methods.clone(), max_vehicles: depot.max_vehicles, is_outpost: false }
    });
    let times = Times::at_best(config, network, fleet.available().map(|(_, truck)| truck));
    let method = |(id, method): (_, &crate::model::Method)| Method {
        spreads: method.spreads(),
        reload: Ticks::spent(times.loading(id)),
    };
    let per_km = |time| Ticks::allowed(time).float() / Load::spent(Metres(1000.0)).float();
    let rules = Rules {
        goal: if config.goal.minimises_waits { Goal::ShortestWaits } else { Goal::CheapestFleet },
        repeats: config.goal.repeats,
        reloads_anywhere: vehicle.reload_anywhere,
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
        shape: ShapeRules {
            stray: per_km(config.goal.stray),
            sides_apart: per_km(config.goal.sides_apart),
            soon: Ticks::allowed(crate::model::Goal::SOON),
        },
    };
    // The checks on passes and on driven loads follow whole drives, and each depot's times take as much room as a label's entry.
    const MOST_DEPOTS: usize = 100;
    let follows_drives = vehicle.max_passes.is_some() || config.methods.iter().any(|method| method.counts_driven);
    let (exits, entrances): (Vec<_>, Vec<_>) = map.depots.ids().map(|depot| places.doors(depot)).unzip();
    let travel = |&times: &Times| {
        let mut travel = places.travel(times);
        if follows_drives || exits.len() > MOST_DEPOTS {
            travel.label(&places.levels());
        } else {
            travel.index_doors(&exits, &entrances);
        }
        travel
    };
    Problem {
        travels: places.kinds.profiles.par_iter().map(travel).collect::<Vec<_>>().into(),
        road_lengths: network.roads.iter().map(|road| Load::spent(road.length)).collect(),
        cells: IdVec::default(),
        depots: depots.collect(),
        methods: config.methods.entries().map(method).collect(),
        kinds: places.kinds.all.clone(),
        most_vehicles: fleet.most_vehicles,
        junctions: Some(network.junctions()),
        rules,
        jobs: IdVec::default(),
    }
}
