//! Says how many more vehicles would serve the roads that are left out for want of them.

use std::collections::{BTreeMap, BTreeSet};

use super::jobs::Jobs;
use super::kinds::Kinds;
use super::places::Places;
use super::{Formulation, pose};
use crate::model::ids::{DepotId, MethodId};
use crate::model::{Fleet, Reason, Shortage, Truck};
use crate::solver::solution::Solution;
use crate::solver::{self, Request};

impl Formulation<'_> {
    pub(super) fn shortages(&self, solution: &Solution, request: &Request) -> Vec<Shortage> {
        let mut counts = BTreeMap::new();
        for &(depot, method) in solution.missing.iter().chain(&self.for_methods_without_a_truck(request)) {
            *counts.entry((depot, method)).or_insert(0) += 1;
        }
        counts.into_iter().map(|((depot, method), vehicles)| Shortage { depot, method, vehicles }).collect()
    }

    /// Their roads are no jobs of the problem, so they are posed by themselves, to vehicles like the config's.
    fn for_methods_without_a_truck(&self, request: &Request) -> Vec<(DepotId, MethodId)> {
        let &Self { config, map, network, planar, tree, .. } = self;
        let roads: Vec<_> =
            self.unserved.iter().filter(|it| it.reason == Reason::NoVehicle).map(|it| it.road).collect();
        let methods: BTreeSet<_> = roads.iter().filter_map(|&road| Some(network.roads[road].duty?.method)).collect();
        if methods.is_empty() {
            return Vec::new();
        }
        let trucks = methods.into_iter().map(|method| Truck::usual(&config.vehicle, vec![method])).collect();
        let fleet = Fleet { trucks, ..Fleet::default() };
        let places = Places::new(config, network, Kinds::new(config, map, &fleet, network), planar, tree);
        let mut problem = pose::problem(config, map, &fleet, network, &places);
        problem.rules.shape = Default::default();
        for travel in problem.travels.iter_mut() {
            travel.label(&places.levels());
        }
        let (jobs, _) = Jobs {
            config,
            network,
            places: &places,
            problem: &problem,
            trace: None,
            keeps_ties: false,
            most_abreast: u8::MAX,
        }
        .pose(roads);
        problem.set_jobs(jobs);
        solver::vehicles_for(&problem, request.parameters)
    }
}
