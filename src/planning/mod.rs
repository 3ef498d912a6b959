//! Poses the network to the solver and reads its answer back as a plan.

mod jobs;
mod places;
mod relax;
mod steps;

use std::time::Instant;

use crate::attributes::RoadMap;
use crate::config::Config;
use crate::decomposition::TreeDecomposition;
use crate::error::Diagnostic;
use crate::ids::IdVec;
use crate::network::{Network, PlanarGraph};
use crate::plan::{Plan, Record, Unserved, Vehicle};
use crate::solver;
pub use crate::solver::Effort;
use crate::solver::problem::{Depot, Goal, Method, Problem, Rules};
use crate::solver::quantities::{Load, Ticks};
use jobs::Jobs;
use places::Places;

pub struct SolveOptions {
    pub effort: Effort,
    /// When to have returned. Replaces the effort.
    pub deadline: Option<Instant>,
    pub seed: u64,
}

pub struct Planner<'a> {
    config: &'a Config,
    map: &'a RoadMap,
    network: &'a Network,
    problem: Problem,
    unserved: Vec<Unserved>,
}

impl<'a> Planner<'a> {
    pub fn new(
        config: &'a Config,
        map: &'a RoadMap,
        network: &'a Network,
        planar: &PlanarGraph,
        tree: &TreeDecomposition,
    ) -> Self {
        let vehicle = &config.vehicle;
        let places = Places::new(network, vehicle, planar, tree);
        let depots = map.depots.entries().map(|(id, depot)| {
            let (exit, entrance) = places.doors(id);
            Depot { exit, entrance, methods: depot.methods.clone(), max_vehicles: depot.max_vehicles }
        });
        let load_per_tick = Load::spent(crate::units::Metres(vehicle.deadhead_speed.0 * 1000.0)).float()
            / Ticks::allowed(crate::units::Seconds(3600.0)).float();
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
        let mut problem = Problem {
            travel: places.travel(),
            depots: depots.collect(),
            methods: methods.collect(),
            rules,
            jobs: IdVec::default(),
        };
        let (jobs, unserved) = Jobs { config, network, places: &places, problem: &problem }.pose();
        problem.jobs = jobs.into();
        Self { config, map, network, problem, unserved }
    }

    /// The roads that no vehicle could treat, however large the fleet.
    pub fn unserved(&self) -> &[Unserved] {
        &self.unserved
    }

    pub fn solve(
        &self,
        options: &SolveOptions,
        previous: Option<&Record>,
        progress: &(dyn Fn(f64) + Sync),
    ) -> (Plan, Vec<Diagnostic>) {
        let _ = (previous, self.map);
        let t = Instant::now();
        let workloads = solver::workloads(&self.problem);
        if solver::tune("LOG", 0.0) > 0.0 {
            eprintln!(
                "places {} tasks {:?} near {:?}",
                self.problem.travel.lanes.len(),
                workloads.iter().map(|w| (w.tasks.len(), w.grain as i64)).collect::<Vec<_>>(),
                t.elapsed()
            );
        }
        let allowance = options.effort.allowance(&self.problem, options.deadline);
        let fleet = solver::solve(&workloads, allowance, options.seed, progress);
        let mut plan = Plan {
            unserved: self.unserved.clone(),
            lower_bounds: IdVec::filled(0, workloads.len()),
            ..Plan::default()
        };
        for (method, routes) in fleet.routes.entries() {
            for route in routes {
                let steps = steps::steps(self.config, self.network, &workloads[method], route);
                plan.vehicles.push(Vehicle {
                    name: format!("V{:04}", plan.vehicles.len() + 1),
                    depot: route.depot,
                    method,
                    steps,
                });
            }
        }
        plan.complaints = crate::plan::complaints(self.network, &plan.vehicles);
        let mut served = IdVec::filled(true, self.network.roads.len());
        plan.unserved.iter().for_each(|unserved| served[unserved.road] = false);
        plan.lower_bounds = workloads
            .ids()
            .map(|method| relax::relax(self.config, self.map, self.network, method, &served).fewest_vehicles())
            .collect();
        (plan, Vec::new())
    }
}
