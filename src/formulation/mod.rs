//! Poses the network to the solver and reads its answer back as a plan.

mod corners;
mod digest;
mod import;
mod jobs;
mod passes;
mod places;
mod pose;
mod previous;
mod refine;
mod relax;
mod trace;
mod vehicles;
mod warnings;

use std::collections::BTreeMap;

pub use self::digest::renew_digest;
use self::jobs::Jobs;
use self::places::Places;
use self::trace::Trace;
use crate::attributes::RoadMap;
use crate::config::Config;
use crate::decomposition::TreeDecomposition;
use crate::error::Diagnostic;
use crate::ids::{IdVec, MethodId, PriorityId, RoadId};
use crate::network::{Network, PlanarGraph, Times};
use crate::plan::{self, Plan, Reason, Record, RecordedVehicle, Shortage, Unserved};
use crate::solver::problem::{JobId, Problem};
use crate::solver::solution::Solution;
use crate::solver::{self, Request};
use crate::units::Seconds;

pub struct Formulation<'a> {
    config: &'a Config,
    map: &'a RoadMap,
    network: &'a Network,
    trace: Option<Trace<'a>>,
    places: Places<'a>,
    problem: Problem,
    unserved: Vec<Unserved>,
}

impl<'a> Formulation<'a> {
    pub fn new(
        config: &'a Config,
        map: &'a RoadMap,
        network: &'a Network,
        planar: &PlanarGraph,
        tree: &TreeDecomposition,
        previous: Option<&'a Record>,
    ) -> Self {
        let trace =
            previous.filter(|record| !record.vehicles.is_empty()).map(|record| Trace::new(config, network, record));
        let places = Places::new(network, Times::new(config, network), planar, tree);
        let mut problem = pose::problem(config, map, network, &places);
        let (jobs, unserved) = Jobs { config, network, places: &places, problem: &problem, trace: trace.as_ref() }
            .pose(network.roads.ids().filter(|&road| network.roads[road].duty.is_some()).collect());
        problem.jobs = jobs.into();
        Self { config, map, network, trace, places, problem, unserved }
    }

    /// The roads that no vehicle could treat, however large the fleet.
    pub fn unserved(&self) -> &[Unserved] {
        &self.unserved
    }

    /// The plan, and what the planner should know about it.
    pub fn solve(&self, request: &Request, progress: &dyn Fn(f64)) -> (Plan, Vec<Diagnostic>) {
        let previous = self.trace.as_ref().map(|trace| self.previous(trace));
        let solution = solver::solve(&self.problem, previous.as_ref(), request, progress);

        let vehicles = self.vehicles(&solution.cycles);
        let unserved = self.all_unserved(&solution);
        let mut warnings = Vec::new();
        let lower_bounds = self.lower_bounds(&solution, &unserved, &mut warnings);
        let plan = Plan {
            complaints: plan::complaints(self.network, &vehicles),
            missing_vehicles: self.shortages(&solution),
            optimal: vehicles.len() as u32 == lower_bounds.iter().sum::<u32>(),
            rules_hash: self.rules_hash(&solution.left_out),
            pieces: solution.pieces,
            moves: solution.moves,
            vehicles,
            unserved,
            lower_bounds,
            ..Plan::default()
        };
        warnings.extend(self.lock_warnings(&plan, &solution.broken_locks));
        warnings.extend(self.short_cut_warning(&plan));
        (plan, warnings)
    }

    fn old_vehicles(&self) -> &[RecordedVehicle] {
        self.trace.as_ref().map_or(&[], |trace| &trace.record.vehicles)
    }

    fn roads_of(&self, jobs: &[JobId]) -> impl Iterator<Item = RoadId> {
        jobs.iter().flat_map(|&job| self.problem.jobs[job].arcs()).map(|arc| arc.road())
    }

    fn all_unserved(&self, solution: &Solution) -> Vec<Unserved> {
        let mut reasons: BTreeMap<_, _> =
            self.unserved.iter().map(|unserved| (unserved.road, unserved.reason)).collect();
        for (jobs, reason) in [(&solution.unplaced, Reason::TooManyPasses), (&solution.left_out, Reason::FleetUsedUp)] {
            reasons.extend(self.roads_of(jobs).map(|road| (road, reason)));
        }
        reasons.into_iter().map(|(road, reason)| Unserved { road, reason }).collect()
    }

    fn served(&self, unserved: &[Unserved]) -> IdVec<RoadId, bool> {
        let mut served = IdVec::filled(true, self.network.roads.len());
        for unserved in unserved {
            served[unserved.road] = false;
        }
        served
    }

    fn waits(&self) -> IdVec<PriorityId, Vec<Seconds>> {
        self.config.priorities.ids().map(|class| Times::new(self.config, self.network).waits(class)).collect()
    }

    /// With no valid plan to compare them with.
    fn bounds_alone(&self, unserved: &[Unserved]) -> IdVec<MethodId, u32> {
        let (served, waits) = (self.served(unserved), self.waits());
        let bound =
            |method| relax::relax(self.config, &waits, self.map, self.network, method, &served).fewest_vehicles();
        self.config.methods.ids().map(bound).collect()
    }

    fn lower_bounds(
        &self,
        solution: &Solution,
        unserved: &[Unserved],
        warnings: &mut Vec<Diagnostic>,
    ) -> IdVec<MethodId, u32> {
        let (served, waits, mut bounds) = (self.served(unserved), self.waits(), IdVec::default());
        for (method, about) in self.config.methods.entries() {
            let fleet =
                solution.cycles.iter().filter(|cycle| self.config.kinds[cycle.kind].method == method).count() as u32;
            let relaxation = relax::relax(self.config, &waits, self.map, self.network, method, &served);
            let mut bound = relaxation.fewest_vehicles();
            if bound < fleet && relaxation.refutes(fleet - 1) {
                bound = fleet;
            } else if bound > fleet {
                // The plan is checked by a replay, so where it beats a bound, the bound is at fault.
                let message = format!("the lower bound for {} came out above the fleet, and is withdrawn", about.name);
                warnings.push(Diagnostic::new(
                    &self.config.path,
                    message,
                    "This is a fault in plowplan. Please report it.",
                ));
                bound = fleet.min(1);
            }
            bounds.push(bound);
        }
        bounds
    }

    fn shortages(&self, solution: &Solution) -> Vec<Shortage> {
        let mut counts = BTreeMap::new();
        for &(depot, kind) in &solution.missing {
            *counts.entry((depot, self.config.kinds[kind].method)).or_insert(0) += 1;
        }
        counts.into_iter().map(|((depot, method), vehicles)| Shortage { depot, method, vehicles }).collect()
    }
}
