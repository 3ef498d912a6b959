//! Reads the solver's cycles back as named vehicles with timed drives over roads.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Formulation;
use super::passes::number_passes;
use crate::ids::{ArcId, Id, IdVec, KindId};
use crate::network::Times;
use crate::plan::{MAX_NAME_BYTES, RecordedVehicle, Step, Vehicle, VehicleId};
use crate::solver::solution::{Cycle, Drive};
use crate::units::Seconds;

impl Formulation<'_> {
    pub(super) fn vehicles(&self, cycles: &[Cycle]) -> IdVec<VehicleId, Vehicle> {
        let mut cycles: Vec<_> = cycles.iter().collect();
        cycles.sort_by_key(|cycle| (cycle.depot, cycle.kind, cycle.jobs().min()));
        let vehicle = |(name, cycle): (String, &&Cycle)| Vehicle {
            name,
            depot: cycle.depot,
            kind: cycle.kind,
            steps: self.steps(cycle),
        };
        let mut vehicles: Vec<_> =
            names(&cycles, self.old_vehicles()).into_par_iter().zip(&cycles).map(vehicle).collect();
        vehicles.sort_by(|a, b| (a.name.len(), &a.name).cmp(&(b.name.len(), &b.name)));
        number_passes(self.network, &mut vehicles, self.trace.is_none());
        vehicles.into()
    }

    pub(super) fn steps(&self, cycle: &Cycle) -> Vec<Step> {
        let refined = self.refine(cycle);
        let (cycle, jobs) =
            refined.as_ref().map_or((cycle, &*self.problem.jobs), |(cycle, jobs)| (cycle, jobs.as_slice()));
        let drive = |drive: &Drive| (drive.arc, drive.job.map(|job| jobs[job.index()].pass));
        let trips =
            cycle.trips.iter().map(|trip| Trip { shift: trip.shift, drives: trip.drives.iter().map(drive).collect() });
        self.timed(cycle.kind, &trips.collect::<Vec<_>>())
    }

    pub(super) fn timed(&self, kind: KindId, trips: &[Trip]) -> Vec<Step> {
        let times = Times::new(self.config, self.network);
        let (mut steps, mut now, mut trip) = (Vec::new(), Seconds(0.0), 0);
        for (shift, trips) in (1..).zip(trips.chunk_by(|a, b| a.shift == b.shift)) {
            for drives in trips.iter().map(|trip| &trip.drives) {
                trip += 1;
                now += times.loading(self.config.kinds[kind].method);
                for (index, &(arc, pass)) in drives.iter().enumerate() {
                    if let Some(&(before, _)) = drives[..index].last() {
                        now += times.turn(before, arc);
                    }
                    let start = now;
                    now += if pass.is_some() { times.treating(arc) } else { times.deadhead(arc) };
                    steps.push(Step { arc, pass, shift, trip, start, end: now });
                }
            }
        }
        steps
    }
}

pub(super) struct Trip {
    pub shift: u32,
    /// Each arc, with the pass that it treats.
    pub drives: Vec<(ArcId, Option<u8>)>,
}

/// A vehicle of the previous plan keeps its name. New ones are numbered on from there.
fn names(cycles: &[&Cycle], old: &[RecordedVehicle]) -> Vec<String> {
    let numbers = old.iter().filter_map(|vehicle| vehicle.name.strip_prefix(['V', 'v'])?.parse::<u32>().ok());
    let mut last = numbers.max().map_or(0, u64::from);
    let digits = old
        .iter()
        .find(|vehicle| vehicle.name.starts_with('V'))
        .map_or(cycles.len().to_string().len(), |vehicle| vehicle.name.len().saturating_sub(1))
        .clamp(3, 6);
    // The published plan is a file that anyone may have edited, and names become file names.
    let is_usable = |name: &str| (1..=MAX_NAME_BYTES).contains(&name.len()) && !name.contains(char::is_control);
    let (mut names, mut taken) = (Vec::new(), FxHashSet::default());
    for cycle in cycles {
        match cycle.old.map(|vehicle| &old[vehicle.index()].name) {
            Some(name) if is_usable(name) && taken.insert(name.to_lowercase()) => names.push(name.clone()),
            _ => {
                last += 1;
                names.push(format!("V{last:0digits$}"));
            }
        }
    }
    names
}
