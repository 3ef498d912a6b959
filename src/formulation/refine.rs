//! Has a vehicle treat each road the first time that it drives there.
//!
//! The search moves whole runs of roads, and a route may pass over just a part of one. So this poses one vehicle's
//! work again, road by road.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Formulation;
use crate::model::ids::{ArcId, Id};
use crate::solver::previous::{Call, OldTrip};
use crate::solver::problem::{Job, JobId, Service};
use crate::solver::quantities::WaitFactor;
use crate::solver::solution::Cycle;
use crate::solver::treat_first;

impl Formulation<'_> {
    /// The better cycle and the jobs that it refers to, if the vehicle passes over any road that it treats later.
    pub(super) fn refine(&self, cycle: &Cycle, factor: WaitFactor) -> Option<(Cycle, Vec<Job>)> {
        if cycle.is_as_before || !self.passes_over_its_own(cycle) {
            return None;
        }
        let (mut jobs, mut numbers) = (Vec::<Job>::new(), FxHashMap::default());
        let mut trips = Vec::new();
        for trip in &cycle.trips {
            let mut calls = Vec::new();
            for (arc, whole) in trip.drives.iter().filter_map(|drive| Some((drive.arc, drive.job?))) {
                let job = *numbers.entry((whole, arc.road())).or_insert_with(|| {
                    jobs.push(self.part_of(&self.problem.jobs[whole], arc));
                    JobId::new(jobs.len() - 1)
                });
                let service = jobs[job.index()].needs.iter().flatten().position(|service| service.arcs == [arc])?;
                calls.push(Call { job, service });
            }
            trips.push(OldTrip { shift: trip.shift, depot: Some(trip.depot), calls });
        }
        Some((treat_first(&self.problem, &jobs, cycle, &trips, factor)?, jobs))
    }

    fn passes_over_its_own(&self, cycle: &Cycle) -> bool {
        let mut passed = FxHashSet::default();
        for drive in cycle.trips.iter().flat_map(|trip| &trip.drives) {
            let is_either = self.network.roads[drive.arc.road()].directions_needed() == 1;
            if drive.job.is_none() {
                passed.insert(drive.arc);
            } else if passed.contains(&drive.arc) || is_either && passed.contains(&drive.arc.reversed()) {
                return true;
            }
        }
        false
    }

    /// What a job asks for on the road of one of its arcs.
    fn part_of(&self, whole: &Job, arc: ArcId) -> Job {
        let arcs = [[arc], [arc.reversed()]];
        let meets = |need: &[_], way: &[ArcId; 1]| need.iter().any(|service: &Service| service.arcs.contains(&way[0]));
        let ways = |need: &Vec<_>| arcs.iter().filter(|way| meets(need, way)).map(|way| &way[..]).collect();
        self.places.job(&whole.needs.iter().map(ways).collect::<Vec<_>>(), whole.lanes(), &[arc])
    }
}
