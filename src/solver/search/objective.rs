//! The one objective, by which any two solutions are ranked.

use crate::model::ids::{IdVec, PriorityId};
use crate::solver::quantities::{Load, Price, WaitFactor};
use crate::solver::route::Route;
use crate::solver::workload::TaskId;

/// Less is better, and each field outweighs all that follow it.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct Objective {
    /// The length of each priority, the most urgent first.
    pub unassigned: Vec<Load>,
    pub wait_factor: WaitFactor,
    /// Zero where the fleet is given.
    pub fleet: Price,
    /// In ticks: the time, with the worth of borders, U-turns and changes to the previous plan.
    pub cost: f64,
}

/// Routes that keep every limit, and the tasks that they leave out.
#[derive(Clone)]
pub struct Feasible {
    pub routes: Vec<Route>,
    pub unassigned: Vec<TaskId>,
    pub objective: Objective,
}

impl Feasible {
    pub fn or_better(self, other: Option<Self>) -> Self {
        other.filter(|other| other.objective < self.objective).unwrap_or(self)
    }
}

/// What it costs an annealing to leave a task unassigned. It stands in for the first field of the objective.
#[derive(Clone, Debug)]
pub struct Prizes {
    pub of: IdVec<TaskId, f64>,
    /// The priority of which the fleet can serve only a part.
    pub marginal: PriorityId,
}
