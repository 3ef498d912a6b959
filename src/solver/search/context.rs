//! What stays the same while the routes change.

use super::annealer::Annealer;
use super::consistency::Consistency;
use super::cost::CostEvaluator;
use super::moves::MoveCounts;
use super::objective::Objective;
use super::parameters::Parameters;
use super::state::State;
use crate::solver::problem::{Problem, Station};
use crate::solver::quantities::WaitFactor;
use crate::solver::quotas::Quotas;
use crate::solver::route::Route;
use crate::solver::workload::{ByWorkload, TaskId, Workload, WorkloadId, workloads};

pub struct Context<'a> {
    pub problem: &'a Problem,
    pub parameters: &'a Parameters,
    pub workloads: ByWorkload<Workload<'a>>,
    pub consistency: ByWorkload<Consistency>,
    /// `None` where nothing is limited.
    pub quotas: Option<Quotas>,
    pub counts: MoveCounts,
}

impl<'a> Context<'a> {
    pub fn new(problem: &'a Problem, parameters: &'a Parameters) -> Self {
        let workloads = workloads(problem);
        let consistency = ByWorkload::filled(Consistency::default(), workloads.len());
        Self { problem, parameters, workloads, consistency, quotas: problem.quotas(), counts: MoveCounts::default() }
    }

    /// Whether each quota that such a vehicle counts against has a place left.
    pub fn has_room(&self, room: Option<&Quotas>, station: Station) -> bool {
        room.is_none_or(|room| self.problem.room_for(station, |quota| room[quota].into()) > 0)
    }

    /// The mean time that treating takes for each unit of length.
    pub fn pace(&self) -> f64 {
        let stops = || self.workloads.iter().flat_map(|workload| workload.stops.iter());
        stops().map(|stop| stop.time.float()).sum::<f64>()
            / stops().map(|stop| stop.loads[0].float()).sum::<f64>().max(1.0)
    }

    pub fn wait_factor(&self) -> WaitFactor {
        self.workloads.first().map_or(WaitFactor::ONE, |workload| workload.wait_factor)
    }

    pub fn stretch_waits(&mut self, factor: WaitFactor) {
        for workload in self.workloads.iter_mut() {
            workload.stretch_waits(factor);
        }
    }

    /// In the objective's own terms, and with no quotas.
    pub fn state(&self, id: WorkloadId, routes: &[Route], unassigned: &[TaskId], seed: u64) -> State<'_> {
        let costs = CostEvaluator::new(&self.workloads[id], &self.consistency[id], self.parameters);
        State::new(costs, routes, unassigned, seed)
    }

    pub fn annealer(&self, id: WorkloadId, routes: &[Route], unassigned: &[TaskId], seed: u64) -> Annealer<'_> {
        Annealer::new(self.state(id, routes, unassigned, seed), &self.counts)
    }

    pub fn objective(&self, id: WorkloadId, routes: &[Route], unassigned: &[TaskId]) -> Objective {
        self.state(id, routes, unassigned, 0).objective()
    }
}
