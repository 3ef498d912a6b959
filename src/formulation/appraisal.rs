//! What the routes round one depot come to, without a plan being read back.

use rayon::prelude::*;

use super::Formulation;
use crate::model::Unserved;
use crate::model::ids::DepotId;
use crate::model::units::Seconds;
use crate::solver::previous::Previous;
use crate::solver::{self, Request};

/// Of the whole fleet.
pub struct Appraisal {
    pub unserved: Vec<Unserved>,
    pub vehicles: usize,
    pub fleet_cost: f64,
    pub time: Seconds,
}

impl Formulation<'_> {
    /// One for each request. The other routes stay as they are in the previous plan.
    pub fn appraise(mut self, depot: DepotId, requests: &[Request]) -> Vec<Appraisal> {
        self.prepare_to_search();
        let previous = self.trace.as_ref().map(|trace| Previous { focus: Some(depot), ..self.previous(trace) });
        let appraise = |request: &Request| {
            let solution = solver::solve(&self.problem, previous.as_ref(), request, &|_| ());
            let trucks =
                solution.cycles.iter().flat_map(|cycle| self.crew_of(cycle).map(move |kind| (kind, cycle.time)));
            Appraisal {
                unserved: self.all_unserved(&solution),
                vehicles: trucks.clone().count(),
                fleet_cost: trucks
                    .clone()
                    .map(|(kind, _)| self.map.fleet.trucks[self.places.kinds.trucks[kind][0]].cost)
                    .sum(),
                time: trucks.map(|(_, time)| time.seconds()).sum(),
            }
        };
        requests.par_iter().map(appraise).collect()
    }
}
