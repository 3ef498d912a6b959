//! Poses the network to the solver and reads its answer back as a plan.

mod digest;
mod jobs;
mod places;
mod pose;
mod previous;
mod relax;
mod trace;
mod vehicles;

use std::collections::BTreeMap;
use std::time::Instant;

use crate::attributes::{Passage, RoadMap};
use crate::config::Config;
use crate::decomposition::TreeDecomposition;
use crate::error::Diagnostic;
use crate::ids::{Id, IdVec, MethodId};
use crate::network::{Network, PlanarGraph, RoadId};
use crate::plan::{self, Plan, Reason, Record, RecordedVehicle, Shortage, Unserved};
pub use crate::solver::Effort;
use crate::solver::problem::Problem;
use crate::solver::quantities::Ticks;
use crate::solver::route::Tag;
use crate::solver::workload::{TaskId, Workload};
use crate::solver::{self, ByMethod, Request, Solution};
use crate::units::Metres;
pub use digest::renew_digest;
use jobs::Jobs;
use places::Places;
use trace::Trace;

pub struct SolveOptions {
    pub effort: Effort,
    /// When to have returned. Replaces the effort.
    pub deadline: Option<Instant>,
    pub seed: u64,
    pub exact_pieces: bool,
}

pub struct Planner<'a> {
    config: &'a Config,
    map: &'a RoadMap,
    network: &'a Network,
    previous: Option<Trace<'a>>,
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
        previous: Option<&'a Record>,
    ) -> Self {
        let previous =
            previous.filter(|record| !record.vehicles.is_empty()).map(|record| Trace::new(config, network, record));
        let places = Places::new(network, &config.vehicle, planar, tree);
        let mut problem = pose::problem(config, map, network, &places);
        let (jobs, unserved) =
            Jobs { config, network, places: &places, problem: &problem, trace: previous.as_ref() }.pose();
        problem.jobs = jobs.into();
        Self { config, map, network, previous, problem, unserved }
    }

    /// The roads that no vehicle could treat, however large the fleet.
    pub fn unserved(&self) -> &[Unserved] {
        &self.unserved
    }

    /// The plan, and what the planner should know about it.
    pub fn solve(&self, options: &SolveOptions, progress: &(dyn Fn(f64) + Sync)) -> (Plan, Vec<Diagnostic>) {
        let began = Instant::now();
        let workloads = solver::workloads(&self.problem);
        let previous = self.previous.as_ref().map(|trace| trace.record);
        let fitted = self.previous.as_ref().map(|trace| self.fit(trace, &workloads));
        // Reading the answer back takes less time than getting ready did.
        let deadline = options.deadline.map(|deadline| deadline.checked_sub(began.elapsed()).unwrap_or(began));
        let request = Request {
            allowance: options.effort.allowance(&self.problem, deadline),
            seed: options.seed,
            exact_pieces: options.exact_pieces,
            previous: fitted,
            network: Some(self.network),
            complaint: Ticks::allowed(self.config.fairness.complaint),
        };
        let solution = solver::solve(&workloads, request, progress);

        let vehicles = self.vehicles(&solution.routes, &workloads, previous);
        let unserved = self.all_unserved(&solution, &workloads);
        let mut lower_bounds = self.lower_bounds(&solution, &unserved);
        let mut warnings = self.withdraw_false_bounds(&mut lower_bounds, &solution);
        let plan = Plan {
            complaints: plan::complaints(self.network, &vehicles),
            missing_vehicles: shortages(&solution),
            optimal: vehicles.len() as u32 == lower_bounds.iter().sum::<u32>(),
            pieces: solution.pieces,
            rules_hash: self.rules_hash(&workloads, &solution.left_out),
            vehicles,
            unserved,
            lower_bounds,
        };
        warnings.extend(self.lock_warnings(&plan, &solution.broken_locks));
        warnings.extend(self.short_cut_warning(&plan));
        (plan, warnings)
    }

    fn all_unserved(&self, solution: &Solution, workloads: &ByMethod<Workload>) -> Vec<Unserved> {
        let mut reasons: BTreeMap<_, _> =
            self.unserved.iter().map(|unserved| (unserved.road, unserved.reason)).collect();
        for (tasks, reason) in [(&solution.unplaced, Reason::TooManyPasses), (&solution.left_out, Reason::FleetUsedUp)]
        {
            reasons.extend(roads_of(workloads, tasks).map(|road| (road, reason)));
        }
        reasons.into_iter().map(|(road, reason)| Unserved { road, reason }).collect()
    }

    fn lower_bounds(&self, solution: &Solution, unserved: &[Unserved]) -> IdVec<MethodId, u32> {
        let mut served = IdVec::filled(true, self.network.roads.len());
        unserved.iter().for_each(|unserved| served[unserved.road] = false);
        let bound = |(method, routes): (MethodId, &Vec<_>)| {
            let relaxation = relax::relax(self.config, self.map, self.network, method, &served);
            let (bound, fleet) = (relaxation.fewest_vehicles(), routes.len() as u32);
            if bound < fleet && relaxation.refutes(fleet - 1) { fleet } else { bound }
        };
        solution.routes.entries().map(bound).collect()
    }

    /// The plan is checked by a replay, so where it beats a bound, the bound is at fault.
    fn withdraw_false_bounds(&self, bounds: &mut IdVec<MethodId, u32>, solution: &Solution) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (method, routes) in solution.routes.entries() {
            if bounds[method] as usize > routes.len() {
                let name = &self.config.methods[method].name;
                let message = format!("the lower bound for {name} came out above the fleet, and is withdrawn");
                warnings.push(Diagnostic::new(
                    &self.config.path,
                    message,
                    "This is a fault in plowplan. Please report it.",
                ));
                bounds[method] = routes.len().min(1) as u32;
            }
        }
        warnings
    }

    fn short_cut_warning(&self, plan: &Plan) -> Option<Diagnostic> {
        let lanes = plan.vehicles.iter().flat_map(|vehicle| &vehicle.steps).map(|step| step.lane);
        let roads = lanes.filter(|&lane| self.network.passage(lane) == Passage::Exempt);
        let roads = roads.map(|lane| &self.network.roads[lane.road()]);
        let longest = roads.clone().max_by(|a, b| a.length.0.total_cmp(&b.length.0))?;
        let message = format!(
            "the routes drive {:.2} km on restricted roads that they do not maintain, such as {} near {}",
            roads.map(|road| road.length).sum::<Metres>().km(),
            self.map.labels[longest.label].phrase(),
            longest.line[longest.line.len() / 2]
        );
        let remedy = "If your vehicles are not exempt from such signs, set exempt = false under [network].";
        Some(Diagnostic::new(&self.config.path, message, remedy))
    }

    fn lock_warnings(&self, plan: &Plan, broken: &[Tag]) -> Vec<Diagnostic> {
        let before = self.previous.as_ref().map_or(&[][..], |trace| &trace.record.vehicles);
        // A locked vehicle keeps its treatments in order, but its drives between them follow today's map.
        let drives_as_far = |old: &RecordedVehicle| {
            let steps =
                plan.vehicles.iter().filter(|vehicle| vehicle.name == old.name).flat_map(|vehicle| &vehicle.steps);
            trace::is_as_long(old.steps.iter(), steps.map(|step| self.network.roads[step.lane.road()].length).sum())
        };
        let warning = |name: &String| {
            let (message, remedy) = match before.iter().position(|vehicle| vehicle.name == *name) {
                None => (
                    format!("locked vehicle {name} is not in the plan that this run starts from"),
                    "Correct or remove it under nightly.locked.",
                ),
                Some(index) if broken.contains(&Tag::new(index)) || !drives_as_far(&before[index]) => (
                    format!("the route of locked vehicle {name} no longer fits the roads and rules, so it has changed"),
                    "Look at its new route; the lock holds that one from now on.",
                ),
                Some(_) => return None,
            };
            Some(Diagnostic::new(&self.config.path, message, remedy))
        };
        self.config.nightly.locked.iter().filter_map(warning).collect()
    }
}

fn roads_of<'a>(workloads: &'a ByMethod<Workload>, tasks: &'a ByMethod<Vec<TaskId>>) -> impl Iterator<Item = RoadId> {
    let lanes = tasks
        .entries()
        .flat_map(move |(method, tasks)| tasks.iter().flat_map(move |&task| workloads[method].lanes(task)));
    lanes.map(|lane| lane.road())
}

fn shortages(solution: &Solution) -> Vec<Shortage> {
    let mut counts = BTreeMap::new();
    for (method, routes) in solution.missing.entries() {
        routes.iter().for_each(|route| *counts.entry((route.depot, method)).or_insert(0) += 1);
    }
    counts.into_iter().map(|((depot, method), vehicles)| Shortage { depot, method, vehicles }).collect()
}
