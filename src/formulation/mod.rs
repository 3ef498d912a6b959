//! Poses the network to the solver and reads its answer back as a plan.

mod appraisal;
mod bounds;
mod cells;
mod complaints;
mod convoys;
mod corners;
mod crews;
mod digest;
mod given;
mod import;
mod jobs;
mod kinds;
mod names;
mod passes;
mod places;
mod pose;
mod previous;
mod refine;
mod relax;
mod shortages;
mod trace;
mod vehicles;
mod warnings;

use std::collections::BTreeMap;

use rayon::prelude::*;

pub use self::appraisal::Appraisal;
use self::complaints::complaints;
pub use self::digest::input_digests;
pub use self::given::{Route, Work};
use self::jobs::Jobs;
use self::kinds::Kinds;
use self::places::Places;
use self::trace::Trace;
use crate::decomposition::TreeDecomposition;
use crate::input::config::Config;
use crate::model::ids::RoadId;
use crate::model::{Diagnostic, Plan, Reason, Record, RecordedVehicle, RoadMap, Unserved};
use crate::network::{Network, PlanarGraph};
use crate::solver::problem::{JobId, Problem};
use crate::solver::solution::Solution;
use crate::solver::{self, Progress, Request};

pub struct Formulation<'a> {
    config: &'a Config,
    map: &'a RoadMap,
    network: &'a Network,
    planar: &'a PlanarGraph,
    tree: &'a TreeDecomposition,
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
        planar: &'a PlanarGraph,
        tree: &'a TreeDecomposition,
        previous: Option<&'a Record>,
    ) -> Self {
        let trace =
            previous.filter(|record| !record.vehicles.is_empty()).map(|record| Trace::new(config, network, record));
        let mut places = Places::new(config, network, Kinds::new(config, map, &map.fleet, network), planar, tree);
        let pose = |places: &Places| {
            let mut problem = pose::problem(config, map, &map.fleet, network, places);
            let (mut jobs, unserved) = Jobs {
                config,
                network,
                places,
                problem: &problem,
                trace: trace.as_ref(),
                keeps_ties: true,
                most_abreast: u8::MAX,
            }
            .pose(network.roads.ids().filter(|&road| network.roads[road].duty.is_some()).collect());
            if problem.rules.shape.stray > 0.0 {
                problem.cells = cells::mark_cells(network, &mut jobs);
            }
            problem.set_jobs(jobs);
            (problem, unserved)
        };
        let (mut problem, mut unserved) = pose(&places);
        // An aversion is a matter of taste, and must not cost a road.
        if unserved.iter().any(|road| matches!(road.reason, Reason::TooFarForShift | Reason::TooFarForPriority)) {
            places.has_aversions = false;
            match pose(&places) {
                plain if plain.1.len() < unserved.len() => (problem, unserved) = plain,
                _ => places.has_aversions = true,
            }
        }
        Self { config, map, network, planar, tree, trace, places, problem, unserved }
    }

    /// A search asks about drives between any two places.
    fn prepare_to_search(&mut self) {
        let levels = self.places.levels();
        self.problem.travels.par_iter_mut().for_each(|travel| travel.label(&levels));
    }

    /// The roads that no vehicle could treat, however large the fleet.
    pub fn unserved(&self) -> &[Unserved] {
        &self.unserved
    }

    /// The plan, and what the planner should know about it.
    pub fn solve(mut self, request: &Request, progress: &dyn Fn(Progress)) -> (Plan, Vec<Diagnostic>) {
        self.prepare_to_search();
        let previous = self.trace.as_ref().map(|trace| self.previous(trace));
        // The search takes the time that is left, so the bounds come first, unless they must wait for its answer.
        let steps = request.bounding_steps(&self.problem);
        let expected = (!self.config.goal.minimises_waits).then(|| self.floors(&self.unserved, 1.0, steps));
        let solution = solver::solve(&self.problem, previous.as_ref(), request, progress);

        let vehicles = self.vehicles(&solution.cycles, solution.wait_factor);
        let unserved = self.all_unserved(&solution);
        let floors = expected.filter(|_| solution.impossible.is_empty() && solution.unassigned.is_empty());
        let floors = floors.unwrap_or_else(|| self.floors(&unserved, solution.wait_factor.float(), 0));
        let bounds = self.bounds(&floors, Some(&vehicles));
        let mut warnings = bounds.warnings;
        let drives_least = request.exact_pieces && !solution.pieces.is_whole && self.drives_least(&floors, &vehicles);
        let plan = Plan {
            complaints: complaints(self.network, &vehicles),
            missing_vehicles: self.shortages(&solution, request),
            optimal: vehicles.len() as u32 == bounds.vehicles,
            wait_factor: self.config.goal.minimises_waits.then(|| solution.wait_factor.float()),
            rules_hash: self.digests(&[&solution.unassigned[..], &solution.impossible].concat()).join("-"),
            pieces: solution.pieces,
            moves: solution.moves,
            vehicles,
            unserved,
            lower_bounds: bounds.by_method,
            lower_bound: bounds.vehicles,
            least_time: bounds.time,
            drives_least,
            ..Plan::default()
        };
        let is_new = |unserved: &&Unserved| !self.unserved.contains(unserved);
        let tied = plan.unserved.iter().filter(|unserved| unserved.reason == Reason::TiedVehicle).filter(is_new);
        warnings.extend(self.truck_warnings(tied, "has no time left, or lacks the material at its depot"));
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
        let tied = solution.unassigned.iter().copied().filter(|&job| self.problem.jobs[job].duty.tie.is_some());
        let is_in_use = |&job: &JobId| {
            let mut ties = solution.cycles.iter().flat_map(|cycle| &self.problem.kinds[cycle.station.kind].ties);
            ties.any(|&tie| Some(tie) == self.problem.jobs[job].duty.tie)
        };
        for (jobs, reason) in [
            (&solution.impossible, Reason::TooManyPasses),
            (&solution.unassigned, Reason::FleetUsedUp),
            (&tied.filter(is_in_use).collect(), Reason::TiedVehicle),
        ] {
            reasons.extend(self.roads_of(jobs).map(|road| (road, reason)));
        }
        reasons.into_iter().map(|(road, reason)| Unserved { road, reason }).collect()
    }
}
