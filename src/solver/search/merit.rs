//! Which of two finished plans is the better.

use super::phases::{Incumbent, fairness};
use crate::model::ids::IdVec;
use crate::solver::problem::{Goal, Problem};
use crate::solver::quantities::{Load, Price, WaitFactor};
use crate::solver::solution::Solution;

/// Less is better.
#[derive(PartialEq, PartialOrd)]
pub struct Merit {
    /// For each priority.
    left_out: Vec<Load>,
    wait_factor: WaitFactor,
    price: Price,
    /// The time, with the worth of borders and complaints.
    cost: f64,
}

impl Merit {
    pub fn of(problem: &Problem, incumbent: &Incumbent, solution: &Solution) -> Self {
        let mut left_out = IdVec::filled(Load::ZERO, problem.rules.waits.len());
        for job in solution.left_out.iter().chain(&solution.unplaced).map(|&job| &problem.jobs[job]) {
            left_out[job.duty.priority] += job.needs[0][0].loads[0];
        }
        let prices = solution.cycles.iter().map(|cycle| problem.kinds[cycle.station.kind].price);
        let complaints = problem.junctions.as_ref().map(|junctions| fairness::complaints_cost(incumbent, junctions));
        Self {
            left_out: left_out.to_vec(),
            wait_factor: solution.wait_factor,
            price: prices
                .filter(|_| problem.rules.goal == Goal::CheapestFleet)
                .fold(Price(0), |sum, price| Price(sum.0 + price.0)),
            cost: incumbent.cost(false) + complaints.unwrap_or(0.0),
        }
    }
}
