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
            let trucks = solution.cycles.iter().map(|cycle| self.places.kinds.trucks[cycle.station.kind][0]);
            Appraisal {
                unserved: self.all_unserved(&solution),
                vehicles: solution.cycles.len(),
                fleet_cost: trucks.map(|truck| self.map.fleet.trucks[truck].cost).sum(),
                time: solution.cycles.iter().map(|cycle| cycle.time.seconds()).sum(),
            }
        };
        requests.par_iter().map(appraise).collect()
    }
}
